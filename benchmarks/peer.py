"""CP-SAT with two workers as a yardstick: on a compact model for a plan, and on a direct one for a catalogue."""

import math
import time
from collections.abc import Callable

from ortools.sat.python import cp_model

from benchmarks.catalogue_peer import SUPPORTED, CatalogueModel
from benchmarks.plan_peer import PlanModel, Source
from linedesign import solvers
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers.evaluate.features import unsupported
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.exact.horizon import first_horizon, least_score

# A plan's model has room for so many stations more than a line that `auto` finds in a second. That time is not counted.
_SPARE_STATIONS = 2


def solve(problem: Problem, time_limit: float, seed: int, progress: Callable[[Result], None]) -> Result:
    """The problem must have a line."""
    instance, solver, longer = Instance(Task.of(problem)), cp_model.CpSolver(), math.inf
    peer: PlanModel | CatalogueModel
    if problem.blocks:
        if beyond := unsupported(problem, SUPPORTED):
            raise ValueError(f"The CP-SAT model does not handle {' or '.join(each.value for each in beyond)}.")
        began, horizon = time.monotonic(), first_horizon(instance, Windows(instance))
        longer = least_score(instance, horizon + 1) if horizon < instance.most_stations else math.inf
        peer = CatalogueModel(instance, horizon)
        # The best of the settings tried: the full linear relaxation, and no probing, which takes many seconds.
        solver.parameters.linearization_level, solver.parameters.cp_model_probing_level = 2, 0
    else:
        quick = solvers.solve(problem, time_limit=1).line
        assert quick
        began = time.monotonic()
        peer = PlanModel(instance, min(len(quick.stations) + _SPARE_STATIONS, instance.most_stations))

    def result(source: Source) -> Result:
        line = instance.line(peer.loads(source))
        if violations := check(problem, line):
            raise AssertionError(violations)
        cost = price(problem, line).total
        bound = instance.task.scaling.cost(math.ceil(min(source.best_objective_bound, longer) - 1e-6))
        return Result("optimal" if bound == cost else "feasible", line, cost, bound, time.monotonic() - began, "cpsat")

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            progress(result(self))

    solver.parameters.num_workers, solver.parameters.random_seed = 2, seed
    solver.parameters.max_time_in_seconds = max(0.01, began + time_limit - time.monotonic())
    if solver.solve(peer.model, Listener()) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return result(solver)
    return Result("unknown", seconds=time.monotonic() - began)
