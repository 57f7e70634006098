"""Select, then pack: python-mip chooses the heads and gives a bound, and the beam tries to make a line of them."""

import math
from collections.abc import Sequence

import numpy as np

from linedesign.solvers.auto.bounds.obstacles import obstacles
from linedesign.solvers.auto.bounds.selection import Selection
from linedesign.solvers.auto.strategy.search import Search
from linedesign.solvers.highs import optimise


class SelectAndPack:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.selection = Selection(search.cover, int(search.rng.integers(2**31)))
        self.proposed: set[int] = set()
        """The options of the selections that might have beaten the best line."""
        self.exhausted = False
        self.work = 0
        """What the solves so far count for. HiGHS's own effort is not known before it starts."""
        self._nodes = 3000 if len(search.cover) <= 1000 else 20
        self._undecided = math.inf
        """The least bound of a selection that was cut off although its packing search gave up."""

    def step(self) -> None:
        """Solve the selection model once, and cut off each selection that it met and that cannot be better."""
        search, cover = self.search, self.search.cover
        counts = search.open_counts
        self.selection.restrict(int(counts[0]), int(counts[-1]), search.score)
        met: dict[tuple[int, ...], None] = {}

        def remember(values: Sequence[float]) -> None:
            met[tuple(self.selection.chosen(values))] = None

        work = 100_000 + min(10 * len(cover) ** 2, 10_000 * len(cover))
        self.work += work
        search.engine.spend(work)
        outcome = optimise(self.selection.model, search.engine.report, remember, self._show_bound, self._nodes)
        self._raise_bounds(outcome.bound)
        self.exhausted = outcome.bound >= search.score
        self._nodes = self._nodes if outcome.solved else min(4 * self._nodes, 10**6)
        for chosen in list(met)[:-5:-1]:
            self._try(chosen)
        if 0 < len(pool := sorted(self.proposed.union(*search.line))) <= 200:
            self._pack(pool, 100)

    def _try(self, chosen: tuple[int, ...]) -> None:
        search = self.search
        self.proposed.update(chosen)
        if found_obstacles := obstacles(search.cover, chosen):
            for obstacle in found_obstacles:
                self.selection.forbid(obstacle)
            return
        for width in (20, 2000 if len(chosen) <= 60 else 100):
            if (bound := self._pack(chosen, width)) >= search.score:
                break
        else:
            self._undecided = min(self._undecided, bound)
        self.selection.forbid(chosen)

    def _pack(self, options: Sequence[int], width: int) -> float:
        found = self.search.pack(np.array(options), width, self.search.score)
        if found.stations:
            self.search.offer(found.stations, found.score)
        return found.bound

    def _show_bound(self, bound: int) -> None:
        """HiGHS calls back at moments that vary from run to run, so this must leave the search as it is."""
        self.search.show_bound(min(bound, self._undecided))

    def _raise_bounds(self, bound: float) -> None:
        self.search.raise_bounds(0, self.search.cover.most_stations, min(bound, self._undecided))
