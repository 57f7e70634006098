"""The cost a part against the volume, on lines that are solved for each volume and on machining centres."""

import math
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.quotation import Centres
from linedesign.model.result import Status
from linedesign.output.pacing import search
from linedesign.studies.quotation.centres import centres, scaled
from linedesign.studies.quotation.cost_a_part import cost_a_part, parts_a_period

SECONDS_A_VOLUME = 8
_FIRST_SHARES = tuple(map(Fraction, ("0.5", "2", "0.25", "1.5", "0.75", "0.1")))
"""Of the demand."""
_LEAST_SHARE, _MOST_SHARE = Fraction(1, 100), 8
_MOST_VOLUMES = 24
_MOST_STEPS_OF_CENTRES = 200


class Solved(NamedTuple):
    """What a solve for one volume gave."""

    status: Status
    line: Line | None = None


class Point(NamedTuple):
    """A volume that was solved. Without a line, it has no investment and no cost a part."""

    volume: Fraction
    status: Status
    line: Line | None
    investment: Fraction | None
    on_line: Fraction | None
    centres: int
    on_centres: Fraction

    @property
    def line_pays(self) -> bool:
        return self.on_line is not None and self.on_line <= self.on_centres


@dataclass(frozen=True)
class BreakEven:
    """For a problem whose centres have a cost a part. Only lines are kept, so other costs need no new solve."""

    problem: Problem
    solved: Mapping[Fraction, Solved] = field(default_factory=dict)
    """By the parts of a period."""
    investment: Fraction | None = None
    """What every line counts at, in place of its cost."""

    @property
    def demand(self) -> Fraction:
        return parts_a_period(self.problem)

    def with_volume(self, volume: Fraction, solved: Solved) -> "BreakEven":
        return replace(self, solved={**self.solved, volume: solved})

    def at_volume(self, volume: Fraction) -> Problem:
        """With the same mix of products. A takt that is typed shortens as the volume grows."""
        share = volume / self.demand
        products = (
            replace(each, demand=each.demand and each.demand * share, cycle_time=(t := each.cycle_time) and t / share)
            for each in self.problem.products
        )
        return replace(self.problem, products=tuple(products))

    @cached_property
    def points(self) -> list[Point]:
        """By rising volume."""
        return [self._point(volume, self.solved[volume]) for volume in sorted(self.solved)]

    @cached_property
    def paying(self) -> list[Point]:
        """The highest volumes at which the line pays, with none between them at which it does not."""
        run: list[Point] = []
        for point in reversed(self.points):
            if point.line_pays:
                run.insert(0, point)
            elif run:
                break
        return run

    @property
    def below(self) -> Point | None:
        """The volume just below those, if one was solved."""
        lower = [each for each in self.points if self.paying and each.volume < self.paying[0].volume]
        return lower[-1] if lower else None

    def centres_curve(self) -> list[tuple[Fraction, Fraction]]:
        """Volumes and their cost a part, over the range that was solved. It jumps where one more centre is needed."""
        low, high = self.points[0].volume, self.points[-1].volume
        between = (low * Fraction(float(high / low) ** (step / 48)) for step in range(1, 48))
        jumps = (volume + more for volume in self._full_centres(low, high) for more in (0, 1))
        volumes = sorted({*self.solved, *(each for each in (*between, *jumps) if low < each < high)})
        return [(volume, self._on_centres(volume)[1]) for volume in volumes]

    def next_volume(self, most: Fraction | None = None) -> Fraction | None:
        """The one to solve next, of at most `most` parts. None once no more is worth solving."""
        if len(self.solved) >= _MOST_VOLUMES:
            return None
        wanted = (each for each in self._volumes_wanted() if each not in self.solved and 0 < each <= (most or each))
        return next(wanted, None)

    def to_dict(self) -> dict[str, Any]:
        """`pays_from` is null if the line pays at none of the volumes."""
        volumes = [
            {
                "parts": json_number(each.volume),
                "status": each.status,
                "cost": json_number(each.investment),
                "cost_a_part": json_number(each.on_line),
                "centres": each.centres,
                "cost_a_part_on_centres": json_number(each.on_centres),
            }
            for each in self.points
        ]
        return {"pays_from": json_number(self.paying[0].volume) if self.paying else None, "volumes": volumes}

    def _volumes_wanted(self) -> Iterator[Fraction]:
        yield self.demand
        yield from (_round(self.demand * share) for share in _FIRST_SHARES)
        lowest, highest = self.points[0], self.points[-1]
        if not self.paying:
            if highest.line and highest.volume * 2 <= self.demand * _MOST_SHARE:
                yield _round(highest.volume * 2)
            return
        first = self.paying[0].volume
        if self.below:
            if self.below.volume < (middle := _round((self.below.volume + first) / 2)) < first:
                yield middle
        elif lowest.volume / 2 >= self.demand * _LEAST_SHARE:
            yield _round(lowest.volume / 2)
        # Centres are cheapest when they are just full, so there they may win between two volumes at which they lose.
        for volume in reversed(self._full_centres(first, self.paying[-1].volume)):
            above = next(each for each in self.paying if each.volume >= volume)
            if not self._point(volume, Solved("feasible", above.line)).line_pays:
                yield volume

    def _full_centres(self, low: Fraction, high: Fraction) -> list[Fraction]:
        """The volumes in this range at which one more part needs one more centre. Only the first, if there are many."""
        load = self._centres.load / self.demand
        counts = range(math.floor(low * load) + 1, math.ceil(high * load))[:_MOST_STEPS_OF_CENTRES]
        return [Fraction(count // load) for count in counts if count // load > low]

    def _point(self, volume: Fraction, solved: Solved) -> Point:
        investment = on_line = None
        if solved.line:
            investment = price(self.problem, solved.line).total if self.investment is None else self.investment
            cost = cost_a_part(self.at_volume(volume), solved.line, investment)
            on_line = cost.total if cost else None
        return Point(volume, solved.status, solved.line, investment, on_line, *self._on_centres(volume))

    def _on_centres(self, volume: Fraction) -> tuple[int, Fraction]:
        found = scaled(self._centres, self.at_volume(volume), volume / self.demand)
        assert found.cost_a_part
        return found.count, found.cost_a_part.total

    @cached_property
    def _centres(self) -> Centres:
        found = centres(self.problem)
        assert found
        return found


def solve_volumes(
    study: BreakEven,
    seconds: float = SECONDS_A_VOLUME,
    *,
    progress: Callable[[BreakEven], None] | None = None,
    stop: threading.Event | None = None,
    workers: int | None = None,
) -> BreakEven:
    """Carry the study on until it is complete or `stop` is set. `seconds` is for each volume. Raises `SolverError`."""
    stop = stop or threading.Event()
    while not stop.is_set() and (volume := study.next_volume()):
        # A line that makes more parts makes these too.
        higher = [each for each in study.points if each.volume > volume and each.line]
        start = min(higher, key=lambda each: each.investment or 0).line if higher else None
        result = search(study.at_volume(volume), "auto", seconds, start=start, stop=stop, workers=workers).result
        result.raise_if_failed()
        if stop.is_set():  # A line that was cut short would stay on the chart as dearer than it need be.
            break
        study = study.with_volume(volume, Solved(result.status, result.line))
        if progress:
            progress(study)
    return study


def of_one_line(problem: Problem, line: Line, investment: Fraction, most: Fraction) -> BreakEven:
    """The same line and investment at each volume, up to the `most` parts that it can make. It takes no solve."""
    same = Solved("feasible", line)
    study = BreakEven(problem, {most: same}, investment)
    while volume := study.next_volume(most):
        study = study.with_volume(volume, same)
    return study


def _round(volume: Fraction) -> Fraction:
    """To a round figure, in steps of at most a thirtieth of it."""
    step = Fraction(10) ** (math.floor(math.log10(volume / 3)) - 1)
    return round(volume / step) * step
