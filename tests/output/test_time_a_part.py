"""The formula for one section, and the simulation against a textbook and against SimPy."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
import simpy

from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import HeadType, Product
from linedesign.output import simulation
from linedesign.output.losses import losses, stopping_more_often
from linedesign.output.rates import output
from linedesign.output.simulation import Pace, simulate
from tests.output.lines import row_of_stations, stop, with_demand
from tests.problems import block, plan_problem, planned


def time_a_part(problem, line, product="P"):
    return output(problem, line).time_a_part[product]


def textbook_line(sections, places):
    """20 stations of 1.2 min, each stopping for 8 min once in 200 cycles."""
    problem, line = row_of_stations([1.2] * 20, [stop("station", 8, parts=200)])
    return problem, line.with_buffers(dict.fromkeys(range(20 // sections, 20, 20 // sections), places))


def test_the_textbooks_line_makes_exactly_30_parts_an_hour_without_buffers():
    assert time_a_part(*textbook_line(1, 0)) == (2, 2, 2)


@pytest.mark.parametrize(("sections", "parts_an_hour"), [(2, 37.5), (4, 42.86), (20, 48.39)])
def test_with_large_buffers_it_approaches_the_textbooks_figures(sections, parts_an_hour):
    assert float(60 / time_a_part(*textbook_line(sections, 3000)).value) == pytest.approx(parts_an_hour, rel=0.003)


def test_every_place_helps_and_each_interval_is_within_its_tolerance():
    times = [time_a_part(*textbook_line(4, places)) for places in (0, 3, 20, 100)]
    assert all(fewer.low > more.high for fewer, more in pairwise(times))
    assert all(each.low < each.value < each.high <= each.value * Fraction("1.003") for each in times)


@pytest.fixture
def turret_line():
    """A turret with a drill head for P and a tapping head for Q, on a station that is built twice. Its beat is 10."""
    operations = [
        planned("holes", "top", products="PQ", spindles=4, stroke=30, feed=200, passes=2, tool_life=30),
        planned("threads", "top", "tap", products="Q", time=1),
    ]
    types = [HeadType("Drills", Fraction(1)), HeadType("Taps", Fraction(1))]
    problem = plan_problem(operations, types, activation="by_side", transfer_time=Fraction(2), max_copies=2)
    problem = replace(problem, products=tuple(Product(name, cycle_time=Fraction(60)) for name in "PQ"))
    heads = [Placement("H1", ("holes",), "Drills"), Placement("H2", ("threads",), "Taps")]
    return problem, Line([Station(heads, copies=2)])


@pytest.mark.parametrize(
    ("row", "lost"),
    [
        (stop("station", 100, parts=50), 2),
        (stop("station", 100, mtbf=500), 2 * 10 / 500 * 100),
        (stop("turret", 100, mtbf=1000), 2 * 10 / 1000 * 100),
        (stop("head", 100, parts=50), 2),
        (stop("head", 100, "Taps", parts=50), 0),
        (stop("head", 100, "H1", parts=50), 0),
        (stop("tool", 100, parts=50), 4 * 2),
        (stop("tool", 100, "drill", mtbf=900), 4 * 18 / 900 * 100),
        (stop("tool", 100, "holes"), 4 * 18 / 1800 * 100),
        (stop("tool", 100, "tap", parts=50), 0),
    ],
)
def test_each_kind_of_stop_costs_a_part_its_share(turret_line, row, lost):
    problem, line = turret_line
    assert time_a_part(replace(problem, stops=(row,)), line).value == 10 + Fraction(lost)


def test_a_tool_without_a_stroke_cuts_for_its_time_and_one_without_a_life_never_stops(turret_line):
    problem, line = turret_line
    stops = (stop("tool", 100, "tap", mtbf=50), stop("tool", 7, "threads"))
    assert time_a_part(replace(problem, stops=stops), line, "Q").value == Fraction(21, 2) + 2


def test_a_block_is_named_by_itself_or_by_its_type():
    problem, line = row_of_stations([5, 5, 5], [stop("head", 10, "B1 Mills", parts=10)])
    blocks = (*problem.blocks[:2], block("B3", "o3", 5, 10, head_type="Mills"))
    assert time_a_part(replace(problem, blocks=blocks), line).value == 7


def test_half_as_many_stops_again_lose_half_as_much_again(turret_line):
    problem, line = turret_line
    problem = replace(problem, stops=(stop("station", 9, parts=50), stop("head", 9, mtbf=70), stop("tool", 9)))
    worse = stopping_more_often(problem, Fraction(3, 2))
    assert time_a_part(worse, line).value - 10 == (time_a_part(problem, line).value - 10) * Fraction(3, 2)


@pytest.mark.parametrize(("use", "needs"), [("shared", Fraction(30 * 12 + 20 * Fraction("12.5"), 500)), ("each", 0.72)])
def test_the_demand_needs_the_sum_or_the_greatest_of_its_products(turret_line, use, needs):
    problem, line = turret_line
    settings = replace(problem.settings, period=Fraction(1000), availability=Fraction(1, 2), period_use=use)
    products = (Product("P", Fraction(30)), Product("Q", Fraction(20)))
    problem = replace(problem, settings=settings, products=products, stops=(stop("station", 100, parts=50),))
    assert float(output(problem, line).demand_needs.value) == float(needs)


def test_a_slow_section_blocks_the_one_before_it_and_starves_the_one_behind():
    problem, line = row_of_stations([5, 10, 5], [stop("station", 20, parts=100)])
    found = losses(with_demand(problem, 20), line.with_buffers({1: 30, 2: 30}))
    first, middle, last = found.sections
    assert all(sum(each[1:]) == found.time_a_part.value for each in found.sections)
    assert (first.starved, last.blocked) == (0, 0)
    assert list(map(float, (first.blocked, middle.starved, last.starved))) == pytest.approx([5, 0, 5], abs=0.01)


def test_stops_too_rare_to_be_met_widen_the_interval_at_the_limit(monkeypatch):
    monkeypatch.setattr(simulation, "MOST_PASSAGES", 5_000_000)
    found = simulate([Pace(1, ((1e8, 1e-9),))] * 2, [10])
    assert not found.is_within(simulation.TOLERANCE)
    assert found.low <= 1.2 <= found.high + 1e-9


def test_a_simulation_that_is_stopped_is_not_kept():
    problem, line = textbook_line(2, 77)
    stopped, whole = output(problem, line, halted=lambda: True).time_a_part["P"], time_a_part(problem, line)
    assert stopped.high - stopped.low > 2 * (whole.high - whole.low)


def by_events(sections, places, parts, chance):
    """Each section is a beat and its things: how long each runs between two stops, and how long a stop lasts."""
    clock = simpy.Environment()
    buffers = [simpy.Store(clock, max(each, 1)) for each in places]
    finished = []

    def work(at, beat, things):
        lives = [chance.expovariate(1 / life) for life, _ in things]
        while len(finished) < parts:
            if at:
                (yield buffers[at - 1].get()).succeed()
            time = beat
            for index, (life, duration) in enumerate(things):
                lives[index] -= beat
                while lives[index] < 0:
                    time += chance.expovariate(1 / duration)
                    lives[index] += chance.expovariate(1 / life)
            yield clock.timeout(time)
            if at == len(places):
                finished.append(clock.now)
                continue
            yield buffers[at].put(taken := clock.event())
            if not places[at]:
                yield taken

    for at, section in enumerate(sections):
        clock.process(work(at, *section))
    clock.run()
    return (finished[-1] - finished[parts // 20]) / (len(finished) - 1 - parts // 20)


@pytest.mark.parametrize("seed", range(4))
def test_an_event_simulation_agrees_on_lines_with_copies_and_buffers(seed):
    """Stops are short and frequent, so that 25,000 parts give a time to about 0.3%."""
    chance = random.Random(seed)
    copies = [chance.choice([1, 1, 2, 3]) for _ in range(6)]
    times = [each * chance.randint(7, 10) for each in copies]
    buffers = {number: chance.choice([0, 1, 2, 5]) for number in sorted(chance.sample(range(1, 6), 2))}
    problem, line = row_of_stations(times, [stop("station", 12, mtbf=200), stop("head", 5, parts=15)])
    line = Line(map(Station.with_copies, line.stations, copies)).with_buffers(buffers)
    sections = []
    for before, last in pairwise([0, *buffers, 6]):
        beat = max(times[at] / copies[at] for at in range(before, last))
        sections.append((beat, [(200, 12)] * sum(copies[before:last]) + [(15 * beat, 5)] * (last - before)))
    witness = by_events(sections, list(buffers.values()), 25_000, chance)
    assert float(time_a_part(problem, line).value) == pytest.approx(witness, rel=0.01)
