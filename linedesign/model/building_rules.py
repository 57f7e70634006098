"""The checker's rules for a built head: which operations one head type can carry together."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from linedesign.model.built_head import BuiltHead
from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Problem


class Followers:
    """The operations that come after each one, directly or through others, in any product's order."""

    def __init__(self, problem: Problem) -> None:
        self._direct = defaultdict(list)
        for arc in problem.arcs:
            self._direct[arc.before].append(arc.after)
        self._known: dict[str, set[str]] = {}

    def of(self, operation: str) -> set[str]:
        if operation not in self._known:
            reached: set[str] = set()
            pending = [operation]
            while pending:
                fresh = set(self._direct[pending.pop()]) - reached
                reached |= fresh
                pending += fresh
            self._known[operation] = reached
        return self._known[operation]


def objections(head: BuiltHead, followers: Followers) -> Iterator[str]:
    """Why the head cannot be built: each reason as the end of a sentence."""
    head_type = head.head_type
    for operation in head.operations:
        if operation.time is None and (operation.stroke is None or not operation.feed):
            yield f"operation {operation.name} has neither a time nor a stroke and a feed"
        if head_type.kinds and operation.kind not in head_type.kinds:
            yield f"{head_type.name} does not carry operation {operation.name}, of kind {operation.kind or 'none'}"
        if head.feed and operation.min_feed and head.feed < operation.min_feed:
            feeds = decimal_text(head.feed), decimal_text(operation.min_feed)
            yield f"its feed is {feeds[0]}, but operation {operation.name} needs at least {feeds[1]}"
    if len(head.sides) > 1:
        yield f"it would work from more than one side: {', '.join(head.sides)}"
    if head_type.max_spindles is not None and head.spindles > head_type.max_spindles:
        yield f"it has {head.spindles} spindles, but {head_type.name} carries at most {head_type.max_spindles}"
    for first, second in permutations((each.name for each in head.operations), 2):
        # Operations that follow each other both ways are a macro-operation, which one head must perform.
        if second in followers.of(first) and first not in followers.of(second):
            yield f"operation {first} must be finished before {second}"
