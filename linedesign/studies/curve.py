"""Least cost against a common cycle time: a staircase, and what is proven about it.

A line that keeps one cycle time keeps every longer one. So a line holds from its bottleneck time upwards, and
a lower bound holds from the cycle time of its solve downwards.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from linedesign.model.line import Line
from linedesign.model.loads import bottleneck_time
from linedesign.model.numbers import json_number
from linedesign.model.problem import Problem
from linedesign.model.result import Result, Status
from linedesign.solvers.evaluate.scaling import common_step, head_time_parts
from linedesign.tables.cells.numerals import as_typed


@dataclass(frozen=True)
class CurveStep:
    """The cheapest line known from this cycle time up to the next step."""

    cycle_time: Fraction
    """The line's bottleneck time, or the start of the range if the line is faster still."""
    cost: Fraction
    line: Line
    stages: tuple[int | None, ...] = ()
    """The stage of each station, if the problem has stages."""


@dataclass(frozen=True)
class Curve:
    """The lines found and the bounds proven on a range of cycle times."""

    low: Fraction
    high: Fraction
    tick: Fraction
    """Every cycle time of a station is a multiple of this, so nothing changes between two multiples."""
    steps: tuple[CurveStep, ...] = ()
    """They rise in cycle time and fall strictly in cost."""
    bounds: tuple[tuple[Fraction, Fraction], ...] = ()
    """Pairs of a cycle time and a cost: no line that keeps this cycle time costs less."""
    impossible: Fraction | None = None
    """The longest cycle time that is proven to have no line."""

    @classmethod
    def blank(cls, problem: Problem, low: Fraction, high: Fraction) -> "Curve":
        """With nothing known yet."""
        return cls(low, high, time_tick(problem))

    def with_result(self, problem: Problem, cycle_time: Fraction, result: Result) -> "Curve":
        """Add what a solve at this common cycle time found and proved."""
        if result.status == "infeasible":
            return replace(self, impossible=max(cycle_time, self.impossible or cycle_time))
        curve = self
        if result.bound is not None:
            curve = replace(self, bounds=tuple(sorted({*self.bounds, (cycle_time, result.bound)})))
        if result.line is None or result.cost is None:
            return curve
        line = result.line
        found = CurveStep(max(bottleneck_time(problem, line), self.low), result.cost, line, line.stages(problem))
        steps: list[CurveStep] = []
        for step in sorted((*self.steps, found), key=lambda step: (step.cycle_time, step.cost)):
            if step.cycle_time <= self.high and (not steps or step.cost < steps[-1].cost):
                steps.append(step)
        return replace(curve, steps=tuple(steps))

    def over(self, problem: Problem, low: Fraction, high: Fraction) -> "Curve":
        """The curve on another range, with all that is known so far."""
        curve = replace(self, low=low, high=high, steps=())
        for step in self.steps:
            curve = curve.with_result(problem, high, Result("feasible", step.line, step.cost))
        return curve

    def step_at(self, cycle_time: Fraction) -> CurveStep | None:
        """The cheapest step whose line keeps this cycle time."""
        return next((step for step in reversed(self.steps) if step.cycle_time <= cycle_time), None)

    def result_at(self, cycle_time: Fraction) -> Result:
        """What is known at a cycle time of the range, with no solve."""
        level = cycle_time // self.tick
        if self.impossible is not None and level <= self.impossible // self.tick:
            return Result("infeasible")
        bound = max((cost for time, cost in self.bounds if level <= time // self.tick), default=None)
        step = self.step_at(cycle_time)
        if step is None:
            return Result("unknown", bound=bound)
        return Result("optimal" if bound == step.cost else "feasible", step.line, step.cost, bound, stages=step.stages)

    def costs_more(self, cycle_time: Fraction, cost: Fraction) -> bool:
        """Whether it is proven that no line keeps this cycle time for this cost or less."""
        known = self.result_at(cycle_time)
        return known.status == "infeasible" or (known.bound is not None and known.bound > cost)

    def just_below(self, step: CurveStep) -> Fraction | None:
        """The next cycle time that the step's line cannot keep. None if that lies outside the range."""
        return max(step.cycle_time - self.tick, self.low) if step.cycle_time > self.low else None

    def corners(self) -> Iterator[Fraction]:
        """The cycle times that decide the curve, longest first: a proof at each proves it all."""
        yield self.high
        yield from (time for step in reversed(self.steps) if (time := self.just_below(step)) is not None)

    def settled(self, cycle_time: Fraction) -> bool:
        """Whether the least cost there is proven, or that there is no line."""
        return self.result_at(cycle_time).status in ("optimal", "infeasible")

    def end_of(self, step: CurveStep) -> Fraction:
        """The longest cycle time that tells the step from the next."""
        following = (self.just_below(each) for each in self.steps if each.cycle_time > step.cycle_time)
        return next(following, None) or self.high

    def reach_of(self, step: CurveStep) -> Fraction:
        """Where the next step starts, or the range ends."""
        return next((each.cycle_time for each in self.steps if each.cycle_time > step.cycle_time), self.high)

    def proven(self, step: CurveStep) -> bool:
        """Nothing is cheaper anywhere on the step, and its cost cannot be had at a shorter cycle time."""
        below = self.just_below(step)
        return self.settled(self.end_of(step)) and (below is None or self.costs_more(below, step.cost))

    def cheapest_until(self, step: CurveStep) -> Fraction | None:
        """The longest cycle time at which the step's line is proven cheapest, also if the step is not proven whole."""
        proofs = (time for time, cost in self.bounds if cost == step.cost and time >= step.cycle_time)
        return max(proofs, default=None)

    @cached_property
    def status(self) -> Status:
        if all(map(self.settled, self.corners())):
            return "optimal" if self.steps else "infeasible"
        return "feasible" if self.steps else "unknown"

    @property
    def no_line_below(self) -> Fraction | None:
        """It is proven that every line needs at least this cycle time."""
        return None if self.impossible is None else (self.impossible // self.tick + 1) * self.tick

    def empty_ranges(self) -> list[tuple[str, Fraction, Fraction]]:
        """The ranges with no step: what is known of each, and its ends."""
        first = self.steps[0].cycle_time if self.steps else self.high
        proven = min(self.no_line_below or self.low, first)
        ranges = [("No line exists", self.low, proven), ("No line found yet", proven, first)]
        return [(label, start, end) for label, start, end in ranges if start < end]

    def to_dict(self) -> dict[str, Any]:
        """The object that `linedesign sweep --json` prints."""
        steps = [
            {
                "cycle_time": json_number(as_typed(step.cycle_time, math.ceil)),
                "cost": json_number(step.cost),
                "bound": json_number(self.result_at(self.end_of(step)).bound),
                "status": "optimal" if self.proven(step) else "feasible",
                "stations": step.line.to_json(step.stages),
            }
            for step in self.steps
        ]
        least = self.no_line_below and as_typed(self.no_line_below, math.floor)
        return {"status": self.status, "no_line_below": json_number(least), "steps": steps}


def time_tick(problem: Problem) -> Fraction:
    """Every cycle time that a station can have is a multiple of this: its time, divided by its copies."""
    settings = problem.settings
    parts = [settings.transfer_time, *head_time_parts(problem)]
    if settings.activation == "by_side":
        parts.append(settings.index_time)
    return common_step(parts) / math.lcm(*range(1, settings.max_copies + 1))
