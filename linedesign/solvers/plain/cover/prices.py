"""Lagrangian prices for items and for the space of a station. Any prices give a true bound; good ones a tight one.

Give each item a price and charge each option a rent for the space that it takes. An option's *reduced score* is its
score plus its rent, less the prices of its items. For any valid line,

    score = all item prices + its options' reduced scores + its stations' scores - its options' rents.

The reduced scores are at least the items' least shares of them, and the rents at most one full rent for each station.
Putting those limits in gives the bound.
"""

from dataclasses import dataclass, replace

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.plain.cover.exact_cover import ExactCover
from linedesign.solvers.plain.cover.measures import plain_measures

_ABOUT_AS_BUSY = 0.95


@dataclass(frozen=True)
class Prices:
    items: Floats
    """0 for an item that need not be covered."""
    space: Floats
    """For each option. No valid station holds more than `station_space` plus its surcharge."""
    station_space: float

    def only(self, options: Ints) -> "Prices":
        return replace(self, space=self.space[options])

    def reduced(self, cover: ExactCover) -> Floats:
        return cover.scores + self.space - cover.sum_over_items(self.items)

    def margin(self, cover: ExactCover, stations: Ints) -> Floats:
        """For each of these numbers of stations, more than the rounding errors in a bound can come to."""
        size = np.abs(self.items).sum() + np.abs(self.reduced(cover)).sum()
        return np.asarray(1e-6 + 1e-13 * (size + stations * (cover.dearest + self.station_space)))

    def bounds(self, cover: ExactCover, stations: Ints) -> Floats:
        """For each of these numbers of stations, the least score of a line, before rounding."""
        options = self.items.sum() + cover.least_shares(self.reduced(cover)).sum()
        new_stations = np.maximum(stations - cover.installed, 0)
        return np.asarray(options + cover.station_score * new_stations - self.station_space * stations)

    def worthwhile(self, cover: ExactCover, fewest: int, most: int, ceiling: float) -> Ints:
        """The options that can be in a line that scores at most `ceiling`, sorted by reduced score for each item."""
        reduced = self.reduced(cover)
        least = self.bounds(cover, np.arange(fewest, most + 1)).min()
        if not np.isfinite(least):
            return np.zeros(0, np.int64)
        options = np.flatnonzero(least + reduced - cover.sum_over_items(cover.least_shares(reduced)) <= ceiling)
        return options[np.argsort((reduced / cover.sizes)[options], kind="stable")]


def plain_prices(cover: ExactCover, rent: float) -> Prices:
    """Quick prices without a linear program: rent is charged by the measures that are nearest to full."""
    measures = plain_measures(cover)
    work = cover.least_shares(measures).sum(axis=0)
    busiest = work >= _ABOUT_AS_BUSY * work.max()
    space = (rent + cover.surcharges[cover.kinds]) * measures[:, busiest].mean(axis=1)
    return Prices(cover.least_shares(cover.scores + space), space, float(rent))
