"""A task in indices and integers, without the blocks that no valid line can use.

docs/solver.md defines the solver's terms, such as unit, option and score.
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
from linedesign.solvers.building import HeadBuilder
from linedesign.solvers.station_load import Head, Load, Use
from linedesign.solvers.task import Task

MOST_SIDES = MOST_HEAD_TYPES = 62
"""A set of either is one machine word."""


def sides_that_count(problem: Problem) -> list[str]:
    """Without built heads or steps, only the sides that an exclusion names."""
    sides = problem.sides_of(problem.operation_named)
    if not problem.head_types and problem.settings.activation == "sequential":
        sides &= {side for each in problem.exclusions for side in each.sides}
    return sorted(sides)


class Instance:
    """What every search reads. Heads, units, products and sides are numbered from 0."""

    def __init__(self, task: Task) -> None:
        problem, scaling, settings = task.problem, task.scaling, task.problem.settings
        self.task = task
        self.unit_count = len(task.units)
        self.partial = settings.partial_blocks
        self.activation = settings.activation
        self.copies = range(1, settings.max_copies + 1)
        self.capacities = scaling.capacities
        self.most_stations = min(settings.max_stations or self.unit_count, self.unit_count)
        self.slots = min(settings.max_blocks_per_station or self.unit_count, self.unit_count)
        self.station_scores = self._station_scores(installed=0)
        """[copies - 1]: of a new station, without its heads."""
        self.reuse_scores = [self._station_scores(problem.installed_copies[old]) for old in problem.installed_stations]
        """[installed station][copies - 1]"""
        self.base_score = sum(self._removal_score(entry.removal_cost * entry.copies) for entry in problem.installed)
        """The score of removing every installed block."""
        self.ancestors = ancestors_of(self.unit_count, task.arcs)
        self.descendants = descendants_of(self.unit_count, task.arcs)
        self.unit_of = {name: unit for unit, names in enumerate(task.units) for name in names}
        product_index = {name: index for index, name in enumerate(problem.cycle_times)}
        self.unit_products = [
            bit_set(map(product_index.__getitem__, problem.products_served(own))) for own in task.units
        ]
        """Bit sets."""
        side_index = {name: index for index, name in enumerate(sides_that_count(problem))}
        self.side_count = len(side_index)
        self.unit_sides = [
            bit_set(side_index[each] for each in problem.sides_of(own) & side_index.keys()) for own in task.units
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
        self.unit_exclusions = self._excluded_units("station")
        self.same_head_exclusions = self._excluded_units("head")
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
            or not all(heads or buildable >> unit & 1 for unit, heads in enumerate(self.heads_of))
            or sum(head.required for head in self.heads) < required
        )

    @cached_property
    def heads_of(self) -> list[list[int]]:
        heads: list[list[int]] = [[] for _ in range(self.unit_count)]
        for index, head in enumerate(self.heads):
            for unit in head.units:
                heads[unit].append(index)
        return heads

    @cached_property
    def predecessors(self) -> list[list[int]]:
        return _neighbours(self.unit_count, ((after, before) for before, after in self.task.arcs))

    @cached_property
    def successors(self) -> list[list[int]]:
        return _neighbours(self.unit_count, self.task.arcs)

    @cached_property
    def inclusions(self) -> list[tuple[int, ...]]:
        """Disjoint sets of units that share a station: those given, and all that must come between their units."""
        mates = {unit: bit_set(units) for units in self.task.inclusions for unit in units}
        closed = set()
        for units in self.task.inclusions:
            earlier, later = (_reach(bit_set(units), each, mates) for each in (self.ancestors, self.descendants))
            closed.add(tuple(members_of(earlier & later)))
        return sorted(closed)

    def times(self, head: Head, units: Iterable[int]) -> list[int]:
        """For each product, how long the head runs when it performs these units."""
        return head.times_for(union(self.unit_products, units))

    def fits(self, load: Load) -> bool:
        return load.fits([self.times(*use) for use in load.uses], self.capacities)

    def can_share_a_head(self, units: Sequence[int]) -> bool:
        """No other unit must come between them, and no exclusion keeps them apart."""
        members = bit_set(units)
        if len(units) > 1 and union(self.ancestors, units) & union(self.descendants, units) & ~members:
            return False
        sides = union(self.unit_sides, units)
        return all(rule & ~sides for rule in self.side_exclusions) and all(
            rule & ~members for unit in units for rule in self.exclusions_of[unit]
        )

    @cached_property
    def exclusions_of(self) -> defaultdict[int, list[int]]:
        """For each unit, the bit sets of units that include it and may not all be on one head."""
        rules = defaultdict(list)
        for rule in (*self.unit_exclusions, *self.same_head_exclusions):
            for unit in rule:
                rules[unit].append(bit_set(rule))
        return rules

    def line(self, loads: Iterable[Load]) -> Line:
        """Built heads are called H1, H2 and so on along the line, skipping the catalogue's names."""
        names = (name for number in count(1) if (name := f"H{number}") not in self.task.problem.block_named)
        return Line(self._station(load, names) for load in loads)

    def loads(self, line: Line) -> list[Load]:
        """The inverse of `line`, for a valid line."""
        blocks = {head.name: head for head in self.heads if not head.built}

        def use(placement: Placement) -> Use:
            units = tuple(sorted({self.unit_of[name] for name in placement.operations}))
            if self.builder and placement.head_type:
                return Use(self.builder.head(self.builder.type_index[placement.head_type], units), units)
            return Use(blocks[placement.block], units)

        return [
            Load([use(each) for each in station], station.step_numbers, station.copies) for station in line.stations
        ]

    def _station(self, load: Load, names: Iterator[str]) -> Station:
        steps = load.steps or self._activation_order(load.uses)
        ordered = sorted(zip(steps, load.uses, strict=True), key=lambda each: (each[0], each[1].units))
        return Station((self._placement(use, names) for _, use in ordered), (step for step, _ in ordered), load.copies)

    def _activation_order(self, uses: Sequence[Use]) -> list[int]:
        """For each use, its turn. It does not depend on the order in which they are given."""
        owner = {unit: use.units for use in uses for unit in use.units}
        earlier = {
            units: sorted({owner.get(each, units) for unit in units for each in self.predecessors[unit]} - {units})
            for units in sorted(use.units for use in uses)
        }
        turns = {units: turn for turn, units in enumerate(TopologicalSorter(earlier).static_order())}
        return [turns[use.units] for use in uses]

    def _placement(self, use: Use, names: Iterator[str]) -> Placement:
        problem, head = self.task.problem, use.head
        offered = problem.operation_named if head.built else problem.block_named[head.name].operations
        units = set(use.units)
        operations = tuple(name for name in offered if self.unit_of[name] in units)
        return Placement(next(names), operations, head.name) if head.built else Placement(head.name, operations)

    def _station_scores(self, installed: int) -> tuple[int, ...]:
        scaling, cost = self.task.scaling, self.task.problem.settings.cost_of_stations
        return tuple(
            scaling.score(cost(copies, installed)) + (copies - 1) * scaling.extra_copy for copies in self.copies
        )

    def _removal_score(self, cost: Fraction) -> int:
        return self.task.scaling.score(cost) + self.task.scaling.disturbance

    def _excluded_units(self, scope: str) -> tuple[tuple[int, ...], ...]:
        rules = (each for each in self.task.problem.exclusions if each.operations and each.scope == scope)
        return _distinct([self.unit_of[name] for name in each.operations] for each in rules)

    def _usable_blocks(self) -> Iterator[Head]:
        problem, scaling = self.task.problem, self.task.scaling
        installed = {entry.block: entry for entry in problem.installed}
        for block in problem.blocks:
            units = self._usable_units(block)
            if not units or block.use == "never" or (block.station or 0) > self.most_stations:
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
            yield Head(block.name, units, times, scores, moves, home, block.required, block.station, self.partial)

    def _usable_units(self, block: Block) -> tuple[int, ...]:
        problem, operations = self.task.problem, set(block.operations)
        touched = sorted({self.unit_of[name] for name in operations})
        usable = tuple(
            unit
            for unit in touched
            if operations.issuperset(self.task.units[unit]) and not problem.too_slow_for(block, self.task.units[unit])
        )
        return usable if self.partial or (len(usable) == len(touched) and self.can_share_a_head(usable)) else ()

    def _without_rivals_of_required(self, heads: list[Head]) -> tuple[Head, ...]:
        if self.partial:
            return tuple(heads)
        owner = {unit: head for head in heads if head.required for unit in head.units}
        return tuple(head for head in heads if all(owner.get(unit, head) is head for unit in head.units))


def _reach(units: int, beyond: Sequence[int], mates: dict[int, int]) -> int:
    """The bit set of the units, of all that lie beyond them, of those units' mates, and so on."""
    reached = 0
    while fresh := units & ~reached:
        units |= union(beyond, members_of(fresh))
        reached = units
        for unit in members_of(reached):
            units |= mates.get(unit, 0)
    return reached


def _neighbours(units: int, arcs: Iterable[tuple[int, int]]) -> list[list[int]]:
    direct: list[list[int]] = [[] for _ in range(units)]
    for source, target in arcs:
        direct[source].append(target)
    return direct


def _distinct(groups: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    return tuple(dict.fromkeys(tuple(sorted(set(group))) for group in groups))
