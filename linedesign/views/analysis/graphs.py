"""Precedence graphs: one product's, and the family's before and after merging."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from linedesign.family.bits import members_of
from linedesign.family.merge import Family, merge_sets
from linedesign.model.problem import Problem
from linedesign.views.analysis.sketch import ALERT, Arrow, Drawing, Group, Node, Sketch, Style

SAME_STATION = "same station"
MACRO: Style = {"fillcolor": "#ffe2a8", "peripheries": "2"}
ON_CIRCUIT: Style = {"color": ALERT, "penwidth": "2.2"}
# Colours of Okabe and Ito that stand out on white and on black. The label says the same in words.
PRODUCT_COLOURS = ("#2b8cca", "#c98500", "#c2669b", "#009e73", "#8a7fe0")


def precedence_graph(
    problem: Problem, product: str | None = None, *, focus: str | None = None, reach: int = 2
) -> Drawing:
    """The arcs as typed, of one product or of all. The problem may be half finished: a cycle's arcs stand out."""
    nodes: dict[Hashable, Node] = {
        name: _operation(name, description) for name, description in operations_of(problem, product).items()
    }
    cyclic = arcs_on_cycles(problem, product)
    arrows = []
    for pair, owners in _owners(problem, {each.name: each.name for each in problem.operations}).items():
        if product in (None, *owners):
            needed = {*problem.operation_named[str(pair[0])].products} & {
                *problem.operation_named[str(pair[1])].products
            }
            arrow = Arrow(*pair) if product or owners == needed else _arrow(problem, pair, owners)
            arrows.append(replace(arrow, tooltip="(on a cycle)", style=ON_CIRCUIT) if pair in cyclic else arrow)
    inclusions = ([name for name in each.operations if name in nodes] for each in problem.inclusions)
    groups = _inclusion_groups(each for each in inclusions if len(each) > 1)
    return Sketch(nodes, arrows, groups).around(focus, reach).draw()


def operations_of(problem: Problem, product: str | None) -> dict[str, str]:
    """The names and descriptions of one product's operations, or of all."""
    return {each.name: each.description for each in problem.operations if product in (None, *each.products)}


def arcs_on_cycles(problem: Problem, product: str | None) -> set[tuple[str, str]]:
    """Only a cycle within one product counts: two products may order operations in contrary ways."""
    found = set()
    for name in [product] if product else [each.name for each in problem.products]:
        graph: nx.DiGraph[str] = nx.DiGraph((arc.before, arc.after) for arc in problem.arcs if name in arc.products)
        part = {node: index for index, each in enumerate(nx.strongly_connected_components(graph)) for node in each}
        found |= {(before, after) for before, after in graph.edges if part[before] == part[after]}
    return found


def superposed_graph(
    problem: Problem, family: Family, *, product: str | None = None, focus: str | None = None, reach: int = 2
) -> Drawing:
    """Every product's arcs on one graph. Operations that contrary arcs tie together are marked."""
    nodes: dict[Hashable, Node] = {
        each.name: _operation(
            each.name, each.description, MACRO if len(family.units[family.unit_of[each.name]]) > 1 else {}
        )
        for each in problem.operations
        if product is None or product in each.products
    }
    owners = _owners(problem, {name: name for name in family.unit_of})
    arrows = [_arrow(problem, pair, products) for pair, products in owners.items() if product in (None, *products)]
    groups = _inclusion_groups(each.operations for each in problem.inclusions)
    return Sketch(nodes, arrows, groups).around(focus, reach).draw()


def merged_graph(
    problem: Problem,
    family: Family,
    *,
    product: str | None = None,
    focus: str | None = None,
    reach: int = 2,
    redundant: bool = False,
) -> Drawing:
    """The family's graph with each macro-operation as one node. `redundant` adds the deleted arcs, dotted."""
    known = problem.operation_named
    nodes: dict[Hashable, Node] = {
        index: _unit_node(problem, unit)
        for index, unit in enumerate(family.units)
        if product is None or any(product in known[name].products for name in unit)
    }
    owners = _owners(problem, family.unit_of)
    arrows = [_arrow(problem, pair, owners[pair]) for pair in family.arcs]
    for pair in family.redundant_arcs:
        # The path that makes an arc redundant may lead through an operation that this product lacks.
        between = family.descendants[pair[0]] & family.ancestors[pair[1]]
        if redundant or (product in owners[pair] and _hides_any(nodes, between)):
            arrows.append(Arrow(*pair, "redundant", style={"style": "dotted", "penwidth": "1.4"}))
    groups = [Group(SAME_STATION, units) for units in family.inclusions]
    return Sketch(nodes, arrows, groups).around(family.unit_of.get(focus or ""), reach).draw()


def gloss(name: str, description: str) -> str:
    """The description to show beside a name: none if the name is in words and speaks for itself."""
    return "" if " " in name else description


def _unit_node(problem: Problem, unit: Sequence[str]) -> Node:
    known = problem.operation_named
    if len(unit) == 1:
        return _operation(unit[0], known[unit[0]].description)
    described = "; ".join(f"{name} {known[name].description}".strip() for name in unit)
    return Node(" + ".join(unit), tooltip=f"Macro-operation: {described}", style=MACRO)


def _hides_any(nodes: Mapping[Hashable, Node], units: int) -> bool:
    return any(unit not in nodes for unit in members_of(units))


def _operation(name: str, description: str, style: Style | None = None) -> Node:
    return Node(name, gloss(name, description), f"{name} {description}".strip(), style or {})


def _owners(problem: Problem, node_of: Mapping[str, Hashable]) -> dict[tuple[Hashable, Hashable], set[str]]:
    """The products that have each arc."""
    owners: dict[tuple[Hashable, Hashable], set[str]] = defaultdict(set)
    for arc in problem.arcs:
        owners[node_of[arc.before], node_of[arc.after]].update(arc.products)
    return owners


def _arrow(problem: Problem, pair: tuple[Hashable, Hashable], owners: set[str]) -> Arrow:
    """Grey for an arc of every product; otherwise a strand of colour for each product, and their names."""
    having = {index: each.name for index, each in enumerate(problem.products) if each.name in owners}
    if len(having) == len(problem.products):
        return Arrow(*pair, tooltip="(all products)")
    names = ", ".join(having.values())
    colours = dict.fromkeys(PRODUCT_COLOURS[index % len(PRODUCT_COLOURS)] for index in having)
    style = {"color": ":".join(colours), "penwidth": "1.3"}
    if len(colours) == 1:
        style["fontcolor"] = style["color"]
    return Arrow(*pair, names, f"({names})", style)


def _inclusion_groups(inclusions: Iterable[Sequence[str]]) -> list[Group]:
    """Sets that meet are drawn as one, as they must all share a station."""
    sets = list(inclusions)
    names = list(dict.fromkeys(name for each in sets for name in each))
    position = {name: index for index, name in enumerate(names)}
    merged = merge_sets([position[name] for name in each] for each in sets)
    return [Group(SAME_STATION, [names[index] for index in each]) for each in merged]
