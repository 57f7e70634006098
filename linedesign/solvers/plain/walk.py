"""The walk: improving a line by letting the beam rebuild one part of it at a time."""

import math
from dataclasses import replace

import numpy as np

from linedesign.solvers.evaluate.arrays import NONE, Ints
from linedesign.solvers.plain.beam.passes import Found, Pass, beam_search
from linedesign.solvers.plain.beam.ranking_bonus import ranking_bonus
from linedesign.solvers.plain.cover.exact_cover import ExactCover, Stations
from linedesign.solvers.plain.cover.prices import Prices
from linedesign.solvers.plain.regions import Regions
from linedesign.solvers.plain.search import Search

# Ranges to draw from. A larger part can change more, and takes longer to search.
_STATIONS, _STATIONS_WITH_FEW_OPTIONS, _BUNDLES_WITH_NEW_OPTIONS = (6, 13), (15, 35), (15, 50)
_FEW_OPTIONS_CHANCE, _GATHERING_CHANCE = 0.35, 0.8
# Rents, as multiples of the usual one. A high rent buys faster heads to save a station; a low one cheaper heads.
_RENT_IF_TOO_LONG, _RENTS_TO_GATHER, _RENT_FOR_CHEAP_HEADS, _RENTS_IF_INSTALLED = 3, (1, 1, 1.5), 0.5, (0.2, 0.5, 1)
# A rebuilt part may be worse by this share of a station, so that the walk does not stay in one place.
_TOLERANCE = 0.02
_REACHES, _BUDGET = (25, 40), 2000


class Walk:
    """It has a line of its own, which may be worse than the best, and may have too many stations."""

    def __init__(self, search: Search) -> None:
        self.search, self.cover, self.rng = search, search.cover, search.rng
        self.regions = Regions(self.cover, search.guide, self.rng)
        self.line: Stations = []
        self._best_seen = math.inf

    def step(self, width: int) -> None:
        if self.search.line and self.search.score < self._best_seen:
            self.line, self._best_seen = self.search.line, self.search.score
        if self.cover.installed:
            self._swap_heads(2 * width)
        elif self.cover.has_choice and self.rng.random() < _FEW_OPTIONS_CHANCE:
            self._rebuild_window(int(self.rng.integers(*_STATIONS_WITH_FEW_OPTIONS)), 2 * width, few_options=True)
        else:
            self._rebuild_window(int(self.rng.integers(*_STATIONS)), width, few_options=False)

    def _swap_heads(self, width: int) -> None:
        """With installed stations no part can be priced alone. So search the whole line, with few options to choose."""
        search = self.search
        options = self.regions.options_near(self.line, int(self.rng.integers(*_BUNDLES_WITH_NEW_OPTIONS)))
        few = self.cover.only(options)
        prices = search.relax(few, rent=search.guide.station_space * self.rng.choice(_RENTS_IF_INSTALLED))
        found = beam_search(search.engine, few, self._plan(few, prices, few.most_stations, width), search.score)
        if found.stations:
            search.offer(_in_terms_of(options, found), found.score)

    def _rebuild_window(self, size: int, width: int, few_options: bool) -> None:
        """Rebuild some stations, mostly so as to leave one of them nearly empty for a later step to drop."""
        search, cover, rng = self.search, self.cover, self.rng
        head, window, tail = self.regions.window(self.line, size)
        near = self.regions.options_near(window, int(rng.integers(*_BUNDLES_WITH_NEW_OPTIONS))) if few_options else None
        part, options = cover.within(window, head + tail, near)
        part = part.after_stations(len(head))
        same_length = any(cover.pins[load].max() != NONE for load in tail)
        loads = [np.searchsorted(options, load).tolist() for load in window]
        spare = cover.most_stations - len(self.line)
        gather = spare < 0 or rng.random() < _GATHERING_CHANCE
        factor = _RENT_IF_TOO_LONG if spare < 0 else rng.choice(_RENTS_TO_GATHER) if gather else _RENT_FOR_CHEAP_HEADS
        rent = search.guide.station_space * factor
        part = replace(part, station_score=rent) if gather else part
        prices = search.relax(part, rent=rent)
        to_beat = part.highest_score(loads)
        plan = self._plan(part, prices, len(window) + (spare > 0 and not gather and not same_length), width)
        if gather:
            # The score to beat is that of the present stations, with the emptiest one's unused rent taken off.
            used = min(prices.space[load].sum() - part.surcharges[part.kinds[load[0]]] for load in loads)
            to_beat += used - prices.station_space + _TOLERANCE * rent + 1
            plan = replace(plan, refund=1)
        if not few_options:
            items = part.items_of(loads[::-1] if plan.backward else loads)
            plan = replace(plan, sequence=items[items < len(part.order)], reach=rng.choice([*_REACHES, part.required]))
        found = beam_search(search.engine, part, plan, to_beat)
        if found.stations and (len(found.stations) == len(window) or not same_length):
            self.line = head + _in_terms_of(options, found) + tail
            search.offer(self.line, cover.highest_score(self.line))

    def _plan(self, part: ExactCover, prices: Prices, most: int, width: int) -> Pass:
        backward = self.rng.random() < 0.5 and not part.pinned
        return Pass(
            prices,
            1,
            most,
            width,
            _BUDGET,
            backward,
            prices.station_space * ranking_bonus(part, self.rng, backward),
        )


def _in_terms_of(options: Ints, found: Found) -> Stations:
    return [options[load].tolist() for load in found.stations or []]
