"""Measure the figures of docs/benchmarks.md that need no outside data. All parts together take about an hour."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import compare, trial
from linedesign.solvers.auto.warming import compile_kernels

PROJECTS = Path(__file__).parent / "projects"
CATALOGUES = PROJECTS / "catalogues"


def beside_the_peer(folder: str, *groups: tuple[str, float, bool], peer_time: float = 1) -> None:
    """Each group is a pattern for the projects' names, a time limit, and whether CP-SAT can be run too.

    CP-SAT gets `peer_time` times that limit.
    """
    best_costs = compare.best_costs(PROJECTS / folder)
    print("| Project | Limit | `auto` | Proof or gap | First line | Memory | CP-SAT | Proof or gap |")
    print("|---" * 8 + "|")
    for pattern, limit, with_peer in groups:
        for project in compare.projects(PROJECTS / folder, pattern):
            best, ours = best_costs[project.stem], trial.run(project, "auto", limit, warm=True)
            first = f"{ours.lines[0][0]:.2f} s" if ours.lines else "–"
            peer = ("not run", "")
            if with_peer and peer_time:
                peer = _outcome(trial.run(project, "cpsat", peer_time * limit), best)
            cells = project.stem, f"{limit} s", *_outcome(ours, best), first, f"{ours.megabytes:.0f} MB", *peer
            print("|", " | ".join(cells), "|", flush=True)


def _outcome(measured: trial.Trial, best: float) -> tuple[str, str]:
    cost, bound = measured.cost, measured.bound
    if measured.status in ("failed", "infeasible") or (bound or 0) > best:
        return "FAILED", measured.status
    if cost is None:
        return "no line", ""
    gap = f"{cost / bound - 1:.1%}" if bound else "no bound"
    return f"{cost / best - 1:+.2%}", f"proven in {measured.seconds:.1f} s" if measured.status == "optimal" else gap


def _script(name: str, *arguments: object) -> None:
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *map(str, arguments)], check=False)


def _project(name: str) -> Path:
    return CATALOGUES / f"{name}.zip"


def _changes() -> None:
    for move_share in ("0", "0.2"):
        line = CATALOGUES / "housing_0120_1.line.csv"
        _script("reconfigure", "change", _project("housing_0120_1"), line, "--move-share", move_share)
    _script("reconfigure", "why-not", _project("housing_0060_1"), _project("tangle_0060_1"))


def _dashboard() -> None:
    _script("what_if", "--project", _project("housing_0060_1"))
    _script("pages", _project("housing_0120_1"))
    _script("loading", _project("housing_0120_1"), _project("housing_1200_1"))


PARTS: dict[str, Callable[..., None]] = {
    "by-side": partial(
        beside_the_peer,
        "plans",
        ("[st]*_00*", 10, True),
        ("[st]*_0[12]*", 30, True),
        ("doubled_*", 30, True),
        ("clamped_*", 30, True),
    ),
    "plans": partial(
        beside_the_peer, "plans", ("plan_00*", 10, True), ("plan_0[12]*", 30, True), ("like_*", 10, False)
    ),
    "stations": partial(beside_the_peer, "plans", *((f"{kind}_*", 10, True) for kind in ("mixed", "copies", "both"))),
    "catalogues": partial(
        beside_the_peer,
        "catalogues",
        ("*_0060_*", 30, True),
        ("*_0120_*", 60, True),
        ("*_0300_*", 60, False),
        ("*_1200_*", 120, False),
    ),
    "hard": partial(beside_the_peer, "hard", ("*", 2, False), ("[cf]*", 10, True), ("partial_*", 10, False)),
    "methods": partial(_script, "compare", CATALOGUES, "--only", "*_00[23]?_1", "--time-limit", 20, "--warm"),
    "output": partial(_script, "output"),
    "planted": partial(_script, "planted"),
    "changes": _changes,
    "dashboard": _dashboard,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument(
        "--peer-time", type=float, default=1, help="CP-SAT's limit as a multiple of ours; 0 leaves it out"
    )
    arguments = parser.parse_args()
    compile_kernels()
    for name in arguments.only:
        print(f"\n## {name}\n", flush=True)
        part = PARTS[name]
        if isinstance(part, partial) and part.func is beside_the_peer:
            part = partial(part, peer_time=arguments.peer_time)
        part()


if __name__ == "__main__":
    main()
