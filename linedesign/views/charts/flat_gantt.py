"""The Gantt layout as HTML with no script: for the report, and for sliders, which Plotly is too slow to follow."""

from fractions import Fraction
from pathlib import Path

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.views.charts.axis import Axis
from linedesign.views.charts.timeline import lay_out
from linedesign.views.markup import render

STYLE = Path(__file__).with_suffix(".css")
"""Apart from the HTML, because a browser that gets a style sheet anew styles the whole page again."""


def flat_gantt(problem: Problem, line: Line) -> str:
    layout, unit = lay_out(problem, line), problem.settings.time_unit
    return render("charts/flat_gantt.html.jinja", layout=layout, time=Axis(Fraction(0), layout.span), unit=unit)
