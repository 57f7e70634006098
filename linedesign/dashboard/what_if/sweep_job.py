"""The sweep that fills in the open project's cost curve in the background."""

from collections.abc import Iterable
from functools import partial

from linedesign.dashboard.frame.page import Page
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.studies.sweep import sweep
from linedesign.studies.what_if import takt_scale
from linedesign.workspace.stored_curve import curve_key, keep_curve, stored_curve
from linedesign.workspace.workspace import TIME_LIMIT

SWEEP = "sweep"


def current_curve(page: Page, problem: Problem, solved: Iterable[tuple[Problem, Result]]) -> Curve:
    """The stored curve, with what these other solves add to it. If there is none, a sweep is started."""
    stored, scale = stored_curve(page.store, page.id, problem), takt_scale(problem)
    curve = stored or Curve.blank(problem, scale.low, scale.high)
    for variant, result in solved:
        if variant is problem or curve_key(variant) == curve_key(problem):
            # What is proven for several takts holds all the more when every product has the shortest.
            curve = curve.with_result(problem, min(variant.cycle_times.values()), result)
    if stored is None:
        start_sweep(page, problem, curve, TIME_LIMIT)
    elif curve != stored and SWEEP not in page.active_jobs:
        keep_curve(page.store, page.id, curve_key(problem), curve)
    return curve


def start_sweep(page: Page, problem: Problem, curve: Curve, time_limit: float) -> None:
    """Carry the curve on in the background, and keep each step as it comes."""
    if earlier := page.job(SWEEP):
        earlier.abandon()
    keep = partial(keep_curve, page.store, page.id, curve_key(problem))
    keep(curve)
    page.start_job(SWEEP, lambda progress, stop: sweep(problem, curve, time_limit, progress=progress, stop=stop), keep)
