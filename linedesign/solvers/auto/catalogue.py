"""An instance as an exact cover: *options* that cover *items*.

An option is a head with the units that it performs, so a partly used head has many. The items are the units, and
one more for each head with several options, which keeps it from being used twice.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from linedesign.solvers.auto.kernel.records import NONE, Floats, Ints, Lists
from linedesign.solvers.instance import Head, Instance, Load

Stations = list[list[int]]
"""A line as the options of each station."""
Flags = np.typing.NDArray[np.bool_]
_MOST_OPTIONS = 60_000
NO_DEADLINE = 2**40


@dataclass(frozen=True)
class Catalogue:
    item_count: int
    required: int
    """The first items must be covered, and the rest may be."""
    items: Lists
    before: Lists
    """For each option, the items outside it that directly precede its own."""
    after: Lists
    order: Flags
    """[unit, unit]: whether the first must not come after the second."""
    groups: Lists
    group_sizes: Ints
    inclusions: int
    times: Ints
    capacities: Ints
    slots: int
    scores: Floats
    station_score: float
    pins: Ints
    deadlines: Ints
    homes: Ints
    move_scores: Floats
    installed: int
    most_stations: int

    def __len__(self) -> int:
        return len(self.scores)

    def only(self, options: Ints) -> "Catalogue":
        """These options, in this order."""
        lists = {name: pick(getattr(self, name), options) for name in ("items", "before", "after", "groups")}
        columns = {
            name: getattr(self, name)[options] for name in ("times", "scores", "pins", "homes", "move_scores")
        }
        return replace(self, **lists, **columns)

    def within(self, stations: Stations, rest: Stations) -> tuple["Catalogue", Ints]:
        """The problem of rebuilding adjacent stations while the rest stay, and the options that it has."""
        free = np.arange(self.item_count) >= self.required
        free[self.items_of(stations)] = True
        free[self.items_of(rest)] = False
        options = np.flatnonzero(self.sum_over_items(~free) == 0)
        part = self.only(options)
        lists = {name: _renumbered(getattr(part, name), free) for name in ("items", "before", "after")}
        required = free[: self.required]
        counts = {"item_count": int(free.sum()), "required": int(required.sum())}
        units = np.flatnonzero(free[: len(self.order)])
        order = self.order[np.ix_(units, units)]
        return replace(part, **lists, **counts, order=order, deadlines=self.deadlines[required]), options

    def items_of(self, stations: Stations) -> Ints:
        return pick(self.items, np.fromiter(chain(*stations), np.int64)).values

    def mirrored(self) -> "Catalogue":
        """For building the line from its end. Pins count from the front, so there must be none."""
        homes = np.where(self.homes == NONE, NONE, self.installed - 1 - self.homes)
        return replace(self, before=self.after, after=self.before, order=self.order.T, homes=homes)

    @cached_property
    def pinned(self) -> bool:
        return bool((self.pins != NONE).any())

    @property
    def has_choice(self) -> bool:
        """False where each item has one option, as in simple line balancing."""
        return bool(np.diff(self.performers.starts).max() > 1)

    @property
    def can_cover(self) -> bool:
        return bool(np.diff(self.performers.starts)[: self.required].all())

    @cached_property
    def dearest(self) -> float:
        """The scale of the scores."""
        return max(1.0, float(np.abs(self.scores).max()), self.station_score)

    @cached_property
    def performers(self) -> Lists:
        return transpose(self.items, self.item_count)

    @cached_property
    def sizes(self) -> Floats:
        """How many required items each option covers."""
        return self.sum_over_items(np.arange(self.item_count) < self.required)

    def sum_over_items(self, values: np.typing.ArrayLike) -> Floats:
        return np.bincount(
            owners(self.items), np.asarray(values, float)[self.items.values], len(self)
        ).astype(float)

    def least_shares(self, values: Floats) -> Floats:
        """For each item, the least that an option's value comes to when its required items share it."""
        shares = (values.T / self.sizes).T
        least = np.full((self.item_count, *values.shape[1:]), np.inf)
        np.minimum.at(least, self.items.values, shares[owners(self.items)])
        least[self.required :] = 0
        return least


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

    def loads(self, stations: Stations) -> list[Load]:
        return [[self.uses[option] for option in station] for station in stations]

    def _catalogue(self) -> Catalogue:
        instance = self.instance
        heads = [instance.heads[head] for head, _ in self.uses]
        tokens = self._tokens()
        required = instance.unit_count + sum(instance.heads[head].block.required for head in tokens)
        successors: list[list[int]] = [[] for _ in range(instance.unit_count)]
        for before, after in instance.task.arcs:
            successors[before].append(after)
        groups, group_sizes = self._groups()
        times = [instance.times(head, units) for head, (_, units) in zip(heads, self.uses, strict=True)]
        # Products with the same times and capacity need only one row.
        rows = np.unique(np.array([instance.capacities, *times], np.int64), axis=1)
        return Catalogue(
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
            deadlines=self._deadlines(tokens, required),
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
            [*head_groups[head], *(group for unit in units for group in unit_groups[unit])]
            for head, units in self.uses
        )
        return groups, np.array([len(group) for group in (*of_units, *instance.head_exclusions)], np.int64)

    def _deadlines(self, tokens: dict[int, int], required: int) -> Ints:
        """A pinned head is due on its station, and with it all that must not come later."""
        instance = self.instance
        deadlines = np.full(required, NO_DEADLINE, np.int64)
        for index, head in enumerate(instance.heads):
            if head.block.station:
                deadlines[[tokens[index]] if index in tokens else list(head.units)] = head.block.station
        for inclusion in instance.inclusions:
            deadlines[list(inclusion)] = deadlines[list(inclusion)].min()
        for before, after in sorted(instance.task.arcs, reverse=True):
            deadlines[before] = min(deadlines[before], deadlines[after])
        return deadlines


def _widest_in_full(instance: Instance) -> int:
    """The most units that a head may have if all the parts of all such heads are to be listed."""
    widths = [len(head.units) for head in instance.heads]
    fitting = (
        most for most in range(16, 1, -1) if sum(2**each for each in widths if each <= most) <= _MOST_OPTIONS
    )
    return next(fitting, 1)


def _parts(instance: Instance, head: Head, widest: int) -> Iterator[tuple[int, ...]]:
    units, count = head.units, len(head.units)
    parts: Iterable[tuple[int, ...]]
    if count <= widest:
        parts = (part for size in range(count, 0, -1) for part in combinations(units, size))
    else:
        cuts = (
            (units[cut:], units[:cut], units[cut : cut + 1], units[:cut] + units[cut + 1 :])
            for cut in range(count)
        )
        parts = filter(None, chain.from_iterable(cuts))
    return filter(instance.can_be_one_block, parts)


def _matrix(bit_sets: Sequence[int]) -> Flags:
    count = len(bit_sets)
    packed = np.frombuffer(b"".join(each.to_bytes(count // 8 + 1, "little") for each in bit_sets), np.uint8)
    return np.unpackbits(packed.reshape(count, -1), axis=1, count=count, bitorder="little").astype(bool)


def _neighbours(adjacent: Sequence[Sequence[int]], units: Sequence[int]) -> list[int]:
    return sorted({other for unit in units for other in adjacent[unit]}.difference(units))


def lists_of(lists: Iterable[Sequence[int]]) -> Lists:
    rows = list(lists)
    return Lists(_starts(np.array([len(row) for row in rows], np.int64)), np.fromiter(chain(*rows), np.int64))


def split(lists: Lists) -> list[list[int]]:
    starts, values = lists.starts.tolist(), lists.values.tolist()
    return [values[start:end] for start, end in zip(starts, starts[1:], strict=False)]


def owners(lists: Lists) -> Ints:
    """For each value, the list that it is in."""
    return np.repeat(np.arange(len(lists.starts) - 1), np.diff(lists.starts))


def transpose(lists: Lists, count: int) -> Lists:
    """For each value below `count`, the lists that hold it, in order."""
    order = np.argsort(lists.values, kind="stable")
    return Lists(_starts(np.bincount(lists.values, minlength=count)), owners(lists)[order])


def pick(lists: Lists, chosen: Ints) -> Lists:
    lengths = np.diff(lists.starts)[chosen]
    starts = _starts(lengths)
    return Lists(
        starts, lists.values[np.arange(starts[-1]) + np.repeat(lists.starts[chosen] - starts[:-1], lengths)]
    )


def _renumbered(lists: Lists, kept: Flags) -> Lists:
    inside = kept[lists.values]
    lengths = np.bincount(owners(lists)[inside], minlength=len(lists.starts) - 1)
    return Lists(_starts(lengths), (np.cumsum(kept) - 1)[lists.values[inside]])


def _starts(lengths: Ints) -> Ints:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.int64)
