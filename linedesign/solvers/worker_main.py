"""The inside of a worker process: it runs one job at a time, and dies when its parent closes the pipe."""

import gc
import os
import pickle
import pkgutil
import queue
import sys
import threading
import traceback
from importlib import import_module
from typing import Any, BinaryIO

from linedesign.solvers.protocol import News, Reporter, Stopped

_Job = tuple[str, bytes, threading.Event, queue.SimpleQueue[News]]


def serve(preload: str) -> None:
    output = os.fdopen(os.dup(1), "wb")
    # Solver libraries print to standard output whatever they are told.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def send(kind: str, value: object) -> None:
        try:
            output.write(pickle.dumps((kind, value)))
            output.flush()
        except OSError:
            os._exit(0)

    jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, jobs), daemon=True).start()
    module = import_module(preload)
    if hasattr(module, "warm_up"):
        module.warm_up()
    gc.freeze()
    gc.enable()
    while True:
        kind, body, stop, news = jobs.get()
        try:
            send("done", _run(kind, body, Reporter(send, stop, news.get)))
        except Stopped:
            send("done", None)
        except Exception:
            send("failed", traceback.format_exc())


def _run(kind: str, body: bytes, report: Reporter) -> Any:
    name, arguments = pickle.loads(body)
    function = pkgutil.resolve_name(name)
    if kind == "call":
        return function(*arguments)
    report.raise_if_stopped()
    return function(*arguments, report)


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
