"""The block graph and its circuits. There can be exponentially many, so each search has a budget."""

import heapq
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from linedesign.family.bits import bit_set, members_of
from linedesign.family.head_index import HeadIndex

Circuit = tuple[int, ...]
"""Each block precedes the next, and the last precedes the first."""

MOST_CIRCUITS = 100
_LISTING_STEPS = 400_000


@dataclass(frozen=True)
class BlockGraph:
    """Block t precedes block r when t holds a unit of M(r), as in constraint (5)."""

    blocks: int
    successors: Mapping[int, int]
    predecessors: Mapping[int, int]

    @classmethod
    def of(cls, head_index: HeadIndex, blocks: int) -> "BlockGraph":
        """The graph among these blocks."""
        predecessors = {block: head_index.predecessors(block) & blocks for block in members_of(blocks)}
        successors = {block: head_index.successors(block) & blocks for block in predecessors}
        return cls(blocks, successors, predecessors)

    def loops(self, block: int) -> int:
        """The blocks that both precede and follow this one."""
        return self.successors[block] & self.predecessors[block]

    def tangles(self, blocks: int) -> list[int]:
        """The strongly connected sets of two or more among these blocks, by Kosaraju's two searches.

        On bit sets this takes one step for each block, where a graph library takes one for each arc.
        """
        found, left = [], blocks
        for root in reversed(self._finishing_order(blocks)):
            if left >> root & 1:
                tangle = self.layers_before(root, left)[-1]
                left &= ~tangle
                if tangle.bit_count() > 1:
                    found.append(tangle)
        return found

    def layers_before(self, target: int, blocks: int) -> list[int]:
        """Entry d holds the blocks from which at most d arcs lead to the target."""
        layers, new = [1 << target], 1 << target
        while True:
            reached = layers[-1]
            for block in members_of(new):
                reached |= self.predecessors[block] & blocks
            if not (new := reached ^ layers[-1]):
                return layers
            layers.append(reached)

    def _finishing_order(self, unseen: int) -> list[int]:
        order: list[int] = []
        path: list[int] = []
        while unseen or path:
            if ahead := unseen & self.successors[path[-1]] if path else unseen:
                path.append(_lowest(ahead))
                unseen ^= 1 << path[-1]
            else:
                order.append(path.pop())
        return order


@dataclass(frozen=True)
class Circuits:
    """The circuits of a block graph, as far as they were listed."""

    shortest: tuple[Circuit, ...]
    complete: bool
    """Whether these are all."""
    blocks: int
    """Every block that lies on a circuit, listed or not."""


def shortest_circuits(graph: BlockGraph, most: int = MOST_CIRCUITS) -> Circuits:
    """A best-first search over paths, ranked by the least length of a circuit that they could become."""
    tangles = graph.tangles(graph.blocks)
    tangle_of = {block: tangle for tangle in tangles for block in members_of(tangle)}
    queue: list[tuple[int, Circuit]] = sorted((2, (block,)) for block in tangle_of)
    ways_home: dict[int, list[int]] = {}
    found: list[Circuit] = []
    steps = 0
    while queue and len(found) <= most and steps < _LISTING_STEPS:
        length, path = heapq.heappop(queue)
        start = path[0]
        if start not in ways_home:
            # A circuit is found once, from its lowest block.
            ways_home[start] = graph.layers_before(start, tangle_of[start] >> start << start)
            steps += ways_home[start][-1].bit_count()
        if length == len(path):
            found.append(path)
        for entry in _extensions(graph, path, ways_home[start]):
            heapq.heappush(queue, entry)
            steps += 1 + len(path) // 8
    return Circuits(tuple(found[:most]), not queue and len(found) <= most, bit_set(tangle_of))


def _extensions(graph: BlockGraph, path: Circuit, layers: list[int]) -> Iterator[tuple[int, Circuit]]:
    for block in members_of(graph.successors[path[-1]] & layers[-1] & ~bit_set(path)):
        yield len(path) + _first_meeting(layers, 1 << block), (*path, block)


def longest_circuit(graph: BlockGraph, tangle: int, steps: int) -> Circuit:
    """The longest circuit that backtracking meets in so many steps. A small tangle is searched whole."""
    best: Circuit = ()
    path: list[int] = []
    prefixes, options = [0], [tangle]
    for _ in range(steps):
        while path and not options[-1]:
            del path[-1], prefixes[-1], options[-1]
        if not options[-1] or len(best) == tangle.bit_count():
            break
        block = _lowest(options[-1])
        options[-1] ^= 1 << block
        path.append(block)
        prefixes.append(prefixes[-1] | 1 << block)
        ahead = graph.successors[block]
        options.append(ahead & tangle & ~prefixes[-1])
        if len(path) > len(best) and ahead & prefixes[len(path) - len(best)]:
            best = tuple(path[_first_meeting(prefixes, ahead) - 1 :])
    return best


def circuit_arcs(head_index: HeadIndex, circuit: Circuit) -> Iterator[tuple[int, int, int, int]]:
    """What makes a circuit: a block, the next block, and the two units of an arc from one to the other."""
    for first, second in zip(circuit, (*circuit[1:], circuit[0]), strict=True):
        sources = head_index.unit_bits[first] & ~head_index.unit_bits[second]
        for before, after in head_index.family.arcs:
            if sources >> before & 1 and head_index.unit_bits[second] >> after & 1:
                yield first, second, before, after


def _first_meeting(growing: list[int], blocks: int) -> int:
    """The index of the first of these ever larger sets that holds one of the blocks."""
    return bisect_left(growing, True, key=lambda each: bool(each & blocks))


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
