"""Exact decimals scaled to integers, once, for every solver."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.built_head import CUTTING_TIME_STEP
from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.model.problem import Problem

# Floating-point sums of scores stay exact well past this size.
_LARGEST_SCORE = 10**13
# A MIP solver's tolerance of 1e-6 cannot hide one step in a row of this size.
_LARGEST_ROW = 10**5


@dataclass(frozen=True)
class Scaling:
    """Solvers minimise a line's *score*: its cost in `score_step`s, plus a little to break ties.

    Of equally cheap lines, the one that disturbs fewer installed heads scores less, and then the one with fewer copies.
    """

    time_step: Fraction
    cost_step: Fraction
    """Every line's cost is a multiple of it."""
    score_step: Fraction
    disturbance: int
    """The score of moving or removing one installed head."""
    extra_copy: int
    """The score of each copy of a station beyond the first. Both are 0 if prices were too fine to leave room."""
    capacities: tuple[tuple[int, ...], ...]
    """[copies - 1][product]: the time steps that a station's heads may take. Negative if the transfer is too slow."""

    @classmethod
    def of(cls, problem: Problem) -> "Scaling":
        settings, operations = problem.settings, len(problem.operations)
        time_step, cost_step = common_step(head_time_parts(problem)), common_step(_cost_parts(problem))
        copy_ties = (settings.max_copies - 1) * min(operations, settings.max_stations or operations) + 1
        score_step = cost_step / (len(problem.installed) + 1) / copy_ties
        # Costs with very many digits are rounded down to a coarser step: bounds stay true, but may not close.
        largest = _dearest_part(problem) * (4 * operations + len(problem.installed)) * settings.max_copies
        coarsening = max(1, math.ceil(largest / score_step / _LARGEST_SCORE))
        ample = sum((block.longest_time for block in problem.blocks), Fraction(0))
        ample += operations * (longest_built_time(problem) + settings.index_time)
        # Rounding down loses nothing, as the heads' times are whole steps.
        capacities = tuple(
            tuple(
                min(copies * takt - settings.transfer_time, ample) // time_step for takt in problem.cycle_times.values()
            )
            for copies in range(1, settings.max_copies + 1)
        )
        exact = int(coarsening == 1)
        return cls(time_step, cost_step, score_step * coarsening, exact * copy_ties, exact, capacities)

    def time(self, time: Fraction) -> int:
        return time // self.time_step

    def score(self, cost: Fraction) -> int:
        return cost // self.score_step

    def cost(self, score: int) -> Fraction:
        """The cost that a score stands for. The part of it that breaks ties is less than one step of cost."""
        return score * self.score_step // self.cost_step * self.cost_step

    def cost_and_score(self, problem: Problem, line: Line) -> tuple[Fraction, Fraction]:
        priced = price(problem, line)
        ties = priced.disturbed * self.disturbance + line.extra_copies * self.extra_copy
        return priced.total, priced.total / self.score_step + ties


def head_time_parts(problem: Problem) -> Iterator[Fraction]:
    """The time that any heads take on a station is a sum of whole multiples of these."""
    for block in problem.blocks:
        yield from (block.time, *(time for _, time in block.times))
    if problem.settings.activation == "by_side":
        yield problem.settings.index_time
    if problem.head_types:
        yield from (each.extra_time for each in problem.head_types)
        yield from (each.time for each in problem.operations if each.time is not None)
        yield from (CUTTING_TIME_STEP for each in problem.operations if each.stroke is not None)


def longest_built_time(problem: Problem) -> Fraction:
    """No built head takes longer."""
    if not problem.head_types:
        return Fraction(0)
    stroke = max((each.travel or Fraction(0) for each in problem.operations), default=Fraction(0))
    feed = min((each.feed for each in problem.operations if each.feed), default=None)
    cutting = Fraction(math.ceil(stroke / feed * problem.settings.units_per_minute) if feed else 0)
    given = max((each.time or Fraction(0) for each in problem.operations), default=Fraction(0))
    return max(each.extra_time for each in problem.head_types) + max(cutting, given)


def _cost_parts(problem: Problem) -> Iterator[Fraction]:
    settings = problem.settings
    yield from (settings.station_cost, settings.split_cost * (settings.max_copies > 1))
    if settings.activation == "by_side":
        yield from (settings.unit_cost, settings.turret_cost)
    yield problem.cost_of_stages
    yield from (block.cost for block in problem.blocks)
    yield from (cost for entry in problem.installed for cost in (entry.move_cost, entry.removal_cost))
    yield from (cost for each in problem.head_types for cost in (each.cost, each.spindle_cost))


def _dearest_part(problem: Problem) -> Fraction:
    spindles = max((each.spindles for each in problem.operations), default=0)
    built = (each.cost + each.spindle_cost * spindles for each in problem.head_types)
    return max(*map(abs, _cost_parts(problem)), *built)


def coarse_times(times: Sequence[int], capacity: int) -> list[int]:
    """In numbers small enough for a MIP solver, beside `capacity`. All that fits still fits; more may, so check."""
    if capacity <= _LARGEST_ROW:
        return [min(time, capacity + 1) for time in times]
    return [min(time * _LARGEST_ROW // capacity, _LARGEST_ROW + 1) for time in times]


def common_step(values: Iterable[Fraction]) -> Fraction:
    """The greatest number of which all are whole multiples."""
    distinct = set(values)
    denominator = math.lcm(*(value.denominator for value in distinct))
    return Fraction(math.gcd(*(int(value * denominator) for value in distinct)) or 1, denominator)
