"""The exact program for lines of `fewest` to `most` stations. Each rule is one method; `k` is a station."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from itertools import product as combinations_of

import mip

from linedesign.family.bits import members_of
from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.evaluate.features import PLAIN, Feature
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Load
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.exact.places import Places, Slot
from linedesign.solvers.exact.station_rows import StationRows
from linedesign.solvers.runtime.highs import Model, OnSolution, Outcome, new_model

SUPPORTED = PLAIN | {Feature.STEPS, Feature.COPIES, Feature.BY_SIDE, Feature.STAGES}
Optimiser = Callable[[Model, OnSolution], Outcome]
"""It minimises the model, and passes on each better solution."""


class ExactProgram:
    """All its numbers are whole, and every variable has an upper limit."""

    def __init__(self, instance: Instance, windows: Windows, fewest: int, most: int) -> None:
        self.instance, self.windows, self.model = instance, windows, new_model(instance.task.seed)
        self.places = places = Places(self.model, instance, windows, fewest, most)
        self.stations, self.bundles = places.stations, range(len(instance.bundles))
        self.steps = range(instance.stations.slots if instance.stations.activation == "mixed" else 1)
        self.done_by = [self._running_total(bundle) for bundle in self.bundles]
        """[bundle][station, step]: whether it is done at the end of that step."""
        self.station_rows = [StationRows(places, k) for k in self.stations]
        self.cover()
        self.precedence()
        self.no_circuit()
        self.inclusion()
        self.exclusion()
        self.stages()
        self.no_gap_between_stations()
        self.model.objective = mip.minimize(self.score())

    def solve(self, optimise: Optimiser, on_line: Callable[[list[Load], int], None]) -> Outcome:
        """Each better line is passed on with its score."""
        overloaded: list[list[mip.Var]] = []
        objective, places = self.model.objective, self.places

        def offer(values: Sequence[float]) -> None:
            loads = {k: places.load(values, k) for k in self.stations if values[places.opened[k].idx] > 0.5}
            overloaded[:] = [self._choices(values, k) for k, load in loads.items() if not self.instance.fits(load)]
            if not overloaded:
                score = sum(round(weight) * round(values[each.idx]) for each, weight in objective.expr.items())
                on_line(list(loads.values()), score + self.instance.base_score)

        while True:
            outcome = optimise(self.model, offer)
            if outcome.values is None or not overloaded:
                return outcome
            # Only the rounding in `coarse_times` lets such a station through.
            for chosen in overloaded:
                self.model += mip.xsum(chosen) <= len(chosen) - 1

    def cover(self) -> None:
        """Also the pins: a pinned head has slots on its own station only."""
        for done_by in self.done_by:
            self.model += mip.xsum([done_by[self.stations[-1], self.steps[-1]]]) == 1
        for head, slots in zip(self.instance.heads, self.places.of_head, strict=True):
            if head.required:
                self.model += _taken(slots) == 1
            elif head.partial:
                self.model += _taken(slots) <= 1
            for slot in slots if head.partial else ():
                self.model += slot.taken <= mip.xsum(slot.performs.values())
                for done in slot.performs.values():
                    self.model += done <= slot.taken

    def precedence(self) -> None:
        """What comes after is done only if what comes before was done sooner, or in a way that keeps the order."""
        turns = list(combinations_of(self.stations, self.steps))
        for before, after in self.instance.task.arcs:
            for previous, (k, step) in pairwise([(-1, 0), *turns]):
                if k < self.windows.before[after] or k >= len(self.stations) - self.windows.after[before]:
                    continue
                earlier, later = self.done_by[before].get(previous, 0), self.done_by[after].get(previous, 0)
                first, second = (self._slots(bundle, k, step) for bundle in (before, after))
                together = [
                    self._both(slot, before, after)
                    for slot in first
                    if self._is_closed(slot) and after in slot.performs
                ]
                in_turn = [slot.performs[before] for slot in first if not self._is_closed(slot)]
                self.model += mip.xsum([self.done_by[after][k, step]]) <= earlier + mip.xsum([*together, *in_turn])
                for turret in sorted({slot.place.turret for slot in second}) if self.instance.stations.by_side else ():
                    there = mip.xsum(slot.performs[after] for slot in second if slot.place.turret == turret)
                    beside = [slot.performs[before] for slot in first if slot.place.turret == turret]
                    self.model += later + there <= earlier + mip.xsum(together if turret == NONE else beside)

    def no_circuit(self) -> None:
        """Where heads take turns without steps, bundles get ranks that rise along arcs and agree within a head."""
        heads, top = self.instance.heads, len(self.bundles)
        if all(map(self._is_closed, (slot for slots in self.places.on_station for slot in slots))):
            return
        rank = [self.model.add_var(ub=top) for _ in self.bundles]
        tied = defaultdict[tuple[mip.Var, mip.Var], list[mip.Var]](list)
        for head, slots in zip(heads, self.places.of_head, strict=True):
            if head.partial:
                own = self.model.add_var(ub=top)
                for slot in slots:
                    for bundle, done in slot.performs.items():
                        tied[rank[bundle], own].append(done)
            for one, other in () if head.partial else pairwise(head.bundles):
                tied[rank[one], rank[other]] += [slot.taken for slot in slots]
        for (low, high), ties in tied.items():
            self.model += low - high <= top * (1 - mip.xsum(ties))
            self.model += high - low <= top * (1 - mip.xsum(ties))
        for before, after in self.instance.task.arcs:
            slots = [slot for k in self.stations for slot in self.places.of_bundle[before, k]]
            together = mip.xsum(self._both(slot, before, after) for slot in slots if after in slot.performs)
            self.model += rank[after] >= rank[before] + 1 - together

    def inclusion(self) -> None:
        for bundles, k in combinations_of(self.instance.bundles.inclusions, self.stations):
            for one, other in pairwise(bundles):
                self.model += self._done_at(one, k) == self._done_at(other, k)

    def exclusion(self) -> None:
        instance, bundles = self.instance, self.instance.bundles
        for k in self.stations:
            for heads in instance.block_exclusions:
                slots = (slot for head in heads for slot in self.places.of_head[head] if slot.place.station == k)
                self.model += _taken(slots) <= len(heads) - 1
            for rule in bundles.station_exclusions:
                self.model += mip.xsum(self._done_at(bundle, k) for bundle in rule) <= len(rule) - 1
            for sides in bundles.side_exclusions:
                self.model += mip.xsum(self._occupied(side, k) for side in members_of(sides)) <= sides.bit_count() - 1
            # A head that is used whole and breaks a rule for one head was never listed.
            for rule in bundles.head_exclusions:
                for slot in self.places.of_bundle[rule[0], k]:
                    if slot.performs.keys() >= set(rule):
                        self.model += mip.xsum(slot.performs[bundle] for bundle in rule) <= len(rule) - 1

    def stages(self) -> None:
        """`reached[k][stage]` says whether the station is in that stage or a later one."""
        count = len(self.instance.task.problem.all_stages)
        if count < 2:
            return
        reached: list[list[mip.Var]] = [
            [1, *(self.places.binary() for _ in range(count - 1)), 0] for _ in self.stations
        ]
        for k, stage in combinations_of(self.stations, range(1, count)):
            self.model += reached[k][stage] >= reached[k][stage + 1]
            self.model += reached[k][stage] >= (reached[k - 1][stage] if k else 0)
        for bundle, k in combinations_of(self.bundles, self.stations):
            own, done = list(members_of(self.instance.bundles.stages[bundle])), self.done_by[bundle]
            self.model += mip.xsum([done[k, self.steps[-1]]]) <= reached[k][own[0]]
            self.model += mip.xsum([reached[k][own[-1] + 1]]) <= done.get((k - 1, self.steps[-1]), 0)
            if len(own) <= own[-1] - own[0]:
                self.model += self._done_at(bundle, k) <= mip.xsum(reached[k][s] - reached[k][s + 1] for s in own)

    def no_gap_between_stations(self) -> None:
        for earlier, later in pairwise(self.places.opened):
            self.model += later <= earlier

    def score(self) -> mip.LinExpr:
        stations, terms = self.instance.stations, list[mip.LinExpr]()
        reuses = self._reuse_of_installed_stations()
        for k, rows in enumerate(self.station_rows):
            terms += [stations.scores[copies - 1] * each for copies, each in rows.built.items()]
            terms += [copies * stations.unit_score * each for (copies, _), each in rows.units.items()]
            terms += [copies * stations.turret_score * each for (copies, _), each in rows.turrets.items()]
            for old, where in enumerate(reuses):
                terms += [self._saved(each, where[k]) for each in self._savings(rows, old)]
        for head, slots in zip(self.instance.heads, self.places.of_head, strict=True):
            moves = defaultdict(list)
            for _, (k, copies, _, _), taken, _ in slots:
                terms.append((head.scores[copies - 1] + head.move_scores[copies - 1]) * taken)
                moves[k].append((head.move_scores[copies - 1], taken))
            if head.home is not None:
                terms += [self._saved(own, reuses[head.home][k]) for k, own in moves.items()]
        return mip.xsum(terms) + self.instance.base_score

    def _savings(self, rows: StationRows, old: int) -> Iterator[list[tuple[int, mip.Var]]]:
        """What reusing the installed station saves on the station itself, and on each of its units and turrets."""
        stations = self.instance.stations
        yield [(stations.scores[c - 1] - stations.reuse_scores[old][c - 1], each) for c, each in rows.built.items()]
        for chosen, installed, score in (
            (rows.units, stations.installed_units[old], stations.unit_score),
            (rows.turrets, stations.installed_turrets[old], stations.turret_score),
        ):
            for side in members_of(installed):
                own = ((copies, each) for (copies, where), each in chosen.items() if where == side)
                yield [(min(copies, stations.installed_copies[old]) * score, each) for copies, each in own]

    def _saved(self, savings: Sequence[tuple[int, mip.Var]], reused: mip.Var) -> mip.LinExpr:
        """Minus the saving of whichever of these is chosen, if the installed station is reused."""
        earned = [self.places.binary() for _ in savings]
        self.model += mip.xsum(earned) <= reused
        for each, (_, chosen) in zip(earned, savings, strict=True):
            self.model += each <= chosen
        return mip.xsum(-saving * each for (saving, _), each in zip(savings, earned, strict=True))

    def _reuse_of_installed_stations(self) -> list[list[mip.Var]]:
        """[installed station][station]. Each is reused once at most, and they keep their order."""
        reuses = [[self.places.binary() for _ in self.stations] for _ in range(self.instance.stations.installed)]
        for k in self.stations if reuses else ():
            self.model += mip.xsum(where[k] for where in reuses) <= self.places.opened[k]
            for old, where in enumerate(reuses):
                self.model += mip.xsum(where[k:]) + mip.xsum(later[k] for later in reuses[old + 1 :]) <= 1
        return reuses

    def _running_total(self, bundle: int) -> dict[tuple[int, int], mip.Var | int]:
        totals: dict[tuple[int, int], mip.Var | int] = {}
        total: mip.Var | int = 0
        for k, step in combinations_of(self.stations, self.steps):
            if now := [slot.performs[bundle] for slot in self._slots(bundle, k, step)]:
                total, before = self.places.binary(), total
                self.model += total == before + mip.xsum(now)
            totals[k, step] = total
        return totals

    def _slots(self, bundle: int, k: int, step: int) -> list[Slot]:
        return [slot for slot in self.places.of_bundle[bundle, k] if slot.place.step == step]

    def _is_closed(self, slot: Slot) -> bool:
        """Whether no other head can follow this one within its step."""
        return self.instance.stations.activation != "sequential" and slot.place.turret == NONE

    def _done_at(self, bundle: int, k: int) -> mip.LinExpr:
        return mip.xsum(slot.performs[bundle] for slot in self.places.of_bundle[bundle, k])

    def _both(self, slot: Slot, one: int, other: int) -> mip.Var:
        """At most 1 if the head performs both here, and otherwise 0."""
        if not slot.head.partial:
            return slot.taken
        both = self.places.binary()
        for bundle in (one, other):
            self.model += both <= slot.performs[bundle]
        return both

    def _occupied(self, side: int, k: int) -> mip.Var:
        occupied = self.places.binary()
        for bundle in self.bundles:
            if self.instance.bundles.sides[bundle] >> side & 1:
                self.model += occupied >= self._done_at(bundle, k)
        return occupied

    def _choices(self, values: Sequence[float], k: int) -> list[mip.Var]:
        """The binaries that have put this load on the station."""
        every = {each.idx: each for slot in self.places.on_station[k] for each in slot.performs.values()}
        return [each for index, each in every.items() if values[index] > 0.5]


def _taken(slots: Iterable[Slot]) -> mip.LinExpr:
    return mip.xsum(slot.taken for slot in slots)
