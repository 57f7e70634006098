"""The solver, for problems that may have stops or buffers."""

import math
import random
import threading
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from linedesign import solvers
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.output.buffers import standing_buffers
from linedesign.output.pace_search import Outcome, PaceSearch
from linedesign.output.rates import output


def solve(problem: Problem, **options: Any) -> Result:
    """The result of `search`."""
    return search(problem, **options).result


def search(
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
) -> Outcome:
    """As `solvers.solve`, but a line comes with its output and its buffers, and makes the demand where it must."""
    stop, hear = stop or threading.Event(), progress or (lambda _: None)
    solver = partial(solvers.solve, method=method, first_line=first_line, stop=stop, workers=workers)
    if problem.must_make_demand:
        known = -math.inf if known_bound is None else known_bound
        paces = PaceSearch(problem, solver, method, time_limit, random.Random(seed), hear, stop, first_line, known)
        return paces.run(start)
    result = solver(
        problem,
        time_limit=time_limit,
        seed=seed,
        start=start and start.with_buffers({}),
        known_bound=known_bound,
        progress=progress and (lambda found: hear(_with_standing_buffers(problem, found))),
    )
    result = _with_standing_buffers(problem, result)
    return Outcome(replace(result, output=output(problem, result.line)) if result.line and problem.stops else result)


def _with_standing_buffers(problem: Problem, result: Result) -> Result:
    if result.line is None or not problem.installed_buffers:
        return result
    return replace(result, line=result.line.with_buffers(standing_buffers(problem, result.line)))
