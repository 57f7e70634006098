"""Saved projects: every revision of their tables, their current line, their scenarios and other documents."""

import json
import secrets
import time
import zlib
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count
from pathlib import Path
from typing import Any

from linedesign.tables.edits import set_setting
from linedesign.tables.table import Tables
from linedesign.views.documents.handover import UNTITLED
from linedesign.workspace.concurrent_edits import merge_edits
from linedesign.workspace.database import Database
from linedesign.workspace.saved_line import Design

FILE_NAME = "projects.sqlite"
UNDO_STEPS = 200
DESIGN = "design"
_SET_ASIDE = "set_aside"


@dataclass(frozen=True)
class Project:
    """A saved project at its present revision."""

    id: str
    name: str
    tables: Tables
    undo: str | None
    """The label of the edit that Undo would take back."""
    redo: str | None


@dataclass(frozen=True)
class Listing:
    """A project as the list of projects shows it."""

    id: str
    name: str
    changed: float


@dataclass(frozen=True)
class Scenario:
    """A named snapshot of a project's data and line."""

    name: str
    created: float
    design: Design


@dataclass(frozen=True)
class SetAside:
    """An edit that was not applied, because another tab had changed the same rows."""

    id: str
    label: str
    base: Tables
    edited: Tables


class Store:
    """A write to a project that has been deleted is dropped: a job may end after its project."""

    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / FILE_NAME)

    def create(self, tables: Tables, name: str = UNTITLED) -> str:
        """The new project's id. `name` serves while the tables give none."""
        project = secrets.token_hex(8)
        with self.database.transaction() as sql:
            row = (project, tables.setting("name") or name, time.time())
            sql.execute("INSERT INTO projects VALUES (?, ?, ?, 0)", row)
            sql.execute("INSERT INTO revisions VALUES (?, 0, '', ?)", (project, packed(tables)))
        return project

    def projects(self) -> list[Listing]:
        """The most recently changed first."""
        rows = self.database.read("SELECT id, name, changed FROM projects ORDER BY changed DESC")
        return [Listing(*row) for row in rows]

    def free_name(self, name: str) -> str:
        """With a number, if a project has it."""
        taken = {each.name for each in self.projects()}
        return next(each for each in chain([name], (f"{name} {n}" for n in count(2))) if each not in taken)

    def open(self, project: str) -> Project | None:
        rows = self.database.read(
            """SELECT name, now.tables, now.label, next.label, previous.number FROM projects
            JOIN revisions now ON now.project = id AND now.number = revision
            LEFT JOIN revisions next ON next.project = id AND next.number = revision + 1
            LEFT JOIN revisions previous ON previous.project = id AND previous.number = revision - 1
            WHERE id = ?""",
            project,
        )
        for name, tables, label, redo, previous in rows:
            return Project(project, name, unpacked(tables), None if previous is None else label, redo)
        return None

    def duplicate(self, project: str, name: str) -> str | None:
        """A copy with the line, scenarios and documents, and a history of its own."""
        with self.database.transaction() as sql:
            if not (original := self.open(project)):
                return None
            ids = self.create(set_setting(original.tables, "name", name)), project
            sql.execute("INSERT INTO documents SELECT ?, name, body FROM documents WHERE project = ?", ids)
            sql.execute("INSERT INTO scenarios SELECT ?, name, created, body FROM scenarios WHERE project = ?", ids)
        return ids[0]

    def delete(self, project: str) -> None:
        self.database.write("DELETE FROM projects WHERE id = ?", project)

    def save(self, project: str, base: Tables, edited: Tables, label: str) -> bool:
        """Apply the change from `base` to `edited`. If it clashes with a newer one, set it aside: False."""
        with self.database.transaction():
            if not (current := self.open(project)):
                return False
            merged, clashes = merge_edits(base, edited, current.tables)
            if clashes:
                edit = {"label": label, "base": base.to_json(), "edited": edited.to_json()}
                waiting = self.document(project, _SET_ASIDE) or {}
                self.keep_document(project, _SET_ASIDE, {**waiting, secrets.token_hex(4): edit})
            elif merged != current.tables:
                self._append(project, merged, label)
        return not clashes

    def step(self, project: str, seen: Tables, steps: int) -> bool:
        """Undo (-1) or redo (1), unless the tables are no longer those that the caller has seen."""
        with self.database.transaction():
            current = self.open(project)
            if not current or current.tables != seen or (current.undo if steps < 0 else current.redo) is None:
                return False
            self._move(project, steps)
        return True

    def set_aside(self, project: str) -> list[SetAside]:
        return [
            SetAside(key, edit["label"], Tables.from_json(edit["base"]), Tables.from_json(edit["edited"]))
            for key, edit in (self.document(project, _SET_ASIDE) or {}).items()
        ]

    def settle(self, project: str, edit: SetAside, apply: bool) -> None:
        """Apply an edit that was set aside, over the rows that it clashed with; or discard it."""
        with self.database.transaction():
            waiting, current = self.document(project, _SET_ASIDE) or {}, self.open(project)
            if waiting.pop(edit.id, None) and current and apply:
                self._append(project, merge_edits(edit.base, edit.edited, current.tables)[0], edit.label)
            self.keep_document(project, _SET_ASIDE, waiting)

    def design(self, project: str) -> Design | None:
        """The project's current line."""
        body = self.document_text(project, DESIGN)
        return _design(body) if body else None

    def keep_design(self, project: str, design: Design) -> None:
        self.keep_document(project, DESIGN, design.to_json())

    def document(self, project: str, name: str) -> Any:
        """The JSON value kept under this name, or None."""
        return json.loads(self.document_text(project, name) or "null")

    def document_text(self, project: str, name: str) -> str | None:
        """As stored, for a reader that remembers what it has parsed."""
        rows = self.database.read("SELECT body FROM documents WHERE project = ? AND name = ?", project, name)
        return str(rows[0][0]) if rows else None

    def keep_document(self, project: str, name: str, body: Any) -> None:
        query = "REPLACE INTO documents SELECT id, ?, ? FROM projects WHERE id = ?"
        self.database.write(query, name, json.dumps(body), project)

    def keep_recent(self, project: str, kind: str, key: str, body: Any, most: int) -> None:
        """Keep the document `kind/key`. Of its kind, only the `most` that were written last stay."""
        with self.database.transaction():
            self.keep_document(project, f"{kind}/{key}", body)
            self.database.write(
                """DELETE FROM documents WHERE rowid IN (SELECT rowid FROM documents
                WHERE project = ? AND name GLOB ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)""",
                *(project, f"{kind}/*", most),
            )

    def scenarios(self, project: str) -> list[Scenario]:
        """The oldest first."""
        query = "SELECT name, created, body FROM scenarios WHERE project = ? ORDER BY created, rowid"
        return [Scenario(name, created, _design(body)) for name, created, body in self.database.read(query, project)]

    def keep_scenario(self, project: str, name: str, design: Design) -> None:
        """Replaces a scenario of the same name."""
        query = "REPLACE INTO scenarios SELECT id, ?, ?, ? FROM projects WHERE id = ?"
        self.database.write(query, name, time.time(), json.dumps(design.to_json()), project)

    def delete_scenario(self, project: str, name: str) -> None:
        self.database.write("DELETE FROM scenarios WHERE project = ? AND name = ?", project, name)

    def _append(self, project: str, tables: Tables, label: str) -> None:
        ((number,),) = self.database.read("SELECT revision + 1 FROM projects WHERE id = ?", project)
        query = "DELETE FROM revisions WHERE project = ? AND number NOT BETWEEN ? AND ?"
        self.database.write(query, project, number - UNDO_STEPS, number - 1)
        self.database.write("INSERT INTO revisions VALUES (?, ?, ?, ?)", project, number, label, packed(tables))
        self._move(project, 1)

    def _move(self, project: str, steps: int) -> None:
        query = "UPDATE projects SET revision = revision + ?, changed = ? WHERE id = ?"
        self.database.write(query, steps, time.time(), project)
        if (current := self.open(project)) and (name := current.tables.setting("name")):
            self.database.write("UPDATE projects SET name = ? WHERE id = ?", name, project)


def packed(tables: Tables) -> bytes:
    return zlib.compress(json.dumps(tables.to_json()).encode())


@lru_cache(maxsize=64)
def unpacked(stored: bytes) -> Tables:
    return Tables.from_json(json.loads(zlib.decompress(stored)))


@lru_cache(maxsize=64)
def _design(body: str) -> Design:
    return Design.from_json(json.loads(body))
