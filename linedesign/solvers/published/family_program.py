"""The program for a family of products (section 3.1). Rows (7), (8) and (10) are in `Program`."""

from collections.abc import Iterator
from functools import cached_property

from linedesign.family.bits import members_of
from linedesign.family.windows import overlap
from linedesign.solvers.published.program import Constraint, Program
from linedesign.solvers.published.rows import ONCE, Rows, Summand, Variable, anywhere, at_k, k_times, up_to_k


class FamilyProgram(Program):
    @cached_property
    def y(self) -> Variable:
        """The number of stations. (9) and the objective make it whole."""
        return Variable("y", ONCE, binary=False, least=self.windows.least_stations, most=len(self.stations))

    @property
    def station_counters(self) -> tuple[Variable, ...]:
        return (self.y,)

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        return (
            self.lone_block_at_most_once,
            self.one_of_two_alternatives,
            self.all_operations_performed,
            self.precedence,
            self.inclusion,
            self.exclusion,
            self.operation_exclusion,
            self.blocks_per_station,
            self.number_of_stations,
            self.cycle_time,
            self.no_circuit,
        )

    def lone_block_at_most_once(self) -> Iterator[Rows]:
        """(2): a block of F0, which has no alternative, is on one station at most."""
        for block, x in self.x.items():
            if not self.alternatives(block):
                yield Rows([Summand(x, anywhere)], "<", 1)

    def one_of_two_alternatives(self) -> Iterator[Rows]:
        """(3): of a pair in Fs, one block at most is used, on one station."""
        return self.at_most_one_of_each_pair(self.alternatives)

    def all_operations_performed(self) -> Iterator[Rows]:
        """(4): the chosen blocks are disjoint, so counting their operations is enough."""
        count = len(self.head_index.family.units)
        yield Rows(self.shares(range(count), anywhere), "=", count)

    def precedence(self) -> Iterator[Rows]:
        """(5): if block r is on station k, all of M(r) is performed on stations up to k."""
        for block, x in self.x.items():
            if needed := self.head_index.units_before(block):
                done = self.shares(members_of(needed), up_to_k)
                yield Rows([*done, Summand(x, at_k, -needed.bit_count())], ">", 0, x.stations)

    def inclusion(self) -> Iterator[Rows]:
        """(6): the station that performs the first operation of a set performs them all."""
        for units in self.head_index.family.inclusions:
            terms = self.shares(units, at_k) + self.performed(units[0], at_k, -len(units))
            yield Rows(terms, "=", 0, self.stations_of(units[0]))

    def number_of_stations(self) -> Iterator[Rows]:
        """(9): y ≥ k · x[r][k] for R*, from station m* on. R* can miss earlier blocks; hence y ≥ m*."""
        late = self.stations[self.windows.least_stations - 1 :]
        for block in self.windows.last_blocks:
            x = self.x[block]
            yield Rows([Summand(self.y, anywhere), Summand(x, k_times, -1)], ">", 0, overlap([x.stations, late]))
