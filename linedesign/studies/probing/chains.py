"""Chains of precedence rules that prove, without a solve, that no line exists."""

from collections import Counter
from itertools import pairwise

import networkx as nx

from linedesign.family.buildable import Buildable
from linedesign.model.problem import Block, Problem
from linedesign.studies.probing.rules import Rule, indices, rules_of


def impossible_chain(problem: Problem) -> tuple[Rule, ...]:
    """The pins and a chain that runs against them, or that ties unavoidable heads in a circle; or nothing.

    Both arguments need each head to perform all its operations.
    """
    if problem.settings.partial_blocks:
        return ()
    graph = _precedence_graph(problem)
    path = _against_pins(problem, graph) or _circle(problem, graph)
    chain = {graph.edges[step]["rule"] for step in pairwise(path) if step in graph.edges}
    return tuple(rule for rule in rules_of(problem) if rule.kind == "pin" or rule in chain) if path else ()


def path_against_pins(problem: Problem) -> list[str]:
    """The shortest path of operations from a fixed head to one on an earlier station, or none."""
    return [] if problem.settings.partial_blocks else _against_pins(problem, _precedence_graph(problem))


def _precedence_graph(problem: Problem) -> "nx.DiGraph[str]":
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(problem.operation_named)
    for rule in rules_of(problem):
        for index in indices([rule], "arc"):
            graph.add_edge(problem.arcs[index].before, problem.arcs[index].after, rule=rule)
    return graph


def _against_pins(problem: Problem, graph: "nx.DiGraph[str]") -> list[str]:
    fixed = [(block.station, block.operations) for block in problem.blocks if block.station]
    paths = []
    for station, operations in fixed:
        reached = nx.multi_source_dijkstra_path(graph, set(operations))
        earlier = (name for other, names in fixed if other < station for name in names)
        paths += [reached[name] for name in earlier if name in reached]
    return min(paths, key=len, default=[])


def _circle(problem: Problem, graph: "nx.DiGraph[str]") -> list[str]:
    """A path that leaves an unavoidable head and comes back to it."""
    heads = _unavoidable_heads(problem)
    joined = graph.copy()
    for head in heads:
        nx.add_cycle(joined, head.operations)
    parts = enumerate(nx.strongly_connected_components(joined))
    part_of = {name: number for number, part in parts for name in part}
    for head in heads:
        for before, after in graph.out_edges(head.operations):
            if after not in head.operations and part_of[before] == part_of[after]:
                return [before, *nx.shortest_path(joined, after, before)]
    return []


def _unavoidable_heads(problem: Problem) -> list[Block]:
    """Those that are required, or that alone offer an operation for which no head can be built."""
    allowed = [block for block in problem.blocks if block.use != "never"]
    offers = Counter(name for block in allowed for name in block.operations)
    buildable = Buildable(problem)
    sole = {name for name, count in offers.items() if count == 1 and not buildable.heads([name])}
    return [block for block in allowed if block.required or not sole.isdisjoint(block.operations)]
