"""Station windows: a bar for each operation, over the stations on which it can be."""

from collections.abc import Sequence

import plotly.graph_objects as go

from linedesign.studies.analysis import Analysis, Stage
from linedesign.views.analysis.graphs import gloss
from linedesign.views.charts.style import BLUE, ORANGE, framed, literal

_ROW_HEIGHT = 20


def windows_chart(analysis: Analysis, stage: Stage, units: Sequence[int]) -> go.Figure:
    """A Plotly figure with a bar for each operation."""
    windows, stations = analysis.windows(stage), analysis.head_index.most_stations
    spans = [windows.units[unit] for unit in units]
    labels = [_label(analysis, unit) + ("" if windows.units[unit] else " (no station)") for unit in units]
    rows = list(range(len(units)))
    bars = go.Bar(
        name="Possible stations",
        orientation="h",
        y=rows,
        base=[span.start - 0.45 for span in spans],
        x=[max(0, len(span) - 0.1) for span in spans],
        marker_color=BLUE,
        hovertext=[
            f"{label}: stations {span.start} to {span.stop - 1}" for label, span in zip(labels, spans, strict=True)
        ],
        hoverinfo="text",
    )
    least = go.Scatter(
        name=f"Lower bound on the number of stations, m* = {windows.least_stations}",
        x=[windows.least_stations] * 2,
        y=[-0.5, len(units) - 0.5],
        mode="lines",
        line={"color": ORANGE, "dash": "dash", "width": 2},
        hoverinfo="skip",
    )
    figure = framed(go.Figure([bars, least]), height=110 + _ROW_HEIGHT * len(units))
    step = 1 if stations <= 30 else 5 * (1 + stations // 150)
    figure.update_xaxes(title="Station", range=[0.5, stations + 0.5], dtick=step, side="top", showgrid=True)
    figure.update_yaxes(tickvals=rows, ticktext=labels, range=[len(units) - 0.5, -0.5], showgrid=False)
    return figure.update_layout(bargap=0.3, margin_t=80)


def _label(analysis: Analysis, unit: int) -> str:
    description = analysis.problem.operation_named[analysis.family.units[unit][0]].description
    name = analysis.family.label(unit)
    text = f"{name} {gloss(name, description)}".strip()
    return literal(text if len(text) <= 44 else f"{text[:43]}…")
