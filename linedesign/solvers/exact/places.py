"""The variables of the exact program: which stations are built, and which head is in which place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product as combinations_of
from typing import NamedTuple

import mip

from linedesign.family.bits import members_of, union
from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Head, Load, Use
from linedesign.solvers.evaluate.windows import Windows


class Place(NamedTuple):
    station: int
    copies: int
    step: int
    """Always 0, unless the activation is `mixed`."""
    turret: int
    """The side of its turret, or NONE."""


class Slot(NamedTuple):
    """A head in a place, with a binary for each bundle that it may perform there."""

    head: Head
    place: Place
    taken: mip.Var
    performs: dict[int, mip.Var]
    """For a head that is used whole, each is `taken` itself."""


def places_of(instance: Instance, windows: Windows, head: Head, most: int) -> Iterator[tuple[Place, list[int]]]:
    """On a line of at most `most` stations, each with the bundles that the head may perform there."""
    stations, bundles = instance.stations, instance.bundles
    sides = {stations.unit_sides(bundles.sides[bundle]) for bundle in head.bundles}
    if not head.partial:
        sides = {stations.unit_sides(union(bundles.sides, head.bundles))}
    turrets = [each.bit_length() - 1 for each in sorted(sides) if each.bit_count() == 1 and head.on_turret]
    for copies, turret in combinations_of(stations.copies, (NONE, *turrets)):
        room = [each - stations.index_time * (turret != NONE) for each in stations.capacities[copies - 1]]
        late = sum(1 << product for product, time in enumerate(head.times) if time > room[product])
        able = [bundle for bundle in head.bundles if not bundles.products[bundle] & late]
        if turret != NONE:
            able = [bundle for bundle in able if bundles.sides[bundle] in (0, 1 << turret)]
        for station in range(most) if head.pin is None else range(head.pin - 1, min(head.pin, most)):
            own = [bundle for bundle in able if windows.before[bundle] <= station < most - windows.after[bundle]]
            if own and (head.partial or len(own) == len(head.bundles)):
                steps = range(stations.slots if stations.activation == "mixed" else 1)
                yield from ((Place(station, copies, step, turret), own) for step in steps)


class Places:
    def __init__(self, model: mip.Model, instance: Instance, windows: Windows, fewest: int, most: int) -> None:
        self.model, self.instance = model, instance
        self.stations = range(most)
        self.opened = [model.add_var(var_type=mip.BINARY, lb=int(k < fewest)) for k in self.stations]
        self.built = [self._by_copies(opened) for opened in self.opened]
        """[station][copies]"""
        self.of_head = [
            [self._slot(head, *each) for each in places_of(instance, windows, head, most)] for head in instance.heads
        ]
        self.on_station: list[list[Slot]] = [[] for _ in self.stations]
        self.of_bundle = defaultdict[tuple[int, int], list[Slot]](list)
        """By bundle and station."""
        for slot in (each for slots in self.of_head for each in slots):
            self.on_station[slot.place.station].append(slot)
            for bundle in slot.performs:
                self.of_bundle[bundle, slot.place.station].append(slot)

    def binary(self) -> mip.Var:
        return self.model.add_var(var_type=mip.BINARY)

    def any_of(self, slot: Slot, bundles: Sequence[int]) -> mip.Var | int:
        """At least 1 if the head performs one of these bundles in this place."""
        if not bundles or not slot.head.partial or len(bundles) == len(slot.performs):
            return slot.taken if bundles else 0
        some = self.binary()
        for bundle in bundles:
            self.model += some >= slot.performs[bundle]
        return some

    def runs(self, slot: Slot, product: int) -> mip.Var | int:
        return self.any_of(
            slot, [each for each in slot.performs if self.instance.bundles.products[each] >> product & 1]
        )

    def occupies(self, slot: Slot, side: int) -> mip.Var | int:
        return self.any_of(slot, [each for each in slot.performs if self.instance.bundles.sides[each] >> side & 1])

    def sides(self, slot: Slot) -> Iterator[int]:
        """Those that it may occupy."""
        return members_of(union(self.instance.bundles.sides, slot.performs))

    def load(self, values: Sequence[float], station: int) -> Load:
        slots = [each for each in self.on_station[station] if values[each.taken.idx] > 0.5]
        uses = [
            Use(each.head, tuple(bundle for bundle, done in each.performs.items() if values[done.idx] > 0.5))
            for each in slots
        ]
        has_steps = self.instance.stations.activation in ("parallel", "mixed")
        return Load(uses, [each.place.step for each in slots] if has_steps else None, slots[0].place.copies)

    def _slot(self, head: Head, place: Place, bundles: list[int]) -> Slot:
        taken = self.binary()
        return Slot(head, place, taken, {bundle: self.binary() if head.partial else taken for bundle in bundles})

    def _by_copies(self, opened: mip.Var) -> dict[int, mip.Var]:
        if len(self.instance.stations.copies) == 1:
            return {1: opened}
        built = {copies: self.binary() for copies in self.instance.stations.copies}
        self.model += mip.xsum(built.values()) == opened
        return built
