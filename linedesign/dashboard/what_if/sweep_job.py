"""A project's cost curve: kept with the project, for as long as the data that shapes it stays the same."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from linedesign.dashboard.frame.page import Page
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.curve import Curve, CurveStep
from linedesign.studies.sweep import sweep
from linedesign.studies.what_if import takt_scale
from linedesign.workspace.workspace import TIME_LIMIT

SWEEP = "sweep"
_DOCUMENT = "cost_curve"


def stored_curve(page: Page, problem: Problem) -> Curve | None:
    stored = page.document(_DOCUMENT)
    if not stored or stored["data"] != _fingerprint(problem):
        return None
    return Curve(
        low=Fraction(stored["low"]),
        high=Fraction(stored["high"]),
        tick=Fraction(stored["tick"]),
        steps=tuple(
            CurveStep(Fraction(time), Fraction(cost), Line.from_json(line)) for time, cost, line in stored["steps"]
        ),
        bounds=tuple((Fraction(time), Fraction(cost)) for time, cost in stored["bounds"]),
        impossible=Fraction(stored["impossible"]) if stored["impossible"] else None,
    )


def current_curve(page: Page, problem: Problem, solved: Iterable[tuple[Problem, Result]]) -> Curve:
    """The stored curve, with what these other solves add to it. If there is none, a sweep is started."""
    stored, scale = stored_curve(page, problem), takt_scale(problem)
    curve = stored or Curve.blank(problem, scale.low, scale.high)
    for variant, result in solved:
        if variant is problem or _fingerprint(variant) == _fingerprint(problem):
            # What is proven for several takts holds all the more when every product has the shortest.
            curve = curve.with_result(problem, min(variant.cycle_times.values()), result)
    if stored is None:
        start_sweep(page, problem, curve, TIME_LIMIT)
    elif curve != stored and SWEEP not in page.active_jobs:
        _keep(page, _fingerprint(problem), curve)
    return curve


def start_sweep(page: Page, problem: Problem, curve: Curve, time_limit: float) -> None:
    """Carry the curve on in the background, and keep each step as it comes."""
    if earlier := page.job(SWEEP):
        earlier.abandon()
    keep = partial(_keep, page, _fingerprint(problem))
    keep(curve)
    page.start_job(SWEEP, lambda progress, stop: sweep(problem, curve, time_limit, progress=progress, stop=stop), keep)


def _keep(page: Page, data: str, curve: Curve) -> None:
    stored = {
        "data": data,
        "low": str(curve.low),
        "high": str(curve.high),
        "tick": str(curve.tick),
        "steps": [[str(step.cycle_time), str(step.cost), step.line.to_json()] for step in curve.steps],
        "bounds": [[str(time), str(cost)] for time, cost in curve.bounds],
        "impossible": str(curve.impossible or ""),
    }
    page.store.keep_document(page.id, _DOCUMENT, stored)


def _fingerprint(problem: Problem) -> str:
    """Demand, takts, the period and the project's name do not shape the curve."""
    settings = replace(problem.settings, period=None, availability=Fraction(1), period_use="each", name="", rows={})
    products = tuple(replace(each, demand=None, cycle_time=None) for each in problem.products)
    return hashlib.sha256(ascii(replace(problem, settings=settings, products=products)).encode()).hexdigest()
