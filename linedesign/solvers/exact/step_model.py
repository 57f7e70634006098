"""The program for stations whose heads may work at once. A *turn* is one step of one station."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product as pairs

import mip

from linedesign.family.bits import members_of, union
from linedesign.solvers.evaluate.station_load import Load
from linedesign.solvers.exact.station_model import StationModel

Turn = tuple[int, int]


class StepModel(StationModel):
    def activation_order(self) -> None:
        self.steps = range(1 if self.instance.activation == "parallel" else self.instance.slots)
        self.turns = list(pairs(self.stations, self.steps))
        self.starts = [self._by_step(placed) for placed in self.placed]
        """[head][turn]"""
        self.works = [
            {bundle: self._by_step(where) if head.partial else starts for bundle, where in performs.items()}
            for head, starts, performs in zip(self.instance.heads, self.starts, self.performs, strict=True)
        ]
        """[head][bundle][turn]"""
        self.one_step_for_each_head()
        self.precedence_between_steps()
        self.one_head_on_each_side()
        self.no_empty_step_in_between()

    def one_step_for_each_head(self) -> None:
        for head, starts, works in zip(self.instance.heads, self.starts, self.works, strict=True):
            for when, turn in pairs(works.values() if head.partial else (), self.turns):
                self.model += when[turn] <= starts[turn]

    def precedence_between_steps(self) -> None:
        """By each turn, what comes after is done only if what comes before was done a turn sooner, or by its head."""
        done_by = [[self.model.add_var(ub=1) for _ in self.turns] for _ in self.bundles]
        for bundle, (index, turn) in pairs(self.bundles, enumerate(self.turns)):
            now = mip.xsum(self.works[head][bundle][turn] for head in self.instance.heads_of[bundle])
            self.model += done_by[bundle][index] == now + (done_by[bundle][index - 1] if index else 0)
        for before, after in self.instance.task.arcs:
            both = [head for head in self.instance.heads_of[before] if after in self.works[head]]
            for index, turn in enumerate(self.turns):
                together = mip.xsum(self._performs_both(head, before, after, turn) for head in both)
                self.model += done_by[after][index] <= together + (done_by[before][index - 1] if index else 0)

    def one_head_on_each_side(self) -> None:
        for side, turn in pairs(range(self.instance.side_count), self.turns):
            self.model += mip.xsum(self._occupies(head, side, turn) for head in self._heads_on_side(side)) <= 1

    def no_empty_step_in_between(self) -> None:
        """This only spares the solver lines that differ in nothing else."""
        for k, step in pairs(self.stations, self.steps[1:]):
            earlier, later = (mip.xsum(starts[k, each] for starts in self.starts) for each in (step - 1, step))
            self.model += later <= (self.instance.slots - step) * earlier

    def _time(self, times: Sequence[int], product: int, k: int) -> mip.LinExpr:
        """A step lasts as long as the head of each bundle, and as the head on each side."""
        instance, lengths = self.instance, [self.model.add_var() for _ in self.steps]

        def time(head: int, bundle: int) -> int:
            performed = [bundle] if instance.heads[head].partial else instance.heads[head].bundles
            return times[head] * (union(instance.bundle_products, performed) >> product & 1)

        by_bundle = [[(head, bundle) for head in heads] for bundle, heads in enumerate(instance.heads_of)]
        by_side = [
            [
                (head, instance.heads[head].bundles[0])
                for head in self._heads_on_side(side)
                if not instance.heads[head].partial
            ]
            for side in range(instance.side_count)
        ]
        for rivals in (*by_bundle, *by_side):
            timed = [(length, self.works[head][bundle]) for head, bundle in rivals if (length := time(head, bundle))]
            for step in self.steps if timed else ():
                self.model += lengths[step] >= mip.xsum(length * when[k, step] for length, when in timed)
        return mip.xsum(lengths)

    def _by_step(self, by_station: Sequence[mip.Var]) -> dict[Turn, mip.Var]:
        if len(self.steps) == 1:
            return {(k, 0): each for k, each in enumerate(by_station)}
        parts = {turn: self.model.add_var(var_type=mip.BINARY) for turn in self.turns}
        for k, whole in enumerate(by_station):
            self.model += mip.xsum(parts[k, step] for step in self.steps) == whole
        return parts

    def _heads_on_side(self, side: int) -> list[int]:
        sides = self.instance.bundle_sides
        return [
            index for index, head in enumerate(self.instance.heads) if side in members_of(union(sides, head.bundles))
        ]

    def _occupies(self, head: int, side: int, turn: Turn) -> mip.Var:
        if not self.instance.heads[head].partial:
            return self.starts[head][turn]
        occupies = self.model.add_var(ub=1)
        for bundle, when in self.works[head].items():
            if self.instance.bundle_sides[bundle] >> side & 1:
                self.model += occupies >= when[turn]
        return occupies

    def _performs_both(self, head: int, one: int, other: int, turn: Turn) -> mip.Var:
        if not self.instance.heads[head].partial:
            return self.starts[head][turn]
        both = self.model.add_var(ub=1)
        for bundle in (one, other):
            self.model += both <= self.works[head][bundle][turn]
        return both

    def _choices(self, k: int) -> Iterator[mip.Var]:
        yield from self.built[k]
        yield from (when[k, step] for works in self.works for when in works.values() for step in self.steps)

    def _load(self, values: Sequence[float], k: int) -> Load:
        steps = [
            next(step for step in self.steps if values[self.starts[head][k, step].idx] > 0.5)
            for head in self._heads_on(values, k)
        ]
        return replace(super()._load(values, k), steps=steps)
