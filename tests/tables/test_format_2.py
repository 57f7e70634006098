"""Built heads, times by product, sides, scopes and copies; and the format-1 projects that use the same words."""

from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.errors import InputError
from linedesign.model.problem import Exclusion, HeadType, Inclusion, Operation
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import project_bytes, read_tables, read_upload, write_tables
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.importing.sheet_update import merge_sheet
from linedesign.tables.matching.matcher import choose
from linedesign.tables.table import Tables
from tests import tables_of as typed
from tests.table_files import CLEAN, fault_of, problem_of, tables_of, warnings_of

HEADER = "operation,side,kind,spindles,time,stroke,feed,min_feed\n"
PLAN = {
    "line": "setting,value\nstation_cost,100\ntime_unit,s\nactivation,mixed\nmax_copies,2\nsplit_cost,7\n",
    "operations": HEADER + "1,left,drill,4,,30,200,150\n2,top,tap,,6.5,,,\n3,left,drill,,,12.5,90,\n",
    "blocks": None,
    "head_types": 'head_type,cost,kinds,spindle_cost,max_spindles,extra_time\nUnit,900,"drill, tap",50,8,2\n',
    "inclusions": 'operations,scope\n"1, 3",head\n',
    "exclusions": 'operations,sides,scope\n"1, 2",,head\n,"left, top",\n',
}
TIMES = "block,product,time\nB1,P2,4.5\n"
COPIES = "block,station,copies\nB1,1,2\nB2,1,2\n"


def plan_with(first_row):
    return PLAN | {"operations": HEADER + first_row + "\n2,top,tap,,6.5,,,\n3,left,drill,,,12.5,90,\n"}


def test_a_plan_needs_no_catalogue():
    problem = problem_of(**PLAN)
    assert problem.operations[0] == Operation("1", ("P1", "P2"), "", 0, "left", "drill", 4, None, 30, 200, 150)
    assert problem.head_types == (HeadType("Unit", 900, ("drill", "tap"), 50, 8, 2),)
    assert problem.inclusions == (Inclusion(("1", "3"), scope="head"),)
    assert problem.exclusions == (Exclusion(operations=("1", "2"), scope="head"), Exclusion(sides=("left", "top")))
    assert (problem.settings.activation, problem.settings.max_copies, problem.settings.split_cost) == ("mixed", 2, 7)
    assert warnings_of(**PLAN) == ""


@pytest.mark.parametrize(
    "files", [PLAN, {"times": TIMES}, {"line": CLEAN["line"] + "format_version,2\n", "installed": COPIES}]
)
def test_what_uses_format_2_is_written_as_such_and_reads_back(files):
    problem = problem_of(**files)
    assert validate(typed.tables_of(problem)).require() == problem
    for form, semicolons in (("zip", False), ("zip", True), ("xlsx", False)):
        again = read_upload(f"a.{form}", project_bytes(tables_of(**files), form, semicolons=semicolons))
        assert (again.setting("format_version"), validate(again).require()) == ("2", problem)


def test_a_project_that_uses_none_of_it_is_written_as_format_1_over_one_that_did(tmp_path):
    write_tables(edits.set_setting(tables_of(), "format_version", "2"), tmp_path / "a")
    assert (tmp_path / "a" / "operations.csv").read_text().startswith("operation,products,description\n")
    assert not (tmp_path / "a" / "times.csv").exists()
    assert read_tables(tmp_path / "a").setting("format_version") == "1"
    write_tables(tables_of(times=TIMES), tmp_path / "a")
    write_tables(tables_of(), tmp_path / "a")
    assert read_tables(tmp_path / "a") == tables_of()


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("1,left,drill,,,,200,", "stroke"),
        ("1,left,drill,,,30,,", "feed"),
        ("1,left,drill,,,30,0,", "feed"),
        ("1,left,drill,,,30,0.2 mm/rev,", "feed"),
        ("1,left,drill,,,,,", "time"),
        ("1,left,dril,,5,,,", "kind"),
        ("1,left,,,5,,,", "kind"),
        ("1,left;top,drill,,5,,,", "side"),
        ("1,left,drill,1.5,5,,,", "spindles"),
    ],
)
def test_an_operation_that_no_head_can_be_built_for(row, column):
    fault = fault_of(**plan_with(row))
    assert (fault.table, fault.row, fault.column) == ("operations", 2, column)
    assert fault.remedy


def test_saving_never_replaces_a_users_own_file_called_times(tmp_path):
    (tmp_path / "times.csv").write_text("date,shift\nMonday,early\n")
    write_tables(tables_of(), tmp_path)
    with pytest.raises(InputError, match="of your own"):
        write_tables(tables_of(times=TIMES), tmp_path)
    assert "Monday" in (tmp_path / "times.csv").read_text()


def test_an_operation_of_the_catalogue_needs_no_plan():
    assert warnings_of(**plan_with("1,left,,,,,,") | {"blocks": "block,operations,time,cost\nB,1,5,5\n"}) == ""


def test_without_a_catalogue_no_block_can_be_named():
    assert fault_of(**PLAN, installed="block,station\nB,1\n").table == "installed"


@pytest.mark.parametrize(
    ("unit", "per_minute"), [("s", 60), ("min", 1), ("h", Fraction(1, 60)), ("", None), ("t.u.", None), ("days", None)]
)
def test_a_feed_needs_to_know_how_long_a_minute_is(unit, per_minute):
    files = PLAN | {"line": f"{CLEAN['line']}time_unit,{unit}\n"}
    if per_minute:
        assert problem_of(**files).settings.units_per_minute == per_minute
    else:
        assert "minute" in fault_of(**files).message


def test_strokes_and_feeds_are_brought_to_one_unit():
    operations = (
        "operation,side,kind,Stroke (cm),Feed (mm/s)\n1,left,drill,3,2\n2,top,tap,1 in,0.3 m/min\n3,left,tap,1,1\n"
    )
    first, second, _ = problem_of(**PLAN | {"operations": operations}).operations
    assert (first.stroke, first.feed, second.stroke, second.feed) == (30, 120, Fraction("25.4"), 300)


def test_sides_and_kinds_that_differ_in_case_or_spacing_are_one():
    files = plan_with("1,Le ft.,DRILL,,5,,,")
    first, _, third = problem_of(**files).operations
    assert (first.side, first.kind) == (third.side, third.kind)
    assert problem_of(**files).exclusions[1].sides[0] == first.side
    assert "drill is read as DRILL" in warnings_of(**files)


def test_times_by_product_follow_a_rename_and_an_update():
    tables = edits.rename(edits.rename(tables_of(times=TIMES), "block", "B1", "Big"), "product", "P2", "Q")
    assert validate(tables).require().blocks[0].times == (("Q", 4.5),)
    (sheet,) = open_bytes("new.csv", b"block,product,time\nBig,Q,3\nBig,P1,2\n").sheets
    assert validate(merge_sheet(tables, choose("times", sheet)).tables).require().blocks[0].times == (
        ("Q", 3),
        ("P1", 2),
    )


@pytest.mark.parametrize(("row", "column"), [("B9,P1,1", "block"), ("B1,P9,1", "product"), ("B1,P2,1", "time")])
def test_a_faulty_time_by_product(row, column):
    fault = fault_of(times=TIMES + row)
    assert (fault.table, fault.row, fault.column) == ("times", 3, column)


def test_installed_copies_count_only_in_format_2():
    line = CLEAN["line"] + "max_copies,1\n"
    assert [each.copies for each in problem_of(line=line, installed=COPIES).installed] == [2, 2]
    assert fault_of(line=line, installed=COPIES[:-2] + "3\n").column == "copies"
    assert [each.copies for each in problem_of(installed=COPIES).installed] == [1, 1]
    assert "copies" in warnings_of(installed=COPIES)


FORMAT_1 = {
    "inclusions": "operations\n1 2\n",
    "exclusions": "blocks\nB1 B2\n",
    "installed": "block,station\nB1,1\n",
}
OWN_WORDS = {
    "operations": "operation;products;side;Face;kind;time;Time (weeks);feed;Stroke (old);Stroke (new)\n"
    "1;;a, b;x;?;soon;2;1.250;1;2\n2;;A,B;y;;3 kg;3;0;;\n3;P1;;;;;;;;\n",
    "inclusions": "operations,scope\n1 2,phase 2\n",
    "exclusions": "blocks,sides,scope\nB1 B2,both,head\n",
    "installed": "block,station,copies\nB1,1,three drawings\n",
    "times": "date,shift,time\nMonday,early,6:00\n",
    "head_types": "make,remark\nAcme,good\n",
}


def test_a_format_1_project_may_use_the_same_words_for_its_own_things():
    tables = tables_of(**OWN_WORDS)
    problem = validate(tables).require()
    without_sides = tuple(replace(each, side="") for each in problem.operations)
    assert replace(problem, operations=without_sides) == problem_of(**FORMAT_1)
    assert (tables.operations.column("Face")[0], tables.operations.column("feed")[0]) == ("x", "1.250")
    assert tables.operations.column("Time (weeks)")[0] == "2"


def test_tables_stored_in_format_1_gain_the_new_columns_and_keep_their_own():
    operations = {
        "columns": ["operation", "products", "description", "note", "time"],
        "rows": [["1", "", "", "n", "soon"]],
        "numbers": [7],
    }
    empty = {"columns": ["product", "operations", "note"], "rows": [], "numbers": []}
    tables = Tables.from_json({"format_version": 1, "tables": {"operations": operations, "inclusions": empty}})
    ((number, record),) = tables.operations.records()
    assert (number, record["note"], record["time"], record["stroke"]) == (7, "n", "soon", "")
    assert tables.inclusions.columns == ("product", "operations", "scope", "note")
