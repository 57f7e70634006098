"""The parts of `auto` for built heads, steps and copies. Each is tried alone, as the others could hide its faults."""

import contextlib
import math
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import chain, islice

import numpy as np
import pytest

import linedesign
from benchmarks import generate, generate_plans
from linedesign import InputError
from linedesign.solvers import solve
from linedesign.solvers.anneal.cooling import Cooling
from linedesign.solvers.auto import lanes
from linedesign.solvers.auto.simpler_problem import SimplerProblem
from linedesign.solvers.bounds import head_pricing
from linedesign.solvers.bounds.relaxation import Relaxation
from linedesign.solvers.bounds.rounds import Rounds
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Contradiction, Windows
from linedesign.solvers.exact.proofs import Proofs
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
        kind = {"stations": seed % 4 > 0, "by_side": seed % 5 < 2, "buildable": seed % 5 == 2}
        problem = workshop_problem(seed, built=seed % 3 > 0, **kind)
        if partial:
            problem = workshop_problem(seed, built=seed % 3 == 0, size=4, **kind)
            problem = replace(problem, settings=replace(problem.settings, partial_blocks=True))
        instance, lines, least = Instance(Task.of(problem)), list(islice(valid_lines(problem), MOST_LINES)), {}
        if len(lines) == MOST_LINES:
            continue
        for line in lines:
            least[len(line.stations)] = min(score_of(instance, line), least.get(len(line.stations), math.inf))
        try:
            Windows(instance)
        except Contradiction:
            assert not lines, seed
        else:
            found.append((instance, lines, least))
    assert len(found) > 60
    return found


def relaxation_of(instance, listed=False):
    return Relaxation(instance, Windows(instance), sys.maxsize if listed else 0)


def knowledge(instance, **limits):
    heard = Heard(instance.task.problem, **limits)
    return Knowledge(instance, Engine(heard), lane=0), heard


def plan(folder, kind, size):
    generate.write(generate_plans.tables(kind, size, seed=1), folder)
    return linedesign.load(folder)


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
    assert found >= 0.95 * solvable > 40


def test_no_valid_line_has_a_bundle_outside_its_window():
    narrowed = 0
    for instance, lines, _ in cases() + cases(partial=True):
        windows = Windows(instance)
        narrowed += windows.fewest > 1
        for loads in map(instance.loads, lines[:: len(lines) // 30 + 1]):
            for station, bundle in ((k, b) for k, load in enumerate(loads) for use in load.uses for b in use.bundles):
                assert windows.before[bundle] <= station < len(loads) - windows.after[bundle]
    assert narrowed > 40


def test_the_evaluator_accepts_every_valid_station_and_none_with_too_few_copies():
    refused = 0
    for instance, lines, _ in cases():
        valid = {(frozenset(station), station.copies) for line in lines for station in line.stations}
        for line in lines[:: len(lines) // 15 + 1]:
            for station, load in zip(line.stations, instance.loads(line), strict=True):
                assert instance.fits(load)
                if (frozenset(station), station.copies - 1) not in valid:
                    assert not instance.fits(replace(load, copies=load.copies - 1))
                    refused += load.copies > 1
    assert refused > 50


@pytest.fixture
def no_parts_listed(monkeypatch):
    monkeypatch.setattr("linedesign.solvers.evaluate.listing._WIDEST_HEAD", 1)


@pytest.mark.parametrize("heads", ["priced", "listed", "outlines"])
def test_the_relaxation_bounds_each_number_of_stations(heads, request):
    tight = 0
    if heads == "outlines":
        request.getfixturevalue("no_parts_listed")
    for instance, _, least in cases(partial=heads == "outlines"):
        known, _ = knowledge(instance)
        rounds = Rounds(known, relaxation_of(instance, listed=heads == "listed"))
        with contextlib.suppress(Finished):
            list(chain(rounds.linear(), rounds.in_integers()))
        assert all(known.bounds[count] + instance.base_score <= score for count, score in least.items())
        tight += bool(least) and known.bounds.min() + instance.base_score >= 0.99 * min(least.values())
    assert tight > 25


def test_prices_that_are_far_from_the_best_still_give_a_true_bound(no_parts_listed):
    rng = np.random.default_rng(0)
    for instance, _, least in cases(partial=True):
        relaxation = relaxation_of(instance)
        prices = relaxation.duals(None, 1)
        for _ in range(5 if prices else 0):
            items, rows = (own * rng.uniform(0, 2, len(own)) for own in (prices.items, prices.rows))
            duals = relaxation.priced(items, rows, 1)
            bounds = relaxation.bounds(duals, relaxation.least_for_heads(duals, 10**6)[0])
            assert all(bounds[count] + instance.base_score <= score for count, score in least.items())


def test_columns_are_left_out_only_if_no_better_line_has_them():
    """The line to beat is the dearest, and then one step above the best, so that most columns go."""
    for instance, lines, least in cases():
        for to_beat in (max(least.values()) + 1, min(least.values()) + 1) if lines else ():
            known, _ = knowledge(instance)
            known.adopt(lines[0], to_beat - instance.base_score)
            rounds = Rounds(known, relaxation_of(instance, listed=True))
            list(chain(rounds.linear(), rounds.in_integers()))
            assert known.bounds.min() + instance.base_score <= min(least.values())


@pytest.mark.parametrize(("levels", "nodes"), [(99, 10**6), (2, 10**6), (99, 2)], ids=["exact", "coarse", "starved"])
@pytest.mark.parametrize("kind", ["plan", "both", "turret", "doubled", "clamped"])
def test_pricing_speaks_for_every_head_that_can_be_built(kind, levels, nodes, tmp_path, monkeypatch):
    """The bound rests on this where there are too many heads to list. Here they are few enough to compare."""
    monkeypatch.setattr(head_pricing, "_MOST_FEEDS", levels)
    monkeypatch.setattr(head_pricing, "_MOST_TIMES", levels)
    instance, rng = Instance(Task.of(plan(tmp_path, kind, 60))), np.random.default_rng(0)
    priced, every = relaxation_of(instance), relaxation_of(instance, listed=True).listed
    for _ in range(3):
        rents = rng.uniform(
            0,
            0.5 * priced.dearest / every.measures.shape[1],
            priced.space.rents(np.zeros(len(priced.space.rows))).shape,
        )
        duals = replace(
            priced.priced(rng.uniform(-0.1, 0.4, 60) * priced.dearest, np.zeros(len(priced.space.rows)), 1), rents=rents
        )
        reduced, least = duals.reduced(every), priced.pricing.price(duals.items, rents, 1, 1e-9, nodes).least
        assert reduced.min() < 0
        assert all(least[list(use.bundles)].max() <= own + 1e-6 for use, own in zip(every.uses, reduced, strict=True))
        if (levels, nodes) == (99, 10**6):
            assert least.min() == pytest.approx(reduced.min())


def test_the_exact_program_in_cp_sat_alone_proves_the_optimum():
    for instance, _, least in cases() + cases(partial=True)[:25]:
        known, heard = knowledge(instance)
        windows = Windows(instance)
        with pytest.raises(Finished):
            known.raise_bounds(0, windows.fewest - 1, math.inf)
            list(Proofs(known, instance.with_built_heads(sys.maxsize), windows, 0).steps())
        best = min((score_of(instance, line) for line in heard.lines), default=math.inf)
        assert best == heard.highest == min(least.values(), default=math.inf)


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
    assert found > 8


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
