"""Lanes that hear each other must still take the same course on every run."""

import contextlib
import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from benchmarks.planting import VARIATIONS, Shape, planted, shape_of
from linedesign import InputError, Line, load
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.samples import GEARBOX
from linedesign.solvers import solve
from linedesign.solvers.auto import lanes
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.heads_first import HeadsFirst
from linedesign.solvers.plain.search import Search
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished, Knowledge
from linedesign.solvers.runtime.ledger import FAULT_NOTE, Ledger
from linedesign.solvers.runtime.protocol import News, Stopped
from tests.lanes import Heard
from tests.problems import block, simple_problem

PAIR = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 10), block("C", "1 2", 9, 50)])
CHEAP, DEAR = Line.of_blocks(PAIR, [["C"]]), Line.of_blocks(PAIR, [["A"], ["B"]])


def ledger_after(*messages):
    ledger = Ledger(PAIR, Scaling.of(PAIR), 2, None)
    for message in messages:
        ledger.hear(*message)
    return ledger


def test_a_bound_below_any_possible_cost_is_not_shown():
    assert ledger_after((0, "bound", -500)).result(0, "auto").bound is None
    assert ledger_after((0, "bound", 0)).result(0, "auto").bound == 0


@pytest.mark.parametrize("proven", [True, False])
def test_a_lane_ends_some_time_after_the_cost_is_proven_although_the_tie_break_is_not(proven):
    instance = Instance(Task.of(replace(PAIR, settings=replace(PAIR.settings, max_copies=2))))
    known = Knowledge(instance, Engine(Heard()), lane=0)
    cost = instance.task.scaling.score(Fraction(150))
    known.adopt(CHEAP, cost + 1)
    known.raise_bounds(0, instance.most_stations, cost if proven else cost - 1)
    known.exchange()
    known.engine.spend(10**7)
    with pytest.raises(Finished) if proven else contextlib.nullcontext():
        known.exchange()


def test_a_lane_hears_what_was_found_by_its_date_and_nothing_later():
    ledger = ledger_after((0, "clock", 10), (0, "line", DEAR), (0, "share", [1, 2, 3]), (1, "listen", 20))
    assert not list(ledger.news())
    for message in (("clock", 30), ("line", CHEAP), ("share", [4, 5, 6])):
        ledger.hear(0, *message)
    assert list(ledger.news()) == [(1, News(DEAR, 22, ([1, 2, 3],)))]
    assert not list(ledger.news())


def test_a_lane_that_built_on_a_false_bound_proves_nothing_either():
    ledger = ledger_after((0, "share", [99, 99, 99]), (0, "clock", 30), (1, "listen", 20))
    assert list(ledger.news())
    for message in ((1, "line", DEAR), (1, "bound", 22), (0, "bound", 99)):
        ledger.hear(*message)
    result = ledger.result(0, "auto")
    assert (result.status, result.bound, result.notes) == ("feasible", None, (FAULT_NOTE,))


def test_one_lanes_line_and_bounds_complete_anothers_proof():
    heard = Heard(PAIR)
    heard._receive = lambda: News(CHEAP, 15, ([math.inf, 0, 22],))
    known = Knowledge(Instance(Task.of(PAIR)), Engine(heard), lane=0)
    known.raise_bounds(1, 1, 15)
    known.engine.spend(10**6)
    with pytest.raises(Finished):
        known.exchange()
    assert (known.best, heard.highest) == (CHEAP, 15)


@pytest.mark.parametrize("work", [10, 1000, 10**6])
def test_a_lane_does_not_hold_up_the_others_during_one_long_solve(work):
    """Another lane can go on until its clock is twice this one's."""
    engine = Engine(Heard())
    engine.spend(1000)
    counted = engine.spend_ahead(work)
    assert counted <= work
    assert 2 * engine.clock >= 1000 + work


@pytest.mark.parametrize("workers", [1, 3])
def test_a_proven_line_repeats_for_any_number_of_workers(workers):
    problem = load(GEARBOX.path)
    results = [solve(problem, time_limit=120, seed=3, workers=workers) for _ in range(2)]
    assert {(each.status, each.line) for each in results} == {("optimal", results[0].line)}
    assert results[0].cost == solve(problem, time_limit=120).cost


def test_no_workers_is_refused():
    with pytest.raises(InputError, match="number of workers is 0"):
        solve(PAIR, workers=0)


def test_choosing_heads_first_follows_the_one_chain_of_heads_that_fits_together():
    """The tempting heads are cheap for each operation, but each leaves one to a very dear head of its own."""
    names = [str(number) for number in range(24)]
    chain = [block(f"C{first}", " ".join(names[first : first + 4]), 1, 50) for first in range(0, 24, 4)]
    tempting = [block(f"T{first}", " ".join(names[first : first + 5]), 1, 40) for first in range(1, 19, 2)]
    singles = [block(f"S{name}", name, 1, 200) for name in names]
    problem = simple_problem([*chain, *tempting, *singles], arcs=pairwise(names))
    heard = Heard(problem)
    HeadsFirst(Search(Options(Instance(Task.of(problem))), Engine(heard), lane=0)).step()
    assert price(problem, heard.lines[-1]).total == 100 + 6 * 50


SINGLE_VARIATIONS = sum(map(len, VARIATIONS.values()))


# Each is a kind of trap that only a larger problem has.
TRAPS = {
    "wide heads that never fit exactly": (Shape(head_size=12, spare=3), 150, 0),
    "pins far along the line, on heads that could be left out": (shape_of(37), 185, 37),
    "wide heads, where copies rule out the beam": (Shape(head_size=12, copies=3), 198, 291),
    "so few stations that some need copies": (shape_of(449), 78, 449),
    "installed heads that should stay at home": (
        Shape(installed=True, exclusions=3, slots=8),
        120,
        47,
    ),
}
SLICE = {str(seed): (shape_of(seed), 40, seed) for seed in (*range(0, 2 * SINGLE_VARIATIONS, 2), *range(1, 24, 2))}


@pytest.mark.parametrize("case", SLICE | TRAPS)
def test_every_shape_of_problem_gets_a_line_near_the_planted_one(case):
    problem, line = planted(*(SLICE | TRAPS)[case])
    assert not check(problem, line)
    task, heard, cost = Task.of(problem), Heard(problem, most_work=6_000_000), price(problem, line).total
    heard.enough = lambda found: price(problem, found).total <= Fraction(11, 10) * cost
    with contextlib.suppress(Stopped):
        lanes.build(task, heard)
    assert heard.enough(heard.lines[-1])
    assert heard.highest <= task.scaling.cost_and_score(problem, line)[1]


def test_heads_with_too_many_parts_to_list_get_a_useful_bound():
    problem, line = planted(Shape(head_size=12, partial=True), 150, 0)
    task, heard = Task.of(problem), Heard(problem, most_work=1_000_000)
    assert Options(Instance(task)).sampled_heads
    with contextlib.suppress(Stopped):
        lanes.bound(task, heard)
    assert heard.highest <= task.scaling.cost_and_score(problem, line)[1] <= 2 * heard.highest
