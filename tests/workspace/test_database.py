"""The file alone holds all saved work, and reading it waits for nobody."""

import shutil
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing

import pytest

from linedesign.tables.table import Tables
from linedesign.workspace import database
from linedesign.workspace.earlier_line import bring_back_line
from linedesign.workspace.store import FILE_NAME, Store
from tests.tables.test_safe_writing import room_for


def names_in_a_copy(folder):
    # By another process: closing a file drops every lock that this one has on it.
    copy = folder / "copy.sqlite"
    subprocess.run([sys.executable, "-Sc", "import shutil, sys; shutil.copy(*sys.argv[1:])", folder / FILE_NAME, copy])
    with closing(sqlite3.connect(f"{copy.as_uri()}?immutable=1", uri=True)) as connection:
        return [name for (name,) in connection.execute("SELECT name FROM projects ORDER BY name")]


def other_connection(folder):
    return closing(sqlite3.connect(folder / FILE_NAME, isolation_level=None))


def test_the_file_is_whole_after_each_write(tmp_path):
    store = Store(tmp_path)
    first = store.create(Tables.empty(), "A")
    store.create(Tables.empty(), "B")
    assert names_in_a_copy(tmp_path) == ["A", "B"]
    store.delete(first)
    assert names_in_a_copy(tmp_path) == ["B"]


def test_a_killed_server_leaves_a_whole_file_and_no_log_that_would_spoil_a_backup_put_in_its_place(tmp_path):
    Store(tmp_path / "backup").create(Tables.empty(), "Earlier")
    script = """
import os, pathlib, sys
from linedesign.tables.table import Tables
from linedesign.workspace.store import Store
store = Store(pathlib.Path(sys.argv[1]))
store.create(Tables.empty(), "Later")
os._exit(0)
"""
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)
    assert names_in_a_copy(tmp_path) == ["Later"]
    shutil.copy(tmp_path / "backup" / FILE_NAME, tmp_path)
    assert [each.name for each in Store(tmp_path).projects()] == ["Earlier"]


def test_a_write_that_a_reader_kept_out_of_the_file_gets_there_without_another_write(tmp_path):
    store = Store(tmp_path)
    store.create(Tables.empty(), "A")
    with other_connection(tmp_path) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM projects").fetchall()
        store.create(Tables.empty(), "B")
        assert names_in_a_copy(tmp_path) == ["A"]
    deadline = time.monotonic() + 30
    while (tmp_path / f"{FILE_NAME}-wal").stat().st_size and time.monotonic() < deadline:
        time.sleep(0.05)
    assert names_in_a_copy(tmp_path) == ["A", "B"]


def test_a_write_that_only_the_log_has_room_for_is_saved_and_is_no_failure(tmp_path):
    store = Store(tmp_path)
    project = store.create(Tables.empty(), "A")
    store.keep_document(project, "large", "x" * 200_000)
    with room_for(store.database.path.stat().st_size):
        store.keep_document(project, "more", "y" * 50_000)
        assert store.database.log_fault
        with closing((second := Store(tmp_path)).database):
            assert second.document(project, "more") == "y" * 50_000
    store.create(Tables.empty(), "B")
    assert (store.database.log_fault, names_in_a_copy(tmp_path)) == ("", ["A", "B"])


@pytest.mark.parametrize(("journal", "lock"), [("WAL", "EXCLUSIVE"), ("DELETE", "IMMEDIATE")])
def test_opening_and_reading_do_not_need_the_write_lock(tmp_path, monkeypatch, journal, lock):
    """A downloaded backup has the journal mode DELETE until it is first opened."""
    with closing(Store(tmp_path).database) as first:
        first.write("INSERT INTO projects VALUES ('1', 'A', 0, 0)")
    monkeypatch.setattr(database, "_PATIENCE_MS", 0)
    with other_connection(tmp_path) as writer:
        writer.execute(f"PRAGMA journal_mode = {journal}")
        writer.execute(f"BEGIN {lock}")
        writer.execute("DELETE FROM projects")
        store = Store(tmp_path)
        assert [each.name for each in store.projects()] == ["A"]
        assert (store.design("1"), store.scenarios("1"), store.set_aside("1")) == (None, [], [])
        store.database.close()


def test_opening_a_page_does_not_need_the_write_lock(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE_MS", 0)
    store = Store(tmp_path)
    project = store.create(Tables.empty())
    with other_connection(tmp_path) as writer:
        writer.execute("BEGIN IMMEDIATE")
        bring_back_line(store, store.open(project))
        assert store.design(project) is None


def test_a_reader_neither_waits_for_another_thread_s_transaction_nor_sees_half_of_it(tmp_path):
    store, seen = Store(tmp_path), []
    with store.database.transaction():
        store.create(Tables.empty(), "A")
        reader = threading.Thread(target=lambda: seen.append(store.projects()))
        reader.start()
        reader.join(30)
        assert seen == [[]]
        assert len(store.projects()) == 1
