"""A head that is built to order: its side, feed, time and price follow from its type and its operations."""

import math
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.problem import Block, HeadType, Operation, Settings

CUTTING_TIME_STEP = Fraction(1, 100)
"""A stroke's time is rounded up to this part of the time unit."""


@dataclass(frozen=True)
class BuiltHead:
    """It may break the rules for building a head; the checker says which."""

    name: str
    head_type: HeadType
    operations: tuple[Operation, ...]
    settings: Settings

    @property
    def sides(self) -> tuple[str, ...]:
        """A valid head has one at most."""
        return tuple(dict.fromkeys(each.side for each in self.operations if each.side))

    @property
    def spindles(self) -> int:
        return sum(each.spindles for each in self.operations)

    @property
    def power(self) -> Fraction:
        return sum((each.power * each.spindles for each in self.operations if each.power), Fraction(0))

    @property
    def stroke(self) -> Fraction | None:
        """All spindles advance together, as far as the longest needs in all its passes."""
        return max((each.travel for each in self.operations if each.travel is not None), default=None)

    @property
    def feed(self) -> Fraction | None:
        """All spindles advance together, as slowly as the slowest needs."""
        return min((each.feed for each in self.operations if each.feed), default=None)

    @property
    def time(self) -> Fraction:
        return self.head_type.extra_time + max(self._longest_given_time, self._cutting_time)

    @property
    def price(self) -> Fraction:
        return self.head_type.cost + self.head_type.spindle_cost * self.spindles

    @property
    def pacing_operations(self) -> tuple[Operation, ...]:
        """Those that set its time: by the longest stroke and the least feed, or else by the longest given time."""
        if self._cutting_time > self._longest_given_time:
            return tuple(each for each in self.operations if each.travel == self.stroke or each.feed == self.feed)
        return tuple(each for each in self.operations if each.time == self._longest_given_time)

    def as_block(self) -> Block:
        """The catalogue's row for the same head."""
        names = tuple(each.name for each in self.operations)
        kind = self.head_type.name
        return Block(self.name, names, self.time, self.price, description=kind, head_type=kind)

    @property
    def _longest_given_time(self) -> Fraction:
        return max((each.time for each in self.operations if each.time is not None), default=Fraction(0))

    @property
    def _cutting_time(self) -> Fraction:
        stroke, feed = self.stroke, self.feed
        if stroke is None or feed is None:
            return Fraction(0)
        return math.ceil(stroke / feed * self.settings.units_per_minute / CUTTING_TIME_STEP) * CUTTING_TIME_STEP
