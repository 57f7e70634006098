"""Conflicts and repairs, judged by brute force."""

import threading
import time
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.problem import Arc, Exclusion, Inclusion, Operation, Product
from linedesign.model.result import Result
from linedesign.studies.probing import prober
from linedesign.studies.probing.chains import impossible_chain
from linedesign.studies.probing.rules import Core, can_leave_out_operations, indices, keeping, rules_of
from linedesign.studies.probing.threshold import least_limit
from linedesign.studies.solve_or_explain import design
from linedesign.studies.why_not.explain import explain
from linedesign.studies.why_not.repairs import checked_repairs
from linedesign.studies.why_not.shrinking import find_core
from linedesign.tables import edits
from tests.brute_force import valid_lines
from tests.conflicts import AMPLE, has_line, judge, read, under_only
from tests.problems import block, random_problem, simple_problem, with_rows
from tests.tables_of import tables_of

pytestmark = pytest.mark.usefixtures("unhurried_repairs")


def plain(*blocks, **more):
    return simple_problem(blocks, time_unit="s", **more)


def no_head():
    problem = plain(block("A", "1", 4, 30), block("B", "2", 6, 50))
    return with_rows(replace(problem, operations=(*problem.operations, Operation("6", ("P",)))))


def contrary_orders():
    problem = plain(block("A", "1", 2, 10), block("B", "2", 2, 10), block("C", "3", 2, 10))
    return with_rows(
        replace(
            problem,
            products=(Product("P", cycle_time=Fraction(10)), Product("Q", cycle_time=Fraction(10))),
            operations=tuple(Operation(name, ("P", "Q")) for name in "123"),
            arcs=(Arc("1", "2", ("P",)), Arc("2", "3", ("P", "Q")), Arc("2", "1", ("Q",))),
        )
    )


SINGLES = (block("A", "1", 6, 10), block("B", "2", 6, 10), block("C", "3", 6, 10))
CASES = {
    "no head": no_head(),
    "no exact cover": plain(block("A", "1 2", 3, 10), block("B", "2 3", 3, 10), block("C", "4", 3, 10)),
    "circuit": plain(
        block("A", "1 4", 3, 10), block("B", "2 3", 3, 10), block("C", "5", 3, 10), arcs=["12", "34", "45"]
    ),
    "macro-operation": contrary_orders(),
    "inclusion too slow": plain(
        block("A", "9", 10, 10),
        block("B", "10", 11, 10),
        block("C", "11", 5, 10),
        cycle_time=20,
        inclusions=[Inclusion(("9", "10"))],
    ),
    "head too slow": plain(block("A", "1", "10.001", 10), block("B", "2", 3, 10)),
    "overlapping pins": plain(block("D", "1 2", 3, 10, use="must"), block("E", "2 3", 3, 10, use="must"), *SINGLES),
    "banned": plain(block("A", "1", 3, 10, use="never"), block("B", "2", 3, 10)),
    "fixed beyond the limit": plain(block("D", "4", 1, 10, station=4), *SINGLES, max_stations=3),
    "fixed beyond the work": plain(block("D", "4", 1, 10, station=6), *SINGLES),
    "fixed against precedence": plain(
        block("D", "4", 1, 10, station=1), block("E", "5", 1, 10, station=2), *SINGLES, arcs=["51", "14"]
    ),
    "pins that each fail": plain(block("D", "4", 1, 10, station=8), block("E", "5", 1, 10, station=9), *SINGLES),
    "too few stations": plain(*SINGLES, max_stations=2),
    "too few heads": plain(*SINGLES, cycle_time=30, max_blocks_per_station=2, inclusions=[Inclusion(("1", "2", "3"))]),
    "together and apart": plain(
        *SINGLES, cycle_time=30, inclusions=[Inclusion(("1", "2"))], exclusions=[Exclusion(blocks=("A", "B"))]
    ),
    "two conflicts": plain(block("A", "1", 3, 10, use="never"), block("B", "2", 12, 10)),
}

# For each case: the rows to blame, words of the summary, and words of a repair.
EXPECTED = {
    "no head": (
        "operations 4",
        "No head in the catalogue performs operation 6",
        "for operation 6, assumed to take 4 s",
    ),
    "no exact cover": (
        "operations 2, operations 3, operations 4",
        "both perform operation 2",
        "partly used heads",
    ),
    "circuit": ("precedence 2, precedence 3", "such as A before B and B before A", "Drop this rule"),
    "macro-operation": (
        "precedence 2, precedence 4",
        "operations 1 and 2 in contrary ways",
        "for operations 1 and 2",
    ),
    "inclusion too slow": (
        "products 2, inclusions 2",
        "Operations 9 and 10 must share a station (inclusions, row 2), "
        "but their heads need at least 21 s and P allows 20 s",
        "P to 21 s",
    ),
    "head too slow": (
        "products 2, operations 2",
        "at least 10.001 s, but P allows 10 s",
        "No shorter one works",
    ),
    "overlapping pins": ("blocks 2, blocks 3", "but both perform operation 2", "Release this pin"),
    "banned": ("blocks 2, operations 2", "no other head performs operation 1", "Release this pin"),
    "fixed beyond the limit": ("line 3, blocks 2", "at least 4 stations", "one more station"),
    "fixed beyond the work": ("blocks 2", "no empty station", "Release this pin"),
    "fixed against precedence": (
        "blocks 2, blocks 3, precedence 2, precedence 3",
        "to the earlier one: 5 → 1 → 4",
        "Drop this rule",
    ),
    "pins that each fail": ("blocks 2", "no empty station", "Release every pin"),
    "too few stations": (
        "line 3, products 2, operations 2, operations 3, operations 4",
        "at least 3 stations",
        "one more station: 3 instead of 2",
    ),
    "too few heads": (
        "line 4, inclusions 2",
        "at least 3 heads on one station",
        "one more head on a station",
    ),
    "together and apart": ("inclusions 2, exclusions 2", "may not share a station", "Drop this rule"),
    "two conflicts": ("products 2, operations 3", "at least 12 s", "output). Release this pin"),
}
RANDOM = [problem for seed in range(60) if not has_line(problem := random_problem(seed, extended=seed % 3 > 0))]


@pytest.mark.parametrize("name", CASES)
def test_each_kind_of_conflict_is_told_in_the_users_words(name):
    tables, (rows, summary, repair) = tables_of(CASES[name]), EXPECTED[name]
    conflict = explain(read(tables), AMPLE)
    judge(tables, conflict)
    assert ", ".join(f"{cause.table} {cause.row}" for cause in conflict.causes) == rows
    assert summary in conflict.summary
    assert any(repair in each.text for each in conflict.repairs)


@pytest.mark.parametrize("problem", RANDOM)
def test_random_conflicts_are_infeasible_alone_and_irreducible_and_their_repairs_work(problem):
    tables = tables_of(problem)
    judge(tables, explain(read(tables), AMPLE))


@pytest.mark.parametrize("problem", RANDOM[::2])
def test_the_operations_of_a_conflict_are_enough_and_each_is_needed(problem):
    core = find_core(problem, prober.Prober(time.monotonic() + AMPLE))
    assert not has_line(core.alone(problem))
    for rule in core.rules:
        if rule.kind == "operation":
            assert has_line(replace(core, rules=tuple(set(core.rules) - {rule})).alone(problem))


@pytest.mark.parametrize("seed", range(40))
def test_dropping_a_rule_never_loses_a_line(seed):
    problem = random_problem(seed, extended=True)
    rules, line = rules_of(problem), next(valid_lines(problem), None)
    assert keeping(problem, rules) == problem
    for rule in rules if line else ():
        fewer = tuple(set(rules) - {rule})
        assert not check(keeping(problem, fewer), line)
        if can_leave_out_operations(problem) and (part := Core(fewer, whole_job=False).alone(problem)).operations:
            assert has_line(part)


def test_a_precedence_row_of_lists_is_one_cause_and_is_dropped_whole():
    tables = edits.set_cell(tables_of(CASES["circuit"]), "precedence", 2, "after", "2, 5")
    conflict = explain(read(tables), AMPLE)
    judge(tables, conflict)
    assert conflict.causes[0].text == "Operation 1 comes before 2 and 5"


def test_without_an_operations_table_the_catalogue_is_cited():
    tables = tables_of(CASES["head too slow"])
    conflict = explain(read(edits.drop_rows(tables, "operations", [2, 3])), AMPLE)
    assert [(cause.table, cause.row) for cause in conflict.causes] == [("products", 2), ("blocks", 2)]


def test_an_undecided_solve_drops_no_rule_and_confirms_no_repair(monkeypatch):
    stop, asked = threading.Event(), []

    def undecided(*arguments, **options):
        asked.append(arguments)
        if len(asked) == 30:
            stop.set()
        return Result("unknown")

    monkeypatch.setattr(prober, "solve", undecided)
    problem = CASES["together and apart"]
    conflict = explain(problem, AMPLE, stop=stop)
    assert len(conflict.causes) == len(rules_of(problem))
    assert not conflict.irreducible and not conflict.repairs
    assert "may play no part" in conflict.summary


@pytest.mark.parametrize("name", CASES)
def test_with_no_time_there_is_still_a_true_conflict(name):
    tables = tables_of(CASES[name])
    conflict = explain(read(tables), 0)
    assert conflict.causes and conflict.summary
    assert not has_line(under_only(tables, conflict.causes))


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_infeasible_is_never_the_whole_answer(method):
    heard = []
    answer = design(CASES["inclusion too slow"], method, AMPLE, progress=heard.append).to_dict()
    assert answer["status"] == "infeasible"
    assert {"table": "inclusions", "row": 2, "text": "Operations 9 and 10 must share a station"} in answer["conflict"]
    assert all(each.conflict for each in heard if each.status == "infeasible")


def test_a_search_that_was_cut_short_can_be_taken_up_again():
    problem = CASES["circuit"]
    hasty = find_core(problem, prober.Prober(0))
    patient = prober.Prober(time.monotonic() + AMPLE)
    assert not hasty.irreducible
    assert find_core(problem, patient, hasty) == find_core(problem, patient)


def test_ctrl_c_between_two_solves_still_gives_the_conflict(monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(prober, "solve", interrupted)
    assert len(explain(CASES["banned"], AMPLE).causes) == len(rules_of(CASES["banned"]))


def test_a_chain_that_is_called_impossible_leaves_no_line():
    found = 0
    for seed in range(250):
        problem = random_problem(seed, extended=True)
        pinned = [replace(each, station=(seed + n) % 3 + 1) for n, each in enumerate(problem.blocks[: seed % 3])]
        problem = replace(problem, blocks=(*pinned, *problem.blocks[len(pinned) :]))
        if len(problem.operations) < 6 and (chain := impossible_chain(problem)):
            found += 1
            assert not has_line(keeping(problem, chain)), seed
    assert found > 10
    assert indices(impossible_chain(CASES["circuit"]), "arc") == [0, 1]


def two_slow_products():
    problem = plain(block("A", "1", 12, 10), block("B", "2", 3, 10))
    products = tuple(Product(name, cycle_time=Fraction(takt)) for name, takt in (("P1", 10), ("P2", 11), ("P3", 20)))
    operations = tuple(Operation(name, ("P1", "P2", "P3")) for name in "12")
    return with_rows(replace(problem, products=products, operations=operations))


def test_takts_that_must_change_together_are_all_named():
    conflict = explain(two_slow_products(), AMPLE)
    assert "The takts of P1 and P2 each leave no line, so lengthening one is not enough" in conflict.summary
    problem = two_slow_products()
    banned = replace(problem, blocks=(problem.blocks[0], replace(problem.blocks[1], use="never")))
    assert "Longer takts alone give no line" in explain(banned, AMPLE).summary


def test_a_conflict_that_is_not_the_only_one_says_so():
    assert "another conflict too" in explain(CASES["two conflicts"], AMPLE).summary
    assert "nother conflict" not in explain(CASES["inclusion too slow"], AMPLE).summary
    slow_and_many = plain(
        *SINGLES, max_stations=2, exclusions=[Exclusion(blocks=pair) for pair in combinations("ABC", 2)]
    )
    assert "not enough to change only the takt of P:" in explain(slow_and_many, AMPLE).summary


def test_a_setting_is_cited_by_its_name():
    assert "the limit is 2 (setting “Most stations”)" in explain(CASES["too few stations"], AMPLE).summary


def problem_with_hasty_solves(monkeypatch):
    """As on a large project, the short solves find a wasteful line, and leave the limits below it undecided."""
    problem = plain(*SINGLES, block("D", "4", 1, 10), max_stations=2)
    wasteful, real = Line.of_blocks(problem, "ABCD"), prober.solve

    def hasty(variant, *arguments, first_line, **options):
        if first_line and not check(variant, wasteful):
            return Result("feasible", wasteful)
        if first_line and variant.settings.max_stations == 3:
            return Result("unknown")
        return real(variant, *arguments, first_line=first_line, **options)

    monkeypatch.setattr(prober, "solve", hasty)
    return problem


def test_a_repair_asks_for_no_more_stations_than_its_own_line_has(monkeypatch):
    problem = problem_with_hasty_solves(monkeypatch)
    repairs = checked_repairs(problem, Core(rules_of(problem)), prober.Prober(time.monotonic() + AMPLE))
    assert "Allow one more station: 3 instead of 2." in [each.text for each in repairs]


def test_a_limit_that_a_short_try_left_undecided_is_tried_again(monkeypatch):
    problem = plain(*SINGLES, block("D", "4", 1, 10), max_stations=2)
    first_answers, real = [Result("feasible", Line.of_blocks(problem, "ABCD")), Result("unknown")], prober.solve
    monkeypatch.setattr(prober, "solve", lambda *a, **k: first_answers.pop(0) if first_answers else real(*a, **k))
    found = least_limit(problem, "max_stations", prober.Prober(time.monotonic() + AMPLE))
    assert (found.works, found.exact) == (3, True)
