"""Graphs of spindle heads: which must run before which, and what makes a circuit."""

from collections.abc import Hashable
from itertools import islice

import graphviz

from linedesign.family.circuits import Circuit, circuit_arcs
from linedesign.family.merge import bit_set, members_of
from linedesign.studies.analysis import Analysis
from linedesign.views.graphs import ON_CIRCUIT, unit_node
from linedesign.views.sketch import Arrow, Group, Node, Sketch, Style

MOST_HEADS = 30
"""Heads overlap, so their graph is far denser than that of the operations."""

_CHOSEN: Style = {**ON_CIRCUIT, "fillcolor": "#ffd9bf"}


def blocks_to_draw(analysis: Analysis, circuit: Circuit = (), focus: int | None = None) -> list[int]:
    """All if they are few. Otherwise, or with a focus, the heads that lie nearest to it or to the circuit."""
    graph = analysis.reductions.graph
    if focus is None and graph.blocks.bit_count() <= MOST_HEADS:
        return list(members_of(graph.blocks))
    centre = [focus] if focus is not None else list(circuit or islice(members_of(graph.blocks), 1))
    near = 0
    for block in centre:
        near |= graph.successors[block] | graph.predecessors[block]
    on_circuits = near & analysis.circuits.blocks
    nearest = dict.fromkeys((*centre, *members_of(on_circuits), *members_of(near)))
    return list(nearest)[: max(MOST_HEADS // 2, len(centre))]


def block_graph(analysis: Analysis, circuit: Circuit = (), focus: int | None = None) -> graphviz.Digraph:
    """Arrows that lie on some circuit are orange; those of the chosen circuit are bold as well."""
    graph, blocks = analysis.reductions.graph, blocks_to_draw(analysis, circuit, focus)
    nodes: dict[Hashable, Node] = {}
    for index in blocks:
        block = analysis.problem.blocks[index]
        operations = ", ".join(block.operations)
        style = {**(_CHOSEN if index in circuit else {}), **({"penwidth": "3"} if index == focus else {})}
        nodes[index] = Node(block.name, operations, f"{block.name} {block.description}: {operations}", style)
    tangle_of = {block: tangle for tangle in graph.tangles(graph.blocks) for block in members_of(tangle)}
    chosen = set(zip(circuit, (*circuit[1:], *circuit[:1]), strict=True))
    drawn, arrows = bit_set(blocks), []
    for first in blocks:
        for second in members_of(graph.successors[first] & drawn):
            if (first, second) in chosen:
                arrows.append(Arrow(first, second, style={**ON_CIRCUIT, "penwidth": "3"}))
            elif tangle_of.get(first, 0) >> second & 1:
                arrows.append(Arrow(first, second, style={**ON_CIRCUIT, "penwidth": "1", "style": "dashed"}))
            else:
                arrows.append(Arrow(first, second))
    return Sketch(nodes, arrows).draw()


def circuit_graph(analysis: Analysis, circuit: Circuit) -> graphviz.Digraph:
    """Each head of the circuit as a frame around its operations, with the arcs that lead to the next."""
    problem, catalogue = analysis.problem, analysis.catalogue
    nodes: dict[Hashable, Node] = {
        (block, unit): unit_node(problem, analysis.family.units[unit])
        for block in circuit
        for unit in catalogue.units[block]
    }
    groups = [
        Group(problem.blocks[block].name, [(block, unit) for unit in catalogue.units[block]])
        for block in circuit
    ]
    arrows = [
        # The arc that closes the circuit must not order the frames.
        Arrow((first, before), (second, after), style={**ON_CIRCUIT, "constraint": str(second != circuit[0])})
        for first, second, before, after in circuit_arcs(catalogue, circuit)
    ]
    return Sketch(nodes, arrows, groups).draw()
