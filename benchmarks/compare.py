"""Methods side by side on a folder of projects, as a Markdown table. Run it on an otherwise idle machine.

If the folder has a reference.csv (project, best_cost), costs are also given against it.
"""

import argparse
import csv
from fnmatch import fnmatch
from pathlib import Path

from benchmarks import trial
from linedesign.solvers import METHODS
from linedesign.solvers.auto.warming import compile_kernels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", help="a pattern for the projects' names, such as '*_0060_*'")
    parser.add_argument("--methods", nargs="+", choices=[*METHODS, "cpsat"], default=[*METHODS, "cpsat"])
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--warm", action="store_true", help="start the workers first, as the dashboard does")
    arguments = parser.parse_args()
    compile_kernels()
    references = best_costs(arguments.folder)
    print("| Project | Method | Status | Cost | Above best | Bound | Gap | First line | Best line | End | Memory |")
    print("|---" * 11 + "|")
    for project in projects(arguments.folder, arguments.only):
        for method in arguments.methods:
            measured = trial.run(project, method, arguments.time_limit, arguments.seed, arguments.warm)
            cells = [project.stem, method, *_cells(measured, references.get(project.stem))]
            print("|", " | ".join(cells), "|", flush=True)


def projects(folder: Path, pattern: str) -> list[Path]:
    """Its folders and zip files whose names match."""
    found = (each for each in folder.iterdir() if each.is_dir() or each.suffix == ".zip")
    return sorted(each for each in found if fnmatch(each.stem, pattern))


def best_costs(folder: Path) -> dict[str, float]:
    reference = folder / "reference.csv"
    if not reference.exists():
        return {}
    with reference.open(encoding="utf-8") as file:
        return {row["project"]: float(row["best_cost"]) for row in csv.DictReader(file)}


def _cells(measured: trial.Trial, best_cost: float | None) -> list[str]:
    cost, bound, lines = measured.cost, measured.bound, measured.lines
    false_bound = bound is not None and best_cost is not None and bound > best_cost
    return [
        "FALSE BOUND" if false_bound else measured.status,
        "–" if cost is None else f"{cost:,.10g}",
        f"{cost / best_cost - 1:.2%}" if cost and best_cost else "–",
        "–" if bound is None else f"{bound:,.10g}",
        f"{cost / bound - 1:.1%}" if cost and bound else "–",
        f"{lines[0][0]:.2f} s" if lines else "–",
        f"{lines[-1][0]:.2f} s" if lines else "–",
        f"{measured.seconds:.2f} s",
        f"{measured.megabytes:.0f} MB",
    ]


if __name__ == "__main__":
    main()
