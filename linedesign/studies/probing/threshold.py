"""The least cycle time, or limit on stations, units, heads or copies, at which a line exists."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from linedesign.model.line import Line
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.problem import Problem
from linedesign.studies.curve import time_tick
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import ample_cycle_time

LIMITS = {
    "max_stations": ("station", ""),
    "max_blocks_per_station": ("head", "station"),
    "max_sides_per_station": ("unit", "station"),
    "max_heads_per_side": ("head", "side of a station"),
}
"""What each of these settings counts, and on what, unless on the whole line."""
_MOST_FURTHER_COPIES = 3


@dataclass(frozen=True)
class Threshold:
    """What a search found out about the least value that works."""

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
    tick = time_tick(problem)  # A station's cycle time is a multiple of it, so no value between matters.

    def loosened(value: Fraction) -> Problem:
        return problem.with_cycle_times({name: max(value, time) for name, time in own.items()})

    def needed(line: Line) -> Fraction:
        achieved = achieved_cycle_times(problem, line)
        return max(achieved[name] for name, time in own.items() if achieved[name] > time)

    lowest = (min(own.values()) // tick + 1) * tick
    return _least(lowest, ample_cycle_time(problem), tick, loosened, needed, prober)


def least_limit(problem: Problem, setting: str, prober: Prober) -> Threshold:
    """How far one of the `LIMITS`, or `max_copies`, must rise."""

    def needed(line: Line) -> Fraction:
        return Fraction(limit_needed(problem, line, setting))

    def loosened(value: Fraction) -> Problem:
        return with_limit(problem, setting, int(value))

    present = getattr(problem.settings, setting)
    ample = present + _MOST_FURTHER_COPIES if setting == "max_copies" else len(problem.operations)
    found = _least(Fraction(present + 1), Fraction(ample), Fraction(1), loosened, needed, prober)
    # A station too many is dear, so the value that a short try left undecided gets all the time that is left.
    while found.works is not None and not found.exact:
        result = prober.any_line(loosened(found.works - 1))
        if result.line is None:
            return replace(found, at_least=found.works) if result.status == "infeasible" else found
        found = replace(found, works=needed(result.line), line=result.line)
    return found


def limit_needed(problem: Problem, line: Line, setting: str) -> int:
    """The least value of this limit that the line keeps."""
    stations = line.stations
    counts = {
        "max_stations": [len(stations)],
        "max_blocks_per_station": [len(station) for station in stations],
        "max_sides_per_station": [len(station.units(problem)) for station in stations],
        "max_heads_per_side": [len(unit.heads) for station in stations for unit in station.units(problem)],
        "max_copies": [station.copies for station in stations],
    }
    return max(counts[setting])


def with_limit(problem: Problem, setting: str, value: int) -> Problem:
    """The same problem with another value for one of these limits."""
    changed: dict[str, Any] = {setting: value}
    return replace(problem, settings=replace(problem.settings, **changed))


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
