import pytest

from linedesign.tables.edits import add_row, as_new_project, drop_rows, set_cell, set_setting
from linedesign.tables.files import read_upload, template_bytes
from linedesign.tables.table import Table, Tables
from linedesign.workspace.editing import replace_table, takts, without_thousands_commas
from linedesign.workspace.saved_line import validated
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

TABLES = tables_of(
    simple_problem([block("A", "1", 6, 10), block("B", "11", 6, 20), block("C", "1 11", 9, 50)], arcs=[("1", "11")])
)


def edit(table, row, **cells):
    edited = TABLES
    for column, text in cells.items():
        edited = set_cell(edited, table, row, column, text)
    return replace_table(TABLES, table, edited[table])


def test_a_retyped_name_is_carried_through_every_table():
    outcome = edit("operations", 2, operation="Mill")
    assert outcome.tables.blocks.column("operations") == ("Mill", "11", "Mill, 11")
    assert outcome.tables.precedence.column("before") == ("Mill",)
    assert (outcome.label, validated(outcome.tables).faults) == ("Rename 1 to Mill", ())
    assert edit("products", 2, product="Q").tables.operations.column("products") == ("Q", "Q")


def test_a_name_that_is_taken_or_not_allowed_changes_no_other_table():
    for name in ("11", "a, b", ""):
        outcome = edit("operations", 2, operation=name)
        assert outcome.tables.blocks == TABLES.blocks
        assert outcome.tables.operations.column("operation")[0] == name
        assert [orphan.name for orphan in outcome.orphans] == ["1"]


@pytest.mark.parametrize(
    ("typed", "stages"), [("15", ("15", "20", "")), ("20", ("10", "20", "")), ("x", ("10", "20", ""))]
)
def test_a_renumbered_stage_takes_its_operations_along_unless_the_number_is_taken_or_none(typed, stages):
    operations = [{"operation": name, "stage": stage} for name, stage in zip("abc", ("10", "20", ""), strict=True)]
    listed = Table.of("stages", [{"stage": "10", "sides": "top"}, {"stage": "20"}])
    tables = Tables.of({"operations": Table.of("operations", operations), "stages": listed})
    outcome = replace_table(tables, "stages", listed.with_column("stage", [typed, "20"]))
    assert outcome.tables.operations.column("stage") == stages
    assert outcome.tables.stages.column("stage") == (typed, "20")
    left_behind = [(each.name, [cell.row for cell in each.references]) for each in outcome.orphans]
    assert left_behind == ([] if typed == "15" else [("Stage 10", [2])])


def test_a_row_that_was_pasted_over_is_not_a_rename():
    outcome = edit("operations", 2, operation="Mill", description="Something else")
    assert (outcome.tables.blocks, outcome.renamed) == (TABLES.blocks, ())


def test_a_deletion_says_what_refers_to_the_name():
    outcome = replace_table(TABLES, "operations", drop_rows(TABLES, "operations", [2]).operations)
    (orphan,) = outcome.orphans
    assert {(each.table, each.row) for each in orphan.references} == {
        ("precedence", 2),
        ("blocks", 2),
        ("blocks", 4),
    }
    assert outcome.label == "Delete row 2 of Operations"


def test_takts_need_only_the_products_and_the_working_time():
    draft = add_row(Tables.empty(), "products", {"product": "P", "demand": "40"})
    assert takts(draft) == []
    assert takts(set_setting(draft, "period", "100")) == [("P", "2.5", "its demand")]
    assert takts(set_setting(set_setting(draft, "period", "100"), "availability", "x")) == []


def test_a_number_typed_as_the_pages_print_it_has_no_decimal_comma():
    def saved(tables, *costs):
        return without_thousands_commas(tables, "blocks", tables.blocks.with_column("cost", costs))

    three = TABLES.with_table("blocks", Table.of("blocks", [{"block": name, "cost": "1"} for name in "ABC"]))
    table, readings = saved(three, "45,000", "1", "1")
    assert (table.column("cost"), readings) == (("45000", "1", "1"), ["Read 45,000 as 45000"])
    assert saved(three, "1,250", "0,5", "1")[0].column("cost") == ("1,250", "0,5", "1")
    assert saved(three.with_table("blocks", table), "45,000", "0,5", "1")[0].column("cost")[0] == "45000"


def test_a_new_project_shares_the_period_unless_its_file_has_given_one():
    assert as_new_project(Tables.empty()).setting("period_use") == "shared"
    assert read_upload("blank.xlsx", template_bytes()).setting("period_use") == "shared"
    with_period = set_setting(Tables.empty(), "period", "600")
    assert as_new_project(with_period) == with_period


@pytest.mark.parametrize("names", [("11", "new"), ("x", "y"), ("11", "1")])
def test_names_that_change_together_are_no_renames(names):
    outcome = replace_table(TABLES, "operations", TABLES.operations.with_column("operation", names))
    assert (outcome.tables.blocks, outcome.tables.precedence, outcome.renamed) == (TABLES.blocks, TABLES.precedence, ())


def test_a_name_that_other_tables_still_use_is_no_rename_target():
    deleted = drop_rows(TABLES, "operations", [2])
    outcome = replace_table(deleted, "operations", deleted.operations.with_column("operation", ["1"]))
    assert (outcome.tables.blocks, outcome.renamed) == (TABLES.blocks, ())
