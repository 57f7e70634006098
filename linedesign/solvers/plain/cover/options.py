"""From listed options to an exact cover, and back from options to loads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from operator import le

import numpy as np

from linedesign.family.bits import members_of, union
from linedesign.model.line import Line
from linedesign.solvers.evaluate.arrays import NONE, Flags, Ints, Lists
from linedesign.solvers.evaluate.listing import Listing
from linedesign.solvers.evaluate.lists import lists_of, split, transpose
from linedesign.solvers.evaluate.loads import Load, Use
from linedesign.solvers.plain.cover.exact_cover import NO_DEADLINE, ExactCover, Stations

# Up to so many built heads are listed for the beam. With more, the annealing finds better lines.
MOST_HEADS_TO_SEARCH = 2500


class Options(Listing):
    """For stations that run their heads one after another: each listed use, on each number of copies that it fits."""

    @cached_property
    def _choices(self) -> dict[tuple[int, int], int]:
        """The number of each option, by its use and its station's copies."""
        stations, heads = self.instance.stations, self.instance.heads
        fitting = (
            (use, copies)
            for use, (head, bundles) in enumerate(self.uses)
            for copies in stations.copies
            if all(map(le, self.instance.times(heads[head], bundles), stations.capacities[copies - 1]))
        )
        return {choice: option for option, choice in enumerate(fitting)}

    @cached_property
    def _uses(self) -> Ints:
        return np.array([use for use, _ in self._choices], np.int64)

    def whole_or_single(self) -> Ints:
        """The options that use a head in full, or for one bundle."""
        heads = self.instance.heads
        simple = [len(bundles) in (1, len(heads[head].bundles)) for head, bundles in self.uses]
        return np.flatnonzero(np.array(simple)[self._uses])

    def option(self, use: Use, copies: int) -> int | None:
        """The option for this use. For a built head that is not listed, one that is no slower and no dearer."""
        head, bundles = use
        if self.instance.builder and head.built:
            head = next(each for each in self.instance.builder.best_heads(bundles) if each.times <= use.head.times)
        return self._choices.get((self._index.get((self._head_index.get(head, NONE), bundles), NONE), copies))

    def loads(self, stations: Stations) -> list[Load]:
        copies = self.cover.kinds + 1
        return [Load([self.use(each) for each in self._uses[own]], None, int(copies[own[0]])) for own in stations]

    def stations(self, line: Line) -> Stations:
        """A valid line in options, or nothing if it uses a head or a part that is not listed."""
        found = [[self.option(use, load.copies) for use in load.uses] for load in self.instance.loads(line)]
        return [] if None in chain(*found) else [[option or 0 for option in station] for station in found]

    @cached_property
    def cover(self) -> ExactCover:
        instance = self.instance
        heads = [instance.heads[head] for head, _ in self.uses]
        groups, group_sizes = self._groups()
        releases, deadlines = self._pinned_range()
        times = [instance.times(head, bundles) for head, (_, bundles) in zip(heads, self.uses, strict=True)]
        # Products with the same times and capacity need only one row.
        rows = np.unique(np.array([*instance.stations.capacities, *times], np.int64), axis=1)
        capacities, station_scores = rows[: len(instance.stations.copies)], np.array(instance.stations.scores, float)
        of_uses = ExactCover(
            item_count=self.item_count,
            required=self.required,
            items=lists_of(self.items),
            before=lists_of(_neighbours(instance.bundles.predecessors, bundles) for _, bundles in self.uses),
            after=lists_of(_neighbours(instance.bundles.successors, bundles) for _, bundles in self.uses),
            order=_matrix(instance.bundles.descendants),
            groups=groups,
            group_sizes=group_sizes,
            inclusions=len(instance.bundles.inclusions),
            first_side=len(group_sizes) - instance.stations.no_side,
            side_exclusions=np.array(instance.bundles.side_exclusions, np.int64),
            times=np.ascontiguousarray(rows[len(capacities) :]),
            capacities=np.ascontiguousarray(capacities),
            kinds=np.zeros(len(heads), np.int64),
            surcharges=station_scores - station_scores[0],
            slots=instance.stations.slots,
            scores=np.array([head.scores[0] for head in heads], float),
            station_score=float(instance.stations.scores[0]),
            pins=np.array([head.pin or NONE for head in heads], np.int64),
            releases=releases,
            deadlines=deadlines,
            homes=np.array([NONE if head.home is None else head.home for head in heads], np.int64),
            move_scores=np.array([head.move_scores[0] for head in heads], float),
            installed=instance.stations.installed,
            most_stations=instance.most_stations,
        )
        kinds = np.array([copies - 1 for _, copies in self._choices], np.int64)
        scores = np.array([heads[use].scores[copies - 1] for use, copies in self._choices], float)
        return replace(of_uses.only(self._uses), kinds=kinds, scores=scores)

    def _groups(self) -> tuple[Lists, Ints]:
        """The groups that each option brings members of, and their sizes: inclusions, exclusions, and then sides."""
        instance = self.instance
        of_bundles = [*instance.bundles.inclusions, *instance.bundles.station_exclusions]
        sizes = [len(group) for group in (*of_bundles, *instance.block_exclusions)]
        by_bundle = split(transpose(lists_of(of_bundles), len(instance.bundles)))
        by_head = split(transpose(lists_of(instance.block_exclusions), len(instance.heads)))
        excluded_sides = union(instance.bundles.side_exclusions, range(len(instance.bundles.side_exclusions)))
        groups = lists_of(
            [
                *(len(of_bundles) + group for group in by_head[head]),
                *(group for bundle in bundles for group in by_bundle[bundle]),
                *(len(sizes) + side for side in members_of(union(instance.bundles.sides, bundles) & excluded_sides)),
            ]
            for head, bundles in self.uses
        )
        # Any number of heads may occupy a side, so its group is never complete.
        return groups, np.array([*sizes, *[len(instance.bundles) + 1] * instance.stations.no_side], np.int64)

    def _pinned_range(self) -> tuple[Ints, Ints]:
        """What precedes a pinned head is due by its station, and what follows it cannot come sooner."""
        instance, tokens, required = self.instance, self.tokens, self.required
        releases, deadlines = np.ones(required, np.int64), np.full(required, NO_DEADLINE, np.int64)
        for index, head in enumerate(instance.heads):
            if head.pin:
                items = [tokens[index]] if index in tokens else list(head.bundles)
                releases[items] = deadlines[items] = head.pin
        for bundles in map(list, instance.bundles.inclusions):
            releases[bundles], deadlines[bundles] = releases[bundles].max(), deadlines[bundles].min()
        for before, after in sorted(instance.task.arcs):
            releases[after] = max(releases[before], releases[after])
        for before, after in sorted(instance.task.arcs, reverse=True):
            deadlines[before] = min(deadlines[before], deadlines[after])
        return releases, deadlines


def _matrix(bit_sets: Sequence[int]) -> Flags:
    count = len(bit_sets)
    packed = np.frombuffer(b"".join(each.to_bytes(count // 8 + 1, "little") for each in bit_sets), np.uint8)
    return np.unpackbits(packed.reshape(count, -1), axis=1, count=count, bitorder="little").astype(bool)


def _neighbours(adjacent: Sequence[Sequence[int]], bundles: Sequence[int]) -> list[int]:
    return sorted({other for bundle in bundles for other in adjacent[bundle]}.difference(bundles))
