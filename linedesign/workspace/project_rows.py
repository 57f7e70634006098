"""Everything that the database holds of one project, and what is left of that if it is damaged."""

import json
import re
import sqlite3
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import DESIGN, Store, unpacked

PARTS = {"revisions": "number, label, tables", "documents": "name, body", "scenarios": "name, created, body"}
DAMAGE = (sqlite3.Error, zlib.error, ValueError, LookupError, TypeError, AttributeError, ArithmeticError)
"""What reading a damaged project may raise."""
_ID = re.compile(r"[0-9a-f]{16}")


@dataclass(frozen=True)
class ProjectRows:
    id: str
    name: str
    changed: float
    revision: int
    parts: dict[str, list[Any]]
    is_complete: bool = True
    """False if the file itself is damaged where some of the rows are."""

    def insert(self, sql: sqlite3.Connection) -> None:
        sql.execute("INSERT INTO projects VALUES (?, ?, ?, ?)", (self.id, self.name, self.changed, self.revision))
        for table, columns in PARTS.items():
            statement = f"INSERT INTO {table} (project, {columns}) VALUES (?{', ?' * len(columns.split())})"
            sql.executemany(statement, ((self.id, *each) for each in self.parts[table]))


def project_ids(sql: sqlite3.Connection) -> list[str]:
    return [project for (project,) in sql.execute("SELECT id FROM projects")]


def read_rows(sql: sqlite3.Connection, project: str) -> ProjectRows | None:
    """As they are stored, sound or not. Each is asked for alone, so that a damaged one hides no other."""
    own = sql.execute("SELECT name, changed, revision FROM projects WHERE id = ?", (project,)).fetchone()
    if own is None:
        return None
    parts: dict[str, list[Any]] = {table: [] for table in PARTS}
    is_complete = True
    for table, columns in PARTS.items():
        try:
            places = sql.execute(f"SELECT rowid FROM {table} WHERE project = ? ORDER BY rowid", (project,)).fetchall()
        except sqlite3.DatabaseError:
            places, is_complete = [], False
        for place in places:
            try:
                parts[table] += sql.execute(f"SELECT {columns} FROM {table} WHERE rowid = ?", place).fetchall()
            except sqlite3.DatabaseError:
                is_complete = False
    name, changed, revision = own
    return ProjectRows(project, name, changed, revision, parts, is_complete)


def is_damaged(store: Store, project: str) -> bool:
    """Earlier revisions are judged by their checksums, which is many times quicker than reading them."""
    with store.database.snapshot() as sql:
        rows = read_rows(sql, project)
    return rows is not None and sound_part(rows, zlib.decompress) != rows


def sound_part(project: ProjectRows, read_revision: Callable[[bytes], object] = unpacked) -> ProjectRows | None:
    """Without the rows that a page would fail on, at the latest revision that is left. None if there is none."""
    revisions = [
        (number, label, tables)
        for number, label, tables in project.parts["revisions"]
        if _can(unpacked if number == project.revision else read_revision, tables)
    ]
    parts: dict[str, list[Any]] = {
        "revisions": revisions,
        "documents": [
            (name, body)
            for name, body in project.parts["documents"]
            if _can(_design if name == DESIGN else json.loads, body)
        ],
        "scenarios": [row for row in project.parts["scenarios"] if _can(_design, row[-1])],
    }
    with suppress(*DAMAGE):
        if _ID.fullmatch(project.id) and isinstance(project.changed, float):
            latest = max(number for number, _, _ in revisions if number <= project.revision)
            return replace(project, revision=latest, parts=parts, is_complete=True)
    return None


def _design(body: str) -> Design:
    return Design.from_json(json.loads(body))


def _can(read: Callable[[Any], object], stored: object) -> bool:
    try:
        read(stored)
    except DAMAGE:
        return False
    return True
