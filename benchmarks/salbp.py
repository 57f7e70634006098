"""`auto` on public line-balancing instances, against their known optima.

The folder's optima.csv has the columns file, cycle_time and stations (Scholl), or file, lower and upper (Otto).
"""

import argparse
import csv
from collections import Counter
from fnmatch import fnmatch
from fractions import Fraction
from pathlib import Path

import linedesign
from linedesign import solvers
from linedesign.solvers.auto.warming import compile_kernels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], help="patterns for the files' names")
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    compile_kernels()
    tally: Counter[str] = Counter()
    with (arguments.folder / "optima.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if any(fnmatch(row["file"], each) for each in arguments.only)]
    for row in (row for row in rows if row.get("lower") == row.get("upper")):
        optimum = int(row.get("stations") or row["upper"])
        cycle_time = Fraction(row["cycle_time"]) if "cycle_time" in row else None
        problem = linedesign.load(arguments.folder / row["file"], cycle_time)
        result = solvers.solve(problem, time_limit=arguments.time_limit)
        wrong = (result.cost or optimum) < optimum or (result.bound or 0) > optimum or result.status == "infeasible"
        tally.update(instances=1, reached=result.cost == optimum, proven=result.status == "optimal", wrong=wrong)
        if wrong or result.status != "optimal":
            print(f"{row['file']} {cycle_time or ''}: optimum {optimum}, cost {result.cost}, bound {result.bound}")
    print(", ".join(f"{name} {int(count)}" for name, count in tally.items()))


if __name__ == "__main__":
    main()
