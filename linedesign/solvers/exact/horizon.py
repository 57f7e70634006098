"""The method `mip`: how many stations the program is built for, and what its answer proves about longer lines."""

import math
import sys

import mip

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Contradiction, Windows
from linedesign.solvers.exact.program import ExactProgram
from linedesign.solvers.runtime.highs import OnSolution, Outcome, at_most, optimise, whole_bound
from linedesign.solvers.runtime.protocol import Reporter


def run(task: Task, report: Reporter) -> None:
    """Solve for a likely number of stations, and for more only if a longer line could be cheaper."""
    catalogue = Instance(task)
    try:
        windows = Windows(catalogue)
    except Contradiction:
        report.infeasible()
        return
    instance = catalogue.with_built_heads(sys.maxsize)
    assert instance, "The supervisor has made sure that the built heads can be listed."
    horizon = first_horizon(instance, windows)
    while True:
        longer = least_score(instance, horizon + 1) if horizon < instance.most_stations else math.inf
        bound = _solve(ExactProgram(instance, windows, windows.fewest, horizon), report, ceiling=longer)
        if bound == longer == math.inf:
            report.infeasible()
        elif math.isfinite(min(bound, longer)):
            report.bound(int(min(bound, longer)))
        if bound <= longer:
            return
        horizon = min(horizon + 1 + horizon // 2, instance.most_stations)


def _solve(program: ExactProgram, report: Reporter, ceiling: float) -> float:
    """Report lines, and bounds up to `ceiling`. Returns the final bound."""
    instance = program.instance

    def with_highs(model: mip.Model, on_solution: OnSolution) -> Outcome:
        return optimise(model, report, on_solution, lambda bound: report.bound(int(min(bound, ceiling))))

    if instance.task.start_score is not None:
        at_most(program.model, instance.task.start_score)
    return program.solve(with_highs, lambda loads, _score: report.line(instance.line(loads))).bound


def first_horizon(instance: Instance, windows: Windows) -> int:
    """Half as many stations again as the work needs at the very least."""
    heads, stations = instance.heads, instance.stations
    shares = [min(1 / len(heads[h].bundles) for h in own) for own in instance.heads_of]
    times = [min(max(heads[h].times) / len(heads[h].bundles) for h in own) for own in instance.heads_of]
    at_once = 1 if stations.activation == "sequential" else stations.most_units
    slots = min(stations.slots, at_once * stations.turret_slots) if stations.by_side else stations.slots
    needed = max(sum(shares) / slots, sum(times) / max(1, *stations.capacities[-1]) / at_once)
    start = len(instance.task.start.stations) if instance.task.start else 0
    wanted = max(math.ceil(1.5 * needed) + 2, windows.fewest + 1, start, stations.installed + 2)
    return min(wanted, instance.most_stations)


def least_score(instance: Instance, stations: int) -> float:
    """A lower bound for lines with this many stations or more."""
    heads, scores = instance.heads, [min(head.scores) for head in instance.heads]
    refunds = sum(min(0, score) for score in scores)
    cover = math.fsum(min(max(0, scores[h]) / len(heads[h].bundles) for h in own) for own in instance.heads_of)
    new_stations = max(0, stations - instance.stations.installed)
    each = instance.stations.scores[0] + instance.stations.unit_score
    return instance.base_score + refunds + whole_bound(cover) + each * new_stations
