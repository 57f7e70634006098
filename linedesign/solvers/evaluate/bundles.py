"""The bundles of a task, and the rules between them that hold whichever heads perform them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from operator import and_

from linedesign.family.bits import ancestors_of, bit_set, descendants_of, members_of, union
from linedesign.model.problem import Problem
from linedesign.solvers.evaluate.task import Task

MOST_SIDES = MOST_HEAD_TYPES = MOST_STAGES = 62
"""A set of any of these is one machine word."""


def sides_that_count(problem: Problem) -> list[str]:
    """Where heads come from a catalogue and run in turn, only the sides that an exclusion names."""
    sides = problem.sides_of(problem.operation_named)
    if not problem.head_types and problem.settings.activation == "sequential":
        sides &= {side for each in problem.exclusions for side in each.sides}
    return sorted(sides)


class Bundles:
    """Bundles, products, sides and stages are numbered from 0. Each list has a bit set for each bundle."""

    def __init__(self, task: Task) -> None:
        problem, count = task.problem, len(task.bundles)
        self._task = task
        self.of_operation = {name: bundle for bundle, names in enumerate(task.bundles) for name in names}
        self.ancestors, self.descendants = ancestors_of(count, task.arcs), descendants_of(count, task.arcs)
        self.predecessors = _neighbours(count, ((after, before) for before, after in task.arcs))
        self.successors = _neighbours(count, task.arcs)
        """These two have a list for each bundle."""
        product_index = {name: index for index, name in enumerate(problem.cycle_times)}
        self.products = [bit_set(product_index[name] for name in problem.products_served(own)) for own in task.bundles]
        self.side_index = sides = {name: index for index, name in enumerate(sides_that_count(problem))}
        self.sides = [bit_set(sides[name] for name in problem.sides_of(own) & sides.keys()) for own in task.bundles]
        self.stages = self._stages()
        """Those that precedence leaves to it. A problem without stages has one."""
        known = (each.sides for each in problem.exclusions if each.sides and sides.keys() >= set(each.sides))
        self.side_exclusions = sorted({bit_set(sides[name] for name in each) for each in known})
        """Bit sets of sides that are not all occupied on one station."""
        self.station_exclusions = self._exclusions("station")
        self.head_exclusions = self._exclusions("head")
        """The bundles that are not all on one station, and not all on one head."""
        self.station_exclusions_of = _by_bundle(self.station_exclusions)
        self.exclusions_of = _by_bundle([*self.station_exclusions, *self.head_exclusions])
        """For each bundle, as bit sets: those that it has a part in, and all that keep it off a head."""

    def __len__(self) -> int:
        return len(self.products)

    @cached_property
    def inclusions(self) -> list[tuple[int, ...]]:
        """Disjoint sets of bundles that share a station: those given, and all that must come between them."""
        return self.closed(self._task.inclusions)

    def closed(self, sets: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
        """What shares a station if each of these sets does. The sets that come back are disjoint."""
        mates = defaultdict[int, int](int)
        for bundles in sets:
            for bundle in bundles:
                mates[bundle] |= bit_set(bundles)
        closed = set()
        for bundles in sets:
            earlier, later = (_reach(bit_set(bundles), each, mates) for each in (self.ancestors, self.descendants))
            closed.add(tuple(members_of(earlier & later)))
        return sorted(closed)

    def stages_for(self, bundles: Iterable[int]) -> int:
        """The bit set of the stages that allow them all."""
        return reduce(and_, (self.stages[bundle] for bundle in bundles))

    def can_share_a_head(self, bundles: Sequence[int]) -> bool:
        """No other bundle must come between them, a stage allows them, and no exclusion keeps them apart."""
        members, sides = bit_set(bundles), union(self.sides, bundles)
        if len(bundles) > 1 and union(self.ancestors, bundles) & union(self.descendants, bundles) & ~members:
            return False
        return (
            self.stages_for(bundles) != 0
            and all(rule & ~sides for rule in self.side_exclusions)
            and all(rule & ~members for bundle in bundles for rule in self.exclusions_of[bundle])
        )

    def _stages(self) -> list[int]:
        problem = self._task.problem
        index = {stage.number: index for index, stage in enumerate(problem.all_stages)}
        stages = [
            bit_set(index[each] for each in problem.stages_for(own)) if index else 1 for own in self._task.bundles
        ]
        # Dropping a bundle's high stages never drops its lowest, so one pass each way is enough.
        for before, after in sorted(self._task.arcs):
            stages[after] &= -(stages[before] & -stages[before])
        for before, after in sorted(self._task.arcs, reverse=True):
            stages[before] &= (1 << stages[after].bit_length()) - 1
        return stages

    def _exclusions(self, scope: str) -> tuple[tuple[int, ...], ...]:
        rules = (each for each in self._task.problem.exclusions if each.operations and each.scope == scope)
        return distinct([self.of_operation[name] for name in each.operations] for each in rules)


def distinct(groups: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    """Each group sorted, and only once."""
    return tuple(dict.fromkeys(tuple(sorted(set(group))) for group in groups))


def _by_bundle(rules: Iterable[Sequence[int]]) -> defaultdict[int, list[int]]:
    own = defaultdict(list)
    for rule in rules:
        for bundle in rule:
            own[bundle].append(bit_set(rule))
    return own


def _reach(bundles: int, beyond: Sequence[int], mates: dict[int, int]) -> int:
    """The bit set of the bundles, of all that lie beyond them, of those bundles' mates, and so on."""
    reached = 0
    while fresh := bundles & ~reached:
        reached = bundles
        for bundle in members_of(fresh):
            bundles |= beyond[bundle] | mates.get(bundle, 0)
    return reached


def _neighbours(count: int, arcs: Iterable[tuple[int, int]]) -> list[list[int]]:
    direct: list[list[int]] = [[] for _ in range(count)]
    for source, target in arcs:
        direct[source].append(target)
    return direct
