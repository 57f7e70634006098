"""All saved projects as one file, and the way back. A backup is a copy of the database, so either can be restored."""

import hashlib
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from linedesign.model.errors import Fault, InputError
from linedesign.tables.edits import set_setting
from linedesign.workspace import database
from linedesign.workspace.database import Database
from linedesign.workspace.project_rows import DAMAGE, PARTS, ProjectRows, project_ids, read_rows, sound_part
from linedesign.workspace.store import FILE_NAME, Store, packed, unpacked

_SIGNATURE = b"SQLite format 3\0"
_VERSION_BYTES = slice(60, 64)
_CHOOSE = f'Choose a file from "Download all projects", or a copy of {FILE_NAME}.'


@dataclass
class Restored:
    """The names of a backup's projects, by what became of them."""

    added: list[str] = field(default_factory=list)
    copied: list[str] = field(default_factory=list)
    """Those that differ from the saved project, and now stand beside it under these names."""
    unchanged: list[str] = field(default_factory=list)
    in_part: list[str] = field(default_factory=list)
    """Those of the above that are damaged in the backup, and came without what could not be read."""
    unreadable: list[str] = field(default_factory=list)


def backup_bytes(store: Store) -> bytes:
    """Every row that can be read, as it is at one moment. It is made in memory, as the disk may be full."""
    with store.database.snapshot() as saved, closing(database.blank_in_memory()) as backup:
        for project in project_ids(saved):
            if rows := read_rows(saved, project):
                rows.insert(backup)
        return backup.serialize()


def restore(store: Store, data: bytes) -> Restored:
    """Add a backup's projects. No saved project is ever changed, and after an InputError none was added."""
    projects, restored = [(each, sound_part(each)) for each in _read_backup(data)], Restored()
    with _adding(store) as add:
        for stored, sound in projects:
            if sound is None:
                restored.unreadable.append(str(stored.name))
                continue
            project, is_new = add(sound)
            if not is_new:
                restored.unchanged.append(project.name)
            else:
                (restored.added if project is sound else restored.copied).append(project.name)
            if sound != stored:
                restored.in_part.append(project.name)
    return restored


def rescue(store: Store, project: str) -> str | None:
    """The id of a copy of what can be read of a damaged project, which stays as it is. None if nothing can."""
    with store.database.snapshot() as saved:
        sound = (stored := read_rows(saved, project)) and sound_part(stored)
    if sound is None:
        return None
    with _adding(store) as add:
        return add(sound)[0].id


@contextmanager
def _adding(store: Store) -> Iterator[Callable[[ProjectRows], tuple[ProjectRows, bool]]]:
    """One transaction. Its function adds a project or a copy of it, and says whether that was not there yet."""
    added: dict[str, ProjectRows] = {}

    def add(original: ProjectRows) -> tuple[ProjectRows, bool]:
        project = original
        while (found := added.get(project.id) or read_rows(saved, project.id)) and not _same(found, project):
            project = _as_copy(original, beside=project.id)
        if found is None:
            project.insert(sql)
            added[project.id] = project
        return project, found is None

    # Reading is apart, since SQLite lets no transaction write once it has met a damaged page.
    with store.database.transaction() as sql, store.database.snapshot() as saved:
        yield add


def _read_backup(data: bytes) -> list[ProjectRows]:
    if not data.startswith(_SIGNATURE):
        raise _refusal("This is not a backup of linedesign's projects.", _CHOOSE)
    if int.from_bytes(data[_VERSION_BYTES]) > database.FORMAT_VERSION:
        raise _refusal("This backup is from a newer linedesign, or from another program.", "Upgrade linedesign.")
    with TemporaryDirectory() as folder:
        (path := Path(folder) / FILE_NAME).write_bytes(data)
        try:
            with closing(Database(path)) as backup, backup.snapshot() as sql:  # Opening it upgrades an older format.
                if backup.read("PRAGMA integrity_check") != [("ok",)]:
                    raise sqlite3.DatabaseError("The integrity check failed.")
                for table, columns in PARTS.items():
                    sql.execute(f"SELECT {columns} FROM {table} LIMIT 0")
                projects = [rows for project in project_ids(sql) if (rows := read_rows(sql, project))]
        except DAMAGE as error:
            raise _refusal("This backup is damaged or incomplete, or is from another program.", _CHOOSE) from error
    if not projects:
        raise _refusal("There is no project in this file.", _CHOOSE)
    return projects


def _refusal(message: str, remedy: str) -> InputError:
    return InputError([Fault(f"{message} Nothing was changed.", remedy)])


def _same(saved: ProjectRows, other: ProjectRows) -> bool:
    """Neither the time of the last change counts, nor the order in which the rows were written."""
    has_same_rows = all(set(saved.parts[each]) == set(other.parts[each]) for each in PARTS)
    return saved.is_complete and saved.revision == other.revision and has_same_rows


def _as_copy(project: ProjectRows, beside: str) -> ProjectRows:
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
