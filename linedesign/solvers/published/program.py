"""What the chapter's two programs share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from linedesign.family.bits import bit_set, members_of
from linedesign.family.circuits import BlockGraph
from linedesign.family.head_index import HeadIndex
from linedesign.family.windows import Windows, overlap
from linedesign.solvers.evaluate.scaling import Scaling, coarse_times
from linedesign.solvers.published.rows import ONCE, Reading, Rows, Summand, Variable, anywhere, at_k

Constraint = Callable[[], Iterator[Rows]]

_MOST_TERMS_COUNTED = 600_000
# The solver keeps several copies of the matrix, so a larger one would exhaust the memory.
_MOST_COEFFICIENTS = 15_000_000


@dataclass(frozen=True)
class Size:
    """How large a program is."""

    blocks: int
    variables: int
    constraints: int
    coefficients: int
    """An estimate."""
    complete: bool
    """False if the program is so large that counting stopped, and these are lower bounds."""

    @property
    def buildable(self) -> bool:
        return self.complete and self.coefficients <= _MOST_COEFFICIENTS


class Program(ABC):
    def __init__(self, head_index: HeadIndex, windows: Windows, *, for_solver: bool = False) -> None:
        """`for_solver` rounds very long numbers in the cycle time rows, as `coarse_times` describes."""
        self.head_index, self.windows, self.for_solver = head_index, windows, for_solver
        self.scaling = Scaling.of(head_index.problem)
        self.x = {block: Variable(f"x{block + 1}", each) for block, each in windows.blocks.items() if each}
        """x[r] at k is 1 if block r is on station k."""
        self.blocks = bit_set(self.x)
        self.graph = BlockGraph.of(head_index, self.blocks)
        self.stations = range(1, head_index.most_stations + 1)

    @property
    @abstractmethod
    def station_counters(self) -> tuple[Variable, ...]:
        """Their sum is the number of stations."""

    @property
    @abstractmethod
    def constraints(self) -> tuple[Constraint, ...]: ...

    @property
    def variables(self) -> tuple[Variable, ...]:
        return *self.x.values(), *self.station_counters, *self._ranks.values()

    @property
    def hopeless(self) -> bool:
        """Whether an operation has no block or no station, or the transfer alone is too slow."""
        return min(self.scaling.capacities[0]) < 0 or not all(each & self.blocks for each in self.head_index.holders)

    def size(self) -> Size:
        variables = sum(len(variable.stations) for variable in self.variables)
        count = coefficients = terms = 0
        for rows in (rows for constraint in self.constraints for rows in constraint()):
            count += len(rows.stations)
            coefficients += rows.coefficients()
            terms += len(rows.terms)
            if terms > _MOST_TERMS_COUNTED:
                break
        return Size(len(self.x), variables, count, coefficients, terms <= _MOST_TERMS_COUNTED)

    def exclusion(self) -> Iterator[Rows]:
        """(7): the blocks of a set are not all on one station."""
        for blocks in self.head_index.excluded_sets(self.blocks):
            common = overlap([self.x[block].stations for block in blocks])
            yield Rows([Summand(self.x[block], at_k) for block in blocks], "<", len(blocks) - 1, common)

    def operation_exclusion(self) -> Iterator[Rows]:
        """(7) for a set of operations."""
        for units in self.head_index.excluded_units:
            terms = [term for unit in units for term in self.performed(unit, at_k)]
            yield Rows(terms, "<", len(units) - 1, overlap([self.stations_of(unit) for unit in units]))

    def blocks_per_station(self) -> Iterator[Rows]:
        """(8): at most n0 blocks on a station."""
        terms = [Summand(x, at_k) for x in self.x.values()]
        yield Rows(terms, "<", self.head_index.most_blocks_per_station, self.stations)

    def cycle_time(self) -> Iterator[Rows]:
        """(10), on every station, and for each product with the blocks that run for it."""
        for times, capacity in zip(self.times, self.scaling.capacities[0], strict=True):
            steps, room = list(times.values()), capacity
            if self.for_solver:
                *steps, room = coarse_times([*steps, room], room)
            terms = [Summand(self.x[block], at_k, step) for block, step in zip(times, steps, strict=True)]
            yield Rows(terms, "<", room, self.stations)

    def no_circuit(self) -> Iterator[Rows]:
        """Not in the chapter: a chosen block ranks below those it precedes, so they can run in order."""
        top = len(self._ranks)
        for tangle in self._tangles:
            for block in members_of(tangle):
                for later in members_of(self._compatible.successors[block] & tangle):
                    rise = [Summand(self._ranks[later], anywhere), Summand(self._ranks[block], anywhere, -1)]
                    yield Rows([*rise, Summand(self.x[block], anywhere, -top)], ">", 1 - top)

    def at_most_one_of_each_pair(self, partners: Callable[[int], int]) -> Iterator[Rows]:
        for block, x in self.x.items():
            for other in members_of(partners(block) >> block << block):
                yield Rows([Summand(x, anywhere), Summand(self.x[other], anywhere)], "<", 1)

    def alternatives(self, block: int) -> int:
        """Its partners in Fs: the blocks that share an operation with it, or form a loop with it."""
        return (self.head_index.overlapping(block) & self.blocks | self.graph.loops(block)) & ~(1 << block)

    def performed(self, unit: int, reading: Reading, coefficient: int = 1) -> list[Summand]:
        """The sum over Q(i)."""
        holders = members_of(self.head_index.holders[unit] & self.blocks)
        return [Summand(self.x[block], reading, coefficient) for block in holders]

    def shares(self, units: Iterable[int], reading: Reading) -> list[Summand]:
        """The sum over all blocks, each weighted by how many of these units it performs."""
        wanted = bit_set(units)
        holders = members_of(self.head_index.holding_any(members_of(wanted)) & self.blocks)
        bits = self.head_index.unit_bits
        return [Summand(self.x[block], reading, (bits[block] & wanted).bit_count()) for block in holders]

    def stations_of(self, unit: int) -> range:
        """KO(j), from its first station to its last."""
        windows = [term.variable.stations for term in self.performed(unit, at_k)] or [range(0)]
        return range(min(each.start for each in windows), max(each.stop for each in windows))

    @cached_property
    def times(self) -> list[dict[int, int]]:
        """For each product, the time steps of each block that runs for it."""
        problem = self.head_index.problem
        times: dict[str, dict[int, int]] = {product: {} for product in problem.cycle_times}
        for index in self.x:
            block = problem.blocks[index]
            for product in problem.products_served(block.operations):
                times[product][index] = self.scaling.time(block.time)
        return list(times.values())

    @cached_property
    def _compatible(self) -> BlockGraph:
        """The block graph without the arcs between alternatives, which are never chosen together."""
        graph, apart = self.graph, {block: self.alternatives(block) for block in self.x}
        successors = {block: graph.successors[block] & ~apart[block] for block in self.x}
        predecessors = {block: graph.predecessors[block] & ~apart[block] for block in self.x}
        return BlockGraph(self.blocks, successors, predecessors)

    @cached_property
    def _tangles(self) -> list[int]:
        return self._compatible.tangles(self.blocks)

    @cached_property
    def _ranks(self) -> dict[int, Variable]:
        blocks = [block for tangle in self._tangles for block in members_of(tangle)]
        return {block: Variable(f"rank{block + 1}", ONCE, False, most=len(blocks) - 1) for block in blocks}
