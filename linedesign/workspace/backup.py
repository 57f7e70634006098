"""All saved projects as one file, and the way back. A backup is a copy of the database, so either can be restored."""

import hashlib
import json
import re
import sqlite3
import zlib
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from linedesign.model.errors import Fault, InputError
from linedesign.tables.edits import set_setting
from linedesign.workspace import database
from linedesign.workspace.database import Database
from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import DESIGN, FILE_NAME, Store, packed, unpacked

_SIGNATURE = b"SQLite format 3\0"
_VERSION_BYTES = slice(60, 64)
_ID = re.compile(r"[0-9a-f]{16}")
_PARTS = {"revisions": "number, label, tables", "documents": "name, body", "scenarios": "name, created, body"}
_CHOOSE = f'Choose a file from "Download all projects", or a copy of {FILE_NAME}.'
_DAMAGE = (sqlite3.Error, zlib.error, ValueError, LookupError, TypeError, AttributeError, ArithmeticError)


@dataclass
class Restored:
    """The names of a backup's projects, by what became of them."""

    added: list[str] = field(default_factory=list)
    copied: list[str] = field(default_factory=list)
    """Those that differ from the saved project, and now stand beside it under these names."""
    unchanged: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Rows:
    """Everything that the database holds of one project."""

    id: str
    name: str
    changed: float
    revision: int
    parts: dict[str, list[Any]]


def backup_bytes(store: Store) -> bytes:
    with TemporaryDirectory() as folder:
        store.database.copy_to(path := Path(folder) / FILE_NAME)
        return path.read_bytes()


def restore(store: Store, data: bytes) -> Restored:
    """Add a backup's projects: all, or with an InputError none. No saved project is ever changed."""
    projects, restored = _read_backup(data), Restored()
    with store.database.transaction() as sql:
        for original in projects:
            project = original
            while (saved := _read_project(store.database, project.id)) and not _same(saved, project):
                project = _as_copy(original, beside=project.id)
            if saved:
                restored.unchanged.append(project.name)
            else:
                _insert(sql, project)
                (restored.added if project is original else restored.copied).append(project.name)
    return restored


def _read_backup(data: bytes) -> list[_Rows]:
    if not data.startswith(_SIGNATURE):
        raise _refusal("This is not a backup of linedesign's projects.", _CHOOSE)
    if int.from_bytes(data[_VERSION_BYTES]) > database.FORMAT_VERSION:
        raise _refusal("This backup is from a newer linedesign, or from another program.", "Upgrade linedesign.")
    with TemporaryDirectory() as folder:
        (path := Path(folder) / FILE_NAME).write_bytes(data)
        try:
            with closing(Database(path)) as backup:  # Opening it upgrades an older format.
                if backup.read("PRAGMA integrity_check") != [("ok",)]:
                    raise sqlite3.DatabaseError("The integrity check failed.")
                found = (_read_project(backup, project) for (project,) in backup.read("SELECT id FROM projects"))
                projects = [_checked(each) for each in found if each]
        except _DAMAGE as error:
            raise _refusal("This backup is damaged or incomplete, or is from another program.", _CHOOSE) from error
    if not projects:
        raise _refusal("There is no project in this file.", _CHOOSE)
    return projects


def _refusal(message: str, remedy: str) -> InputError:
    return InputError([Fault(f"{message} Nothing was changed.", remedy)])


def _read_project(source: Database, project: str) -> _Rows | None:
    for name, changed, revision in source.read("SELECT name, changed, revision FROM projects WHERE id = ?", project):
        parts = {
            table: source.read(f"SELECT {columns} FROM {table} WHERE project = ? ORDER BY rowid", project)
            for table, columns in _PARTS.items()
        }
        return _Rows(project, name, changed, revision, parts)
    return None


def _checked(project: _Rows) -> _Rows:
    """Raises one of `_DAMAGE` now, where the pages would fail later."""
    revisions = {number: unpacked(tables) for number, _, tables in project.parts["revisions"]}
    if not (_ID.fullmatch(project.id) and project.revision in revisions and isinstance(project.changed, float)):
        raise ValueError("The project's own row is wrong.")
    documents = {name: json.loads(body) for name, body in project.parts["documents"]}
    designs = [json.loads(body) for _, _, body in project.parts["scenarios"]]
    for design in [*designs, documents[DESIGN]] if DESIGN in documents else designs:
        Design.from_json(design)
    return project


def _same(one: _Rows, other: _Rows) -> bool:
    """Neither the time of the last change counts, nor the order in which the rows were written."""
    return one.revision == other.revision and all(set(one.parts[each]) == set(other.parts[each]) for each in _PARTS)


def _as_copy(project: _Rows, beside: str) -> _Rows:
    """Its id follows from the taken one, so that restoring the same file again finds this copy."""
    revisions = [(number, label, _marked(tables)) for number, label, tables in project.parts["revisions"]]
    return replace(
        project,
        id=hashlib.sha256(beside.encode()).hexdigest()[:16],
        name=_restored(project.name),
        parts=project.parts | {"revisions": revisions},
    )


def _marked(stored: bytes) -> bytes:
    """A project takes its name from its tables at every edit and undo."""
    tables = unpacked(stored)
    return packed(set_setting(tables, "name", _restored(name))) if (name := tables.setting("name")) else stored


def _restored(name: str) -> str:
    return f"{name} (restored)"


def _insert(sql: sqlite3.Connection, project: _Rows) -> None:
    row = (project.id, project.name, project.changed, project.revision)
    sql.execute("INSERT INTO projects VALUES (?, ?, ?, ?)", row)
    for table, columns in _PARTS.items():
        statement = f"INSERT INTO {table} (project, {columns}) VALUES (?{', ?' * len(columns.split())})"
        sql.executemany(statement, ((project.id, *each) for each in project.parts[table]))
