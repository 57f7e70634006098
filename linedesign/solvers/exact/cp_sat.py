"""Solving a python-mip model of whole numbers with CP-SAT, whose learning proves orders impossible far sooner."""

import math
import threading
from collections.abc import Callable, Sequence

import mip
from ortools.sat.python import cp_model

from linedesign.solvers.runtime.highs import Outcome, whole_bound

_SECONDS_BETWEEN_LOOKS = 0.02


def optimise(
    model: mip.Model, most: float, effort: float, stop: threading.Event, on_solution: Callable[[Sequence[float]], None]
) -> tuple[Outcome, float]:
    """Among the solutions that score at most `most`. Also returns the effort spent.

    Effort is CP-SAT's deterministic time, so the outcome is the same on every run.
    """
    ours, variables = _translated(model, most)
    solver, ended = cp_model.CpSolver(), threading.Event()
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, effort
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level, solver.parameters.cp_model_probing_level = 2, 0

    def watch() -> None:
        while not ended.wait(_SECONDS_BETWEEN_LOOKS):
            if stop.is_set():
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(ours)
    finally:
        ended.set()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refuses the program: {ours.validate()}")
    values = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        on_solution(values := [solver.value(each) for each in variables])
    # Short of a proof its bound is weaker than the relaxation's, and reads 0 if the search has not begun.
    bound = {cp_model.INFEASIBLE: math.inf, cp_model.OPTIMAL: solver.objective_value}.get(status, -math.inf)
    outcome = Outcome(values, whole_bound(bound + model.objective_const), solved=bound > -math.inf)
    return outcome, solver.deterministic_time


def _translated(model: mip.Model, most: float) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    ours = cp_model.CpModel()
    variables = [ours.new_int_var(round(each.lb), round(each.ub), "") for each in model.vars]

    def total(terms: mip.LinExpr) -> cp_model.LinearExpr:
        weights = terms.expr
        return cp_model.LinearExpr.weighted_sum(
            [variables[each.idx] for each in weights], list(map(round, weights.values()))
        )

    for row in (each.expr for each in model.constrs):
        limit = round(-row.const)
        low, high = cp_model.INT_MIN if row.sense == "<" else limit, cp_model.INT_MAX if row.sense == ">" else limit
        ours.add_linear_constraint(total(row), low, high)
    ours.minimize(objective := total(model.objective))
    if most < math.inf:
        ours.add(objective <= round(most - model.objective_const))
    return ours, variables
