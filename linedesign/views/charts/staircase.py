"""The cost curve as a chart, against cycle time or against output."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import plotly.graph_objects as go

from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve, CurveStep
from linedesign.studies.figures import FALLS_SHORT, figures, output_at
from linedesign.studies.takts import needed_takt
from linedesign.views.charts import style
from linedesign.views.charts.style import literal

_Scale = Callable[[Fraction], float]
# A step has a marker at its start, unseen points along it that catch a click, and a gap after it.
_POINTS = (0, 0.25, 0.5, 0.75, 0.97, None)
# Fixed, in pixels, so that a mark can be laid over the chart without drawing it again.
_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 300, 70, 8, 44, 52


def staircase(problem: Problem, curve: Curve, by_output: bool = False) -> go.Figure:
    """A step's `customdata` is its cycle time as an exact fraction."""
    settings, working_time = problem.settings, problem.working_time if by_output else None
    scale = partial(_position, working_time)
    spans = [(step, scale(step.cycle_time), scale(curve.reach_of(step))) for step in curve.steps]
    proven = [curve.proven(step) for step in curve.steps]
    treads = (
        _treads(problem, [span for span, sure in zip(spans, proven, strict=True) if sure == kind], kind)
        for kind in (True, False)
    )
    title = "Output (parts a period)" if working_time else style.axis_title("Common takt", settings.time_unit)
    layout = {
        "xaxis": {"title": title, "range": _range(curve, scale), "fixedrange": True},
        "yaxis": {
            "title": style.axis_title("Least cost", settings.currency),
            "fixedrange": True,
            "showticklabels": bool(curve.steps),
            # Around a single cost, Plotly would count in steps of less than 1.
            "rangemode": "tozero" if len(curve.steps) == 1 else "normal",
        },
        "hovermode": "closest",
        "hoverdistance": 60,
        **_marks(curve, scale, set(problem.cycle_times.values())),
    }
    margin = {"l": _LEFT, "r": _RIGHT, "t": _TOP, "b": _BOTTOM, "autoexpand": False}
    return go.Figure([_risers(spans), *treads], {**style.frame(_HEIGHT), **layout, "margin": margin})


def slider_mark(problem: Problem, curve: Curve, by_output: bool, takt: Fraction) -> str:
    """HTML for an upright line at this takt. It is placed against an ancestor that is as large as the chart."""
    scale = partial(_position, problem.working_time if by_output else None)
    left, right = _range(curve, scale)
    share = min(max((scale(takt) - left) / (right - left), 0), 1)
    place = f"left: calc({_LEFT - 1}px + (100% - {_LEFT + _RIGHT}px) * {share:.4f}); top: {_TOP}px; bottom: {_BOTTOM}px"
    look = f"position: absolute; border-left: 2px solid {style.GREEN}; pointer-events: none"
    return f'<div role="img" aria-label="The slider\'s takt" style="{look}; {place}"></div>'


def _position(working_time: Fraction | None, cycle_time: Fraction) -> float:
    return float(working_time / cycle_time if working_time else cycle_time)


def _range(curve: Curve, scale: _Scale) -> tuple[float, float]:
    left, right = sorted((scale(curve.low), scale(curve.high)))
    margin = (right - left) / 80 or 1
    return left - margin, right + margin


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
        name="Proven cheapest" if proven else "Not fully proven",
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
        *([FALLS_SHORT.capitalize()] if figures(problem, step.line).falls_short else []),
    ]
    return "<br>".join(map(literal, lines))


def _marks(curve: Curve, scale: _Scale, saved: set[Fraction]) -> dict[str, Any]:
    """The ranges with no line, and the shortest and the longest saved takt."""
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
    ends = [scale(takt) for takt in sorted({min(saved), max(saved)}) if curve.low <= takt <= curve.high]
    line = {"color": style.VERMILION, "width": 2, "dash": "dash"}
    shapes += [{"type": "line", "x0": end, "x1": end, "line": line, **upright} for end in ends]
    if ends:
        text, middle = "Saved takts" if len(saved) > 1 else "Saved takt", sum(ends) / len(ends)
        labels.append({"x": middle, "y": 1, "yref": "paper", "text": text, "showarrow": False, "yanchor": "bottom"})
    return {"shapes": shapes, "annotations": labels}
