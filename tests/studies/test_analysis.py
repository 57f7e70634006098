"""The chapter's example step by step, and the analysis of projects that the chapter does not cover."""

import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.errors import InputError
from linedesign.model.problem import Arc, Exclusion, HeadType, Inclusion, Operation, Product
from linedesign.samples import CHAPTER_EXAMPLE, PUMP_COVER
from linedesign.solvers import solve
from linedesign.solvers.runtime.highs import new_model
from linedesign.studies.analysis import Analysis
from linedesign.studies.model_file import model_file, why_no_file
from linedesign.tables.files import load
from tests.brute_force import least_cost
from tests.problems import block, plan_problem, planned, random_problem, simple_problem


@pytest.fixture(scope="module")
def example():
    return Analysis(load(CHAPTER_EXAMPLE.path))


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("cycle_times", {"P1": 23, "P2": 25, "P3": 21}),
        ("macro_operations", [["2", "5"], ["10", "11", "12"]]),
        ("redundant_arcs", [["1", "4"]]),
        ("split_blocks", ["B3", "B5", "B6", "B7", "B10"]),
        ("inclusions", [["3", "13"], ["7", "8"], ["9", "10", "11", "12"]]),
        ("exclusions", {"blocks": [["B1", "B9"]], "operations": []}),
    ],
)
def test_example_aggregation(example, key, expected):
    assert example.to_dict()[key] == expected


def test_example_circuits_include_the_chapters(example):
    # B8 → B4 → B12 → B11 → B8, listed from its first head in the catalogue.
    assert ["B4", "B12", "B11", "B8"] in example.to_dict()["circuits"]


def test_example_circuit_rule_removes_b11(example):
    assert example.to_dict()["published"]["circuit_blocks"] == ["B11"]
    assert "57.5 m.u. an operation" in example.reductions.by_circuit_rule[0].reason


def test_example_second_reduction(example):
    published = example.to_dict()["published"]
    assert (published["unusable_blocks"], published["blocks"]) == (["B2", "B4", "B8"], ["B1", "B9", "B12"])


def test_example_optimum_is_proven_because_an_exact_rule_removes_b11_too(example):
    result = solve(example.problem, "published", 60)
    assert (result.status, result.cost, result.bound) == ("optimal", 1425, 1425)
    assert [[each.block for each in station] for station in result.line.stations] == [["B1"], ["B9", "B12"]]


def test_reductions_shrink_the_examples_model(example):
    # Before: 7 heads on 5 stations, y, and ranks for B4, B8 and B11. After: 3 heads on 4 stations, and y.
    assert [example.sizes[stage].variables for stage in ("before", "published")] == [39, 13]
    assert example.sizes["published"].constraints < example.sizes["before"].constraints


def optimum_of(content, path):
    path.write_bytes(content)
    model = new_model()
    model.read(str(path))
    return model.objective_value if model.optimize().name == "OPTIMAL" else None


@pytest.mark.parametrize("extension", ["lp", "mps"])
@pytest.mark.parametrize("sample", [CHAPTER_EXAMPLE, PUMP_COVER], ids=["family", "single"])
def test_model_file_reads_back_to_the_same_optimum(sample, extension, tmp_path):
    problem = load(sample.path)
    content = model_file(Analysis(problem), "exact", extension)
    assert optimum_of(content, tmp_path / f"model.{extension}") == pytest.approx(solve(problem, "mip").cost)


def test_cbc_reads_the_lp_file_as_an_integer_program(tmp_path):
    problem, path = load(PUMP_COVER.path), tmp_path / "model.lp"
    path.write_bytes(model_file(Analysis(problem), "published", "lp"))
    # In a process of its own, because CBC cannot share one with OR-Tools.
    code = "import mip, sys; m = mip.Model('', 'MIN', 'CBC'); m.read(sys.argv[1]); print(m.num_int, m.num_cols)"
    printed = subprocess.run([sys.executable, "-c", code, path], capture_output=True, check=True).stdout
    integers, columns = map(int, printed.split()[-2:])
    assert integers == columns - 1  # All but the fixed column m*.


def test_model_without_the_circuit_rule_has_the_true_optimum(tmp_path):
    with_ranks = 0
    for seed in range(30):
        analysis = Analysis(random_problem(seed))
        if (optimum := least_cost(analysis.problem)) is not None:
            content = model_file(analysis, "before", "lp")
            with_ranks += b"no_circuit" in content
            assert optimum_of(content, tmp_path / "model.lp") == pytest.approx(optimum), seed
    assert with_ranks


def test_no_model_file_leaves_out_a_rule():
    with pytest.raises(InputError, match="leave out"):
        model_file(Analysis(simple_problem([block("A", "1", 1, 1, station=1)])), "exact", "lp")


def two_products(heads, **settings):
    """P and Q order operations 1 and 2 in contrary ways. Only P, which has more time, needs 3."""
    return replace(
        simple_problem(heads, **settings),
        products=(Product("P", cycle_time=Fraction(10)), Product("Q", cycle_time=Fraction(5))),
        operations=(Operation("1", ("P", "Q")), Operation("2", ("P", "Q")), Operation("3", ("P",))),
        arcs=(Arc("1", "2", ("P",)), Arc("2", "1", ("Q",))),
    )


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, {"half": "split", "mixed": "split", "long": "too_slow", "banned": "banned"}),
        ({"partial_blocks": True}, {"half": "split", "banned": "banned"}),
        (
            {"partial_blocks": True, "idle_blocks": "run"},
            {"half": "split", "long": "too_slow", "only_p": "too_slow", "banned": "banned"},
        ),
    ],
)
def test_what_rules_a_head_out_depends_on_the_settings(settings, expected):
    heads = [block("pair", "1 2", 1, 1), block("half", "1", 1, 1), block("mixed", "2 3", 1, 1)]
    heads += [
        block("long", "1 2 3", 8, 1),
        block("only_p", "3", 8, 1),
        block("banned", "3", 1, 1, use="never"),
    ]
    answer = Analysis(two_products(heads, **settings)).to_dict()
    assert {each["block"]: each["rule"] for each in answer["ruled_out"]} == expected
    assert answer["split_blocks"] == [name for name, rule in expected.items() if rule == "split"]
    assert "auto" in answer["published"]["refusal"]


def test_removal_by_the_circuit_rule_alone_is_not_called_exact():
    heads = [block("A", "1 2", 1, 30), block("B", "3 4", 1, 20), block("C", "5 6", 1, 10)]
    heads += [block(f"S{name}", name, 1, 25) for name in "123456"]
    answer = Analysis(simple_problem(heads, arcs=[("2", "3"), ("4", "5"), ("6", "1")])).to_dict()
    assert [(each["block"], each["exact"]) for each in answer["ruled_out"]] == [("A", False)]
    assert answer["published"]["exact"] is False


def test_any_project_gives_json():
    for seed in range(150):
        answer = Analysis(random_problem(seed, extended=True)).to_dict()
        assert json.loads(json.dumps(answer)) == answer


PAIR = [block("A", "1", 4, 10), block("B", "2", 5, 10)]
BEYOND = {
    "times by product": simple_problem([replace(PAIR[0], times=(("P", Fraction(3)),)), PAIR[1]]),
    "built heads": plan_problem([planned("1", time=3)]),
    "exclusions of sides": simple_problem(PAIR, exclusions=[Exclusion(sides=("L", "R"))]),
    "rules for one head": simple_problem(PAIR, inclusions=[Inclusion(("1", "2"), scope="head")]),
    "heads that work at once": simple_problem(PAIR, activation="mixed"),
    "copies of a station": simple_problem(PAIR, max_copies=2),
}


@pytest.mark.parametrize("feature", BEYOND)
def test_what_the_chapter_lacks_is_refused_by_name_and_has_no_model(feature):
    analysis = Analysis(BEYOND[feature])
    with pytest.raises(InputError, match=feature):
        solve(analysis.problem, "published", 10)
    assert feature in analysis.refusal
    assert analysis.to_dict()["model_size"] == {}
    assert "not offered" in why_no_file(analysis, "exact")
    with pytest.raises(InputError, match="not offered"):
        model_file(analysis, "exact", "lp")


def test_a_plan_shows_the_head_types_for_each_operation_and_why_one_has_none():
    types = [HeadType("Driller", Fraction(50), ("drill",)), HeadType("Any", Fraction(80), max_spindles=12)]
    plan = [planned("1", "L", time=5), planned("2", "L", time=6), planned("3", "R", "tap", time=5)]
    found = Analysis(plan_problem(plan, types)).to_dict()
    assert found["head_types"] == {"1": ["Driller", "Any"], "2": ["Driller", "Any"], "3": ["Any"]}
    assert (found["heads_worth_building"], found["obstacle"]) == (4, None)
    wide, slow = planned("4", kind="tap", spindles=20, time=5), planned("4", stroke=130, feed=120)
    assert "no head type carries a tap of 20 spindles" in Analysis(plan_problem([*plan, wide], types)).obstacle
    assert "the fastest head takes 65 s" in Analysis(plan_problem([*plan, slow], types)).obstacle
    assert Analysis(plan_problem([*plan, slow], types, max_copies=2)).obstacle is None
