"""Units, turrets, stages and the limits of a built head, in the checker and the price."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.pricing import price
from linedesign.model.problem import HeadType, Stage
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import plan_problem, planned, workshop_problem

TYPES = [HeadType("Drill", Fraction(50), max_power=Fraction(3)), HeadType("Mill", Fraction(70), on_turret=False)]
OPERATIONS = [planned("a", "left", time=10), planned("b", "left", time=20), planned("c", "top", time=31)]
PRICES = {"unit_cost": Fraction(7), "turret_cost": Fraction(11), "index_time": Fraction(2)}


def head(operations, head_type="Drill"):
    return Placement(operations.upper(), tuple(operations), head_type)


def by_side(arcs=(), operations=OPERATIONS, **settings):
    settings = {"activation": "by_side", "max_heads_per_side": 2, **PRICES, **settings}
    return plan_problem(operations, TYPES, arcs=arcs, **settings)


def texts(problem, *stations):
    return [each.text for each in check(problem, Line(Station(each).in_turns(problem) for each in stations))]


def test_a_turret_indexes_for_each_head_and_units_work_at_once():
    station = Station([head("a"), head("b"), head("c")], [1, 2, 1])
    assert station.time(by_side(), "P") == (2 + 10) + (2 + 20)
    assert price(by_side(), Line([station.with_copies(2)])).units == 2 * (7 + 11 + 7)


@pytest.mark.parametrize(
    ("problem", "heads", "words"),
    [
        (by_side(max_heads_per_side=1), [head("a"), head("b"), head("c")], "2 heads on side left"),
        (by_side(max_sides_per_station=1), [head("ab"), head("c")], "has 2 units; the limit is 1"),
        (by_side(), [head("a", "Mill"), head("b"), head("c")], "its type cannot be on a turret"),
        (by_side([("c", "b")]), [head("c"), head("a"), head("b")], "different units"),
        (by_side([("b", "a")]), [head("c"), head("a"), head("b")], "must not come after"),
    ],
)
def test_each_rule_of_a_unit_is_named(problem, heads, words):
    (text,) = texts(problem, heads)
    assert words in text


def test_a_station_takes_the_lowest_stage_that_fits_and_stages_never_fall():
    stages = [Stage(10, ("left",), Fraction(5)), Stage(20, ("top",), Fraction(6)), Stage(30, ("left",))]
    problem = by_side(stages=stages)
    line = Line([(head("a"),), (head("c"),), (head("b"),)])
    assert (line.stages(problem), price(problem, line).stages, check(problem, line)) == ((10, 20, 30), 11, ())
    assert "No one stage" in texts(problem, [head("ab"), head("c")])[0]
    early = replace(problem, operations=(OPERATIONS[0], replace(OPERATIONS[1], stage=10), OPERATIONS[2]))
    assert "follows a station of stage 20" in texts(early, *line.stations)[0]


def test_power_and_a_share_of_the_feed_limit_a_built_head():
    cuts = [planned("a", stroke=10, feed=100, power=1, spindles=2, passes=2), planned("b", stroke=15, feed=200)]
    assert Station([head("ab")]).time(by_side(operations=cuts), "P") == 12
    assert "needs at least 120" in texts(by_side(operations=cuts, min_feed_share=Fraction(3, 5)), [head("ab")])[0]
    strong = [cuts[0], replace(cuts[1], power=Fraction(3, 2))]
    assert "power of 3.5" in texts(by_side(operations=strong), [head("ab")])[0]


def test_the_checker_accepts_just_the_lines_that_brute_force_finds_and_prices_them_alike():
    rng, accepted, refused = random.Random(0), 0, 0
    for seed in range(70):
        problem = workshop_problem(seed, built=seed % 3 > 0, stations=seed % 2, by_side=True)
        lines = list(valid_lines(problem))
        valid = {tuple((frozenset(each), each.copies) for each in line.stations) for line in lines}
        for line in rng.sample(lines, min(len(lines), 12)):
            priced, accepted = price(problem, line), accepted + 1
            assert not check(problem, line), seed
            assert (priced.total, priced.disturbed) == cost_and_disturbance(problem, line), seed
            stations = [[] for _ in range(rng.randint(1, len(line.stations)))]
            for _, _, placement in line.placements():
                rng.choice(stations).append(placement)
            if tuple((frozenset(each), 1) for each in stations) not in valid:
                refused += 1
                assert texts(problem, *stations), seed
    assert min(accepted, refused) > 150
