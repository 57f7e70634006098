"""The exact program's rows for one station: its size, its units or steps, and its cycle time."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import assert_never

import mip

from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.evaluate.scaling import coarse_times
from linedesign.solvers.exact.places import Places, Slot


class StationRows:
    def __init__(self, places: Places, station: int) -> None:
        self.places, self.model, self.stations = places, places.model, places.instance.stations
        self.slots, self.built = places.on_station[station], places.built[station]
        self.units = dict[tuple[int, int], mip.Var]()
        self.turrets = dict[tuple[int, int], mip.Var]()
        """Both by copies and side."""
        self.model += mip.xsum(each.taken for each in self.slots) >= places.opened[station]
        for copies, built in self.built.items():
            slots = [each for each in self.slots if each.place.copies == copies]
            self._hold(slots, self.stations.slots, built)
            match activation := self.stations.activation:
                case "sequential":
                    self.cycle_time(slots, copies, built)
                case "parallel":
                    self.one_head_on_each_side(slots, built)
                case "mixed":
                    self.steps(slots, copies, built)
                case "by_side":
                    self.units_by_side(slots, copies, built)
                case _:
                    assert_never(activation)

    def cycle_time(self, slots: Sequence[Slot], copies: int, exists: mip.Var, index_time: int = 0) -> None:
        """For heads that run in turn. One that is too slow by itself has no slot."""
        for product, capacity in enumerate(self.stations.capacities[copies - 1] if slots else ()):
            room, *times = coarse_times([capacity, *(s.head.times[product] + index_time for s in slots)], capacity)
            busy = mip.xsum(time * self.places.runs(slot, product) for time, slot in zip(times, slots, strict=True))
            self.model += busy <= room * exists

    def one_head_on_each_side(self, slots: Sequence[Slot], exists: mip.Var) -> None:
        for side, rivals in self._by_side(slots).items():
            self.model += mip.xsum(self.places.occupies(slot, side) for slot in rivals) <= exists

    def steps(self, slots: Sequence[Slot], copies: int, built: mip.Var) -> None:
        """A step lasts as long as its slowest head. To spare the solver, empty steps come last."""
        steps = [[slot for slot in slots if slot.place.step == step] for step in range(self.stations.slots)]
        for step, (earlier, later) in enumerate(pairwise(steps), 1):
            most = self.stations.slots - step
            self.model += mip.xsum(s.taken for s in later) <= most * mip.xsum(s.taken for s in earlier)
        for step_slots in steps:
            self.one_head_on_each_side(step_slots, built)
        for product, capacity in enumerate(self.stations.capacities[copies - 1] if slots else ()):
            (room,) = coarse_times([capacity], capacity)
            lengths = [self.model.add_var(ub=max(room, 0)) for _ in steps]
            self.model += mip.xsum(lengths) <= room * built
            for length, step_slots in zip(lengths, steps, strict=True):
                for rivals in self._never_in_one_step(step_slots):
                    times = coarse_times([slot.head.times[product] for slot in rivals], capacity)
                    runs = (self.places.runs(slot, product) for slot in rivals)
                    self.model += length >= mip.xsum(time * each for time, each in zip(times, runs, strict=True))

    def units_by_side(self, slots: Sequence[Slot], copies: int, built: mip.Var) -> None:
        places, stations = self.places, self.stations
        alone, turning = defaultdict[int, list[mip.LinExpr]](list), defaultdict[int, list[Slot]](list)
        for slot in slots:
            sided = [done for bundle, done in slot.performs.items() if places.instance.bundles.sides[bundle]]
            if slot.place.turret != NONE:
                turning[slot.place.turret].append(slot)
                if slot.head.partial and slot.place.turret != stations.no_side:
                    self.model += slot.taken <= mip.xsum(sided)
                continue
            for side in places.sides(slot):
                alone[side].append(places.occupies(slot, side))
            if not sided or (slot.head.partial and len(sided) < len(slot.performs)):
                alone[stations.no_side].append(sideless := places.binary())
                self.model += sideless >= slot.taken - mip.xsum(sided)
        for side in sorted({*alone, *turning}):
            unit = self.units[copies, side] = places.binary()
            if turning[side]:
                turret = self.turrets[copies, side] = places.binary()
                self._hold(turning[side], stations.turret_slots, turret)
                self.model += mip.xsum(slot.taken for slot in turning[side]) >= 2 * turret
                self.cycle_time(turning[side], copies, turret, stations.index_time)
            self.model += unit == mip.xsum(alone[side]) + self.turrets.get((copies, side), 0)
            self.model += unit <= built
        units = [unit for (each, _), unit in self.units.items() if each == copies]
        self.model += mip.xsum(units) <= stations.most_units * built

    def _hold(self, slots: Sequence[Slot], most: int, exists: mip.Var) -> None:
        """A station or turret holds at most so many heads, and none unless it exists."""
        self.model += mip.xsum(slot.taken for slot in slots) <= most * exists
        performing = defaultdict(list)
        for slot in slots:
            for bundle, done in slot.performs.items():
                performing[bundle].append(done)
        for own in performing.values():
            self.model += mip.xsum(own) <= exists

    def _by_side(self, slots: Sequence[Slot]) -> dict[int, list[Slot]]:
        by_side = defaultdict(list)
        for slot in slots:
            for side in self.places.sides(slot):
                by_side[side].append(slot)
        return by_side

    def _never_in_one_step(self, slots: Sequence[Slot]) -> list[list[Slot]]:
        """Sets of which a step has at most one, such that every slot is in some."""
        whole = self._by_side([slot for slot in slots if not slot.head.partial])
        return [
            *whole.values(),
            *([slot] for slot in slots if slot.head.partial or not any(True for _ in self.places.sides(slot))),
        ]
