"""Stations that work by side, on the Board and in a reconfiguration."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.pricing import price
from linedesign.model.problem import InstalledBlock
from linedesign.studies import hand_edits
from linedesign.studies.alternative import without_pins
from linedesign.studies.comparison import differences, head_changes
from linedesign.studies.reconfiguration.installed import from_nothing, standing
from linedesign.studies.reconfiguration.work_order import work_order
from tests.bracket import LINE, STAGES, bracket
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import block, workshop_problem

PROBLEM = bracket()


def moved(problem, line, source, target):
    return hand_edits.keeping_turns(problem, partial(hand_edits.move_head, source=source, target=target), line)


def turns(line):
    return [{head.block: turn for head, turn in zip(each, each.step_numbers, strict=True)} for each in line.stations]


def test_a_head_that_changes_its_turn_or_its_station_shows_the_rule_that_it_breaks():
    """The Board lists station 1 as H2, H3 on the left and H1 on top."""
    swapped = moved(PROBLEM, LINE, (1, 2), (1, 1))
    assert turns(swapped)[0] == {"H3": 1, "H1": 1, "H2": 2}
    assert [each.rule for each in check(PROBLEM, swapped)] == ["precedence"]
    later = moved(PROBLEM, LINE, (1, 1), (2, 2))
    assert turns(later) == [{"H3": 1, "H1": 1}, {"H4": 1, "H2": 1}]
    assert {each.rule for each in check(PROBLEM, later)} == {"precedence", "stage"}
    assert moved(PROBLEM, LINE, (1, 2), (1, 3)) is LINE


@pytest.mark.parametrize("seed", range(30))
def test_after_any_moves_every_turret_has_its_turns_from_one_and_no_head_is_lost(seed):
    rng, problem = random.Random(seed), workshop_problem(seed, built=True, stations=True, size=7, by_side=True)
    line = Line([Placement(name, (name,), "T1")] for name in problem.operation_named)
    for _ in range(20):
        station, position, _ = rng.choice(list(line.placements()))
        line = moved(problem, line, (station, position), (rng.randint(1, 2), rng.randint(1, 4)))
        for each, own in zip(line.stations, turns(line), strict=True):
            for unit in each.units(problem):
                assert [own[head.block] for head in unit.heads] == list(range(1, len(unit.heads) + 1))
        assert not {each.rule for each in check(problem, line)} & {"cover", "step"}


def test_a_work_order_fits_and_takes_off_units_and_turrets():
    heads = [block(name, name, 4, 10) for name in PROBLEM.operation_named]
    installed = [InstalledBlock(name, at, Fraction(1)) for name, at in (("face", 1), ("hole", 2), ("thread", 2))]
    problem = bracket(blocks=heads, installed=installed)
    split = work_order(problem, Line.of_blocks(problem, [["face", "hole"], ["thread", "port"]]))
    assert [(step.text, step.cost) for step in split.changes] == [
        ("Fit 1 unit to side left of new station 1 (old station 1).", 20),
        ("Fit 1 unit to side front of new station 2 (old station 2).", 20),
        ("Move hole from old station 2 to side left of new station 1 (old station 1).", 1),
        ("Take the turret off side left of new station 2 (old station 2).", 0),
        ("Buy port for side front of new station 2 (old station 2).", 10),
    ]
    joined = work_order(problem, Line.of_blocks(problem, [["face", "hole", "thread"], ["port"]]))
    assert [step.text for step in joined.changes if step.action in ("add turret", "retire unit", "set steps")] == [
        "Fit 1 turret for 2 heads to side left of new station 1 (old station 1).",
        "Take the unit off side left of new station 2 (old station 2).",
        "Set the turns on side left of new station 1 (old station 1): (1) hole; (2) thread.",
    ]


def test_a_work_order_lists_no_turns_of_a_turret_that_keeps_its_heads():
    heads = [block(name, name, 4, 10) for name in PROBLEM.operation_named]
    problem = bracket(blocks=heads, installed=[InstalledBlock(name, 1, Fraction(1)) for name in ("hole", "thread")])

    def turns_listed(line):
        return [step.text for step in work_order(problem, line).steps if "turns" in step.text]

    beside_a_new_head = Line.of_blocks(problem, [["face", "hole", "thread"], ["port"]])
    untouched = Line.of_blocks(problem, [["face"], ["hole", "thread"], ["port"]])
    assert turns_listed(beside_a_new_head) == turns_listed(untouched) == []
    doubled = Line(each.with_copies(2) for each in untouched.stations)
    assert turns_listed(doubled) == [
        "Set the turns on side left of new station 2 (old station 1): (1) hole; (2) thread."
    ]


def installed_from(rng, problem):
    """The problem with one of its own lines installed, or with its first two heads if it has no line."""
    old = rng.choice(list(islice(valid_lines(problem), 60)) or [Line.of_blocks(problem, [["B1"], ["B2"]])])
    entries = [
        InstalledBlock(h.block, at, Fraction(9), copies=old.stations[at - 1].copies) for at, _, h in old.placements()
    ]
    return old, replace(problem, installed=tuple(rng.sample(entries, len(entries))))


@pytest.mark.parametrize("seed", range(30))
def test_a_work_order_with_units_costs_what_brute_force_says(seed):
    problem = without_pins(from_nothing(workshop_problem(seed, built=False, stations=True, size=4, by_side=True)))
    _, problem = installed_from(random.Random(seed), problem)
    for line in islice(valid_lines(problem), 0, 60, 6):
        assert work_order(problem, line).total == cost_and_disturbance(problem, line)[0]


@pytest.mark.parametrize("seed", range(30))
def test_an_installed_line_gets_its_turns_back(seed):
    problem = without_pins(from_nothing(workshop_problem(seed, built=False, stations=True, size=4, by_side=True)))
    problem = replace(problem, settings=replace(problem.settings, partial_blocks=seed % 5 == 0))
    old, problem = installed_from(random.Random(seed), problem)
    found = standing(problem, time_limit=600)
    assert found.does_the_job == (not check(problem, old))
    assert problem.settings.partial_blocks or price(problem, found.line).total == 0


def test_scenarios_with_built_heads_on_units_are_compared():
    other = bracket(stages=[STAGES[0], replace(STAGES[1], cost=Fraction(5))], index_time=Fraction(1))
    assert {(each.table, each.name, each.column) for each in differences([PROBLEM, other])} == {
        ("line", "", "index_time"),
        ("stages", "20", "cost"),
    }
    first, second = LINE.stations
    changed = Line([Station(first[:2]), Station([*second, first[2]])])
    assert head_changes(PROBLEM, LINE, changed).moved == ("Driller (thread)",)
