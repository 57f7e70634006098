from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.line import Line
from linedesign.model.problem import Product
from linedesign.model.result import Result
from linedesign.studies.answers import fastest_within_budget, fastest_within_stations, headroom, next_step
from linedesign.studies.curve import Curve
from linedesign.studies.figures import figures, proof
from linedesign.studies.sweep import sweep
from tests.brute_force import least_cost
from tests.problems import block, plan_problem, planned, simple_problem, workshop_problem

BLOCKS = [
    block("A", "1", 4, 10),
    block("B", "2", 5, 10),
    block("AB", "1 2", 7, 50),
    block("Fast", "1 2", 6, 500),
]
PROBLEM = simple_problem(BLOCKS, period=Fraction(900), time_unit="s", currency="EUR")
LINE = Line.of_blocks(PROBLEM, [["A", "B"]])


@pytest.fixture(scope="module")
def curve():
    return sweep(PROBLEM, Curve.blank(PROBLEM, Fraction(2), Fraction(12)))


def test_the_figures_of_a_line():
    problem = replace(PROBLEM, products=(Product("P", Fraction(200), Fraction(10)),))
    found = figures(problem, Line.of_blocks(problem, [["A"], ["B"]]))
    (product,) = found.products
    assert found.cost_split == {"Stations": 200, "Spindle heads": 20}
    assert (product.achieved, product.output, product.bottlenecks) == (5, 180, (2,))
    assert (found.utilisation, found.period_share) == (Fraction(9, 20), Fraction(10, 9))
    assert "111.1%" in found.period_warning


def test_a_line_that_falls_short_is_promised_no_growth():
    problem = replace(PROBLEM, products=(Product("P", Fraction(60)), Product("Q", Fraction(60))))
    problem = replace(problem, operations=tuple(replace(each, products=("P", "Q")) for each in problem.operations))
    assert "already falls short" in headroom(problem, LINE)


@pytest.mark.parametrize(
    ("status", "cost", "bound", "words"),
    [
        ("optimal", 100, 100, "proven cheapest"),
        ("feasible", 100001, 100000, "at most 0.1% above the cheapest"),
        ("feasible", 30, -20, "at most 50 EUR above the cheapest"),
        ("feasible", 30, None, "valid, but not proven cheapest"),
    ],
)
def test_the_proof_never_understates_the_gap(status, cost, bound, words):
    assert proof(Result(status, LINE, Fraction(cost), bound and Fraction(bound)), "EUR") == words


@pytest.mark.parametrize(("takt", "words"), [(10, "grow by 11.1%"), (9, "cannot grow"), (8, "already too slow")])
def test_headroom(takt, words):
    assert words in headroom(PROBLEM.with_common_cycle_time(Fraction(takt)), LINE)


def test_headroom_goes_by_the_demand_where_a_shorter_takt_is_given_beside_it():
    problem = replace(PROBLEM, products=(Product("P", demand=Fraction(80), cycle_time=Fraction(9)),))
    assert "grow by 25%" in headroom(problem, LINE)


def test_the_next_step(curve):
    answer = next_step(PROBLEM, curve, LINE, Fraction(120))
    assert answer.text == "The next faster line costs 30 EUR more: 150 EUR for 1 station at 7 s, or 128 parts a period."
    assert next_step(PROBLEM, curve, curve.steps[0].line, Fraction(220)).text.startswith("No line is faster")


def test_the_fastest_line_within_a_budget(curve):
    assert fastest_within_budget(PROBLEM, curve, Fraction(219)).step.cycle_time == 7
    assert fastest_within_budget(PROBLEM, curve, Fraction(220)).step.cycle_time == 5
    assert fastest_within_budget(PROBLEM, curve, Fraction(119)).text.startswith("No line is within 119 EUR")


def test_the_fastest_line_on_one_station_need_not_be_on_the_curve(curve):
    answer = fastest_within_stations(PROBLEM, 1, 20)
    assert (answer.step.cycle_time, answer.step.cost) == (6, 600)
    assert answer.step not in curve.steps
    too_few = simple_problem(BLOCKS[:2], max_blocks_per_station=1)
    assert fastest_within_stations(too_few, 1, 20).text.startswith("No line fits on at most 1 station")


def test_the_fastest_line_may_take_no_time():
    problem = simple_problem([block("Slow", "1", 1, 10), block("Instant", "1", 0, 50)])
    answer = fastest_within_stations(problem, 1, 20)
    assert (answer.step.cycle_time, answer.step.cost) == (0, 150)
    assert "may exist" not in answer.text


@pytest.mark.parametrize("seed", range(12))
def test_the_fastest_line_on_two_stations_is_that_of_brute_force(seed):
    problem = workshop_problem(seed, built=seed % 3 > 0, stations=seed % 4 > 0, size=4)
    problem = replace(problem, settings=replace(problem.settings, max_stations=2))
    answer = fastest_within_stations(problem, 2, 600)
    faster = answer.step.cycle_time - Fraction(1, 10**9) if answer.step else Fraction(999)
    assert least_cost(problem.with_common_cycle_time(faster)) is None
    if answer.step:
        assert least_cost(problem.with_common_cycle_time(answer.step.cycle_time)) == answer.step.cost
    assert "may exist" not in answer.text and "in time" not in answer.text


def test_an_answer_names_the_copies_and_a_takt_that_the_line_keeps():
    problem = plan_problem([planned("1", time=40)], max_copies=3)
    answer = fastest_within_stations(problem, 1, 600)
    assert "1 station and 2 more copies at 13.34 s" in answer.text
    assert "needs 13.34 s a part with its 3 copies" in headroom(problem, answer.step.line)


def test_the_products_outputs_add_up_to_what_the_line_makes_in_a_period():
    """Each as if it alone were made, two products read as twice the volume."""
    problem = simple_problem([block("A", "1", 5, 1)], period=Fraction(1000), period_use="shared", idle_blocks="run")
    problem = replace(problem, products=(Product("P", Fraction(30)), Product("Q", Fraction(10))))
    found = figures(problem, Line.of_blocks(problem, ["A"]))
    assert (found.output_label, found.outputs) == ("Output in the demand's mix", (150, 50))


def test_a_line_that_just_fits_is_not_said_to_need_more_than_the_takt():
    problem = simple_problem([block("A", "1", "68.844", 1)], "68.8449")
    assert "needs 68.844 for P, and the takt allows 68.844" in headroom(problem, Line.of_blocks(problem, ["A"]))
