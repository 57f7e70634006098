"""The catalogue reduced in two ways: by exact rules alone, and as section 3.2 of the chapter does it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from linedesign.family.circuits import BlockGraph, Circuit, longest_circuit
from linedesign.family.covers import Covers, search_covers
from linedesign.family.head_index import HeadIndex
from linedesign.family.screening import Removal, screen, screen_further, without
from linedesign.family.windows import Windows, station_windows
from linedesign.model.numbers import readable

_CIRCUIT_RULE_STEPS = 2_000_000
_LONGEST_QUOTED = 6


@dataclass(frozen=True)
class Reductions:
    """Each step is taken when first asked for. The circuit rule and the covers need a line of whole blocks."""

    head_index: HeadIndex

    @cached_property
    def screened(self) -> tuple[Removal, ...]:
        return screen(self.head_index)

    @cached_property
    def graph(self) -> BlockGraph:
        """The graph of the blocks that pass the screening."""
        return BlockGraph.of(self.head_index, without(self.head_index.all_blocks, self.screened))

    @cached_property
    def exact(self) -> tuple[Removal, ...]:
        """The blocks that are proven to be in no valid line."""
        further = screen_further(self.head_index, self.graph.blocks)
        return *self.screened, *further, *self._covers(without(self.graph.blocks, further)).removals

    @cached_property
    def exact_windows(self) -> Windows:
        """True of every valid line."""
        return station_windows(self.head_index, without(self.head_index.all_blocks, self.exact))

    @cached_property
    def by_circuit_rule(self) -> tuple[Removal, ...]:
        """The chapter's first reduction, which may lose the cheapest line."""
        return tuple(_circuit_rule(self.head_index, self.graph)) if self._whole_blocks else ()

    @cached_property
    def by_cover(self) -> Covers:
        """The chapter's second reduction, on what the first leaves."""
        proviso = ", once the circuit rule's heads are gone" if self.by_circuit_rule else ""
        return self._covers(without(self.graph.blocks, self.by_circuit_rule), proviso)

    @cached_property
    def published_blocks(self) -> int:
        """What the chapter's reductions leave."""
        return without(self.graph.blocks, (*self.by_circuit_rule, *self.by_cover.removals))

    @cached_property
    def published_windows(self) -> Windows:
        """True of the lines that the chapter's reductions leave."""
        return station_windows(self.head_index, self.published_blocks)

    @cached_property
    def guessed(self) -> tuple[Removal, ...]:
        """The circuit rule's removals that no exact rule confirms. With any, the method proves nothing."""
        if not self.by_circuit_rule:
            return ()
        proven = {removal.block for removal in self.exact}
        return tuple(removal for removal in self.by_circuit_rule if removal.block not in proven)

    @property
    def _whole_blocks(self) -> bool:
        problem = self.head_index.problem
        return not (problem.settings.partial_blocks or problem.head_types)

    def _covers(self, blocks: int, proviso: str = "") -> Covers:
        return search_covers(self.head_index, blocks, proviso) if self._whole_blocks else Covers((), 0)


def _circuit_rule(head_index: HeadIndex, graph: BlockGraph) -> Iterator[Removal]:
    """Take the dearest block for each operation out of the largest circuit, until only loops are left."""

    def cost_per_operation(block: int) -> Fraction:
        return head_index.problem.blocks[block].cost / len(head_index.problem.blocks[block].operations)

    # Ranked once, because comparing fractions is slow. Of equally dear blocks the last in the table goes.
    rank = {block: index for index, block in enumerate(sorted(graph.successors, key=cost_per_operation))}
    tangles, steps_left = graph.tangles(graph.blocks), head_index.budget(_CIRCUIT_RULE_STEPS)
    while tangles and steps_left > 0:
        tangle = tangles.pop()
        steps = 1000 + 2 * tangle.bit_count()
        circuit = longest_circuit(graph, tangle, steps)
        steps_left -= steps + 2 * tangle.bit_count()
        if len(circuit) > 2:
            dearest = max(circuit, key=rank.__getitem__)
            cost = readable(cost_per_operation(dearest), head_index.problem.settings.currency)
            reason = f"At {cost} an operation it is the dearest on {_quoted(head_index, circuit)}."
            yield Removal(dearest, "circuit", reason)
            tangles += graph.tangles(tangle ^ 1 << dearest)


def _quoted(head_index: HeadIndex, circuit: Circuit) -> str:
    if len(circuit) > _LONGEST_QUOTED:
        return f"a circuit of {len(circuit)} heads"
    return f"the circuit {circuit_text(head_index, circuit)}"


def circuit_text(head_index: HeadIndex, circuit: Circuit) -> str:
    """`B1 → B2 → B1`."""
    return " → ".join(head_index.problem.blocks[block].name for block in (*circuit, circuit[0]))
