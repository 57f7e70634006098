"""The method `mip`: one exact program, with a binary for each head on each station."""

import math
from collections.abc import Sequence
from itertools import product as pairs

import mip

from linedesign.solvers.highs import new_model, optimise, whole_bound
from linedesign.solvers.instance import Instance, Load
from linedesign.solvers.protocol import Reporter, Task
from linedesign.solvers.scaling import coarse_row


def run(task: Task, report: Reporter) -> None:
    """Solve for a likely number of stations, and for more only if a longer line could be cheaper."""
    instance = Instance(task)
    if instance.hopeless:
        report.infeasible()
        return
    horizon = first_horizon(instance)
    while True:
        longer = least_score(instance, horizon + 1) if horizon < instance.most_stations else math.inf
        bound = StationModel(instance, horizon).solve(report, ceiling=longer)
        if bound == longer == math.inf:
            report.infeasible()
        elif math.isfinite(min(bound, longer)):
            report.bound(int(min(bound, longer)))
        if bound <= longer:
            return
        horizon = min(horizon + 1 + horizon // 2, instance.most_stations)


class StationModel:
    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance = instance
        self.model = new_model(instance.task.seed)
        self.stations = range(horizon)
        self.units = range(instance.unit_count)
        self.opened = self._binaries()
        self.placed = [self._binaries() for _ in instance.heads]
        """[head][station]"""
        self.performs = [
            {unit: self._binaries() if instance.partial else placed for unit in head.units}
            for head, placed in zip(instance.heads, self.placed, strict=True)
        ]
        """[head][unit][station]"""
        self.done_at = [
            [mip.xsum(self.performs[head][unit][k] for head in heads) for k in self.stations]
            for unit, heads in enumerate(instance.heads_of)
        ]
        """[unit][station]"""
        self.cover()
        self.precedence_between_stations()
        self.activation_order()
        self.cycle_time()
        self.inclusion()
        self.exclusion()
        self.size()
        self.pins()
        self.model.objective = mip.minimize(self.score())

    def solve(self, report: Reporter, ceiling: float) -> float:
        """Report lines, and bounds up to `ceiling`. Returns the final bound."""
        overloaded: list[Load] = []

        def offer(values: Sequence[float]) -> None:
            loads = self._loads(values)
            overloaded[:] = [load for load in loads if self._overloaded(load)]
            if not overloaded:
                report.line(self.instance.line(loads))

        if (start_score := self.instance.task.start_score) is not None:
            # As a row, because HiGHS can call a dearer line optimal when given a cutoff.
            self.model += self.model.objective <= start_score + 0.5
        while True:
            outcome = optimise(self.model, report, offer, lambda bound: report.bound(int(min(bound, ceiling))))
            if outcome.values is None or not overloaded:
                return outcome.bound
            # Only the rounding in `coarse_row` lets such a station through.
            for load, k in pairs(overloaded, self.stations):
                terms = [self.performs[head][unit][k] for head, units in load for unit in units]
                self.model += mip.xsum(terms) <= len(terms) - 1

    def cover(self) -> None:
        for done_at in self.done_at:
            self.model += mip.xsum(done_at) == 1
        if not self.instance.partial:
            return
        for placed, performs in zip(self.placed, self.performs, strict=True):
            self.model += mip.xsum(placed) <= 1
            for k in self.stations:
                self.model += placed[k] <= mip.xsum(each[k] for each in performs.values())
                for each in performs.values():
                    self.model += each[k] <= placed[k]

    def precedence_between_stations(self) -> None:
        done_by = [[self.model.add_var(ub=1) for _ in self.stations] for _ in self.units]
        for unit, k in pairs(self.units, self.stations):
            self.model += done_by[unit][k] == self.done_at[unit][k] + (done_by[unit][k - 1] if k else 0)
        for (before, after), k in pairs(self.instance.task.arcs, self.stations):
            self.model += done_by[before][k] >= done_by[after][k]

    def activation_order(self) -> None:
        """No circuit among the chosen heads: units get ranks that rise along arcs and agree within a head."""
        if all(len(head.units) == 1 for head in self.instance.heads):
            return
        top = self.instance.unit_count
        rank = [self.model.add_var(ub=top) for _ in self.units]
        for performs in self.performs:
            if len(performs) > 1:
                head_rank = self.model.add_var(ub=top)
                for unit, where in performs.items():
                    self.model += rank[unit] - head_rank <= top * (1 - mip.xsum(where))
                    self.model += head_rank - rank[unit] <= top * (1 - mip.xsum(where))
        for before, after in self.instance.task.arcs:
            both = [head for head in self.instance.heads_of[before] if after in self.performs[head]]
            together = [self.model.add_var(ub=1) for _ in both]
            for head, same_head in zip(both, together, strict=True):
                self.model += same_head <= mip.xsum(self.performs[head][before])
                self.model += same_head <= mip.xsum(self.performs[head][after])
            self.model += rank[after] >= rank[before] + 1 - mip.xsum(together)

    def cycle_time(self) -> None:
        for product, capacity in enumerate(self.instance.capacities):
            times, room = coarse_row([head.time for head in self.instance.heads], capacity)
            for k in self.stations:
                load = mip.xsum(time * self._runs(head, product, k) for head, time in enumerate(times))
                self.model += load <= room * self.opened[k]

    def inclusion(self) -> None:
        for (first, *others), k in pairs(self.instance.task.inclusions, self.stations):
            for other in others:
                self.model += self.done_at[first][k] == self.done_at[other][k]

    def exclusion(self) -> None:
        for k in self.stations:
            for heads in self.instance.head_exclusions:
                self.model += mip.xsum(self.placed[head][k] for head in heads) <= len(heads) - 1
            for units in self.instance.unit_exclusions:
                self.model += mip.xsum(self.done_at[unit][k] for unit in units) <= len(units) - 1

    def size(self) -> None:
        for k in self.stations:
            heads = mip.xsum(placed[k] for placed in self.placed)
            self.model += heads <= self.instance.slots * self.opened[k]
            self.model += heads >= self.opened[k]
            if k:
                self.model += self.opened[k] <= self.opened[k - 1]

    def pins(self) -> None:
        for head, placed in zip(self.instance.heads, self.placed, strict=True):
            if head.block.station:
                self.model += placed[head.block.station - 1] == 1
            elif head.block.required:
                self.model += mip.xsum(placed) == 1

    def score(self) -> mip.LinExpr:
        instance = self.instance
        reuses = self._reuse_of_installed_stations()
        new_stations = mip.xsum(self.opened) - mip.xsum(each for where in reuses for each in where)
        terms = [instance.station_score * new_stations]
        for head, placed in zip(instance.heads, self.placed, strict=True):
            terms.append((head.score + head.move_score) * mip.xsum(placed))
            if head.home is not None:
                for k, stays in enumerate(self._binaries()):
                    self.model += stays <= placed[k]
                    self.model += stays <= reuses[head.home][k]
                    terms.append(-head.move_score * stays)
        return mip.xsum(terms) + instance.base_score

    def _reuse_of_installed_stations(self) -> list[list[mip.Var]]:
        """[installed station][station]. Each is reused once at most, and they keep their order."""
        reuses = [self._binaries() for _ in range(self.instance.installed_stations)]
        for k in self.stations:
            self.model += mip.xsum(where[k] for where in reuses) <= self.opened[k]
            for old, where in enumerate(reuses):
                self.model += mip.xsum(where[k:]) + mip.xsum(later[k] for later in reuses[old + 1 :]) <= 1
        return reuses

    def _runs(self, head: int, product: int, k: int) -> mip.Var:
        performs = self.performs[head]
        needed = [unit for unit in performs if self.instance.unit_products[unit] >> product & 1]
        if not needed:
            return 0
        if not self.instance.partial or len(needed) == len(performs):
            return self.placed[head][k]
        runs = self.model.add_var(ub=1)
        for unit in needed:
            self.model += runs >= performs[unit][k]
        return runs

    def _binaries(self) -> list[mip.Var]:
        return [self.model.add_var(var_type=mip.BINARY) for _ in self.stations]

    def _loads(self, values: Sequence[float]) -> list[Load]:
        return [
            [
                (head, tuple(unit for unit, where in performs.items() if values[where[k].idx] > 0.5))
                for head, performs in enumerate(self.performs)
                if values[self.placed[head][k].idx] > 0.5
            ]
            for k in self.stations
            if values[self.opened[k].idx] > 0.5
        ]

    def _overloaded(self, load: Load) -> bool:
        times = [self.instance.times(self.instance.heads[head], units) for head, units in load]
        return any(sum(each[p] for each in times) > room for p, room in enumerate(self.instance.capacities))


def first_horizon(instance: Instance) -> int:
    """Half as many stations again as the work needs at the very least."""
    shares = [min(1 / len(instance.heads[head].units) for head in heads) for heads in instance.heads_of]
    times = [min(instance.heads[h].time / len(instance.heads[h].units) for h in heads) for heads in instance.heads_of]
    needed = max(sum(shares) / instance.slots, sum(times) / max(1, *instance.capacities))
    start = len(instance.task.start.stations) if instance.task.start else 0
    last_pin = max(head.block.station or 0 for head in instance.heads)
    wanted = max(math.ceil(1.5 * needed) + 2, start, last_pin, instance.installed_stations + 2)
    return min(wanted, instance.most_stations)


def least_score(instance: Instance, stations: int) -> float:
    """A lower bound for lines with this many stations or more."""
    heads = instance.heads
    refunds = sum(min(0, head.score) for head in heads)
    cover = math.fsum(min(max(0, heads[h].score) / len(heads[h].units) for h in each) for each in instance.heads_of)
    new_stations = max(0, stations - instance.installed_stations)
    return instance.base_score + refunds + whole_bound(cover) + instance.station_score * new_stations
