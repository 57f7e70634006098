"""Graphs of spindle heads: which must run before which, and what makes a circuit."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import islice

from linedesign.family.bits import bit_set, members_of
from linedesign.family.circuits import Circuit, circuit_arcs
from linedesign.studies.analysis import Analysis
from linedesign.views.analysis.graphs import ON_CIRCUIT
from linedesign.views.analysis.sketch import Arrow, Drawing, Node, Sketch, Style

MOST_HEADS = 24
"""Heads overlap, so their graph is far denser than that of the operations."""

_CHOSEN: Style = {**ON_CIRCUIT, "fillcolor": "#ffd9bf"}
_ON_OTHER_CIRCUIT: Style = {**ON_CIRCUIT, "penwidth": "1", "style": "dashed"}


def blocks_to_draw(analysis: Analysis, circuit: Circuit = (), focus: int | None = None) -> list[int]:
    """All if they are few. Otherwise, or with a focus, the heads that lie nearest to it or to the circuit."""
    graph = analysis.reductions.graph
    if focus is None and graph.blocks.bit_count() <= MOST_HEADS:
        return list(members_of(graph.blocks))
    centre = _centre(analysis, circuit, focus)
    near = 0
    for block in centre:
        near |= graph.successors[block] | graph.predecessors[block]
    on_circuits = near & analysis.circuits.blocks
    nearest = dict.fromkeys((*centre, *members_of(on_circuits), *members_of(near)))
    return list(nearest)[: max(MOST_HEADS // 2, len(centre))]


def block_graph(analysis: Analysis, circuit: Circuit = (), focus: int | None = None) -> Drawing:
    """Arrows on the chosen circuit are bold, and those on other circuits dashed."""
    graph, blocks = analysis.reductions.graph, blocks_to_draw(analysis, circuit, focus)
    nodes: dict[Hashable, Node] = {each: _head(analysis, each, circuit, focus) for each in blocks}
    tangle_of = {block: tangle for tangle in graph.tangles(graph.blocks) for block in members_of(tangle)}
    chosen, drawn = set(zip(circuit, (*circuit[1:], *circuit[:1]), strict=True)), bit_set(blocks)
    # In a neighbourhood, the arrows between the neighbours would hide the ones that matter.
    centre = set(blocks if drawn == graph.blocks else _centre(analysis, circuit, focus))
    arrows = []
    for first in blocks:
        for second in members_of(graph.successors[first] & drawn):
            style: Style = _ON_OTHER_CIRCUIT if tangle_of.get(first, 0) >> second & 1 else {}
            if (first, second) in chosen:
                arrows.append(Arrow(first, second, style=ON_CIRCUIT))
            elif first in centre or second in centre:
                arrows.append(Arrow(first, second, style=style))
    return Sketch(nodes, arrows).draw()


def circuit_graph(analysis: Analysis, circuit: Circuit) -> Drawing:
    """The heads of a circuit. Each arrow names the arcs between operations that make it."""
    label, arcs = analysis.family.label, defaultdict(list)
    for first, second, before, after in circuit_arcs(analysis.head_index, circuit):
        arcs[first, second].append(f"{label(before)} → {label(after)}")
    nodes: dict[Hashable, Node] = {each: _head(analysis, each, circuit) for each in circuit}
    arrows = [Arrow(*pair, "\n".join(names), style=ON_CIRCUIT) for pair, names in arcs.items()]
    return Sketch(nodes, arrows).draw()


def _centre(analysis: Analysis, circuit: Circuit, focus: int | None) -> list[int]:
    if focus is not None:
        return [focus]
    return list(circuit or islice(members_of(analysis.reductions.graph.blocks), 1))


def _head(analysis: Analysis, index: int, circuit: Circuit, focus: int | None = None) -> Node:
    block = analysis.problem.blocks[index]
    operations = ", ".join(block.operations)
    style = {**(_CHOSEN if index in circuit else {}), **({"penwidth": "3"} if index == focus else {})}
    return Node(block.name, operations, f"{block.name} {block.description}: {operations}", style)
