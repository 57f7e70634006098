"""The sweep that fills in the open project's cost curve in the background."""

from functools import partial

from linedesign.dashboard.frame.page import Page
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve
from linedesign.studies.sweep import sweep
from linedesign.studies.what_if import takt_scale
from linedesign.workspace.past_solves import known_curve, with_findings
from linedesign.workspace.stored_curve import curve_key, keep_curve
from linedesign.workspace.workspace import TIME_LIMIT

SWEEP = "sweep"


def current_curve(page: Page, problem: Problem) -> Curve:
    """All that is known. If no sweep has begun for this data, one is started."""
    if curve := known_curve(page.store, page.id, problem):
        return curve
    scale = takt_scale(problem)
    curve = with_findings(page.store, page.id, problem, Curve.blank(problem, scale.low, scale.high))
    start_sweep(page, problem, curve, TIME_LIMIT)
    return curve


def start_sweep(page: Page, problem: Problem, curve: Curve, time_limit: float) -> None:
    """Carry the curve on in the background, and keep each step as it comes."""
    if earlier := page.job(SWEEP):
        earlier.abandon()
    keep = partial(keep_curve, page.store, page.id, curve_key(problem))
    keep(curve)
    carry_on = partial(sweep, problem, curve, time_limit, workers=page.tab.workers)
    page.start_job(SWEEP, lambda progress, stop: carry_on(progress=progress, stop=stop), keep)
