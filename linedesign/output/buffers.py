"""Where buffers go on a given line, and how large they are."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.output.decomposition import Floats, Machine, flow
from linedesign.output.sections import sources_at
from linedesign.output.simulation import MOST_PLACES

Counts = NDArray[np.int64]

_MOST_STEPS = 30
_SIZES_TRIED = 48
_LEAST_GAIN = 1e-4
_NEAREST_GAPS, _FARTHEST_TAKER = 8, 2
# Moving the buffers seldom gains more than this share.
_WITHIN_REACH = 0.04


def standing_buffers(problem: Problem, line: Line) -> dict[int, int]:
    """The installed buffers that this line can keep, which cost nothing."""
    most, installed = problem.settings.max_buffer, problem.installed_buffers
    if most is None or not installed:
        return {}
    origins = enumerate(price(problem, line.with_buffers({})).origins[:-1], 1)
    return {number: min(installed[origin], most) for number, origin in origins if origin in installed}


class _Plan(NamedTuple):
    """The stations that have a buffer behind them, and its places. The installed ones come first."""

    cuts: Counts
    places: Counts


class BufferChoice:
    """A local search on the decomposition's estimate of what the demand needs. Only a simulation can confirm it."""

    def __init__(self, problem: Problem, line: Line, halted: Callable[[], bool] = lambda: False) -> None:
        """The problem must have a period, and a demand for every product."""
        assert problem.working_time
        self._settings, self._halted = problem.settings, halted
        self._most = min(problem.settings.max_buffer or 0, MOST_PLACES)
        self._count = count = len(line.stations)
        self._gaps = range(1, count if problem.settings.max_buffer is not None else 0)
        standing = standing_buffers(problem, line)
        self._standing = _Plan(np.array([*standing], np.int64), np.array([*standing.values()], np.int64))
        self._weights = np.array([float((each.demand or 0) / problem.working_time) for each in problem.products])
        # By product: the beat of each run of stations, and running sums of what each station's stops add.
        self._beats = np.zeros((len(problem.products), count + 1, count + 1))
        losses = np.zeros((2, 2, len(problem.products), count + 1))
        for at, product in enumerate(problem.cycle_times):
            for number, station in enumerate(line.stations, 1):
                own = float(station.cycle_time(problem, product))
                self._beats[at, :number, number] = np.maximum(self._beats[at, :number, number - 1], own)
                for source in sources_at(problem, station, product):
                    duration, rates = float(source.stop.duration), (float(source.by_part), float(source.by_time))
                    losses[:, :, at, number] += np.outer((duration, duration**2), rates)
        self._losses = losses.cumsum(axis=-1)

    def needs(self, buffers: dict[int, int]) -> float:
        """The share of the working time that the demand needs with these buffers."""
        return self._needs_of(_Plan(np.array([*buffers], np.int64), np.array([*buffers.values()], np.int64)))

    @property
    def largest(self) -> dict[int, int]:
        """The buffers with which the line makes most."""
        return dict.fromkeys(self._gaps, self._most)

    def cheapest(self, target: float, budget: float = math.inf) -> dict[int, int] | None:
        """With which the demand needs at most `target`. None if none were found that cost less than `budget`."""
        plan, best = self._standing, None
        if self._needs_of(plan) <= target:
            return self._as_dict(plan) if budget > 0 else None
        if self.needs(self.largest) > target:
            return None
        while self._price_of_cuts(len(plan.cuts)) < budget and not self._halted():
            plan, is_enough = self._fitted(plan, target)
            if is_enough:
                if (cost := self._price(plan)) < budget:
                    best, budget = plan, cost
                elif best:
                    break
            if not (free := [gap for gap in self._gaps if gap not in plan.cuts]):
                break
            places = int(plan.places.mean()) if is_enough else self._most
            plan = self._best([_Plan(np.append(plan.cuts, gap), np.append(plan.places, places)) for gap in free])[0]
        return self._as_dict(best) if best else None

    def _fitted(self, plan: _Plan, target: float) -> tuple[_Plan, bool]:
        """So many buffers, moved and sized, and whether they reach the target."""
        if not len(plan.cuts):
            return plan, False
        if not (sized := self._sized(plan, target)):
            largest = _Plan(plan.cuts, np.full_like(plan.places, self._most))
            if self._needs_of(largest) > target + _WITHIN_REACH:
                return largest, False
            largest = self._improved(largest)
            if not (sized := self._sized(largest, target)):
                return largest, False
        while (again := self._sized(self._improved(sized), target)) and again.places.sum() < sized.places.sum():
            sized = again
        return sized, True

    def _sized(self, plan: _Plan, target: float) -> _Plan | None:
        """The fewest places, in about the same proportions, that reach the target."""
        floor = self._floor(plan)
        low, high = 1 / (self._most + 2), 2.0 * (self._most + 1)
        for _ in range(2):
            factors = np.geomspace(low, high, _SIZES_TRIED)
            places = np.minimum(floor + factors[:, None] * (plan.places - floor + 0.5), self._most).astype(np.int64)
            enough = self._needs(np.broadcast_to(plan.cuts, places.shape), places) <= target
            if not enough.any():
                return None
            first = int(enough.argmax())
            low, high = factors[max(first - 1, 0)], factors[first]
        return _Plan(plan.cuts, places[first])

    def _improved(self, plan: _Plan) -> _Plan:
        """With as many buffers and places, but more output."""
        needs = self._needs_of(plan)
        for _ in range(_MOST_STEPS):
            other, others_needs = self._best([plan, *self._neighbours(plan)])
            if others_needs > needs - _LEAST_GAIN or self._halted():
                break
            plan, needs = other, others_needs
        return plan

    def _neighbours(self, plan: _Plan) -> Iterator[_Plan]:
        floor, unit = self._floor(plan), np.eye(len(plan.cuts), dtype=np.int64)
        free = sorted(set(self._gaps) - set(plan.cuts.tolist()))
        for at in range(len(self._standing.cuts), len(plan.cuts)):
            shifts = sorted((gap - int(plan.cuts[at]) for gap in free), key=abs)[:_NEAREST_GAPS]
            yield from (_Plan(plan.cuts + unit[at] * shift, plan.places) for shift in shifts)
        rank = plan.cuts.argsort().argsort()
        for giver, taker in permutations(range(len(plan.cuts)), 2):
            if abs(rank[giver] - rank[taker]) > _FARTHEST_TAKER:
                continue
            most = min(plan.places[giver] - floor[giver], self._most - plan.places[taker])
            for step in {-(-most // parts) for parts in (3, 10)} - {0}:
                yield _Plan(plan.cuts, plan.places + step * (unit[taker] - unit[giver]))

    def _best(self, plans: list[_Plan]) -> tuple[_Plan, float]:
        needs = self._needs(np.array([each.cuts for each in plans]), np.array([each.places for each in plans]))
        return plans[int(needs.argmin())], float(needs.min())

    def _needs_of(self, plan: _Plan) -> float:
        return self._best([plan])[1]

    def _needs(self, cuts: Counts, places: Counts) -> Floats:
        """For many plans with equally many buffers: each has a row."""
        order = cuts.argsort(axis=1)
        ends = [np.zeros(len(cuts), np.int64), *np.take_along_axis(cuts, order, 1).T, np.full(len(cuts), self._count)]
        machines = []
        for before, last in pairwise(ends):
            beat, losses = self._beats[:, before, last], self._losses[..., last] - self._losses[..., before]
            machines.append(Machine(beat, *(losses[:, 0] + losses[:, 1] * beat)))
        times = flow(machines, list(np.take_along_axis(places, order, 1).T.astype(float))).time_a_part
        shares = self._weights[:, None] * times
        needs: Floats = shares.sum(axis=0) if self._settings.period_use == "shared" else shares.max(axis=0)
        return needs

    def _floor(self, plan: _Plan) -> Counts:
        """The places that are there already."""
        return np.pad(self._standing.places, (0, len(plan.cuts) - len(self._standing.cuts)))

    def _price_of_cuts(self, count: int) -> float:
        return float(self._settings.buffer_cost) * (count - len(self._standing.cuts))

    def _price(self, plan: _Plan) -> float:
        added = int(plan.places.sum() - self._standing.places.sum())
        return self._price_of_cuts(len(plan.cuts)) + float(self._settings.buffer_place_cost) * added

    @staticmethod
    def _as_dict(plan: _Plan) -> dict[int, int]:
        return dict(sorted(zip(plan.cuts.tolist(), plan.places.tolist(), strict=True)))
