"""Every solve is a point of a cost curve, and a curve can prove a line. Pages and reports read both through here."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.workspace.saved_line import Design, result_from_json, result_to_json
from linedesign.workspace.store import Store
from linedesign.workspace.stored_curve import curve_key, stored_curve

_KIND = "findings"
_MOST_CURVES, _MOST_FINDINGS = 12, 100


def keep_finding(store: Store, project: str, problem: Problem, result: Result) -> None:
    """Apart from the curve, which may not exist yet, or be written by a sweep at this moment."""
    for repair in result.conflict.repairs if result.conflict else ():
        if repair.found and curve_key(repair.found[0]) == curve_key(problem):  # It changes only takts.
            repaired, line = repair.found
            bound = repair.cost if repair.optimal else None
            keep_finding(store, project, repaired, Result("feasible", line, repair.cost, bound))
    result = _without_stops(problem, result)
    if result.line is None and result.bound is None and result.status != "infeasible":
        return
    key, takt = curve_key(problem), _shortest_takt(problem)
    finding = [str(takt), result_to_json(Result(result.status, result.line, result.cost, result.bound))]
    with store.database.transaction():
        kept = store.document(project, f"{_KIND}/{key}") or []
        if finding not in kept:
            store.keep_recent(project, _KIND, key, [*kept, finding][-_MOST_FINDINGS:], _MOST_CURVES)


def with_findings(store: Store, project: str, problem: Problem, curve: Curve) -> Curve:
    """The curve with what all solves, the project's line and its scenarios add to it."""
    key = curve_key(problem)
    found = [(Fraction(takt), result_from_json(each)) for takt, each in store.document(project, f"{_KIND}/{key}") or []]
    for design in (store.design(project), *(each.design for each in store.scenarios(project))):
        if design and curve_key(design.problem) == key:
            found.append(
                (_shortest_takt(design.problem), _without_stops(design.problem, design.result or _by_hand(design)))
            )
    return _merged(problem, curve, tuple(found))


@lru_cache(maxsize=8)
def _merged(problem: Problem, curve: Curve, found: tuple[tuple[Fraction, Result], ...]) -> Curve:
    for takt, result in found:
        curve = curve.with_result(problem, takt, result)
    return curve


def known_curve(store: Store, project: str, problem: Problem) -> Curve | None:
    """None until a sweep has begun for this data."""
    stored = stored_curve(store, project, problem)
    return stored and with_findings(store, project, problem, stored)


def with_proof_from_curve(store: Store, project: str, design: Design) -> Design:
    """No line for the design's own takts is cheaper than the curve's at the longest of them."""
    result, problem = design.result, design.problem
    if result is None or result.status != "feasible" or not (curve := known_curve(store, project, problem)):
        return design
    bound = curve.result_at(max(problem.cycle_times.values())).bound
    if bound is None or (result.bound is not None and bound <= result.bound):
        return design
    return replace(
        design, result=replace(result, bound=bound, status="optimal" if bound == result.cost else "feasible")
    )


def _without_stops(problem: Problem, result: Result) -> Result:
    """The curve is one of takts. What is proven for lines that must make the demand does not hold on it."""
    if not (problem.must_make_demand or (result.line and result.line.buffers)):
        return result
    if result.line is None:
        return Result("unknown")
    line = result.line.with_buffers({})
    return Result("feasible", line, price(problem, line).total)


def _shortest_takt(problem: Problem) -> Fraction:
    """What is proven for several takts holds all the more when every product has the shortest."""
    return min(problem.cycle_times.values())


def _by_hand(design: Design) -> Result:
    if design.line is None or check(design.problem, design.line):
        return Result("unknown")
    return Result("feasible", design.line, price(design.problem, design.line).total)
