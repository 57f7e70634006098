"""How many stations the program is built for, and what its answer proves about longer lines."""

import math
import sys

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.exact.station_model import StationModel
from linedesign.solvers.exact.step_model import StepModel
from linedesign.solvers.runtime.highs import whole_bound
from linedesign.solvers.runtime.protocol import Reporter


def run(task: Task, report: Reporter) -> None:
    """The lane of `mip`. The supervisor has made sure that the built heads can be listed."""
    instance = Instance(task).with_built_heads(sys.maxsize)
    assert instance
    solve_exactly(instance, report)


def solve_exactly(instance: Instance, report: Reporter) -> None:
    """Solve for a likely number of stations, and for more only if a longer line could be cheaper."""
    if instance.hopeless:
        report.infeasible()
        return
    horizon = first_horizon(instance)
    while True:
        longer = least_score(instance, horizon + 1) if horizon < instance.most_stations else math.inf
        bound = _solve(instance, horizon, report, ceiling=longer)
        if bound == longer == math.inf:
            report.infeasible()
        elif math.isfinite(min(bound, longer)):
            report.bound(int(min(bound, longer)))
        if bound <= longer:
            return
        horizon = min(horizon + 1 + horizon // 2, instance.most_stations)


def _solve(instance: Instance, horizon: int, report: Reporter, ceiling: float) -> float:
    """Report lines, and bounds up to `ceiling`. Returns the final bound."""
    start_score = instance.task.start_score
    return program_for(instance, horizon).solve(
        report,
        lambda loads, _score: report.line(instance.line(loads)),
        lambda bound: report.bound(int(min(bound, ceiling))),
        math.inf if start_score is None else start_score,
    )


def program_for(instance: Instance, horizon: int) -> StationModel:
    """For lines of at most `horizon` stations."""
    return (StationModel if instance.activation == "sequential" else StepModel)(instance, horizon)


def first_horizon(instance: Instance) -> int:
    """Half as many stations again as the work needs at the very least."""
    heads = instance.heads
    shares = [min(1 / len(heads[h].bundles) for h in own) for own in instance.heads_of]
    times = [min(max(heads[h].times) / len(heads[h].bundles) for h in own) for own in instance.heads_of]
    at_once = 1 if instance.activation == "sequential" else max(1, instance.side_count)
    needed = max(sum(shares) / instance.slots, sum(times) / max(1, *instance.capacities[-1]) / at_once)
    start = len(instance.task.start.stations) if instance.task.start else 0
    last_pin = max(head.pin or 0 for head in heads)
    wanted = max(math.ceil(1.5 * needed) + 2, start, last_pin, instance.installed_stations + 2)
    return min(wanted, instance.most_stations)


def least_score(instance: Instance, stations: int) -> float:
    """A lower bound for lines with this many stations or more."""
    heads, scores = instance.heads, [min(head.scores) for head in instance.heads]
    refunds = sum(min(0, score) for score in scores)
    cover = math.fsum(min(max(0, scores[h]) / len(heads[h].bundles) for h in own) for own in instance.heads_of)
    new_stations = max(0, stations - instance.installed_stations)
    return instance.base_score + refunds + whole_bound(cover) + instance.station_scores[0] * new_stations
