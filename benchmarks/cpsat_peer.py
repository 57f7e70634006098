"""A direct CP-SAT model of rules 1 to 6, as a yardstick. It gets the listed heads and the horizon of `mip`."""

import math
import time
from collections.abc import Callable
from itertools import pairwise

from ortools.sat.python import cp_model

from linedesign.family.bits import members_of, union
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Load, Use
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.exact.horizon import first_horizon, least_score
from linedesign.solvers.published.scope import beyond_the_chapter

_ALSO_HANDLED = ("times by product", "built heads", "exclusions of sides", "rules for one head")
# Writing the model for more takes minutes.
_MOST_BUILT_HEADS = 20_000


def solve(problem: Problem, time_limit: float, seed: int, progress: Callable[[Result], None]) -> Result:
    began = time.monotonic()
    if beyond := [each for each in beyond_the_chapter(problem) if each not in _ALSO_HANDLED]:
        raise ValueError(f"The CP-SAT model does not handle {' or '.join(beyond)}.")
    instance = Instance(Task.of(problem)).with_built_heads(_MOST_BUILT_HEADS)
    if instance is None:
        return Result("unknown", seconds=time.monotonic() - began)
    if instance.hopeless:
        return Result("infeasible", method="cpsat")
    horizon = first_horizon(instance, Windows(instance))
    longer = least_score(instance, horizon + 1) if horizon < instance.most_stations else math.inf
    peer = _Model(instance, horizon)

    def result(source: cp_model.CpSolver | cp_model.CpSolverSolutionCallback) -> Result:
        stations = [
            [
                Use(head, head.bundles)
                for index, head in enumerate(instance.heads)
                if source.value(peer.placed[index][k])
            ]
            for k in peer.stations
        ]
        line = instance.line(Load(uses) for uses in stations if uses)
        if violations := check(problem, line):
            raise AssertionError(violations)
        cost = price(problem, line).total
        bound = math.ceil(min(source.best_objective_bound, longer) - 1e-6) * instance.task.scaling.score_step
        return Result("optimal" if bound == cost else "feasible", line, cost, bound, time.monotonic() - began, "cpsat")

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            progress(result(self))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 2, seed
    solver.parameters.max_time_in_seconds = max(0.01, began + time_limit - time.monotonic())
    # The best of the settings tried: the full linear relaxation, and no probing, which takes many seconds.
    solver.parameters.linearization_level, solver.parameters.cp_model_probing_level = 2, 0
    status = solver.solve(peer.model, Listener())
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return result(solver)
    proven = status == cp_model.INFEASIBLE and longer == math.inf
    return Result("infeasible" if proven else "unknown", seconds=time.monotonic() - began)


class _Model:
    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance, self.model = instance, cp_model.CpModel()
        model, heads = self.model, instance.heads
        self.stations = range(horizon)
        self.opened = [model.new_bool_var("") for _ in self.stations]
        self.used = [model.new_bool_var("") for _ in heads]
        self.placed = [[model.new_bool_var("") for _ in self.stations] for _ in heads]
        self.count = model.new_int_var(1, horizon, "")
        model.add(self.count == sum(self.opened))
        self.cover()
        self.precedence_and_inclusion()
        self.capacity()
        self.exclusion()
        model.minimize(instance.stations.scores[0] * self.count + _dot([head.scores[0] for head in heads], self.used))

    def cover(self) -> None:
        for used, placed in zip(self.used, self.placed, strict=True):
            self.model.add_exactly_one([~used, *placed])
        for heads in self.instance.heads_of:
            self.model.add_exactly_one(self.used[head] for head in heads)

    def precedence_and_inclusion(self) -> None:
        """Each bundle has a station, and a rank that forbids circuits."""
        model, instance = self.model, self.instance
        station = [model.new_int_var(0, self.stations[-1], "") for _ in instance.heads_of]
        rank = [model.new_int_var(0, len(instance.bundles), "") for _ in instance.heads_of]
        for bundle, heads in enumerate(instance.heads_of):
            there = [model.new_bool_var("") for _ in self.stations]
            model.add_map_domain(station[bundle], there)
            model.add(station[bundle] < self.count)
            for k in self.stations:
                model.add_exactly_one([~there[k], *(self.placed[head][k] for head in heads)])
                model.add_implication(there[k], self.opened[k])
        for used, head in zip(self.used, instance.heads, strict=True):
            for first, second in pairwise(head.bundles):
                model.add(rank[first] == rank[second]).only_enforce_if(used)
        for before, after in instance.task.arcs:
            together = [self.used[head] for head in instance.heads_of[before] if after in instance.heads[head].bundles]
            model.add(station[before] <= station[after])
            model.add(rank[before] < rank[after]).only_enforce_if([~used for used in together])
        for inclusion in instance.bundles.inclusions:
            for first, second in pairwise(inclusion):
                model.add(station[first] == station[second])

    def capacity(self) -> None:
        """Cycle time and slots, for each station and, as redundant rows that lift the bound, for the whole line."""
        instance = self.instance
        times = zip(*(instance.times(head, head.bundles) for head in instance.heads), strict=True)
        for weights, room in [
            *zip(times, instance.stations.capacities[0], strict=True),
            ([1] * len(self.used), instance.stations.slots),
        ]:
            self.model.add(_dot(list(weights), self.used) <= room * self.count)
            for k in self.stations:
                self.model.add(_dot(list(weights), [placed[k] for placed in self.placed]) <= room * self.opened[k])
        for earlier, later in pairwise(self.opened):
            self.model.add_implication(later, earlier)

    def exclusion(self) -> None:
        for k in self.stations:
            for heads in self.instance.block_exclusions:
                self.model.add_bool_or(~self.placed[head][k] for head in heads)
            for bundles in self.instance.bundles.station_exclusions:
                there = [self.placed[head][k] for bundle in bundles for head in self.instance.heads_of[bundle]]
                self.model.add(sum(there) < len(bundles))
            for sides in self.instance.bundles.side_exclusions:
                occupied = {side: self.model.new_bool_var("") for side in members_of(sides)}
                self.model.add_bool_or(~each for each in occupied.values())
                for head, placed in zip(self.instance.heads, self.placed, strict=True):
                    for side in members_of(union(self.instance.bundles.sides, head.bundles) & sides):
                        self.model.add_implication(placed[k], occupied[side])


def _dot(weights: list[int], variables: list[cp_model.IntVar]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(variables, weights)
