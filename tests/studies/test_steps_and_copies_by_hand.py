"""Hand edits, the installed line, work orders and what-ifs with built heads, steps and copies."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.pricing import price
from linedesign.model.problem import Exclusion, InstalledBlock
from linedesign.model.result import Result
from linedesign.studies import hand_edits
from linedesign.studies.alternative import saving_text, without_pins
from linedesign.studies.comparison import HeadChanges, differences, head_changes
from linedesign.studies.reconfiguration.arrangement import arranged
from linedesign.studies.reconfiguration.installed import from_nothing, standing
from linedesign.studies.reconfiguration.work_order import work_order
from linedesign.studies.table_changes import mark_installed
from linedesign.studies.what_if import WhatIf
from linedesign.tables.checking.validation import validate
from tests.brute_force import valid_lines
from tests.housing import LEFT, LINE, RIGHT, TOP, TYPES, housing
from tests.problems import block, simple_problem, workshop_problem
from tests.tables_of import tables_of

PROBLEM = housing()
LETTERS = simple_problem([block(name, name.lower(), 4, 10) for name in "ABCDE"], activation="mixed", max_copies=3)


def line_of(text):
    """`AB C*2|D`: A and B start together, then C, on a station with two copies; D is on the next."""
    parts = (each.partition("*") for each in text.split("|"))
    return Line(
        Station.of_steps(([Placement(name, (name.lower(),)) for name in step] for step in heads.split()), int(k or 1))
        for heads, _, k in parts
    )


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda line: hand_edits.move_head(line, (1, 3), (2, 1)), "AB*2|C D*3"),
        (lambda line: hand_edits.move_head(line, (2, 1), (1, 2)), "AB D C*2|*3"),
        (lambda line: hand_edits.move_head(line, (1, 3), (1, 2)), "C AB*2|D*3"),
        (lambda line: hand_edits.move_head(line, (1, 1), (1, 2)), "B A C*2|D*3"),
        (lambda line: hand_edits.move_head(line, (1, 3), (2, 2), together=True), "AB*2|DC*3"),
        (lambda line: hand_edits.start_together(line, (1, 1), (1, 3)), "B CA*2|D*3"),
        (lambda line: hand_edits.start_together(line, (2, 1), (1, 1)), "ABD C*2|*3"),
        (lambda line: hand_edits.remove_head(line, (1, 3)), "AB*2|D*3"),
        (lambda line: hand_edits.swap_head(LETTERS, line, (1, 2), "E"), "AE C*2|D*3"),
        (lambda line: hand_edits.add_head(LETTERS, line, "E", hand_edits.end_of(line, 1)), "AB C E*2|D*3"),
        (lambda line: hand_edits.add_station(line, 2), "AB C*2||D*3"),
        (lambda line: hand_edits.set_copies(line, 1, 1), "AB C|D*3"),
    ],
)
def test_a_hand_edit_keeps_the_other_steps_and_the_copies(edit, expected):
    assert edit(line_of("AB C*2|D*3")) == line_of(expected)


def test_an_operation_moves_to_another_built_head_or_to_one_of_its_own():
    assert hand_edits.suitable_head_types(PROBLEM, ["slow"]) == ["Drill head", "Any head"]
    assert hand_edits.suitable_head_types(PROBLEM, ["thread"]) == ["Any head"]
    split = hand_edits.split_off(PROBLEM, LINE, "slow", (1, 1), (1, 1), "Any head")
    rest = replace(LEFT, operations=("deep", "quick"))
    assert split.stations[0].steps == ((Placement("H4", ("slow",), "Any head"),), (rest, RIGHT))
    back = hand_edits.move_operation(split, "slow", (1, 1), (1, 2))
    assert back.stations[0].steps == ((replace(LEFT, operations=("deep", "quick", "slow")), RIGHT),)
    assert back.stations[1] == LINE.stations[1]


@pytest.mark.parametrize("seed", range(150))
def test_the_steps_of_a_work_order_add_up_to_the_price(seed):
    rng, problem = random.Random(seed), workshop_problem(seed, built=False, stations=True)
    names = [each.name for each in problem.blocks]
    copies = {number: rng.randint(1, 3) for number in (1, 2, 3)}
    installed = tuple(
        InstalledBlock(name, at, Fraction(rng.randint(0, 50)), Fraction(rng.randint(-30, 30)), copies=copies[at])
        for name in rng.sample(names, 3)
        for at in [rng.randint(1, 3)]
    )
    problem = replace(problem, installed=installed, head_types=tuple(TYPES))
    heads = [Placement(name, problem.block_named[name].operations) for name in rng.sample(names, 3)]
    heads.append(Placement("Built", ("1",), "Drill head"))
    stations = rng.randint(1, 3)
    line = Line(Station(heads[start::stations], copies=rng.randint(1, 3)) for start in range(stations))
    order, priced = work_order(problem, line), price(problem, line)
    assert (order.total, order.counts["move"] + order.counts["remove"]) == (priced.total, priced.disturbed)


def test_a_work_order_duplicates_and_reduces_stations():
    installed = (InstalledBlock("A", 1, Fraction(500)), InstalledBlock("B", 2, Fraction(500), Fraction(-4), copies=3))
    problem = replace(LETTERS, installed=installed, settings=replace(LETTERS.settings, split_cost=Fraction(7)))
    assert [(step.text, step.cost) for step in work_order(problem, line_of("AC*2|B")).changes] == [
        ("Remove 2 of the 3 × B from old station 2 and sell them.", -8),
        ("Duplicate new station 1 (old station 1), from 1 to 2 side by side.", 107),
        ("Reduce new station 2 (old station 2), from 3 to 1 side by side.", 0),
        ("Buy 1 more of A for new station 1 (old station 1).", 10),
        ("Buy 2 × C for new station 1 (old station 1).", 20),
        ("Set the steps of new station 1 (old station 1): (1) A with C.", 0),
    ]


@pytest.mark.parametrize("seed", range(60))
def test_the_installed_line_does_the_job_exactly_if_some_steps_and_sharing_are_valid(seed):
    rng, problem = random.Random(seed), workshop_problem(seed, built=False, stations=True)
    problem = without_pins(from_nothing(problem))
    earlier = problem.with_common_cycle_time(max(problem.cycle_times.values()) * Fraction(5, 4))
    old = rng.choice(list(islice(valid_lines(earlier), 60)) or [Line.of_blocks(problem, [["B1"], ["B2"]])])
    shrunk = problem.with_common_cycle_time(max(problem.cycle_times.values()) * Fraction(rng.randint(2, 5), 4))
    entries = [InstalledBlock(h.block, at, copies=old.stations[at - 1].copies) for at, _, h in old.placements()]
    found = standing(replace(shrunk, installed=tuple(entries)), time_limit=600)
    assert [each.copies for each in found.line.stations] == [each.copies for each in old.stations]
    assert found.does_the_job == any(not check(shrunk, line) for line in every_way_to_run(shrunk, old))


def every_way_to_run(problem, line):
    names = [[head.block for head in station] for station in line.stations]
    able = [
        [name for station in names for name in station if each.name in problem.block_named[name].operations]
        for each in problem.operations
    ]
    for sharing in product(*able):
        done = list(zip(problem.operation_named, sharing, strict=True))
        heads = [[Placement(name, tuple(op for op, by in done if by == name)) for name in each] for each in names]
        for steps in product(*(product(range(len(each)), repeat=len(each)) for each in names)):
            yield Line(map(Station, heads, steps, (each.copies for each in line.stations)))


def test_steps_are_found_where_starting_every_head_at_once_is_too_slow():
    """B must wait for A. C is ready at the start, but must wait too, to run beside B."""
    heads = [block("A", "a", 1, 1), block("B", "b", 8, 1), block("C", "c", 8, 1)]
    problem = simple_problem(heads, arcs=["ab"], activation="mixed")
    station = line_of("C B A").stations[0]
    assert arranged(problem, station, deadline=float("inf")) == (line_of("A CB").stations[0], True)
    assert arranged(problem, station, deadline=0)[1] is False


def test_installing_a_line_lists_its_built_heads_and_its_copies():
    problem = validate(mark_installed(tables_of(housing(blocks=[block("H1", "cross", 9, 999)])), LINE)).require()
    listed = [(each.name, each.time, each.cost) for each in problem.blocks[1:]]
    assert listed == [("H1-2", 7, 90), ("H2", 5, 60), ("H3", 15, 200)]
    assert [(each.block, each.copies) for each in problem.installed] == [("H1-2", 1), ("H2", 1), ("H3", 2)]
    found = standing(problem)
    assert found.does_the_job and price(problem, found.line).total == 0


def test_built_heads_are_compared_by_what_they_are():
    renumbered = Line([[replace(RIGHT, block="H1"), replace(LEFT, block="H2")], [replace(TOP, head_type="Other")]])
    assert head_changes(PROBLEM, LINE, renumbered) == HeadChanges(("Other (thread)",), ("Any head (thread)",), ())


def test_the_new_tables_and_fields_show_as_differences():
    head = block("A", "cross", 4, 1)
    one = housing(blocks=[head], exclusions=[Exclusion(operations=("deep", "slow"))])
    other = housing(
        blocks=[replace(head, times=(("P", Fraction(3)),))],
        exclusions=[Exclusion(operations=("deep", "slow"), scope="head"), Exclusion(sides=("left", "top"))],
        max_copies=3,
    )
    other = replace(other, head_types=(TYPES[0], replace(TYPES[1], cost=Fraction(9))))
    assert {
        (each.table, ": ".join(filter(None, (each.name, each.column))), *each.values)
        for each in differences([one, other])
    } == {
        ("line", "max_copies", "2", "3"),
        ("head_types", "Any head: cost", "200", "9"),
        ("times", "A for P", "no", "3"),
        ("exclusions", "operations deep, slow", "yes", "no"),
        ("exclusions", "operations deep, slow (on one head)", "no", "yes"),
        ("exclusions", "sides left, top", "no", "yes"),
    }


def test_a_takt_in_thirds_is_written_so_that_its_line_stays_valid():
    problem = simple_problem([block("A", "a", 4, 1)], max_copies=3)
    adopted = WhatIf({"P": Fraction(4, 3)}).applied(tables_of(problem), problem)
    assert not check(validate(adopted).require(), line_of("A*3"))


@pytest.mark.parametrize(
    ("without", "with_it", "text"),
    [
        ((12, 12), (10, 10), "Saves 2 (proven): the line costs 10."),
        ((12, 9), (10, 8), "Saves 2 (proven to lie between 0 and 4): the line costs 10."),
        ((10, 10), (10, 10), "Saves nothing (proven)."),
        ((10, 10), (10, 7), "No saving was found, but none is ruled out. It can save at most 3."),
        ((None, None), (10, 10), "With it a line costs 10. Without it, no line was found."),
    ],
)
def test_an_option_is_said_to_save_only_what_the_bounds_prove(without, with_it, text):
    results = (Result("feasible", cost=cost, bound=bound) for cost, bound in (without, with_it))
    assert saving_text(*results, "") == text
