"""What the exact program's linear relaxation proves, whatever its solver's rounding errors."""

import math
from typing import NamedTuple

import mip
import numpy as np

from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.runtime.highs import Model, solve_for_duals


class LinearBound(NamedTuple):
    score: float
    """No solution scores less."""
    rises: Floats
    """For each variable, how much more a solution scores at least if it is 1 or more."""

    def unused(self, most: float) -> set[int]:
        """The variables that are 0 in every solution that scores at most `most`."""
        return set(np.flatnonzero(self.score + self.rises > most).tolist())


def linear_bound(model: Model) -> LinearBound:
    """Each row is priced by its dual, and each variable then taken at the better of its limits."""
    if not solve_for_duals(model):
        return LinearBound(-math.inf, np.zeros(model.num_cols))
    reduced, total = [0.0] * model.num_cols, float(model.objective_const)
    for variable, score in model.objective.expr.items():
        reduced[variable.idx] = score
    size = abs(total) + sum(map(abs, reduced))
    for row, constraint in zip(model.rows, model.constrs, strict=True):
        price = constraint.pi
        if (row.sense == mip.LESS_OR_EQUAL and price > 0) or (row.sense == mip.GREATER_OR_EQUAL and price < 0):
            continue
        total, size = total - price * row.const, size + abs(price * row.const)
        for variable, weight in row.expr.items():
            reduced[variable.idx] -= price * weight
            size += abs(price * weight)
    low, high = np.array([(each.lb, each.ub) for each in model.vars]).T
    total += np.minimum(low * reduced, high * reduced).sum()
    return LinearBound(total - 1e-6 - 1e-13 * size * high.max(), np.where(low == 0, np.maximum(reduced, 0), 0))
