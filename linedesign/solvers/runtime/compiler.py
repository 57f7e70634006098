"""The background process that has the kernels compiled, one at a time for each cache folder.

It loads no library itself and leaves the work to a worker, so that it can record even a crash.
"""

import contextlib
import sqlite3
import subprocess
from collections.abc import Iterator
from pathlib import Path

from linedesign.model.errors import SolverError
from linedesign.solvers.runtime.worker_pool import run_apart, start_python

JOB = "linedesign.solvers.auto.warming:compile_kernels"
_LONGEST_SECONDS = 900
# Others take the lock for a moment, to see whether it is free.
_SECONDS_TO_WAIT_FOR_LOCK = 0.5


def start(folder: Path) -> None:
    """Unless one is at work. It outlives a short command, so that its work is not lost, and ends by itself."""
    with lock(folder) as is_free:
        if not is_free:
            return
    nowhere = subprocess.DEVNULL
    code = f"from {__name__} import serve; serve({str(folder)!a}, {JOB!r})"
    variables = {"NUMBA_CACHE_DIR": str(folder.parent)}
    try:
        # Windows cannot delete the folder that a process runs in, so that must not be one of the user's.
        start_python(code, variables, stdin=nowhere, stdout=nowhere, stderr=nowhere, cwd=folder)
    except OSError as error:
        _record(folder, f"Its process could not start: {error}.")


def last_failure(folder: Path) -> str:
    """Why the last compilation failed. Empty if it did not."""
    try:
        return (folder / "failure.txt").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def serve(place: str, job: str) -> None:
    folder = Path(place)
    with lock(folder, _SECONDS_TO_WAIT_FOR_LOCK) as is_ours:
        if is_ours:
            try:
                run_apart(job, seconds=_LONGEST_SECONDS)
            except SolverError as error:
                _record(folder, str(error))
            else:
                (folder / "failure.txt").unlink(missing_ok=True)


@contextlib.contextmanager
def lock(folder: Path, seconds: float = 0) -> Iterator[bool]:
    """Whether it was free. SQLite's lock works on every system, and ends with its process however that ends."""
    with contextlib.ExitStack() as held:
        is_free = True
        try:
            connection = held.enter_context(contextlib.closing(sqlite3.connect(folder / "compiler.lock", seconds)))
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            # Where locking does not work, two compilers are better than none.
            is_free = error.sqlite_errorcode != sqlite3.SQLITE_BUSY
        yield is_free


def _record(folder: Path, cause: str) -> None:
    with contextlib.suppress(OSError):
        (folder / "failure.txt").write_text(cause, encoding="utf-8", errors="replace")
