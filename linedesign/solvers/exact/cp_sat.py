"""Solving the exact program with CP-SAT, whose learning rules out orders of heads far sooner than HiGHS does."""

import math
import threading
from collections.abc import Container
from dataclasses import dataclass

import mip
from ortools.sat.python import cp_model

from linedesign.solvers.runtime.highs import Model, OnSolution, Outcome, whole_bound

_SECONDS_BETWEEN_LOOKS = 0.02


@dataclass
class CpSat:
    """One search among the solutions that score at most `most`, with the variables of the indices `unused` at 0."""

    most: float
    unused: Container[int]
    effort: float
    """In CP-SAT's deterministic time, so that the outcome is the same on every run. What is spent is taken off."""
    with_all_rows: bool
    """Whether its linear relaxation has them all. That pays where prices decide, and not where the order does."""
    stop: threading.Event

    def optimise(self, model: Model, on_solution: OnSolution) -> Outcome:
        ours, variables = self._translated(model)
        solver, ended = cp_model.CpSolver(), threading.Event()
        solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, max(self.effort, 0)
        solver.parameters.linearization_level, solver.parameters.cp_model_probing_level = 1 + self.with_all_rows, 0
        solver.parameters.catch_sigint_signal = False

        def watch() -> None:
            while not ended.wait(_SECONDS_BETWEEN_LOOKS):
                if self.stop.is_set():
                    solver.stop_search()

        threading.Thread(target=watch, daemon=True).start()
        try:
            status = solver.solve(ours)
        finally:
            ended.set()
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refuses the program: {ours.validate()}")
        self.effort -= solver.deterministic_time
        values = None
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            on_solution(values := [solver.value(each) for each in variables])
        # Short of a proof its bound is seldom above the linear program's, and reads 0 if the search has not begun.
        bound = {cp_model.INFEASIBLE: math.inf, cp_model.OPTIMAL: solver.objective_value}.get(status, -math.inf)
        return Outcome(values, whole_bound(bound + model.objective_const), solved=bound > -math.inf)

    def _translated(self, model: Model) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
        ours = cp_model.CpModel()
        limits = ((each.lb, 0 if each.idx in self.unused else each.ub) for each in model.vars)
        variables = [ours.new_int_var(round(low), round(high), "") for low, high in limits]

        def total(terms: mip.LinExpr) -> cp_model.LinearExpr:
            weights = terms.expr
            own = [variables[each.idx] for each in weights]
            return cp_model.LinearExpr.weighted_sum(own, [round(each) for each in weights.values()])

        for row in model.rows:
            limit = round(-row.const)
            low, high = cp_model.INT_MIN if row.sense == "<" else limit, cp_model.INT_MAX if row.sense == ">" else limit
            ours.add_linear_constraint(total(row), low, high)
        ours.minimize(objective := total(model.objective))
        if self.most < math.inf:
            ours.add(objective <= round(self.most - model.objective_const))
        return ours, variables
