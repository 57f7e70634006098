"""From an instance to its catalogue of options, and back from options to loads."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations

import numpy as np

from linedesign.solvers.auto.beam.kernel.records import NONE, Ints, Lists
from linedesign.solvers.auto.cover.exact_cover import NO_DEADLINE, ExactCover, Stations
from linedesign.solvers.auto.cover.lists import Flags, lists_of, split, transpose
from linedesign.solvers.instance import Head, Instance, Load

_MOST_OPTIONS = 60_000


class Options:
    """An instance's catalogue, and the way back from its options to lines."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        widest = _widest_in_full(instance) if instance.partial else 0
        self.complete = not instance.partial or all(len(head.units) <= widest for head in instance.heads)
        """False if the widest heads have too many parts to list. A search can then prove nothing."""
        uses = [
            (index, units)
            for index, head in enumerate(instance.heads)
            for units in (_parts(instance, head, widest) if instance.partial else [head.units])
        ]
        start = instance.loads(instance.task.start) if instance.task.start else []
        self._index = {use: index for index, use in enumerate(dict.fromkeys(chain(uses, *start)))}
        self.uses = list(self._index)
        self.start: Stations = [[self._index[use] for use in load] for load in start]
        self.catalogue = self._catalogue()

    def whole_or_single(self) -> Ints:
        """The options that use a head in full, or for one unit."""
        heads = self.instance.heads
        return np.flatnonzero([len(units) in (1, len(heads[head].units)) for head, units in self.uses])

    def loads(self, stations: Stations) -> list[Load]:
        return [[self.uses[option] for option in station] for station in stations]

    def _catalogue(self) -> ExactCover:
        instance = self.instance
        heads = [instance.heads[head] for head, _ in self.uses]
        tokens = self._tokens()
        required = instance.unit_count + sum(instance.heads[head].block.required for head in tokens)
        successors: list[list[int]] = [[] for _ in range(instance.unit_count)]
        for before, after in instance.task.arcs:
            successors[before].append(after)
        groups, group_sizes = self._groups()
        releases, deadlines = self._pinned_range(tokens, required)
        times = [instance.times(head, units) for head, (_, units) in zip(heads, self.uses, strict=True)]
        # Products with the same times and capacity need only one row.
        rows = np.unique(np.array([instance.capacities, *times], np.int64), axis=1)
        return ExactCover(
            item_count=instance.unit_count + len(tokens),
            required=required,
            items=lists_of([*units, tokens[head]] if head in tokens else units for head, units in self.uses),
            before=lists_of(_neighbours(instance.predecessors, units) for _, units in self.uses),
            after=lists_of(_neighbours(successors, units) for _, units in self.uses),
            order=_matrix(instance.descendants),
            groups=groups,
            group_sizes=group_sizes,
            inclusions=len(instance.inclusions),
            times=np.ascontiguousarray(rows[1:]),
            capacities=rows[0].copy(),
            slots=instance.slots,
            scores=np.array([head.score for head in heads], float),
            station_score=float(instance.station_score),
            pins=np.array([head.block.station or NONE for head in heads], np.int64),
            releases=releases,
            deadlines=deadlines,
            homes=np.array([NONE if head.home is None else head.home for head in heads], np.int64),
            move_scores=np.array([head.move_score for head in heads], float),
            installed=instance.installed_stations,
            most_stations=instance.most_stations,
        )

    def _tokens(self) -> dict[int, int]:
        """The item that stands for each head's being used, the required heads first."""
        instance = self.instance
        heads = [
            index
            for index, head in enumerate(instance.heads)
            if instance.partial and (len(head.units) > 1 or head.block.required)
        ]
        heads.sort(key=lambda index: not instance.heads[index].block.required)
        return {head: item for item, head in enumerate(heads, instance.unit_count)}

    def _groups(self) -> tuple[Lists, Ints]:
        instance = self.instance
        of_units = [*instance.inclusions, *instance.unit_exclusions]
        by_unit = transpose(lists_of(of_units), instance.unit_count)
        by_head = transpose(lists_of(instance.head_exclusions), len(instance.heads))
        unit_groups, head_groups = (
            split(by_unit),
            split(Lists(by_head.starts, by_head.values + len(of_units))),
        )
        groups = lists_of(
            [*head_groups[head], *(group for unit in units for group in unit_groups[unit])] for head, units in self.uses
        )
        return groups, np.array([len(group) for group in (*of_units, *instance.head_exclusions)], np.int64)

    def _pinned_range(self, tokens: dict[int, int], required: int) -> tuple[Ints, Ints]:
        """What precedes a pinned head is due by its station, and what follows it cannot come sooner."""
        instance = self.instance
        releases, deadlines = np.ones(required, np.int64), np.full(required, NO_DEADLINE, np.int64)
        for index, head in enumerate(instance.heads):
            if head.block.station:
                items = [tokens[index]] if index in tokens else list(head.units)
                releases[items] = deadlines[items] = head.block.station
        for units in map(list, instance.inclusions):
            releases[units], deadlines[units] = releases[units].max(), deadlines[units].min()
        for before, after in sorted(instance.task.arcs):
            releases[after] = max(releases[before], releases[after])
        for before, after in sorted(instance.task.arcs, reverse=True):
            deadlines[before] = min(deadlines[before], deadlines[after])
        return releases, deadlines


def _widest_in_full(instance: Instance) -> int:
    """The most units that a head may have if all the parts of all such heads are to be listed."""
    widths = [len(head.units) for head in instance.heads]
    fitting = (most for most in range(16, 1, -1) if sum(2**each for each in widths if each <= most) <= _MOST_OPTIONS)
    return next(fitting, 1)


def _parts(instance: Instance, head: Head, widest: int) -> Iterator[tuple[int, ...]]:
    units, count = head.units, len(head.units)
    parts: Iterable[tuple[int, ...]]
    if count <= widest:
        parts = (part for size in range(count, 0, -1) for part in combinations(units, size))
    else:
        cuts = (
            (units[cut:], units[:cut], units[cut : cut + 1], units[:cut] + units[cut + 1 :]) for cut in range(count)
        )
        parts = filter(None, chain.from_iterable(cuts))
    return filter(instance.can_be_one_block, parts)


def _matrix(bit_sets: Sequence[int]) -> Flags:
    count = len(bit_sets)
    packed = np.frombuffer(b"".join(each.to_bytes(count // 8 + 1, "little") for each in bit_sets), np.uint8)
    return np.unpackbits(packed.reshape(count, -1), axis=1, count=count, bitorder="little").astype(bool)


def _neighbours(adjacent: Sequence[Sequence[int]], units: Sequence[int]) -> list[int]:
    return sorted({other for unit in units for other in adjacent[unit]}.difference(units))
