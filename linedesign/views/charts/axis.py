"""An axis of a chart that is written as HTML."""

import math
from dataclasses import dataclass
from fractions import Fraction

_MOST_TICKS = 8


@dataclass(frozen=True)
class Axis:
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
