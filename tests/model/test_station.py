import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.loads import achieved_cycle_times, station_time
from linedesign.model.pricing import price
from linedesign.model.problem import Exclusion, HeadType, Inclusion, InstalledBlock
from linedesign.tables.line_file import read_line
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import block, plan_problem, planned, simple_problem, workshop_problem

A, B, C = (Placement(name, (name.lower(),)) for name in "ABC")
BLOCKS = [block("A", "a", 4, 10), block("B", "b", 7, 20), block("C", "c", 2, 30)]
THREE = simple_problem(BLOCKS, 6, transfer_time=Fraction(1), activation="mixed", max_copies=2, split_cost=Fraction(5))


def built(name, operations, head_type="Unit"):
    return Placement(name, tuple(operations.split()), head_type)


def texts(problem, *stations):
    return [each.text for each in check(problem, Line(stations))]


def test_a_program_may_still_treat_a_station_as_a_tuple_of_heads():
    line = Line(((A, B), (C,)))
    assert line.stations == ((A, B), (C,))
    assert {(A, B): "found"}[line.stations[0]] == "found"
    assert line.stations[0][1:] + (C,) == (B, C)  # noqa: RUF005
    assert station_time(THREE, (A, B), "P") == 12
    assert replace(line, stations=((A,),)).stations[0].copies == 1
    assert Line.from_json([{"blocks": [{"block": name, "operations": [name.lower()]} for name in "AB"]}]) == Line(
        [(A, B)]
    )


def test_steps_and_copies_tell_stations_apart_and_survive_storage():
    line = Line([Station.of_steps([[A, B], [C]], copies=2)])
    assert line != Line([(A, B, C)]) and line.stations[0] != (A, B, C)
    assert line != Line([line.stations[0].with_copies(1)])
    assert Line.from_json(line.to_json()) == pickle.loads(pickle.dumps(line)) == line


def test_a_step_lasts_as_long_as_its_slowest_head_and_copies_share_the_parts():
    station = Station.of_steps([[A, B], [C]], copies=2)
    assert [(run.start, run.end) for run in station.schedule(THREE, "P")] == [(1, 5), (1, 8), (8, 10)]
    assert achieved_cycle_times(THREE, Line([station])) == {"P": 5}
    assert station.cost(THREE) == price(THREE, Line([station])).total == 2 * (100 + 60) + 5
    assert not texts(THREE, station)
    assert "needs 10 for P" in texts(THREE, station.with_copies(1))[0]
    assert texts(THREE, station.with_copies(3)) == ["Station 1 is built 3 times; the limit is 2."]


def test_a_time_for_one_product_replaces_the_heads_own():
    problem = simple_problem([replace(BLOCKS[0], times=(("P", Fraction(11)),))])
    assert Station([A]).time(problem, "P") == 11
    assert problem.too_slow_for(problem.blocks[0]) == ["P"]


def test_a_second_copy_of_an_installed_station_costs_the_station_its_heads_and_the_split():
    problem = replace(THREE, installed=tuple(InstalledBlock(name, 1, Fraction(3), Fraction(-2)) for name in "ABC"))
    assert price(problem, Line([Station([A, B, C], copies=2)])).total == 100 + 60 + 5
    doubled = replace(problem, installed=tuple(replace(each, copies=2) for each in problem.installed))
    assert price(doubled, Line([(A, B), (C,)])).total == 3 * -2 + 100 + 3


def test_a_built_head_takes_its_longest_stroke_at_its_least_feed_rounded_up():
    operations = [
        planned("a", stroke=50, feed=400, spindles=2),
        planned("b", stroke=10, feed=140),
        planned("c", time=9),
    ]
    problem = plan_problem(operations, [HeadType("Unit", Fraction(50), (), Fraction(10), None, Fraction(3))])
    head = built("H", "a b c").built_head(problem)
    assert (head.time, head.price) == (3 + Fraction("21.43"), 50 + 4 * 10)
    assert [each.name for each in head.pacing_operations] == ["a", "b"]


@pytest.mark.parametrize(
    ("second", "arcs", "reason"),
    [
        (planned("b", "top", time=1), (), "more than one side"),
        (planned("b", kind="tap", time=1), (), "does not carry operation b"),
        (planned("b", time=1, spindles=3), (), "it has 4 spindles"),
        (planned("b", stroke=1, feed=300, min_feed=200), (), "operation b needs at least 200"),
        (planned("b", stroke=1), (), "neither a time nor a stroke and a feed"),
        (planned("b", time=1), [("a", "c"), ("c", "b")], "a must be finished before b"),
    ],
)
def test_each_rule_for_building_a_head(second, arcs, reason):
    operations = [planned("a", "left", stroke=5, feed=100), second, planned("c", time=1)]
    problem = plan_problem(operations, [HeadType("Unit", Fraction(1), ("drill",), max_spindles=3)], arcs=arcs)
    found = [
        each.text for each in check(problem, Line([[built("H", "a b"), built("I", "c")]])) if each.rule == "built_head"
    ]
    assert len(found) == 1 and reason in found[0]


def test_sides_steps_and_scopes():
    operations = [planned("a", "left", time=1), planned("b", "left", time=1), planned("c", "top", time=1)]
    problem = plan_problem(operations, arcs=[("a", "c")], activation="mixed")
    a, b, c, both = built("A", "a"), built("B", "b"), built("C", "c"), built("AB", "a b")
    assert not texts(problem, Station.of_steps([[a], [b, c]]))
    assert "both on side left" in texts(problem, Station.of_steps([[a, b], [c]]))[0]
    assert "must be finished before c" in texts(problem, Station.of_steps([[both, c]]))[0]
    for activation, words in (("sequential", "one after another"), ("parallel", "must start together")):
        strict = replace(problem, settings=replace(problem.settings, activation=activation))
        assert words in texts(strict, Station.of_steps([[a], [b, c]]))[0]
    assert "Sides left, top" in texts(replace(problem, exclusions=(Exclusion(sides=("left", "top")),)), (both, c))[0]
    apart = replace(problem, exclusions=(Exclusion(operations=("a", "b"), scope="head"),))
    together = replace(problem, inclusions=(Inclusion(("a", "b"), scope="head"),))
    assert (len(texts(apart, (both, c))), len(texts(apart, (a, b, c)))) == (1, 0)
    assert (len(texts(together, (both, c))), len(texts(together, (a, b, c)))) == (0, 1)


def test_the_checker_and_the_price_agree_with_brute_force():
    seen = 0
    for seed in range(40):
        problem = workshop_problem(seed, built=seed % 2, stations=True)
        for line in list(valid_lines(problem))[::7][:30]:
            priced, seen = price(problem, line), seen + 1
            assert not check(problem, line), seed
            assert (priced.total, priced.disturbed) == cost_and_disturbance(problem, line), seed
    assert seen > 100


def test_a_line_file_gives_copies_steps_and_built_heads():
    problem = plan_problem([planned(name, time=1) for name in "abc"], activation="mixed", max_copies=2)
    rows = 'station,copies,step,block,head_type,operations\n1,2,2,I,Unit,c\n1,2,1,H,Unit,"a, b"\n'
    assert read_line(problem, "line.csv", rows.encode()) == Line(
        [Station([built("H", "a b"), built("I", "c")], copies=2)]
    )
    with pytest.raises(ValueError, match=r"(?s)row 2.*no such head type.*row 3.*another number of copies"):
        read_line(problem, "line.csv", rows.replace("1,2,2,I,Unit", "1,1,2,I,Lathe").encode())
