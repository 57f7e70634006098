"""Which head types can carry some operations, and why none can.

More operations never make a head easier to build, so what fails for a set fails for every head that includes it.
"""

from collections.abc import Iterable, Sequence

from linedesign.model.building_rules import Followers, objections
from linedesign.model.built_head import BuiltHead
from linedesign.model.problem import HeadType, Problem


class Buildable:
    """The heads that a problem's head types give. The takt counts only where a method says so."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._followers = Followers(problem)

    def head(self, head_type: HeadType, names: Iterable[str]) -> BuiltHead:
        """Of this type for just these operations, whether or not it can be built."""
        operations = tuple(self.problem.operation_named[name] for name in names)
        return BuiltHead(head_type.name, head_type, operations, self.problem.settings)

    def heads(self, names: Sequence[str]) -> list[BuiltHead]:
        """One of each type that can carry just these operations."""
        every = (self.head(head_type, names) for head_type in self.problem.head_types)
        return [head for head in every if not any(objections(head, self._followers))]

    def heads_in_takt(self, names: Sequence[str]) -> list[BuiltHead]:
        """Those that keep every takt, alone on a station with the most copies."""
        return [head for head in self.heads(names) if not self.problem.too_slow_for(head.as_block())]

    def why_none(self, names: Sequence[str]) -> str:
        """For operations that none of the problem's head types can carry: the reason, as the end of a sentence."""
        any_type = self.head(HeadType("", self.problem.head_types[0].cost), names)
        if reason := next(objections(any_type, self._followers), None):
            return reason
        kinds = dict.fromkeys(each.kind for each in any_type.operations)
        work = " with ".join(f"{'an' if kind[0].lower() in 'aeiou' else 'a'} {kind}" for kind in kinds if kind)
        able = [each for each in self.problem.head_types if not each.kinds or kinds.keys() <= set(each.kinds)]
        if not able:
            return f"no head type carries {'an operation without a kind' if '' in kinds else work}"
        roomy = [each for each in able if (each.max_spindles or any_type.spindles) >= any_type.spindles]
        if roomy:
            strongest = max(roomy, key=lambda each: each.max_power or 0)
            return next(objections(self.head(strongest, names), self._followers))
        largest = max(able, key=lambda each: each.max_spindles or 0)
        row = f" (head_types, row {largest.row})" if largest.row else ""
        return (
            f"no head type carries {f'{work} of ' if work else ''}{any_type.spindles} spindles, "
            f"as {largest.name} takes at most {largest.max_spindles}{row}"
        )
