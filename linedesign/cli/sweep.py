"""`linedesign sweep`."""

import argparse
import time
from contextlib import nullcontext

from linedesign.cli.cluster import connect
from linedesign.cli.printing import print_conflict, print_sheet
from linedesign.cli.terminal import exit_for, load_problem, print_json, say, warn
from linedesign.model.conflict import Conflict
from linedesign.model.errors import Fault, InputError
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve
from linedesign.studies.design import design
from linedesign.studies.sweep import sweep
from linedesign.views import sheets


def run(arguments: argparse.Namespace) -> int:
    low, high = arguments.low, arguments.high
    if low > high:
        raise InputError(
            [Fault(f"--from {decimal_text(low)} is above --to {decimal_text(high)}.", "Swap them.")]
        )
    problem = load_problem(argparse.Namespace(project=arguments.project, cycle_time=high))
    with (
        connect(arguments.scheduler) if arguments.scheduler else nullcontext((None, 1)) as (
            executor,
            parallel,
        )
    ):
        began = time.monotonic()

        def report(curve: Curve) -> None:
            proven = sum(map(curve.proven, curve.steps))
            warn(f"{time.monotonic() - began:6.1f} s  steps found: {len(curve.steps)}, proven: {proven}")

        blank = Curve.blank(problem, low, high)
        curve = sweep(
            problem, blank, arguments.time_limit, executor=executor, parallel=parallel, progress=report
        )
    left = max(began + arguments.time_limit - time.monotonic(), 0.1)
    conflict = design(problem, time_limit=left).conflict if curve.status == "infeasible" else None
    if arguments.json:
        print_json(curve.to_dict() | (conflict.to_dict() if conflict else {}))
    else:
        _print_curve(problem, curve, conflict)
    return exit_for(curve.status)


def _print_curve(problem: Problem, curve: Curve, conflict: Conflict | None) -> None:
    unit = problem.settings.time_unit
    if problem.settings.name:
        say(problem.settings.name)
    if curve.no_line_below:
        say(f"No line exists below a cycle time of {readable(curve.no_line_below, unit, 9)}.")
    print_sheet(sheets.cost_curve(problem, curve))
    if curve.status in ("feasible", "unknown"):
        say("\nThe curve is not fully proven: cheaper or faster lines may exist. Try a longer --time-limit.")
    if conflict:
        print_conflict(conflict, problem.settings.currency)
