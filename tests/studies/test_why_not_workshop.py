"""Conflicts and repairs with built heads, sides, scope, steps and copies, judged by brute force."""

from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.checker import check
from linedesign.model.problem import Arc, Exclusion, HeadType, Inclusion, Product, Stage
from linedesign.studies.probing.chains import impossible_chain
from linedesign.studies.probing.prober import groups_without_head, operations_without_head
from linedesign.studies.probing.rules import (
    Core,
    ample_cycle_time,
    can_leave_out_operations,
    keeping,
    rules_of,
    without_rules,
)
from linedesign.studies.why_not.explain import explain
from tests.brute_force import valid_lines
from tests.conflicts import AMPLE, has_line, judge, read
from tests.problems import block, plan_problem, planned, with_rows, workshop_problem
from tests.tables_of import tables_of

pytestmark = pytest.mark.usefixtures("unhurried_repairs")

TYPES = [
    HeadType("Driller", Fraction(50), ("drill",), max_spindles=8, extra_time=Fraction(3)),
    HeadType("Tapper", Fraction(70), ("tap",), max_spindles=12),
]
ONE_HEAD = [Inclusion(("1", "2"), scope="head")]
ONE_STATION = [Inclusion(("1", "2"))]
TURRETS = {"activation": "by_side", "max_heads_per_side": 2}
WEAK = [replace(TYPES[0], max_power=Fraction(3))]
DRILL_AND_TAP = [planned("1", "left", time=5), planned("2", "left", "tap", time=5)]
LEFT_AND_RIGHT = [planned("1", "left", time=40), planned("2", "right", time=40)]


def contrary_orders(*operations, **more):
    problem = plan_problem([replace(each, products=("P", "Q")) for each in operations], TYPES, **more)
    products = tuple(Product(name, cycle_time=Fraction(60)) for name in "PQ")
    return with_rows(replace(problem, products=products, arcs=(Arc("1", "2", ("P",)), Arc("2", "1", ("Q",)))))


# For each case: the problem, the rows to blame, words of the summary, and words of repairs.
CASES = {
    "too many spindles": (
        plan_problem([planned("1", time=5), planned("2", kind="tap", spindles=20, time=5)], TYPES),
        "operations 3",
        "no head type carries a tap of 20 spindles, as Tapper takes at most 12 (head_types, row 3)",
        ["Let Tapper carry 20 spindles instead of 12.", "Add a head NEW1"],
    ),
    "least feed": (
        plan_problem(
            [planned("1", stroke=9, feed=100), planned("2", stroke=9, feed=300, min_feed=250)], inclusions=ONE_HEAD
        ),
        "inclusions 2",
        "its feed is 100, but operation 2 needs at least 250",
        ["Let operation 2 run at a feed as low as 100 instead of 250.", "operations 1 and 2 must share a head"],
    ),
    "two kinds": (
        contrary_orders(planned("1", time=5), planned("2", kind="tap", time=5)),
        "precedence 2, precedence 3",
        "(a macro-operation), but none can be built: no head type carries a drill with a tap",
        ["Let Driller carry tap too.", "Drop this rule"],
    ),
    "two sides": (
        plan_problem(LEFT_AND_RIGHT, inclusions=ONE_HEAD),
        "inclusions 2",
        "more than one side: left, right",
        ["Add a head NEW1 for operations 1 and 2"],
    ),
    "slow stroke": (
        plan_problem([planned("1", stroke=130, feed=120), planned("2", time=5)], TYPES),
        "products 2, operations 2",
        "A stroke of 130 at a feed of 120 takes 65 s (operations, row 2), and Driller adds 3 s (head_types, row 2).",
        ["P to 68 s", "Allow copies: up to 2"],
    ),
    "too few copies": (
        plan_problem([planned("1", time=40)], cycle_time=10, max_copies=3),
        "products 2, operations 2",
        "at least 13.333 s a part even with 3 copies",
        ["P to 13.34 s", "Allow copies: up to 4"],
    ),
    "in turn": (
        plan_problem(LEFT_AND_RIGHT, inclusions=[Inclusion(("1", "2"))]),
        "products 2, inclusions 2",
        "at least 80 s",
        ["Let heads on different sides work at once."],
    ),
    "one step": (
        plan_problem(LEFT_AND_RIGHT, cycle_time=90, arcs=["12"], max_stations=1, activation="parallel"),
        "line 3, line 13, precedence 2",
        "all heads of a station start together",
        ["Let a station run its heads in several steps."],
    ),
    "sides apart": (
        plan_problem(LEFT_AND_RIGHT, cycle_time=90, max_stations=1, exclusions=[Exclusion(sides=("left", "right"))]),
        "line 3, exclusions 2, operations 2, operations 3",
        "sides left and right may not both be worked on one station",
        ["one more station"],
    ),
    "heads apart": (
        plan_problem(
            [planned("1", time=5), planned("2", time=5)],
            inclusions=ONE_HEAD,
            exclusions=[Exclusion(operations=("1", "2"), scope="head")],
        ),
        "inclusions 2, exclusions 2",
        "operations 1 and 2 may not share a head",
        ["Drop this rule"],
    ),
    "no turrets": (
        plan_problem(DRILL_AND_TAP, TYPES, arcs=["12"], inclusions=ONE_STATION, activation="by_side"),
        "line 0, inclusions 2",
        "at least 2 heads on one side of a station to perform operations 1 and 2, but the limit is 1",
        ["Allow turrets of up to 2 heads."],
    ),
    "never on a turret": (
        plan_problem(DRILL_AND_TAP, [TYPES[0], replace(TYPES[1], on_turret=False)], inclusions=ONE_STATION, **TURRETS),
        "inclusions 2, head_types 3",
        "a head of type Tapper is never on a turret (head_types, row 3)",
        ["Lift this rule: a head of type Tapper is never on a turret"],
    ),
    "slow turret": (
        plan_problem(DRILL_AND_TAP, TYPES, 14, inclusions=ONE_STATION, index_time=Fraction(2), **TURRETS),
        "line 15, products 2, inclusions 2",
        "a turret takes 2 s to bring up each head",
        ["P to 17 s"],
    ),
    "too few units": (
        plan_problem(LEFT_AND_RIGHT, inclusions=ONE_STATION, activation="by_side", max_sides_per_station=1),
        "line 14, inclusions 2",
        "at least 2 units on one station",
        ["Allow one more unit on a station: 2 instead of 1."],
    ),
    "units at once": (
        plan_problem(LEFT_AND_RIGHT, cycle_time=90, arcs=["12"], inclusions=ONE_STATION, **TURRETS),
        "inclusions 2, precedence 2",
        "an operation that waits for another side needs a later station",
        ["Drop this rule"],
    ),
    "stages": (
        plan_problem(
            [planned("1", "left", time=5), planned("2", "right", time=5, stage=2)],
            inclusions=ONE_STATION,
            stages=[Stage(1), Stage(2, ("right",))],
        ),
        "inclusions 2, operations 3, stages 3",
        "operation 2 is in stage 2 (operations, row 3) and stage 2 reaches only right (stages, row 3)",
        ["Lift this rule: operation 2 is in stage 2", "Lift this rule: stage 2 reaches only right"],
    ),
    "power": (
        plan_problem(
            [planned(name, time=5, power=2) for name in "123"], WEAK, max_stations=1, max_blocks_per_station=2
        ),
        "line 3, line 4, head_types 2, operations 2, operations 3, operations 4",
        "a head of type Driller has a power of at most 3",
        ["Give Driller a power of 6 instead of 3."],
    ),
    "too much power for any head": (
        plan_problem([planned("1", time=5, power=4)], WEAK),
        "head_types 2, operations 2",
        "No head can be built for operation 1 (operations, row 2)",
        ["Give Driller a power of 4 instead of 3."],
    ),
    "share of the feed": (
        plan_problem(
            [planned("1", stroke=9, feed=100), planned("2", stroke=9, feed=300)],
            inclusions=ONE_HEAD,
            min_feed_share=Fraction(1, 2),
        ),
        "line 13, inclusions 2",
        "its feed is 100, but operation 2 needs at least 150",
        [
            "Let operation 2 run at a feed as low as 100 instead of 150.",
            "as slowly as 33% of their feed instead of 50%",
        ],
    ),
    "pinned, and no longer buildable": (
        plan_problem(
            [planned("1", spindles=9, time=5)],
            [*TYPES, HeadType("Large", Fraction(99))],
            blocks=[block("H1", "1", 8, 50, use="must", head_type="Driller", fixed=True)],
        ),
        "blocks 2",
        "Head H1 is required (blocks, row 2), but can no longer be built: it has 9 spindles",
        ["Release this pin"],
    ),
}


def drawn(seed):
    """From seed 1000 on with stages and the limits of a built head, and mostly by side."""
    more = {"buildable": True, "by_side": seed % 5 > 0} if seed >= 1000 else {}
    return workshop_problem(seed, built=seed % 3 > 0, stations=seed % 2, size=4, **more)


def seeds(count):
    return [*range(count), *range(1000, 1000 + count)]


@pytest.mark.parametrize("name", CASES)
def test_each_conflict_of_a_plan_is_told_in_the_users_words(name):
    problem, rows, summary, repairs = CASES[name]
    tables = tables_of(problem)
    conflict = explain(read(tables), AMPLE)
    judge(tables, conflict)
    assert ", ".join(f"{cause.table} {cause.row}" for cause in conflict.causes) == rows
    assert summary in conflict.summary
    for words in repairs:
        assert any(words in each.text for each in conflict.repairs), words


@pytest.mark.parametrize(
    "seed", [seed for seed in (*range(56), *range(1000, 1030)) if not has_line(read(tables_of(drawn(seed))))]
)
def test_random_conflicts_are_infeasible_alone_and_their_repairs_work(seed):
    tables = tables_of(drawn(seed))
    judge(tables, explain(read(tables), AMPLE))


def test_operations_that_cannot_share_their_head_are_blamed_even_with_no_time_to_search():
    operations = [planned(name, "left", time=5) for name in "1234"]
    problem = plan_problem(operations, arcs=["13", "32", "34"], inclusions=ONE_HEAD, max_stations=3, **TURRETS)
    conflict = explain(problem, 0)
    assert [(each.table, each.row) for each in conflict.causes] == [
        ("inclusions", 2),
        ("precedence", 2),
        ("precedence", 3),
    ]
    assert "operation 1 must be finished before 2" in conflict.summary


def test_the_order_of_one_product_is_not_blamed_where_another_lets_a_head_be_built():
    """Alone, 1 before 2 forbids a built head for both. With 2 before 1 beside it, that head is allowed."""
    problem = contrary_orders(planned("1", time=70), planned("2", time=5), inclusions=ONE_HEAD)
    assert "precedence" not in {cause.table for cause in explain(problem, AMPLE).causes}
    (both_arcs,) = (rule for rule in rules_of(problem) if rule.kind == "arc")
    assert len(both_arcs.rows) == 2


def test_fewer_rules_or_operations_never_lose_a_line():
    for seed in seeds(60):
        rules = rules_of(problem := drawn(seed))
        assert keeping(problem, rules) == problem
        lines = list(valid_lines(problem))[::20][:5]
        for rule in rules if lines else ():
            assert not any(check(without_rules(problem, [rule]), line) for line in lines), (seed, rule)
            part = Core(tuple(set(rules) - {rule}), whole_job=False).alone(problem)
            assert not (can_leave_out_operations(problem) and part.operations) or has_line(part), (seed, rule)


def test_every_line_keeps_the_ample_cycle_time():
    for seed in seeds(40):
        problem = replace(drawn(seed), arcs=(), exclusions=())
        ample = problem.with_common_cycle_time(ample_cycle_time(problem.with_common_cycle_time(Fraction(1))))
        lines = [line for line in valid_lines(problem.with_common_cycle_time(Fraction(999))) if len(line.stations) == 1]
        assert not any(check(ample, line) for line in lines), seed


def test_what_is_called_impossible_without_a_solve_has_no_line():
    found = 0
    for seed in seeds(400):
        problem = drawn(seed)
        if chain := impossible_chain(problem):
            assert not has_line(keeping(problem, chain)), seed
        if operations_without_head(problem) or groups_without_head(problem):
            assert not has_line(problem), seed
            found += 1
    assert found > 10


def test_heads_in_a_circle_prove_nothing_where_others_can_be_built():
    circle = [block("A", "1 4", 3, 10), block("B", "2 3", 3, 10)]
    problem = plan_problem([planned(name, time=5) for name in "1234"], arcs=["12", "34"], blocks=circle)
    assert not impossible_chain(problem)
    assert impossible_chain(replace(problem, head_types=()))
