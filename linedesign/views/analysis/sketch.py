"""A graph as plain data, and its drawing with Graphviz. The colours read on light and on dark pages."""

import hashlib
import textwrap
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from statistics import fmean

import graphviz
import networkx as nx

MOST_NODES = 150
MOST_ARROWS = 400
"""Beyond these a drawing tells nothing, and the browser takes many seconds to lay it out."""

_LINE = 16
"""In characters."""
_WINDOW_WIDTH, _WINDOW_HEIGHT = 950, 400
"""What a laptop shows of a graph at a readable size, in Graphviz's units."""

GREY = "#7d8590"
INK = "#14181f"
ALERT = "#d55e00"
GROUP = "#1f8f76"
FONT = "Helvetica,Arial,sans-serif"

Style = Mapping[str, str]


@dataclass(frozen=True)
class Node:
    title: str
    detail: str = ""
    tooltip: str = ""
    style: Style = field(default_factory=dict)


@dataclass(frozen=True)
class Arrow:
    source: Hashable
    target: Hashable
    label: str = ""
    tooltip: str = ""
    style: Style = field(default_factory=dict)


@dataclass(frozen=True)
class Group:
    label: str
    members: Sequence[Hashable]


@dataclass(frozen=True)
class Drawing:
    """A graph in Graphviz's language, and what a viewer must know to make its parts clickable."""

    source: str
    id: str
    """That of the laid-out graph. It changes whenever the source does."""
    titles: Mapping[str, str]
    """Of the nodes, by id. An arrow's id is those of its ends, joined by a hyphen."""
    downwards: bool


@dataclass(frozen=True)
class Sketch:
    """Arrows and groups may name nodes that are not there, and are then drawn without them."""

    nodes: Mapping[Hashable, Node]
    arrows: Sequence[Arrow]
    groups: Sequence[Group] = ()

    def around(self, focus: Hashable, reach: int) -> "Sketch":
        """The nodes at most `reach` arrows before or after the focus, and those of its group."""
        if focus not in self.nodes:
            return self
        graph: nx.DiGraph[Hashable] = nx.DiGraph((arrow.source, arrow.target) for arrow in self.arrows)
        graph.add_node(focus)
        distance = dict(nx.single_source_shortest_path_length(graph, focus, reach))
        distance |= nx.single_source_shortest_path_length(graph.reverse(copy=False), focus, reach)
        distance |= {key: 0 for group in self.groups if focus in group.members for key in group.members}
        nearest = sorted((key for key in self.nodes if key in distance), key=distance.__getitem__)
        nodes = {key: self.nodes[key] for key in nearest}
        node = nodes[focus]
        nodes[focus] = Node(node.title, node.detail, node.tooltip, {**node.style, "penwidth": "3"})
        return Sketch(nodes, self.arrows, self.groups)

    def draw(self) -> Drawing:
        # Ids are generated, because graphviz reads a colon in a name as a port.
        ids = {key: f"n{number}" for number, key in enumerate(islice(self.nodes, MOST_NODES))}
        arrows = [arrow for arrow in self.arrows if arrow.source in ids and arrow.target in ids]
        downwards = self._fits_better_downwards(ids, arrows)
        graph = _blank_graph("TB" if downwards else "LR")
        for key, name in ids.items():
            node = self.nodes[key]
            label = _literal([*_wrapped(node.title), *_wrapped(node.detail)])
            graph.node(name, label, id=name, tooltip=_literal([node.tooltip or node.title]), **node.style)
        for number, group in enumerate(self.groups):
            if members := [ids[key] for key in group.members if key in ids]:
                graph.subgraph(_cluster(number, group, members))
        for arrow in arrows[:MOST_ARROWS]:
            lines = [line for part in arrow.label.splitlines() for line in _wrapped(part)]
            words = _literal(lines) if lines else None
            ends = f"{self.nodes[arrow.source].title} → {self.nodes[arrow.target].title}"
            tooltip = _literal([f"{ends} {arrow.tooltip}".strip()])
            tail, head = ids[arrow.source], ids[arrow.target]
            graph.edge(tail, head, words, id=f"{tail}-{head}", tooltip=tooltip, **arrow.style)
        if len(ids) < len(self.nodes) or len(arrows) > MOST_ARROWS:
            graph.attr(label="Too large to draw whole. Choose a focus to see the rest.", labelloc="t", labeljust="l")
        graph.attr(id=(digest := f"g{hashlib.sha256(ascii(graph.source).encode()).hexdigest()[:16]}"))
        return Drawing(graph.source, digest, {name: self.nodes[key].title for key, name in ids.items()}, downwards)

    def _fits_better_downwards(self, drawn: Iterable[Hashable], arrows: Sequence[Arrow]) -> bool:
        """Whether, left to right, the graph would overflow the window, and by more than from top to bottom."""
        graph: nx.DiGraph[Hashable] = nx.DiGraph((arrow.source, arrow.target) for arrow in arrows)
        graph.add_nodes_from(drawn)
        if not graph:
            return False
        layers = [len(layer) for layer in nx.topological_generations(nx.condensation(graph))]
        longest = (max(len(self.nodes[key].title), len(self.nodes[key].detail)) for key in graph)
        width, height = 20 + 6 * fmean(min(_LINE, length) for length in longest), 28
        depth, breadth = len(layers), max(layers)
        across = max(depth * (width + 25) / _WINDOW_WIDTH, breadth * (height + 12) / _WINDOW_HEIGHT)
        downwards = max(breadth * (width + 12) / _WINDOW_WIDTH, depth * (height + 25) / _WINDOW_HEIGHT)
        return across > max(downwards, 1)


def _blank_graph(direction: str) -> graphviz.Digraph:
    text = {"fontname": FONT, "fontsize": "11", "fontcolor": GREY}
    spacing = {"nodesep": "0.16", "ranksep": "0.3", "pad": "0.08", "newrank": "true"}
    box = {"shape": "box", "style": "rounded,filled", "width": "0.4", "height": "0.3", "margin": "0.09,0.04"}
    return graphviz.Digraph(
        graph_attr={"rankdir": direction, "bgcolor": "transparent", "tooltip": " ", **spacing, **text},
        node_attr={**text, **box, "fillcolor": "#e8eef6", "color": GREY, "fontcolor": INK},
        edge_attr={**text, "color": GREY, "arrowsize": "0.75"},
    )


def _cluster(number: int, group: Group, members: Sequence[str]) -> graphviz.Digraph:
    cluster = graphviz.Digraph(f"cluster{number}")
    label = group.label
    if len(members) < len(group.members):
        label += f" (+{len(group.members) - len(members)})"
    cluster.attr(label=_literal(_wrapped(label)), tooltip=_literal([label]), labeljust="l")
    cluster.attr(style="rounded,dashed", color=GROUP, fontcolor=GROUP, penwidth="1.4", margin="6")
    for name in members:
        cluster.node(name)
    return cluster


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, width=_LINE, max_lines=5, placeholder=" …")


def _literal(lines: Iterable[str]) -> str:
    """Text that Graphviz shows as it is: it would read backslashes, entities and HTML."""
    printable = ("".join(each if each.isprintable() else " " for each in line[:500]) for line in lines)
    escaped = (line.replace("\\", "\\\\").replace("&", "&amp;") for line in printable)
    text: str = graphviz.nohtml("\\n".join(escaped))
    return text
