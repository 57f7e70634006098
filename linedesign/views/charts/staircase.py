"""The cost curve as a chart, against cycle time or against output."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve, CurveStep
from linedesign.studies.figures import output_at
from linedesign.studies.takts import needed_takt
from linedesign.views.charts import style
from linedesign.views.charts.style import literal

_Scale = Callable[[Fraction], float]
# A step has a marker at its start, unseen points along it that catch a click, and a gap after it.
_POINTS = (0, 0.25, 0.5, 0.75, 0.97, None)


def staircase(problem: Problem, curve: Curve, by_output: bool = False, saved: Fraction | None = None) -> go.Figure:
    """A step's `customdata` is its cycle time as an exact fraction. `saved` is the takt to mark."""
    settings, working_time = problem.settings, problem.working_time if by_output else None

    def scale(cycle_time: Fraction) -> float:
        return float(working_time / cycle_time if working_time else cycle_time)

    spans = [(step, scale(step.cycle_time), scale(curve.reach_of(step))) for step in curve.steps]
    proven = [curve.proven(step) for step in curve.steps]
    treads = (
        _treads(problem, [span for span, sure in zip(spans, proven, strict=True) if sure == kind], kind)
        for kind in (True, False)
    )
    left, right = sorted((scale(curve.low), scale(curve.high)))
    margin = (right - left) / 80 or 1
    title = "Output (parts a period)" if working_time else style.axis_title("Common takt", settings.time_unit)
    layout = {
        "xaxis": {"title": title, "range": [left - margin, right + margin], "fixedrange": True},
        "yaxis": {
            "title": style.axis_title("Least cost", settings.currency),
            "fixedrange": True,
            "showticklabels": bool(curve.steps),
        },
        "hovermode": "closest",
        "hoverdistance": 60,
        **_marks(curve, scale, saved),
    }
    return style.framed(go.Figure([_risers(spans), *treads], layout), 300, top=44)


def _risers(spans: list[tuple[CurveStep, float, float]]) -> go.Scatter:
    return go.Scatter(
        x=[x for _, *ends in spans for x in ends],
        y=[float(step.cost) for step, *ends in spans for _ in ends],
        mode="lines",
        line={"color": style.GREY, "width": 1, "dash": "dot"},
        hoverinfo="skip",
        showlegend=False,
    )


def _treads(problem: Problem, spans: list[tuple[CurveStep, float, float]], proven: bool) -> go.Scatter:
    hovers = [_hover(problem, step) for step, _, _ in spans]
    return go.Scatter(
        name="Proven cheapest" if proven else "Not proven",
        x=[None if part is None else start + (end - start) * part for _, start, end in spans for part in _POINTS],
        y=[float(step.cost) for step, _, _ in spans for _ in _POINTS],
        customdata=[[str(step.cycle_time)] for step, _, _ in spans for _ in _POINTS],
        hovertext=[hover for hover in hovers for _ in _POINTS],
        hoverinfo="text",
        mode="lines+markers",
        line={
            "color": style.SKY if proven else style.ORANGE,
            "width": 3,
            "dash": "solid" if proven else "dot",
        },
        marker={
            "size": [7 * (part == 0) for _ in spans for part in _POINTS],
            "symbol": "circle" if proven else "diamond-open",
            "opacity": 1,
        },
        unselected={"marker": {"opacity": 1}},
    )


def _hover(problem: Problem, step: CurveStep) -> str:
    settings, output = problem.settings, output_at(problem.working_time, step.cycle_time)
    lines = [
        readable(step.cost, settings.currency),
        f"From {needed_takt(step.cycle_time, settings.time_unit)}",
        f"Stations: {len(step.line.stations)}",
        *([f"Up to {output:,} parts a period"] if output else []),
    ]
    return "<br>".join(map(literal, lines))


def _marks(curve: Curve, scale: _Scale, saved: Fraction | None) -> dict[str, Any]:
    """The ranges with no line, and the saved takt."""
    upright = {"y0": 0, "y1": 1, "yref": "paper"}
    shapes, labels = [], []
    for label, start, end in curve.empty_ranges():
        left, right = sorted((scale(start), scale(end)))
        shapes.append({"type": "rect", "x0": left, "x1": right, "fillcolor": style.FAINT, "line_width": 0, **upright})
        labels.append(
            {
                "x": (left + right) / 2,
                "y": 0.5,
                "yref": "paper",
                "text": label,
                "textangle": -90,
                "showarrow": False,
            }
        )
    if saved is not None and curve.low <= saved <= curve.high:
        line = {"color": style.VERMILION, "width": 2, "dash": "dash"}
        shapes.append({"type": "line", "x0": scale(saved), "x1": scale(saved), "line": line, **upright})
        labels.append(
            {"x": scale(saved), "y": 1, "yref": "paper", "text": "Saved takt", "showarrow": False, "yanchor": "bottom"}
        )
    return {"shapes": shapes, "annotations": labels}
