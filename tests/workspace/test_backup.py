import sqlite3
from contextlib import closing

import pytest

from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.tables.edits import set_cell, set_setting
from linedesign.workspace.backup import Restored, backup_bytes, restore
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
        ("DELETE FROM revisions WHERE number = 1", "damaged"),
        ("UPDATE revisions SET tables = x'00' WHERE number = 1", "damaged"),
        ("UPDATE documents SET body = '{}'", "damaged"),
        ("UPDATE scenarios SET body = '{'", "damaged"),
        ("UPDATE projects SET id = 'a b' || id; UPDATE revisions SET project = 'a b' || project", "damaged"),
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
