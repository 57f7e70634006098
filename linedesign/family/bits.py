"""Sets of indices as the bits of an integer."""

import re
from collections.abc import Iterable, Iterator, Sequence


def bit_set(members: Iterable[int]) -> int:
    """The integer that has these bits set."""
    bits = 0
    for member in members:
        bits |= 1 << member
    return bits


def members_of(bits: int) -> Iterator[int]:
    """The members of a bit set, in rising order."""
    if bits.bit_count() > 24:  # Taking bits off one by one copies the whole number each time.
        yield from (match.start() for match in re.finditer("1", f"{bits:b}"[::-1]))
        return
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def union(bit_sets: Sequence[int], indices: Iterable[int]) -> int:
    """Of the bit sets at these indices."""
    result = 0
    for index in indices:
        result |= bit_sets[index]
    return result


def descendants_of(count: int, arcs: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """For each node, all that come after it. Every arc must lead to a higher index."""
    return _reachable(count, sorted(arcs, reverse=True))


def ancestors_of(count: int, arcs: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """For each node, all that come before it. Every arc must lead to a higher index."""
    return _reachable(count, sorted((after, before) for before, after in arcs))


def _reachable(count: int, arcs: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """The arcs that leave a node must come before those that enter it."""
    reached = [0] * count
    for source, target in arcs:
        reached[source] |= reached[target] | 1 << target
    return tuple(reached)
