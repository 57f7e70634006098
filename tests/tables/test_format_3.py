"""Cutting data, stages, units and fixed heads; and the earlier projects that use the same words."""

from fractions import Fraction

import pytest

from linedesign.model.problem import Stage
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import project_bytes, read_upload, template_bytes
from linedesign.tables.versions import as_written, is_format_3, upgraded
from tests import tables_of as typed
from tests.studies.test_fixed_heads import as_format_2_stored_it
from tests.table_files import CLEAN, fault_of, problem_of, tables_of, warnings_of

LINE = "setting,value\nstation_cost,100\ntime_unit,s\n"
HEADER = "operation,side,kind,stroke,feed,stage,diameter,teeth,passes,cutting_speed,speed,feed_per_rev,feed_per_tooth\n"
OTHERS = "2,top,drill,20,,0,,,2,,400,1.5,\n3,left,drill,10,100,,,,,,,,\n"
PLAN = {
    "line": LINE + "format_version,3\nactivation,by_side\nmax_heads_per_side,4\nindex_time,1500 ms\n"
    "heads_mix_products,no\nmin_feed_share,50%\n",
    "operations": HEADER + "1,left,drill,30,,,10,4,,80,,,0.05\n" + OTHERS,
    "blocks": "block,operations,time,cost,head_type\nFixed,2,,,Unit\n",
    "head_types": "head_type,cost,spindle_cost,extra_time,max_power,on_turret\nUnit,900,50,2,7500 W,no\n",
    "stages": 'stage,sides,cost,new_clamping\n0,"Left, top",300,\n20,left,,no\n',
}


def plan_with(first_row):
    return PLAN | {"operations": HEADER + first_row + "\n" + OTHERS}


def test_every_new_column_and_setting_is_read():
    problem = problem_of(**PLAN)
    settings, (head_type,) = problem.settings, problem.head_types
    assert (settings.activation, settings.max_heads_per_side, settings.index_time) == ("by_side", 4, 1.5)
    assert (settings.heads_mix_products, settings.min_feed_share) == (False, 0.5)
    assert (head_type.max_power, head_type.on_turret) == (7.5, False)
    assert problem.stages == (Stage(0, ("left", "top"), 300), Stage(20, ("left",), 0, False))
    # 1000 × 80 ÷ (π × 10) is 2546 revolutions a minute.
    assert [each.feed for each in problem.operations] == [2546 * 4 * Fraction("0.05"), 600, 100]
    assert [(each.stage, each.passes) for each in problem.operations] == [(None, 1), (0, 2), (None, 1)]


def test_it_is_written_as_format_3_and_reads_back():
    problem = problem_of(**PLAN)
    assert validate(typed.tables_of(problem)).require() == problem
    for form, semicolons in (("zip", False), ("zip", True), ("xlsx", False)):
        again = read_upload(f"a.{form}", project_bytes(tables_of(**PLAN), form, semicolons=semicolons))
        assert validate(again).require() == problem
    assert is_format_3(read_upload("a.xlsx", template_bytes()))


def test_a_fixed_head_follows_the_plan():
    (block,) = problem_of(**PLAN).blocks
    assert (block.fixed, block.time, block.cost) == (True, 2 + 2 * 20 * 60 / 600, 950)
    tables = edits.set_cell(
        edits.set_cell(tables_of(**PLAN), "operations", 3, "stroke", "40"), "blocks", 2, "cost", "7"
    )
    (block,) = validate(tables).require().blocks
    assert (block.time, block.cost) == (10, 7)


@pytest.mark.parametrize(("row", "reason"), [("2 3,,,Unit", "needs at least 300"), ("2,,,Gone", "no head type Gone")])
def test_a_fixed_head_that_can_no_longer_be_built_is_named(row, reason):
    assert reason in warnings_of(**PLAN | {"blocks": f"block,operations,time,cost,head_type\nFixed,{row}\n"})


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("1,left,drill,30,106,,,,,,500,0.2,", "feed", "two feeds: 100 and 106"),
        ("1,left,drill,30,,,,,,,,0.2,", "speed", "spindle speed"),
        ("1,left,drill,30,,,,,,80,,0.2,", "diameter", "diameter"),
        ("1,left,drill,30,,,,,,,500,,0.1", "teeth", "teeth"),
        ("1,left,drill,30,,,,,,,500,0.2 mm/min,", "feed_per_rev", "not a unit"),
        ("1,left,drill,30,100,,,,0,,,,", "passes", "1 or more"),
        ("1,left,drill,30,100,-1,,,,,,,", "stage", "0 or more"),
        ("1,back,drill,30,100,,,,,,,,", "stage", "No stage reaches the side back"),
        ("1,top,drill,30,100,20,,,,,,,", "stage", "Stage 20 does not reach"),
    ],
)
def test_a_faulty_row_of_the_plan(row, column, words):
    fault = fault_of(**plan_with(row))
    assert (fault.row, fault.column) == (2, column)
    assert words in fault.message


def test_feeds_within_five_percent_pass_and_two_speeds_are_only_a_warning():
    assert problem_of(**plan_with("1,left,drill,30,105,,,,,,500,0.2,")).operations[0].feed == 105
    assert "give 2,546 revolutions" in warnings_of(**plan_with("1,left,drill,30,,,10,,,80,500,0.2,"))


def test_stages_may_not_fall_even_through_an_operation_that_has_a_choice():
    files = plan_with("1,left,drill,30,100,20,,,,,,,") | {"precedence": "before,after\n1,3\n3,2\n"}
    assert "2 cannot be after stage 0, but it follows 1" in fault_of(**files).message


def test_clampings_that_do_not_suit_the_order_leave_no_line():
    files = {"operations": "operation,side\n1,top\n2,top\n3,left\n", "stages": "stage,sides\n1,left\n2,top\n"}
    assert "no line exists" in warnings_of(line=LINE + "format_version,3\n", **files)


def test_an_unlisted_stage_is_named_where_it_would_lift_the_limits_of_the_clampings():
    files = plan_with("1,left,drill,30,100,7,,,,,,,")
    assert "Stage 7 is not listed" in warnings_of(**files)
    assert "not listed" not in warnings_of(**files | {"stages": "stage,cost\n0,300\n"})


def test_a_stage_counts_without_head_types_and_cutting_data_do_not():
    operations = "operation,stage,passes\n1,5,many\n2,5,\n3,,\n"
    first = problem_of(line=LINE + "format_version,3\n", operations=operations).operations[0]
    assert (first.stage, first.passes) == (5, 1)


OWN_WORDS = {
    "operations": "operation,products,stage,Tool\n1,,rough,T1\n2,,9,\n3,P1,1,\n",
    "blocks": 'block,operations,time,cost,head_type\nB1,"1, 2",9.5,1250,big\nB2,3,8,170,\n',
    "installed": "block,station,copies\nB1,1,three drawings\n",
    "stages": "stage,cost\n1,5000\n",
}


def test_an_earlier_project_keeps_its_own_columns_and_is_told_how_to_make_them_count():
    assert problem_of(**OWN_WORDS) == problem_of(installed="block,station\nB1,1\n")
    told = [each for each in warnings_of(**OWN_WORDS).splitlines() if "format_version" in each]
    assert [word for word in ('"Tool", "stage"', '"head_type"', "stages.csv") if word not in "".join(told)] == []
    written = as_written(tables_of(**OWN_WORDS))
    assert written["operations"].columns == ("operation", "products", "description", "stage", "Tool")
    assert "stages" not in written


def test_a_head_that_the_second_release_pinned_is_a_fixed_head_once_its_file_is_read():
    assert validate(read_upload("a.zip", project_bytes(as_format_2_stored_it(), "zip"))).require().blocks[0].fixed


def test_an_upgrade_sets_own_columns_aside_and_changes_no_meaning():
    tables = upgraded(tables_of(**OWN_WORDS))
    assert validate(tables).require() == problem_of(**OWN_WORDS)
    assert tables.operations.column("stage (own)") == ("rough", "9", "1")
    assert upgraded(tables) == tables


@pytest.mark.parametrize("setting", ["activation,by_side", "unit_cost,5"])
def test_a_new_setting_always_counts_and_makes_a_written_project_format_3(setting):
    files = {"line": f"{CLEAN['line']}{setting}\n", "operations": OWN_WORDS["operations"]}
    again = read_upload("a.zip", project_bytes(tables_of(**files), "zip"))
    assert is_format_3(again)
    assert validate(again).require() == problem_of(**files) != problem_of()
