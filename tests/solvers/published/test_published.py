"""The method `published`: right whenever it claims a proof, and silent about proof when it guessed."""

import threading
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from linedesign.family.head_index import HeadIndex
from linedesign.family.merge import merge
from linedesign.family.reductions import Reductions
from linedesign.model.checker import check
from linedesign.model.errors import InputError
from linedesign.model.pricing import price
from linedesign.model.problem import InstalledBlock, Product
from linedesign.solvers import solve
from linedesign.solvers.published.method import run
from linedesign.solvers.runtime.protocol import Reporter
from tests.brute_force import least_cost
from tests.problems import block, random_problem, simple_problem

# The circuit A → B → C → A. Its dearest head for each operation, A, belongs to the cheapest line.
RING = [block("A", "1 2", 1, 30), block("B", "3 4", 1, 20), block("C", "5 6", 1, 10)]
RING_ARCS = [("2", "3"), ("4", "5"), ("6", "1")]


def singles(names, cost):
    return [block(f"S{name}", name, 1, cost) for name in names]


def as_family(problem):
    """A second product with the same needs, so that the family program is used."""
    twin = Product("Q", cycle_time=problem.cycle_times["P"])
    operations = tuple(replace(each, products=("P", "Q")) for each in problem.operations)
    return replace(problem, products=(*problem.products, twin), operations=operations)


either_program = pytest.mark.parametrize("shape", [lambda problem: problem, as_family], ids=["one", "family"])


def test_agrees_with_brute_force_whenever_it_claims_a_proof():
    seen = set()
    for seed in range(120):
        problem = random_problem(seed)
        optimum, result = least_cost(problem), solve(problem, "published", 60)
        guessed = bool(Reductions(HeadIndex(problem, merge(problem))).guessed)
        seen.add((result.status, len(problem.products) > 1))
        if guessed:
            assert (result.status, result.bound) == ("unknown" if optimum is None else "feasible", None), seed
            assert optimum is None or result.cost >= optimum, seed
        else:
            assert result.status == ("infeasible" if optimum is None else "optimal"), seed
            assert result.cost == optimum, seed
        assert result.line is None or not check(problem, result.line), seed
    assert seen >= {(status, family) for status in ("optimal", "infeasible") for family in (False, True)}
    assert "feasible" in dict(seen)


@either_program
def test_circuit_rule_loses_the_optimum_that_the_exact_method_finds(shape):
    problem = shape(simple_problem([*RING, *singles("12", 100), *singles("3456", 25)], arcs=RING_ARCS))
    published, exact = solve(problem, "published", 60), solve(problem, "mip", 60)
    assert (exact.status, exact.cost) == ("optimal", least_cost(problem)) == ("optimal", 190)
    assert (published.status, published.cost, published.bound) == ("feasible", 330, None)
    assert "circuit rule removed A," in published.notes[0]


def test_circuit_rule_that_loses_every_line_is_undone_and_nothing_is_claimed():
    problem = simple_problem([*RING, *singles("3456", 25)], arcs=RING_ARCS)
    result = solve(problem, "published", 60)
    assert (result.status, result.cost, result.bound) == ("feasible", least_cost(problem), None)
    assert "the others were tried" in result.notes[1]


@either_program
def test_loop_keeps_both_heads_as_alternatives(shape):
    loop = [block("A", "1 2", 1, 11), block("B", "3 4", 1, 10)]
    problem = shape(simple_problem([*loop, *singles("1234", 50)], arcs=[("1", "3"), ("4", "2")]))
    result = solve(problem, "published", 60)
    assert (result.status, result.cost) == ("optimal", 210)


@either_program
def test_circuit_that_the_rule_had_no_time_for_is_still_forbidden(shape, monkeypatch):
    monkeypatch.setattr("linedesign.family.reductions._CIRCUIT_RULE_STEPS", 0)
    problem = shape(simple_problem([*RING, *singles("123456", 25)], arcs=RING_ARCS))
    heard = {}
    report = Reporter(heard.__setitem__, threading.Event())
    run(SimpleNamespace(problem=problem, seed=0), report)
    assert not check(problem, heard["line"])
    assert price(problem, heard["line"]).total == least_cost(problem) == 180


def test_stations_are_paid_for_when_the_printed_last_station_set_is_empty():
    problem = as_family(simple_problem(singles("123", 1), arcs=[("1", "2"), ("2", "3")], max_blocks_per_station=1))
    assert Reductions(HeadIndex(problem, merge(problem))).published_windows.last_blocks == ()
    result = solve(problem, "published", 60)
    assert (result.status, result.cost) == ("optimal", 303)


def test_epsilon_never_outweighs_one_step_of_cost():
    # The dearer line has its last operations on station 1, which ε·k favours.
    blocks = [*singles("1234", 0), block("ALL", "1 2 3 4", 1, "0.01")]
    arcs = [("1", "2"), ("2", "3"), ("3", "4")]
    result = solve(as_family(simple_problem(blocks, 1, arcs, station_cost=0)), "published", 60)
    assert (result.status, result.cost, len(result.line.stations)) == ("optimal", 0, 4)


@either_program
def test_station_that_is_too_slow_by_a_hair_is_not_used(shape):
    blocks = [block("A", "1", "5.000000001", 1), block("B", "2", 5, 1), block("C", "3", "9.9", 1)]
    result = solve(shape(simple_problem(blocks, cycle_time=10)), "published", 60)
    assert (result.status, result.cost) == ("optimal", 303)


@pytest.mark.parametrize(
    ("pins", "more", "named"),
    [
        ({"use": "never"}, {}, "pins"),
        ({"station": 1}, {}, "pins"),
        ({}, {"partial_blocks": True}, "partly used heads"),
        ({}, {"installed": [InstalledBlock("A", 1, Fraction(1))]}, "an installed line"),
    ],
)
def test_refuses_what_the_chapter_lacks_and_names_a_method_that_handles_it(pins, more, named):
    with pytest.raises(InputError, match=f"{named}.*auto"):
        solve(simple_problem([block("A", "1", 1, 1, **pins)], **more), "published")
