"""Design a line, or say why there is none."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from linedesign.model.conflict import Conflict
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers import solve
from linedesign.studies.why_not.explain import explain

# However long the caller would wait for a line, "no" should come soon: within this many seconds for every
# 60 operations. `explain` searches for longer on request.
PATIENCE = 8


def design(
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
) -> Result:
    """The cheapest line found within the time limit. An infeasible result carries a conflict and repairs.

    `progress` is called with each improvement; setting `stop` returns the best answer so far.
    """
    began, stop = time.monotonic(), stop or threading.Event()

    def report(result: Result) -> None:
        if progress and (result.status != "infeasible" or result.conflict):
            progress(result)

    result = solve(
        problem,
        method,
        time_limit,
        seed=seed,
        start=start,
        known_bound=known_bound,
        first_line=first_line,
        progress=report,
        stop=stop,
    )
    if result.status != "infeasible":
        return result

    def explained(conflict: Conflict) -> Result:
        return replace(result, conflict=conflict, seconds=time.monotonic() - began)

    spent, patience = time.monotonic() - began, PATIENCE * max(1, len(problem.operations) / 60)
    seconds = min(time_limit - spent, max(patience - spent, patience / 2))
    return explained(explain(problem, seconds, seed=seed, stop=stop, progress=lambda each: report(explained(each))))
