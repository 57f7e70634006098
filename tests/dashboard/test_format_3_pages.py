"""The settings, columns and tables of format 3, and the way to it."""

import pytest

from linedesign.dashboard.data.setting_groups import GROUPS
from linedesign.dashboard.frame.page import Tab
from linedesign.dashboard.frame.sitemap import PAGE_OF_TABLE, SECTIONS
from linedesign.dashboard.grid.columns import shown_columns
from linedesign.dashboard.outbox.grid_edits import save_table
from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.tables.edits import add_row, rename, rename_side, set_cell, set_setting
from linedesign.tables.files import project_bytes, read_upload
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.tables.table import Table
from linedesign.tables.versions import is_format_3, upgraded
from linedesign.workspace.saved_line import Design, validated
from tests.app_pages import press
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "a", 6, 10), block("B", "b", 6, 20)])
CATALOGUE = set_setting(tables_of(PROBLEM), "format_version", "")
PLAN = add_row(CATALOGUE, "head_types", {"head_type": "Box", "cost": "5"})
OWN = set_cell(set_cell(PLAN, "operations", 2, "Power (W)", "1500"), "blocks", 2, "head_type", "Box")


def test_every_setting_and_table_has_one_place_within_ten_entries():
    assert sorted(name for group in GROUPS.values() for name in group) == sorted(set(SETTINGS) - {"format_version"})
    assert set(PAGE_OF_TABLE) == set(TABLES) and len(SECTIONS) <= 10


def test_a_setting_is_shown_where_it_has_an_effect_or_is_wrong(app):
    def shown():
        return {each.key.split("-")[1] for each in (*page.text_input, *page.selectbox)}

    page = app("settings", set_setting(CATALOGUE, "split_cost", "dear"))
    project, plain = page.session_state["project"], shown()
    assert "split_cost" in plain and not plain & {"period", "idle_blocks", "min_feed_share", "unit_cost"}
    page.selectbox(f"setting-activation-{project}").select("by_side").run()
    assert shown() - plain == {"unit_cost", "max_sides_per_station", "max_heads_per_side"}
    page.text_input(f"setting-max_heads_per_side-{project}").input("4").run()
    assert {"turret_cost", "index_time"} < shown()


def test_cutting_data_are_offered_only_with_head_types_and_stay_out_of_the_way_until_filled():
    def rare(tables):
        return {each["name"]: each["rare"] for each in shown_columns(tables, "operations")}

    assert rare(CATALOGUE) == {
        "operation": False,
        "products": False,
        "description": False,
        "side": False,
        "stage": True,
    }
    filled = rare(add_row(set_cell(upgraded(PLAN), "operations", 2, "diameter", "8"), "stages", {"stage": "1"}))
    assert (filled["feed"], filled["diameter"], filled["stage"], filled["teeth"]) == (False, False, False, True)


def test_the_first_stage_that_is_typed_brings_format_3(workspace):
    project, stages = workspace.store.create(PLAN), Table.of("stages", [{"stage": "1", "cost": "45,000"}])
    save_table(workspace.store, Tab(), project, PLAN, "stages", stages, is_paste=False)
    assert [each.cost for each in validated(workspace.store.open(project).tables).require().stages] == [45000]


def test_an_older_project_s_own_columns_stay_its_own_through_edits_and_renames(workspace):
    project = workspace.store.create(OWN)
    save_table(workspace.store, Tab(), project, OWN, "blocks", OWN.blocks.with_column("head_type", "xy"), False)
    assert not is_format_3(workspace.store.open(project).tables)
    assert [(each["label"], each["offers"]) for each in shown_columns(OWN, "blocks")][-1] == ("head_type", [])
    assert rename(OWN, "head_type", "Box", "Crate").blocks == OWN.blocks
    counting = set_setting(OWN, "format_version", "3")
    assert rename(counting, "head_type", "Box", "Crate").blocks.column("head_type") == ("Crate", "")


@pytest.mark.parametrize(
    ("choice", "power", "head_type"), [("let them count", 1.5, "Box"), ("keep them my own", None, "")]
)
def test_the_user_says_what_becomes_of_own_columns_and_a_download_keeps_to_it(app, workspace, choice, power, head_type):
    page = press(app("operations", set_cell(OWN, "operations", 2, "time", "3")), f"Use format 3, and {choice}")
    saved = workspace.store.open(page.session_state["project"]).tables
    for tables in (saved, read_upload("project.zip", project_bytes(saved, "zip"))):
        assert is_format_3(tables) and validated(tables).require().operations[0].power == power
        assert tables.blocks.column("head_type")[0] == head_type


def test_a_side_is_renamed_in_every_table_and_the_line_stays_current_also_after_undo(app, workspace):
    tables = upgraded(CATALOGUE.with_table("operations", CATALOGUE.operations.with_column("side", ["left", "top"])))
    tables = add_row(
        add_row(tables, "stages", {"stage": "1", "sides": "top; Left"}), "exclusions", {"sides": "left, top"}
    )
    with pytest.raises(InputError, match="Another side"):
        rename_side(tables, "left", "Top")
    project = workspace.store.create(tables)
    workspace.store.keep_design(project, Design(tables, Line.of_blocks(PROBLEM, [["A"], ["B"]])))
    page = app("operations", project)
    page.text_input(f"side-new-{project}").input("A")
    for button, sides in (("Rename it in every table", ("A", "top")), ("Undo", ("left", "top"))):
        press(page, button)
        problem = validated(workspace.store.open(project).tables).require()
        assert (problem.operations[0].side, problem.stages[0].sides[::-1], problem.exclusions[0].sides) == (
            sides[0],
            sides,
            sides,
        )
        assert workspace.store.design(project).answers(problem)
