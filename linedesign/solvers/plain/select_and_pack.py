"""Select, then pack: python-mip chooses the heads and gives a bound, and the beam tries to make a line of them."""

import math
from collections.abc import Sequence

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.plain.cover.obstacles import obstacles
from linedesign.solvers.plain.cover.selection import Selection
from linedesign.solvers.plain.search import Search
from linedesign.solvers.runtime.highs import optimise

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
_SOLVES_FOR_LONGER_LINES = 4
# An undecided packing is tried again, each time wider by the growth above, up to this width: about a second.
_WIDEST = 10_000


class SelectAndPack:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.selection = Selection(search.cover, int(search.rng.integers(2**31)))
        self.proposed: set[int] = set()
        """The options of the selections that might have beaten the best line."""
        self.exhausted = False
        self._solves = 0
        self._model_bounds = np.full(len(search.bounds), -math.inf)
        """For each number of stations, the model's bound on the selections that it still has."""
        self._nodes = _NODES_IF_SMALL if len(search.cover) <= _SMALL_MODEL else _NODES_IF_LARGE
        self._undecided: dict[tuple[int, ...], tuple[float, int]] = {}
        """The selections that were cut off before their packing was searched through: its bound and width so far."""

    def step(self) -> None:
        """Solve the selection model once, and cut off each selection that it met and that cannot be better."""
        search, cover = self.search, self.search.cover
        counts = search.open_counts
        # Selections for fewer stations than the best line has seldom pack, and are cut off one at a time. The beam
        # rules those numbers out faster, so the first few solves but one leave them to it, and later every other one.
        longer = counts[counts >= len(search.line)]
        whole = (
            self._solves == 0
            or (self._solves > _SOLVES_FOR_LONGER_LINES and self._solves % 2)
            or len(longer) in (0, len(counts))
        )
        self._solves += 1
        fewest, most = int((counts if whole else longer)[0]), int(counts[-1])
        self.selection.restrict(fewest, most, search.score)
        met: dict[tuple[int, ...], None] = {}

        def remember(values: Sequence[float]) -> None:
            met[tuple(self.selection.chosen(values))] = None

        model = self.selection.model
        search.engine.spend(_WORK_TO_START + _WORK_FOR_EACH_OPTION * len(cover))
        meter = search.engine.meter(model.num_rows, model.num_nz)
        on_bound = self._show_bound if whole else None
        outcome = optimise(model, search.engine.report, remember, on_bound, self._nodes, meter)
        self._model_bounds[fewest : most + 1] = np.maximum(self._model_bounds[fewest : most + 1], outcome.bound)
        self._raise_bounds()
        self.exhausted = bool(whole) and outcome.bound >= search.score
        self._nodes = self._nodes if outcome.solved else min(_GROWTH * self._nodes, _MOST_NODES)
        for chosen in list(reversed(met))[:_SELECTIONS_PACKED]:
            self._try(chosen)
        if 0 < len(pool := sorted(self.proposed.union(*search.line))) <= _POOL:
            self._pack(pool, _MEDIUM)
        self._pack_wider()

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
            self._undecided[chosen] = bound, width
        self.selection.forbid(chosen)

    def _pack_wider(self) -> None:
        """The undecided selection that holds the bound down most."""
        worth_it = [(bound, each) for each, (bound, width) in self._undecided.items() if width < _WIDEST]
        if worth_it and min(worth_it)[0] < self.search.score:
            bound, chosen = min(worth_it)
            width = _GROWTH * self._undecided[chosen][1]
            self._undecided[chosen] = max(bound, self._pack(chosen, width)), width
            self._raise_bounds()

    def _bounds_if_undecided(self) -> Floats:
        """For each number of stations, the least that a line of an undecided selection can score."""
        cover = self.search.cover
        stations = cover.station_score * np.maximum(np.arange(len(self._model_bounds)) - cover.installed, 0)
        each = (
            np.maximum(bound, cover.scores[list(chosen)].sum() + stations)
            for chosen, (bound, _) in self._undecided.items()
        )
        return np.asarray(np.min([np.full(len(stations), math.inf), *each], axis=0))

    def _raise_bounds(self) -> None:
        self.search.learn(np.minimum(self._model_bounds, self._bounds_if_undecided()))

    def _pack(self, options: Sequence[int], width: int) -> float:
        found = self.search.pack(np.array(options), width, self.search.score)
        if found.stations:
            self.search.offer(found.stations, found.score)
        return found.bound

    def _show_bound(self, bound: int) -> None:
        """HiGHS calls back at moments that vary from run to run, so this must leave the search as it is."""
        self.search.show_bound(min(bound, self._bounds_if_undecided().min()))
