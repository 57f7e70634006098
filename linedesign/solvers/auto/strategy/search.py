"""What one lane knows: its best line, and a bound for each number of stations."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from linedesign.solvers.auto.beam.engine import Engine
from linedesign.solvers.auto.beam.kernel.records import Ints
from linedesign.solvers.auto.beam.passes import Found, Pass, beam_search
from linedesign.solvers.auto.bounds.measures import fewest_stations, pins_can_be_met
from linedesign.solvers.auto.bounds.obstacles import obstacles
from linedesign.solvers.auto.bounds.prices import Prices, plain_prices
from linedesign.solvers.auto.bounds.selection import relaxation_prices
from linedesign.solvers.auto.cover.exact_cover import ExactCover, Stations
from linedesign.solvers.auto.cover.options import Options


class Finished(Exception):  # noqa: N818
    """The lane's bound has met its line, or has ruled out every line."""


class Search:
    """Scores here leave out the instance's `base_score`."""

    def __init__(self, options: Options, engine: Engine, lane: int) -> None:
        task = options.instance.task
        self.options, self.engine, self.cover = options, engine, options.cover
        self.rng = np.random.default_rng([task.seed % 2**64, lane])
        self._base = options.instance.base_score
        self.line: Stations = options.stations(task.start) if task.start else []
        self.score = math.inf if task.start_score is None else float(task.start_score - self._base)
        self.bounds = np.full(self.cover.most_stations + 1, -math.inf)
        """For each number of stations, the least that a line with so many can score, if it beats `score`."""
        self._prices: dict[int, Prices] = {}

    def begin(self) -> None:
        """The bounds that need no search."""
        cover = self.cover
        possible = cover.can_cover and pins_can_be_met(cover)
        if not possible or (not cover.has_choice and obstacles(cover, range(len(cover)))):
            self.raise_bounds(0, cover.most_stations, math.inf)
        self.raise_bounds(0, fewest_stations(cover) - 1, math.inf)
        self._learn(plain_prices(self.cover, 0))
        self._learn(self.guide)

    @property
    def open_counts(self) -> Ints:
        """The numbers of stations with which a better line may exist."""
        return np.flatnonzero(self.bounds < self.score)

    @cached_property
    def guide(self) -> Prices:
        """Prices that value space at what a station costs, or more if the limit on stations makes it scarce."""
        cover = self.cover
        rent = max(cover.station_score, 0.01 * np.abs(cover.scores).max(), 1)
        prices = self.relax(cover, rent=rent)
        if cover.most_stations < 2 * fewest_stations(cover):
            scarce = self.relax(cover, stations=0.85 * cover.most_stations, rent=10 * cover.dearest)
            return max(prices, scarce, key=lambda each: each.station_space)
        return prices

    def prices_for(self, stations: int) -> Prices:
        """The best prices for proving that no line with so many stations is better."""
        if stations not in self._prices:
            rent = 100 * self.cover.dearest
            self._prices[stations] = self.relax(self.cover, stations=stations, rent=rent, rounded=2)
            self._learn(self._prices[stations])
        return self._prices[stations]

    def relax(self, cover: ExactCover, *, rent: float, stations: float = 0, rounded: int = 0) -> Prices:
        self.engine.spend(2000 + 30 * len(cover))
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
        """The best line of a few options, with no chance in it."""
        few = self.cover.only(chosen)
        if not few.can_cover:
            return Found(None, to_beat, to_beat)
        most = few.most_stations
        if few.station_score and to_beat < math.inf:
            spare = to_beat - 1 - few.least_shares(few.scores).sum()
            most = min(most, int(spare / few.station_score + 1e-6) + few.installed)
        if most < 1:
            return Found(None, to_beat, to_beat)
        plan = Pass(self.relax(few, rent=max(1, few.station_score)), 1, most, width, 200 * width)
        found = beam_search(self.engine, few, plan, to_beat)
        return replace(found, stations=found.stations and [chosen[load].tolist() for load in found.stations])

    def offer(self, stations: Stations, score: float) -> None:
        if score >= self.score or len(stations) > self.cover.most_stations:
            return
        self.line, self.score = stations, score
        chosen = np.sort(np.concatenate(stations))
        if self.cover.has_choice and len(chosen) <= 60:
            # The same heads then give the same line, whichever lane chose them and however.
            tidy = self.pack(chosen, 30, score + 1)
            if tidy.stations:
                self.line, self.score = tidy.stations, tidy.score
        self.engine.report.line(self.options.instance.line(self.options.loads(self.line)))
        self._report_bound()

    def raise_bounds(self, fewest: int, most: int, bound: float) -> None:
        self.bounds[fewest : most + 1] = np.maximum(self.bounds[fewest : most + 1], bound)
        self._report_bound()

    def show_bound(self, bound: float) -> None:
        """Report a bound on the lines that beat `score`."""
        bound = min(bound, self.score)
        if self.options.complete and bound == math.inf:
            self.engine.report.infeasible()
        elif self.options.complete and bound > -math.inf:
            self.engine.report.bound(int(bound) + self._base)

    def _learn(self, prices: Prices) -> None:
        counts = np.arange(len(self.bounds))
        margins = prices.margin(self.cover, counts)
        self.bounds = np.maximum(self.bounds, np.ceil(prices.bounds(self.cover, counts) - margins))
        self._report_bound()

    def _report_bound(self) -> None:
        self.show_bound(self.bounds.min())
        if self.bounds.min() >= self.score:
            raise Finished
