"""The waterfall from the ideal output to the real one, and the output against a buffer's places."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import plotly.graph_objects as go

from linedesign.views.charts.style import BLUE, GREEN, GREY, VERMILION, framed, literal


def waterfall(labels: Sequence[str], amounts: Sequence[Fraction], texts: Sequence[str], title: str) -> go.Figure:
    """The first and the last amount are totals, and those between them changes."""
    bars = go.Waterfall(
        orientation="h",
        y=list(range(len(labels))),
        x=list(map(float, amounts)),
        measure=["absolute", *["relative"] * (len(labels) - 2), "absolute"],
        text=list(texts),
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        totals_marker_color=BLUE,
        decreasing_marker_color=VERMILION,
        increasing_marker_color=GREEN,
        connector_line={"color": GREY, "width": 1},
    )
    figure = framed(go.Figure(bars), 80 + 30 * len(labels)).update_layout(showlegend=False, margin_t=8)
    figure.update_yaxes(autorange="reversed", tickvals=list(range(len(labels))), ticktext=list(map(literal, labels)))
    return figure.update_xaxes(title=title, range=[0, 1.18 * float(amounts[0])], tickformat=",~r")


def buffer_curve(
    outputs: Mapping[int, tuple[Fraction, ...]], chosen: int | None, demand: Fraction | None, title: str
) -> go.Figure:
    """`outputs` has, for each number of places, the output and the upper and the lower end of its interval."""
    values, most, least = ([float(each[end]) for each in outputs.values()] for end in range(3))
    above, below = ([abs(end - value) for end, value in zip(ends, values, strict=True)] for ends in (most, least))
    points = go.Scatter(
        x=list(outputs),
        y=values,
        mode="lines+markers",
        line_color=BLUE,
        error_y={"array": above, "arrayminus": below, "thickness": 1},
        hovertemplate="%{x} places: %{y:,.4~r}<extra></extra>",
    )
    figure = framed(go.Figure(points), 260).update_layout(showlegend=False, margin_t=24)
    if demand is not None:
        figure.add_hline(
            float(demand), line={"color": VERMILION, "dash": "dash"}, annotation={"text": "Demand", "x": 0.5}
        )
    if chosen is not None:
        figure.add_vline(chosen, line={"color": GREY, "dash": "dot"})
    return figure.update_xaxes(title="Places").update_yaxes(title=title, tickformat=",~r")
