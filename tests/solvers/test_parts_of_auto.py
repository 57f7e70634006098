"""Each part of `auto` must be right alone, or the other lane could hide its faults."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from benchmarks import figures, generate
from linedesign import load
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.model.problem import Inclusion
from linedesign.solvers.anneal.cooling import ANNEAL
from linedesign.solvers.auto import lanes
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.exact import horizon
from linedesign.solvers.plain.beam.passes import EXPAND, Pass, beam_search
from linedesign.solvers.plain.beam.ranking_bonus import ranking_bonus
from linedesign.solvers.plain.beam.sequence import related_sequence
from linedesign.solvers.plain.cover.measures import plain_measures, rounded_measures
from linedesign.solvers.plain.cover.obstacles import obstacles
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.cover.prices import Prices, plain_prices
from linedesign.solvers.plain.rounds import Rounds, start_with_simple_options
from linedesign.solvers.plain.search import Search
from linedesign.solvers.plain.select_and_pack import SelectAndPack
from linedesign.solvers.plain.walk import Walk
from linedesign.solvers.runtime import engine as engine_module
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished
from linedesign.solvers.runtime.protocol import Stopped
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.lanes import Heard
from tests.problems import block, random_problem, simple_problem


def score_of(task, line):
    cost, disturbed = cost_and_disturbance(task.problem, line)
    return cost / task.scaling.score_step + disturbed + sum(station.copies - 1 for station in line.stations)


def with_copies(problem):
    """With half the takt, so that some stations need two."""
    halved = problem.with_cycle_times({name: takt / 2 for name, takt in problem.cycle_times.items()})
    return replace(halved, settings=replace(problem.settings, max_copies=2, transfer_time=Fraction(0)))


@cache
def cases():
    """Instance, valid lines and least score of each problem that needs a search."""
    found = []
    for seed in range(1000, 1150):
        problem = random_problem(seed, extended=seed % 2)
        task = Task.of(with_copies(problem) if seed % 3 == 0 and not problem.installed else problem)
        instance, lines = Instance(task), list(valid_lines(task.problem))
        assert not (instance.hopeless and lines), seed
        if not instance.hopeless:
            found.append((instance, lines, min((score_of(task, line) for line in lines), default=math.inf)))
    assert len(found) > 100
    return found


def searchable():
    return [(options, *rest) for instance, *rest in cases() if (options := Options(instance)).cover.can_cover]


def wild_prices(cover, rng):
    rents = rng.uniform(0, cover.dearest, (len(cover.capacities), plain_measures(cover).shape[1]))
    items = rng.uniform(-1, 2, cover.item_count) * cover.dearest
    items[cover.required :] = 0
    space = (plain_measures(cover) * rents[cover.kinds]).sum(axis=1)
    return Prices(items, space, float((rents.sum(axis=1) - cover.surcharges).max()))


def assert_proves(instance, optimum, heard):
    best = min((score_of(instance.task, line) for line in heard.lines), default=math.inf)
    assert best == heard.highest == optimum


@pytest.mark.parametrize("lane", [lanes.build, lanes.bound])
def test_each_lane_alone_proves_the_optimum(lane):
    for instance, _, optimum in cases():
        heard = Heard(instance.task.problem)
        lane(instance.task, heard)
        assert_proves(instance, optimum, heard)


@pytest.mark.parametrize("starved", [False, True])
def test_select_and_pack_alone_proves_the_optimum(starved, monkeypatch):
    """A starved packing leaves its selection undecided, and the bound must then wait for it."""
    for name in (
        "select_and_pack._NARROW",
        "select_and_pack._MEDIUM",
        "select_and_pack._WIDE",
        "search._PACKING_BUDGET",
    ):
        if starved:
            monkeypatch.setattr(f"linedesign.solvers.plain.{name}", 1)
    for options, _, optimum in searchable():
        heard = Heard(options.instance.task.problem)
        search = Search(options, Engine(heard), lane=1)
        with pytest.raises(Finished):
            search.begin()
            selecting = SelectAndPack(search)
            for _ in range(500):
                selecting.step()
        assert_proves(options.instance, optimum, heard)


@pytest.mark.parametrize("backward", [False, True])
def test_a_full_beam_is_exact_whatever_the_prices(backward):
    rng = np.random.default_rng(0)
    for options, _, optimum in searchable():
        cover, base = options.cover, options.instance.base_score
        for to_beat in (math.inf, float(optimum - base + 1)):
            bonus = cover.dearest * ranking_bonus(cover, rng, backward)
            plan = Pass(wild_prices(cover, rng), 1, cover.most_stations, 5000, 10**9, backward, bonus)
            found = beam_search(Engine(Heard()), cover, plan, to_beat)
            assert found.score + base == found.bound + base == optimum
            assert bool(found.stations) == (optimum < math.inf)


def test_a_starved_beam_never_overstates_its_bound():
    rng, missed = np.random.default_rng(1), 0
    for options, _, optimum in searchable():
        cover, base = options.cover, options.instance.base_score
        sequence = related_sequence(cover, rng, urgency=1)
        for prices in (wild_prices(cover, rng), plain_prices(cover, cover.station_score)):
            for width, budget, reach in ((1, 10**6, 99), (99, 2, 99), (99, 10**6, 1)):
                plan = Pass(prices, 1, cover.most_stations, width, budget, False, None, sequence, reach)
                found = beam_search(Engine(Heard()), cover, plan, math.inf)
                assert found.bound + base <= optimum <= found.score + base
                missed += found.score + base > optimum
    assert missed > 50


def test_no_valid_line_has_an_obstacle_or_an_overfull_station():
    for options, lines, _ in searchable():
        cover = options.cover
        measures = np.hstack([plain_measures(cover), rounded_measures(cover, 20)])
        for line in lines[:: len(lines) // 10 + 1]:
            stations = options.stations(line)
            assert not obstacles(cover, np.concatenate(stations))
            assert max(measures[load].sum(axis=0).max() for load in stations) <= 1 + 1e-9


@pytest.mark.parametrize(
    ("arcs", "inclusions", "expected"),
    [
        ([], ["13"], []),
        (["12", "23"], ["13"], [[0, 1, 2]]),
        (["12", "34"], ["14", "23"], [[0, 1, 2, 3]]),
    ],
    ids=["two heads fit", "a third must come between them", "two pairs each wait for the other"],
)
def test_heads_that_must_share_a_station_and_cannot_are_an_obstacle(arcs, inclusions, expected):
    heads = [block(f"B{name}", name, 4, 10) for name in "1234"]
    problem = simple_problem(heads, arcs=arcs, inclusions=[Inclusion(tuple(each)) for each in inclusions])
    assert obstacles(Options(Instance(Task.of(problem))).cover, range(4)) == expected


def test_mip_looks_at_longer_lines_until_none_can_be_cheaper(monkeypatch):
    monkeypatch.setattr(horizon, "first_horizon", lambda _instance, windows: windows.fewest)
    for instance, _, optimum in cases()[:60]:
        heard = Heard(instance.task.problem)
        horizon.run(instance.task, heard)
        assert_proves(instance, optimum, heard)


def test_heads_with_too_many_parts_to_list_give_lines_but_leave_the_proof_to_the_bounding_lane(monkeypatch):
    monkeypatch.setattr("linedesign.solvers.evaluate.listing._WIDEST_HEAD", 1)
    partial = [(instance, optimum) for instance, _, optimum in cases() if not Options(instance).complete]
    assert len(partial) > 10
    for instance, optimum in partial:
        heard = Heard(instance.task.problem)
        lanes.build(instance.task, heard)
        assert heard.highest == -math.inf or optimum == math.inf
        lanes.bound(instance.task, heard)
        assert_proves(instance, optimum, heard)


def test_plain_python_takes_the_same_course_as_compiled_code(monkeypatch):
    def course():
        heard = [Heard(instance.task.problem) for instance, _, _ in cases()[:12]]
        for report in heard:
            lanes.build(Task.of(report.problem), report)
        return [(report.lines, report.highest) for report in heard]

    compiled = course()
    monkeypatch.setattr(engine_module, "is_compiled", lambda kernel: False)
    monkeypatch.setattr(engine_module, "compile_in_background", lambda: None)
    # Shorter bursts would give the searches other turns.
    monkeypatch.setattr(engine_module, "_PYTHON_SLOWDOWN", 1)
    monkeypatch.setattr(EXPAND, "compiled", None)
    monkeypatch.setattr(ANNEAL, "compiled", None)
    assert course() == compiled


@pytest.mark.parametrize("kind", generate.KINDS)
def test_the_walk_keeps_every_rule_and_improves_a_poor_line(kind, tmp_path):
    generate.write(generate.tables(kind, 100, seed=1), tmp_path)
    problem = load(tmp_path)
    options, heard = Options(Instance(Task.of(problem))), Heard(problem)
    search = Search(options, Engine(heard), lane=0)
    search.begin()
    cover = search.cover
    first = search.run(Pass(plain_prices(cover, 1), 1, cover.most_stations, 2, 300))
    walk = Walk(search)
    for _ in range(12):
        walk.step(width=6)
        assert not check(problem, options.instance.line(options.loads(walk.line)))
    assert search.score < first.score
    assert price(problem, heard.lines[-1]).total == Fraction(search.score) * options.instance.task.scaling.score_step


def test_a_large_problem_gets_a_line_from_the_narrow_passes(tmp_path):
    generate.write(generate.tables("prismatic", 250, seed=1), tmp_path)
    problem = load(tmp_path)
    heard = Heard(problem, most_work=600_000)
    search = Search(Options(Instance(Task.of(problem))), Engine(heard), lane=0)
    search.begin()
    rounds = Rounds(search, backward=False)
    with pytest.raises(Stopped):
        while True:
            rounds.step()
    assert rounds.large
    assert heard.lines


def test_no_long_step_holds_up_the_first_line_of_a_huge_problem():
    problem = load(figures.CATALOGUES / "housing_1200_1.zip")
    heard = Heard(problem, most_work=2_000_000)
    heard.enough = lambda line: True
    with pytest.raises(Stopped):
        lanes.bound(Task.of(problem), heard)
    assert heard.lines


def test_the_walk_keeps_pinned_heads_on_their_stations(tmp_path):
    generate.write(generate.tables("prismatic", 100, seed=2), tmp_path)
    free = load(tmp_path)
    options = Options(Instance(Task.of(free)))
    cover = options.cover
    plan = Pass(plain_prices(cover, 1), 1, cover.most_stations, 2, 300)
    poor = options.instance.line(options.loads(beam_search(Engine(Heard()), cover, plan, math.inf).stations))
    pins = {poor.stations[number - 1][0].block: number for number in (2, 8)}
    problem = replace(free, blocks=tuple(replace(each, station=pins.get(each.name)) for each in free.blocks))
    task, heard = Task.of(problem), Heard(problem)
    task = replace(task, start=poor, start_score=task.scaling.score(price(problem, poor).total))
    options = Options(Instance(task))
    search = Search(options, Engine(heard), lane=0)
    walk = Walk(search)
    for _ in range(20):
        walk.step(width=6)
        assert not check(problem, options.instance.line(options.loads(walk.line)))
    assert search.score < task.start_score


def test_partly_used_heads_get_a_first_line_before_all_their_options_are_priced(tmp_path):
    generate.write(generate.tables("prismatic", 100, seed=1), tmp_path)
    problem = load(tmp_path)
    problem = replace(problem, settings=replace(problem.settings, partial_blocks=True))
    heard = Heard(problem)
    start_with_simple_options(Search(Options(Instance(Task.of(problem))), Engine(heard), lane=0))
    assert heard.lines
