"""The heads that can be built to order, in integers: which bundles go together, and which heads are worth listing."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import islice, pairwise

import numpy as np

from linedesign.family.bits import bit_set, members_of, union
from linedesign.model.built_head import CUTTING_TIME_STEP
from linedesign.model.problem import Operation
from linedesign.solvers.evaluate.arrays import Ints
from linedesign.solvers.evaluate.bundles import Bundles
from linedesign.solvers.evaluate.kernel.built_heads import (
    HeadType,
    Needs,
    carries,
    has_an_edge,
    joined,
    may_join,
    score_of,
    time_of,
)
from linedesign.solvers.evaluate.loads import Head
from linedesign.solvers.evaluate.scaling import common_step
from linedesign.solvers.evaluate.task import Task

_NO_LIMIT = 2**62


class HeadBuilder:
    def __init__(self, task: Task, bundles: Bundles, taken: int) -> None:
        """`taken` is a bit set of the bundles that only a required block may perform."""
        problem = task.problem
        self._task, self._bundles = task, bundles
        self.names = [each.name for each in problem.head_types]
        self._strokes = sorted({Fraction(0), *(each.travel for each in problem.operations if each.travel)})
        self._feeds = sorted({each.feed for each in problem.operations if each.feed})
        self._power_step = common_step(each.power for each in problem.operations if each.power)
        self._kins: dict[frozenset[str], int] = {}
        self._time_limits: dict[int, int] = {}
        self.cutting_times = self._cutting_times()
        """[stroke, feed]"""
        self.needs = [
            reduce(joined, (self._needs_of(problem.operation_named[name], bundle) for name in names))
            for bundle, names in enumerate(task.bundles)
        ]
        self.types = self._types()
        self.buildable = ~taken & bit_set(filter(self._can_be_built_alone, range(len(bundles))))
        """A bit set of bundles."""
        self.partners = self._partners()
        """For each bundle, a bit set of those that no order or rule for two keeps off its head."""

    def time(self, head_type: int, needs: Needs) -> int:
        return time_of(self.types[head_type], needs, self.cutting_times)

    def usable_types(self, bundles: Sequence[int], needs: Needs) -> list[int]:
        """Those that can carry it, and keep the cycle time on a station with the most copies."""
        able = [each for each in members_of(needs.types) if carries(each, self.types[each], needs)]
        limit = self.time_limit(union(self._bundles.products, bundles)) if able else 0
        return [each for each in able if self.time(each, needs) <= limit]

    def time_limit(self, products: int) -> int:
        """The longest that a head may take if it runs for this bit set of products."""
        if products not in self._time_limits:
            capacities = self._task.scaling.capacities[-1]
            self._time_limits[products] = min((capacities[each] for each in members_of(products)), default=_NO_LIMIT)
        return self._time_limits[products]

    def needs_of(self, bundles: Sequence[int]) -> Needs:
        return reduce(joined, (self.needs[bundle] for bundle in bundles))

    def head(self, head_type: int, bundles: Sequence[int], needs: Needs | None = None) -> Head:
        needs, capacities = needs or self.needs_of(bundles), self._task.scaling.capacities
        times = (self.time(head_type, needs),) * len(capacities[0])
        score = score_of(self.types[head_type], needs)
        scores = tuple(copies * score for copies in range(1, len(capacities) + 1))
        on_turret = bool(self.types[head_type].on_turret)
        return Head(self.names[head_type], tuple(bundles), times, scores, (0,) * len(scores), on_turret, built=True)

    def best_heads(self, bundles: Sequence[int], needs: Needs | None = None) -> list[Head]:
        """For these bundles, the heads that no other beats in every way, the cheapest first."""
        needs, types = needs or self.needs_of(bundles), self.types
        ranks = {
            each: (score_of(types[each], needs), types[each].extra_time, -types[each].on_turret)
            for each in self.usable_types(bundles, needs)
        }
        kept: list[int] = []
        for each in sorted(ranks, key=ranks.__getitem__):
            if all(has_an_edge(types[each], types[cheaper]) for cheaper in kept):
                kept.append(each)
        return [self.head(each, bundles, needs) for each in kept]

    def list_heads(self, most: int, twins: Iterable[Sequence[int]] = ()) -> list[Head] | None:
        """The best heads for every set of bundles that can have one. None if there are more than `most`.

        Of each list of `twins`, a set has only the first so many: it stands for all sets with as many of them.
        """
        every = self._sets({one: 1 << other for each in twins for one, other in pairwise(each)})
        sets = list(islice(every, most))
        if next(every, None):
            return None
        heads = [head for bundles, needs in sets for head in self.best_heads(bundles, needs)]
        return heads if len(heads) <= most else None

    def breaks_an_exclusion(self, members: int, newest: int) -> bool:
        """For a bit set of bundles that broke none before `newest` joined it."""
        return not all(rule & ~members for rule in self._bundles.exclusions_of[newest])

    def _sets(self, next_twin: dict[int, int]) -> Iterator[tuple[tuple[int, ...], Needs]]:
        """Each set once, grown by ever higher bundles. A twin is open once the one before it has joined."""
        stack: list[tuple[tuple[int, ...], Needs | None, int, int]]
        stack = [((), None, self.buildable, ~sum(next_twin.values()))]
        while stack:
            bundles, needs, candidates, is_open = stack.pop()
            for bundle in members_of(candidates & is_open):
                larger, more = (*bundles, bundle), joined(needs, self.needs[bundle]) if needs else self.needs[bundle]
                if self.usable_types(larger, more) and not self.breaks_an_exclusion(bit_set(larger), bundle):
                    yield larger, more
                    higher = candidates & self.partners[bundle] & -(2 << bundle)
                    stack.append((larger, more, higher, is_open | next_twin.get(bundle, 0)))

    def _types(self) -> list[HeadType]:
        problem, scaling = self._task.problem, self._task.scaling
        spindles, power = sum(each.spindles for each in self.needs), sum(each.power for each in self.needs)
        has_turrets = problem.settings.activation == "by_side" and problem.settings.max_heads_per_side > 1
        return [
            HeadType(
                scaling.score(each.cost),
                scaling.score(each.spindle_cost),
                min(each.max_spindles or spindles, spindles),
                power if each.max_power is None else min(each.max_power // self._power_step, power),
                scaling.time(each.extra_time),
                int(each.on_turret and has_turrets),
            )
            for each in problem.head_types
        ]

    def _cutting_times(self) -> Ints:
        """In whole numbers throughout, as a plan can have a thousand strokes and feeds."""
        task = self._task
        step = task.scaling.time(CUTTING_TIME_STEP)
        lengths = (stroke * task.problem.settings.units_per_minute / CUTTING_TIME_STEP for stroke in self._strokes)
        feeds = [each.as_integer_ratio() for each in self._feeds]
        times = [
            [*(step * -(-top * feed_bottom // (bottom * feed_top)) for feed_top, feed_bottom in feeds), 0]
            for top, bottom in (each.as_integer_ratio() for each in lengths)
        ]
        return np.array(times, np.int64)

    def _needs_of(self, operation: Operation, bundle: int) -> Needs:
        problem = self._task.problem
        types = enumerate(problem.head_types)
        least_feed = operation.least_feed(problem.settings)
        timed = operation.time is not None or (operation.stroke is not None and operation.feed)
        products = frozenset(() if problem.settings.heads_mix_products else operation.products)
        return Needs(
            types=bit_set(index for index, each in types if timed and (not each.kinds or operation.kind in each.kinds)),
            sides=self._bundles.sides[bundle],
            stages=self._bundles.stages[bundle],
            kin=self._kins.setdefault(products, len(self._kins)),
            spindles=operation.spindles,
            power=operation.spindles * ((operation.power or 0) // self._power_step),
            given_time=self._task.scaling.time(operation.time or Fraction(0)),
            stroke=bisect_left(self._strokes, operation.travel or 0),
            feed=bisect_left(self._feeds, operation.feed) if operation.feed else len(self._feeds),
            least_feed=bisect_left(self._feeds, least_feed),
        )

    def _can_be_built_alone(self, bundle: int) -> bool:
        needs = self.needs[bundle]
        return (
            bundle not in self._task.needing_a_block
            and may_join(needs, needs)
            and bool(self.usable_types([bundle], needs))
            and self._bundles.can_share_a_head([bundle])
        )

    def _partners(self) -> list[int]:
        """Bundles with the same needs are compared with the others only once."""
        bundles, alike = self._bundles, dict[Needs, int]()
        for bundle in members_of(self.buildable):
            needs = self.needs[bundle]._replace(spindles=0, power=0, given_time=0, stroke=0)
            alike[needs] = alike.get(needs, 0) | 1 << bundle
        partners = [0] * len(bundles)
        for needs, members in alike.items():
            suitable = sum(others for theirs, others in alike.items() if may_join(needs, theirs))
            for bundle in members_of(members):
                apart = bundles.ancestors[bundle] | bundles.descendants[bundle] | 1 << bundle
                for rule in bundles.exclusions_of[bundle]:
                    apart |= rule if rule.bit_count() == 2 else 0
                partners[bundle] = suitable & ~apart
        return partners
