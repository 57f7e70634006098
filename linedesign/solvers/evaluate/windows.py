"""How many stations must come before and after each bundle, and rules that contradict each other without any search."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from linedesign.family.bits import bit_set, members_of, union
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Head, Load, Use


class Contradiction(Exception):  # noqa: N818
    """No valid line exists."""


class Windows:
    """Raises `Contradiction`. A *group* is bundles that share a station in every valid line."""

    def __init__(self, instance: Instance) -> None:
        if instance.hopeless:
            raise Contradiction
        self._instance, bundles, builder = instance, instance.bundles, instance.builder
        self._certain = [head for head in instance.heads if head.required and not head.partial]
        self._pins = {bundle: head.pin for head in self._certain if head.pin for bundle in head.bundles}
        self._groups = self._find_groups()
        self.on_turret, self.least_times = list[bool](), list[list[int]]()
        """For each bundle: whether any of its heads goes on a turret, and how long it takes at least, by product."""
        for bundle, blocks in enumerate(instance.heads_of):
            heads = [instance.heads[each] for each in blocks if not instance.heads[each].built]
            heads += builder.best_heads([bundle]) if builder and builder.buildable >> bundle & 1 else []
            self.on_turret.append(any(head.on_turret for head in heads) and bundles.sides[bundle].bit_count() < 2)
            times = zip(*(head.times for head in heads), strict=True)
            self.least_times.append([min(own) for own in times])
        if self._has_a_circuit() or not all(map(self._may_share_a_station, self._groups)):
            raise Contradiction
        self.before = self._stations_passed(self._groups, bundles.predecessors, self._pins)
        self.after = self._stations_passed([each[::-1] for each in self._groups[::-1]], bundles.successors, {})
        last_pin = max((head.pin or 0 for head in instance.heads), default=0)
        self.fewest = max(last_pin, *(one + 1 + other for one, other in zip(self.before, self.after, strict=True)))
        """No line has fewer stations."""
        if self.fewest > instance.most_stations:
            raise Contradiction

    def _find_groups(self) -> list[tuple[int, ...]]:
        """In an order that keeps precedence. Each bundle is in one."""
        bundles = self._instance.bundles
        pinned = ([bundle for bundle, pin in self._pins.items() if pin == each] for each in set(self._pins.values()))
        shared = bundles.closed([*bundles.inclusions, *pinned, *(head.bundles for head in self._certain)])
        group_of = {bundle: group for group in shared for bundle in group}
        order = TopologicalSorter[tuple[int, ...]]()
        for bundle, before in enumerate(bundles.predecessors):
            own = group_of.get(bundle, (bundle,))
            order.add(own, *(group_of.get(each, (each,)) for each in before if each not in own))
        return list(order.static_order())

    def _has_a_circuit(self) -> bool:
        earlier = [union(self._instance.bundles.ancestors, head.bundles) for head in self._certain]
        members = [bit_set(head.bundles) for head in self._certain]
        heads = range(len(members))
        try:
            TopologicalSorter({h: [o for o in heads if o != h and members[o] & earlier[h]] for h in heads}).prepare()
        except CycleError:
            return True
        return False

    def _may_share_a_station(self, group: Sequence[int]) -> bool:
        instance, bundles, members = self._instance, self._instance.bundles, bit_set(group)
        sides, heads = union(bundles.sides, group), [head for head in self._certain if head.bundles[0] in group]
        blocks = ([instance.heads[each] for each in rule] for rule in instance.block_exclusions if heads)
        return (
            bundles.stages_for(group) != 0
            and sides.bit_count() <= instance.stations.most_units
            and all(rule & ~sides for rule in bundles.side_exclusions)
            and all(rule & ~members for bundle in group for rule in bundles.station_exclusions_of[bundle])
            and not any(all(head in heads for head in rule) for rule in blocks)
            and self._fit_together(heads)
        )

    def _fit_together(self, heads: list[Head]) -> bool:
        """With a choice of steps, only those on one side are sure to run in turn."""
        instance, stations = self._instance, self._instance.stations
        parts = [heads]
        if stations.activation == "mixed":
            sides = [union(instance.bundles.sides, head.bundles) for head in heads]
            used = members_of(union(sides, range(len(sides))))
            parts = [[head for head, own in zip(heads, sides, strict=True) if own >> side & 1] for side in used]
        loads = (Load([Use(head, head.bundles) for head in part], copies=stations.copies[-1]) for part in parts if part)
        pins = {head.pin for head in heads if head.pin}
        return len(heads) <= stations.slots and len(pins) < 2 and all(map(instance.fits, loads))

    def _stations_passed(
        self, groups: list[tuple[int, ...]], earlier: list[list[int]], pins: dict[int, int]
    ) -> list[int]:
        """From one end of the line: each group on the first station on which its chains fit."""
        passed = [-1] * len(earlier)
        ends: list[list[int]] = [[] for _ in earlier]
        for group in groups:
            pin = max(pins.get(bundle, 0) for bundle in group)
            first = max(0, pin - 1, *(passed[each] for bundle in group for each in earlier[bundle]))
            for station in (first, first + 1):
                for bundle in group:
                    passed[bundle] = station
                if all(self._ends_in_time(bundle, earlier[bundle], passed, ends) for bundle in group):
                    break
            else:
                raise Contradiction
            if pin and station >= pin:
                raise Contradiction
        return passed

    def _ends_in_time(self, bundle: int, earlier: list[int], passed: list[int], ends: list[list[int]]) -> bool:
        """Note when it ends at the earliest, by product, after those that precede it on its station."""
        stations, products = self._instance.stations, self._instance.bundles.products[bundle]
        own = [(time + stations.index_time) * (products >> p & 1) for p, time in enumerate(self.least_times[bundle])]
        ends[bundle] = own
        for other in earlier:
            if passed[other] != passed[bundle]:
                continue
            end = ends[other]
            if not self._may_share_a_block(other, bundle):
                end = [start + time for start, time in zip(end, own, strict=True)]
                late = any(time > most for time, most in zip(end, stations.capacities[-1], strict=True))
                if late or not self._may_take_turns(other, bundle):
                    return False
            ends[bundle] = list(map(max, ends[bundle], end))
        return True

    def _may_share_a_block(self, one: int, other: int) -> bool:
        return any(other in self._instance.heads[head].bundles for head in self._instance.heads_of[one])

    def _may_take_turns(self, one: int, other: int) -> bool:
        """Whether two heads could perform them one after the other on a station, if there were time."""
        stations = self._instance.stations
        if stations.by_side:
            sides = union(self._instance.bundles.sides, (one, other))
            if not (self.on_turret[one] and self.on_turret[other]) or sides.bit_count() > 1:
                return False
        return stations.activation != "parallel" and stations.slots > 1 and self._may_share_a_station((one, other))
