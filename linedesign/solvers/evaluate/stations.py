"""What a station may hold and what it scores without its heads, in integers."""

from typing import assert_never

import numpy as np

from linedesign.family.bits import bit_set
from linedesign.model.problem import Activation
from linedesign.solvers.evaluate.arrays import Ints, records
from linedesign.solvers.evaluate.bundles import Bundles
from linedesign.solvers.evaluate.kernel import station
from linedesign.solvers.evaluate.task import Task


class Stations:
    """Unless they work by side, they have no limit on units, no turrets, and no score for either."""

    def __init__(self, task: Task, bundles: Bundles) -> None:
        problem, scaling, settings = task.problem, task.scaling, task.problem.settings
        self._task, self._bundles = task, bundles
        self.activation = settings.activation
        self.by_side = by_side = settings.activation == "by_side"
        self.copies = range(1, settings.max_copies + 1)
        self.capacities = scaling.capacities
        self.slots = min(settings.max_blocks_per_station or len(bundles), len(bundles))
        self.no_side = len(bundles.side_index)
        """The number of the side that heads are on if they occupy none."""
        sides = self.no_side + (not all(bundles.sides))
        self.most_units = min(settings.max_sides_per_station or sides, sides) if by_side else sides
        self.turret_slots = min(settings.max_heads_per_side, self.slots) if by_side else 1
        self.index_time = scaling.time(settings.index_time) if self.turret_slots > 1 else 0
        self.unit_score = scaling.score(settings.unit_cost) if by_side else 0
        self.turret_score = scaling.score(settings.turret_cost) if self.turret_slots > 1 else 0
        self.scores = self._scores(installed=0)
        """[copies - 1]: of a new station."""
        self.installed_copies = [problem.installed_copies[old] for old in problem.installed_stations]
        self.reuse_scores = [self._scores(copies) for copies in self.installed_copies]
        """[installed station][copies - 1]"""
        self.installed_units, self.installed_turrets = self._sides_with(1), self._sides_with(2)
        """For each installed station, a bit set of sides."""

    @property
    def installed(self) -> int:
        return len(self.reuse_scores)

    def unit_sides(self, sides: int) -> int:
        """Where a head that occupies this bit set of sides needs a unit."""
        return sides or 1 << self.no_side

    def rules(self, block_scores: Ints) -> station.Rules:
        """For the evaluator."""
        limits = records(station.Limits, 1)[0]
        limits.activation, limits.slots, limits.no_side = _number_of(self.activation), self.slots, 1 << self.no_side
        limits.most_units, limits.turret_slots, limits.index_time = self.most_units, self.turret_slots, self.index_time
        limits.unit_score, limits.turret_score = self.unit_score, self.turret_score
        installed = zip(
            self.installed_copies, self.installed_units, self.installed_turrets, self.reuse_scores, strict=True
        )
        origins = [[copies, units, turrets, *scores] for copies, units, turrets, scores in installed]
        return station.Rules(
            limits,
            np.array(self.capacities, np.int64),
            np.array([*origins, [0, 0, 0, *self.scores]], np.int64),
            block_scores,
            np.array(self._bundles.side_exclusions, np.int64),
        )

    def _scores(self, installed: int) -> tuple[int, ...]:
        scaling, cost = self._task.scaling, self._task.problem.settings.cost_of_stations
        return tuple(
            scaling.score(cost(copies, installed)) + (copies - 1) * scaling.extra_copy for copies in self.copies
        )

    def _sides_with(self, heads: int) -> list[int]:
        problem, numbers = self._task.problem, {**self._bundles.side_index, "": self.no_side}
        standing = problem.installed_units.items() if self.by_side else ()
        return [
            bit_set(numbers[side] for (where, side), count in standing if where == old and count >= heads)
            for old in problem.installed_stations
        ]


def _number_of(activation: Activation) -> int:
    match activation:
        case "sequential":
            return station.SEQUENTIAL
        case "parallel":
            return station.PARALLEL
        case "mixed":
            return station.MIXED
        case "by_side":
            return station.BY_SIDE
        case _:
            assert_never(activation)
