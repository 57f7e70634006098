"""Edits as the browser's outbox sends them."""

import sqlite3
from itertools import pairwise

import pytest

from linedesign.dashboard.frame.page import Tab
from linedesign.dashboard.outbox.delivery import deliver, take_step
from linedesign.dashboard.outbox.grid_edits import save_table
from linedesign.model.line import Line
from linedesign.tables.edits import set_cell
from linedesign.workspace.saved_line import Design
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "a", 6, 10), block("B", "b", 6, 20)])
TABLES = tables_of(PROBLEM)
ROW = dict(TABLES.blocks.records())[2]


@pytest.fixture
def store(workspace):
    return workspace.store


@pytest.fixture
def project(store):
    return store.create(TABLES)


def new_tab():
    tab = Tab()
    tab.receipts.seen = TABLES
    return tab


def typed(project, id, was=ROW, **cells):
    rows = [{"number": 2, "was": was, "now": {**was, **cells}}]
    return {"id": id, "project": project, "kind": "rows", "table": "blocks", "rows": rows}


def test_an_edit_that_comes_again_after_a_reload_is_not_made_again(workspace, store, project):
    tab, edit = new_tab(), typed(project, "1", cost="11")
    deliver(workspace, tab, [edit])
    take_step(workspace, tab, project, -1)
    deliver(workspace, reloaded := new_tab(), [edit])
    assert store.open(project).tables == TABLES and reloaded.receipts.latest() == ["1"]


def test_a_row_that_another_tab_has_changed_since_ones_own_edit_is_not_overwritten(workspace, store, project):
    tab = new_tab()
    deliver(workspace, tab, [typed(project, "1", cost="11")])
    mine = store.open(project).tables
    store.save(project, mine, theirs := set_cell(mine, "blocks", 2, "cost", "12"), "Edit")
    deliver(workspace, tab, [typed(project, "2", {**ROW, "cost": "11"}, cost="13")])
    take_step(workspace, tab, project, -1)
    assert store.open(project).tables == theirs
    assert [each.edited.blocks.column("cost")[0] for each in store.set_aside(project)] == ["13"]


def test_an_edit_that_the_disk_refuses_is_not_confirmed_and_is_saved_when_it_comes_again(
    workspace, store, project, monkeypatch
):
    def refuse(*_):
        raise sqlite3.OperationalError("database or disk is full")

    tab, edits = new_tab(), [typed(project, "1", cost="11")]
    with monkeypatch.context() as patch:
        patch.setattr(store, "save", refuse)
        deliver(workspace, tab, edits)
    assert "disk is full" in tab.errors[0] and not tab.receipts.latest()
    deliver(workspace, tab, edits)
    assert store.open(project).tables.blocks.column("cost")[0] == "11"


def test_a_choice_comes_as_its_phrase_and_a_search_among_the_phrases_changes_nothing(workspace, store, project):
    tab, found, texts = new_tab(), [], ["Take no time", "Run all the same", "Take", "Take no time"]
    for number, (was, now) in enumerate(pairwise(texts)):
        edit = {"id": str(number), "project": project, "kind": "choice", "name": "idle_blocks", "was": was, "now": now}
        deliver(workspace, tab, [edit])
        found.append(store.open(project).tables.setting("idle_blocks"))
    assert found == ["run", "run", ""] and not store.set_aside(project)


def test_an_unreadable_edit_holds_up_no_other(workspace, store, project):
    tab = new_tab()
    deliver(workspace, tab, [{**typed(project, "1"), "table": "gone"}, typed(project, "2", cost="11")])
    assert tab.errors and store.open(project).tables.blocks.column("cost")[0] == "11"


@pytest.mark.parametrize(("is_paste", "heads"), [(True, ["A", "A", "A"]), (False, ["Z", "A", "Z"])])
def test_undo_and_redo_rename_the_line_only_if_the_edit_did(workspace, store, project, is_paste, heads):
    store.keep_design(project, Design(TABLES, Line.of_blocks(PROBLEM, [["A"], ["B"]])))
    tab, found = new_tab(), []
    save_table(store, tab, project, TABLES, "blocks", TABLES.blocks.with_column("block", "ZB"), is_paste)
    tab.receipts.seen = store.open(project).tables
    for steps in (-1, 1, -1):
        found.append(store.design(project).line.stations[0][0].block)
        take_step(workspace, tab, project, steps)
    assert found == heads and store.open(project).tables == TABLES


def test_a_new_row_is_no_rename_of_one_that_was_cleared_away_some_edits_ago(workspace, store):
    project = store.create(TABLES.with_table("operations", TABLES.operations.with_column("products", ["", ""])))
    row = dict(store.open(project).tables.operations.records())[3]

    def naming(id, was, name):
        rows = [{"number": 3, "key": id, "was": was, "now": {"operation": name}}]
        return {**typed(project, id), "table": "operations", "rows": rows}

    deliver(workspace, new_tab(), [naming("1", row, ""), typed(project, "2", cost="11"), naming("3", None, "new")])
    tables = store.open(project).tables
    assert (tables.operations.column("operation"), tables.blocks.column("operations")) == (("a", "new"), ("a", "b"))
