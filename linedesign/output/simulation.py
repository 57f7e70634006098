"""The time a part of a line with buffers: many independent runs side by side, one part at a time.

leaves(section, part) = max(max(leaves(section, part - 1), leaves(section - 1, part)) + beat + stops,
                            leaves(section + 1, part - places - 1))
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from linedesign.output.decomposition import Floats, Machine, flow

TOLERANCE = 0.003
"""The simulation ends once its 95% interval is within this share of the time a part."""
MOST_PASSAGES = 200_000_000
"""Or else once so many parts have passed a section, counted over all sections."""
MOST_PLACES = 5000
"""A larger buffer is simulated with so many places."""

# Above 500 numbers NumPy releases the interpreter's lock at each step, and waits for it while another thread runs.
_RUNS = 400
_PARTS_A_ROUND, _LEAST_ROUNDS = 256, 16
_STUDENT = 1.97
_MOST_CONTROLS = 40
# The runs say too little of a kind of stop that they have met less often.
_FEWEST_STOPS = 100
_PARTS_BETWEEN_LOOKS = 4


class Pace(NamedTuple):
    """A section as the simulation needs it."""

    beat: float
    stops: tuple[tuple[float, float], ...]
    """Each mean duration, and how many stops of it fall on a part."""

    @property
    def stopped(self) -> float:
        return sum(duration * rate for duration, rate in self.stops)

    @property
    def spread(self) -> float:
        return sum(duration**2 * rate for duration, rate in self.stops)


@dataclass(frozen=True)
class Simulated:
    time_a_part: float
    low: float
    high: float
    starved: tuple[float, ...]
    """For each section, the mean time for which it waits for a part."""
    halted_after: int = 0
    """So many rounds, if it did not run to its end."""

    def is_within(self, tolerance: float) -> bool:
        return max(self.high - self.time_a_part, self.time_a_part - self.low) <= tolerance * self.time_a_part


def simulate(
    sections: Sequence[Pace],
    places: Sequence[int],
    seed: int = 0,
    tolerance: float = TOLERANCE,
    halted: Callable[[], bool] = lambda: False,
) -> Simulated:
    """The same sections and seed meet the same stops, whatever the places. If halted, the interval is wider."""
    runs = _Runs(sections, places, np.random.default_rng(seed))
    most_rounds = max(_LEAST_ROUNDS, MOST_PASSAGES // (len(sections) * _RUNS * _PARTS_A_ROUND))
    next_look = _LEAST_ROUNDS
    for rounds in range(1, most_rounds):
        runs.go_on()
        if halted():
            return replace(runs.estimate(), halted_after=rounds)
        if rounds == next_look:
            if (found := runs.estimate()).is_within(tolerance):
                return found
            next_look += next_look // 2
    runs.go_on()
    return runs.estimate()


class _Totals(NamedTuple):
    """Since the start, for each section and run."""

    clock: Floats
    busy: Floats
    starved: Floats


class _Runs:
    def __init__(self, sections: Sequence[Pace], places: Sequence[int], random: np.random.Generator) -> None:
        self.sections, self.random = sections, random
        self.is_cut_down = max(places) > MOST_PLACES
        self.own_times = np.array([each.beat + each.stopped for each in sections])
        self.leaves, self.rooms = self._start([min(each, MOST_PLACES) for each in places])
        nothing = np.zeros((len(sections), _RUNS))
        self.totals = [_Totals(np.array(self.leaves), nothing, nothing)]

    def _start(self, places: list[int]) -> tuple[list[Floats], list[deque[Floats]]]:
        """Each buffer is about as full as in the long run. From empty, a large one would take long to settle."""
        machines = [Machine(*np.array([[each.beat], [each.stopped], [each.spread]])) for each in self.sections]
        expected = flow(machines, [np.array([float(each)]) for each in places])
        leaves, rooms = [np.zeros(_RUNS)], []
        for size, (leaning,) in zip(places, expected.leanings, strict=True):
            level = self.random.random(_RUNS)
            if abs(leaning) > 1e-6:
                level = np.log1p(level * np.expm1(leaning)) / leaning
            leaves.append(leaves[-1] + (1 + level * size) * expected.time_a_part)
            rooms.append(deque(leaves[-1] + np.arange(-size, 1)[:, None] * expected.time_a_part))
        return leaves, rooms

    def go_on(self) -> None:
        """`rooms` holds, for each buffer, when the next section let go of each of its last parts."""
        times = [self._times(each) for each in self.sections]
        leaves, rooms, last = self.leaves, self.rooms, len(self.rooms)
        _, busy, starved = self.totals[-1]
        starved = starved.copy()
        for part, own_times in enumerate(zip(*times, strict=True)):
            looks = part % _PARTS_BETWEEN_LOOKS == 0
            for at, time in enumerate(own_times):
                starts = np.maximum(leaves[at], leaves[at - 1]) if at else leaves[0]
                if looks and at:
                    starved[at] += starts - leaves[at]
                ends = starts + time
                if at < last:
                    np.maximum(ends, rooms[at].popleft(), out=ends)
                if at:
                    rooms[at - 1].append(ends)
                leaves[at] = ends
        self.totals.append(_Totals(np.array(leaves), busy + [each.sum(axis=0) for each in times], starved))

    def _times(self, section: Pace) -> Floats:
        """The beat and the stops of each part of a round, in each run."""
        random, size = self.random, _PARTS_A_ROUND * _RUNS
        times = np.full(size, section.beat)
        for duration, rate in section.stops:
            if rate > 1:
                times += random.gamma(random.poisson(rate, size), duration)
            else:
                count = random.poisson(rate * size)
                np.add.at(times, random.integers(size, size=count), random.exponential(duration, count))
        return times.reshape(_PARTS_A_ROUND, _RUNS)

    def estimate(self) -> Simulated:
        """From all but the first quarter of each run."""
        skipped = len(self.totals) // 4
        parts = (len(self.totals) - 1 - skipped) * _PARTS_A_ROUND
        clock, busy, starved = (np.array(self.totals[-1]) - np.array(self.totals[skipped])) / parts
        luck = busy - self.own_times[:, None]
        # A section's own time is known, so only its waiting is measured. Each section gives the line's time a part.
        times = clock - luck
        value, error = _mean_without_luck(times.mean(axis=0), luck)
        # Sections disagree for as long as a buffer is still filling or emptying.
        unsettled = float(np.ptp(times.mean(axis=1))) / 2
        unseen = sum(
            duration * rate
            for each in self.sections
            for duration, rate in each.stops
            if rate * parts * _RUNS < _FEWEST_STOPS
        )
        doubt = math.hypot(_STUDENT * error, unsettled) + unseen
        # No line beats its slowest section, and none is slower than it would be on one transfer.
        least = float(self.own_times.max())
        most = max(each.beat for each in self.sections) + sum(each.stopped for each in self.sections)
        low = least if self.is_cut_down else value - doubt
        value, low, high = (min(max(each, least), most) for each in (value, low, value + doubt))
        return Simulated(value, low, high, tuple((starved.mean(axis=1) * _PARTS_BETWEEN_LOOKS).tolist()))


def _mean_without_luck(values: Floats, luck: Floats) -> tuple[float, float]:
    """The mean and its standard error, less what a run's more or fewer stops explain (control variates)."""
    controls = [group.sum(axis=0) for group in np.array_split(luck, min(len(luck), _MOST_CONTROLS))]
    # A section that has not stopped differs between runs only by rounding.
    varying = [each / each.std() for each in controls if each.std() > 1e-9 * values.mean()]
    design = np.column_stack([np.ones(_RUNS), *varying])
    inverse = np.linalg.pinv(design)
    fit = inverse @ values
    variance = np.sum((values - design @ fit) ** 2) / (_RUNS - len(fit))
    return float(fit[0]), math.sqrt(variance * (inverse[0] @ inverse[0]))
