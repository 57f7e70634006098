"""The room that a line offers its heads, as linear rows that every valid line keeps.

Heads are sorted into *pools* by the kind of place that they have. A *measure* is a number for each head, and a *count*
is how many of some thing the line has. Each row says that a sum of measures and counts is at most its limit.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import product as combinations_of
from typing import NamedTuple

import numpy as np

from linedesign.family.bits import bit_set, members_of, union
from linedesign.solvers.bounds.serial_sets import busiest_products, serial_sets
from linedesign.solvers.evaluate.arrays import NONE, Flags, Floats, Ints
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.shares import STEPS, rounded_share, stepped_share
from linedesign.solvers.evaluate.windows import Windows

# Each further rounding, window or stage can only raise the bound, but adds rows to the linear program.
_ROUNDINGS, _MOST_WINDOWS, _MOST_TIMED_WINDOWS, _MOST_STAGES = range(4), 40, 8, 8


class Pool(NamedTuple):
    copies: int
    stages: int
    """A bit set: one stage, or all if they are too many to tell apart."""
    sides: int = 0
    """Where stations work by side: the bit set of the head's units."""
    on_turret: bool = False


class Measure(NamedTuple):
    """It is 0 for a head that performs none of the bit set `bundles`."""

    bundles: int
    product: int = NONE
    """Whose cycle the head takes a share of. With NONE, each head counts as 1."""
    rounding: int = 0
    step: int = 0
    """The parameter of `rounded_share`, or if this one is not 0, of `stepped_share`."""


@dataclass
class Row:
    measures: list[tuple[Pool, Measure, float]]
    counts: dict[int, float]
    """Each with its weight."""
    limit: float = 0


@dataclass
class Space:
    instance: Instance
    windows: Windows
    occupied: set[int]
    """Each bit set of sides that a head may occupy."""
    scores: list[int] = field(default_factory=list)
    """Of each count."""
    pools: list[Pool] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        instance, stations = self.instance, self.instance.stations
        self._all = (1 << len(instance.bundles)) - 1
        self._products = busiest_products(instance, self.windows)
        stages = list(members_of(union(instance.bundles.stages, range(len(instance.bundles)))))
        kinds = combinations_of(
            stations.copies, [1 << each for each in stages] if len(stages) <= _MOST_STAGES else [-1]
        )
        self.stations = {
            Pool(copies, stage): self._count(stations.scores[copies - 1])
            for copies, stage in kinds
            if min(stations.capacities[copies - 1]) >= 0
        }
        """The count of each kind of station."""
        self._units, self._turrets = dict[Pool, int](), dict[Pool, int]()
        """The counts of each kind of unit, and of those among them that are turrets."""
        for kind in self.stations:
            if stations.by_side:
                self._room_of_units(kind)
            else:
                self._room_of_steps(kind)
        for number, (before, after) in enumerate(self._windows()):
            self._room_between(
                before, after, timed=number < _MOST_TIMED_WINDOWS and stations.activation != "sequential"
            )
        self.rows.append(Row([], self._all_stations(-1), -self.windows.fewest))
        self._reuse_of_installed_stations()
        self.measures = list(dict.fromkeys(measure for row in self.rows for _, measure, _ in row.measures))

    def shares(self, pool: Pool, times: Ints) -> Floats:
        """[head, measure], given [head, product], as if each head had a part in every measure."""
        products, roundings, steps = np.array([each[1:] for each in self.measures]).T
        capacities = np.maximum(self.instance.stations.capacities[pool.copies - 1], 1)[products]
        own = np.minimum(times[:, products] + self.instance.stations.index_time * pool.on_turret, capacities)
        shares = np.where(steps, stepped_share(own, capacities, steps), rounded_share(own, capacities, roundings))
        return np.where(products == NONE, 1, shares)

    @cached_property
    def touches(self) -> Flags:
        """[bundle, measure]: whether a head that performs the bundle has a part in the measure."""
        sets = {each.bundles: list(members_of(each.bundles)) for each in self.measures}
        touches = np.zeros((len(self.instance.bundles), len(self.measures)), bool)
        for index, each in enumerate(self.measures):
            touches[sets[each.bundles], index] = True
        return touches

    @cached_property
    def serves(self) -> Flags:
        """[bundle, product]. The last column is true, so that NONE stands for a measure without a product."""
        products = range(len(self.instance.stations.capacities[0]))
        return np.array([[*(own >> each & 1 for each in products), 1] for own in self.instance.bundles.products], bool)

    def rents(self, of_rows: Floats) -> Floats:
        """[pool, measure], from a price for each row."""
        pools, measures = ({each: index for index, each in enumerate(own)} for own in (self.pools, self.measures))
        rents = np.zeros((len(pools), len(measures)))
        for row, price in zip(self.rows, of_rows.tolist(), strict=True):
            for pool, measure, weight in row.measures:
                rents[pools[pool], measures[measure]] += price * weight
        return rents

    def _count(self, score: int) -> int:
        self.scores.append(score)
        return len(self.scores) - 1

    def _all_stations(self, weight: float) -> dict[int, float]:
        return dict.fromkeys(self.stations.values(), weight)

    def _room_of_steps(self, kind: Pool) -> None:
        self.pools.append(kind)
        self._slots([kind], kind)
        for bundles in self._serial_sets:
            self.rows += [Row([(kind, each, 1)], {self.stations[kind]: -1}) for each in self._measures_of_time(bundles)]

    def _room_of_units(self, kind: Pool) -> None:
        stations, every, own = self.instance.stations, Measure(self._all), self.stations[kind]
        pools = [kind._replace(sides=sides) for sides in self._unit_sides]
        units = {}
        for side in members_of(union(self._unit_sides, range(len(self._unit_sides)))):
            unit, turret = kind._replace(sides=1 << side), kind._replace(sides=1 << side, on_turret=True)
            units[side] = self._units[unit] = self._count(kind.copies * stations.unit_score)
            alone = Row([(pool, every, 1) for pool in pools if pool.sides >> side & 1 and not pool.on_turret], {})
            alone.counts[units[side]] = -1
            if stations.turret_slots > 1:
                pools.append(turret)
                turrets = self._turrets[unit] = self._count(kind.copies * stations.turret_score)
                alone.counts[turrets] = 1
                self.rows.append(Row([(turret, every, 1)], {turrets: -stations.turret_slots}))
                self.rows += [Row([(turret, each, 1)], {turrets: -1}) for each in self._measures_of_time(self._all)]
            self.rows += [alone, Row([], {units[side]: 1, own: -1})]
        for sides in self.instance.bundles.side_exclusions:
            counts = {units[side]: 1.0 for side in members_of(sides) if side in units}
            self.rows.append(Row([], {**counts, own: 1 - sides.bit_count()}))
        self.rows.append(Row([], {**dict.fromkeys(units.values(), 1), own: -stations.most_units}))
        self.pools += pools
        self._slots(pools, kind)

    def _slots(self, pools: list[Pool], kind: Pool) -> None:
        heads = [(pool, Measure(self._all), 1 / self.instance.stations.slots) for pool in pools]
        self.rows.append(Row(heads, {self.stations[kind]: -1}))

    def _measures_of_time(self, bundles: int) -> list[Measure]:
        """For bundles whose heads run in turn. In a station's only step, even a short one leaves no room."""
        activation = self.instance.stations.activation
        if activation == "parallel":
            return [Measure(bundles)]
        shares = [(rounding, 0) for rounding in _ROUNDINGS]
        if activation == "sequential":
            shares += [(0, step) for step in STEPS]
        return [Measure(bundles, product, *share) for product, share in combinations_of(self._products, shares)]

    def _room_between(self, before: int, after: int, timed: bool) -> None:
        """The bundles that need so many stations before and after them must all fit on the others."""
        stations, windows = self.instance.stations, self.windows
        inside = Measure(
            bit_set(b for b, own in enumerate(windows.before) if own >= before and windows.after[b] >= after)
        )
        if stations.slots < len(self.instance.bundles):
            heads = [(pool, inside, 1 / stations.slots) for pool in self.pools]
            self.rows.append(Row(heads, self._all_stations(-1), -before - after))
        if stations.by_side:
            sides = [self._units_for(inside, sides) for sides in sorted({unit.sides for unit in self._units})]
            self.rows += [Row(each.measures, each.counts | self._all_stations(-1), -before - after) for each in sides]
            counts = {count: weight for each in sides for count, weight in each.counts.items()}
            most, heads = stations.most_units, [term for each in sides for term in each.measures]
            self.rows.append(Row(heads, counts | self._all_stations(-most), -most * (before + after)))
        elif timed:
            for measure in (each for own in self._serial_sets for each in self._measures_of_time(own & inside.bundles)):
                heads = [(pool, measure, 1) for pool in self.pools]
                self.rows.append(Row(heads, self._all_stations(-1), -before - after))

    def _units_for(self, inside: Measure, side: int) -> Row:
        """At least how many units of the side perform some of these bundles."""
        stations, sides = self.instance.stations, self.instance.bundles.sides
        outside = (bundle for bundle in members_of(self._all & ~inside.bundles) if self.windows.on_turret[bundle])
        pools = [pool for pool in self.pools if pool.sides & side]
        if any(stations.unit_sides(sides[bundle]) == side for bundle in outside):
            return Row([(pool, inside, 1 / stations.turret_slots if pool.on_turret else 1) for pool in pools], {})
        turrets = {count: 1.0 for unit, count in self._turrets.items() if unit.sides == side}
        return Row([(pool, inside, 1) for pool in pools if not pool.on_turret], turrets)

    def _reuse_of_installed_stations(self) -> None:
        """Each count here saves money, and is limited by what is installed and by what the line has."""
        stations = self.instance.stations
        reuses = [
            {
                copies: self._count(old - new)
                for copies, old, new in zip(stations.copies, own, stations.scores, strict=True)
            }
            for own in stations.reuse_scores
        ]
        self.rows += [Row([], dict.fromkeys(own.values(), 1), 1) for own in reuses]
        for copies in stations.copies if reuses else ():
            built = {count: -1.0 for kind, count in self.stations.items() if kind.copies == copies}
            self.rows.append(Row([], built | {own[copies]: 1 for own in reuses}))
        self._reuse_of(self._units, stations.installed_units, stations.unit_score)
        self._reuse_of(self._turrets, stations.installed_turrets, stations.turret_score)

    def _reuse_of(self, counts: dict[Pool, int], installed: list[int], score: int) -> None:
        copies = self.instance.stations.installed_copies
        for side in members_of(union(installed, range(len(installed)))):
            saved = self._count(-score)
            standing = sum(each for each, sides in zip(copies, installed, strict=True) if sides >> side & 1)
            needed = {count: -float(unit.copies) for unit, count in counts.items() if unit.sides == 1 << side}
            self.rows += [Row([], {saved: 1}, standing), Row([], {saved: 1, **needed})]

    def _windows(self) -> list[tuple[int, int]]:
        """Some bundle lies in each, so every line is longer than both its ends."""
        ends = set(zip(self.windows.before, self.windows.after, strict=True))
        ends |= {(before, 0) for before, _ in ends} | {(0, after) for _, after in ends}
        return sorted(ends - {(0, 0)}, key=lambda each: (sum(each), each))[:_MOST_WINDOWS]

    @cached_property
    def _serial_sets(self) -> list[int]:
        sequential = self.instance.stations.activation == "sequential"
        return [self._all] if sequential else serial_sets(self.instance, self.windows)

    @cached_property
    def _unit_sides(self) -> list[int]:
        """Each bit set of units that a listed option can have."""
        return sorted({self.instance.stations.unit_sides(each) for each in self.occupied})
