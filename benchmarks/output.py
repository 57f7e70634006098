"""Lines with stops: how soon their output is shown, and what a line that makes the demand costs."""

import argparse
import time
from pathlib import Path
from statistics import mean

import linedesign
from benchmarks import compare
from linedesign.model.line import Line
from linedesign.output.rule import check
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.solvers.auto.warming import compile_kernels
from linedesign.tables.line_file import read_line
from linedesign.views.documents.output_tables import OutputReport

PROJECTS = Path(__file__).parent / "projects" / "output"


def time_the_report() -> None:
    """The largest reference line, with stations split until it has 20."""
    problem = linedesign.load(PROJECTS / "buffered_0120_1.zip")
    path = PROJECTS / "buffered_0120_1.line.csv"
    stations = [tuple(each) for each in read_line(problem, path.name, path.read_bytes()).stations]
    while len(stations) < 20:
        at = stations.index(fullest := max(stations, key=len))
        stations[at : at + 1] = fullest[: len(fullest) // 2], fullest[len(fullest) // 2 :]
    began = time.monotonic()
    report = OutputReport(problem, Line(stations).with_buffers({5: 30, 10: 30, 15: 30}))
    report.sheets()
    print(f"20 stations, 3 buffers, 3 products: {time.monotonic() - began:.2f} s. {report.headline}\n")


def design(folder: Path, time_limit: float, seed: int) -> None:
    best_costs, excess = compare.best_costs(folder), []
    linedesign.solve(linedesign.load(CHAPTER_EXAMPLE.path))  # It starts the workers.
    print("| Project | Cost | Above best | Gap | Buffers | Demand needs |\n" + "|---" * 6 + "|")
    for project in compare.projects(folder, "*"):
        problem, best = linedesign.load(project), best_costs[project.stem]
        result = linedesign.solve(problem, time_limit=time_limit, seed=seed)
        needs = result.output and result.output.demand_needs
        if not (result.line and result.cost and needs) or check(problem, result.line) or (result.bound or 0) > best:
            raise SystemExit(f"{project.stem} has no valid line, or a false bound: {result.status}")
        excess.append(float(result.cost) / best - 1)
        gap = "–" if result.gap is None else f"{float(result.gap):.1%}"
        places = ", ".join(map(str, result.line.buffers.values())) or "none"
        cells = (
            project.stem,
            f"{float(result.cost):,.0f}",
            f"{excess[-1]:+.2%}",
            gap,
            places,
            f"{float(needs.value):.1%}",
        )
        print("|", " | ".join(cells), "|", flush=True)
    print(f"\nMean above best: {mean(excess):+.2%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=PROJECTS, help="projects, and their reference.csv")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    time_the_report()
    compile_kernels()
    design(arguments.folder, arguments.time_limit, arguments.seed)


if __name__ == "__main__":
    main()
