"""The order and the steps in which given heads can run on a station."""

import time
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import assert_never

from linedesign.family.merge import in_precedence_order
from linedesign.model.line import Placement, Station
from linedesign.model.problem import Problem

_Steps = list[list[Placement]]


def arranged(problem: Problem, station: Station, deadline: float) -> tuple[Station, bool]:
    """The same heads and copies, arranged to keep precedence and the takts if they can be, or else the fastest.

    The flag is False if `time.monotonic()` passed the deadline before that was settled.
    """
    holder = {name: index for index, head in enumerate(station) for name in head.operations}
    arcs = {(holder[arc.before], holder[arc.after]) for arc in problem.arcs if {arc.before, arc.after} <= holder.keys()}
    groups = in_precedence_order(range(len(station)), arcs)
    heads = [station[index] for group in groups for index in group]
    in_turn = Station(heads, copies=station.copies)
    match problem.settings.activation:
        case "parallel":
            return Station.of_steps([heads], station.copies), True
        case "sequential" | "by_side":  # Their order changes no time.
            return in_turn.in_turns(problem), True
        case "mixed":
            if len(groups) < len(heads):  # No steps mend a circuit, which is a group of several heads.
                return in_turn, True
        case other:
            assert_never(other)
    waits_for = {head: {station[i] for i, j in arcs if station[j] == head and i != j} for head in heads}
    search = _StepSearch(problem, in_turn, waits_for, deadline)
    search.extend([], heads)
    return search.best, not search.timed_out


class _StepSearch:
    """Depth first through every sequence of steps, the fullest steps first, until one keeps the takts."""

    def __init__(
        self, problem: Problem, in_turn: Station, waits_for: dict[Placement, set[Placement]], deadline: float
    ) -> None:
        self.problem, self.waits_for, self.deadline = problem, waits_for, deadline
        self.sides = {head: problem.sides_of(head.operations) for head in in_turn}
        self.best, self.timed_out = in_turn, False
        self.best_share = max(self._shares([[head] for head in in_turn]))
        self.tried: defaultdict[frozenset[Placement], list[list[Fraction]]] = defaultdict(list)
        """For the heads still to run, the shares with which the search has been there before."""

    def extend(self, steps: _Steps, left: list[Placement]) -> None:
        shares, earlier = self._shares(steps), self.tried[frozenset(left)]
        if any(all(old <= new for old, new in zip(each, shares, strict=True)) for each in earlier):
            return
        earlier.append(shares)
        if self._least_share(steps, left) >= self.best_share:
            return
        if not left:
            self.best, self.best_share = Station.of_steps(steps, self.best.copies), max(shares)
        for step in self._possible_steps([head for head in left if self.waits_for[head].isdisjoint(left)]):
            if self.best_share <= 1 or not step:
                return
            if time.monotonic() > self.deadline:
                self.timed_out = True
                return
            self.extend([*steps, step], [head for head in left if head not in step])

    def _possible_steps(self, ready: list[Placement]) -> Iterator[list[Placement]]:
        """Every set of these heads in which no two share a side. The empty one comes last."""
        if not ready:
            yield []
            return
        first, *others = ready
        beside = [head for head in others if self.sides[head].isdisjoint(self.sides[first])]
        yield from ([first, *step] for step in self._possible_steps(beside))
        yield from self._possible_steps(others)

    def _least_share(self, steps: _Steps, left: list[Placement]) -> Fraction:
        """The heads that are left take at least as long as the slowest, and as those of one side in turn."""
        sides = {side for head in left for side in self.sides[head]}
        endings = [[left], *([[head] for head in left if side in self.sides[head]] for side in sides)]
        return max(max(self._shares([*steps, *ending])) for ending in endings)

    def _shares(self, steps: _Steps) -> list[Fraction]:
        """For each product, the share of its takt that these steps use."""
        station = Station.of_steps(steps, self.best.copies)
        return [station.cycle_time(self.problem, name) / takt for name, takt in self.problem.cycle_times.items()]
