"""A line outlives a solve that finds none, and follows a rename."""

import pytest

from linedesign.model.line import Line
from linedesign.tables.edits import rename, set_setting
from linedesign.workspace.saved_line import Design, validated
from tests.app_pages import press, words
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20), block("C", "1 2", 9, 50)])
TABLES = tables_of(PROBLEM)
BY_HAND = Design(TABLES, Line.of_blocks(PROBLEM, ["B", "A"]))


@pytest.fixture
def project(workspace):
    workspace.store.keep_design(project := workspace.store.create(TABLES), BY_HAND)
    return project


def test_a_line_comes_back_once_the_data_that_had_none_is_undone(app, finish, workspace, project):
    workspace.store.save(project, TABLES, set_setting(TABLES, "transfer_time", "5"), "Slower")
    page = app("", project)
    for _ in range(2):
        finish(press(page, "Solve"))
        assert "No valid line exists" in words(page.error) and "is kept" in words(page.caption)
    assert "2 stations" in words(app("board", project).markdown)
    press(page, "Undo")
    assert workspace.store.design(project) == BY_HAND
    assert "made by hand" in words(page.info) and not page.warning


@pytest.mark.parametrize(("kind", "old"), [("block", "A"), ("operation", "1")])
def test_a_rename_carries_into_the_line_and_the_board_both_ways(app, workspace, project, kind, old):
    store, renamed = workspace.store, rename(TABLES, kind, old, "new")
    draft = {"line": Line.of_blocks(PROBLEM, ["A", "B"]).to_json(), "earlier": [BY_HAND.line.to_json()]}
    store.keep_document(project, "board", draft)
    store.save(project, TABLES, renamed, "Rename")
    store.step(project, renamed, -1)
    page = press(app("board", project), "Redo")
    assert "Keeps every rule" in words(page.markdown)
    assert str(store.document(project, "board")).count("'new'") == 2
    assert store.design(project).answers(validated(renamed).problem)
    press(page, "Undo")
    assert (store.document(project, "board"), store.design(project)) == (draft, BY_HAND)
