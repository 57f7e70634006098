"""The stations on which each unit and block can be (section 3.2). docs/model.md derives the algorithm."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from linedesign.family.bits import members_of
from linedesign.family.head_index import HeadIndex

# Every pass leaves true bounds, so stopping early only leaves them wider.
_MOST_PASSES = 20


@dataclass(frozen=True)
class Windows:
    """Stations are counted from 1. An empty range means that there is no station for it."""

    units: tuple[range, ...]
    """From k⁻(i) to k⁺(i)."""
    blocks: Mapping[int, range]
    """K(r), from head to tail (11), for a block that is used whole."""
    least_stations: int
    """m* (12)."""
    last_blocks: tuple[int, ...]
    """R*, as the chapter computes it. It holds every block that can be on a station after the m*-th."""


def station_windows(head_index: HeadIndex, blocks: int) -> Windows:
    """Every valid line that is made of these blocks, and of any built heads, keeps to the windows."""
    family, end = head_index.family, head_index.most_stations + 1
    distances = Distances.of(head_index, blocks)
    order = range(len(family.units))
    earliest = _earliest_stations(head_index, distances, family.ancestors, order)
    from_end = _earliest_stations(head_index, distances, family.descendants, order[::-1])
    units = tuple(range(first, end - back + 1) for first, back in zip(earliest, from_end, strict=True))
    of_blocks = {block: overlap([units[unit] for unit in head_index.units[block]]) for block in members_of(blocks)}
    return Windows(units, of_blocks, max(earliest), _last_blocks(of_blocks))


def widest_windows(head_index: HeadIndex, blocks: int) -> Windows:
    """No bounds at all: everything may go on any station."""
    anywhere = range(1, head_index.most_stations + 1)
    of_blocks = dict.fromkeys(members_of(blocks), anywhere)
    return Windows((anywhere,) * len(head_index.family.units), of_blocks, 1, tuple(of_blocks))


def overlap(windows: Sequence[range]) -> range:
    """The stations that are in every window."""
    return range(max(each.start for each in windows), min(each.stop for each in windows))


@dataclass(frozen=True)
class Distances:
    """Two units are at distance 0 if they can share a block, 2 if they cannot share a station, else 1.

    It is asked only of a unit and one that precedes it, and those never share a built head.
    """

    zero: Sequence[int]
    two: Sequence[int]
    """For each unit, a bit set of units."""

    @classmethod
    def of(cls, head_index: HeadIndex, blocks: int) -> "Distances":
        holders = [each & blocks for each in head_index.holders]
        zero = [head_index.units_of(each) for each in holders]
        enemies = _pairs(head_index.excluded_sets(blocks))
        two = _pairs(head_index.excluded_units)
        built = head_index.buildable  # A built head escapes every exclusion of blocks.
        for unit, own in enumerate(holders):
            if head_index.problem.settings.activation == "parallel":  # With one step, later means a later station.
                two[unit] |= ~zero[unit]
            common = blocks if own and not built >> unit & 1 else 0
            for block in members_of(own):
                common &= enemies[block]
            for other in members_of(head_index.units_of(common) & ~built):
                two[unit] |= (not holders[other] & ~common) << other
        return cls(zero, [two[unit] for unit in range(len(holders))])


def _pairs(sets: Sequence[tuple[int, ...]]) -> defaultdict[int, int]:
    """Each member's partners in the sets of two. Any two members of a larger set may share a station."""
    partners: defaultdict[int, int] = defaultdict(int)
    for first, second in (each for each in sets if len(each) == 2):
        partners[first] |= 1 << second
        partners[second] |= 1 << first
    return partners


def _earliest_stations(head_index: HeadIndex, distances: Distances, before: Sequence[int], order: range) -> list[int]:
    """k⁻ = ⌈q⁻ / n0⌉, where q⁻ is a unit's earliest slot and each station has n0 slots for blocks."""
    stations = [1] * len(order)
    for _ in range(_MOST_PASSES):
        stations = _one_pass(distances, before, order, stations, head_index.most_blocks_per_station)
        raised = list(stations)
        for inclusion in head_index.family.inclusions:
            together = max(stations[unit] for unit in inclusion)
            for unit in inclusion:
                raised[unit] = together
        if raised == stations or max(raised) > head_index.most_stations:
            return raised
        stations = raised
    return stations


def _one_pass(
    distances: Distances, before: Sequence[int], order: range, floors: Sequence[int], slots: int
) -> list[int]:
    stations = list(floors)
    in_slot: defaultdict[int, int] = defaultdict(int)
    on_station: defaultdict[int, int] = defaultdict(int)
    for unit in order:
        # Of the units before it, only those in the latest slot, or on that slot's station, can push it on.
        slot = next((each for each in sorted(in_slot, reverse=True) if in_slot[each] & before[unit]), 1)
        station = math.ceil(slot / slots)
        if on_station[station] & before[unit] & distances.two[unit]:
            slot = station * slots + 1
        elif in_slot[slot] & before[unit] & ~distances.zero[unit]:
            slot += 1
        slot = max(slot, (floors[unit] - 1) * slots + 1)
        stations[unit] = math.ceil(slot / slots)
        in_slot[slot] |= 1 << unit
        on_station[stations[unit]] |= 1 << unit
    return stations


def _last_blocks(windows: Mapping[int, range]) -> tuple[int, ...]:
    """The blocks whose tail is beyond the least head among those with the greatest tail."""
    usable = {block: window for block, window in windows.items() if window}
    greatest_tail = max((window[-1] for window in usable.values()), default=0)
    least_head = min((window[0] for window in usable.values() if window[-1] == greatest_tail), default=0)
    return tuple(block for block, window in usable.items() if window[-1] > least_head)
