"""The Yamazumi chart: each station's load for each product, stacked step by step and shared among its copies.

Of a station that works by side, the slowest unit is shown.
"""

from fractions import Fraction

import plotly.graph_objects as go

from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.views.charts import style
from linedesign.views.charts.style import literal
from linedesign.views.charts.timeline import Bar, Track, lay_out

_GROUP_WIDTH = 0.84
_PATTERNS = ("", "/", ".", "x")


def yamazumi(problem: Problem, line: Line, product: str | None = None) -> go.Figure:
    """For one product, or for all side by side."""
    shown = [product] if product else list(problem.cycle_times)
    width = _GROUP_WIDTH / len(shown)
    figure = go.Figure()
    takt_marks: list[tuple[float | None, float | None]] = []
    stations = range(1, len(line.stations) + 1)
    for index, name in enumerate(shown):
        offset = index * width - _GROUP_WIDTH / 2
        figure.add_trace(_stacks(problem, line, name).update(offset=offset, width=width))
        takt = float(problem.cycle_times[name])
        for station in stations:
            takt_marks += [(station + offset, takt), (station + offset + width, takt), (None, None)]
    figure.add_scatter(
        name="Takt",
        x=[x for x, _ in takt_marks],
        y=[y for _, y in takt_marks],
        mode="lines",
        line={"color": style.VERMILION, "width": 2},
        hoverinfo="skip",
    )
    names = [str(number) + f" ×{each.copies}" * (each.copies > 1) for number, each in enumerate(line.stations, 1)]
    figure.update_layout(
        barmode="overlay",
        uniformtext={"minsize": 8, "mode": "hide"},
        xaxis={"title": "Station", "tickvals": list(stations), "ticktext": names, "fixedrange": True},
        yaxis={"title": style.axis_title("Load", problem.settings.time_unit), "fixedrange": True},
    )
    return style.framed(figure, 380)


def _step_part(lane: Track, step: list[Bar]) -> tuple[Track, str, Fraction, Fraction]:
    """A step is as high as its slowest head with its indexing, and has a line of text for each head."""
    indexing = step[0].index_time
    return (
        lane,
        "\n".join(bar.block for bar in step),
        step[0].start - indexing,
        indexing + max(bar.time for bar in step),
    )


def _stacks(problem: Problem, line: Line, product: str) -> go.Bar:
    layout, unit = lay_out(problem, line, product), problem.settings.time_unit
    lanes = layout.slowest_lanes()
    parts = [(lane, "", Fraction(0), layout.transfer_time) for lane in lanes if layout.transfer_time]
    parts += [_step_part(lane, step) for lane in lanes for step in lane.steps]
    # Past the last colour, a pattern tells the products apart.
    round_, colour = divmod(list(problem.cycle_times).index(product), len(style.SERIES))
    return go.Bar(
        name=literal(product),
        x=[lane.station for lane, _, _, _ in parts],
        base=[float(start / lane.copies) for lane, _, start, _ in parts],
        y=[float(time / lane.copies) for lane, _, _, time in parts],
        text=[literal(block).replace("\n", "<br>") for _, block, _, _ in parts],
        textposition="inside",
        insidetextanchor="middle",
        textfont={"size": 10, "color": "white" if style.SERIES[colour] == style.BLUE else "black"},
        hovertext=[
            literal(f"{', '.join(block.splitlines()) or 'Transfer'}: {readable(time, unit)}")
            + (" with indexing" if block and lane.bars[0].index_time else "")
            + "<br>"
            + literal(f"{product} on station {lane.station}: {readable(lane.load, unit)}")
            + literal(f" ÷ {lane.copies} copies = {readable(lane.load / lane.copies, unit)}") * (lane.copies > 1)
            for lane, block, _, time in parts
        ],
        hoverinfo="text",
        marker={
            "color": style.SERIES[colour],
            "pattern": {"shape": _PATTERNS[round_ % len(_PATTERNS)]},
            "line": {"color": "white", "width": 1},
        },
    )
