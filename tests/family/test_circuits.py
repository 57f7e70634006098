"""Circuits of blocks, against networkx on small graphs and within their budgets on hostile ones."""

import networkx as nx

from linedesign.family.bits import members_of
from linedesign.family.circuits import MOST_CIRCUITS, circuit_arcs, longest_circuit, shortest_circuits
from linedesign.family.head_index import HeadIndex
from linedesign.family.merge import merge
from linedesign.family.reductions import Reductions
from tests.problems import block, random_problem, simple_problem


def reductions_of(problem):
    return Reductions(HeadIndex(problem, merge(problem)))


def as_networkx(reductions):
    """From the definition: t precedes r when t holds a unit outside r that directly precedes one in r."""
    head_index, blocks = reductions.head_index, list(members_of(reductions.graph.blocks))
    return nx.DiGraph(
        (t, r)
        for t in blocks
        for r in blocks
        for before, after in head_index.family.arcs
        if before in head_index.units[t] and before not in head_index.units[r] and after in head_index.units[r]
    )


def from_lowest(circuit):
    start = circuit.index(min(circuit))
    return (*circuit[start:], *circuit[:start])


def test_all_circuits_are_listed_shortest_first_and_the_longest_is_found():
    longest = 0
    for seed in range(300):
        reductions = reductions_of(random_problem(seed))
        graph = reductions.graph
        expected = {from_lowest(each) for each in nx.simple_cycles(as_networkx(reductions))}
        found = shortest_circuits(graph)
        assert list(map(len, found.shortest)) == sorted(map(len, expected))[:MOST_CIRCUITS]
        assert len(expected.intersection(found.shortest)) == len(found.shortest)
        assert found.complete == (len(expected) <= MOST_CIRCUITS)
        assert set(members_of(found.blocks)) == {each for circuit in expected for each in circuit}
        for circuit in found.shortest[:3]:
            assert {arc[0] for arc in circuit_arcs(reductions.head_index, circuit)} == set(circuit)
        if largest := [longest_circuit(graph, tangle, 10**6) for tangle in graph.tangles(graph.blocks)]:
            assert {from_lowest(each) for each in largest} <= expected
            assert max(map(len, largest)) == max(map(len, expected))
            longest = max(longest, *map(len, largest))
    assert longest > 4


def test_circuit_rule_leaves_only_loops():
    for seed in range(300):
        reductions = reductions_of(random_problem(seed))
        graph = as_networkx(reductions)
        graph.remove_nodes_from(each.block for each in reductions.by_circuit_rule)
        assert all(len(circuit) == 2 for circuit in nx.simple_cycles(graph))


def test_circuit_rule_starts_from_the_largest_circuit():
    # A → B → C → A lies within A → B → C → D → A. Starting from the small one would spare D.
    heads = [block("A", "a1 a2", 1, 30), block("B", "b1 b2", 1, 20), block("C", "c1 c2", 1, 10)]
    arcs = [("a2", "b1"), ("b2", "c1"), ("c2", "a1"), ("c2", "d1"), ("d2", "a1")]
    reductions = reductions_of(simple_problem([*heads, block("D", "d1 d2", 1, 40)], arcs=arcs))
    assert [each.block for each in reductions.by_circuit_rule] == [3, 0]


def test_search_ends_on_500_blocks_with_exponentially_many_circuits():
    # A ring of 50 stages with 10 heads each has 10^50 circuits, and none shorter than 50.
    heads = [block(f"H{n}_{copy}", f"in{n} out{n}", 1, 1 + copy) for n in range(50) for copy in range(10)]
    reductions = reductions_of(simple_problem(heads, arcs=[(f"out{n}", f"in{(n + 1) % 50}") for n in range(50)]))
    found = shortest_circuits(reductions.graph)
    assert (len(found.shortest), found.complete, found.blocks.bit_count()) == (MOST_CIRCUITS, False, 500)
    assert {len(circuit) for circuit in found.shortest} == {50}
    assert reductions.published_blocks == 0
