"""The cost curve as a chart, against cycle time or against output."""

from collections.abc import Callable
from fractions import Fraction

import plotly.graph_objects as go

from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve, Step
from linedesign.studies.figures import output_at
from linedesign.views import style
from linedesign.views.style import literal

_Scale = Callable[[Fraction], float]


def staircase(
    problem: Problem, curve: Curve, by_output: bool = False, chosen: Fraction | None = None
) -> go.Figure:
    """A step's `customdata` is its cycle time as an exact fraction. `chosen` is a cycle time to mark."""
    settings, working_time = problem.settings, problem.working_time if by_output else None

    def scale(cycle_time: Fraction) -> float:
        return float(working_time / cycle_time if working_time else cycle_time)

    figure = go.Figure(
        [_risers(curve, scale), *(_treads(problem, curve, scale, proven) for proven in (True, False))]
    )
    _mark_no_line(figure, curve, scale)
    if chosen is not None and curve.low <= chosen <= curve.high:
        figure.add_vline(scale(chosen), line={"color": style.VERMILION, "width": 2, "dash": "dash"})
    left, right = sorted((scale(curve.low), scale(curve.high)))
    margin = (right - left) / 80 or 1
    title = "Output (parts a period)" if working_time else style.axis_title("Common takt", settings.time_unit)
    figure.update_layout(
        xaxis={"title": title, "range": [left - margin, right + margin], "fixedrange": True},
        yaxis={
            "title": style.axis_title("Least cost", settings.currency),
            "fixedrange": True,
            "showticklabels": bool(curve.steps),
        },
        hovermode="closest",
        hoverdistance=60,
    )
    return style.framed(figure, 300).update_layout(margin={"t": 30})


def _risers(curve: Curve, scale: _Scale) -> go.Scatter:
    corners = [(time, step.cost) for step in curve.steps for time in (step.cycle_time, curve.reach_of(step))]
    return go.Scatter(
        x=[scale(time) for time, _ in corners],
        y=[float(cost) for _, cost in corners],
        mode="lines",
        line={"color": style.GREY, "width": 1, "dash": "dot"},
        hoverinfo="skip",
        showlegend=False,
    )


def _treads(problem: Problem, curve: Curve, scale: _Scale, proven: bool) -> go.Scatter:
    """Each step has a marker at its start, and unseen points along it that catch a click."""
    steps = [step for step in curve.steps if curve.proven(step) == proven]
    points = [(step, part) for step in steps for part in (0, 1, 2, 3, 4, None)]

    def along(step: Step, quarters: int) -> float:
        return scale(step.cycle_time + (curve.reach_of(step) - step.cycle_time) * quarters / 4)

    colour = style.SKY if proven else style.ORANGE
    return go.Scatter(
        name="Proven cheapest" if proven else "Not proven",
        x=[None if part is None else along(step, part) for step, part in points],
        y=[float(step.cost) for step, _ in points],
        customdata=[[str(step.cycle_time)] for step, _ in points],
        hovertext=[_hover(problem, step) for step, _ in points],
        hoverinfo="text",
        mode="lines+markers",
        line={"color": colour, "width": 3, "dash": "solid" if proven else "dot"},
        marker={
            "size": [8 * (part == 0) for _, part in points],
            "symbol": "circle" if proven else "diamond-open",
            "opacity": 1,
        },
        unselected={"marker": {"opacity": 1}},
    )


def _hover(problem: Problem, step: Step) -> str:
    settings, output = problem.settings, output_at(problem.working_time, step.cycle_time)
    lines = [
        readable(step.cost, settings.currency),
        f"From {readable(step.cycle_time, settings.time_unit)}",
        f"Stations: {len(step.line.stations)}",
        *([f"Up to {output:,} parts a period"] if output else []),
    ]
    return "<br>".join(map(literal, lines))


def _mark_no_line(figure: go.Figure, curve: Curve, scale: _Scale) -> None:
    for label, start, end in curve.empty_ranges():
        left, right = sorted((scale(start), scale(end)))
        figure.add_shape(
            type="rect", x0=left, x1=right, y0=0, y1=1, yref="paper", fillcolor=style.FAINT, line_width=0
        )
        figure.add_annotation(
            x=(left + right) / 2, y=0.3, yref="paper", text=label, textangle=-90, showarrow=False
        )
