"""The checker is the last word on a line, so each rule has a line that breaks it alone."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.pricing import price
from linedesign.model.problem import Exclusion, Inclusion, InstalledBlock, Operation, Product
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import block, plan_problem, planned, random_problem, simple_problem

BLOCKS = [block("A", "1", 4, 10), block("B", "2", 4, 10), block("C", "3", 4, 10), block("D", "2 3", 4, 10)]


def pinned(**pins):
    return [replace(BLOCKS[0], **pins), *BLOCKS[1:]]


@pytest.mark.parametrize(
    ("rule", "words", "stations", "changes"),
    [
        ("cover", "No head performs operation 1", ["D"], {}),
        ("cover", "more than once, by B, D", ["AB", "D"], {}),
        ("precedence", "2 must not come after 1", ["AD"], {"arcs": [("2", "1")]}),
        ("precedence", "D on station 2 runs after A on station 1", ["A", "D"], {"arcs": [("2", "1")]}),
        ("cycle_time", "needs 12 for P", ["ABC"], {}),
        ("cycle_time", "needs 10.001 for P", ["AD"], {"transfer_time": Fraction("2.001")}),
        ("inclusion", "stations 1, 2", ["A", "D"], {"inclusions": [Inclusion(("1", "3"))]}),
        ("exclusion", "Heads A, D", ["AD"], {"exclusions": [Exclusion(blocks=("A", "D"))]}),
        ("exclusion", "Operations 2, 3", ["A", "D"], {"exclusions": [Exclusion(operations=("2", "3"))]}),
        ("size", "2 stations", ["A", "D"], {"max_stations": 1}),
        ("size", "2 heads", ["AD"], {"max_blocks_per_station": 1}),
        ("size", "no head", ["AD", ""], {}),
        ("pin", "banned", ["AD"], {"blocks": pinned(use="never")}),
        ("pin", "fixed to station 2", ["AD"], {"blocks": pinned(station=2)}),
        ("pin", "required", ["AD"], {"blocks": [*BLOCKS, block("E", "1", 1, 1, use="must")]}),
    ],
)
def test_a_broken_rule_is_named(rule, words, stations, changes):
    problem = simple_problem(**{"blocks": BLOCKS, **changes})
    (violation,) = check(problem, Line.of_blocks(problem, stations))
    assert violation.rule == rule
    assert words in violation.text


def test_a_partly_used_head_cannot_stand_on_two_stations():
    line = Line(((Placement("A", ("1",)), Placement("D", ("2",))), (Placement("D", ("3",)),)))
    (violation,) = check(simple_problem(BLOCKS, partial_blocks=True), line)
    assert (violation.text, violation.stations) == ("Head D is used 2 times.", (1, 2))


def test_a_built_head_must_perform_something():
    problem = plan_problem([planned("1", time=5)])
    head_type = problem.head_types[0].name
    line = Line(((Placement("H1", ("1",), head_type), Placement("H2", (), head_type)),))
    assert "Head H2 cannot be built: it performs no operation." in [each.text for each in check(problem, line)]


def test_part_of_an_exclusion_may_share_a_station():
    problem = simple_problem(BLOCKS, exclusions=[Exclusion(blocks=("A", "B", "C"))])
    assert not check(problem, Line.of_blocks(problem, ["AB", "C"]))


def test_a_block_is_partly_used_only_where_that_is_allowed():
    line = Line(((Placement("A", ("1",)), Placement("B", ("2",))), (Placement("D", ("3",)),)))
    assert "leaves out operation 2" in check(simple_problem(BLOCKS), line)[0].text
    assert not check(simple_problem(BLOCKS, partial_blocks=True), line)


def test_unknown_names_are_reported_and_do_not_raise():
    line = Line(((Placement("X", ("1",)), Placement("D", ("2", "3", "9"))),))
    texts = [violation.text for violation in check(simple_problem(BLOCKS), line)]
    assert texts == ["Head X on station 1 is not in the catalogue.", "Head D cannot perform operation 9."]


@pytest.mark.parametrize(("idle_blocks", "valid"), [("skip", True), ("run", False)])
def test_a_block_counts_for_a_product_that_does_not_need_it_only_if_idle_blocks_run(idle_blocks, valid):
    problem = simple_problem(BLOCKS, idle_blocks=idle_blocks)
    problem = replace(
        problem,
        products=(*problem.products, Product("Q", cycle_time=Fraction(4))),
        operations=(Operation("1", ("P", "Q")), *problem.operations[1:]),
    )
    assert (not check(problem, Line.of_blocks(problem, ["AD"]))) == valid


def test_checker_and_prices_agree_with_brute_force_on_valid_and_shuffled_lines():
    rng, refused = random.Random(0), 0
    for seed in range(60):
        problem = random_problem(seed, extended=True)
        lines = list(valid_lines(problem))
        valid = {tuple(map(frozenset, line.stations)) for line in lines}
        for line in lines[:10]:
            assert not check(problem, line)
            assert (price(problem, line).total, price(problem, line).disturbed) == cost_and_disturbance(problem, line)
            stations = [[] for _ in line.stations]
            for _, _, placement in line.placements():
                rng.choice(stations).append(placement)
            if tuple(map(frozenset, stations)) not in valid:
                refused += 1
                assert check(problem, Line(tuple(map(tuple, stations))))
    assert refused > 50


def test_a_new_station_may_go_between_two_installed_ones():
    installed = [InstalledBlock("A", 1, Fraction(7)), InstalledBlock("C", 2, Fraction(7))]
    problem = simple_problem(BLOCKS, installed=[*installed, InstalledBlock("D", 2, removal_cost=Fraction(-3))])
    priced = price(problem, Line.of_blocks(problem, ["A", "B", "C"]))
    assert (priced.origins, priced.removed, priced.total) == ((1, None, 2), ("D",), 100 + 10 - 3)


def test_numbers_read_well():
    assert decimal_text(Fraction("-1234.50")) == "-1234.5"
    assert readable(Fraction("12500.456"), "EUR") == "12,500.46 EUR"
    assert readable(Fraction("0.004")) == "0.004"
