"""The installed line, the work order and edits by hand."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement
from linedesign.model.problem import InstalledBlock
from linedesign.model.result import Result
from linedesign.studies import hand_edits
from linedesign.studies.alternative import CostDifference, cost_of_pins
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.reconfiguration.work_order import work_order
from linedesign.studies.table_changes import mark_installed, set_pin
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import block, random_problem, simple_problem
from tests.tables_of import tables_of

HEADS = [block(name, name.lower(), 4, 10) for name in "ABCD"]


def layout(line):
    return ["".join(each.block for each in station) for station in line.stations]


def heads_by_station(line):
    return [{each.block for each in station} for station in line.stations]


@pytest.mark.parametrize("seed", range(60))
def test_the_installed_line_does_the_job_exactly_if_some_order_and_sharing_is_valid(seed):
    rng, problem = random.Random(seed), random_problem(seed, extended=True)
    # Install a line that was valid before the rules changed.
    earlier = replace(problem, arcs=problem.arcs[1:]).with_common_cycle_time(max(problem.cycle_times.values()))
    lines = list(islice(valid_lines(earlier), 40)) or [Line.of_blocks(problem, [["B1"], ["B2"]])]
    old = rng.choice(lines)
    entries = [InstalledBlock(each.block, 2 * station) for station, _, each in old.placements()]
    problem = replace(problem, installed=tuple(rng.sample(entries, len(entries))))
    found = standing(problem, time_limit=600)
    assert heads_by_station(found.line) == heads_by_station(old)
    assert found.violations == check(problem, found.line)
    assert found.does_the_job == any(heads_by_station(line) == heads_by_station(old) for line in valid_lines(problem))


def test_partly_used_heads_share_out_their_operations_and_only_the_real_fault_is_told():
    heads = [block("A", "1 2", 6, 10), block("B", "2", 6, 10)]
    installed = [InstalledBlock("A", 1), InstalledBlock("B", 1)]
    problem = simple_problem(heads, cycle_time=12, arcs=["21"], partial_blocks=True, installed=installed)
    assert standing(problem, 600).line == Line(((Placement("B", ("2",)), Placement("A", ("1",))),))
    hurried = standing(problem.with_common_cycle_time(Fraction(11)), 600)
    assert hurried.verdict == "The installed line no longer does the job."
    assert [each.rule for each in hurried.violations] == ["cycle_time"]


@pytest.mark.parametrize("seed", range(40))
def test_a_work_order_costs_and_disturbs_what_brute_force_says(seed):
    problem = random_problem(seed, extended=True)
    for line in islice(valid_lines(problem), 10):
        order = work_order(problem, line)
        assert (order.total, order.counts["move"] + order.counts["remove"]) == cost_and_disturbance(problem, line)
        stations = len(problem.installed_stations) + order.counts["add station"] - order.counts["retire station"]
        assert stations == len(line.stations)


def test_a_work_order_reads_in_an_order_that_can_be_carried_out():
    installed = [
        InstalledBlock("A", 1, Fraction(500)),
        InstalledBlock("B", 1, Fraction(3)),
        InstalledBlock("E", 2, removal_cost=Fraction(-4)),
    ]
    problem = simple_problem([*HEADS, block("E", "c", 9, 10)], installed=installed)
    order = work_order(problem, Line.of_blocks(problem, ["BC", "AD"]))
    assert [(step.text, step.cost) for step in order.steps] == [
        ("Remove E from old station 2 and sell it.", -4),
        ("Add new station 1, at the start of the line.", 100),
        ("Move B from old station 1 to new station 1 (added).", 3),
        ("Retire old station 2.", 0),
        ("Buy C for new station 1 (added).", 10),
        ("Buy D for new station 2 (old station 1).", 10),
        ("Set the steps of new station 1 (added): (1) B; (2) C.", 0),
        ("Set the steps of new station 2 (old station 1): (1) A; (2) D.", 0),
        ("Keep A on new station 2 (old station 1).", 0),
    ]


def test_marking_a_line_as_installed_keeps_what_was_known_about_its_heads():
    problem = simple_problem(HEADS, installed=[InstalledBlock("A", 1, Fraction(7))])
    tables = edits.set_cell(tables_of(problem), "installed", 2, "asset", "No. 41")
    marked = mark_installed(tables, Line.of_blocks(problem, ["BC", "AD"]))
    now = validate(marked).require()
    assert InstalledBlock("A", 2, Fraction(7)) in now.installed
    assert marked.installed.column("asset") == ("", "", "No. 41", "")
    assert standing(now).does_the_job and not work_order(now, standing(now).line).changes


def test_a_pin_replaces_the_one_before():
    problem = simple_problem(HEADS)
    banned = set_pin(tables_of(problem), problem.blocks[1], "never")
    fixed = validate(set_pin(banned, problem.blocks[1], station=2)).require().blocks[1]
    assert validate(banned).require().blocks[1].use == "never"
    assert (fixed.use, fixed.station) == (None, 2)


def test_heads_move_and_swap_and_stations_come_and_go():
    problem = simple_problem([*HEADS, block("E", "a b", 4, 5), block("F", "a", 4, 50)])
    line = Line.of_blocks(problem, ["AB", "CD"])
    assert layout(hand_edits.move_head(line, (1, 1), (1, 2))) == ["BA", "CD"]
    assert layout(hand_edits.move_head(line, (1, 1), (2, 2))) == ["B", "CAD"]
    assert layout(hand_edits.move_head(line, (2, 1), (3, 1))) == ["AB", "D", "C"]
    assert hand_edits.move_head(line, (5, 1), (1, 1)) == line
    assert layout(hand_edits.swap_head(problem, line, (1, 1), "F")) == ["FB", "CD"]
    assert layout(hand_edits.add_station(line, 2)) == ["AB", "", "CD"]
    assert layout(hand_edits.remove_station(line, 1)) == ["CD"]
    assert [each.name for each in hand_edits.spare_heads(problem, line, ["a"])] == ["F", "E"]


def test_a_partly_used_head_takes_only_what_is_missing():
    problem = simple_problem([*HEADS, block("E", "a b", 4, 5)], partial_blocks=True)
    line = hand_edits.swap_head(problem, Line.of_blocks(problem, ["AB", "CD"]), (1, 1), "E")
    assert line.stations[0][0] == Placement("E", ("a",))
    assert not check(problem, line)
    assert check(problem, hand_edits.set_operations(line, (1, 1), ["a", "b"]))


def test_a_difference_claims_only_what_the_bounds_prove():
    def result(cost, bound):
        return Result("feasible", cost=Fraction(cost), bound=bound and Fraction(bound))

    assert CostDifference.between(result(12, 12), result(10, 10)).proof("EUR") == "proven"
    assert CostDifference.between(result(12, None), result(10, 10)).proof("EUR").endswith("not proven")
    assert cost_of_pins(result(12, 9), result(10, 8)).proof("EUR") == "proven to lie between 0 and 4 EUR"
    assert CostDifference.between(Result("unknown"), result(10, 10)) is None
