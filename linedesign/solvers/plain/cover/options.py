"""From an instance to its options, and back from options to loads."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from linedesign.family.bits import members_of, union
from linedesign.model.line import Line
from linedesign.solvers.evaluate.arrays import NONE, Ints, Lists
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.station_load import Head, Load, Use
from linedesign.solvers.plain.cover.exact_cover import NO_DEADLINE, ExactCover, Stations
from linedesign.solvers.plain.cover.lists import Flags, lists_of, split, transpose

# Listing and pricing the parts of partly used heads takes seconds for the first number, and a moment for the second.
_MOST_OPTIONS, _FEW_OPTIONS = 60_000, 3000
# The parts of one head with more bundles would be too many by themselves.
_WIDEST_HEAD = 16


class Options:
    """Each way to use each of an instance's heads."""

    def __init__(self, instance: Instance, few: bool = False) -> None:
        """With `few`, partly used heads have only so many parts as can be listed in a moment."""
        self.instance = instance
        widest = _widest_in_full(instance, few)
        self.sampled_heads = {head for head in instance.heads if head.partial and len(head.bundles) > widest}
        """The partly used heads of which only some parts are listed. Each bundle alone is among those."""
        self.complete = not (self.sampled_heads or instance.unlisted)
        """False if some heads, or some parts of wide heads, are not listed. A search can then prove nothing."""
        uses = [
            (index, bundles)
            for index, head in enumerate(instance.heads)
            for bundles in (_parts(instance, head, widest) if head.partial else [head.bundles])
        ]
        self._head_index = {head: index for index, head in enumerate(instance.heads)}
        start = instance.loads(instance.task.start) if instance.task.start else []
        uses += [(self._head_index[head], bundles) for load in start for head, bundles in load.uses if head.partial]
        self._index = {use: index for index, use in enumerate(dict.fromkeys(uses))}
        self.uses = list(self._index)
        """For each option, the index of its head, and its bundles."""

    def whole_or_single(self) -> Ints:
        """The options that use a head in full, or for one bundle."""
        heads = self.instance.heads
        return np.flatnonzero([len(bundles) in (1, len(heads[head].bundles)) for head, bundles in self.uses])

    def use(self, option: int) -> Use:
        head, bundles = self.uses[option]
        return Use(self.instance.heads[head], bundles)

    def option(self, use: Use) -> int | None:
        """The option for this use. For a built head that is not listed, one that is no slower and no dearer."""
        head, bundles = use
        if self.instance.builder and head.built:
            head = next(each for each in self.instance.builder.best_heads(bundles) if each.times <= use.head.times)
        return self._index.get((self._head_index.get(head, NONE), bundles))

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
        required = instance.bundle_count + sum(instance.heads[head].required for head in tokens)
        groups, group_sizes = self._groups()
        releases, deadlines = self._pinned_range(tokens, required)
        times = [instance.times(head, bundles) for head, (_, bundles) in zip(heads, self.uses, strict=True)]
        # Products with the same times and capacity need only one row.
        rows = np.unique(np.array([instance.capacities[0], *times], np.int64), axis=1)
        return ExactCover(
            item_count=instance.bundle_count + len(tokens),
            required=required,
            items=lists_of([*bundles, tokens[head]] if head in tokens else bundles for head, bundles in self.uses),
            before=lists_of(_neighbours(instance.predecessors, bundles) for _, bundles in self.uses),
            after=lists_of(_neighbours(instance.successors, bundles) for _, bundles in self.uses),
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
            if head.partial and (len(head.bundles) > 1 or head.required)
        ]
        heads.sort(key=lambda index: not instance.heads[index].required)
        return {head: item for item, head in enumerate(heads, instance.bundle_count)}

    def _groups(self) -> tuple[Lists, Ints]:
        """The groups that each option brings members of, and their sizes: inclusions, exclusions, and then sides."""
        instance = self.instance
        of_bundles = [*instance.inclusions, *instance.bundle_exclusions]
        sizes = [len(group) for group in (*of_bundles, *instance.block_exclusions)]
        by_bundle = split(transpose(lists_of(of_bundles), instance.bundle_count))
        by_head = split(transpose(lists_of(instance.block_exclusions), len(instance.heads)))
        excluded_sides = union(instance.side_exclusions, range(len(instance.side_exclusions)))
        groups = lists_of(
            [
                *(len(of_bundles) + group for group in by_head[head]),
                *(group for bundle in bundles for group in by_bundle[bundle]),
                *(len(sizes) + side for side in members_of(union(instance.bundle_sides, bundles) & excluded_sides)),
            ]
            for head, bundles in self.uses
        )
        # Any number of heads may occupy a side, so its group is never complete.
        return groups, np.array([*sizes, *[instance.bundle_count + 1] * instance.side_count], np.int64)

    def _pinned_range(self, tokens: dict[int, int], required: int) -> tuple[Ints, Ints]:
        """What precedes a pinned head is due by its station, and what follows it cannot come sooner."""
        instance = self.instance
        releases, deadlines = np.ones(required, np.int64), np.full(required, NO_DEADLINE, np.int64)
        for index, head in enumerate(instance.heads):
            if head.pin:
                items = [tokens[index]] if index in tokens else list(head.bundles)
                releases[items] = deadlines[items] = head.pin
        for bundles in map(list, instance.inclusions):
            releases[bundles], deadlines[bundles] = releases[bundles].max(), deadlines[bundles].min()
        for before, after in sorted(instance.task.arcs):
            releases[after] = max(releases[before], releases[after])
        for before, after in sorted(instance.task.arcs, reverse=True):
            deadlines[before] = min(deadlines[before], deadlines[after])
        return releases, deadlines


def number_of_options(instance: Instance, few: bool) -> int:
    """About how many `Options` lists, without listing them."""
    widest = _widest_in_full(instance, few)
    widths = [len(head.bundles) if head.partial else 0 for head in instance.heads]
    return sum(2**each if each <= widest else 4 * each for each in widths)


def _widest_in_full(instance: Instance, few: bool) -> int:
    """The most bundles that a head may have if all the parts of all such heads are to be listed.

    A long list is worth its time only if it is complete.
    """
    widths = [len(head.bundles) for head in instance.heads if head.partial]
    limit = _FEW_OPTIONS if few or sum(2**each for each in widths) > _MOST_OPTIONS else _MOST_OPTIONS
    fitting = (most for most in range(_WIDEST_HEAD, 1, -1) if sum(2**each for each in widths if each <= most) <= limit)
    return next(fitting, 1)


def _parts(instance: Instance, head: Head, widest: int) -> Iterator[tuple[int, ...]]:
    bundles, count = head.bundles, len(head.bundles)
    parts: Iterable[tuple[int, ...]]
    if count <= widest:
        parts = (part for size in range(count, 0, -1) for part in combinations(bundles, size))
    else:
        cuts = (
            (bundles[cut:], bundles[:cut], bundles[cut : cut + 1], bundles[:cut] + bundles[cut + 1 :])
            for cut in range(count)
        )
        parts = filter(None, chain.from_iterable(cuts))
    return filter(instance.can_share_a_head, parts)


def _matrix(bit_sets: Sequence[int]) -> Flags:
    count = len(bit_sets)
    packed = np.frombuffer(b"".join(each.to_bytes(count // 8 + 1, "little") for each in bit_sets), np.uint8)
    return np.unpackbits(packed.reshape(count, -1), axis=1, count=count, bitorder="little").astype(bool)


def _neighbours(adjacent: Sequence[Sequence[int]], bundles: Sequence[int]) -> list[int]:
    return sorted({other for bundle in bundles for other in adjacent[bundle]}.difference(bundles))
