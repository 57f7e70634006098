"""A change that might lift a conflict, as edits to the tables and as the problem that they make."""

from collections.abc import Callable
from dataclasses import dataclass, field

from linedesign.model.conflict import Edit
from linedesign.model.line import Line
from linedesign.model.problem import Problem


@dataclass(frozen=True)
class Change:
    text: str
    edits: tuple[Edit, ...]
    problem: Problem
    lifts: bool = True
    """Whether it is sure to lift the conflict that it answers. Another conflict may remain."""
    cut_to: Callable[[Line], "Change"] | None = field(default=None, compare=False)
    """Gives the same change, but no larger than a line of `problem` needs."""

    def then(self, other: "Change") -> "Change":
        """`other` is a change to this one's problem."""
        cut_other = other.cut_to
        cut_to = (lambda line: self.then(cut_other(line))) if cut_other else None
        return Change(f"{self.text} {other.text}", self.edits + other.edits, other.problem, cut_to=cut_to)


def setting_edit(name: str, value: str) -> Edit:
    return Edit("setting", "line", cells={name: value})
