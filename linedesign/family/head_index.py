"""The blocks of a problem as bit sets of units. A set of blocks is a bit set of their table positions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from linedesign.family.bits import bit_set, members_of
from linedesign.family.buildable import Buildable
from linedesign.family.merge import Family
from linedesign.model.problem import Problem, Scope


@dataclass(frozen=True)
class HeadIndex:
    """Which block of the catalogue performs which unit, and what follows for the order of blocks."""

    problem: Problem
    family: Family

    @cached_property
    def units(self) -> tuple[tuple[int, ...], ...]:
        """For each block, the units that it performs whole."""
        return tuple(self._whole_units(set(block.operations)) for block in self.problem.blocks)

    @cached_property
    def unit_bits(self) -> tuple[int, ...]:
        return tuple(map(bit_set, self.units))

    @cached_property
    def holders(self) -> tuple[int, ...]:
        """For each unit, the blocks that perform it: Q(i)."""
        holders = [0] * len(self.family.units)
        for block, units in enumerate(self.units):
            for unit in units:
                holders[unit] |= 1 << block
        return tuple(holders)

    @cached_property
    def buildable(self) -> int:
        """The units for which a head can be built that keeps the takt. The others need a block."""
        heads_in_takt = Buildable(self.problem).heads_in_takt
        return bit_set(unit for unit, names in enumerate(self.family.units) if heads_in_takt(names))

    @cached_property
    def position(self) -> dict[str, int]:
        """Of each block, by its name."""
        return {block.name: index for index, block in enumerate(self.problem.blocks)}

    @property
    def all_blocks(self) -> int:
        return (1 << len(self.units)) - 1

    @property
    def most_stations(self) -> int:
        """m0. No station is empty, so no line has more stations than units."""
        count = len(self.family.units)
        return min(self.problem.settings.max_stations or count, count)

    @property
    def most_blocks_per_station(self) -> int:
        """n0."""
        count = len(self.family.units)
        return min(self.problem.settings.max_blocks_per_station or count, count)

    def budget(self, steps: int) -> int:
        """Fewer steps for a search in a huge catalogue, where each works on longer bit sets."""
        return steps // (1 + len(self.units) // 6000)

    def names(self, blocks: int) -> tuple[str, ...]:
        """In the order of the catalogue."""
        return tuple(self.problem.blocks[index].name for index in members_of(blocks))

    def holding_any(self, units: Iterable[int]) -> int:
        """The blocks that perform one of these units or more."""
        blocks = 0
        for unit in units:
            blocks |= self.holders[unit]
        return blocks

    def units_of(self, blocks: int) -> int:
        """The units that one of these blocks performs, or more."""
        units = 0
        for block in members_of(blocks):
            units |= self.unit_bits[block]
        return units

    def overlapping(self, block: int) -> int:
        """The blocks that share an operation with this one, itself included."""
        return self.holding_any(self.units[block])

    def units_before(self, block: int) -> int:
        """M(r): the units outside the block that directly precede one of its own."""
        units = 0
        for unit in self.units[block]:
            units |= self._direct_predecessors[unit]
        return units & ~self.unit_bits[block]

    def successors(self, block: int) -> int:
        """The blocks r that have this one in H(r)."""
        blocks = 0
        for unit in self.units[block]:
            blocks |= self.holding_any(members_of(self._direct_successors[unit])) & ~self.holders[unit]
        return blocks

    def predecessors(self, block: int) -> int:
        """H(r): the blocks that hold a unit of M(r)."""
        return self.holding_any(members_of(self.units_before(block)))

    def excluded_sets(self, blocks: int) -> tuple[tuple[int, ...], ...]:
        """The block exclusions that still bind: one that has lost a block can never be broken."""
        sets = (bit_set(self.position[name] for name in each.blocks) for each in self.problem.exclusions)
        return tuple(tuple(members_of(each)) for each in dict.fromkeys(sets) if each and not each & ~blocks)

    @cached_property
    def excluded_units(self) -> tuple[tuple[int, ...], ...]:
        """The sets of units that are not all on one station."""
        return self._excluded_units("station")

    @cached_property
    def units_not_on_one_head(self) -> tuple[tuple[int, ...], ...]:
        """These sets may still share a station."""
        return self._excluded_units("head")

    def _excluded_units(self, scope: Scope) -> tuple[tuple[int, ...], ...]:
        sets = (self.family.units_in(each.operations) for each in self.problem.exclusions if each.scope == scope)
        return tuple(each for each in dict.fromkeys(sets) if each)

    def _whole_units(self, operations: set[str]) -> tuple[int, ...]:
        touched = self.family.units_in(operations)
        return tuple(unit for unit in touched if operations.issuperset(self.family.units[unit]))

    @cached_property
    def _direct_predecessors(self) -> list[int]:
        return self._neighbours((after, before) for before, after in self.family.arcs)

    @cached_property
    def _direct_successors(self) -> list[int]:
        return self._neighbours(self.family.arcs)

    def _neighbours(self, arcs: Iterable[tuple[int, int]]) -> list[int]:
        neighbours = [0] * len(self.family.units)
        for source, target in arcs:
            neighbours[source] |= 1 << target
        return neighbours
