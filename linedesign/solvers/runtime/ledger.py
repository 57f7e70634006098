"""The account of one solve: the best checked line and the best bound that its lanes have reported."""

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result, Status
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.runtime.failures import Failure
from linedesign.solvers.runtime.protocol import News

_log = logging.getLogger(__name__)
FAULT_NOTE = "A part of the solver failed and was left out. The line and the bound shown do not rest on it."


@dataclass(frozen=True)
class Offer:
    line: Line
    cost: Fraction
    score: Fraction
    found: tuple[float, int]
    """The lane's clock, and the lane."""


class Ledger:
    def __init__(self, problem: Problem, scaling: Scaling, lanes: int, known_bound: Fraction | None) -> None:
        self._problem, self._scaling = problem, scaling
        self._known = -math.inf if known_bound is None else scaling.score(known_bound)
        self._bounds = [-math.inf] * lanes
        self._clocks = [0.0] * lanes
        self.best: Offer | None = None
        self.notes: dict[str, None] = {}
        self._failures: dict[int, Failure] = {}
        """Of the lanes that have ended by one."""
        self._offers: list[Offer] = []
        self._shared: list[list[tuple[float, Sequence[float]]]] = [[] for _ in range(lanes)]
        """For each lane, the bounds that it has shared, with their dates."""
        self._listening: dict[int, float] = {}
        self._informed: list[set[int]] = [set() for _ in range(lanes)]
        """For each lane, those that have been told its bounds."""

    def start_from(self, line: Line) -> None:
        if not check(self._problem, line):
            self._keep_if_better(line, (-1.0, 0))

    def hear(self, lane: int, kind: str, value: Any) -> None:
        if kind == "line":
            if violations := check(self._problem, value):
                self._distrust(lane, f"Its line breaks a rule: {violations[0].text}")
            else:
                self._keep_if_better(value, (self._clocks[lane], lane))
        elif kind in ("bound", "infeasible") and not math.isnan(self._bounds[lane]):
            self._bounds[lane] = max(self._bounds[lane], value if kind == "bound" else math.inf)
        elif kind == "share":
            self._shared[lane].append((self._clocks[lane], value))
        elif kind == "listen":
            self._listening[lane] = value
        elif kind == "note":
            self.notes[value] = None
        elif kind == "failed":
            self._failures.setdefault(lane, value)
            self._distrust(lane, value.trace)
        if kind in ("clock", "done", "failed"):
            self._clocks[lane] = value if kind == "clock" else math.inf
        for each, bound in enumerate(self._bounds):
            if self.best and bound > self.best.score:
                self._distrust(each, "Its bound is above the cost of a valid line.")

    def news(self) -> Iterator[tuple[int, News]]:
        """For each listening lane whose date all the others have passed, what they had found by then."""
        for lane, date in list(self._listening.items()):
            others = [each for each in range(len(self._clocks)) if each != lane]
            if all(self._clocks[each] > date for each in others):
                del self._listening[lane]
                offers = (each for each in self._offers if each.found[0] <= date and each.found[1] != lane)
                best = min(offers, key=lambda each: (each.score, each.found), default=None)
                bounds = tuple(filter(None, (self._bounds_for(lane, each, date) for each in others)))
                yield lane, News(best.line, math.ceil(best.score), bounds) if best else News(bounds=bounds)

    def _bounds_for(self, listener: int, lane: int, date: float) -> Sequence[float] | None:
        shared = [bounds for when, bounds in self._shared[lane] if when <= date]
        if not shared or math.isnan(self._bounds[lane]):
            return None
        self._informed[lane].add(listener)
        return shared[-1]

    @property
    def settled(self) -> bool:
        """Whether waiting could change nothing, not even which of two equal lines is returned."""
        if min(self._clocks) == math.inf or self._bound == math.inf:
            return True
        if not self.best or self._bound < self.best.score:
            return False
        return all((clock, lane) >= self.best.found for lane, clock in enumerate(self._clocks))

    def result(self, seconds: float, method: str) -> Result:
        best, bound = self.best, self._cost_bound()
        status: Status = "infeasible" if self._bound == math.inf else "unknown"
        if best:
            status = "optimal" if bound == best.cost else "feasible"
        line, cost = (best.line, best.cost) if best else (None, None)
        notes = tuple(note for note in self.notes if note != FAULT_NOTE or status != "unknown")
        stages = line.stages(self._problem) if line else ()
        return Result(status, line, cost, bound, seconds, method, notes, stages=stages)

    def final_result(self, seconds: float, method: str) -> Result:
        """It is a failure if a lane's fault may be why there is no line, or if no lane was left to search."""
        result = self.result(seconds, method)
        if FAULT_NOTE not in self.notes or (result.status != "unknown" and not self._failures):
            return result
        text = str(next(iter(self._failures.values()), Failure("The solver gave an answer that the checker refused")))
        none_left = len(self._failures) == len(self._clocks)
        has_failed = result.status == "unknown" or (result.status == "feasible" and none_left)
        return replace(result, notes=(*result.notes, text), failure=text if has_failed else None)

    @property
    def _bound(self) -> float:
        bounds = (self._known, *self._bounds)
        return max(
            (each for each in bounds if each <= (self.best.score if self.best else math.inf)),
            default=-math.inf,
        )

    def _cost_bound(self) -> Fraction | None:
        if math.isinf(self._bound):
            return None
        bound = self._scaling.cost(int(self._bound))
        # An early bound can be below what selling every head would bring, which tells the user nothing.
        resale = sum(each.removal_cost * each.copies for each in self._problem.installed if each.removal_cost < 0)
        return bound if bound >= resale else None

    def _keep_if_better(self, line: Line, found: tuple[float, int]) -> None:
        cost, score = self._scaling.cost_and_score(self._problem, line)
        self._offers.append(offer := Offer(line, cost, score, found))
        if not self.best or (score, found) < (self.best.score, self.best.found):
            self.best = offer

    def _distrust(self, lane: int, reason: str) -> None:
        if reason:
            _log.error("Solver lane %d is left out. %s", lane, reason)
        self._bounds[lane] = math.nan
        self.notes[FAULT_NOTE] = None
        for informed in self._informed[lane]:
            if not math.isnan(self._bounds[informed]):
                self._distrust(informed, f"It has built on the bounds of lane {lane}.")
