"""Choose the heads first, one at a time in precedence order, and only then pack them onto stations.

Where large heads fit together in few ways, the prices hardly tell a head that leads on from one that strands the rest.
A beam that takes one head in each step, and favours the states that have come furthest, finds the chains that hold.
"""

import math
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.plain.beam.passes import Pass, beam_search, widest
from linedesign.solvers.plain.cover.exact_cover import NO_DEADLINE, ExactCover
from linedesign.solvers.plain.cover.prices import Prices
from linedesign.solvers.plain.search import Search

_FIRST_WIDTH, _GROWTH = 100, 2
# A state's rank falls by this multiple of the prices of the bundles that it has covered. Each pass draws one.
_EAGERNESS = (1.0, 1.5, 2.5, 4.0)
# The heads of the latest passes are also searched together, as the halves of two chains may make a better one.
_POOL, _PACKING_WIDTH = 200, 50
# It goes on in earnest while one of its last two passes has come within this share of the best line.
_CLOSE = 0.1


class HeadsFirst:
    """It finds lines, and proves nothing."""

    def __init__(self, search: Search) -> None:
        self.search, self._pool = search, list[int]()
        self._scores: list[float] = []

    @property
    def promising(self) -> bool:
        return len(self._scores) < 2 or min(self._scores[-2:]) <= (1 + _CLOSE) * self.search.score

    def step(self) -> None:
        """One pass, from each end of the line in turn."""
        search, number = self.search, len(self._scores)
        cover, guide = self._one_head_at_a_time, search.guide
        width = min(_FIRST_WIDTH * _GROWTH ** (number // 2), widest(cover, cover.most_stations))
        bonus = search.rng.choice(_EAGERNESS) * cover.sum_over_items(guide.items)
        prices = Prices(guide.items, np.zeros(len(cover)), 0.0)
        plan = Pass(prices, 1, cover.most_stations, width, len(cover) ** 2, number % 2 == 1, bonus)
        chosen = list(chain(*beam_search(search.engine, cover, plan, math.inf).stations or []))
        self._scores.append(self._pack(chosen, math.inf) if chosen else math.inf)
        self._pool = list(dict.fromkeys([*chain(*search.line), *chosen, *self._pool]))[: max(_POOL, 2 * len(chosen))]
        if self.promising and self._pool:
            self._pack(self._pool, search.score)

    def _pack(self, options: list[int], to_beat: float) -> float:
        found = self.search.pack(np.array(sorted(options)), _PACKING_WIDTH, to_beat)
        if found.stations:
            self.search.offer(found.stations, found.score)
        return found.score

    @cached_property
    def _one_head_at_a_time(self) -> ExactCover:
        """Stations of one slot that cost nothing and have no rules. Each head pays its rent instead."""
        cover = self.search.cover
        return replace(
            cover,
            scores=cover.scores + self.search.guide.space,
            slots=1,
            station_score=0.0,
            surcharges=0 * cover.surcharges,
            most_stations=cover.required,
            inclusions=0,
            group_sizes=np.full_like(cover.group_sizes, cover.required + 1),
            pins=np.full(len(cover), NONE),
            deadlines=np.full_like(cover.deadlines, NO_DEADLINE),
        )
