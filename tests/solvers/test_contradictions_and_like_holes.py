"""Easy questions that a search alone answers slowly or never. Each is asked of a plan too large to search through."""

import contextlib
import math
from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks import generate
from linedesign import load
from linedesign.model.pricing import price
from linedesign.model.problem import Exclusion, HeadType, Inclusion, Stage
from linedesign.solvers import contradicts_itself
from linedesign.solvers.auto import lanes
from linedesign.solvers.bounds.relaxation import Relaxation
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.rounds import best_priced_first
from linedesign.solvers.plain.search import Search
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished
from tests.lanes import Heard
from tests.problems import block, plan_problem, planned

HOLES = [planned(f"h{number}", "top" if number % 2 else "left", stroke=number + 5, feed=200) for number in range(57)]
CHAIN = [planned(name, "front", time=25) for name in "abc"]
PLAN = plan_problem([*HOLES, *CHAIN], arcs=["ab", "bc"], cycle_time=80, activation="mixed")
A_AND_C = (Inclusion(("a", "c")),)
CONTRADICTIONS = {
    "the same pair": {"inclusions": (Inclusion(("h1", "h2")),), "exclusions": (Exclusion(operations=("h1", "h2")),)},
    "excluded sides": {"inclusions": (Inclusion(("h1", "h2")),), "exclusions": (Exclusion(sides=("top", "left")),)},
    "an enclosed operation": {"inclusions": A_AND_C, "exclusions": (Exclusion(operations=("a", "b")),)},
    "a chain that is too long": {"inclusions": A_AND_C, "products": (replace(PLAN.products[0], cycle_time=74),)},
    "no stage for both": {
        "inclusions": (Inclusion(("h1", "a")),),
        "stages": (Stage(1, ("top", "left")), Stage(2, ("front",))),
    },
    "pins against the order": {"blocks": (block("A", "a", 1, 1, station=3), block("C", "c", 1, 1, station=2))},
    "pins that overfill a side": {"blocks": (block("A", "h1", 50, 1, station=1), block("B", "h3", 50, 1, station=1))},
    "required heads in a circuit": {
        "blocks": (block("AC", "a h1", 1, 1, use="must"), block("B", "b h2", 1, 1, use="must")),
        "arcs": (*PLAN.arcs, replace(PLAN.arcs[0], before="h2", after="h1")),
    },
}


@pytest.mark.parametrize("case", CONTRADICTIONS)
def test_rules_that_contradict_each_other_are_found_without_a_search(case):
    problem = replace(PLAN, **CONTRADICTIONS[case])
    heard = Heard(problem, most_work=0)
    lanes.build(Task.of(problem), heard)
    assert (heard.highest, contradicts_itself(problem)) == (math.inf, True)
    for table in CONTRADICTIONS[case]:
        assert not contradicts_itself(replace(problem, **{table: getattr(PLAN, table)}))


def test_the_relaxation_may_have_no_listed_column():
    """The search for a conflict once broke down on this."""
    instance = Instance(Task.of(PLAN))
    relaxation = Relaxation(instance, Windows(instance), most_heads=0)
    assert len(relaxation.listed) == 0
    assert relaxation.duals(None, 1).stations >= 1


@pytest.mark.parametrize(("count", "spindles", "activation"), [(30, 4, "mixed"), (400, 40, "sequential")])
def test_like_holes_are_counted_and_not_told_apart(count, spindles, activation):
    """Half are on each side. A head takes 11 s, so three fit in a cycle."""
    holes = [planned(str(number), "top" if number % 2 else "left", stroke=22, feed=120) for number in range(count)]
    head_type = HeadType("Head", Fraction(70), spindle_cost=Fraction(5), max_spindles=spindles)
    problem = plan_problem(holes, [head_type], cycle_time=40, activation=activation)
    heads = 2 * math.ceil(count / 2 / spindles)
    stations = math.ceil(heads / (6 if activation == "mixed" else 3))
    task, heard = Task.of(problem), Heard(problem, most_work=3_000_000)
    lanes.bound(task, heard)
    assert task.scaling.cost(heard.highest) == price(problem, heard.lines[-1]).total
    assert task.scaling.cost(heard.highest) == 100 * stations + 70 * heads + 5 * count


def test_the_best_priced_heads_of_a_very_large_catalogue_are_tried_at_once(tmp_path):
    """A rent scaled by the dearest head once made the prices favour heads that no good line has."""
    generate.write(generate.crowded(59, 8000, seed=1), tmp_path)
    task, heard = Task.of(problem := load(tmp_path)), Heard(problem)
    search = Search(Options(Instance(task)), Engine(heard), lane=0)
    with contextlib.suppress(Finished):
        search.begin()
        best_priced_first(search)
    assert price(problem, heard.lines[-1]).total <= 1.05 * task.scaling.cost(heard.highest)
