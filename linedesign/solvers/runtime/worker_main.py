"""The inside of a worker process: it runs one job at a time, and dies when its parent closes the pipe."""

import contextlib
import gc
import logging
import os
import pickle
import queue
import sys
import threading
import traceback
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, BinaryIO

from linedesign.solvers.runtime.failures import Failure
from linedesign.solvers.runtime.protocol import News, Reporter, Stopped

_Job = tuple[str, bytes, threading.Event, queue.SimpleQueue[News]]


def serve(preload: str) -> None:
    source, output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, loading numpy hangs while a thread waits on standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    # Solver libraries print to standard output whatever they are told.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # If highspy happens to be installed, python-mip would load it in place of the HiGHS that we test.
    sys.modules["highspy"] = None  # type: ignore[assignment]
    # The parent says once why HiGHS cannot be loaded; python-mip would say it in every worker.
    logging.getLogger("mip").addHandler(logging.NullHandler())

    def send(kind: str, value: object) -> None:
        try:
            output.write(pickle.dumps((kind, value)))
            output.flush()
        except OSError:
            os._exit(0)

    jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(source, jobs), daemon=True).start()
    if preload and hasattr(module := _load(preload), "warm_up"):
        # A job that needs what failed here meets the same fault, and reports it.
        with contextlib.suppress(Exception):
            module.warm_up()
    gc.freeze()
    gc.enable()
    while True:
        try:
            _run(jobs.get(), send)
        except Stopped:
            send("done", None)
        except Exception as error:
            send("failed", Failure.at_work(error, traceback.format_exc()))


def _run(job: _Job, send: Callable[[str, object], None]) -> None:
    kind, body, stop, news = job
    name, arguments = pickle.loads(body)
    module_name, _, function_name = name.partition(":")
    if isinstance(module := _load(module_name), Failure):
        send("failed", module)
        return
    send("begun", None)
    if kind == "lane":
        report = Reporter(send, stop, news.get)
        report.raise_if_stopped()
        arguments = (*arguments, report)
    send("done", getattr(module, function_name)(*arguments))


@cache
def _load(name: str) -> Any:
    """The module, or a `Failure`. That is kept, as a second try would blame the half-loaded library."""
    try:
        return import_module(name)
    except Exception as error:
        return Failure.to_load(error)


def _listen(source: BinaryIO, jobs: "queue.SimpleQueue[_Job]") -> None:
    stop, news = threading.Event(), queue.SimpleQueue[News]()
    try:
        while True:
            kind, body = pickle.load(source)
            if kind == "stop":
                stop.set()
                news.put(News())  # A lane may be waiting for it.
            elif kind == "news":
                news.put(pickle.loads(body))
            else:
                stop, news = threading.Event(), queue.SimpleQueue[News]()
                jobs.put((kind, body, stop, news))
    finally:
        os._exit(0)
