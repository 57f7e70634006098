"""The pages, for a line whose stations work by side."""

import pytest

from linedesign.workspace.board_draft import Draft
from linedesign.workspace.saved_line import Design, validated
from tests.app_pages import press, words
from tests.bracket import LINE, bracket
from tests.dashboard.test_built_heads import choose
from tests.studies.test_fixed_heads import as_format_2_stored_it, with_bore
from tests.tables_of import tables_of

TABLES = tables_of(bracket())


@pytest.fixture
def project(workspace):
    workspace.store.keep_design(project := workspace.store.create(TABLES), Design(TABLES, LINE))
    return project


def test_a_head_takes_another_turn_from_the_keyboard(app, workspace, project):
    page = app("board", project)
    choose(page, "Spindle head", "H3")
    assert next(each for each in page.selectbox if each.label == "Turn").options == ["1", "2"]
    choose(page, "Turn", 1)
    steps = Draft(workspace.store, project).line.stations[0].steps
    assert [{head.block for head in step} for step in steps] == [{"H1", "H3"}, {"H2"}]
    assert "must not come after" in words(page.error)


def test_what_turrets_save_is_told_and_doing_without_them_can_be_adopted(app, finish, workspace, project):
    """Without the turret, the tap needs a station and a unit of its own: 120 instead of 7."""
    page = app("what_if", project)
    page.segmented_control[0].set_value("Turrets and copies").run()
    next(each for each in page.toggle if each.label == "Units may have turrets").set_value(False)
    assert finish(page).metric[0].value == "694" and "In use. Saves 113" in words(page.markdown)
    press(page, "Adopt")
    assert validated(workspace.store.open(project).tables).require().settings.max_heads_per_side == 1


def test_a_slower_turret_on_its_slider_takes_another_station(app, finish, project):
    page = app("what_if", project)
    page.segmented_control[0].set_value("Demand and station cost").run()
    next(each for each in page.slider if each.label == "Index time (s)").set_value(4.2)
    assert finish(page).metric[0].value == "694" and "Index time 4.2 s" in words(page.markdown)


def test_an_installed_line_of_units_does_the_job(app, finish, project):
    page = finish(press(app("reconfigure", project), "Mark as installed"))
    assert "still does the job" in words(page.success) and "Nothing has to change" in words(page.markdown)
    assert "turns on side" not in words(page.markdown) and "only where heads come or go" in words(page.caption)


def test_opening_a_project_of_format_2_says_what_became_of_its_built_heads(app):
    page = app("", with_bore(as_format_2_stored_it(), stroke="60"))
    assert "head H1 takes 31 s, not 22 s" in words(page.warning)
