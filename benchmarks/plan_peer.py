"""A compact CP-SAT model of a process plan, as a yardstick. It lists no heads.

Each operation gets one step of one station, and a head is what one side does in one step. It handles plans without a
catalogue in which every operation has a side. Its bound speaks only of lines with at most `most` stations.
"""

from collections import defaultdict
from itertools import combinations, pairwise
from itertools import product as combinations_of
from typing import Any

from ortools.sat.python import cp_model

from linedesign.family.bits import members_of
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.kernel.built_heads import joined
from linedesign.solvers.evaluate.loads import Load, Use

Source = cp_model.CpSolver | cp_model.CpSolverSolutionCallback


class PlanModel:
    def __init__(self, instance: Instance, most: int) -> None:
        assert instance.builder and not instance.heads and all(instance.bundles.sides)
        self.instance, self.builder, self.model = instance, instance.builder, cp_model.CpModel()
        stations, self.stations = instance.stations, range(most)
        steps = {"parallel": 1, "by_side": stations.turret_slots}.get(stations.activation, min(stations.slots, 8))
        self.steps, self.bundles = range(steps), range(len(instance.bundles))
        self.on_side = defaultdict[int, list[int]](list)
        for bundle, side in enumerate(instance.bundles.sides):
            self.on_side[side].append(bundle)
        self.at = {key: self._flag() for key in combinations_of(self.bundles, self.stations, self.steps)}
        self.built = {key: self._flag() for key in combinations_of(self.stations, stations.copies)}
        self.types: dict[tuple[int, int, int], list[cp_model.IntVar]] = {}
        """By station, step and side."""
        self.order()
        self.model.minimize(sum(self.station(k) for k in self.stations) + instance.base_score)

    def loads(self, source: Source) -> list[Load]:
        loads = []
        for k, copies in (key for key, built in self.built.items() if source.value(built)):
            heads = []
            for step, side in combinations_of(self.steps, self.on_side):
                if own := tuple(each for each in self.on_side[side] if source.value(self.at[each, k, step])):
                    head_type = [source.value(each) for each in self.types[k, step, side]].index(1)
                    heads.append((Use(self.builder.head(head_type, own), own), step))
            if heads:
                loads.append(Load([use for use, _ in heads], [step for _, step in heads], copies))
        return loads

    def order(self) -> None:
        model, bundles, steps = self.model, self.instance.bundles, len(self.steps)
        places = list(combinations_of(self.stations, self.steps))
        station = [sum(k * self.at[bundle, k, step] for k, step in places) for bundle in self.bundles]
        turn = [sum((k * steps + step) * self.at[bundle, k, step] for k, step in places) for bundle in self.bundles]
        stage = [model.new_int_var(0, 62, "") for _ in self.stations]
        for bundle in self.bundles:
            model.add_exactly_one(self.at[bundle, k, step] for k, step in places)
            allowed = cp_model.Domain.from_values(list(members_of(bundles.stages[bundle])))
            for k, step in places if self.instance.task.problem.all_stages else ():
                model.add_linear_expression_in_domain(stage[k], allowed).only_enforce_if(self.at[bundle, k, step])
        for earlier, later in pairwise(self.stations):
            model.add(stage[earlier] <= stage[later])
            model.add(self._opened(earlier) >= self._opened(later))
        for before, after in self.instance.task.arcs:
            crosses = self.instance.stations.by_side and bundles.sides[before] != bundles.sides[after]
            model.add(station[before] < station[after] if crosses else turn[before] < turn[after])
        for one, other in (pair for each in bundles.inclusions for pair in pairwise(each)):
            model.add(station[one] == station[other])
        for rule, k in combinations_of(bundles.station_exclusions, self.stations):
            model.add(sum(self.at[bundle, k, step] for bundle in rule for step in self.steps) < len(rule))

    def station(self, k: int) -> cp_model.IntVar:
        """Its score."""
        model, stations, opened = self.model, self.instance.stations, self._opened(k)
        model.add(opened <= 1)
        heads = {key: self.head(k, *key) for key in combinations_of(self.steps, self.on_side)}
        used = {key: sum(self.types[k, *key]) for key in heads}
        worked, turret = ({side: self._flag() for side in self.on_side} for _ in range(2))
        model.add(sum(used.values()) <= stations.slots * opened)
        model.add(sum(worked.values()) <= stations.most_units * opened)
        for sides in self.instance.bundles.side_exclusions:
            model.add(sum(worked.get(1 << side, 0) for side in members_of(sides)) < sides.bit_count())
        for step, side in heads:
            model.add(used[step, side] <= worked[side])
            if stations.activation == "sequential":
                model.add(sum(used[step, each] for each in self.on_side) <= 1)
            if stations.by_side:
                lone = (
                    each
                    for each, own in zip(self.types[k, step, side], self.builder.types, strict=True)
                    if not own.on_turret
                )
                model.add(sum(lone) + turret[side] <= 1)
                model.add(used[step, side] <= (turret[side] if step else 1))
        for product, capacities in enumerate(zip(*stations.capacities, strict=True)):
            room = sum(max(each, 0) * self.built[k, copies] for copies, each in enumerate(capacities, 1))
            for side in self.on_side if stations.by_side else ():
                own = [heads[step, side][1][product] for step in self.steps]
                model.add(sum(time for time, _ in own) <= room)
                model.add(sum(time + stations.index_time * runs for time, runs in own) <= room).only_enforce_if(
                    turret[side]
                )
            lengths = [] if stations.by_side else [model.new_int_var(0, capacities[-1], "") for _ in self.steps]
            for (step, length), side in combinations_of(enumerate(lengths), self.on_side):
                model.add(length >= heads[step, side][1][product][0])
            model.add(sum(lengths) <= room)
        once = sum(score for score, _ in heads.values())
        once += stations.unit_score * sum(worked.values()) + stations.turret_score * sum(turret.values())
        score = model.new_int_var(0, 10**13, "")
        model.add(score >= once + sum(each * self.built[k, copies] for copies, each in enumerate(stations.scores, 1)))
        for copies in stations.copies[1:]:
            model.add(score >= copies * once + stations.scores[copies - 1]).only_enforce_if(self.built[k, copies])
        return score

    def head(self, k: int, step: int, side: int) -> tuple[Any, list[tuple[cp_model.IntVar, cp_model.IntVar]]]:
        """Its score, and for each product its time and whether it runs."""
        model, builder, own = self.model, self.builder, {each: self.at[each, k, step] for each in self.on_side[side]}
        types = self.types[k, step, side] = [self._flag() for _ in builder.types]
        longest = max(self.instance.stations.capacities[-1])
        cutting, by_type = model.new_int_var(0, longest, ""), list(zip(types, builder.types, strict=True))
        model.add_at_most_one(types)
        for bundle, there in own.items():
            model.add_bool_or(~there, *(types[each] for each in members_of(builder.needs[bundle].types)))
            model.add(cutting >= self._cutting_time(bundle, bundle) * there)
        for one, other in combinations(own, 2):
            if not builder.partners[one] >> other & 1:
                model.add_bool_or(~own[one], ~own[other])
            elif (both := self._cutting_time(one, other)) > max(
                self._cutting_time(each, each) for each in (one, other)
            ):
                model.add(cutting >= both).only_enforce_if(own[one], own[other])
        for rule in (each for each in self.instance.bundles.head_exclusions if own.keys() >= set(each)):
            model.add_bool_or(~own[each] for each in rule)
        spindles = [model.new_int_var(0, each.most_spindles, "") for each in builder.types]
        model.add(sum(spindles) == sum(builder.needs[bundle].spindles * there for bundle, there in own.items()))
        model.add(
            sum(builder.needs[b].power * there for b, there in own.items()) <= sum(t.most_power * z for z, t in by_type)
        )
        for count, (chosen, head_type) in zip(spindles, by_type, strict=True):
            model.add(count <= head_type.most_spindles * chosen)
        prices = [*(each.score for each in builder.types), *(each.spindle_score for each in builder.types)]
        score = cp_model.LinearExpr.weighted_sum([*types, *spindles], prices)
        times = []
        for product in range(len(self.instance.stations.capacities[0])):
            time, runs = model.new_int_var(0, longest, ""), self._flag()
            for bundle in (each for each in own if self.instance.bundles.products[each] >> product & 1):
                model.add_implication(own[bundle], runs)
            model.add(time >= cutting + sum(each.extra_time * chosen for chosen, each in by_type)).only_enforce_if(runs)
            times.append((time, runs))
        return score, times

    def _cutting_time(self, one: int, other: int) -> int:
        """A head's is its longest stroke over its slowest feed, so pairs are enough."""
        needs = joined(self.builder.needs[one], self.builder.needs[other])
        return self.builder.time(0, needs) - self.builder.types[0].extra_time

    def _opened(self, k: int) -> Any:
        return sum(self.built[k, copies] for copies in self.instance.stations.copies)

    def _flag(self) -> cp_model.IntVar:
        return self.model.new_bool_var("")
