"""The columns of the relaxation, each an option in a pool, and their prices."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np

from linedesign.family.bits import union
from linedesign.solvers.bounds.space import Space
from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.lists import lists_of, owners
from linedesign.solvers.evaluate.loads import Head, Use


@dataclass(frozen=True)
class Columns:
    uses: list[Use]
    items: list[Sequence[int]]
    """An item that stands for like bundles comes once for each of them."""
    pools: Ints
    scores: Floats
    measures: Floats

    @classmethod
    def of(cls, space: Space, uses: list[Use], items: Sequence[Sequence[int]]) -> "Columns":
        """Each use in each pool that it fits."""
        bundles, stations = space.instance.bundles, space.instance.stations
        members = lists_of(use.bundles for use in uses)
        touches, serves = (
            np.logical_or.reduceat(own[members.values], members.starts[:-1]) for own in (space.touches, space.serves)
        )
        counted = touches & serves[:, [each.product for each in space.measures]]
        times = np.array([use.head.times for use in uses], np.int64).reshape(-1, len(stations.capacities[0]))
        scores = np.array([use.head.scores for use in uses], float).reshape(-1, len(stations.copies))
        traits = [(union(bundles.sides, own), bundles.stages_for(own), head.on_turret) for head, own in uses]
        sides, stages, on_turret = np.array(traits, np.int64).reshape(-1, 3).T
        chosen, parts = [], []
        for pool in space.pools:
            room = np.array(stations.capacities[pool.copies - 1]) - stations.index_time * pool.on_turret
            fits = ((times <= room) | ~serves[:, :-1]).all(axis=1) & (stages & pool.stages != 0)
            if stations.by_side:
                # Pricing cannot keep a head without a side out of the pools of a side, so it may be in them.
                anywhere = space.instance.unlisted or pool.sides == stations.unit_sides(0)
                fits &= ((sides == pool.sides) | (sides == 0) & anywhere) & (on_turret >= pool.on_turret)
            chosen.append(np.flatnonzero(fits))
            parts.append((scores[fits, pool.copies - 1], space.shares(pool, times[fits]) * counted[fits]))
        order = np.concatenate(chosen).tolist()
        pools = np.repeat(np.arange(len(chosen)), [len(each) for each in chosen])
        scores, measures = (np.concatenate(each) for each in zip(*parts, strict=True))
        return cls([uses[each] for each in order], [items[each] for each in order], pools, scores, measures)

    def __len__(self) -> int:
        return len(self.uses)

    def __add__(self, other: "Columns") -> "Columns":
        pools, scores = np.append(self.pools, other.pools), np.append(self.scores, other.scores)
        measures = np.vstack([self.measures, other.measures])
        return Columns(self.uses + other.uses, self.items + other.items, pools, scores, measures)

    def only(self, chosen: Ints) -> "Columns":
        uses, items = [self.uses[each] for each in chosen], [self.items[each] for each in chosen]
        return Columns(uses, items, self.pools[chosen], self.scores[chosen], self.measures[chosen])

    def with_outlines(self, heads: Container[Head]) -> "Columns":
        """For each of these partly used heads, one column in each pool in place of those of its single bundles.

        This *outline* covers all that any part of the head does, and takes no more space than any.
        """
        kept, singles = list[int](), defaultdict[tuple[Head, int], list[int]](list)
        covered = defaultdict[Head, set[int]](set)
        for index, (use, pool) in enumerate(zip(self.uses, self.pools.tolist(), strict=True)):
            if use.head in heads:
                singles[use.head, pool].append(index)
                covered[use.head].update(self.items[index])
            else:
                kept.append(index)
        if not singles:
            return self
        firsts = self.only(np.array([own[0] for own in singles.values()]))
        uses, items = [Use(head, head.bundles) for head, _ in singles], [sorted(covered[head]) for head, _ in singles]
        measures = np.array([self.measures[own].min(axis=0) for own in singles.values()])
        return self.only(np.array(kept, np.int64)) + Columns(uses, list(items), firsts.pools, firsts.scores, measures)


@dataclass(frozen=True)
class Duals:
    """Any values give a true bound if no row's price is negative, nor that of a bundle in an outline, and no optional
    item's price is positive."""

    items: Floats
    rows: Floats
    rents: Floats
    """[pool, measure]: what the rows' prices come to."""
    weight: float
    """1, or 0 to count stations instead of the score."""
    stations: float
    """How many the linear program took."""

    def reduced(self, columns: Columns) -> Floats:
        items = lists_of(columns.items)
        worth = np.bincount(owners(items), self.items[items.values], len(columns))
        rent = (columns.measures * self.rents[columns.pools]).sum(axis=1)
        return np.asarray(self.weight * columns.scores + rent - worth)
