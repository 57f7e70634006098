"""The Line, editing and Projects pages."""

import json

import pytest

from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.model.line import Line
from linedesign.samples import PUMP_COVER, bundled_files
from linedesign.tables.edits import add_row, drop_rows, set_cell, set_setting
from linedesign.tables.files import project_bytes, read_tables
from linedesign.tables.table import Tables
from linedesign.workspace.saved_line import Design
from linedesign.workspace.workspace import SOLVE
from tests.app_pages import press, words
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20), block("C", "1 2", 9, 50)])
TABLES = tables_of(PROBLEM)


def solved(app, workspace, tables):
    project = workspace.store.create(tables)
    press(app("", project), "Solve")
    assert workspace.jobs.find(project, SOLVE).wait(60)
    return project


def test_the_navigation_has_every_page():
    assert {path.stem for path in (bundled_files() / "pages").glob("*.py")} == set(PAGES) - {""}


def test_every_released_address_still_has_its_page():
    released = {
        "": "Line",
        "heads": "Spindle heads",
        "what_if": "What-if",
        "why_not": "Why not?",
        **{each: each.title() for each in ("settings", "products", "operations", "precedence", "rules", "analysis")},
        **{each: each.title() for each in ("board", "reconfigure", "scenarios", "export", "import", "projects")},
    }
    assert {address: PAGES[address].title for address in released} == released


@pytest.mark.parametrize("address", PAGES)
def test_each_page_opens_first_on_an_empty_project(app, address):
    assert app(address, Tables.empty()).title[0].value == PAGES[address].title


def test_a_line_is_marked_outdated_until_the_edit_is_undone(app, workspace):
    project = solved(app, workspace, TABLES)
    workspace.store.save(project, TABLES, set_cell(TABLES, "blocks", 4, "time", "11"), "Slower")
    page = app("", project)
    assert "Outdated" in words(page.warning) and "Station 1 needs 11" in words(page.error)
    press(page, "Undo")
    assert not page.warning
    assert page.metric[0].value == "150" and "proven cheapest" in words(page.caption)


def test_an_infeasible_project_says_why_and_leads_on(app, workspace):
    page = app("", solved(app, workspace, set_setting(TABLES, "transfer_time", "5")))
    assert "No valid line exists" in words(page.error)
    assert "why_not" in [link.proto.page for link in page.main.get("page_link")]


def test_a_hand_made_line_is_flagged_with_the_rules_that_it_breaks(app, workspace):
    project = workspace.store.create(TABLES)
    workspace.store.keep_design(project, Design(TABLES, Line.of_blocks(PROBLEM, [["A", "B"]])))
    page = app("", project)
    assert "made by hand" in words(page.info) and "Station 1 needs 12" in words(page.error)
    assert "hand-made, not proven cheapest" in words(page.caption)


def test_a_demand_that_overruns_the_period_is_warned_of(app, workspace):
    tables = set_setting(set_cell(TABLES, "products", 2, "demand", "100"), "period", "450")
    assert "200% of the working time" in words(app("", solved(app, workspace, tables)).warning)


def test_a_method_that_refuses_the_project_says_so(app, workspace):
    project = workspace.store.create(set_cell(TABLES, "blocks", 2, "use", "must"))
    page = app("", project)
    page.selectbox("method").select("published")
    press(page, "Solve")
    assert workspace.jobs.find(project, SOLVE).wait(60)
    assert "pins" in words(page.run().error)


def test_a_wrong_setting_is_kept_and_explained_beside_the_form(app, workspace):
    project = workspace.store.create(TABLES)
    page = app("settings", project)
    page.text_input(f"setting-station_cost-{project}").input("lots").run()
    page.selectbox(f"setting-partial_blocks-{project}").select("yes").run()
    saved = workspace.store.open(project).tables
    assert (saved.setting("station_cost"), saved.setting("partial_blocks")) == ("lots", "yes")
    assert "“lots”" in words(page.error)
    press(page, "Undo")
    press(page, "Undo")
    assert page.text_input(f"setting-station_cost-{project}").value == "100"


def test_problems_are_told_in_the_words_of_the_pages(app):
    tables = add_row(Tables.empty(), "products", {"product": "P", "demand": "1,250"})
    tables = add_row(tables, "blocks", {"operations": "a", "time": "5", "cost": "1"})
    for wrong in (Tables.empty(), tables, set_setting(tables, "period", "8 h")):
        told = " ".join(words(app(address, wrong).error) for address in ("settings", "products", "heads"))
        assert "in Settings" in told
        assert not [word for word in ("_", "line table", "block", "Import page") if word in told]
    assert "Period, “8 h”" in told


def test_an_operation_with_no_head_is_pointed_out_before_any_solve(app):
    assert not app("heads", TABLES).warning
    assert "performs **2** yet" in words(app("heads", drop_rows(TABLES, "blocks", [3, 4])).warning)


def test_two_demands_are_offered_a_shared_period(app):
    tables = set_setting(Tables.empty(), "period", "600")
    for name in "PQ":
        tables = add_row(tables, "products", {"product": name, "demand": "10"})
    page = press(app("products", tables), "Share the period")
    assert page.dataframe[0].value["Takt"].tolist() == ["30", "30"] and not page.info


def grid_data(page):
    return json.loads(page.main.get("bidi_component")[-1].proto.json)


def test_a_link_to_a_row_shows_that_row_alone(app):
    page = app("heads", TABLES)
    page.query_params.update(table="blocks", row="3")
    assert grid_data(page.run())["only"] == [3]
    assert grid_data(press(page, "Show all rows"))["only"] is None


def test_an_unknown_project_is_said_to_be_missing_and_none_is_made(app, workspace):
    assert app("heads", "0000").title[0].value == "No such project"
    assert workspace.store.projects() == []


def test_an_upload_becomes_a_project_and_a_damaged_one_changes_nothing(app, workspace):
    page, sample = app("projects", TABLES), read_tables(PUMP_COVER.path)
    page.file_uploader[0].upload("broken.zip", b"PK\x03\x04 nonsense").run()
    assert page.error and len(workspace.store.projects()) == 1
    page.file_uploader[0].upload("pump.xlsx", project_bytes(sample, "xlsx")).run()
    assert workspace.store.open(workspace.store.projects()[0].id).tables == sample
    assert page.title[0].value == "Line"


def test_a_damaged_project_is_named_and_spoils_no_page(app, workspace):
    project = workspace.store.create(TABLES, "Cover")
    workspace.store.save(project, TABLES, set_setting(TABLES, "currency", "EUR"), "Edit")
    workspace.store.database.write("UPDATE revisions SET tables = x'00' WHERE number = 1")
    assert "**Damaged:** Cover" in words(app("projects", project).warning)
    page = app("heads", project)
    assert "Part of **Cover** cannot be read" in words(page.warning)
    copy = press(page, "Open a copy of what can be read").session_state["project"]
    assert copy != project and workspace.store.open(copy).tables == TABLES


def test_the_remarks_on_an_upload_stay_with_its_project(app):
    page = app("projects", TABLES)
    first, own = page.session_state["project"], set_cell(TABLES, "blocks", 2, "Supplier", "Acme")
    page.file_uploader[0].upload("own.zip", project_bytes(own, "zip")).run()
    assert "In opening the project" in words(page.warning)
    page.query_params["project"] = first
    assert "In opening the project" not in words(page.run().warning)


def test_copies_of_a_sample_have_names_of_their_own(app, workspace):
    press(app("projects"), "Copy the sample")
    first, second = sorted(each.name for each in workspace.store.projects())
    assert second == f"{first} 2"
