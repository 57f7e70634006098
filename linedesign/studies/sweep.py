"""Fill in the cost curve: solve, jump to just below the line's real bottleneck time, and solve again."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from typing import Any

from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers import solve
from linedesign.studies.curve import Curve

_SOLVES_IN_FIRST_PASS = 40
# A shorter try seldom finds a line.
_LEAST_SECONDS_AN_OPERATION = 1 / 60
_SURVEY_POINTS = 8
# Each try is four times as long as the last, so only a solver that fails at once gets this far.
_MOST_TRIES = 8
_TIES_BEFORE_LEAPING = 2
_POLL_SECONDS = 0.1
_GRACE_SECONDS = 1.0


def sweep(
    problem: Problem,
    curve: Curve,
    time_limit: float = 60,
    *,
    executor: Executor | None = None,
    parallel: int = 1,
    progress: Callable[[Curve], None] | None = None,
    stop: threading.Event | None = None,
    workers: int | None = None,
) -> Curve:
    """Carry a blank or unfinished curve on until it is proven, time is up, `stop` is set or Ctrl-C comes.

    `executor` is given up to `parallel` solves at a time. Without one they run on this machine.
    `workers` is how many processes each solve uses. Raises `SolverError`; `progress` has then heard all there is.
    """
    plan = _Plan(problem, curve, time_limit, parallel)
    stop = stop or threading.Event()
    running: dict[Future[Result], Fraction] = {}
    with ExitStack() as cleanup:
        solver = partial(solve, workers=workers)
        if executor is None:
            # An event cannot travel to another process, so only our own threads can be halted in mid-solve.
            executor, halt = cleanup.enter_context(_DaemonThreads()), threading.Event()
            cleanup.callback(halt.set)
            solver = partial(solver, stop=halt)
        try:
            while not stop.is_set() and plan.seconds_left > -_GRACE_SECONDS:
                while len(running) < parallel and (point := plan.next_point(set(running.values()))):
                    running[plan.submit(executor, solver, point)] = point
                if not running:
                    break
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    plan.learn(running.pop(future), result := future.result())
                    if progress:
                        progress(plan.curve)
                    result.raise_if_failed()
        except KeyboardInterrupt:
            stop.set()
        for future in running:
            future.cancel()
    for future, point in running.items():
        # A halted solve returns the best line that it had.
        if future.done() and not future.cancelled() and not future.exception():
            plan.learn(point, future.result())
    return plan.curve


class _DaemonThreads(Executor):
    """The standard pool makes Python wait for its solves at exit, and meanwhile fails every sweep that goes on."""

    def __init__(self) -> None:
        self._futures: list[Future[Any]] = []

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()

        def run() -> None:
            try:
                future.set_result(work(*arguments, **keywords))
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        self._futures.append(future)
        return future

    def __exit__(self, *_: object) -> None:
        wait(self._futures)


class _Plan:
    """Where to solve next, and for how long. Every point gets a short try before any gets a long one."""

    def __init__(self, problem: Problem, curve: Curve, time_limit: float, parallel: int) -> None:
        self.problem, self.curve = problem, curve
        self.deadline = time.monotonic() + time_limit
        least = max(len(problem.operations) * _LEAST_SECONDS_AN_OPERATION, 1)
        self.first_try = max(time_limit * parallel / _SOLVES_IN_FIRST_PASS, least)
        self.survey_points = parallel
        self.tries: Counter[Fraction] = Counter()
        self.ties: Counter[Fraction] = Counter()

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def next_point(self, busy: set[Fraction]) -> Fraction | None:
        if self.seconds_left <= 0:
            return None
        hints = [point for point in (*self._survey(), *self._leaps()) if not self.tries[point]]
        points = [point for point in (*hints, *self.curve.corners()) if not self.curve.settled(point)]
        return min(
            (point for point in points if point not in busy and self.tries[point] < _MOST_TRIES),
            key=self.tries.__getitem__,
            default=None,
        )

    def submit(self, executor: Executor, solver: Callable[..., Result], point: Fraction) -> Future[Result]:
        known = self.curve.result_at(point)
        seconds = min(self.first_try * 4 ** self.tries[point], max(self.seconds_left, _POLL_SECONDS))
        self.tries[point] += 1
        problem = self.problem.with_common_cycle_time(point)
        return executor.submit(solver, problem, time_limit=seconds, start=known.line, known_bound=known.bound)

    def learn(self, point: Fraction, result: Result) -> None:
        if result.cost is not None and any(step.cost == result.cost for step in self.curve.steps):
            self.ties[result.cost] += 1
        self.curve = self.curve.with_result(self.problem, point, result)
        if not self.curve.settled(point):
            self.survey_points = max(self.survey_points, _SURVEY_POINTS)

    def _survey(self) -> Iterator[Fraction]:
        """Evenly spaced starts. They keep several workers busy, and outline a curve that is slow to prove."""
        low, high, tick = self.curve.low, self.curve.high, self.curve.tick
        yield high
        for index in range(1, self.survey_points):
            yield max((high - (high - low) * index / self.survey_points) // tick * tick, low)

    def _leaps(self) -> Iterator[Fraction]:
        """Where many lines share one cost, find the fastest by leaps and bisection, not tick by tick."""
        curve = self.curve
        for step in reversed(curve.steps):
            if self.ties[step.cost] >= _TIES_BEFORE_LEAPING and step.cycle_time > curve.low:
                dearer = (point for point in self.tries if curve.costs_more(point, step.cost))
                middle = (max(dearer, default=curve.low) + step.cycle_time) / 2
                leap = step.cycle_time - curve.tick * 2 ** self.ties[step.cost]
                yield max(max(leap, middle) // curve.tick * curve.tick, curve.low)
