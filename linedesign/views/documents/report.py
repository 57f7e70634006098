"""One HTML file for a manager. It has no scripts and no links, so it opens offline and prints as it looks."""

import math
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from linedesign.studies.answers import headroom
from linedesign.studies.curve import Curve
from linedesign.studies.figures import illustrative_note
from linedesign.views.charts.plan_view import plan_view
from linedesign.views.charts.timeline import lay_out
from linedesign.views.documents import line_tables
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.head_sheets import head_sheets
from linedesign.views.markup import render

_MOST_TICKS = 8


@dataclass(frozen=True)
class _Axis:
    low: Fraction
    high: Fraction

    def at(self, value: Fraction) -> float:
        """In percent of the axis."""
        return round(float(100 * (value - self.low) / (self.high - self.low or 1)), 3)

    @property
    def ticks(self) -> list[Fraction]:
        rough = (self.high - self.low) / _MOST_TICKS or 1
        power = Fraction(10) ** math.floor(math.log10(rough))
        gap = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
        return [gap * index for index in range(math.ceil(self.low / gap), self.high // gap + 1)]


def report(handover: Handover) -> str:
    problem, curve = handover.problem, handover.curve
    layout = lay_out(problem, handover.line)
    return render(
        "documents/report.html.jinja",
        handover=handover,
        settings=problem.settings,
        today=date.today().isoformat(),
        headroom=headroom(problem, handover.line),
        illustrative=illustrative_note(problem),
        plan=plan_view(problem, handover.line),
        head_sheets=head_sheets(problem, handover.line),
        layout=layout,
        time=_Axis(Fraction(0), layout.span),
        curve_axes=_curve_axes(curve) if curve and curve.steps else None,
        line_tables=line_tables,
    )


def _curve_axes(curve: Curve) -> tuple[_Axis, _Axis]:
    dearest, cheapest = curve.steps[0].cost, curve.steps[-1].cost
    margin = (dearest - cheapest or abs(dearest) or Fraction(1)) / 10
    return _Axis(curve.low, curve.high), _Axis(cheapest - margin, dearest + margin)
