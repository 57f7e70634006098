"""Among all heads that could be built, those that pay best at given prices, and a limit on how well any can.

The heads of one side and type are split into *levels*, each a least feed and a longest time. Within a level the time is
fixed, so what is left is a knapsack: choose operations whose spindles fit, none of which keeps another off the head.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from linedesign.family.bits import bit_set, members_of
from linedesign.solvers.bounds.space import Pool, Space
from linedesign.solvers.evaluate.arrays import Flags, Floats
from linedesign.solvers.evaluate.building import HeadBuilder
from linedesign.solvers.evaluate.kernel.built_heads import Needs, carries, joined

# With more distinct feeds or times than this, neighbours share a level and count as the best among them. That keeps
# the limit true, but a little weaker.
_MOST_FEEDS, _MOST_TIMES = 24, 48
# A level's best head is sought if it may pay this share of the best so far. More heads in a round mean fewer rounds.
_NEARLY_BEST = 0.3


@dataclass
class Priced:
    """What one round of pricing gives."""

    least: Floats
    """For each bundle, no head that performs it has a lower reduced score. Never above 0."""
    found: dict[tuple[int, ...], None] = field(default_factory=dict)
    """Sets of bundles whose heads seem to have a reduced score below 0."""
    nodes: int = 0


class HeadPricing:
    def __init__(self, builder: HeadBuilder, space: Space) -> None:
        self.buildable, self._space, self._groups = builder.buildable, space, list[_Group]()
        sides = space.instance.bundles.sides
        for head_type in range(len(builder.types)):
            able = [
                b for b in members_of(builder.buildable) if head_type in builder.usable_types([b], builder.needs[b])
            ]
            for side, kin in sorted({(sides[bundle], builder.needs[bundle].kin) for bundle in able}):
                own = [bundle for bundle in able if sides[bundle] in (0, side) and builder.needs[bundle].kin == kin]
                self._groups.append(_Group(builder, space, head_type, side, own))

    def price(self, items: Floats, rents: Floats, weight: float, tolerance: float, nodes: int) -> Priced:
        """`rents` is by pool and measure, and `weight` multiplies the heads' scores. Each group gets `nodes`."""
        priced = Priced(np.zeros(len(self._space.instance.bundles)))
        for group in self._groups:
            for pool, own in zip(self._space.pools, rents, strict=True):
                if group.suits(pool):
                    knapsacks = _Knapsacks(group, items, own, pool, weight, tolerance, nodes)
                    priced.least[group.bundles] = np.minimum(priced.least[group.bundles], knapsacks.solve())
                    priced.found.update(knapsacks.found)
                    priced.nodes += nodes - knapsacks.nodes_left
        return priced


class _Group:
    """The bundles that heads of one type can perform together from one side, and their levels."""

    def __init__(self, builder: HeadBuilder, space: Space, head_type: int, side: int, bundles: list[int]) -> None:
        self.builder, self.space, self.head_type, self.side, self.bundles = builder, space, head_type, side, bundles
        self.needs = needs = [builder.needs[bundle] for bundle in bundles]
        self.spindles, self.stages, feeds, least_feeds = np.array(
            [(each.spindles, each.stages, each.feed, each.least_feed) for each in needs]
        ).T
        serves = space.serves[bundles]
        self.touches, self.serves = space.touches[bundles], serves[:, [each.product for each in space.measures]]
        """[bundle, measure]. A head has a part in a measure if some bundle touches it and some serves its product."""
        self.touch_bits, self.serve_bits = _bit_sets(self.touches), _bit_sets(self.serves)
        self.limits = [np.where(serves[:, :-1], own, 2**62).min(axis=1) for own in space.instance.stations.capacities]
        """[copies - 1][bundle]: the longest time of a head that performs the bundle."""
        members, times = [], []
        for slowest, fastest in _ranges(feeds.tolist(), _MOST_FEEDS):
            own = np.array([builder.time(head_type, each._replace(feed=fastest)) for each in needs])
            usable = (feeds >= slowest) & (least_feeds <= fastest)
            for shortest, longest in _ranges(own[usable].tolist(), _MOST_TIMES):
                members.append(usable & (own <= longest))
                times.append(shortest)
        self.members, self.times = np.array(members), np.array(times, np.int64)
        """[level, bundle] and [level]"""

    def suits(self, pool: Pool) -> bool:
        stations = self.space.instance.stations
        on_its_unit = not stations.by_side or pool.sides == stations.unit_sides(self.side)
        return on_its_unit and pool.on_turret <= self.builder.types[self.head_type].on_turret


def _bit_sets(rows: Flags) -> list[int]:
    return [bit_set(np.flatnonzero(row).tolist()) for row in rows]


def _ranges(values: Sequence[int], most: int) -> Iterator[tuple[int, int]]:
    """The distinct values in at most so many runs: the least and the greatest of each."""
    distinct = sorted(set(values))
    size = math.ceil(len(distinct) / most) or 1
    return ((distinct[first], distinct[first : first + size][-1]) for first in range(0, len(distinct), size))


class _Knapsacks:
    """One group in one pool: branch and bound in each level that may hold the best head."""

    def __init__(
        self, group: _Group, items: Floats, rents: Floats, pool: Pool, weight: float, tolerance: float, nodes: int
    ) -> None:
        self.group, self.nodes_left, self.tolerance = group, nodes, tolerance
        self.type, stations = group.builder.types[group.head_type], group.space.instance.stations
        self.gains = items[group.bundles] - weight * pool.copies * self.type.spindle_score * group.spindles
        self.fixed = weight * pool.copies * self.type.score
        times = np.repeat(group.times[:, None], len(stations.capacities[0]), axis=1)
        self.rents = group.space.shares(pool, times) * rents
        """[level, measure]"""
        in_time = group.times[:, None] + stations.index_time * pool.on_turret <= group.limits[pool.copies - 1]
        self.members = group.members & in_time & (self.gains > 0) & (group.stages & pool.stages != 0)
        self.order = np.argsort(-self.gains / np.maximum(group.spindles, 1e-9), kind="stable")
        self.found: dict[tuple[int, ...], None] = {}
        self.best = -tolerance
        self._gains, self._spindles = self.gains.tolist(), group.spindles.tolist()

    def solve(self) -> float:
        """A limit below the reduced score of every head of the group."""
        bounds = self._level_bounds()
        for level in np.argsort(bounds, kind="stable").tolist():
            self._to_beat = min(_NEARLY_BEST * self.best, -self.tolerance)
            if bounds[level] >= self._to_beat:
                break
            self._level_rents, self._known_rents = self.rents[level].tolist(), dict[int, float]()
            self._grow(self.order[self.members[level, self.order]].tolist(), (), None, 0, 0, self.fixed)
            if self.nodes_left <= 0:
                return min(self.best, float(bounds[level]))
        return self.best

    def _level_bounds(self) -> Floats:
        """The least rent of any one member, less the gains of a knapsack that may take parts of operations."""
        group, members = self.group, self.members[:, self.order]
        rents = np.einsum("lm,bm->lb", self.rents, group.touches & group.serves, optimize=False)
        spindles = members * group.spindles[self.order]
        room = self.type.most_spindles - (np.cumsum(spindles, axis=1) - spindles)
        taken = members * np.where(room >= spindles, 1, np.maximum(room, 0) / np.maximum(spindles, 1))
        return np.asarray(
            self.fixed + np.where(self.members, rents, np.inf).min(axis=1) - taken @ self.gains[self.order]
        )

    def _grow(
        self, candidates: list[int], chosen: tuple[int, ...], needs: Needs | None, touched: int, served: int, net: float
    ) -> None:
        """Add each candidate in turn, and then those after it. `net` is the reduced score without the rent."""
        group, gains, spindles = self.group, self._gains, self._spindles
        builder, rent = group.builder, self._rent(touched & served)
        room = self.type.most_spindles - (needs.spindles if needs else 0)
        for place, index in enumerate(candidates):
            if self.nodes_left <= 0 or net + rent - self._most_gain(candidates[place:], room) >= self._to_beat:
                return
            self.nodes_left -= 1
            bundle, more = group.bundles[index], joined(needs, group.needs[index]) if needs else group.needs[index]
            bundles, partners, left = (*chosen, bundle), builder.partners[bundle], room - spindles[index]
            if not carries(group.head_type, self.type, more) or builder.breaks_an_exclusion(bit_set(bundles), bundle):
                continue
            touches, serves = touched | group.touch_bits[index], served | group.serve_bits[index]
            if (reduced := net - gains[index] + self._rent(touches & serves)) < -self.tolerance:
                self.best, self._to_beat = min(self.best, reduced), min(self._to_beat, reduced)
                self.found[tuple(sorted(bundles))] = None
            rest = [e for e in candidates[place + 1 :] if spindles[e] <= left and partners >> group.bundles[e] & 1]
            self._grow(rest, bundles, more, touches, serves, net - gains[index])

    def _most_gain(self, candidates: list[int], room: int) -> float:
        total = 0.0
        for index in candidates:
            if self._spindles[index] > room:
                return total + float(self._gains[index] * room / self._spindles[index])
            total, room = total + self._gains[index], room - self._spindles[index]
        return total

    def _rent(self, measures: int) -> float:
        if measures not in self._known_rents:
            self._known_rents[measures] = sum(self._level_rents[each] for each in members_of(measures))
        return self._known_rents[measures]
