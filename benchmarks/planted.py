"""Hunt for the shapes of problem on which `auto` has no line, or one far dearer than a line that is known.

A solve is stopped once it is no dearer than the planted line, so the run takes minutes.
"""

import argparse
import random
import sys
import threading
from fractions import Fraction

from benchmarks.planting import described, planted, shape_of
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers import solve
from linedesign.solvers.auto.warming import compile_kernels
from linedesign.solvers.runtime.ledger import FAULT_NOTE

FAR_ABOVE = Fraction(11, 10)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=list(range(200)), help="0 to 199 by default")
    parser.add_argument("--time-limit", type=float, default=5)
    arguments = parser.parse_args()
    compile_kernels()
    print("| Seed | Operations | Shape | Outcome |", "|---" * 4 + "|", sep="\n")
    failures = above = 0
    for seed in arguments.seeds:
        shape, size = shape_of(seed), random.Random(seed).randint(30, 200)
        problem, line = planted(shape, size, seed)
        assert not check(problem, line), seed
        cost = price(problem, line).total
        result = _solve_down_to(problem, cost, arguments.time_limit)
        if outcome := _outcome(result, cost):
            print(f"| {seed} | {size} | {described(shape)} | {outcome} |", flush=True)
            failures, above = failures + outcome.startswith("FAILED"), above + 1
    print(f"\nOf {len(arguments.seeds)} projects, {above} ended above their planted line, and {failures} failed.")
    return int(failures > 0)


def _solve_down_to(problem: Problem, cost: Fraction, time_limit: float) -> Result:
    stop = threading.Event()

    def stop_if_good(result: Result) -> None:
        if result.cost is not None and result.cost <= cost:
            stop.set()

    return solve(problem, time_limit=time_limit, progress=stop_if_good, stop=stop)


def _outcome(result: Result, cost: Fraction) -> str:
    if FAULT_NOTE in result.notes or result.status == "infeasible" or (result.bound or 0) > cost:
        return "FAILED: a fault, or a false proof"
    if result.cost is None:
        return "FAILED: no line"
    if result.cost <= cost:
        return ""
    return f"{'FAILED: ' * (result.cost > FAR_ABOVE * cost)}{int(result.cost):,} against {int(cost):,}"


if __name__ == "__main__":
    sys.exit(main())
