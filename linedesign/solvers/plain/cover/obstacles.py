"""Sets of options that no valid line has together. The selection model learns of them as they come up.

networkx has these searches for cycles too, but importing it would delay each worker's first answer by 0.1 s.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from linedesign.family.bits import bit_set
from linedesign.solvers.evaluate.arrays import Flags, Ints
from linedesign.solvers.evaluate.lists import owners, pick
from linedesign.solvers.plain.cover.exact_cover import ExactCover


def precedes(cover: ExactCover, options: Ints) -> Flags:
    """[a, b]: whether some bundle of option a must come before some bundle of option b."""
    items = pick(cover.items, options)
    covers = np.zeros((len(options), cover.item_count), np.float32)
    covers[owners(items), items.values] = 1
    covers = covers[:, : len(cover.order)]
    before = covers @ cover.order.astype(np.float32) @ covers.T > 0
    np.fill_diagonal(before, False)
    return np.asarray(before)


def obstacles(cover: ExactCover, chosen: Sequence[int]) -> list[list[int]]:
    """Circuits among options that do not overlap, or else groups that must share a station and cannot."""
    options = np.array(chosen, np.int64)
    before = precedes(cover, options)
    found = list(_circuits(before)) or [
        group for group in _forced_groups(cover.only(options), before) if not _fits(cover.only(options[group]))
    ]
    return [sorted(options[each].tolist()) for each in found]


def _circuits(before: Flags) -> Iterator[list[int]]:
    """Short circuits with no option in common."""
    earlier = {option: set(np.flatnonzero(column).tolist()) for option, column in enumerate(before.T)}
    while cycle := _some_cycle(earlier):
        circuit = min((_shortest_cycle(earlier, option) for option in cycle), key=len)
        yield circuit
        for option in circuit:
            earlier[option] = set()


def _forced_groups(chosen: ExactCover, before: Flags) -> list[list[int]]:
    """Options that an inclusion ties together, with those that must come between them."""
    leader = np.arange(len(chosen))
    ties = [owners(chosen.groups)[chosen.groups.values == group] for group in range(chosen.inclusions)]
    arcs = np.argwhere(before)
    while ties:
        for tied in filter(len, ties):
            leader[np.isin(leader, leader[tied])] = leader[tied[0]]
        earlier: dict[int, set[int]] = {}
        for first, second in leader[arcs].tolist():
            if first != second:
                earlier.setdefault(second, set()).add(first)
        ties = [np.array(cycle)] if (cycle := _some_cycle(earlier)) else []
    return [np.flatnonzero(leader == each).tolist() for each in np.flatnonzero(np.bincount(leader) > 1)]


def _fits(station: ExactCover) -> bool:
    members = np.bincount(station.groups.values, minlength=len(station.group_sizes))
    sides = bit_set(np.flatnonzero(members[station.first_side :]).tolist())
    return (
        all(rule & ~sides for rule in station.side_exclusions.tolist())
        and len(station) <= station.slots
        and bool((station.times.sum(axis=0, dtype=object) <= station.capacities[station.kinds[0]]).all())
        and len(set(station.kinds.tolist())) == 1
        and bool((members < station.group_sizes)[station.inclusions :].all())
        and len(set(station.pins[station.pins > 0].tolist())) <= 1
    )


def _some_cycle(earlier: dict[int, set[int]]) -> list[int]:
    try:
        TopologicalSorter(earlier).prepare()
    except CycleError as error:
        return list(error.args[1][1:])
    return []


def _shortest_cycle(earlier: dict[int, set[int]], start: int) -> list[int]:
    paths, seen = deque([[start]]), {start}
    while start not in earlier[paths[0][-1]]:
        path = paths.popleft()
        paths.extend([*path, option] for option in earlier[path[-1]] - seen)
        seen |= earlier[path[-1]]
    return paths[0]
