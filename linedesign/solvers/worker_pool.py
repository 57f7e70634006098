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
from collections.abc import Callable
from typing import Any, TypeVar


def default_workers() -> int:
    """The cores that this process may use, up to 8: beyond that, more lanes mostly repeat each other."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


_T = TypeVar("_T")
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


def start_python(code: str, **options: Any) -> "subprocess.Popen[bytes]":
    """A Python that finds the same modules as this one, and leaves Ctrl-C to us."""
    prelude = "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    # The solvers use one core each; a BLAS thread pool would only slow the start.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    path = [str(folder) for folder in sys.path if folder]
    command = [sys.executable, "-P", "-c", prelude + code, *path]
    return subprocess.Popen(command, env=environment, start_new_session=True, **options)


class Worker:
    def __init__(self, preload: str) -> None:
        # Collecting garbage while the libraries load would make the start a fifth slower.
        code = f"import gc; gc.disable(); from linedesign.solvers.worker_main import serve; serve({preload!r})"
        self._process = start_python(code, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._outbox: queue.SimpleQueue[tuple[str, bytes] | None] = queue.SimpleQueue()
        self._listener: Listener | None = None
        self._free = threading.Event()
        self._free.set()
        self.has_worked = False
        _alive.add(self)
        # A full pipe must not block the caller while the worker is still starting.
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, daemon=True).start()

    def begin(self, kind: str, function: str, arguments: tuple[Any, ...], listener: Listener) -> None:
        """`listener` hears each message, on another thread. The last is `done` or `failed`."""
        body = pickle.dumps((function, arguments))
        self._listener = listener
        self._free.clear()
        self._outbox.put((kind, body))
        if self not in _alive:
            listener("failed", "The solver's process has ended.")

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
            if obeyed and len(_idle) < _MOST_IDLE:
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
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                kind, value = pickle.load(pipe)
                listener = self._listener
                self.has_worked = True
                if kind in ("done", "failed"):
                    self._free.set()
                if listener:
                    listener(kind, value)
        self.kill()
        self._outbox.put(None)
        status = self._process.wait()
        _alive.discard(self)
        if listener := self._listener:
            listener("failed", f"The solver's process ended with status {status}.")


def acquire(preload: str) -> Worker:
    """An idle worker, or a new one that imports `preload`, and runs its `warm_up`, while the job is prepared."""
    with _pool:
        _pool.wait_for(lambda: _idle or not _stopping, _SECONDS_WORTH_WAITING)
        while _idle:
            if (worker := _idle.pop()) in _alive:
                return worker
    return Worker(preload)


def run_apart(function: Callable[..., _T], *arguments: Any) -> _T:
    """Call a module-level function in a worker, and wait for its value."""
    answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    worker = acquire(function.__module__)
    try:
        name = f"{function.__module__}:{function.__qualname__}"
        worker.begin("call", name, arguments, lambda kind, value: answers.put((kind, value)))
        kind, value = answers.get()
    finally:
        worker.release()
    if kind == "failed":
        raise RuntimeError(value)
    result: _T = value
    return result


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
