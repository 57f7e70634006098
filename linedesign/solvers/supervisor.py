"""One solve: start a method's lanes, hear them, and stop them at a proof, the time limit or the user's word."""

import contextlib
import math
import queue
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from linedesign.model.errors import Fault, InputError, SolverError
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers.evaluate.bundles import MOST_HEAD_TYPES, MOST_SIDES, MOST_STAGES, sides_that_count
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Contradiction, Windows
from linedesign.solvers.published.scope import beyond_the_chapter
from linedesign.solvers.runtime import worker_pool
from linedesign.solvers.runtime.failures import Failure
from linedesign.solvers.runtime.ledger import Ledger

# Named and not imported, so that the solver libraries load in the workers only.
_AUTO = "linedesign.solvers.auto.lanes"
_ONE_LANE = {
    "auto": f"{_AUTO}:alone",
    "mip": "linedesign.solvers.exact.horizon:run",
    "published": "linedesign.solvers.published.method:run",
}
METHODS = tuple(_ONE_LANE)
MOST_WORKERS = 64
# Its program has a variable for each head on each station, and takes minutes to set up beyond this.
_MOST_BUILT_HEADS_FOR_MIP = 5000
_POLL_SECONDS = 0.02
_MOST_GRACE_SECONDS = 0.5
# A worker that takes longer to load its libraries is taken to hang.
_LONGEST_START_SECONDS = 20


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float = 30,
    *,
    seed: int = 0,
    start: Line | None = None,
    known_bound: Fraction | None = None,
    first_line: bool = False,
    progress: Callable[[Result], None] | None = None,
    stop: threading.Event | None = None,
    workers: int | None = None,
) -> Result:
    """The cheapest line found in `time_limit` seconds, or until `stop` is set or Ctrl-C is pressed.

    `start` is a line to improve on, ignored if it breaks a rule. `known_bound` is a lower bound that the caller
    has proven. `first_line` settles for any valid line. `progress` hears each better line, bound and note.
    `workers` is how many processes `auto` uses: by default the machine's cores, up to 8.
    """
    began = time.monotonic()
    _refuse_bad_request(problem, method, time_limit, workers)
    stop = stop or threading.Event()
    lanes = _lanes(method, workers)
    try:
        crew = _crew(lanes)
    except SolverError as error:
        return Result("unknown", method=method, notes=(str(error),), failure=str(error))
    inbox: queue.SimpleQueue[tuple[int, str, Any]] = queue.SimpleQueue()
    try:
        task = replace(Task.of(problem), seed=seed)
        _refuse_too_many_heads(task, method)
        ledger = Ledger(problem, task.scaling, len(lanes), known_bound)
        if start:
            ledger.start_from(start)
        if ledger.best:
            task = replace(task, start=ledger.best.line, start_score=math.ceil(ledger.best.score))
        for index, (worker, lane) in enumerate(zip(crew, lanes, strict=True)):
            worker.begin("lane", lane, (replace(task, lane=index),), partial(_post, inbox, index))
        ledger.notes.update(dict.fromkeys(_slow_block_notes(problem)))
        # Starting the workers can take most of a short limit, and a line a moment late is better than none.
        deadline, grace = began + time_limit, min(time_limit / 2, _MOST_GRACE_SECONDS)
        shown, handed_out = Result("unknown", method=method), time.monotonic()
        try:
            while not stop.is_set() and (left := deadline + (0 if ledger.best else grace) - time.monotonic()) > 0:
                if progress and (current := ledger.result(0, method)) != shown:
                    shown = current
                    progress(ledger.result(time.monotonic() - began, method))
                if ledger.settled or (first_line and ledger.best):
                    break
                with contextlib.suppress(queue.Empty):
                    ledger.hear(*inbox.get(timeout=min(left, _POLL_SECONDS)))
                for index, news in ledger.news():
                    crew[index].tell(news)
        except KeyboardInterrupt:
            stop.set()
        waited = time.monotonic() - handed_out
        for index, worker in enumerate(crew):
            if not worker.has_begun and waited > _LONGEST_START_SECONDS:
                ledger.hear(index, "failed", Failure.to_start_within(waited))
    finally:
        for worker in crew:
            worker.release()
    return ledger.final_result(time.monotonic() - began, method)


def contradicts_itself(problem: Problem) -> bool:
    """Whether its rules plainly leave no line. That takes no search and no worker; False says nothing."""
    try:
        Windows(Instance(Task.of(problem)))
    except Contradiction:
        return True
    return False


def warm_up(workers: int | None = None) -> None:
    """Start the default method's workers, and its first-use compilation, without waiting for either."""
    with contextlib.suppress(SolverError):  # The first solve meets it too, and reports it.
        for worker in _crew(_lanes("auto", workers)):
            worker.release()


def _crew(lanes: list[str]) -> list[worker_pool.Worker]:
    crew = []
    with contextlib.ExitStack() as if_one_fails:
        for lane in lanes:
            crew.append(worker_pool.acquire(lane.partition(":")[0]))
            if_one_fails.callback(crew[-1].release)
        if_one_fails.pop_all()
    return crew


def _lanes(method: str, workers: int | None) -> list[str]:
    count = workers or worker_pool.default_workers()
    if method != "auto" or count == 1:
        return [_ONE_LANE[method]]
    return [f"{_AUTO}:{'bound' if index == 1 else 'build'}" for index in range(count)]


def _post(inbox: "queue.SimpleQueue[tuple[int, str, Any]]", lane: int, kind: str, value: Any) -> None:
    inbox.put((lane, kind, value))


def _refuse_bad_request(problem: Problem, method: str, time_limit: float, workers: int | None) -> None:
    faults = []
    if method not in METHODS:
        faults.append(Fault(f'There is no method "{method}".', f"Use one of {', '.join(METHODS)}."))
    if not time_limit > 0:
        faults.append(Fault(f"The time limit is {time_limit}.", "Give a number of seconds above 0."))
    if workers is not None and not 1 <= workers <= MOST_WORKERS:
        faults.append(Fault(f"The number of workers is {workers}.", f"Give a whole number from 1 to {MOST_WORKERS}."))
    if len(problem.head_types) > MOST_HEAD_TYPES:
        message = (
            f"There are {len(problem.head_types):,} head types, but at most {MOST_HEAD_TYPES} can be used at once."
        )
        faults.append(Fault(message, "Leave out those that this part has no use for.", "head_types"))
    if method == "published" and (found := beyond_the_chapter(problem)):
        message = f"The published method does not handle {' or '.join(found)}."
        faults.append(Fault(message, 'Use the method "auto" or "mip".'))
    if len(sides := sides_that_count(problem)) > MOST_SIDES:
        message = f"The operations name {len(sides):,} sides, but at most {MOST_SIDES} can be told apart."
        faults.append(
            Fault(message, "Give one name to all that is worked from one direction.", "operations", None, "side")
        )
    if len(problem.all_stages) > MOST_STAGES:
        message = f"There are {len(problem.all_stages):,} stages, but at most {MOST_STAGES} can be told apart."
        faults.append(Fault(message, "Give one number to all that is worked in one clamping.", "stages"))
    if faults:
        raise InputError(faults)


def _refuse_too_many_heads(task: Task, method: str) -> None:
    if method == "mip" and task.problem.head_types and not Instance(task).with_built_heads(_MOST_BUILT_HEADS_FOR_MIP):
        message = f"More than {_MOST_BUILT_HEADS_FOR_MIP:,} different heads can be built, too many for the method mip."
        raise InputError([Fault(message, 'Use the method "auto".')])


def _slow_block_notes(problem: Problem) -> list[str]:
    slow = [block.name for block in problem.blocks if problem.too_slow_for(block)]
    names = ", ".join(slow[:8]) + (f" and {len(slow) - 8} more" if len(slow) > 8 else "")
    fate = "not used in full" if problem.settings.partial_blocks else "left out"
    return [f"Heads too slow for the cycle time were {fate}: {names}."] if slow else []
