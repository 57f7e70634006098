"""The internal report: one HTML file with no scripts and no links, so it opens offline and prints as it looks."""

from datetime import date
from fractions import Fraction

from linedesign.studies.answers import headroom
from linedesign.studies.curve import Curve
from linedesign.studies.figures import illustrative_note
from linedesign.views.charts.axis import Axis
from linedesign.views.charts.break_even import break_even_chart
from linedesign.views.charts.flat_gantt import flat_gantt
from linedesign.views.charts.plan.plan_view import plan_view
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.cost_tables import CostReport, break_even_table, break_even_text
from linedesign.views.documents.handover import Handover, labelled
from linedesign.views.documents.head_sheets import HOW_SPINDLES_RUN, head_sheets, not_in_plan, slow_tools
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.documents.tool_list import tool_list
from linedesign.views.markup import render
from linedesign.views.solver_words import notes_of


def report(handover: Handover) -> str:
    problem, curve, study = handover.problem, handover.curve, handover.break_even
    costs, sheets = CostReport(problem, handover.line), head_sheets(problem, handover.line)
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
        costs=costs,
        lacking=[labelled(each.message) for each in costs.lacking],
        break_even=study and break_even_text(study),
        chart=study and break_even_chart(study, "A line for each volume"),
        volumes=study and break_even_table(study),
        head_sheets=sheets,
        how_spindles_run=f"{HOW_SPINDLES_RUN} {not_in_plan(sheets)}",
        slow_tools=slow_tools(sheets),
        tools=tool_list(problem, handover.line),
        gantt=flat_gantt(problem, handover.line),
        curve_axes=_curve_axes(curve) if curve and curve.steps else None,
        assumptions=assumptions(problem),
        line_tables=line_tables,
    )


def _curve_axes(curve: Curve) -> tuple[Axis, Axis]:
    dearest, cheapest = curve.steps[0].cost, curve.steps[-1].cost
    margin = (dearest - cheapest or abs(dearest) or Fraction(1)) / 10
    return Axis(curve.low, curve.high), Axis(cheapest - margin, dearest + margin)
