"""One HTML file for a manager. It has no scripts and no links, so it opens offline and prints as it looks."""

from datetime import date
from fractions import Fraction

from linedesign.studies.answers import headroom
from linedesign.studies.curve import Curve
from linedesign.studies.figures import illustrative_note
from linedesign.views.charts.axis import Axis
from linedesign.views.charts.flat_gantt import STYLE, flat_gantt
from linedesign.views.charts.plan.plan_view import plan_view
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.head_sheets import head_sheets
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.markup import render
from linedesign.views.solver_words import notes_of


def report(handover: Handover) -> str:
    problem, curve = handover.problem, handover.curve
    return render(
        "documents/report.html.jinja",
        handover=handover,
        settings=problem.settings,
        today=date.today().isoformat(),
        notes=notes_of(handover.verdict),
        headroom=headroom(problem, handover.line),
        illustrative=illustrative_note(problem),
        real=OutputReport(problem, handover.line) if problem.stops else None,
        plan=plan_view(problem, handover.line),
        head_sheets=head_sheets(problem, handover.line),
        gantt=flat_gantt(problem, handover.line),
        gantt_style=STYLE.read_text(encoding="utf-8"),
        curve_axes=_curve_axes(curve) if curve and curve.steps else None,
        assumptions=assumptions(problem),
        line_tables=line_tables,
    )


def _curve_axes(curve: Curve) -> tuple[Axis, Axis]:
    dearest, cheapest = curve.steps[0].cost, curve.steps[-1].cost
    margin = (dearest - cheapest or abs(dearest) or Fraction(1)) / 10
    return Axis(curve.low, curve.high), Axis(cheapest - margin, dearest + margin)
