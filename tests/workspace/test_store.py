import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from linedesign.model.checker import check
from linedesign.model.conflict import Cause, Conflict, Edit, Repair
from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.model.result import Result
from linedesign.tables.edits import add_row, drop_rows, set_cell, set_setting
from linedesign.workspace import database
from linedesign.workspace import store as store_module
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import FILE_NAME, Store
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20), block("C", "1 2", 9, 50)])
TABLES = tables_of(PROBLEM)
LINE = Line.of_blocks(PROBLEM, [["C"]])


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def cost(row, text, tables=TABLES):
    return set_cell(tables, "blocks", row, "cost", text)


def costs(store, project):
    return store.open(project).tables.blocks.column("cost")


def test_an_invalid_draft_is_there_for_the_next_server(store, tmp_path):
    project = store.create(TABLES)
    draft = add_row(cost(2, "ask Ø supplier"), "blocks", {"block": "D", "Lieferant": "=A1"})
    store.save(project, TABLES, draft, "Edit")
    assert Store(tmp_path).open(project).tables == draft


def test_undo_and_redo_walk_the_history_and_a_new_edit_ends_redo(store):
    project = store.create(TABLES)
    assert not store.step(project, TABLES, -1)
    store.save(project, TABLES, cost(2, "1"), "first")
    store.save(project, cost(2, "1"), cost(2, "2"), "second")
    assert store.step(project, cost(2, "2"), -1)
    assert (store.open(project).undo, store.open(project).redo) == ("first", "second")
    assert store.step(project, cost(2, "1"), -1)
    assert store.step(project, TABLES, 1)
    store.save(project, cost(2, "1"), cost(2, "3"), "third")
    assert (store.open(project).undo, store.open(project).redo) == ("third", None)


def test_saving_no_change_adds_no_step(store):
    project = store.create(TABLES)
    assert store.save(project, TABLES, TABLES, "nothing")
    assert store.open(project).undo is None


def test_the_history_is_bounded(store, monkeypatch):
    monkeypatch.setattr(store_module, "UNDO_STEPS", 3)
    project = store.create(cost(2, "0"))
    for number in range(5):
        store.save(project, cost(2, str(number)), cost(2, str(number + 1)), "edit")
    while store.step(project, store.open(project).tables, -1):
        pass
    assert costs(store, project)[0] == "2"


def test_a_stale_tab_cannot_undo_an_edit_that_it_has_not_seen(store):
    project = store.create(TABLES)
    store.save(project, TABLES, cost(2, "1"), "other tab")
    assert not store.step(project, TABLES, -1)
    assert costs(store, project)[0] == "1"


def test_two_tabs_edits_to_different_rows_and_their_new_rows_are_all_kept(store):
    project = store.create(TABLES)
    assert store.save(project, TABLES, add_row(cost(2, "1"), "blocks", {"cost": "4"}), "one")
    assert store.save(project, TABLES, add_row(cost(3, "2"), "blocks", {"cost": "5"}), "two")
    assert store.save(project, TABLES, drop_rows(TABLES, "blocks", [4]), "three")
    assert costs(store, project) == ("1", "2", "4", "5")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (cost(2, "1"), cost(2, "2")),
        (drop_rows(TABLES, "blocks", [2]), cost(2, "2")),
        (cost(2, "1"), drop_rows(TABLES, "blocks", [2])),
        (set_cell(TABLES, "blocks", 3, "supplier", "X"), cost(2, "2")),
        (set_setting(TABLES, "name", "One"), set_setting(TABLES, "name", "Two")),
    ],
)
@pytest.mark.parametrize("apply", [True, False])
def test_a_clashing_edit_neither_overwrites_nor_is_lost(store, tmp_path, first, second, apply):
    project = store.create(TABLES)
    assert store.save(project, TABLES, first, "first")
    assert not store.save(project, TABLES, second, "second")
    assert store.open(project).tables == first
    (waiting,) = Store(tmp_path).set_aside(project)
    store.settle(project, waiting, apply)
    assert store.open(project).tables == (second if apply else first)
    assert store.set_aside(project) == []


def test_simultaneous_writers_on_two_connections_lose_nothing(store, tmp_path):
    project, stores = store.create(TABLES), (store, Store(tmp_path))

    def add(number):
        return stores[number % 2].save(project, TABLES, add_row(TABLES, "blocks", {"cost": f"n{number}"}), "add")

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(add, range(24)))
    assert set(costs(store, project)[3:]) == {f"n{number}" for number in range(24)}


def test_results_are_stored_exactly(store):
    project = store.create(TABLES)
    repair = Repair("Drop it", (Edit("set", "blocks", 2, {"use": ""}),), Fraction(1, 3), True)
    conflict = Conflict((Cause("blocks", 2, "A is banned"),), True, "No.", (repair,))
    for design in (
        Design.solved(TABLES, Result("feasible", LINE, Fraction(150), Fraction(400, 3), 0.5, "mip", ("n",))),
        Design.solved(TABLES, Result("infeasible", conflict=conflict)),
        Design(TABLES, LINE),
    ):
        store.keep_design(project, design)
        assert store.design(project) == design


def test_a_line_is_outdated_by_data_but_not_by_words():
    design = Design(TABLES, LINE)
    reworded = set_cell(set_setting(cost(2, "10.0"), "name", "New"), "blocks", 2, "description", "Drill")
    assert design.answers(validated(reworded).problem)
    assert not design.answers(validated(cost(2, "11")).problem)
    assert not design.answers(None)


def test_faults_follow_the_row_numbers_of_tables_that_are_otherwise_equal():
    faulty = cost(4, "x")
    moved = add_row(drop_rows(add_row(faulty, "blocks", {}), "blocks", [4]), "blocks", {})
    for column, cell in zip(faulty.blocks.columns, faulty.blocks.rows[-1], strict=True):
        moved = set_cell(moved, "blocks", 6, column, cell)
    moved = drop_rows(moved, "blocks", [5])
    assert moved == faulty
    assert [validated(each).faults[0].row for each in (faulty, moved)] == [4, 6]


def test_a_duplicate_has_everything_and_outlives_the_original(store):
    project = store.create(TABLES, "First")
    store.keep_design(project, Design(TABLES, LINE))
    store.keep_scenario(project, "Today", Design(TABLES, LINE))
    store.keep_document(project, "curve", {"steps": [1]})
    copy = store.duplicate(project, "Second")
    store.delete(project)
    store.keep_document(project, "late", 1)
    assert [each.name for each in store.projects()] == ["Second"]
    assert (store.open(project), store.scenarios(project), store.document(project, "late")) == (
        None,
        [],
        None,
    )
    assert store.design(copy).line == store.scenarios(copy)[0].design.line == LINE
    assert store.document(copy, "curve") == {"steps": [1]}


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as connection:
        connection.execute(f"PRAGMA user_version = {database.FORMAT_VERSION + 1}")
    before = (tmp_path / FILE_NAME).read_bytes()
    with pytest.raises(InputError, match="Upgrade linedesign"):
        Store(tmp_path)
    assert (tmp_path / FILE_NAME).read_bytes() == before


def test_a_damaged_file_is_refused_in_words(tmp_path):
    (tmp_path / FILE_NAME).write_text("not a database " * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Store(tmp_path)


def test_a_migration_runs_once_and_keeps_the_projects(store, tmp_path, monkeypatch):
    project = store.create(TABLES)
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, ("CREATE TABLE later (x)",)))
    monkeypatch.setattr(database, "FORMAT_VERSION", database.FORMAT_VERSION + 1)
    Store(tmp_path)
    with Store(tmp_path).database.transaction() as sql:
        assert sql.execute("SELECT * FROM later").fetchall() == []
    assert store.open(project).tables == TABLES


def test_the_stored_projects_of_format_1_still_open(tmp_path):
    """The fixture was written by version 1.0. Never write it again: later versions must read it as it is."""
    shutil.copy(Path(__file__).with_name("format_1.sqlite"), tmp_path / FILE_NAME)
    store = Store(tmp_path)
    (listing,) = store.projects()
    project, design = store.open(listing.id), store.design(listing.id)
    assert (project.name, project.undo, project.redo) == (
        "Pump cover (illustrative)",
        "Add a supplier",
        "Typo",
    )
    assert (design.result.status, design.result.cost) == ("optimal", 189300)
    assert design.answers(validated(project.tables).problem)
    assert check(design.problem, design.line) == ()
    today, too_small = store.scenarios(listing.id)
    assert (today.name, today.design.line) == ("Today", design.line)
    assert too_small.design.result.conflict.repairs
    assert store.set_aside(listing.id)[0].label == "From another tab"
    assert store.step(listing.id, project.tables, 1)
    assert costs(store, listing.id)[0] == "13ooo"
