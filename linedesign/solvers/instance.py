"""A task in indices and integers, without the blocks that no valid line can use.

A *unit* is a macro-operation or a lone operation: the least that a block can perform.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from linedesign.family.bits import ancestors_of, bit_set, descendants_of, members_of, union
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Block
from linedesign.solvers.protocol import Task

Load = Sequence[tuple[int, tuple[int, ...]]]
"""A station in indices: each head, and the units that it performs."""


@dataclass(frozen=True)
class Head:
    """A usable block."""

    block: Block
    units: tuple[int, ...]
    time: int
    score: int
    """What using it adds. For an installed head: on its own station, against removing it."""
    home: int | None = None
    """Its installed station, counted from 0 without gaps."""
    move_score: int = 0


class Instance:
    def __init__(self, task: Task) -> None:
        problem, grid = task.problem, task.grid
        self.task = task
        self.unit_count = len(task.units)
        self.partial = problem.settings.partial_blocks
        self.capacities = grid.capacities
        self.station_score = grid.score(problem.settings.station_cost)
        self.most_stations = min(problem.settings.max_stations or self.unit_count, self.unit_count)
        self.slots = min(problem.settings.max_blocks_per_station or self.unit_count, self.unit_count)
        self.installed_stations = len(problem.installed_stations)
        self.base_score = sum(grid.score(entry.removal_cost) + grid.disturbance for entry in problem.installed)
        """The score of removing every installed block."""
        self.ancestors = ancestors_of(self.unit_count, task.arcs)
        self.descendants = descendants_of(self.unit_count, task.arcs)
        self.unit_of = {name: unit for unit, names in enumerate(task.units) for name in names}
        self.unit_products = tuple(self._products_of(names) for names in task.units)
        self.unit_exclusions = _distinct(
            [self.unit_of[name] for name in each.operations] for each in problem.exclusions if each.operations
        )
        self.heads = self._without_rivals_of_required(list(self._usable_heads()))
        index = {head.block.name: number for number, head in enumerate(self.heads)}
        self.head_exclusions = _distinct(
            [index[name] for name in each.blocks]
            for each in problem.exclusions
            if each.blocks and all(name in index for name in each.blocks)
        )

    @cached_property
    def hopeless(self) -> bool:
        """Whether it is plain without a search that no line exists."""
        required = sum(block.required for block in self.task.problem.blocks)
        return (
            min(self.capacities) < 0
            or not all(self.heads_of)
            or sum(head.block.required for head in self.heads) < required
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
        direct: list[list[int]] = [[] for _ in range(self.unit_count)]
        for before, after in self.task.arcs:
            direct[after].append(before)
        return direct

    @cached_property
    def inclusions(self) -> list[tuple[int, ...]]:
        """Disjoint sets of units that share a station: those given, and all that must come between their units."""
        closed: list[int] = []
        pending = [bit_set(units) for units in self.task.inclusions]
        while pending:
            group = pending.pop()
            grown = group | union(self.ancestors, members_of(group)) & union(self.descendants, members_of(group))
            for other in [other for other in closed if other & grown]:
                closed.remove(other)
                grown |= other
            (closed if grown == group else pending).append(grown)
        return sorted(tuple(members_of(group)) for group in closed)

    def times(self, head: Head, units: Iterable[int]) -> list[int]:
        """For each product, how long the head runs when it performs these units."""
        products = union(self.unit_products, units)
        return [head.time * (products >> product & 1) for product in range(len(self.capacities))]

    def can_be_one_block(self, units: Sequence[int]) -> bool:
        """No other unit must come between them, and no exclusion keeps them apart."""
        if len(units) > 1 and union(self.ancestors, units) & union(self.descendants, units) & ~bit_set(units):
            return False
        return not any(set(rule) <= set(units) for unit in units for rule in self._exclusions_from[unit])

    def line(self, loads: Iterable[Load]) -> Line:
        return Line(tuple(tuple(self._placement(*each) for each in self._in_order(load)) for load in loads))

    def loads(self, line: Line) -> list[Load]:
        """The inverse of `line`, for a valid line."""
        index = {head.block.name: number for number, head in enumerate(self.heads)}
        return [
            [(index[each.block], tuple(sorted({self.unit_of[name] for name in each.operations}))) for each in station]
            for station in line.stations
        ]

    @cached_property
    def _exclusions_from(self) -> defaultdict[int, list[tuple[int, ...]]]:
        rules = defaultdict(list)
        for rule in self.unit_exclusions:
            rules[rule[0]].append(rule)
        return rules

    def _in_order(self, load: Load) -> Load:
        load = sorted(load, key=lambda each: each[1])
        owner = {unit: position for position, (_, units) in enumerate(load) for unit in units}
        earlier = {
            position: sorted(
                {owner.get(each, position) for unit in units for each in self.predecessors[unit]} - {position}
            )
            for position, (_, units) in enumerate(load)
        }
        return [load[position] for position in TopologicalSorter(earlier).static_order()]

    def _placement(self, head: int, units: tuple[int, ...]) -> Placement:
        block = self.heads[head].block
        return Placement(block.name, tuple(name for name in block.operations if self.unit_of[name] in units))

    def _products_of(self, names: tuple[str, ...]) -> int:
        problem = self.task.problem
        needing = {product for name in names for product in problem.operation_named[name].products}
        always = problem.settings.idle_blocks == "run"
        return bit_set(index for index, each in enumerate(problem.products) if always or each.name in needing)

    def _usable_heads(self) -> Iterator[Head]:
        problem, grid = self.task.problem, self.task.grid
        installed = {entry.block: entry for entry in problem.installed}
        for block in problem.blocks:
            time = grid.time(block.time)
            units = self._usable_units(block, time)
            if not units or block.use == "never" or (block.station or 0) > self.most_stations:
                continue
            if entry := installed.get(block.name):
                kept = -grid.score(entry.removal_cost) - grid.disturbance
                home = problem.installed_stations.index(entry.station)
                yield Head(block, units, time, kept, home, grid.score(entry.move_cost) + grid.disturbance)
            else:
                yield Head(block, units, time, grid.score(block.cost))

    def _usable_units(self, block: Block, time: int) -> tuple[int, ...]:
        too_slow_for = bit_set(product for product, capacity in enumerate(self.capacities) if time > capacity)
        operations = set(block.operations)
        touched = sorted({self.unit_of[name] for name in operations})
        usable = tuple(
            unit
            for unit in touched
            if operations.issuperset(self.task.units[unit]) and not self.unit_products[unit] & too_slow_for
        )
        return usable if self.partial or (len(usable) == len(touched) and self.can_be_one_block(usable)) else ()

    def _without_rivals_of_required(self, heads: list[Head]) -> tuple[Head, ...]:
        if self.partial:
            return tuple(heads)
        owner = {unit: head for head in heads if head.block.required for unit in head.units}
        return tuple(head for head in heads if all(owner.get(unit, head) is head for unit in head.units))


def _distinct(groups: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    return tuple(dict.fromkeys(tuple(sorted(set(group))) for group in groups))
