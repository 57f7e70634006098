"""The SQLite file: its format, and transactions on it."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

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
_PATIENCE_MS = 30_000
_SECONDS_BETWEEN_TRIES = 0.2
_SECONDS_AFTER_A_FAULT = 5


class Database:
    """Writers take turns. Readers wait for no writer, since SQLite puts changes into a log beside the file first.

    That log is emptied into the file after every transaction, so that a copy of the file alone holds everything.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._writing, self._reading = threading.RLock(), threading.RLock()
        self._writing_thread: int | None = None
        self._next_try: threading.Timer | None = None
        self._closed = False
        self.log_fault = ""
        """Why the log cannot be emptied, such as a full disk. What it holds is saved all the same."""
        try:
            with ExitStack() as on_failure:
                path.parent.mkdir(parents=True, exist_ok=True)
                self._writer, self._reader = (on_failure.enter_context(closing(_connect(path))) for _ in range(2))
                if self._version() < FORMAT_VERSION:
                    self._migrate()
                self._make_file_whole()
                on_failure.pop_all()
        except (OSError, sqlite3.Error) as error:
            message = f"The saved projects in {path} cannot be opened: {error}."
            raise InputError([Fault(message, "Restore a backup, or choose another --data-dir.")]) from error

    def read(self, query: str, *values: object) -> list[Any]:
        """Inside a transaction, this sees what the transaction has written."""
        if self._writing_thread == threading.get_ident():
            return self._writer.execute(query, values).fetchall()
        with self._reading:
            return self._reader.execute(query, values).fetchall()

    def write(self, statement: str, *values: object) -> None:
        with self.transaction() as sql:
            sql.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of it is written, or none. One that is opened inside another becomes part of that one."""
        with self._writing:
            if self._writer.in_transaction:
                yield self._writer
                return
            self._writer.execute("BEGIN IMMEDIATE")
            self._writing_thread = threading.get_ident()
            try:
                with self._writer:
                    yield self._writer
            finally:
                self._writing_thread = None
            self._make_file_whole()

    @contextmanager
    def snapshot(self) -> Iterator[sqlite3.Connection]:
        """For reading at length: it sees everything as it is at one moment, and holds nobody up."""
        with closing(_connect(self.path)) as connection:
            connection.execute("BEGIN")
            yield connection

    def close(self) -> None:
        with self._writing, self._reading:
            self._closed = True
            self._reader.close()
            self._writer.close()

    def _make_file_whole(self) -> None:
        """This neither waits nor fails, as the transaction before it is saved. It comes back until it succeeds."""
        with self._writing, self._reading:
            if self._next_try:
                self._next_try.cancel()
            if self._closed or self._empty_log():
                return
            pause = _SECONDS_AFTER_A_FAULT if self.log_fault else _SECONDS_BETWEEN_TRIES
            self._next_try = threading.Timer(pause, self._make_file_whole)
            self._next_try.daemon = True
            self._next_try.start()

    def _empty_log(self) -> bool:
        self._writer.execute("PRAGMA busy_timeout = 0")
        try:
            self._writer.execute("PRAGMA journal_mode = WAL")
            # A log that kept its content would be played into a backup that is put in the file's place.
            ((busy, _, _),) = self._writer.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            self.log_fault = ""
        except sqlite3.DatabaseError as error:
            self.log_fault = "" if error.sqlite_errorname.startswith("SQLITE_BUSY") else str(error)
            busy = True
        finally:
            self._writer.execute(f"PRAGMA busy_timeout = {_PATIENCE_MS}")
        return not busy

    def _version(self) -> int:
        ((version,),) = self.read("PRAGMA user_version")
        if version > FORMAT_VERSION:
            message = (
                f"The saved projects in {self.path} have format {version}, "
                f"and this version of linedesign reads formats up to {FORMAT_VERSION}."
            )
            raise InputError([Fault(message, "Upgrade linedesign, or choose another --data-dir.")])
        return int(version)

    def _migrate(self) -> None:
        with self.transaction() as sql:
            _upgrade(sql, self._version())  # Another process may have come first.


def blank_in_memory() -> sqlite3.Connection:
    """A database of today's format without projects."""
    connection = sqlite3.connect(":memory:", isolation_level=None)
    _upgrade(connection, 0)
    return connection


def _upgrade(sql: sqlite3.Connection, version: int) -> None:
    for number, statements in enumerate(MIGRATIONS[version:], version + 1):
        for statement in (*statements, f"PRAGMA user_version = {number}"):
            sql.execute(statement)


def _connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=_PATIENCE_MS / 1000, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA foreign_keys = ON")
    return connection
