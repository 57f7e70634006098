"""`linedesign sweep`."""

import argparse
import time
from contextlib import nullcontext
from functools import partial

from linedesign.cli.cluster import connect
from linedesign.cli.printing import print_conflict, print_sheet
from linedesign.cli.terminal import checked, exit_for, load_tables, print_json, say, warn
from linedesign.model.conflict import Conflict
from linedesign.model.errors import Fault, InputError, SolverError
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve
from linedesign.studies.figures import FALLS_SHORT, figures, illustrative_note
from linedesign.studies.solve_or_explain import patience
from linedesign.studies.sweep import sweep
from linedesign.studies.takts import needed_takt, rounded_down
from linedesign.studies.why_not.explain import explain
from linedesign.studies.words import listed
from linedesign.tables.table import Tables
from linedesign.views.documents import line_tables


def run(arguments: argparse.Namespace) -> int:
    low, high = arguments.low, arguments.high
    if low > high:
        raise InputError([Fault(f"--from {decimal_text(low)} is above --to {decimal_text(high)}.", "Swap them.")])
    tables = load_tables(argparse.Namespace(**vars(arguments), cycle_time=high))
    problem = checked(tables)
    began = time.monotonic()
    curve, failure = _sweep(problem, Curve.blank(problem, low, high), arguments)
    left = min(began + arguments.time_limit - time.monotonic(), patience(problem))
    conflict = _explained(problem, left, arguments.workers) if curve.status == "infeasible" else None
    if arguments.json:
        answer = curve.to_dict() | (conflict.to_dict() if conflict else {})
        print_json(answer | ({"failure": failure} if failure else {}))
        if problem.stops and (short := [each for each in curve.steps if figures(problem, each.line).falls_short]):
            takts = listed(needed_takt(each.cycle_time, problem.settings.time_unit) for each in short)
            warn(f"warning: with the stops, the line {FALLS_SHORT} at these takts: {takts}.")
    else:
        _print_curve(problem, curve, conflict, tables, failure)
    return exit_for(curve.status, failure)


def _explained(problem: Problem, seconds: float, workers: int | None) -> Conflict:
    try:
        return explain(problem, seconds, workers=workers)
    except SolverError as error:
        warn(f"warning: the cause was not found. {error}")
        return explain(problem, 0)


def _sweep(problem: Problem, curve: Curve, arguments: argparse.Namespace) -> tuple[Curve, str | None]:
    """The curve as far as it got, and the solver's failure if that is what ended it."""
    began = time.monotonic()

    def report(latest: Curve) -> None:
        nonlocal curve
        curve, proven = latest, sum(map(latest.proven, latest.steps))
        warn(f"{time.monotonic() - began:6.1f} s  steps found: {len(curve.steps)}, proven: {proven}")

    carry_on = partial(sweep, problem, curve, arguments.time_limit, progress=report, workers=arguments.workers)
    with connect(arguments.scheduler) if arguments.scheduler else nullcontext((None, 1)) as (executor, parallel):
        try:
            return carry_on(executor=executor, parallel=parallel), None
        except SolverError as error:
            return curve, str(error)
        except Exception as error:  # A cluster can fail in many ways; none may cost the steps found so far.
            if executor is None:
                raise
            warn(f"warning: the cluster failed ({type(error).__name__}: {error}). This is the curve so far.")
            return curve, None


def _print_curve(
    problem: Problem, curve: Curve, conflict: Conflict | None, tables: Tables, failure: str | None
) -> None:
    unit = problem.settings.time_unit
    if problem.settings.name:
        say(problem.settings.name)
    if curve.no_line_below:
        least = readable(rounded_down(curve.no_line_below), unit, 9)
        say(f"No line exists below a cycle time of {least.removesuffix('.')}.")
    print_sheet(line_tables.cost_curve(problem, curve))
    if note := illustrative_note(problem):
        say(note)
    if curve.status in ("feasible", "unknown"):
        advice = "The solver failed." if failure else "Try a longer --time-limit."
        say(f"\nThe curve is not fully proven: cheaper or faster lines may exist. {advice}")
    if conflict:
        print_conflict(conflict, problem.settings.currency, tables)
