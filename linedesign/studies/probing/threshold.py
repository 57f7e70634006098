"""The least cycle time, number of stations or number of heads on a station at which a line exists."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.problem import Problem
from linedesign.studies.curve import time_tick
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import ample_cycle_time


@dataclass(frozen=True)
class Threshold:
    at_least: Fraction
    """Proven: nothing below it works."""
    works: Fraction | None = None
    line: Line | None = None
    """A line at `works`."""

    @property
    def exact(self) -> bool:
        return self.works == self.at_least


def least_cycle_time(problem: Problem, products: Collection[str], prober: Prober) -> Threshold:
    """How far the cycle times of these products must rise. One that is longer already stays as it is."""
    own = {name: problem.cycle_times[name] for name in products}
    tick = time_tick(problem)  # A station's time is a multiple of it, so no value between matters.

    def loosened(value: Fraction) -> Problem:
        return problem.with_cycle_times({name: max(value, time) for name, time in own.items()})

    def needed(line: Line) -> Fraction:
        achieved = achieved_cycle_times(problem, line)
        return max(achieved[name] for name, time in own.items() if achieved[name] > time)

    lowest = (min(own.values()) // tick + 1) * tick
    return _least(lowest, ample_cycle_time(problem), tick, loosened, needed, prober)


def least_limit(problem: Problem, setting: str, prober: Prober) -> Threshold:
    """How far `max_stations` or `max_blocks_per_station` must rise."""

    def needed(line: Line) -> Fraction:
        return Fraction(len(line.stations) if setting == "max_stations" else max(map(len, line.stations)))

    def loosened(value: Fraction) -> Problem:
        return with_limit(problem, setting, int(value))

    lowest = Fraction(getattr(problem.settings, setting) + 1)
    return _least(lowest, Fraction(len(problem.operations)), Fraction(1), loosened, needed, prober)


def with_limit(problem: Problem, setting: str, value: int) -> Problem:
    if setting == "max_stations":
        return replace(problem, settings=replace(problem.settings, max_stations=value))
    return replace(problem, settings=replace(problem.settings, max_blocks_per_station=value))


def _least(
    lowest: Fraction,
    ample: Fraction,
    tick: Fraction,
    loosened: Callable[[Fraction], Problem],
    needed: Callable[[Line], Fraction],
    prober: Prober,
) -> Threshold:
    """Bisect, for a problem that has no line as it stands. An undecided value proves nothing."""
    line = prober.any_line(loosened(max(lowest, ample))).line
    if line is None:
        return Threshold(lowest)
    proven = untried = lowest
    works = needed(line)
    while untried < works and not prober.spent:
        # The answer is usually near the present value, so no step more than doubles it.
        value = untried + min((works - untried) / 2, untried) // tick * tick
        result = prober.any_line(loosened(value), max(0.5, prober.left / 3))
        if result.line:
            line, works = result.line, needed(result.line)
        else:
            untried = value + tick
            proven = untried if result.status == "infeasible" else proven
    return Threshold(proven, works, line)
