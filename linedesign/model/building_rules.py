"""The checker's rules for a built head: which operations one head type can carry together."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations

from linedesign.model.built_head import BuiltHead
from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Block, Problem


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
        if head.feed and head.feed < (least := operation.least_feed(head.settings)):
            feeds = decimal_text(head.feed), decimal_text(least)
            yield f"its feed is {feeds[0]}, but operation {operation.name} needs at least {feeds[1]}"
    if len(head.sides) > 1:
        yield f"it would work from more than one side: {', '.join(head.sides)}"
    if head_type.max_spindles is not None and head.spindles > head_type.max_spindles:
        yield f"it has {head.spindles} spindles, but {head_type.name} carries at most {head_type.max_spindles}"
    if head_type.max_power is not None and head.power > head_type.max_power:
        needed, most = decimal_text(head.power), decimal_text(head_type.max_power)
        yield f"it needs a power of {needed}, but {head_type.name} has at most {most}"
    if not head.settings.heads_mix_products:
        for one, other in pairwise(head.operations):
            if set(one.products) != set(other.products):
                yield f"operations {one.name} and {other.name} are not for the same products"
    for first, second in permutations((each.name for each in head.operations), 2):
        # Operations that follow each other both ways are a macro-operation, which one head must perform.
        if second in followers.of(first) and first not in followers.of(second):
            yield f"operation {first} must be finished before {second}"


def fixed_head(problem: Problem, block: Block) -> BuiltHead | None:
    """The block as today's plan would build it. None if the problem lacks its type."""
    head_type = problem.head_type_named.get(block.head_type or "")
    if head_type is None:
        return None
    operations = tuple(problem.operation_named[name] for name in block.operations)
    return BuiltHead(block.name, head_type, operations, problem.settings)


def unbuildable_blocks(problem: Problem) -> dict[str, str]:
    """The fixed heads that can no longer be built, and so cannot be used, each with the first reason."""
    followers, reasons = Followers(problem), {}
    for block in problem.blocks:
        if not block.fixed:
            continue
        head = fixed_head(problem, block)
        reason = next(objections(head, followers), None) if head else f"there is no head type {block.head_type}"
        if reason:
            reasons[block.name] = reason
    return reasons
