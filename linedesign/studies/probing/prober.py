"""Many short solves within one time limit."""

import threading
import time
from dataclasses import dataclass, field, replace

from linedesign.family.buildable import Buildable
from linedesign.family.merge import merge
from linedesign.model.building_rules import unbuildable_blocks
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.problem import Block, Problem
from linedesign.model.result import Result
from linedesign.output import pacing
from linedesign.solvers import contradicts_itself, solve
from linedesign.studies.probing.chains import impossible_chain

# A solve that is given less cannot even start.
SHORTEST_SOLVE = 0.05


@dataclass(frozen=True)
class Prober:
    """Asks the solver about variants of a problem until a deadline."""

    deadline: float
    """On the clock of `time.monotonic`."""
    stop: threading.Event = field(default_factory=threading.Event)
    seed: int = 0
    workers: int | None = None
    lines: list[Line] = field(default_factory=list)
    """The lines found so far. One of them often answers the next question without a solve."""

    @property
    def left(self) -> float:
        return 0 if self.stop.is_set() else max(0, self.deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.left < SHORTEST_SOLVE

    def share(self, part: float) -> "Prober":
        """A prober that may use this part of the time that is left."""
        return replace(self, deadline=time.monotonic() + part * self.left)

    def within(self, seconds: float) -> "Prober":
        """A prober that may use at most so many of the seconds that are left."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def any_line(self, problem: Problem, seconds: float = float("inf")) -> Result:
        """A valid line, a proof that there is none, or `unknown`. It says nothing of cost."""
        # What is installed changes the price of a line, but not whether there is one.
        problem = replace(problem, installed=())
        if contradicts_itself(problem) or impossible_chain(problem):
            return Result("infeasible")
        names = problem.operation_named.keys()
        for line in reversed(self.lines):
            performed = {name for _, _, each in line.placements() for name in each.operations}
            if performed == names and not check(problem, line):
                return Result("feasible", line)
        return self._solve(problem, seconds, first_line=True)

    def cheapest_line(self, problem: Problem, start: Line | None) -> Result:
        """With all the time that is left."""
        return self._solve(problem, self.left, start=start)

    def line_that_makes_demand(self, problem: Problem, start: Line) -> Result:
        """The cheapest that is found in the time that is left. The other questions leave the stops out."""
        if self.spent:
            return Result("unknown")
        options = {"seed": self.seed, "start": start, "stop": self.stop, "workers": self.workers}
        result = pacing.solve(problem, time_limit=self.left, **options)
        result.raise_if_failed()
        return result

    def _solve(self, problem: Problem, seconds: float, first_line: bool = False, start: Line | None = None) -> Result:
        if self.spent:
            return Result("unknown")
        limit = min(seconds, self.left)
        result = solve(
            problem,
            "auto",
            limit,
            seed=self.seed,
            start=start,
            first_line=first_line,
            stop=self.stop,
            workers=self.workers,
        )
        result.raise_if_failed()
        if result.line:
            self.lines.append(result.line)
        return result


def usable_blocks(problem: Problem) -> list[Block]:
    """The catalogue without the fixed heads that can no longer be built."""
    unbuildable = unbuildable_blocks(problem)
    return [block for block in problem.blocks if block.name not in unbuildable]


def operations_without_head(problem: Problem) -> list[str]:
    """Those that no block performs and no head type carries."""
    offered, buildable = {name for block in usable_blocks(problem) for name in block.operations}, Buildable(problem)
    return [name for name in problem.operation_named if name not in offered and not buildable.heads([name])]


def head_groups(problem: Problem) -> tuple[tuple[str, ...], ...]:
    """The operations, in the sets that precedence and the inclusions for one head keep on one head."""
    return merge(problem, (each.operations for each in problem.inclusions if each.scope == "head")).units


def groups_without_head(problem: Problem) -> list[tuple[str, ...]]:
    """The sets of `head_groups` that no block performs and no head type carries."""
    buildable, blocks = Buildable(problem), usable_blocks(problem)
    return [
        group
        for group in head_groups(problem)
        if not buildable.heads(group) and not any(set(group) <= set(block.operations) for block in blocks)
    ]
