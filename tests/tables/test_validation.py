from fractions import Fraction

import pytest

from linedesign.model.errors import InputError
from linedesign.model.problem import Arc, Exclusion, InstalledBlock
from linedesign.tables import edits, limits
from linedesign.tables.checking.validation import validate
from linedesign.tables.table import Table, Tables
from tests.table_files import CLEAN, fault_of, faults_of, heads, problem_of, tables_of, warnings_of

LINE, BLOCKS = CLEAN["line"], CLEAN["blocks"]
PINNED = "block,operations,time,cost,use,station\nB1,1;2,9,1,{}\nB2,3,8,1,,\n"


def test_every_column_reaches_the_problem_with_its_row():
    problem = problem_of(
        line=LINE + "period,1000\navailability,80%\nperiod_use,Shared\npartial_blocks,yes\nmax_stations,3\n",
        products="product,demand\nP1,10\nP2,30\n",
        blocks=PINNED.format("must,2"),
        exclusions='blocks,operations\n"B1, B2",\n\n,"1, 3"\n',
        installed="block,station,move_cost,removal_cost\nB2,1,,-60\n",
    )
    assert problem.cycle_times == {"P1": 20, "P2": 20}
    assert (problem.settings.partial_blocks, problem.settings.max_stations) == (True, 3)
    assert problem.settings.rows["max_stations"] == 7
    assert (problem.blocks[0].use, problem.blocks[0].station) == ("must", 2)
    assert problem.exclusions == (Exclusion(blocks=("B1", "B2")), Exclusion(operations=("1", "3")))
    assert [each.row for each in problem.exclusions] == [2, 4]
    assert problem.installed == (InstalledBlock("B2", 1, Fraction(0), Fraction(-60)),)


def test_all_faults_come_together_each_with_place_value_and_remedy():
    faults = faults_of(
        line=LINE + "max_station,3\n",
        blocks='block,operations,time,cost\nB1,"1, 22",#REF!,5\nB2,3,-8,\nB1,2,1,1\n',
        inclusions='operations\n"1, x"\n',
    )
    assert {(each.table, each.row, each.column, each.value) for each in faults} == {
        ("line", 3, "setting", "max_station"),
        ("blocks", 2, "operations", "22"),
        ("blocks", 2, "time", "#REF!"),
        ("blocks", 3, "time", "-8"),
        ("blocks", 3, "cost", ""),
        ("blocks", 4, "block", "B1"),
        ("inclusions", 2, "operations", "x"),
    }
    assert all(each.remedy for each in faults)
    assert "Did you mean max_stations?" in faults[0].remedy


def test_a_table_that_cannot_be_read_does_not_hide_the_faults_of_others():
    faults = faults_of(blocks="block,operations,time,cost\nB1,1,2,9,250\n", products="product,cycle_time\nP1,x\n")
    assert [(each.table, each.row) for each in faults] == [("products", 2), ("blocks", 2)]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"blocks": None}, "blocks table is missing"),
        ({"line": "setting,value\nname,x\n"}, "station_cost is missing"),
        ({"line": LINE + "station_cost,5\n"}, "also in row 2"),
        ({"line": LINE + "availability,85\n"}, "85%"),
        ({"line": LINE + "max_stations,2.5\n"}, "whole number"),
        ({"line": LINE + "idle_blocks,yes\n"}, "skip or run"),
        ({"line": LINE + "takt,20\n"}, "products table"),
        ({"products": "product,demand\nP1,5\nP2,5\n"}, "period is missing"),
        ({"products": "product,cycle_time\nP1,0\n"}, "more than 0"),
        ({"products": "product,demand\nP1,0\n"}, "demand of 0"),
        ({"products": "product,demand\nP1,\n"}, "neither a demand nor a cycle time"),
        ({"operations": 'operation\n1\n2\n3\n"4,5"\n'}, "comma"),
        ({"operations": "operation,products\n1,\n2,p2\n3,\n", "precedence": None}, "Did you mean P2?"),
        ({"blocks": "block,operations,time,Kost\nB1,1;2,9,1\nB2,3,8,1\n"}, "column cost is missing"),
        ({"blocks": BLOCKS + "B3,{},1,1\n"}, "names no operation"),
        ({"blocks": PINNED.format("maybe,")}, "must or never"),
        ({"precedence": "product,before,after\nP2,1,3\n"}, "P2 does not have operation 3"),
        ({"precedence": "before,after\n1,\n"}, "after cell is empty"),
        ({"precedence": "before,after\n3,3\n"}, "3 → 3"),
        ({"exclusions": "blocks,operations\nB1;B2,1;2\n"}, "exactly one"),
        ({"exclusions": "blocks\nB1;B1\n"}, "B1 twice"),
        ({"installed": "block,station\nB3,1\n"}, "no such block"),
        ({"installed": "block,station,move_cost\nB1,1,-5\n"}, "negative"),
    ],
)
def test_one_mistake_gives_one_fault(files, words):
    assert words in str(fault_of(**files))


def test_a_cycle_is_named_only_within_one_product():
    assert len(problem_of(precedence="product,before,after\nP1,1,2\nP2,2,1\n").arcs) == 2
    cyclic = "product,before,after\nP1,1,2\n,2,3\nP1,3,1\n"
    assert "P1 form a cycle: 2 → 3 → 1 → 2 (rows 2, 3, 4)" in fault_of(precedence=cyclic).message
    assert len(validate(tables_of(precedence=cyclic)).sketch.arcs) == 3


def test_a_blank_product_binds_those_that_have_both_operations():
    arcs = problem_of(precedence="before,after\n1,2\n2,3\n").arcs
    assert arcs == (Arc("1", "2", ("P1", "P2")), Arc("2", "3", ("P1",)))
    apart = {"operations": "operation,products\n1,P2\n2,\n3,P1\n", "precedence": "before,after\n1,3\n"}
    assert problem_of(**apart).arcs == ()
    assert "binds nothing" in warnings_of(**apart)


def test_without_an_operations_table_the_heads_give_them():
    operations = problem_of(operations=None).operations
    assert {each.name: each.products for each in operations} == dict.fromkeys("123", ("P1", "P2"))


@pytest.mark.parametrize(
    "files",
    [
        {"operations": CLEAN["operations"] + "4,\n"},
        {"blocks": PINNED.format("never,1")},
        {"blocks": PINNED.format(",3"), "line": LINE + "max_stations,2\n"},
    ],
)
def test_what_only_makes_the_problem_infeasible_is_a_warning(files):
    assert "no line exists" in warnings_of(**files)


def test_a_newer_format_is_refused_before_anything_else():
    fault = fault_of(line="setting,value\nformat_version,4\nnew_setting,1\n", blocks=heads(("x", "y")))
    assert "format_version 4" in fault.message
    assert "newer linedesign" in fault.remedy
    with pytest.raises(InputError, match="newer linedesign"):
        Tables.from_json({"format_version": 4})


def test_pasted_cells_are_read_as_those_of_a_file_and_blank_rows_are_ignored():
    tables = edits.add_row(edits.set_cell(tables_of(), "blocks", 3, "time", " 1,5 "), "blocks", {})
    assert [each.time for each in validate(tables).require().blocks] == [Fraction("9.5"), Fraction("1.5")]


def test_a_flood_of_faults_is_counted():
    rows = [{"block": f"B{n}", "operations": "1", "time": "x", "cost": "1"} for n in range(300)]
    faults = validate(tables_of().with_table("blocks", Table.of("blocks", rows))).faults
    assert len(faults) == limits.FAULTS_PER_TABLE + 1
    assert "100 more" in faults[-1].message
