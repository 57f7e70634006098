"""Exact decimals scaled to integers, once, for every solver."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.problem import Problem

# Floating-point sums of scores stay exact well past this size.
_LARGEST_SCORE = 10**13
# A MIP solver's tolerance of 1e-6 cannot hide one step in a row of this size.
_LARGEST_ROW = 10**5


@dataclass(frozen=True)
class Scaling:
    """Solvers minimise a line's *score*: its cost in `score_step`s, plus one for each installed block disturbed.

    A step of cost outweighs all the installed blocks together, so disturbance only breaks ties.
    """

    time_step: Fraction
    cost_step: Fraction
    score_step: Fraction
    disturbance: int
    """The score of moving or removing one installed block. 0 on a coarsened grid, where it could outweigh cost."""
    capacities: tuple[int, ...]
    """For each product, the time steps that a station's blocks may take. Negative if the transfer is too slow."""

    @classmethod
    def of(cls, problem: Problem) -> "Scaling":
        settings = problem.settings
        time_step = common_step(block.time for block in problem.blocks)
        costs = [settings.station_cost, *(block.cost for block in problem.blocks)]
        costs += [cost for entry in problem.installed for cost in (entry.move_cost, entry.removal_cost)]
        cost_step = common_step(costs)
        # Costs with very many digits are rounded down to a coarser step: bounds stay true, but may not close.
        largest = max(map(abs, costs)) * (2 * len(problem.operations) + len(problem.installed))
        score_step = cost_step / (len(problem.installed) + 1)
        coarsening = max(1, math.ceil(largest / score_step / _LARGEST_SCORE))
        all_blocks = sum(block.time for block in problem.blocks)
        # Rounding a cycle time down to the grid of the block times loses nothing.
        capacities = (
            min(cycle_time - settings.transfer_time, all_blocks) // time_step
            for cycle_time in problem.cycle_times.values()
        )
        return cls(time_step, cost_step, score_step * coarsening, int(coarsening == 1), tuple(capacities))

    def time(self, time: Fraction) -> int:
        return time // self.time_step

    def score(self, cost: Fraction) -> int:
        return cost // self.score_step


def coarse_row(times: Sequence[int], capacity: int) -> tuple[list[int], int]:
    """A capacity row in numbers small enough for a MIP solver. All that fits still fits; more may, so check."""
    if capacity <= _LARGEST_ROW:
        return [min(time, capacity + 1) for time in times], capacity
    return [min(time * _LARGEST_ROW // capacity, _LARGEST_ROW + 1) for time in times], _LARGEST_ROW


def common_step(values: Iterable[Fraction]) -> Fraction:
    distinct = set(values)
    denominator = math.lcm(*(value.denominator for value in distinct))
    return Fraction(math.gcd(*(int(value * denominator) for value in distinct)) or 1, denominator)
