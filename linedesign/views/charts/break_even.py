"""The cost a part against the volume, as SVG with no script: the same drawing on the page and in the reports."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from linedesign.studies.quotation.break_even import BreakEven
from linedesign.views.charts import style
from linedesign.views.charts.axis import Axis
from linedesign.views.markup import render

_WIDTH, _HEIGHT = 640, 210


@dataclass(frozen=True)
class _RatioAxis:
    """Each doubling takes the same room."""

    low: Fraction
    high: Fraction

    def at(self, value: Fraction) -> float:
        return round(_WIDTH * math.log(value / self.low) / math.log(self.high / self.low), 1)

    @property
    def ticks(self) -> list[Fraction]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        factors = (1, 2, 5) if self.high > 12 * self.low else (1, Fraction(3, 2), 2, 3, 5, 7)
        every = (factor * Fraction(10) ** power for power in powers for factor in factors)
        return [each for each in every if self.low <= each <= self.high]


def break_even_chart(study: BreakEven, line_label: str) -> str:
    """Empty until there are two volumes. It starts somewhat under the break-even: below that, costs soar."""
    points = study.points
    if len(points) < 2:
        return ""
    first = study.paying[0].volume if study.paying else study.demand
    matters = min(study.demand, first) if study.below else min(study.demand / 2, (study.paying or points)[-1].volume)
    low = max((each.volume for each in points if each.volume <= matters * Fraction(2, 3)), default=points[0].volume)
    curve = [(volume, cost) for volume, cost in study.centres_curve() if volume >= low]
    lines = [(each.volume, each.on_line) for each in points if each.on_line is not None and each.volume >= low]
    telling = [cost for _, cost in (*curve, *lines)]
    x = _RatioAxis(low * Fraction(19, 20), points[-1].volume * Fraction(21, 20))
    y = Axis(min(Fraction(0), *telling), max(telling) * Fraction(11, 10) or Fraction(1))
    return render(
        "charts/break_even.svg.jinja",
        study=study,
        without_line=[each.volume for each in points if not each.line and each.volume >= low],
        dots=lines,
        x=x,
        y=y,
        width=_WIDTH,
        height=_HEIGHT,
        series=((line_label, style.BLUE, _joined(lines)), ("Machining centres", style.VERMILION, curve)),
        currency=study.problem.settings.currency,
    )


def _joined(dots: list[tuple[Fraction, Fraction]]) -> list[tuple[Fraction, Fraction]]:
    """It is the cost of a period that changes evenly. Straight strokes would cross the centres' curve in vain."""
    curve = dots[:1]
    for (low, low_cost), (high, high_cost) in pairwise(dots):
        for share in (Fraction(step, 8) for step in range(1, 9)):
            volume = low + share * (high - low)
            curve.append((volume, ((1 - share) * low * low_cost + share * high * high_cost) / volume))
    return curve
