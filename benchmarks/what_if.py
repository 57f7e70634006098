"""Time the what-if studies, and check the cost curve against published least cycle times.

    python -m benchmarks.what_if [--project FOLDER] [--scholl FOLDER] [--no-browser]

`--project` has about 60 operations, and is by default a generated one.
`--scholl` holds Scholl's .IN2 files and least_cycle_times.csv.
The exit status is 1 if a target is missed.
"""

import argparse
import csv
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks import generate
from linedesign.model.problem import Problem
from linedesign.samples import GEARBOX
from linedesign.solvers import solve
from linedesign.studies.curve import Curve
from linedesign.studies.sweep import sweep
from linedesign.studies.what_if import takt_scale
from linedesign.tables.files import load

Outcome = tuple[bool, str]
MOST_TASKS = 35
MOVES = 10
_LEGEND_SHOWS = "text => document.querySelector('.gantt-legend')?.textContent.includes(text)"


def whole_curve() -> Outcome:
    problem = load(GEARBOX.path)
    solve(problem, time_limit=120)  # The targets are for a warm cache.
    scale, began = takt_scale(problem), time.monotonic()
    curve = sweep(problem, Curve.blank(problem, scale.low, scale.high), 120)
    seconds = time.monotonic() - began
    text = f"Gearbox curve: {len(curve.steps)} steps, {curve.status}, in {seconds:.1f} s (target 10 s)"
    return curve.status == "optimal" and seconds <= 10, text


def slider_redraw() -> Outcome:
    """From the key press until the layout's legend shows the new takt."""
    with _dashboard() as visitor:
        visitor.open("what_if", GEARBOX.path)
        visitor.main.get_by_text("The next faster line costs").wait_for()
        visitor.wait_until(lambda: visitor.button("Stop").count() == 0)
        visitor.settle()
        slider = visitor.main.get_by_role("slider").first
        times, server = [], psutil.Process(visitor.server.process.pid)
        browser = [each for each in psutil.Process().children(recursive=True) if "chrom" in each.name()]
        idle = _processor_seconds([server]), _processor_seconds(browser)
        for takt in range(59, 59 - MOVES, -1):
            began = time.monotonic()
            slider.press("ArrowLeft")
            visitor.page.wait_for_function(_LEGEND_SHOWS, arg=f"Takt {takt} s", polling="raf")
            times.append(time.monotonic() - began)
            visitor.settle()
        work = _processor_seconds([server]) - idle[0], _processor_seconds(browser) - idle[1]
    text = (
        f"Slider redraw: median {statistics.median(times):.2f} s, worst {max(times):.2f} s (target 0.5 s); "
        f"processor time a move: server {work[0] / MOVES:.2f} s, browser {work[1] / MOVES:.2f} s"
    )
    return max(times) <= 0.5, text


def _processor_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in processes)


@contextmanager
def _dashboard() -> Iterator[Any]:
    # The browser tests' helpers have no annotations, so they are kept from the type checker.
    servers, visitors = (import_module(f"tests.browser.{name}") for name in ("server", "visitor"))
    expect.set_options(timeout=visitors.PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        servers.Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        context = visitors.launch_chromium(playwright).new_context(viewport={"width": 1366, "height": 768})
        yield visitors.Visitor(context, server)


def resolve(problem: Problem) -> Outcome:
    """A takt that the current line cannot keep, so that a new line must be found."""
    current, times = solve(problem, time_limit=10), []
    for product, takt in problem.cycle_times.items():
        faster = problem.with_cycle_times({product: takt * Fraction(85, 100)})
        result = solve(faster, time_limit=10, start=current.line, first_line=True)
        times.append(result.seconds if result.status != "unknown" else float("inf"))
    text = f"Re-solve, {len(problem.operations)} operations: first answer in {max(times):.2f} s (target 2 s)"
    return max(times) <= 2, text


def least_cycle_times(folder: Path) -> Iterator[Outcome]:
    published: dict[str, dict[int, int]] = defaultdict(dict)
    with (folder / "least_cycle_times.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            if row["cycle_time"].isdecimal():
                published[row["file"]][int(row["stations"])] = int(row["cycle_time"])
    for name, expected in published.items():
        high = Fraction(max(expected.values()))
        problem = load(folder / name, high)
        if len(problem.operations) <= MOST_TASKS:
            began = time.monotonic()
            curve = sweep(problem, Curve.blank(problem, Fraction(min(expected.values()) - 1), high), 120)
            seconds = time.monotonic() - began
            found = {
                stations: next((step.cycle_time for step in curve.steps if step.cost <= stations), None)
                for stations in expected
            }
            agreeing = sum(found[stations] == least for stations, least in expected.items())
            text = f"{name}: {agreeing} of {len(expected)} agree, {curve.status}, {seconds:.1f} s"
            yield found == expected, text


def _generated() -> Problem:
    with tempfile.TemporaryDirectory() as folder:
        generate.write(generate.tables("prismatic", 60, 1), path := Path(folder) / "project")
        return load(path)


def outcomes(arguments: argparse.Namespace) -> Iterator[Outcome]:
    yield whole_curve()
    if not arguments.no_browser:
        yield slider_redraw()
    yield resolve(load(arguments.project) if arguments.project else _generated())
    if arguments.scholl:
        yield from least_cycle_times(arguments.scholl)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--project", type=Path)
    parser.add_argument("--scholl", type=Path)
    parser.add_argument("--no-browser", action="store_true")
    missed = 0
    for met, text in outcomes(parser.parse_args()):
        print("met   " if met else "MISSED", text, flush=True)
        missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
