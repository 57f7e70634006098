"""A direct CP-SAT model of a catalogue on plain stations, as a yardstick."""

from itertools import pairwise

from ortools.sat.python import cp_model

from benchmarks.plan_peer import Source
from linedesign.family.bits import members_of, union
from linedesign.solvers.evaluate.features import Feature
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Load, Use

SUPPORTED = frozenset({Feature.TIMES_BY_PRODUCT, Feature.EXCLUDED_SIDES, Feature.RULES_FOR_ONE_HEAD})


class CatalogueModel:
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

    def loads(self, source: Source) -> list[Load]:
        heads = list(zip(self.instance.heads, self.placed, strict=True))
        stations = (
            [Use(head, head.bundles) for head, placed in heads if source.value(placed[k])] for k in self.stations
        )
        return [Load(uses) for uses in stations if uses]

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
