"""The relaxation in python-mip, with continuous or with integer variables."""

from collections.abc import Sequence

import mip
import numpy as np

from linedesign.solvers.bounds.columns import Columns
from linedesign.solvers.bounds.space import Row, Space
from linedesign.solvers.evaluate.lists import lists_of, split, transpose
from linedesign.solvers.runtime.highs import new_model


class RelaxedProgram:
    """Each score is multiplied by `weight`."""

    def __init__(self, space: Space, columns: Columns, weight: float, kind: str) -> None:
        self.model = model = new_model(space.instance.task.seed)
        self._columns = columns
        self._in_pool = {pool: np.flatnonzero(columns.pools == index) for index, pool in enumerate(space.pools)}
        self._measure_index = {measure: index for index, measure in enumerate(space.measures)}
        self.used = [model.add_var(obj=weight * score, var_type=kind) for score in columns.scores.tolist()]
        self.counts = [model.add_var(obj=weight * score, var_type=kind) for score in space.scores]
        self.stations = [self.counts[each] for each in space.stations.values()]
        self._seen: set[tuple[object, ...]] = set()
        self.rows = [self._add(row) for row in space.rows]
        """None for one that is the same as an earlier one."""

    def cover(self, least: Sequence[int], most: Sequence[float]) -> list[mip.Constr | None]:
        """A row for each item that has a column. It is covered `least` times, or `most`, or exactly so often."""
        rows = list[mip.Constr | None]()
        for item, own in enumerate(split(transpose(lists_of(self._columns.items), len(least)))):
            weights = dict[mip.Var, float]()
            for column in own:
                weights[self.used[column]] = weights.get(self.used[column], 0) + 1
            total = mip.LinExpr(expr=weights)
            if not own:
                rows.append(None)
            elif least[item] == most[item]:
                rows.append(self.model.add_constr(total == least[item]))
            else:
                rows.append(self.model.add_constr(total >= least[item] if least[item] else total <= most[item]))
        return rows

    def _add(self, row: Row) -> mip.Constr | None:
        weights = np.zeros(len(self.used))
        for pool, measure, weight in row.measures:
            own = self._in_pool[pool]
            weights[own] += weight * self._columns.measures[own, self._measure_index[measure]]
        columns = np.flatnonzero(weights)
        key = columns.tobytes(), weights[columns].tobytes(), *row.counts.items(), row.limit
        if key in self._seen:
            return None
        self._seen.add(key)
        terms = dict(zip((self.used[each] for each in columns.tolist()), weights[columns].tolist(), strict=True))
        terms |= {self.counts[count]: weight for count, weight in row.counts.items()}
        return self.model.add_constr(mip.LinExpr(expr=terms) <= row.limit)
