"""The merged graph, against networkx's own closure and reduction."""

import networkx as nx

from linedesign.family.bits import members_of
from linedesign.family.merge import merge
from tests.problems import random_problem


def test_units_and_arcs_are_the_reduced_condensation_of_the_superposed_graph():
    macros = redundant = 0
    for seed in range(400):
        problem = random_problem(seed)
        family = merge(problem)
        graph = nx.DiGraph((arc.before, arc.after) for arc in problem.arcs)
        graph.add_nodes_from(problem.operation_named)
        assert set(map(frozenset, family.units)) == set(map(frozenset, nx.strongly_connected_components(graph)))
        condensed = nx.condensation(graph, [set(unit) for unit in family.units])
        assert set(family.arcs) == set(nx.transitive_reduction(condensed).edges)
        assert set(family.redundant_arcs) == set(condensed.edges) - set(family.arcs)
        assert all(before < after for before, after in family.arcs)
        for unit in condensed:
            assert set(members_of(family.ancestors[unit])) == nx.ancestors(condensed, unit)
            assert set(members_of(family.descendants[unit])) == nx.descendants(condensed, unit)
        macros += len(family.macro_operations)
        redundant += len(family.redundant_arcs)
    assert macros and redundant
