"""From an instance to its options, and back from options to loads."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from linedesign.family.bits import members_of, union
from linedesign.model.line import Line
from linedesign.solvers.auto.arrays import NONE, Ints, Lists
from linedesign.solvers.auto.cover.exact_cover import NO_DEADLINE, ExactCover, Stations
from linedesign.solvers.auto.cover.lists import Flags, lists_of, split, transpose
from linedesign.solvers.instance import Instance
from linedesign.solvers.station_load import Head, Load, Use

# Listing and pricing the parts of partly used heads takes seconds for the first number, and a moment for the second.
_MOST_OPTIONS, _FEW_OPTIONS = 60_000, 3000
# The parts of one head with more units would be too many by themselves.
_WIDEST_HEAD = 16


class Options:
    """Each way to use each of an instance's heads."""

    def __init__(self, instance: Instance, few: bool = False) -> None:
        """With `few`, partly used heads have only so many parts as can be listed in a moment."""
        self.instance = instance
        widest = _widest_in_full(instance, few)
        self.sampled_heads = {head for head in instance.heads if head.partial and len(head.units) > widest}
        """The partly used heads of which only some parts are listed. Each unit alone is among those."""
        self.complete = not (self.sampled_heads or instance.unlisted)
        """False if some heads, or some parts of wide heads, are not listed. A search can then prove nothing."""
        uses = [
            (index, units)
            for index, head in enumerate(instance.heads)
            for units in (_parts(instance, head, widest) if head.partial else [head.units])
        ]
        self._head_index = {head: index for index, head in enumerate(instance.heads)}
        start = instance.loads(instance.task.start) if instance.task.start else []
        uses += [(self._head_index[head], units) for load in start for head, units in load.uses if head.partial]
        self._index = {use: index for index, use in enumerate(dict.fromkeys(uses))}
        self.uses = list(self._index)
        """For each option, the index of its head, and its units."""

    def whole_or_single(self) -> Ints:
        """The options that use a head in full, or for one unit."""
        heads = self.instance.heads
        return np.flatnonzero([len(units) in (1, len(heads[head].units)) for head, units in self.uses])

    def use(self, option: int) -> Use:
        head, units = self.uses[option]
        return Use(self.instance.heads[head], units)

    def option(self, use: Use) -> int | None:
        """The option for this use. For a built head that is not listed, one that is no slower and no dearer."""
        head, units = use
        if self.instance.builder and head.built:
            head = next(each for each in self.instance.builder.best_heads(units) if each.times <= use.head.times)
        return self._index.get((self._head_index.get(head, NONE), units))

    def loads(self, stations: Stations) -> list[Load]:
        return [Load([self.use(option) for option in station]) for station in stations]

    def stations(self, line: Line) -> Stations:
        """A valid line in options, or nothing if it uses a head or a part that is not listed."""
        found = [[self.option(use) for use in load.uses] for load in self.instance.loads(line)]
        return [] if None in chain(*found) else [[option or 0 for option in station] for station in found]

    @cached_property
    def cover(self) -> ExactCover:
        """For stations that are built once and run their heads one after another."""
        instance = self.instance
        heads = [instance.heads[head] for head, _ in self.uses]
        tokens = self._tokens()
        required = instance.unit_count + sum(instance.heads[head].required for head in tokens)
        groups, group_sizes = self._groups()
        releases, deadlines = self._pinned_range(tokens, required)
        times = [instance.times(head, units) for head, (_, units) in zip(heads, self.uses, strict=True)]
        # Products with the same times and capacity need only one row.
        rows = np.unique(np.array([instance.capacities[0], *times], np.int64), axis=1)
        return ExactCover(
            item_count=instance.unit_count + len(tokens),
            required=required,
            items=lists_of([*units, tokens[head]] if head in tokens else units for head, units in self.uses),
            before=lists_of(_neighbours(instance.predecessors, units) for _, units in self.uses),
            after=lists_of(_neighbours(instance.successors, units) for _, units in self.uses),
            order=_matrix(instance.descendants),
            groups=groups,
            group_sizes=group_sizes,
            inclusions=len(instance.inclusions),
            first_side=len(group_sizes) - instance.side_count,
            side_exclusions=np.array(instance.side_exclusions, np.int64),
            times=np.ascontiguousarray(rows[1:]),
            capacities=rows[0].copy(),
            slots=instance.slots,
            scores=np.array([head.scores[0] for head in heads], float),
            station_score=float(instance.station_scores[0]),
            pins=np.array([head.pin or NONE for head in heads], np.int64),
            releases=releases,
            deadlines=deadlines,
            homes=np.array([NONE if head.home is None else head.home for head in heads], np.int64),
            move_scores=np.array([head.move_scores[0] for head in heads], float),
            installed=instance.installed_stations,
            most_stations=instance.most_stations,
        )

    def _tokens(self) -> dict[int, int]:
        """The item that stands for each head's being used, the required heads first."""
        instance = self.instance
        heads = [
            index
            for index, head in enumerate(instance.heads)
            if head.partial and (len(head.units) > 1 or head.required)
        ]
        heads.sort(key=lambda index: not instance.heads[index].required)
        return {head: item for item, head in enumerate(heads, instance.unit_count)}

    def _groups(self) -> tuple[Lists, Ints]:
        """The groups that each option brings members of, and their sizes: inclusions, exclusions, and then sides."""
        instance = self.instance
        of_units = [*instance.inclusions, *instance.unit_exclusions]
        sizes = [len(group) for group in (*of_units, *instance.block_exclusions)]
        by_unit = split(transpose(lists_of(of_units), instance.unit_count))
        by_head = split(transpose(lists_of(instance.block_exclusions), len(instance.heads)))
        excluded_sides = union(instance.side_exclusions, range(len(instance.side_exclusions)))
        groups = lists_of(
            [
                *(len(of_units) + group for group in by_head[head]),
                *(group for unit in units for group in by_unit[unit]),
                *(len(sizes) + side for side in members_of(union(instance.unit_sides, units) & excluded_sides)),
            ]
            for head, units in self.uses
        )
        # Any number of heads may occupy a side, so its group is never complete.
        return groups, np.array([*sizes, *[instance.unit_count + 1] * instance.side_count], np.int64)

    def _pinned_range(self, tokens: dict[int, int], required: int) -> tuple[Ints, Ints]:
        """What precedes a pinned head is due by its station, and what follows it cannot come sooner."""
        instance = self.instance
        releases, deadlines = np.ones(required, np.int64), np.full(required, NO_DEADLINE, np.int64)
        for index, head in enumerate(instance.heads):
            if head.pin:
                items = [tokens[index]] if index in tokens else list(head.units)
                releases[items] = deadlines[items] = head.pin
        for units in map(list, instance.inclusions):
            releases[units], deadlines[units] = releases[units].max(), deadlines[units].min()
        for before, after in sorted(instance.task.arcs):
            releases[after] = max(releases[before], releases[after])
        for before, after in sorted(instance.task.arcs, reverse=True):
            deadlines[before] = min(deadlines[before], deadlines[after])
        return releases, deadlines


def number_of_options(instance: Instance, few: bool) -> int:
    """About how many `Options` lists, without listing them."""
    widest = _widest_in_full(instance, few)
    widths = [len(head.units) if head.partial else 0 for head in instance.heads]
    return sum(2**each if each <= widest else 4 * each for each in widths)


def _widest_in_full(instance: Instance, few: bool) -> int:
    """The most units that a head may have if all the parts of all such heads are to be listed.

    A long list is worth its time only if it is complete.
    """
    widths = [len(head.units) for head in instance.heads if head.partial]
    limit = _FEW_OPTIONS if few or sum(2**each for each in widths) > _MOST_OPTIONS else _MOST_OPTIONS
    fitting = (most for most in range(_WIDEST_HEAD, 1, -1) if sum(2**each for each in widths if each <= most) <= limit)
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
    return filter(instance.can_share_a_head, parts)


def _matrix(bit_sets: Sequence[int]) -> Flags:
    count = len(bit_sets)
    packed = np.frombuffer(b"".join(each.to_bytes(count // 8 + 1, "little") for each in bit_sets), np.uint8)
    return np.unpackbits(packed.reshape(count, -1), axis=1, count=count, bitorder="little").astype(bool)


def _neighbours(adjacent: Sequence[Sequence[int]], units: Sequence[int]) -> list[int]:
    return sorted({other for unit in units for other in adjacent[unit]}.difference(units))
