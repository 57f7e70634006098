"""How fast a reconfiguration is found, and how fast "why not" is answered.

python -m benchmarks.reconfigure change PROJECT LINE.csv
python -m benchmarks.reconfigure why-not PROJECT...
"""

import argparse
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Inclusion, InstalledBlock, Problem
from linedesign.model.result import Result
from linedesign.solvers import solve
from linedesign.studies.probing.threshold import with_limit
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.reconfiguration.work_order import work_order
from linedesign.studies.solve_or_explain import design
from linedesign.tables.files import load
from linedesign.tables.line_file import read_line

FIRST_CHANGE_SECONDS, AUTO_SECONDS, MIP_SECONDS, WHY_NOT_SECONDS = 2, 10, 60, 10


def change(project: Path, line_file: Path, growth: Fraction, move_share: Fraction) -> bool:
    problem = load(project)
    line = read_line(problem, line_file.name, line_file.read_bytes())
    solve(problem, time_limit=120, first_line=True)  # Warms the workers and the compiled code.
    installed = tuple(
        InstalledBlock(each.block, station, move_share * problem.block_named[each.block].cost)
        for station, _, each in line.placements()
    )
    faster = {name: takt / (1 + growth) for name, takt in problem.cycle_times.items()}
    problem = replace(problem.with_cycle_times(faster), installed=installed)
    print(standing(problem).verdict)
    auto, auto_first = timed_change(problem, "auto", AUTO_SECONDS)
    mip, _ = timed_change(problem, "mip", MIP_SECONDS)
    no_dearer = auto.cost is not None and (mip.cost is None or auto.cost <= mip.cost)
    print(f"A valid change within {FIRST_CHANGE_SECONDS} s: {auto_first <= FIRST_CHANGE_SECONDS}")
    print(f"At {AUTO_SECONDS} s no dearer than mip at {MIP_SECONDS} s: {no_dearer}")
    return auto_first <= FIRST_CHANGE_SECONDS and no_dearer


def timed_change(problem: Problem, method: str, seconds: int) -> tuple[Result, float]:
    heard: list[Result] = []
    result = solve(problem, method, seconds, progress=heard.append)
    first = next((each.seconds for each in (*heard, result) if each.line), float("inf"))
    cost, bound = ("none" if each is None else readable(each) for each in (result.cost, result.bound))
    steps = dict(work_order(problem, result.line).counts) if result.line else ""
    print(
        f"{method}: first {first:.2f} s; {result.status} at {result.seconds:.1f} s",
        f"cost {cost}, bound {bound}",
        steps,
    )
    return result, first


def why_not(projects: list[Path], words: bool) -> bool:
    """Each project is spoilt in several ways. A way that leaves it a line is listed, but not judged."""
    met = True
    print(
        "| Project | Spoilt by | Status | Seconds | Causes | Irreducible | Repairs |",
        "|---" * 7 + "|",
        sep="\n",
    )
    for project in projects:
        problem = load(project)
        solve(problem, time_limit=120, first_line=True)
        line = solve(problem, time_limit=5).line
        for name, spoilt in spoilt_copies(problem, line) if line else ():
            began = time.monotonic()
            result = design(spoilt, first_line=True)
            seconds, conflict = time.monotonic() - began, result.conflict
            counts = (len(conflict.causes), conflict.irreducible, len(conflict.repairs)) if conflict else ("",) * 3
            print("|", " | ".join(map(str, (project.stem, name, result.status, f"{seconds:.1f}", *counts))), "|")
            if words and conflict:
                print("\n    ".join(["    " + conflict.summary, *(each.text for each in conflict.repairs)]))
            met &= result.line is not None or bool(conflict and conflict.repairs and seconds <= WHY_NOT_SECONDS)
    return met


def spoilt_copies(problem: Problem, line: Line) -> Iterator[tuple[str, Problem]]:
    names, stations = list(problem.operation_named), len(line.stations)
    a, b, c = names[len(names) // 2 :][:3]
    yield "an operation with no head", with_only_heads(problem, [b], [])
    yield "no exact cover", with_only_heads(problem, [a, b, c], [(a, b), (b, c)])
    one, other = next(
        (one, other)
        for one, other in combinations(problem.arcs[len(problem.arcs) // 2 :], 2)
        if {one.before, one.after}.isdisjoint({other.before, other.after})
    )
    crossed = [(one.before, other.after), (one.after, other.before)]
    yield "a circuit", with_only_heads(problem, [*crossed[0], *crossed[1]], crossed)
    rivals = [block for block in problem.blocks if b in block.operations][:2]
    yield "two required heads overlap", with_blocks(problem, *(replace(each, use="must") for each in rivals))
    first, last = (problem.block_named[line.stations[end][end].block] for end in (0, -1))
    yield (
        "the first and last heads change places",
        with_blocks(problem, replace(first, station=stations), replace(last, station=1)),
    )
    crowd = Inclusion(tuple(names[:: len(names) // 6]), row=len(problem.inclusions) + 2)
    yield "too much on one station", replace(problem, inclusions=(*problem.inclusions, crowd))
    slowest = max(min(each.time for each in problem.blocks if name in each.operations) for name in names)
    yield "too short a takt", problem.with_common_cycle_time(slowest * Fraction(9, 10))
    yield "half the stations", with_limit(problem, "max_stations", max(1, stations // 2))
    yield "one station fewer", with_limit(problem, "max_stations", max(1, stations - 1))


def with_only_heads(problem: Problem, operations: list[str], groups: list[tuple[str, str]]) -> Problem:
    """No head is left for these operations but one for each group."""
    kept = [
        replace(block, operations=own)
        for block in problem.blocks
        if (own := tuple(name for name in block.operations if name not in operations))
    ]
    names = {block.name for block in kept}
    added = (replace(kept[0], name=f"Only {number}", operations=group) for number, group in enumerate(groups, 1))
    exclusions = tuple(each for each in problem.exclusions if names.issuperset(each.blocks))
    return replace(problem, blocks=(*kept, *added), exclusions=exclusions)


def with_blocks(problem: Problem, *changed: Block) -> Problem:
    blocks = {**problem.block_named, **{block.name: block for block in changed}}
    return replace(problem, blocks=tuple(blocks.values()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    first = commands.add_parser("change", help="install a line, raise the demand and find the cheapest change")
    first.add_argument("project", type=Path)
    first.add_argument("line", type=Path)
    first.add_argument("--growth", type=Fraction, default=Fraction("0.1"), help="of the demand (0.1)")
    first.add_argument("--move-share", type=Fraction, default=Fraction(0), help="of a head's price, to move it (0)")
    second = commands.add_parser("why-not", help="spoil each project in several ways, and ask why")
    second.add_argument("projects", type=Path, nargs="+")
    second.add_argument("--words", action="store_true", help="print each explanation and repair")
    given = parser.parse_args()
    if given.command == "change":
        return 0 if change(given.project, given.line, given.growth, given.move_share) else 1
    return 0 if why_not(given.projects, given.words) else 1


if __name__ == "__main__":
    sys.exit(main())
