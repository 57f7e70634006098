"""The choice of a pace and of buffers, what is claimed for it, and what is said where no line makes the demand."""

import random
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest

import linedesign
from linedesign.model.pricing import price
from linedesign.model.problem import InstalledBlock
from linedesign.output import pacing
from linedesign.output.buffers import BufferChoice
from linedesign.output.limits import least_demand_needs, longest_beats
from linedesign.output.rates import output
from linedesign.output.rule import check
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.reconfiguration.work_order import work_order
from linedesign.studies.table_changes import apply_edits, mark_installed
from linedesign.tables.checking.validation import validate
from tests import brute_force
from tests.output.lines import prices_of_buffers, row_of_stations, stop, with_demand
from tests.problems import random_problem
from tests.tables_of import tables_of

BREAKDOWNS = [stop("station", 100, parts=100)]


def four_heads(takt, **settings):
    """Two stations take 22 for a part. Four take 14 on one transfer, and towards 12 with a buffer in the middle."""
    problem, line = row_of_stations([10] * 4, BREAKDOWNS, **settings)
    return with_demand(problem, takt), line


def test_the_output_is_a_rule_only_while_no_takt_is_given():
    problem, line = four_heads(13)
    assert [each.rule for each in check(problem, line)] == ["output"]
    assert check(problem.with_common_cycle_time(Fraction(13)), line) == ()
    assert check(four_heads(14)[0], line) == ()


def test_a_simulated_line_is_judged_by_the_upper_end_of_its_interval():
    problem, line = four_heads(13, **prices_of_buffers())
    time = output(problem, line := line.with_buffers({2: 10})).time_a_part["P"]
    assert [each.rule for each in check(with_demand(problem, (time.value + time.high) / 2), line)] == ["output"]
    assert check(with_demand(problem, time.high), line) == ()


@pytest.mark.parametrize(
    ("most", "buffers", "text"), [(None, {1: 0}, "allows none"), (5, {1: 6}, "the limit is 5"), (5, {4: 1}, "the last")]
)
def test_a_buffer_keeps_its_limits(most, buffers, text):
    problem, line = four_heads(20, max_buffer=most)
    (violation,) = check(problem, line.with_buffers(buffers))
    assert violation.rule == "buffer"
    assert text in violation.text


def test_the_pace_rises_until_the_demand_is_made():
    problem, _ = four_heads(20.5)
    result = linedesign.solve(problem, workers=1)
    assert (result.status, len(result.line.stations), result.output.time_a_part["P"].value) == ("optimal", 4, 14)
    assert len(linedesign.solve(problem.with_common_cycle_time(Fraction(21)), workers=1).line.stations) == 2


def test_a_buffer_makes_the_demand_where_no_pace_does_and_no_line_on_the_way_falls_short():
    problem, _ = four_heads(13, **prices_of_buffers())
    heard = []
    result = linedesign.solve(problem, progress=heard.append, workers=1)
    assert (result.status, result.bound, list(result.line.buffers)) == ("feasible", 440, [2])
    assert result.cost == 440 + 20 + result.line.buffers[2] == price(problem, result.line).total
    assert [check(problem, each.line) for each in heard if each.line][-1:] == [()]
    assert not any(check(problem, each.line) for each in heard if each.line)
    assert check(problem, result.line.with_buffers({2: result.line.buffers[2] - 3}))


def test_the_bound_counts_a_buffer_where_no_line_can_do_without_one():
    """On one transfer the tools alone take 14 for a part. A cut with free places is then proven cheapest."""
    problem, _ = row_of_stations([10] * 4, [stop("tool", 100, parts=100)], **prices_of_buffers(place=0))
    result = linedesign.solve(with_demand(problem, 13), workers=1)
    assert (result.status, result.cost) == ("optimal", 460)
    assert linedesign.solve(with_demand(problem, 13), known_bound=result.bound, workers=1).bound == 460


def test_where_no_sizing_succeeds_the_largest_buffers_are_still_tried(monkeypatch):
    monkeypatch.setattr(BufferChoice, "cheapest", lambda *_: None)
    result = linedesign.solve(four_heads(13, **prices_of_buffers())[0], workers=1)
    assert result.line.buffers == {1: 40, 2: 40, 3: 40}


def test_a_search_that_is_stopped_gives_no_line_that_falls_short():
    problem, line = four_heads(13, **prices_of_buffers())
    (halt := threading.Event()).set()
    result = linedesign.solve(problem, start=line, stop=halt, workers=1)
    assert (result.status, result.line, result.conflict) == ("unknown", None, None)


@pytest.mark.parametrize("seed", range(3))
def test_the_choice_of_buffers_is_near_the_cheapest_of_all(seed):
    chance = random.Random(seed)
    problem, line = row_of_stations([chance.randint(8, 10) for _ in range(5)], BREAKDOWNS, **prices_of_buffers(12, 5))
    choice = BufferChoice(with_demand(problem, 10), line)
    target = (choice.needs({}) + choice.needs(choice.largest)) / 2
    every = (
        dict(zip(cuts, places, strict=True))
        for count in (1, 2)
        for cuts in combinations(range(1, 5), count)
        for places in product(range(0, 13, 2), repeat=count)
    )

    def cost(buffers):
        return 5 * len(buffers) + sum(buffers.values())

    found = choice.cheapest(target)
    assert choice.needs(found) <= target
    assert all(choice.needs(each) > target for each in every if cost(each) < cost(found))


def needs_by_the_book(problem, line):
    """For one transfer, and the stops of `with_stops_and_demands`."""
    station, head, tool = problem.stops
    shares = []
    for each in problem.products:
        beat = max(one.time(problem, each.name) / one.copies for one in line.stations)
        own = {operation.name for operation in problem.operations if each.name in operation.products}
        heads = [
            one for _, _, one in line.placements() if own & set(one.operations) or problem.settings.idle_blocks == "run"
        ]
        spindles = sum(problem.operation_named[name].spindles for name in own)
        time = beat + sum(one.copies for one in line.stations) * beat / station.mtbf * station.duration
        time += len(heads) / head.parts * head.duration + spindles / tool.parts * tool.duration
        shares.append(each.demand * time / problem.settings.period / problem.settings.availability)
    return sum(shares) if problem.settings.period_use == "shared" else max(shares)


def with_stops_and_demands(seed):
    problem, chance = random_problem(seed), random.Random(seed)
    takt = max(problem.cycle_times.values())
    products = tuple(
        replace(each, cycle_time=None, demand=Fraction(chance.randint(8, 10))) for each in problem.products
    )
    use = chance.choice(["each", "shared"])
    period = (
        takt * (sum(each.demand for each in products) if use == "shared" else 10) * Fraction(chance.randint(11, 16), 10)
    )
    stops = (stop("station", 1, mtbf=25), stop("head", takt, parts=50), stop("tool", takt, parts=60))
    settings = replace(problem.settings, period=period, period_use=use, availability=Fraction(1))
    return replace(problem, settings=settings, products=products, stops=stops)


# With these seeds, the cheapest line without stops does not make the demand. With the last three, none does.
@pytest.mark.parametrize("seed", [6, 12, 45, 88, 117, 163, 86, 97, 101])
def test_bounds_and_proofs_are_true_of_all_lines_that_make_the_demand(seed):
    problem = with_stops_and_demands(seed)
    needs = {line: needs_by_the_book(problem, line) for line in brute_force.valid_lines(problem)}
    valid = [line for line in needs if needs[line] <= 1]
    assert all(least_demand_needs(problem) <= each for each in needs.values())
    assert not any(check(problem.with_cycle_times(longest_beats(problem)), line) for line in valid[:50])
    least = min((price(problem, line).total for line in valid), default=None)
    result = pacing.solve(problem, workers=1)
    assert (result.line is None) == (least is None)
    if result.line:
        assert result.bound <= least == result.cost
        assert result.output.demand_needs.value == needs_by_the_book(problem, result.line) <= 1


@pytest.mark.parametrize(
    ("takt", "status", "claim"),
    [(13, "unknown", "not proven"), (10.5, "infeasible", "95.5%"), (7, "infeasible", "63.7%")],
)
def test_where_no_line_makes_the_demand_each_repair_gives_one_that_does(takt, status, claim):
    tables = tables_of(four_heads(takt)[0])
    result = linedesign.solve(validate(tables).require(), workers=1)
    assert (result.status, result.line) == (status, None)
    assert f"or {int(1000 * takt / 14)} parts a period" in result.conflict.summary
    assert claim in result.conflict.summary
    assert any(each.text.startswith("Lower the demand") for each in result.conflict.repairs)
    assert any(each.text.startswith("Allow buffers") for each in result.conflict.repairs) == (takt == 13)
    for repair in result.conflict.repairs:
        assert linedesign.solve(validate(apply_edits(tables, repair.edits)).require(), workers=1, first_line=True).line


def installed(problem, line):
    return validate(mark_installed(tables_of(problem), line)).require()


def test_a_reconfiguration_adds_a_buffer_where_that_is_cheaper_than_a_station():
    problem, line = four_heads(13, max_copies=2, **prices_of_buffers())
    problem = installed(problem, line)
    assert standing(problem).does_the_job is False
    result = linedesign.solve(problem, workers=1)
    (change,) = work_order(problem, result.line).changes
    assert (change.action, change.cost) == ("add buffer", result.cost)


def test_an_installed_buffer_is_kept_for_nothing_and_only_more_places_are_paid():
    problem, line = four_heads(13, **prices_of_buffers())
    problem = installed(problem, line.with_buffers({2: 3}))
    result = linedesign.solve(problem, workers=1)
    assert result.cost == result.line.buffers[2] - 3 > 0
    assert [each.action for each in work_order(problem, result.line).changes] == ["enlarge buffer"]
    for relaxed in (with_demand(problem, 14), problem.with_common_cycle_time(Fraction(10))):
        kept = linedesign.solve(relaxed, workers=1)
        assert (kept.status, kept.cost, kept.line.buffers) == ("optimal", 0, standing(relaxed).line.buffers)
        assert kept.line.buffers == {2: 3}


def test_stations_are_paired_so_that_a_buffer_is_reused():
    problem, line = row_of_stations([1, 1], BREAKDOWNS, **prices_of_buffers())
    old = (InstalledBlock("B2", 1, buffer=9), InstalledBlock("B1", 2))
    assert price(replace(problem, installed=old), line.with_buffers({1: 9})).total == 0
