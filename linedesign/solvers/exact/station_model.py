"""The program for stations whose heads run one after another. Each rule is one method; `k` is a station."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product as pairs

import mip

from linedesign.family.bits import members_of
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.scaling import coarse_times
from linedesign.solvers.evaluate.station_load import Load, Use
from linedesign.solvers.runtime.highs import at_most, new_model, optimise
from linedesign.solvers.runtime.protocol import Reporter


class StationModel:
    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance = instance
        self.model = new_model(instance.task.seed)
        self.stations = range(horizon)
        self.bundles = range(instance.bundle_count)
        self.opened = self._binaries()
        self.built = [self._by_copies(opened, mip.BINARY) for opened in self.opened]
        """[station][copies - 1]"""
        self.placed = [self._binaries() for _ in instance.heads]
        """[head][station]"""
        self.performs = [
            {bundle: self._binaries() if head.partial else placed for bundle in head.bundles}
            for head, placed in zip(instance.heads, self.placed, strict=True)
        ]
        """[head][bundle][station]"""
        self.done_at = [
            [mip.xsum(self.performs[head][bundle][k] for head in heads) for k in self.stations]
            for bundle, heads in enumerate(instance.heads_of)
        ]
        """[bundle][station]"""
        self.copied = [[self._by_copies(each, mip.CONTINUOUS) for each in placed] for placed in self.placed]
        """[head][station][copies - 1]"""
        self.cover()
        self.precedence_between_stations()
        self.activation_order()
        self.cycle_time()
        self.inclusion()
        self.exclusion()
        self.size()
        self.copies()
        self.pins()
        self.model.objective = mip.minimize(self.score())

    def solve(
        self,
        report: Reporter,
        on_line: Callable[[list[Load], int], None],
        on_bound: Callable[[int], None] | None,
        most: float,
        max_nodes: int = mip.INT_MAX,
        on_iterations: Callable[[int], None] | None = None,
    ) -> float:
        """Look for lines that score at most `most`, and pass each on with its score. Returns a bound on those."""
        overloaded: list[list[mip.Var]] = []
        objective = self.model.objective

        def offer(values: Sequence[float]) -> None:
            loads = {k: self._load(values, k) for k in self.stations if values[self.opened[k].idx] > 0.5}
            overloaded[:] = [
                [each for each in self._choices(k) if values[each.idx] > 0.5]
                for k, load in loads.items()
                if not self.instance.fits(load)
            ]
            if not overloaded:
                score = sum(round(weight) * round(values[each.idx]) for each, weight in objective.expr.items())
                on_line(list(loads.values()), score + self.instance.base_score)

        if most < math.inf:
            at_most(self.model, most)
        while True:
            outcome = optimise(self.model, report, offer, on_bound, max_nodes, on_iterations)
            if outcome.values is None or not overloaded:
                return outcome.bound
            # Only the rounding in `coarse_times` lets such a station through.
            for chosen in overloaded:
                self.model += mip.xsum(chosen) <= len(chosen) - 1

    def cover(self) -> None:
        for done_at in self.done_at:
            self.model += mip.xsum(done_at) == 1
        for head, placed, performs in zip(self.instance.heads, self.placed, self.performs, strict=True):
            if not head.partial:
                continue
            self.model += mip.xsum(placed) <= 1
            for k in self.stations:
                self.model += placed[k] <= mip.xsum(each[k] for each in performs.values())
                for each in performs.values():
                    self.model += each[k] <= placed[k]

    def precedence_between_stations(self) -> None:
        done_by = [[self.model.add_var(ub=1) for _ in self.stations] for _ in self.bundles]
        for bundle, k in pairs(self.bundles, self.stations):
            self.model += done_by[bundle][k] == self.done_at[bundle][k] + (done_by[bundle][k - 1] if k else 0)
        for (before, after), k in pairs(self.instance.task.arcs, self.stations):
            self.model += done_by[before][k] >= done_by[after][k]

    def activation_order(self) -> None:
        """No circuit among the chosen heads: bundles get ranks that rise along arcs and agree within a head."""
        if all(len(head.bundles) == 1 for head in self.instance.heads):
            return
        top = self.instance.bundle_count
        rank = [self.model.add_var(ub=top) for _ in self.bundles]
        for performs in self.performs:
            if len(performs) > 1:
                head_rank = self.model.add_var(ub=top)
                for bundle, where in performs.items():
                    self.model += rank[bundle] - head_rank <= top * (1 - mip.xsum(where))
                    self.model += head_rank - rank[bundle] <= top * (1 - mip.xsum(where))
        for before, after in self.instance.task.arcs:
            both = [head for head in self.instance.heads_of[before] if after in self.performs[head]]
            together = [self.model.add_var(ub=1) for _ in both]
            for head, same_head in zip(both, together, strict=True):
                self.model += same_head <= mip.xsum(self.performs[head][before])
                self.model += same_head <= mip.xsum(self.performs[head][after])
            self.model += rank[after] >= rank[before] + 1 - mip.xsum(together)

    def cycle_time(self) -> None:
        for product, capacities in enumerate(zip(*self.instance.capacities, strict=True)):
            times = coarse_times([head.times[product] for head in self.instance.heads], capacities[-1])
            rooms = coarse_times(capacities, capacities[-1])
            for k in self.stations:
                room = mip.xsum(each * built for each, built in zip(rooms, self.built[k], strict=True))
                self.model += self._time(times, product, k) <= room

    def inclusion(self) -> None:
        for (first, *others), k in pairs(self.instance.task.inclusions, self.stations):
            for other in others:
                self.model += self.done_at[first][k] == self.done_at[other][k]

    def exclusion(self) -> None:
        for k in self.stations:
            for heads in self.instance.block_exclusions:
                self.model += mip.xsum(self.placed[head][k] for head in heads) <= len(heads) - 1
            for bundles in self.instance.bundle_exclusions:
                self.model += mip.xsum(self.done_at[bundle][k] for bundle in bundles) <= len(bundles) - 1
            for sides in self.instance.side_exclusions:
                self.model += mip.xsum(self._occupied(side, k) for side in members_of(sides)) <= sides.bit_count() - 1
        # A head that is used whole and breaks such a rule was never listed.
        for bundles, head in pairs(self.instance.same_head_exclusions, range(len(self.performs))):
            if self.instance.heads[head].partial and self.performs[head].keys() >= set(bundles):
                self.model += (
                    mip.xsum(each for bundle in bundles for each in self.performs[head][bundle]) <= len(bundles) - 1
                )

    def size(self) -> None:
        for k in self.stations:
            heads = mip.xsum(placed[k] for placed in self.placed)
            self.model += heads <= self.instance.slots * self.opened[k]
            self.model += heads >= self.opened[k]
            if k:
                self.model += self.opened[k] <= self.opened[k - 1]

    def copies(self) -> None:
        """A head is bought as often as its station is built."""
        if len(self.instance.copies) > 1:
            for copied, k in pairs(self.copied, self.stations):
                for of_head, of_station in zip(copied[k], self.built[k], strict=True):
                    self.model += of_head <= of_station

    def pins(self) -> None:
        for head, placed in zip(self.instance.heads, self.placed, strict=True):
            if head.pin:
                self.model += placed[head.pin - 1] == 1
            elif head.required:
                self.model += mip.xsum(placed) == 1

    def score(self) -> mip.LinExpr:
        instance = self.instance
        reuses = self._reuse_of_installed_stations()
        terms = []
        for k, built in enumerate(self.built):
            terms += [score * each for score, each in zip(instance.station_scores, built, strict=True)]
            for scores, where in zip(instance.reuse_scores, reuses, strict=True):
                savings = [new - old for new, old in zip(instance.station_scores, scores, strict=True)]
                terms.append(-self._saved(savings, built, where[k]))
        for head, copied in zip(instance.heads, self.copied, strict=True):
            away = [score + move for score, move in zip(head.scores, head.move_scores, strict=True)]
            for k in self.stations:
                terms += [score * each for score, each in zip(away, copied[k], strict=True)]
                if head.home is not None:
                    terms.append(-self._saved(head.move_scores, copied[k], reuses[head.home][k]))
        return mip.xsum(terms) + instance.base_score

    def _saved(self, savings: Sequence[int], by_copies: Sequence[mip.Var], reused: mip.Var) -> mip.LinExpr:
        """The saving for the number of copies that is chosen, if the installed station is reused."""
        earned = [self.model.add_var(var_type=mip.BINARY) for _ in savings]
        self.model += mip.xsum(earned) <= reused
        for each, chosen in zip(earned, by_copies, strict=True):
            self.model += each <= chosen
        return mip.xsum(saving * each for saving, each in zip(savings, earned, strict=True))

    def _reuse_of_installed_stations(self) -> list[list[mip.Var]]:
        """[installed station][station]. Each is reused once at most, and they keep their order."""
        reuses = [self._binaries() for _ in range(self.instance.installed_stations)]
        for k in self.stations:
            self.model += mip.xsum(where[k] for where in reuses) <= self.opened[k]
            for old, where in enumerate(reuses):
                self.model += mip.xsum(where[k:]) + mip.xsum(later[k] for later in reuses[old + 1 :]) <= 1
        return reuses

    def _time(self, times: Sequence[int], product: int, k: int) -> mip.LinExpr:
        """How long the station's heads work on the product."""
        return mip.xsum(time * self._runs(head, product, k) for head, time in enumerate(times))

    def _occupied(self, side: int, k: int) -> mip.Var:
        occupied = self.model.add_var(ub=1)
        for bundle in self.bundles:
            if self.instance.bundle_sides[bundle] >> side & 1:
                self.model += occupied >= self.done_at[bundle][k]
        return occupied

    def _runs(self, head: int, product: int, k: int) -> mip.Var:
        performs = self.performs[head]
        needed = [bundle for bundle in performs if self.instance.bundle_products[bundle] >> product & 1]
        if not needed:
            return 0
        if not self.instance.heads[head].partial or len(needed) == len(performs):
            return self.placed[head][k]
        runs = self.model.add_var(ub=1)
        for bundle in needed:
            self.model += runs >= performs[bundle][k]
        return runs

    def _binaries(self) -> list[mip.Var]:
        return [self.model.add_var(var_type=mip.BINARY) for _ in self.stations]

    def _by_copies(self, whole: mip.Var, kind: str) -> list[mip.Var]:
        """A variable for each number of copies, which add up to `whole`."""
        if len(self.instance.copies) == 1:
            return [whole]
        parts = [self.model.add_var(var_type=kind, ub=1) for _ in self.instance.copies]
        self.model += mip.xsum(parts) == whole
        return parts

    def _choices(self, k: int) -> Iterator[mip.Var]:
        """The binaries that decide whether the station keeps its cycle time. One may come twice."""
        yield from self.built[k]
        yield from (where[k] for performs in self.performs for where in performs.values())

    def _heads_on(self, values: Sequence[float], k: int) -> list[int]:
        return [head for head, placed in enumerate(self.placed) if values[placed[k].idx] > 0.5]

    def _load(self, values: Sequence[float], k: int) -> Load:
        uses = [
            Use(
                self.instance.heads[head],
                tuple(bundle for bundle, where in self.performs[head].items() if values[where[k].idx] > 0.5),
            )
            for head in self._heads_on(values, k)
        ]
        return Load(uses, copies=next(copies for copies, each in enumerate(self.built[k], 1) if values[each.idx] > 0.5))
