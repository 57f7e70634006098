"""The heads that can be built to order, in integers: which bundles go together, and at what time and score."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from linedesign.family.bits import bit_set, members_of
from linedesign.model.built_head import CUTTING_TIME_STEP
from linedesign.model.problem import Operation
from linedesign.solvers.evaluate.station_load import Head

if TYPE_CHECKING:
    from linedesign.solvers.evaluate.instance import Instance


class Needs(NamedTuple):
    """What some bundles ask of the head that is to perform them. Strokes and feeds are ranks, from the least."""

    types: int
    """A bit set of the head types that carry their kinds."""
    products: int
    spindles: int
    time: int
    stroke: int
    """0 for none."""
    feed: int
    """One past the last for none."""
    least_feed: int

    def joined(self, other: "Needs") -> "Needs":
        return Needs(
            self.types & other.types,
            self.products | other.products,
            self.spindles + other.spindles,
            max(self.time, other.time),
            max(self.stroke, other.stroke),
            min(self.feed, other.feed),
            max(self.least_feed, other.least_feed),
        )


class HeadBuilder:
    """Adding a bundle to a head never makes it faster, cheaper or easier to build. Every search here rests on that."""

    def __init__(self, instance: "Instance") -> None:
        task = instance.task
        problem, scaling = task.problem, task.scaling
        self._instance = instance
        self.types = problem.head_types
        self.type_index = {each.name: index for index, each in enumerate(self.types)}
        self.type_scores = [scaling.score(each.cost) for each in self.types]
        self.spindle_scores = [scaling.score(each.spindle_cost) for each in self.types]
        self.extra_times = [scaling.time(each.extra_time) for each in self.types]
        everything = sum(each.spindles for each in problem.operations)
        self.most_spindles = [min(each.max_spindles or everything, everything) for each in self.types]
        self._strokes = sorted({Fraction(0), *(each.stroke for each in problem.operations if each.stroke)})
        self._feeds = sorted({each.feed for each in problem.operations if each.feed})
        self.cutting_times = self._cutting_times()
        """[stroke][feed]"""
        self._time_limits: dict[int, int] = {}
        known = problem.operation_named
        self.needs = [
            reduce(Needs.joined, (self._needs_of(known[name], bundle) for name in names))
            for bundle, names in enumerate(task.bundles)
        ]
        taken = bit_set(
            bundle for head in instance.heads if head.required and not head.partial for bundle in head.bundles
        )
        self.buildable = ~taken & bit_set(
            bundle for bundle in range(instance.bundle_count) if self._can_be_built_alone(bundle)
        )
        """A bit set of bundles."""
        self.partners = [self._partners_of(bundle) for bundle in range(instance.bundle_count)]
        """For each bundle, a bit set of those that no side, order or exclusion of two keeps off its head."""

    def time(self, head_type: int, needs: Needs) -> int:
        return self.extra_times[head_type] + max(needs.time, self.cutting_times[needs.stroke][needs.feed])

    def score(self, head_type: int, needs: Needs) -> int:
        return self.type_scores[head_type] + self.spindle_scores[head_type] * needs.spindles

    def usable_types(self, needs: Needs) -> list[int]:
        """Those that can carry it, and keep the cycle time on a station with the most copies."""
        if needs.feed < needs.least_feed:
            return []
        limit = self._time_limit(needs.products)
        return [
            each
            for each in members_of(needs.types)
            if needs.spindles <= self.most_spindles[each] and self.time(each, needs) <= limit
        ]

    def head(self, head_type: int, bundles: Sequence[int], needs: Needs | None = None) -> Head:
        needs = needs or reduce(Needs.joined, (self.needs[bundle] for bundle in bundles))
        copies, score = self._instance.copies, self.score(head_type, needs)
        times = (self.time(head_type, needs),) * len(self._instance.capacities[0])
        scores = tuple(each * score for each in copies)
        return Head(self.types[head_type].name, tuple(bundles), times, scores, (0,) * len(copies), built=True)

    def best_heads(self, bundles: Sequence[int], needs: Needs | None = None) -> list[Head]:
        """For these bundles, the heads that no other beats in both price and time, the cheapest first."""
        needs = needs or reduce(Needs.joined, (self.needs[bundle] for bundle in bundles))
        kept: list[int] = []
        for each in sorted(
            self.usable_types(needs), key=lambda each: (self.score(each, needs), self.extra_times[each])
        ):
            if not kept or self.extra_times[each] < self.extra_times[kept[-1]]:
                kept.append(each)
        return [self.head(each, bundles, needs) for each in kept]

    def list_heads(self, most: int) -> list[Head] | None:
        """The best heads for every set of bundles that can have one. None if there are more than `most`."""
        sets = []
        for found in self._sets((), 0, None, self.buildable):
            sets.append(found)
            if len(sets) > most:
                return None
        heads = [head for bundles, needs in sets for head in self.best_heads(bundles, needs)]
        return heads if len(heads) <= most else None

    def breaks_an_exclusion(self, members: int, newest: int) -> bool:
        """For a bit set of bundles that broke none before `newest` joined it."""
        return not all(rule & ~members for rule in self._instance.exclusions_of[newest])

    def _sets(
        self, bundles: tuple[int, ...], members: int, needs: Needs | None, candidates: int
    ) -> Iterator[tuple[tuple[int, ...], Needs]]:
        """Every set that adds candidates to `bundles`, each once."""
        for bundle in members_of(candidates):
            candidates ^= 1 << bundle
            more = needs.joined(self.needs[bundle]) if needs else self.needs[bundle]
            if self.usable_types(more) and not self.breaks_an_exclusion(members | 1 << bundle, bundle):
                yield (*bundles, bundle), more
                yield from self._sets(
                    (*bundles, bundle), members | 1 << bundle, more, candidates & self.partners[bundle]
                )

    def _time_limit(self, products: int) -> int:
        if products not in self._time_limits:
            capacities = self._instance.capacities[-1]
            self._time_limits[products] = min((capacities[each] for each in members_of(products)), default=2**62)
        return self._time_limits[products]

    def _cutting_times(self) -> list[list[int]]:
        """In whole numbers throughout, as a plan can have a thousand strokes and feeds."""
        task = self._instance.task
        step = task.scaling.time(CUTTING_TIME_STEP)
        lengths = (stroke * task.problem.settings.units_per_minute / CUTTING_TIME_STEP for stroke in self._strokes)
        feeds = [each.as_integer_ratio() for each in self._feeds]
        return [
            [*(step * -(-top * feed_bottom // (bottom * feed_top)) for feed_top, feed_bottom in feeds), 0]
            for top, bottom in (each.as_integer_ratio() for each in lengths)
        ]

    def _needs_of(self, operation: Operation, bundle: int) -> Needs:
        timed = operation.time is not None or (operation.stroke is not None and operation.feed)
        carrying = (index for index, each in enumerate(self.types) if not each.kinds or operation.kind in each.kinds)
        return Needs(
            types=bit_set(carrying) if timed else 0,
            products=self._instance.bundle_products[bundle],
            spindles=operation.spindles,
            time=self._instance.task.scaling.time(operation.time or Fraction(0)),
            stroke=bisect_left(self._strokes, operation.stroke or 0),
            feed=bisect_left(self._feeds, operation.feed) if operation.feed else len(self._feeds),
            least_feed=bisect_left(self._feeds, operation.min_feed or 0),
        )

    def _can_be_built_alone(self, bundle: int) -> bool:
        instance = self._instance
        return (
            bundle not in instance.task.needing_a_block
            and instance.bundle_sides[bundle].bit_count() <= 1
            and bool(self.usable_types(self.needs[bundle]))
            and instance.can_share_a_head([bundle])
        )

    def _partners_of(self, bundle: int) -> int:
        instance = self._instance
        own, types = instance.bundle_sides[bundle], self.needs[bundle].types
        alike = bit_set(
            other
            for other, side in enumerate(instance.bundle_sides)
            if (side == own or not (side and own)) and self.needs[other].types & types
        )
        apart = instance.ancestors[bundle] | instance.descendants[bundle] | 1 << bundle
        for rule in instance.exclusions_of[bundle]:
            apart |= rule if rule.bit_count() == 2 else 0
        return alike & self.buildable & ~apart
