"""Built heads on the pages: pinned, installed, renamed and edited from the keyboard."""

from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.result import Result
from linedesign.studies.table_changes import add_to_catalogue, mark_installed
from linedesign.tables.edits import rename, set_cell
from linedesign.views.documents.head_sheets import head_sheets
from linedesign.workspace.board_draft import Draft
from linedesign.workspace.renames import carry_renames
from linedesign.workspace.saved_line import Design, validated
from tests.app_pages import press, words
from tests.housing import LEFT, LINE, RIGHT, housing
from tests.tables_of import tables_of

TABLES = tables_of(housing(station_cost=0))
SOLVED = Design.solved(TABLES, Result("feasible", LINE, Fraction(580)))


@pytest.fixture
def project(workspace):
    workspace.store.keep_design(project := workspace.store.create(TABLES), SOLVED)
    return project


def choose(page, label, value):
    widget = next(each for each in (*page.selectbox, *page.multiselect) if each.label == label)
    assert not widget.set_value(value).run().exception


def test_a_pinned_built_head_joins_the_catalogue_and_undo_builds_it_again(app, workspace, project):
    store, page = workspace.store, app("board", project)
    choose(page, "Spindle head", "H1")
    choose(page, "Starts together with", "")
    by_hand = Draft(store, project).line
    press(page, "Fix here")
    _, row = next(store.open(project).tables.blocks.records())
    assert [row[name] for name in ("block", "head_type", "time", "cost", "station")] == [
        "H1",
        "Drill head",
        "",
        "",
        "1",
    ]
    for line in (store.design(project).line, Draft(store, project).line):
        assert line.stations[0][0] == Placement("H1", LEFT.operations)
    press(page, "Undo")
    assert (store.design(project).result, Draft(store, project).line) == (SOLVED.result, by_hand)
    assert store.design(project).answers(SOLVED.problem)


def test_a_released_head_leaves_the_catalogue_and_the_line_builds_it_again(app, finish, workspace, project):
    store, page = workspace.store, app("board", project)
    choose(page, "Spindle head", "H1")
    finish(press(press(page, "Require"), "Re-solve around the pins"))
    assert Placement("H1", LEFT.operations) in store.design(project).line.stations[0]
    finish(press(page, "Release"))
    assert store.open(project).tables.blocks.is_blank
    design = store.design(project)
    assert design.result.status == "optimal" and not check(design.problem, design.line)


def test_an_installed_line_of_built_heads_does_the_job_and_can_be_undone(app, finish, workspace, project):
    page = finish(press(app("reconfigure", project), "Mark as installed"))
    assert "still does the job" in words(page.success) and "Nothing has to change" in words(page.markdown)
    assert len(next(each for each in app("", project).selectbox if each.label == "Sheet of a built head").options) == 3
    press(page, "Undo")
    assert "Keeps every rule" in words(app("board", project).markdown)


def test_a_stopped_check_of_the_installed_line_can_be_made_again(app, finish, workspace):
    project = workspace.store.create(tables := mark_installed(TABLES, LINE))
    workspace.jobs.start(
        project, "standing", lambda _, stop: stop.wait() and None, tag=validated(tables).problem
    ).stop()
    page = press(finish(app("reconfigure", project)), "Check the installed line again")
    assert "still does the job" in words(finish(page).success)


def test_a_head_is_split_taken_off_and_built_again_without_a_mouse(app, workspace, project):
    page = app("board", project)
    choose(page, "Spindle head", "H1")
    choose(page, "Operation", "slow")
    choose(page, "Move it to", "type Any head")
    press(page, "Move the operation")
    assert "Cost 770" in words(page.markdown)
    choose(page, "Spindle head", "H4")
    press(page, "Take off the line")
    choose(page, "Build a head for the operations", ["slow"])
    choose(page, "Of the type", "Drill head")
    press(page, "Build the head")
    choose(page, "Spindle head", "H4")
    choose(page, "Move it to", "head H1")
    press(page, "Move the operation")
    assert "Cost 580" in words(page.markdown) and not page.error


def test_renaming_a_head_type_carries_into_the_line(workspace, project):
    carry_renames(workspace.store, project, TABLES, renamed := rename(TABLES, "head_type", "Any head", "Tapper"))
    kept = workspace.store.design(project)
    assert (kept.tables, kept.line.stations[1][0].head_type) == (renamed, "Tapper")


def test_a_catalogued_head_has_a_sheet_at_its_own_price_until_it_has_a_time_of_its_own():
    tables, block = add_to_catalogue(TABLES, housing(), LEFT)

    tables = set_cell(tables, "blocks", block.row, "cost", "95")

    def sheets(time):
        problem = validated(set_cell(tables, "blocks", block.row, "time", time)).require()
        return head_sheets(problem, Line([[Placement("H1", LEFT.operations)]]))

    assert [(each.title, each.facts["Price of one"]) for each in sheets("")] == [("H1: Drill head", 95)]
    assert sheets("6") == []


def test_a_built_head_gives_way_when_a_block_takes_its_name(workspace):
    tables, _ = add_to_catalogue(TABLES, housing(), replace(LEFT, block="Left"))
    line = Line([Station.of_steps([[Placement("Left", LEFT.operations), RIGHT]]), LINE.stations[1]])
    workspace.store.keep_design(project := workspace.store.create(tables), Design(tables, line))
    carry_renames(workspace.store, project, tables, rename(tables, "block", "Left", "H2"))
    kept = workspace.store.design(project)
    assert [head.block for head in kept.line.stations[0]] == ["H2", "H1"] and not check(kept.problem, kept.line)


def test_the_sliders_need_no_catalogue(app, finish, project):
    page = app("what_if", project)
    page.segmented_control[0].set_value("Demand and station cost").run()
    next(each for each in page.slider if each.label == "Station cost").set_value(100.0)
    assert finish(page).metric[0].value == "880"
