"""Worker processes, seen from their parent. They are kept warm between jobs.

Solver libraries cannot be interrupted everywhere and can take their process down, so they never run in ours.
`multiprocessing` will not do: under Streamlit it runs the app again in the child.
"""

import atexit
import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from linedesign.model.errors import SolverError
from linedesign.solvers.runtime.failures import Failure


def default_workers() -> int:
    """The cores that this process may use, up to 8: beyond that, more lanes mostly repeat each other."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


Listener = Callable[[str, Any], None]

# Each idle worker holds about 200 MB. Enough are kept for two solves at once.
_MOST_IDLE = 2 * max(2, default_workers())
_SECONDS_TO_OBEY_STOP = 2.0
# A worker that is stopping is usually free sooner than a new one has started.
_SECONDS_WORTH_WAITING = 0.3
_idle: list["Worker"] = []
_alive: set["Worker"] = set()
_stopping: set["Worker"] = set()
_pool = threading.Condition()


def start_python(code: str, variables: Mapping[str, str] | None = None, **options: Any) -> "subprocess.Popen[bytes]":
    """A Python that finds the same modules as this one, and that neither Ctrl-C nor closing the terminal reaches."""
    prelude = "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    # The solvers use one core each; a BLAS thread pool would only slow the start.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **(variables or {})}
    path = [str(Path(folder).absolute()) for folder in sys.path if folder]
    command = [sys.executable, "-P", "-c", prelude + code, *path]
    if sys.platform == "win32":
        # A hidden console of its own. With DETACHED_PROCESS, a virtual environment's launcher would open a window.
        options["creationflags"] = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options["start_new_session"] = True
    return subprocess.Popen(command, env=environment, **options)


class Worker:
    def __init__(self, preload: str) -> None:
        # Collecting garbage while the libraries load would make the start a fifth slower.
        code = f"import gc; gc.disable(); from linedesign.solvers.runtime.worker_main import serve; serve({preload!r})"
        try:
            self._process = start_python(code, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise SolverError(str(Failure.to_launch(error))) from error
        self._outbox: queue.SimpleQueue[tuple[str, bytes] | None] = queue.SimpleQueue()
        self._listener: Listener | None = None
        self._free = threading.Event()
        self._free.set()
        self.has_worked = False
        self.has_begun = False
        """Whether it has loaded what its latest job needs."""
        self._has_failed = False
        _alive.add(self)
        # A full pipe must not block the caller while the worker is still starting.
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, daemon=True).start()

    def begin(self, kind: str, function: str, arguments: tuple[Any, ...], listener: Listener) -> None:
        """`listener` hears each message, on another thread. The last is `done`, or `failed` with a `Failure`."""
        body = pickle.dumps((function, arguments))
        self._listener, self.has_begun = listener, False
        self._free.clear()
        self._outbox.put((kind, body))
        if self not in _alive:
            listener("failed", Failure.of_process(self._process.wait(), self.has_begun))

    def tell(self, news: object) -> None:
        """Answer a lane that is listening."""
        self._outbox.put(("news", pickle.dumps(news)))

    def release(self) -> None:
        """Stop the job and go back to the pool. Does not wait."""
        self._listener = None
        self._outbox.put(("stop", b""))
        with _pool:
            _stopping.add(self)
        if self._free.is_set():
            self._return_to_pool()
        else:
            threading.Thread(target=self._return_to_pool, daemon=True).start()

    def kill(self) -> None:
        self._process.kill()

    def _return_to_pool(self) -> None:
        obeyed = self._free.wait(_SECONDS_TO_OBEY_STOP * (1 if self.has_worked else 5))
        with _pool:
            _stopping.discard(self)
            _pool.notify_all()
            # After a failure the next job gets a new process, and so sees an installation that has been mended.
            if obeyed and not self._has_failed and len(_idle) < _MOST_IDLE:
                _idle.append(self)
                return
        self.kill()

    def _write(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            while message := self._outbox.get():
                pipe.write(pickle.dumps(message))
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        # Stray or cut-off bytes can make unpickling raise almost anything.
        with contextlib.suppress(Exception), self._process.stdout as pipe:
            while True:
                kind, value = pickle.load(pipe)
                if kind == "begun":
                    self.has_begun = True
                    continue
                listener = self._listener
                self.has_worked = True
                if kind in ("done", "failed"):
                    # One that came too late to be heard stays, and tells its next job at once.
                    self._has_failed = kind == "failed" and listener is not None
                    self._free.set()
                if listener:
                    listener(kind, value)
        self._outbox.put(None)
        # Its own status says more than that of being killed.
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_OBEY_STOP)
        self.kill()
        status = self._process.wait()
        _alive.discard(self)
        self._free.set()
        if listener := self._listener:
            listener("failed", Failure.of_process(status, self.has_begun))


def acquire(preload: str = "") -> Worker:
    """An idle worker, or a new one that imports `preload`, and runs its `warm_up`, while the job is prepared."""
    with _pool:
        _pool.wait_for(lambda: _idle or not _stopping, _SECONDS_WORTH_WAITING)
        while _idle:
            if (worker := _idle.pop()) in _alive:
                return worker
    return Worker(preload)


def run_apart(function: str, *arguments: Any, seconds: float | None = None) -> Any:
    """Call "module:function" in a worker, and wait for its value. Raises `SolverError`."""
    answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    worker = acquire()
    try:
        worker.begin("call", function, arguments, lambda kind, value: answers.put((kind, value)))
        kind, value = answers.get(timeout=seconds)
    except queue.Empty:
        kind, value = "failed", Failure(f"The solver gave no answer within {seconds} seconds")
    finally:
        worker.release()
    if kind == "failed":
        error = SolverError(str(value))
        error.add_note(value.trace)
        raise error
    return value


@atexit.register
def _kill_all() -> None:
    for worker in list(_alive):
        worker.kill()


def _forget_parents_workers() -> None:
    global _pool
    _pool = threading.Condition()
    _stopping.clear()
    _idle.clear()
    _alive.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_parents_workers)
