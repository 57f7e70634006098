"""The program for one product (section 1.3.2). The chapter gives its rows no numbers."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

from linedesign.family.windows import overlap
from linedesign.solvers.published.program import Constraint, Program
from linedesign.solvers.published.rows import ONCE, Rows, Summand, Variable, anywhere, at_k, before_k, up_to_k


class SingleProgram(Program):
    @cached_property
    def y(self) -> Variable:
        """y at k is 1 if station k is opened. The first m* always are."""
        return Variable("y", self.stations[self.windows.least_stations :])

    @cached_property
    def station_counters(self) -> tuple[Variable, ...]:
        # The printed objective leaves out the first m* stations. A fixed column makes it the line's cost.
        least = self.windows.least_stations
        return self.y, Variable("mstar", ONCE, binary=False, least=least, most=least)

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        return (
            self.each_operation_once,
            self.cycle_time,
            self.precedence,
            self.inclusion,
            self.exclusion,
            self.operation_exclusion,
            self.blocks_per_station,
            self.stations_open_in_order,
            self.used_station_is_open,
            self.one_block_of_a_loop,
            self.no_circuit,
        )

    def each_operation_once(self) -> Iterator[Rows]:
        """1.3.2, first row: one block of Q(i), on one station."""
        for unit in range(len(self.head_index.family.units)):
            yield Rows(self.performed(unit, anywhere), "=", 1)

    def precedence(self) -> Iterator[Rows]:
        """1.3.2, third row, with its lost sum over the stations up to and including k."""
        for before, after in self.head_index.family.arcs:
            terms = self.performed(before, up_to_k) + self.performed(after, at_k, -1)
            yield Rows(terms, ">", 0, self.stations_of(after))

    def inclusion(self) -> Iterator[Rows]:
        """1.3.2, fourth row: two operations of a set are on a station together or not at all."""
        for units in self.head_index.family.inclusions:
            for first, second in combinations(units, 2):
                terms = self.performed(first, at_k) + self.performed(second, at_k, -1)
                yield Rows(terms, "=", 0, self.stations_of(second))

    def stations_open_in_order(self) -> Iterator[Rows]:
        """1.3.2, seventh row: y[k-1] ≥ y[k]."""
        yield Rows([Summand(self.y, before_k), Summand(self.y, at_k, -1)], ">", 0, self.y.stations[1:])

    def used_station_is_open(self) -> Iterator[Rows]:
        """1.3.2, eighth row: y[k] ≥ x[r][k]."""
        for x in self.x.values():
            stations = overlap([x.stations, self.y.stations])
            yield Rows([Summand(self.y, at_k), Summand(x, at_k, -1)], ">", 0, stations)

    def one_block_of_a_loop(self) -> Iterator[Rows]:
        """Section 3.2: the two blocks of a loop are alternatives."""
        return self.at_most_one_of_each_pair(self.graph.loops)
