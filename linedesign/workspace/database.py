"""The SQLite file: its format, and transactions on it."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from linedesign.model.errors import Fault, InputError

# Step n brings format n - 1 to format n. A released step never changes: append another.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE projects (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, changed REAL NOT NULL, revision INTEGER NOT NULL)""",
        """CREATE TABLE revisions (
            project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE,
            number INTEGER NOT NULL, label TEXT NOT NULL, tables BLOB NOT NULL,
            PRIMARY KEY (project, number))""",
        """CREATE TABLE documents (
            project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE,
            name TEXT NOT NULL, body TEXT NOT NULL,
            PRIMARY KEY (project, name))""",
        """CREATE TABLE scenarios (
            project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE,
            name TEXT NOT NULL, created REAL NOT NULL, body TEXT NOT NULL,
            PRIMARY KEY (project, name))""",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)


class Database:
    """One connection that threads take turns on. Other processes wait for SQLite's own lock."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.RLock()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
            self._migrate()
            self._connection.execute("PRAGMA journal_mode = WAL")
            self._connection.execute("PRAGMA foreign_keys = ON")
        except (OSError, sqlite3.Error) as error:
            message = f"The saved projects in {path} cannot be opened: {error}."
            raise InputError([Fault(message, "Restore a backup, or choose another --data-dir.")]) from error

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of it is written, or none. One that is opened inside another becomes part of that one."""
        with self._lock:
            if self._connection.in_transaction:
                yield self._connection
            else:
                self._connection.execute("BEGIN IMMEDIATE")
                with self._connection:
                    yield self._connection

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _migrate(self) -> None:
        with self.transaction() as sql:
            (version,) = sql.execute("PRAGMA user_version").fetchone()
            if version > FORMAT_VERSION:
                message = (
                    f"The saved projects in {self.path} have format {version}, "
                    f"and this version of linedesign reads formats up to {FORMAT_VERSION}."
                )
                raise InputError([Fault(message, "Upgrade linedesign, or choose another --data-dir.")])
            for number, statements in enumerate(MIGRATIONS[version:], version + 1):
                for statement in (*statements, f"PRAGMA user_version = {number}"):
                    sql.execute(statement)
