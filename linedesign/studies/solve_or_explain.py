"""Design a line, or say why there is none."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from linedesign.model.conflict import Conflict
from linedesign.model.errors import SolverError
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.output.pacing import search
from linedesign.studies.probing.prober import Prober
from linedesign.studies.quotation.centres import centres
from linedesign.studies.quotation.cost_a_part import cost_a_part
from linedesign.studies.why_not.explain import explain
from linedesign.studies.why_not.too_little_output import explain_output, with_output

_PATIENCE_AT_60_OPERATIONS = 8


def patience(problem: Problem) -> float:
    """However long the caller would wait for a line, "no" should be explained within this many seconds."""
    return _PATIENCE_AT_60_OPERATIONS * max(1, len(problem.operations) / 60)


def with_costs_a_part(problem: Problem, result: Result) -> Result:
    """On its line and on machining centres, as far as the problem gives them."""
    on_line = cost_a_part(problem, result.line) if result.line else None
    return replace(result, cost_a_part=on_line, machining_centres=centres(problem))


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
    workers: int | None = None,
) -> Result:
    """The cheapest line found within the time limit. An infeasible result carries a conflict and repairs.

    With stops and no takt, the line makes the demand. If none is found, a conflict says how much can be made.
    `progress` is called with each improvement; setting `stop` returns the best answer so far.
    `workers` is how many processes search: by default the machine's cores, up to 8.
    """
    began, stop = time.monotonic(), stop or threading.Event()

    def report(result: Result) -> None:
        if progress and (result.status != "infeasible" or result.conflict):
            progress(result)

    result, closest = search(
        problem,
        method,
        time_limit,
        seed=seed,
        start=start,
        known_bound=known_bound,
        first_line=first_line,
        progress=report,
        stop=stop,
        workers=workers,
    )
    result = with_costs_a_part(problem, result)
    if result.status != "infeasible" and (closest is None or stop.is_set() or result.failure):
        return result

    def explained(conflict: Conflict) -> Result:
        return replace(result, conflict=conflict, seconds=time.monotonic() - began)

    spent, most = time.monotonic() - began, patience(problem)
    seconds = min(time_limit - spent, max(most - spent, most / 2))

    def found(conflict: Conflict) -> None:
        report(explained(conflict))

    prober = Prober(time.monotonic() + seconds, stop, seed, workers)
    try:
        if closest:
            return explained(explain_output(problem, closest, result.status == "infeasible", prober))
        if problem.must_make_demand:
            conflict = explain(problem, 0.6 * seconds, seed=seed, stop=stop, progress=found, workers=workers)
            return explained(with_output(conflict, problem, prober))
        return explained(explain(problem, seconds, seed=seed, stop=stop, progress=found, workers=workers))
    except SolverError as error:  # The proof stands.
        bare = explain(problem, 0)
        if closest:
            bare = explain_output(problem, closest, result.status == "infeasible", prober.share(0))
        return replace(explained(bare), notes=(*result.notes, f"The cause was not found. {error}"))
