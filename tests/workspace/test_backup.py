import sqlite3
from contextlib import closing

import pytest

from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.tables.edits import set_cell, set_setting
from linedesign.workspace.backup import Restored, backup_bytes, rescue, restore
from linedesign.workspace.project_rows import is_damaged
from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import FILE_NAME, Store
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "1", 6, 10)])
TABLES = set_setting(tables_of(PROBLEM), "name", "Cover")
DEARER = set_cell(TABLES, "blocks", 2, "cost", "11")
DESIGN = Design(TABLES, Line.of_blocks(PROBLEM, [["A"]]))


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "old")
    store.create(tables_of(PROBLEM), "Other")
    project = store.create(TABLES)
    store.save(project, TABLES, DEARER, "Dearer")
    store.keep_design(project, DESIGN)
    store.keep_scenario(project, "Today", DESIGN)
    return store


def rows(store):
    with store.database.transaction() as sql:
        return sorted(sql.iterdump())


def test_a_download_and_a_copy_of_the_file_both_restore_every_row(store, tmp_path):
    for name, data in (("download", backup_bytes(store)), ("copy", store.database.path.read_bytes())):
        fresh = Store(tmp_path / name)
        assert sorted(restore(fresh, data).added) == ["Cover", "Other"]
        assert rows(fresh) == rows(store)


def test_a_download_opens_as_a_data_folder_and_holds_nothing_that_was_deleted(store, tmp_path):
    store.delete(store.create(tables_of(PROBLEM), "Confidential"))
    (tmp_path / FILE_NAME).write_bytes(data := backup_bytes(store))
    assert b"Confidential" not in data
    assert rows(Store(tmp_path)) == rows(store)


def test_a_changed_project_stays_and_the_backup_s_comes_beside_it_once(store):
    data, project = backup_bytes(store), store.projects()[0].id
    store.save(project, DEARER, set_cell(DEARER, "blocks", 2, "cost", "12"), "Since the backup")
    before = rows(store)
    assert restore(store, data) == Restored(copied=["Cover (restored)"], unchanged=["Other"])
    assert set(before) < set(after := rows(store))
    assert sorted(restore(store, data).unchanged) == ["Cover (restored)", "Other"]
    assert rows(store) == after

    (copy,) = (store.open(each.id) for each in store.projects() if each.name == "Cover (restored)")
    assert (copy.tables.blocks, store.design(copy.id), len(store.scenarios(copy.id))) == (DEARER.blocks, DESIGN, 1)
    assert store.step(copy.id, copy.tables, -1)
    assert (store.open(copy.id).name, store.open(copy.id).tables.blocks) == ("Cover (restored)", TABLES.blocks)
    assert restore(store, data).copied == ["Cover (restored)"]
    assert store.open(copy.id).tables.blocks == TABLES.blocks


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: b"", "not a backup"),
        (lambda data: b"PK\3\4 a workbook", "not a backup"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data[:4096] + bytes(len(data) - 4096), "damaged"),
        ("PRAGMA user_version = 99", "newer linedesign"),
        ("DROP TABLE scenarios", "another program"),
        ("DELETE FROM projects", "no project"),
    ],
)
def test_a_bad_file_is_refused_whole(store, tmp_path, damage, words):
    (file := tmp_path / "backup").write_bytes(backup_bytes(store))
    if callable(damage):
        file.write_bytes(damage(file.read_bytes()))
    else:
        with closing(sqlite3.connect(file)) as connection:
            connection.executescript(damage)
    fresh = Store(tmp_path / "new")
    with pytest.raises(InputError, match=words):
        restore(fresh, file.read_bytes())
    assert fresh.projects() == []


@pytest.mark.parametrize(
    ("damage", "cost", "has_line", "scenarios"),
    [
        ("DELETE FROM revisions WHERE number = 1", "10", True, 1),
        ("UPDATE revisions SET tables = x'00' WHERE number = 1", "10", True, 1),
        ("UPDATE revisions SET tables = x'00' WHERE number = 0 AND project = :cover", "11", True, 1),
        ("UPDATE documents SET body = '{}'", "11", False, 1),
        ("UPDATE scenarios SET body = '{'", "11", True, 0),
    ],
)
def test_a_damaged_project_is_named_kept_and_backed_up_with_the_others(
    store, tmp_path, damage, cost, has_line, scenarios
):
    cover, other = (each.id for each in store.projects())
    store.database.write(damage.replace(":cover", f"'{cover}'"))
    assert (is_damaged(store, cover), is_damaged(store, other)) == (True, False)
    before, fresh = rows(store), Store(tmp_path / "new")
    restored = restore(fresh, backup_bytes(store))
    assert (sorted(restored.added), restored.in_part) == (["Cover", "Other"], ["Cover"])
    for place, project in ((fresh, cover), (store, rescue(store, cover))):
        assert place.open(project).tables.blocks.column("cost") == (cost,) and not is_damaged(place, project)
        assert (bool(place.design(project)), len(place.scenarios(project))) == (has_line, scenarios)
    assert set(before) < set(rows(store))


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE revisions SET tables = x'00' WHERE project = (SELECT id FROM projects WHERE name = 'Cover')",
        "UPDATE projects SET id = 'a b' WHERE name = 'Cover'; UPDATE revisions SET project = 'a b' WHERE number = 1",
    ],
)
def test_a_project_with_nothing_left_is_named_and_the_others_are_restored(store, tmp_path, damage):
    with closing(sqlite3.connect(store.database.path)) as connection:
        connection.executescript(damage)
    assert restore(Store(tmp_path / "new"), backup_bytes(store)) == Restored(["Other"], unreadable=["Cover"])


def test_a_damaged_page_of_the_file_costs_only_the_row_on_it(store, tmp_path):
    cover = store.projects()[0].id
    store.keep_document(cover, "long", "spoilt" * 5000)
    store.database.close()
    data = store.database.path.read_bytes()
    page = (data.index(b"spoilt" * 680) + 100) // 4096 * 4096
    store.database.path.write_bytes(data[:page] + b"\xff" * 4096 + data[page + 4096 :])
    store, fresh = Store(tmp_path / "old"), Store(tmp_path / "new")
    assert is_damaged(store, cover)
    assert sorted(restore(fresh, backup_bytes(store)).added) == ["Cover", "Other"]
    assert (fresh.open(cover).tables, fresh.design(cover)) == (DEARER, DESIGN)
    assert not is_damaged(store, rescue(store, cover))
