"""What the graphs hold. The browser test shows that Graphviz draws them."""

import re
from dataclasses import replace
from itertools import pairwise

from linedesign.family.merge import merge
from linedesign.model.problem import Arc, Inclusion
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.tables.files import load
from linedesign.views.analysis.graphs import merged_graph, precedence_graph, superposed_graph
from linedesign.views.analysis.sketch import ALERT, MOST_NODES
from tests.problems import block, simple_problem


def parts(graph):
    """The attributes of each node and arrow, by label."""
    nodes = re.findall(r'^\t(n\d+) \[label=("[^"]*"|\S+)(.*)', graph.source, re.MULTILINE)
    label = {name: text.strip('"') for name, text, _ in nodes}
    arrows = re.findall(r"(n\d+) -> (n\d+)(.*)", graph.source)
    return {label[name]: rest for name, _, rest in nodes}, {(label[a], label[b]): rest for a, b, rest in arrows}


def chain(length, **changes):
    names = [str(number) for number in range(length)]
    return replace(simple_problem([block(f"H{name}", name, 1, 1) for name in names], 10, pairwise(names)), **changes)


def test_a_cycle_stands_out_but_not_the_contrary_orders_of_two_products():
    problem = load(CHAPTER_EXAMPLE.path)
    assert ALERT not in precedence_graph(problem).source
    _, arrows = parts(precedence_graph(replace(problem, arcs=(*problem.arcs, Arc("7", "4", ("P1",))))))
    assert [pair for pair, style in arrows.items() if ALERT in style] == [("4", "7"), ("7", "4")]


def test_focus_keeps_the_neighbourhood_and_the_inclusion_set():
    nodes, _ = parts(precedence_graph(chain(120, inclusions=(Inclusion(("60", "100")),)), focus="60", reach=2))
    assert set(nodes) == {"58", "59", "60", "61", "62", "100"}


def test_huge_graph_is_cut_short_and_says_so():
    graph = precedence_graph(chain(1200))
    assert len(parts(graph)[0]) == MOST_NODES
    assert "Too large to draw whole" in graph.source


def test_merged_graph_tells_arcs_apart_by_product():
    problem = load(CHAPTER_EXAMPLE.path)
    nodes, arrows = parts(merged_graph(problem, merge(problem)))
    assert [name for name, style in nodes.items() if "peripheries" in style] == ["2 + 5", "10 + 11 + 12"]
    assert "label=P3" in arrows["1", "13"] and "label" not in arrows["4", "7"]
    assert ("1", "4") not in arrows
    assert "redundant" in parts(merged_graph(problem, merge(problem), redundant=True))[1]["1", "4"]


def test_product_filter_leaves_out_what_the_product_lacks():
    problem = load(CHAPTER_EXAMPLE.path)
    nodes, arrows = parts(superposed_graph(problem, merge(problem), product="P3"))
    assert set(problem.operation_named) - set(nodes) == {"3", "6"}
    assert ("5", "2") in arrows and ("2", "5") not in arrows
