"""python-mip on HiGHS, with its traps avoided, and with the live solutions and the stop that it lacks."""

import gc
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import cffi
import mip
import mip.highs

from linedesign.solvers.runtime.protocol import Reporter

# python-mip declares the callback's structure as an old HiGHS laid it out, so fields are fetched by name.
_ffi = cffi.FFI()
_ffi.cdef("const void* Highs_getCallbackDataOutItem(const void* data_out, const char* item_name);")
try:
    # python-mip only logs why it could not load the library. Without a file, it has not found the package.
    _library = _ffi.dlopen(getattr(mip.highs, "libfile", None) or import_module("highsbox").highs_lib_dir())
except (OSError, ImportError) as error:
    reason = str(error).partition(".  Additionally")[0]  # cffi goes on about other places where it has looked.
    raise ImportError(f"HiGHS cannot be loaded ({reason})") from error
# The first look-up takes cffi's lock, and would deadlock if it came from the garbage collector.
_ = mip.highs.highslib.Highs_destroy, _library.Highs_getCallbackDataOutItem

# HiGHS can rule out a solution that keeps a row by less than its tolerance of 1e-6.
_LEAST_SLACK = 1e-4
# The interior-point solver cannot be stopped, so one that does not converge is given up after so many steps.
_MOST_INTERIOR_STEPS = 200
_FOR_A_QUICK_BOUND = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 100,
    "mip_lp_age_limit": 4,
}


OnSolution = Callable[[Sequence[float]], None]
"""It hears each better solution, by `variable.idx`."""


@dataclass(frozen=True)
class Outcome:
    values: Sequence[float] | None
    """The best solution, by `variable.idx`."""
    bound: float
    """A whole number, or infinity for an infeasible model, or minus infinity if nothing is known."""
    solved: bool
    """False if it ended at the limit on nodes, or with an error."""


class Model(mip.Model):  # type: ignore[misc]
    """It keeps its rows, as reading them back from HiGHS takes longer than building them."""

    def __init__(self) -> None:
        # Unless the solver is named, $SOLVER_NAME or an installed Gurobi decides.
        super().__init__(solver_name=mip.HIGHS)
        self.rows: list[mip.LinExpr] = []

    def add_constr(self, lin_expr: mip.LinExpr, name: str = "", priority: object = None) -> mip.Constr:
        self.rows.append(lin_expr)
        return super().add_constr(lin_expr, name, priority)


def new_model(seed: int = 0) -> Model:
    model = Model()
    model.verbose = 0
    # The default gap would call a dearer line optimal.
    model.max_mip_gap = 0
    model.threads = 1
    # Presolve in HiGHS 1.15 can make a feasible model infeasible; a test has such a problem.
    set_option(model, "presolve", "off")
    set_option(model, "random_seed", seed % 2**31)
    return model


def set_option(model: mip.Model, name: str, value: bool | int | float | str) -> None:
    kind = {bool: "bool", int: "int", float: "double", str: "string"}[type(value)]
    getattr(model.solver, f"_set_{kind}_option_value")(name, value)


def tune_for_a_quick_bound(model: mip.Model) -> None:
    """Where other searches find the lines, HiGHS should spend its time on many cheap nodes."""
    for name, value in _FOR_A_QUICK_BOUND.items():
        set_option(model, name, value)


def at_most(model: mip.Model, score: float) -> None:
    """Leave out the solutions that score more, though those that score very little more may stay.

    A row does it: given only a cutoff, HiGHS can call one optimal.
    """
    # HiGHS fails on a row whose coefficients are as large as scores can be.
    scale = max([1.0, *map(abs, model.objective.expr.values())])
    model.add_constr(model.objective * (1 / scale) <= score / scale + max(0.5 / scale, _LEAST_SLACK))
    # With the row in place the cutoff can do no harm, and HiGHS prunes better when it knows one.
    set_option(model, "objective_bound", float(score + 0.5))


def whole_bound(value: float) -> float:
    """The least whole score that a floating-point bound allows, with room for its rounding errors."""
    return math.ceil(value - 1e-4 - 1e-10 * abs(value)) if math.isfinite(value) else value


def run(model: mip.Model, relax: bool = False) -> mip.OptimizationStatus:
    """Use this in place of `model.optimize`."""
    # Collecting a discarded model resets the scheduler that all HiGHS solves share, and crashes the running one.
    gc.disable()
    try:
        return model.optimize(relax=relax)
    except KeyError:  # python-mip has no name for the status of an interrupted solve.
        return mip.OptimizationStatus.OTHER
    except mip.InterfacingError:  # The interior-point solver can end so on an infeasible program.
        return mip.OptimizationStatus.ERROR
    finally:
        gc.enable()


def solve_for_duals(model: mip.Model) -> bool:
    """Whether the linear relaxation was solved.

    Duals from the interior tell columns apart better than those of a vertex, and change less from round to round.
    """
    model.lp_method = mip.LP_Method.BARRIERNOCROSS
    set_option(model, "ipm_iteration_limit", _MOST_INTERIOR_STEPS)
    return bool(run(model, relax=True) == mip.OptimizationStatus.OPTIMAL)


def optimise(
    model: mip.Model,
    report: Reporter,
    on_solution: OnSolution | None = None,
    on_bound: Callable[[int], None] | None = None,
    max_nodes: int = mip.INT_MAX,
    on_iterations: Callable[[int], None] | None = None,
) -> Outcome:
    """Minimise an objective of whole scores, passing on each better solution and bound. Raises `Stopped`.

    `on_iterations` hears the count of simplex iterations as it grows. At a solution and at the end, that count is
    the same on every run.
    """
    listener = _Listener(model, report, on_solution, on_bound, on_iterations)
    set_option(model, "mip_max_nodes", max_nodes)
    status = run(model)
    if listener.error:
        raise listener.error
    report.raise_if_stopped()
    if on_iterations:
        on_iterations(model.solver._get_int_info_value("simplex_iteration_count"))
    if status == mip.OptimizationStatus.INFEASIBLE:
        return Outcome(None, math.inf, solved=True)
    if status not in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
        return Outcome(None, listener.bound, solved=False)
    # After a failed solve, `x` and the bound are those of an earlier one; hence the status first.
    values = [variable.x for variable in model.vars]
    if on_solution:
        on_solution(values)
    bound = whole_bound(min(model.objective_bound, model.objective_value))
    return Outcome(values, bound, solved=status == mip.OptimizationStatus.OPTIMAL)


class _Listener:
    def __init__(
        self,
        model: mip.Model,
        report: Reporter,
        on_solution: OnSolution | None,
        on_bound: Callable[[int], None] | None,
        on_iterations: Callable[[int], None] | None,
    ) -> None:
        self.error: Exception | None = None
        self.bound = -math.inf
        self._columns, self._stop = model.num_cols, report.stop
        self._on_solution, self._on_bound, self._on_iterations = on_solution, on_bound, on_iterations
        library, handle = mip.highs.highslib, model.solver._model
        # Kept on the model, because HiGHS holds its address.
        model.listener = mip.highs.ffi.callback("HighsCCallbackType", self._hear)
        library.Highs_setCallback(handle, model.listener, mip.highs.ffi.NULL)
        library.Highs_startCallback(handle, library.kHighsCallbackMipImprovingSolution)
        library.Highs_startCallback(handle, library.kHighsCallbackMipInterrupt)

    def _hear(self, kind: int, _message: Any, output: Any, answer: Any, _user_data: Any) -> None:
        try:
            if self._on_iterations:
                self._on_iterations(_item(output, b"mip_total_lp_iterations", "int64_t*")[0])
            if kind == mip.highs.highslib.kHighsCallbackMipInterrupt:
                self._raise_bound(whole_bound(_item(output, b"mip_dual_bound")[0]))
                answer.user_interrupt = self._stop.is_set() or self.error is not None
            elif self._on_solution and not self.error:
                self._on_solution(_ffi.unpack(_item(output, b"mip_solution"), self._columns))
        except Exception as error:  # It cannot cross the C stack; `optimise` raises it.
            self.error = error

    def _raise_bound(self, bound: float) -> None:
        if self.bound < bound < math.inf:
            self.bound = bound
            if self._on_bound:
                self._on_bound(int(bound))


def _item(output: Any, name: bytes, kind: str = "double*") -> Any:
    return _ffi.cast(kind, _library.Highs_getCallbackDataOutItem(output, name))
