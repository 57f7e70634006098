"""Among all heads that could be built, those that pay best at given prices, and a limit on how well any can.

The heads of one side and type are split into *levels*, each a least feed and a longest time. Within a level the time is
fixed, so what is left is a knapsack: choose operations whose spindles fit, none of which keeps another off the head.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from linedesign.family.bits import bit_set, members_of
from linedesign.solvers.bounds.space import Space
from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.evaluate.building import HeadBuilder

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
        instance = space.instance
        self._count = instance.bundle_count
        self._groups = []
        for head_type in range(len(builder.types)):
            bundles = [
                bundle
                for bundle in members_of(builder.buildable)
                if head_type in builder.usable_types(builder.needs[bundle])
            ]
            for side in sorted({instance.bundle_sides[bundle] for bundle in bundles}):
                own = [bundle for bundle in bundles if instance.bundle_sides[bundle] in (0, side)]
                self._groups.append(_Group(builder, space, head_type, own))

    def price(self, items: Floats, rents: Floats, weight: float, tolerance: float, nodes: int) -> Priced:
        """`rents` is by copies and measure, and `weight` multiplies the heads' scores. Each group gets `nodes`."""
        priced = Priced(np.zeros(self._count))
        for group in self._groups:
            for copies, own in enumerate(rents, 1):
                knapsacks = _Knapsacks(group, items, own, copies, weight, tolerance, nodes)
                priced.least[group.bundles] = np.minimum(priced.least[group.bundles], knapsacks.solve())
                priced.found.update(knapsacks.found)
                priced.nodes += nodes - knapsacks.nodes_left
        return priced


class _Group:
    """The bundles that heads of one type can perform from one side, and their levels."""

    def __init__(self, builder: HeadBuilder, space: Space, head_type: int, bundles: list[int]) -> None:
        self.builder, self.space, self.head_type, self.bundles = builder, space, head_type, bundles
        needs = [builder.needs[bundle] for bundle in bundles]
        self.spindles = np.array([each.spindles for each in needs])
        self.touched = np.array([space.touched([bundle]) for bundle in bundles])
        serves = np.array([[each.products >> p & 1 for p in range(space.capacities.shape[1])] for each in needs], bool)
        # With one step, a head takes its serial set whichever products it runs for.
        self.serves = serves[:, space.products] | (space.instance.activation == "parallel")
        self.limits = np.array([np.where(serves, each, 2**62).min(axis=1) for each in space.capacities])
        """[copies - 1, bundle]: the longest time of a head that performs the bundle."""
        feeds, least_feeds = np.array([(each.feed, each.least_feed) for each in needs]).T
        members, times = [], []
        for slowest, fastest in _ranges(feeds.tolist(), _MOST_FEEDS):
            own = np.array([builder.time(head_type, each._replace(feed=fastest)) for each in needs])
            usable = (feeds >= slowest) & (least_feeds <= fastest)
            for shortest, longest in _ranges(own[usable].tolist(), _MOST_TIMES):
                members.append(usable & (own <= longest))
                times.append(shortest)
        self.members, self.times = np.array(members), np.array(times, np.int64)
        """[level, bundle] and [level]"""
        self.set_masks = [bit_set(np.flatnonzero(row).tolist()) for row in self.touched]
        self.product_masks = [bit_set(np.flatnonzero(row).tolist()) for row in self.serves]


def _ranges(values: Sequence[int], most: int) -> Iterator[tuple[int, int]]:
    """The distinct values in at most so many runs: the least and the greatest of each."""
    distinct = sorted(set(values))
    size = math.ceil(len(distinct) / most) or 1
    return ((distinct[first], distinct[first : first + size][-1]) for first in range(0, len(distinct), size))


class _Knapsacks:
    """One group at one number of copies: branch and bound in each level that may hold the best head."""

    def __init__(
        self, group: _Group, items: Floats, rents: Floats, copies: int, weight: float, tolerance: float, nodes: int
    ) -> None:
        builder, head_type = group.builder, group.head_type
        self.group, self.nodes_left, self.tolerance = group, nodes, tolerance
        self.room = builder.most_spindles[head_type]
        self.gains = items[group.bundles] - weight * copies * builder.spindle_scores[head_type] * group.spindles
        self.fixed = weight * copies * builder.type_scores[head_type] + rents[0] / group.space.instance.slots
        self.rents = group.space.rent_by_time(group.times, copies, rents)
        self.members = group.members & (group.times[:, None] <= group.limits[copies - 1]) & (self.gains > 0)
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
            self._level, self._known_rents = level, dict[tuple[int, int], float]()
            self._grow(self.order[self.members[level, self.order]].tolist(), (), 0, 0, self.room, self.fixed)
            if self.nodes_left <= 0:
                return min(self.best, float(bounds[level]))
        return self.best

    def _level_bounds(self) -> Floats:
        """The least rent of any one member, less the gains of a knapsack that may take parts of operations."""
        group, members = self.group, self.members[:, self.order]
        rents = np.einsum("lsp,us,up->lu", self.rents, group.touched, group.serves, optimize=False)
        spindles = members * group.spindles[self.order]
        room = self.room - (np.cumsum(spindles, axis=1) - spindles)
        taken = members * np.where(room >= spindles, 1, np.maximum(room, 0) / np.maximum(spindles, 1))
        return np.asarray(
            self.fixed + np.where(self.members, rents, np.inf).min(axis=1) - taken @ self.gains[self.order]
        )

    def _grow(
        self, candidates: list[int], chosen: tuple[int, ...], sets: int, products: int, room: int, net: float
    ) -> None:
        """Add each candidate in turn, and then those after it. `net` is the reduced score without the rent."""
        group, gains, spindles = self.group, self._gains, self._spindles
        builder, rent = group.builder, self._rent(sets, products)
        for place, index in enumerate(candidates):
            if self.nodes_left <= 0 or net + rent - self._most_gain(candidates[place:], room) >= self._to_beat:
                return
            self.nodes_left -= 1
            bundle = group.bundles[index]
            bundles, partners, left = (*chosen, bundle), builder.partners[bundle], room - spindles[index]
            if builder.breaks_an_exclusion(bit_set(bundles), bundle):
                continue
            more_sets, more_products = sets | group.set_masks[index], products | group.product_masks[index]
            if (reduced := net - gains[index] + self._rent(more_sets, more_products)) < -self.tolerance:
                self.best, self._to_beat = min(self.best, reduced), min(self._to_beat, reduced)
                self.found[tuple(sorted(bundles))] = None
            rest = [
                each
                for each in candidates[place + 1 :]
                if spindles[each] <= left and partners >> group.bundles[each] & 1
            ]
            self._grow(rest, bundles, more_sets, more_products, left, net - gains[index])

    def _most_gain(self, candidates: list[int], room: int) -> float:
        total = 0.0
        for index in candidates:
            if self._spindles[index] > room:
                return total + float(self._gains[index] * room / self._spindles[index])
            total, room = total + self._gains[index], room - self._spindles[index]
        return total

    def _rent(self, sets: int, products: int) -> float:
        if (sets, products) not in self._known_rents:
            rents = self.rents[self._level].tolist()
            self._known_rents[sets, products] = sum(rents[s][p] for s in members_of(sets) for p in members_of(products))
        return self._known_rents[sets, products]
