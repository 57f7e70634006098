"""A task in indices and integers, without the blocks that no valid line can use.

docs/solver.md defines the solver's terms, such as bundle, option and score.
"""

import copy
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import count

from linedesign.family.bits import ancestors_of, bit_set, descendants_of, members_of, union
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Block, Problem
from linedesign.solvers.evaluate.building import HeadBuilder
from linedesign.solvers.evaluate.station_load import Head, Load, Use
from linedesign.solvers.evaluate.task import Task

MOST_SIDES = MOST_HEAD_TYPES = 62
"""A set of either is one machine word."""


def sides_that_count(problem: Problem) -> list[str]:
    """Without built heads or steps, only the sides that an exclusion names."""
    sides = problem.sides_of(problem.operation_named)
    if not problem.head_types and problem.settings.activation == "sequential":
        sides &= {side for each in problem.exclusions for side in each.sides}
    return sorted(sides)


class Instance:
    """What every search reads. Heads, bundles, products and sides are numbered from 0."""

    def __init__(self, task: Task) -> None:
        problem, scaling, settings = task.problem, task.scaling, task.problem.settings
        self.task = task
        self.bundle_count = len(task.bundles)
        self.partial = settings.partial_blocks
        self.activation = settings.activation
        self.copies = range(1, settings.max_copies + 1)
        self.capacities = scaling.capacities
        self.most_stations = min(settings.max_stations or self.bundle_count, self.bundle_count)
        self.slots = min(settings.max_blocks_per_station or self.bundle_count, self.bundle_count)
        self.station_scores = self._station_scores(installed=0)
        """[copies - 1]: of a new station, without its heads."""
        self.reuse_scores = [self._station_scores(problem.installed_copies[old]) for old in problem.installed_stations]
        """[installed station][copies - 1]"""
        self.base_score = sum(self._removal_score(entry.removal_cost * entry.copies) for entry in problem.installed)
        """The score of removing every installed block."""
        self.ancestors = ancestors_of(self.bundle_count, task.arcs)
        self.descendants = descendants_of(self.bundle_count, task.arcs)
        self.bundle_of = {name: bundle for bundle, names in enumerate(task.bundles) for name in names}
        product_index = {name: index for index, name in enumerate(problem.cycle_times)}
        self.bundle_products = [
            bit_set(map(product_index.__getitem__, problem.products_served(own))) for own in task.bundles
        ]
        """Bit sets."""
        side_index = {name: index for index, name in enumerate(sides_that_count(problem))}
        self.side_count = len(side_index)
        self.bundle_sides = [
            bit_set(side_index[each] for each in problem.sides_of(own) & side_index.keys()) for own in task.bundles
        ]
        """Bit sets."""
        self.side_exclusions = sorted(
            {
                bit_set(side_index[side] for side in each.sides)
                for each in problem.exclusions
                if each.sides and side_index.keys() >= set(each.sides)
            }
        )
        """Bit sets of sides that are not all occupied on one station."""
        self.bundle_exclusions = self._excluded_bundles("station")
        self.same_head_exclusions = self._excluded_bundles("head")
        self.heads = self._without_rivals_of_required(list(self._usable_blocks()))
        """The catalogue's, and after `with_built_heads` the built ones."""
        index = {head.name: number for number, head in enumerate(self.heads)}
        self.block_exclusions = _distinct(
            [index[name] for name in each.blocks]
            for each in problem.exclusions
            if each.blocks and all(name in index for name in each.blocks)
        )
        self.builder = HeadBuilder(self) if problem.head_types else None
        self.unlisted = self.builder is not None
        """Whether heads can be built that are not among `heads`."""

    def with_built_heads(self, most: int) -> "Instance | None":
        """With every head listed that is worth building. None if there are more than `most`."""
        if self.builder is None or not self.unlisted:
            return self
        built = self.builder.list_heads(most)
        if built is None:
            return None
        listed = copy.copy(self)
        for stale in ("hopeless", "heads_of"):
            vars(listed).pop(stale, None)
        listed.heads, listed.unlisted = (*self.heads, *built), False
        return listed

    @property
    def installed_stations(self) -> int:
        return len(self.reuse_scores)

    @property
    def has_plain_stations(self) -> bool:
        """Whether each station is built once, and its heads run one after another."""
        return self.activation == "sequential" and len(self.copies) == 1

    @cached_property
    def hopeless(self) -> bool:
        """Whether it is plain without a search that no line exists."""
        required = sum(block.required for block in self.task.problem.blocks)
        buildable = self.builder.buildable if self.builder and self.unlisted else 0
        return (
            min(self.capacities[-1]) < 0
            or not all(heads or buildable >> bundle & 1 for bundle, heads in enumerate(self.heads_of))
            or sum(head.required for head in self.heads) < required
        )

    @cached_property
    def heads_of(self) -> list[list[int]]:
        heads: list[list[int]] = [[] for _ in range(self.bundle_count)]
        for index, head in enumerate(self.heads):
            for bundle in head.bundles:
                heads[bundle].append(index)
        return heads

    @cached_property
    def predecessors(self) -> list[list[int]]:
        return _neighbours(self.bundle_count, ((after, before) for before, after in self.task.arcs))

    @cached_property
    def successors(self) -> list[list[int]]:
        return _neighbours(self.bundle_count, self.task.arcs)

    @cached_property
    def inclusions(self) -> list[tuple[int, ...]]:
        """Disjoint sets of bundles that share a station: those given, and all that must come between their bundles."""
        mates = {bundle: bit_set(bundles) for bundles in self.task.inclusions for bundle in bundles}
        closed = set()
        for bundles in self.task.inclusions:
            earlier, later = (_reach(bit_set(bundles), each, mates) for each in (self.ancestors, self.descendants))
            closed.add(tuple(members_of(earlier & later)))
        return sorted(closed)

    def times(self, head: Head, bundles: Iterable[int]) -> list[int]:
        """For each product, how long the head runs when it performs these bundles."""
        return head.times_for(union(self.bundle_products, bundles))

    def fits(self, load: Load) -> bool:
        return load.fits([self.times(*use) for use in load.uses], self.capacities)

    def can_share_a_head(self, bundles: Sequence[int]) -> bool:
        """No other bundle must come between them, and no exclusion keeps them apart."""
        members = bit_set(bundles)
        if len(bundles) > 1 and union(self.ancestors, bundles) & union(self.descendants, bundles) & ~members:
            return False
        sides = union(self.bundle_sides, bundles)
        return all(rule & ~sides for rule in self.side_exclusions) and all(
            rule & ~members for bundle in bundles for rule in self.exclusions_of[bundle]
        )

    @cached_property
    def exclusions_of(self) -> defaultdict[int, list[int]]:
        """For each bundle, the bit sets of bundles that include it and may not all be on one head."""
        rules = defaultdict(list)
        for rule in (*self.bundle_exclusions, *self.same_head_exclusions):
            for bundle in rule:
                rules[bundle].append(bit_set(rule))
        return rules

    def line(self, loads: Iterable[Load]) -> Line:
        """Built heads are called H1, H2 and so on along the line, skipping the catalogue's names."""
        names = (name for number in count(1) if (name := f"H{number}") not in self.task.problem.block_named)
        return Line(self._station(load, names) for load in loads)

    def loads(self, line: Line) -> list[Load]:
        """The inverse of `line`, for a valid line."""
        blocks = {head.name: head for head in self.heads if not head.built}

        def use(placement: Placement) -> Use:
            bundles = tuple(sorted({self.bundle_of[name] for name in placement.operations}))
            if self.builder and placement.head_type:
                return Use(self.builder.head(self.builder.type_index[placement.head_type], bundles), bundles)
            return Use(blocks[placement.block], bundles)

        return [
            Load([use(each) for each in station], station.step_numbers, station.copies) for station in line.stations
        ]

    def _station(self, load: Load, names: Iterator[str]) -> Station:
        steps = load.steps or self._activation_order(load.uses)
        ordered = sorted(zip(steps, load.uses, strict=True), key=lambda each: (each[0], each[1].bundles))
        return Station((self._placement(use, names) for _, use in ordered), (step for step, _ in ordered), load.copies)

    def _activation_order(self, uses: Sequence[Use]) -> list[int]:
        """For each use, its turn. It does not depend on the order in which they are given."""
        owner = {bundle: use.bundles for use in uses for bundle in use.bundles}
        earlier = {
            bundles: sorted(
                {owner.get(each, bundles) for bundle in bundles for each in self.predecessors[bundle]} - {bundles}
            )
            for bundles in sorted(use.bundles for use in uses)
        }
        turns = {bundles: turn for turn, bundles in enumerate(TopologicalSorter(earlier).static_order())}
        return [turns[use.bundles] for use in uses]

    def _placement(self, use: Use, names: Iterator[str]) -> Placement:
        problem, head = self.task.problem, use.head
        offered = problem.operation_named if head.built else problem.block_named[head.name].operations
        bundles = set(use.bundles)
        operations = tuple(name for name in offered if self.bundle_of[name] in bundles)
        return Placement(next(names), operations, head.name) if head.built else Placement(head.name, operations)

    def _station_scores(self, installed: int) -> tuple[int, ...]:
        scaling, cost = self.task.scaling, self.task.problem.settings.cost_of_stations
        return tuple(
            scaling.score(cost(copies, installed)) + (copies - 1) * scaling.extra_copy for copies in self.copies
        )

    def _removal_score(self, cost: Fraction) -> int:
        return self.task.scaling.score(cost) + self.task.scaling.disturbance

    def _excluded_bundles(self, scope: str) -> tuple[tuple[int, ...], ...]:
        rules = (each for each in self.task.problem.exclusions if each.operations and each.scope == scope)
        return _distinct([self.bundle_of[name] for name in each.operations] for each in rules)

    def _usable_blocks(self) -> Iterator[Head]:
        problem, scaling = self.task.problem, self.task.scaling
        installed = {entry.block: entry for entry in problem.installed}
        for block in problem.blocks:
            bundles = self._usable_bundles(block)
            if not bundles or block.use == "never" or (block.station or 0) > self.most_stations:
                continue
            time, own = scaling.time(block.time), dict(block.times)
            times = tuple(scaling.time(own[name]) if name in own else time for name in problem.cycle_times)
            if entry := installed.get(block.name):
                removal = self._removal_score(entry.removal_cost * entry.copies)
                scores = tuple(scaling.score(entry.cost_of_copies(block.cost, k)) - removal for k in self.copies)
                moves = tuple(scaling.score(entry.cost_of_move(k)) + scaling.disturbance for k in self.copies)
            else:
                scores, moves = tuple(scaling.score(k * block.cost) for k in self.copies), (0,) * len(self.copies)
            home = problem.installed_stations.index(entry.station) if entry else None
            yield Head(block.name, bundles, times, scores, moves, home, block.required, block.station, self.partial)

    def _usable_bundles(self, block: Block) -> tuple[int, ...]:
        problem, operations = self.task.problem, set(block.operations)
        touched = sorted({self.bundle_of[name] for name in operations})
        usable = tuple(
            bundle
            for bundle in touched
            if operations.issuperset(self.task.bundles[bundle])
            and not problem.too_slow_for(block, self.task.bundles[bundle])
        )
        return usable if self.partial or (len(usable) == len(touched) and self.can_share_a_head(usable)) else ()

    def _without_rivals_of_required(self, heads: list[Head]) -> tuple[Head, ...]:
        if self.partial:
            return tuple(heads)
        owner = {bundle: head for head in heads if head.required for bundle in head.bundles}
        return tuple(head for head in heads if all(owner.get(bundle, head) is head for bundle in head.bundles))


def _reach(bundles: int, beyond: Sequence[int], mates: dict[int, int]) -> int:
    """The bit set of the bundles, of all that lie beyond them, of those bundles' mates, and so on."""
    reached = 0
    while fresh := bundles & ~reached:
        bundles |= union(beyond, members_of(fresh))
        reached = bundles
        for bundle in members_of(reached):
            bundles |= mates.get(bundle, 0)
    return reached


def _neighbours(bundles: int, arcs: Iterable[tuple[int, int]]) -> list[list[int]]:
    direct: list[list[int]] = [[] for _ in range(bundles)]
    for source, target in arcs:
        direct[source].append(target)
    return direct


def _distinct(groups: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    return tuple(dict.fromkeys(tuple(sorted(set(group))) for group in groups))
