"""Choose the heads first, one at a time in precedence order, and only then pack them onto stations.

Where large heads fit together in few ways, the prices hardly tell a head that leads on from one that strands the rest.
A beam that takes one head in each step, and favours the states that have come furthest, finds the chains that hold.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count

import numpy as np

from linedesign.solvers.auto.arrays import NONE
from linedesign.solvers.auto.beam.passes import Pass, beam_search, widest
from linedesign.solvers.auto.bounds.prices import Prices
from linedesign.solvers.auto.strategy.search import Search

_FIRST_WIDTH, _GROWTH = 100, 2
# A state's rank falls by this multiple of the prices of the units that it has covered. Each pass draws one.
_EAGERNESS = (1.0, 1.5, 2.5, 4.0)
# The heads of the latest passes are also searched together, as the halves of two chains may make a better one.
_POOL, _PACKING_WIDTH = 200, 50


def heads_first(search: Search) -> Iterator[None]:
    """Yields after each pass. It proves nothing."""
    cover, guide = search.cover, search.guide
    no_station = np.zeros(len(cover))
    free = replace(cover, scores=cover.scores + guide.space, move_scores=no_station, pins=np.full(len(cover), NONE))
    free = replace(free, slots=1, station_score=0.0, most_stations=cover.required, inclusions=0, installed=0)
    free = replace(free, group_sizes=np.full_like(cover.group_sizes, cover.required + 1))
    prices, worth = Prices(guide.items, no_station, 0.0), cover.sum_over_items(guide.items)
    pool: dict[int, None] = {}
    for number in count():
        width = min(_FIRST_WIDTH * _GROWTH ** (number // 2), widest(free, free.most_stations))
        bonus = search.rng.choice(_EAGERNESS) * worth
        found = beam_search(
            search.engine, free, Pass(prices, 1, free.most_stations, width, 10**6, number % 2 == 1, bonus), math.inf
        )
        chosen = list(chain(*found.stations or []))
        pool = dict.fromkeys([*chain(*search.line), *chosen, *pool][: max(_POOL, 2 * len(chosen))])
        for options in (chosen, list(pool)) if chosen else ():
            packed = search.pack(np.array(sorted(options)), _PACKING_WIDTH, search.score)
            if packed.stations:
                search.offer(packed.stations, packed.score)
        yield
