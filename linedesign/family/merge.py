"""The products' precedence graphs and inclusion sets, merged into one (section 2.2 of the chapter)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx

from linedesign.family.bits import ancestors_of, descendants_of
from linedesign.model.problem import Problem


@dataclass(frozen=True)
class Family:
    """A unit is a macro-operation or a lone operation: what no valid line divides between two blocks."""

    units: tuple[tuple[str, ...], ...]
    """In topological order, so every arc leads to a higher index."""
    unit_of: Mapping[str, int]
    arcs: tuple[tuple[int, int], ...]
    """Without the redundant ones."""
    redundant_arcs: tuple[tuple[int, int], ...]
    """Those that a longer path implies."""
    inclusions: tuple[tuple[int, ...], ...]
    """Disjoint sets of two units or more."""

    @property
    def macro_operations(self) -> tuple[tuple[str, ...], ...]:
        """The units of two operations or more."""
        return tuple(unit for unit in self.units if len(unit) > 1)

    @cached_property
    def descendants(self) -> tuple[int, ...]:
        """For each unit, the bit set of the units that come after it."""
        return descendants_of(len(self.units), self.arcs)

    @cached_property
    def ancestors(self) -> tuple[int, ...]:
        """For each unit, the bit set of the units that come before it."""
        return ancestors_of(len(self.units), self.arcs)

    def label(self, unit: int) -> str:
        """`2 + 5`."""
        return " + ".join(self.units[unit])

    def units_in(self, operations: Iterable[str]) -> tuple[int, ...]:
        """The units that these operations touch, in order."""
        return tuple(sorted({self.unit_of[name] for name in operations}))

    def operations_in(self, units: Iterable[int]) -> tuple[str, ...]:
        """Unit by unit."""
        return tuple(name for unit in units for name in self.units[unit])


def merge(problem: Problem, sharing_a_head: Iterable[Sequence[str]] = ()) -> Family:
    """Each set of `sharing_a_head` becomes one unit too, with all that must come between its operations.

    Circuits are merged before redundant arcs are deleted: on a graph with cycles, that is not unique.
    """
    names = [operation.name for operation in problem.operations]
    rings = [pair for each in sharing_a_head for pair in pairwise((*each, each[0]))]
    units = _units(names, [*((arc.before, arc.after) for arc in problem.arcs), *rings])
    unit_of = {name: index for index, unit in enumerate(units) for name in unit}
    pairs = {(unit_of[arc.before], unit_of[arc.after]) for arc in problem.arcs}
    arcs = sorted((before, after) for before, after in pairs if before != after)
    redundant = _redundant(len(units), arcs)
    return Family(
        units=units,
        unit_of=unit_of,
        arcs=tuple(arc for arc in arcs if arc not in redundant),
        redundant_arcs=tuple(sorted(redundant)),
        inclusions=merge_sets([unit_of[name] for name in each.operations] for each in problem.inclusions),
    )


def merge_sets(sets: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    """Unite the sets that meet, and leave out those of one member."""
    graph: nx.Graph[int] = nx.Graph()
    for members in sets:
        nx.add_path(graph, members)
    return tuple(sorted(tuple(sorted(each)) for each in nx.connected_components(graph) if len(each) > 1))


def in_precedence_order(nodes: Iterable[int], arcs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The strongly connected components, as near to rising order as the arcs allow."""
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(arcs)
    condensed = nx.condensation(graph)
    members = {node: sorted(data["members"]) for node, data in condensed.nodes(data=True)}
    return [members[node] for node in nx.lexicographical_topological_sort(condensed, key=lambda node: members[node][0])]


def _units(names: Sequence[str], arcs: Iterable[tuple[str, str]]) -> tuple[tuple[str, ...], ...]:
    position = {name: index for index, name in enumerate(names)}
    groups = in_precedence_order(range(len(names)), ((position[before], position[after]) for before, after in arcs))
    return tuple(tuple(names[index] for index in group) for group in groups)


def _redundant(count: int, arcs: Sequence[tuple[int, int]]) -> set[tuple[int, int]]:
    # Bit sets, because nx.transitive_reduction searches the graph anew from every node.
    descendants = descendants_of(count, arcs)
    by_detour = [0] * count
    for before, after in arcs:
        by_detour[before] |= descendants[after]
    return {(before, after) for before, after in arcs if by_detour[before] >> after & 1}
