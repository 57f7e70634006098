"""Select, then pack: python-mip chooses the heads and gives a bound, and the beam tries to make a line of them."""

import math
from collections.abc import Sequence

import numpy as np

from linedesign.solvers.auto.bounds.obstacles import obstacles
from linedesign.solvers.auto.bounds.selection import Selection
from linedesign.solvers.auto.strategy.search import Search
from linedesign.solvers.highs import optimise

_WORK_TO_START, _WORK_FOR_EACH_OPTION = 20_000, 100
# The nodes of the first solve: enough to finish a small model, and in a large one little more than the root.
_SMALL_MODEL, _NODES_IF_SMALL, _NODES_IF_LARGE = 1000, 3000, 20
# A solve that runs out of nodes starts afresh, so the next gets several times as many.
_GROWTH, _MOST_NODES = 4, 10**6
# Of the selections that a solve meets, the last few are the cheapest, and only they are packed.
_SELECTIONS_PACKED = 4
# A narrow pass settles most packings. The wide one follows only for few heads, where it is still quick.
_NARROW, _MEDIUM, _WIDE, _FEW_HEADS = 20, 100, 2000, 60
# All heads proposed so far are also searched together, while there are no more than this.
_POOL = 200


class SelectAndPack:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.selection = Selection(search.cover, int(search.rng.integers(2**31)))
        self.proposed: set[int] = set()
        """The options of the selections that might have beaten the best line."""
        self.exhausted = False
        self._nodes = _NODES_IF_SMALL if len(search.cover) <= _SMALL_MODEL else _NODES_IF_LARGE
        self._undecided = math.inf
        """Some selections are cut off although their packing was not searched through. This is their least bound."""

    def step(self) -> None:
        """Solve the selection model once, and cut off each selection that it met and that cannot be better."""
        search, cover = self.search, self.search.cover
        counts = search.open_counts
        self.selection.restrict(int(counts[0]), int(counts[-1]), search.score)
        met: dict[tuple[int, ...], None] = {}

        def remember(values: Sequence[float]) -> None:
            met[tuple(self.selection.chosen(values))] = None

        model = self.selection.model
        search.engine.spend(_WORK_TO_START + _WORK_FOR_EACH_OPTION * len(cover))
        meter = search.engine.meter(model.num_nz)
        outcome = optimise(model, search.engine.report, remember, self._show_bound, self._nodes, meter)
        self._raise_bounds(outcome.bound)
        self.exhausted = outcome.bound >= search.score
        self._nodes = self._nodes if outcome.solved else min(_GROWTH * self._nodes, _MOST_NODES)
        for chosen in list(reversed(met))[:_SELECTIONS_PACKED]:
            self._try(chosen)
        if 0 < len(pool := sorted(self.proposed.union(*search.line))) <= _POOL:
            self._pack(pool, _MEDIUM)

    def _try(self, chosen: tuple[int, ...]) -> None:
        """Forbid what makes the selection impossible. If nothing does, pack it, and forbid it as a whole."""
        search = self.search
        self.proposed.update(chosen)
        if found_obstacles := obstacles(search.cover, chosen):
            for obstacle in found_obstacles:
                self.selection.forbid(obstacle)
            return
        for width in (_NARROW, _WIDE if len(chosen) <= _FEW_HEADS else _MEDIUM):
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
