"""What a worker is given: the problem, scaled, with its operations merged into bundles."""

from dataclasses import dataclass
from importlib import import_module

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.solvers.evaluate.scaling import Scaling


@dataclass(frozen=True)
class Task:
    """There is no time limit here: the supervisor stops the lane. Its course thus never depends on the clock."""

    problem: Problem
    scaling: Scaling
    bundles: tuple[tuple[str, ...], ...]
    """The operations that no valid line divides between heads, in precedence order."""
    arcs: tuple[tuple[int, int], ...]
    inclusions: tuple[tuple[int, ...], ...]
    needing_a_block: frozenset[int] = frozenset()
    """The bundles in which one operation must be finished before another. No built head can perform them."""
    seed: int = 0
    start: Line | None = None
    """A valid line."""
    start_score: int | None = None
    lane: int = 0
    """Lanes that run the same function draw other random numbers."""

    @classmethod
    def of(cls, problem: Problem) -> "Task":
        # Workers import this module too, and would start a fifth slower with networkx.
        merge = import_module("linedesign.family.merge").merge
        sharing = [each.operations for each in problem.inclusions if each.scope == "head"]
        family = merge(problem, sharing)
        by_precedence = merge(problem) if sharing else family
        ends = ([family.unit_of[by_precedence.units[bundle][0]] for bundle in arc] for arc in by_precedence.arcs)
        ordered_inside = frozenset(before for before, after in ends if before == after)
        return cls(problem, Scaling.of(problem), family.units, family.arcs, family.inclusions, ordered_inside)
