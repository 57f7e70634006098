"""The parts of `auto` for built heads, steps and copies. Each is tried alone, as the others could hide its faults."""

import contextlib
import math
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice

import numpy as np
import pytest

from benchmarks import generate, generate_plans
from linedesign import InputError, load
from linedesign.solvers import solve
from linedesign.solvers.anneal.cooling import Cooling
from linedesign.solvers.auto import lanes
from linedesign.solvers.auto.all_steps import all_steps
from linedesign.solvers.auto.exact_program import exact_program
from linedesign.solvers.auto.simpler_problem import SimplerProblem
from linedesign.solvers.bounds import head_pricing
from linedesign.solvers.bounds.pricing_rounds import pricing_rounds
from linedesign.solvers.bounds.relaxation import Relaxation
from linedesign.solvers.bounds.relaxation_columns import Duals
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished, Knowledge
from linedesign.solvers.runtime.protocol import Stopped
from tests.brute_force import cost_and_ties, valid_lines
from tests.lanes import Heard
from tests.problems import plan_problem, planned, workshop_problem

MOST_LINES = 800
"""Pricing more by brute force takes seconds."""


def score_of(instance, line):
    scaling, (cost, disturbed, copies) = instance.task.scaling, cost_and_ties(instance.task.problem, line)
    return cost / scaling.score_step + disturbed * scaling.disturbance + copies * scaling.extra_copy


@cache
def cases(partial=False):
    """Each instance with its valid lines, and its least score for each number of stations."""
    found = []
    for seed in range(1000, 1130):
        problem = workshop_problem(seed, built=seed % 3 > 0, stations=seed % 4 > 0)
        if partial:
            problem = workshop_problem(seed, built=seed % 3 == 0, stations=seed % 4 > 0, size=4)
            problem = replace(problem, settings=replace(problem.settings, partial_blocks=True))
        instance, lines, least = Instance(Task.of(problem)), list(islice(valid_lines(problem), MOST_LINES)), {}
        if len(lines) == MOST_LINES:
            continue
        assert not (instance.hopeless and lines), seed
        for line in lines:
            least[len(line.stations)] = min(score_of(instance, line), least.get(len(line.stations), math.inf))
        if not instance.hopeless:
            found.append((instance, lines, least))
    assert len(found) > 80
    return found


def knowledge(instance, **limits):
    heard = Heard(instance.task.problem, **limits)
    return Knowledge(instance, Engine(heard), lane=0), heard


def plan(folder, kind, size):
    generate.write(generate_plans.tables(kind, size, seed=1), folder)
    return load(folder)


def test_the_annealing_keeps_every_rule_and_nearly_always_finds_the_optimum():
    solvable, found = 0, 0
    for instance, _, least in cases():
        known, heard = knowledge(instance)
        cooling = Cooling(known, instance)
        while known.engine.work < 10_000:
            cooling.step()
        if heard.lines:
            # Its own choice of the installed stations to reuse may be dearer than the best.
            assert known.score + instance.base_score >= score_of(instance, heard.lines[-1])
        solvable += bool(least)
        found += bool(least) and known.score + instance.base_score == min(least.values())
    assert found >= 0.95 * solvable > 50


def test_a_label_search_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr("linedesign.solvers.auto.all_steps._LABELS_IN_A_TURN", 1)
    monkeypatch.setattr("linedesign.solvers.auto.all_steps._MOST_LABELS", 0)
    instance = max(cases(), key=lambda case: len(case[1]))[0]
    known, heard = knowledge(instance)
    assert list(all_steps(known, Options(instance.with_built_heads(sys.maxsize)))) == []
    assert heard.highest == -math.inf


def test_no_valid_station_is_overfull_by_any_measure():
    fullest = 0
    for instance, lines, _ in cases():
        space = Relaxation(Options(instance)).space
        for station in (each for line in lines[:: len(lines) // 15 + 1] for each in instance.loads(line)):
            touched = np.array([space.touched(use.bundles) for use in station.uses])
            times = np.array([instance.times(*use) for use in station.uses])
            fullest = max(fullest, space.measures(touched, times, station.copies).sum(axis=0)[1:].max())
    assert fullest == pytest.approx(1)


@pytest.mark.parametrize("listed", [False, True], ids=["priced", "listed"])
def test_the_relaxation_bounds_each_number_of_stations(listed):
    tight = 0
    for instance, _, least in cases():
        known, _ = knowledge(instance)
        with contextlib.suppress(Finished):
            list(pricing_rounds(known, Options(instance.with_built_heads(sys.maxsize) if listed else instance)))
        assert all(known.bounds[count] + instance.base_score <= score for count, score in least.items())
        tight += bool(least) and known.bounds.min() + instance.base_score >= 0.99 * min(least.values())
    assert tight > 25


@pytest.fixture
def no_parts_listed(monkeypatch):
    monkeypatch.setattr("linedesign.solvers.plain.cover.options._WIDEST_HEAD", 1)


def test_outlines_bound_heads_with_too_many_parts_to_list(no_parts_listed):
    tight = 0
    for instance, _, least in cases(partial=True):
        known, _ = knowledge(instance)
        options = Options(instance)
        with contextlib.suppress(Finished):
            list(pricing_rounds(known, options))
        assert all(known.bounds[count] + instance.base_score <= score for count, score in least.items())
        if least and options.sampled_heads:
            tight += known.bounds.min() + instance.base_score >= 0.99 * min(least.values())
    assert tight > 25


def test_outlines_give_a_true_bound_for_prices_that_are_far_from_the_best(no_parts_listed):
    rng = np.random.default_rng(0)
    for instance, _, least in cases(partial=True):
        relaxation = Relaxation(Options(instance))
        rents = np.zeros((len(instance.copies), relaxation.listed.measures.shape[1]))
        for _ in range(5):
            prices = rng.uniform(0, 3 * relaxation.dearest, relaxation.item_count)
            prices[relaxation.required :] = 0
            duals = Duals(prices, rents, 1, 0)
            bounds = relaxation.bounds(duals, relaxation.least_for_heads(duals, 10**6)[0])
            assert all(bounds[count] + instance.base_score <= score for count, score in least.items())


def test_the_simpler_problem_gives_valid_lines_and_no_bound():
    found = 0
    for instance, _, _ in cases() + cases(partial=True):
        if SimplerProblem.suits(instance):
            known, heard = knowledge(instance)
            list(islice(SimplerProblem(known, instance, lane=0).steps(), 300))
            assert heard.highest == -math.inf
            if heard.lines:
                assert known.score + instance.base_score == score_of(instance, heard.lines[-1])
                found += 1
    assert found > 20


@pytest.mark.parametrize(("levels", "nodes"), [(99, 10**6), (2, 10**6), (99, 2)], ids=["exact", "coarse", "starved"])
@pytest.mark.parametrize("kind", generate_plans.KINDS)
def test_pricing_speaks_for_every_head_that_can_be_built(kind, levels, nodes, tmp_path, monkeypatch):
    """The bound rests on this where there are too many heads to list. Here they are few enough to compare."""
    monkeypatch.setattr(head_pricing, "_MOST_FEEDS", levels)
    monkeypatch.setattr(head_pricing, "_MOST_TIMES", levels)
    instance, rng = Instance(Task.of(plan(tmp_path, kind, 60))), np.random.default_rng(0)
    priced, every = Relaxation(Options(instance)), Relaxation(Options(instance.with_built_heads(sys.maxsize))).listed
    for _ in range(3):
        shape = len(instance.copies), every.measures.shape[1]
        rents = rng.uniform(0, 2 * priced.dearest / shape[1], shape)
        duals = Duals(rng.uniform(-0.1, 0.4, instance.bundle_count) * priced.dearest, rents, 1, 0)
        reduced, least = duals.reduced(every), priced.pricing.price(duals.items, rents, 1, 1e-9, nodes).least
        assert reduced.min() < 0
        assert all(least[list(bundles)].max() <= own + 1e-6 for bundles, own in zip(every.items, reduced, strict=True))
        if (levels, nodes) == (99, 10**6):
            assert least.min() == pytest.approx(reduced.min())


def test_the_exact_program_alone_proves_the_optimum():
    for instance, _, least in cases()[:40]:
        known, heard = knowledge(instance)
        with pytest.raises(Finished):
            known.raise_bounds(0, 0, math.inf)
            list(exact_program(known, instance.with_built_heads(sys.maxsize)))
        best = min((score_of(instance, line) for line in heard.lines), default=math.inf)
        assert best == heard.highest == min(least.values(), default=math.inf)


def test_the_label_search_alone_proves_the_optimum():
    for instance, _, least in cases():
        known, heard = knowledge(instance)
        with pytest.raises(Finished):
            list(all_steps(known, Options(instance.with_built_heads(sys.maxsize))))
        best = min((score_of(instance, line) for line in heard.lines), default=math.inf)
        assert best == heard.highest == min(least.values(), default=math.inf)


def test_a_plan_with_more_heads_than_can_be_listed_is_proven():
    """Twenty free operations of one side make a million heads. The one for all twenty is the cheapest line."""
    problem = plan_problem([planned(str(number), time=number) for number in range(20)])
    result = solve(problem, time_limit=120)
    assert (result.status, result.cost) == ("optimal", 100 + 50 + 20 * 10)
    with pytest.raises(InputError, match=r"too many for the method mip.*auto"):
        solve(problem, "mip")


@pytest.mark.parametrize("kind", generate_plans.KINDS)
def test_a_plan_of_120_operations_gets_a_line_and_a_useful_bound(kind, tmp_path):
    problem = plan(tmp_path, kind, 120)
    task, heard = Task.of(problem), Heard(problem, most_work=3_000_000)
    with contextlib.suppress(Stopped):
        lanes.alone(task, heard)
    assert heard.highest <= task.scaling.cost_and_score(problem, heard.lines[-1])[1] <= 1.2 * heard.highest


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_of_equally_cheap_lines_the_one_with_fewer_copies_is_chosen(method):
    operations = [planned("a", "left", time=8), planned("b", "top", time=8)]
    free = plan_problem(operations, cycle_time=10, max_copies=3)
    free = replace(free, head_types=(replace(free.head_types[0], cost=Fraction(0), spindle_cost=Fraction(0)),))
    result = solve(free, method, 120)
    assert (result.cost, [station.copies for station in result.line.stations]) == (200, [1, 1])
