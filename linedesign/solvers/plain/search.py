"""What a lane knows when it searches listed options with the beam: its line in options, and their prices."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from linedesign.model.line import Line
from linedesign.solvers.evaluate.arrays import Ints
from linedesign.solvers.plain.beam.passes import Found, Pass, beam_search
from linedesign.solvers.plain.cover.exact_cover import ExactCover, Stations
from linedesign.solvers.plain.cover.measures import fewest_stations, pins_can_be_met
from linedesign.solvers.plain.cover.obstacles import obstacles
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.cover.prices import Prices, plain_prices
from linedesign.solvers.plain.cover.selection import relaxation_prices
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Knowledge

# Packing the heads of each new line again takes milliseconds up to this size and width, and may save a station.
_MOST_HEADS_TO_REPACK, _REPACKING_WIDTH = 60, 30
_PACKING_BUDGET = 200
# Even free stations get a rent, so that the search fills them: this share of what a bundle costs at best. A share of
# the dearest head could outweigh all the heads that a good line has.
_LEAST_RENT = 0.05
# Rents, as multiples of the dearest head.
_SCARCE_RENT, _PROHIBITIVE_RENT = 10, 100
# No real line fills its stations to the brim, so space counts as scarce from this share of the limit on.
_USABLE_SHARE = 0.85
_WORK_OF_PRICES, _WORK_FOR_EACH_OPTION = 2000, 30


class Search(Knowledge):
    """For stations that run their heads one after another."""

    def __init__(self, options: Options, engine: Engine, lane: int) -> None:
        self.options, self.cover = options, options.cover
        self.line: Stations = []
        """The best line, if all its heads are among the options."""
        self._prices: dict[int, Prices] = {}
        super().__init__(options.instance, engine, lane)

    @property
    def proves(self) -> bool:
        return self.options.complete

    def adopt(self, line: Line, score: float) -> None:
        super().adopt(line, score)
        self.line = self.options.stations(line)

    def offer_line(self, line: Line, score: float) -> None:
        if stations := self.options.stations(line):
            self.offer(stations, score)
        else:
            super().offer_line(line, score)

    def begin(self) -> None:
        """The bounds that need no search."""
        cover = self.cover
        possible = cover.can_cover and pins_can_be_met(cover)
        if not possible or (not cover.has_choice and obstacles(cover, range(len(cover)))):
            self.raise_bounds(0, cover.most_stations, math.inf)
        self.raise_bounds(0, fewest_stations(cover) - 1, math.inf)
        self._learn(plain_prices(self.cover, 0))
        self._learn(self.guide)

    @cached_property
    def guide(self) -> Prices:
        """The prices that steer the search for lines.

        A station's rent is its score, or more if the limit on stations is near enough to make space scarce.
        """
        cover = self.cover
        rent = max(cover.station_score, _LEAST_RENT * np.abs(cover.least_shares(cover.scores)).mean(), 1)
        prices = self.relax(cover, rent=rent, rounded=3 if cover.has_copies else 0)
        if cover.most_stations < 2 * fewest_stations(cover):
            scarce = self.relax(cover, stations=_USABLE_SHARE * cover.most_stations, rent=_SCARCE_RENT * cover.dearest)
            return max(prices, scarce, key=lambda each: each.station_space)
        return prices

    def prices_for(self, stations: int) -> Prices:
        """The best prices for proving that no line with so many stations is better."""
        if stations not in self._prices:
            rent = _PROHIBITIVE_RENT * self.cover.dearest
            self._prices[stations] = self.relax(self.cover, stations=stations, rent=rent, rounded=2)
            self._learn(self._prices[stations])
        return self._prices[stations]

    def relax(self, cover: ExactCover, *, rent: float, stations: float = 0, rounded: int = 0) -> Prices:
        """Prices for these options, from the linear program where that can do better than the quick ones."""
        self.engine.spend(_WORK_OF_PRICES + _WORK_FOR_EACH_OPTION * len(cover))
        if not cover.has_choice and not stations:
            return plain_prices(cover, rent)
        return relaxation_prices(cover, stations, rent, rounded) or plain_prices(cover, rent)

    def run(self, plan: Pass) -> Found:
        """A pass over the whole cover."""
        found = beam_search(self.engine, self.cover, plan, self.score)
        if found.stations:
            self.offer(found.stations, found.score)
        self.raise_bounds(plan.fewest, plan.most, found.bound)
        return found

    def pack(self, chosen: Ints, width: int, to_beat: float) -> Found:
        """The best line that these few options make. It draws no random number, so it is the same in every lane."""
        few = self.cover.only(chosen)
        if not few.can_cover:
            return Found(None, to_beat, to_beat)
        most = few.most_stations
        if few.station_score and to_beat < math.inf:
            spare = to_beat - 1 - few.least_shares(few.scores).sum()
            most = min(most, int(spare / few.station_score + 1e-6) + few.installed)
        if most < 1:
            return Found(None, to_beat, to_beat)
        plan = Pass(self.relax(few, rent=max(1, few.station_score)), 1, most, width, _PACKING_BUDGET * width)
        found = beam_search(self.engine, few, plan, to_beat)
        return replace(found, stations=found.stations and [chosen[load].tolist() for load in found.stations])

    def offer(self, stations: Stations, score: float) -> None:
        """Report a line of options, if it is the best so far and within the limit on stations."""
        if score >= self.score or len(stations) > self.cover.most_stations:
            return
        chosen = np.sort(np.concatenate(stations))
        if self.cover.has_choice and len(chosen) <= _MOST_HEADS_TO_REPACK:
            # The same heads then give the same line, whichever lane chose them and however.
            tidy = self.pack(chosen, _REPACKING_WIDTH, score + 1)
            if tidy.stations:
                stations, score = tidy.stations, tidy.score
        super().offer_line(self.instance.line(self.options.loads(stations)), score)

    def _learn(self, prices: Prices) -> None:
        counts = np.arange(len(self.bounds))
        self.learn(np.ceil(prices.bounds(self.cover, counts) - prices.margin(self.cover, counts)))
