"""The selection model: which options to use and how many stations, but not what goes where.

Every valid line satisfies it, so its optimum is a lower bound, and its duals are prices for the beam search.
"""

import math
from collections.abc import Iterable, Iterator, Sequence

import mip
import numpy as np

from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.lists import split, transpose
from linedesign.solvers.plain.cover.exact_cover import ExactCover
from linedesign.solvers.plain.cover.measures import plain_measures, rounded_measures
from linedesign.solvers.plain.cover.obstacles import precedes
from linedesign.solvers.plain.cover.prices import Prices
from linedesign.solvers.runtime.highs import at_most, new_model, solve_for_duals, tune_for_a_quick_bound

# Comparing every pair of more options than this takes longer than learning the circuits as they come up.
_MOST_OPTIONS_TO_PAIR = 2500


def relaxation_prices(cover: ExactCover, stations: float, rent: float, rounded: int) -> Prices | None:
    """Prices from the duals of the linear program. It has `stations` for nothing, and pays `rent` for each more.

    `rounded` is the finest rounded measure that it takes in. None if HiGHS does not solve it.
    """
    measures = np.hstack([plain_measures(cover), rounded_measures(cover, rounded)])
    scale = cover.dearest / 100
    model = new_model()
    used = [model.add_var(obj=score / scale) for score in cover.scores.tolist()]
    rented = model.add_var(obj=rent / scale)
    performers = split(cover.performers)[: cover.required]
    covered = [model.add_constr(_total(used, options) == 1) for options in performers]
    counts = [model.add_var(obj=surcharge / scale) for surcharge in cover.surcharges.tolist()]
    model.add_constr(mip.xsum(counts) - rented <= stations)
    space = _capacity_rows(model, cover, used, counts, measures)
    inclusions = [
        (options, excess, model.add_constr(_weighted([used[option] for option in options], excess) <= 0))
        for options, excess in _inclusion_rows(cover, measures)
    ]
    if not solve_for_duals(model):
        return None
    items = np.zeros(cover.item_count)
    items[: cover.required] = [row.pi * scale for row in covered]
    rents = np.array([[max(0.0, -row.pi) * scale for row in rows] for rows in space])
    option_space = (measures * rents[cover.kinds]).sum(axis=1)
    for options, excess, row in inclusions:
        option_space[options] += max(0.0, -row.pi) * scale * excess
    return Prices(items, option_space, float((rents.sum(axis=1) - cover.surcharges).max()))


class Selection:
    """The model in integers. It keeps the cuts that it is given from one solve to the next."""

    def __init__(self, cover: ExactCover, seed: int) -> None:
        self.cover = cover
        self.model = new_model(seed)
        tune_for_a_quick_bound(self.model)
        self.used = [self.model.add_var(var_type=mip.BINARY, obj=score) for score in cover.scores.tolist()]
        self.stations = self.model.add_var(var_type=mip.INTEGER, ub=cover.most_stations)
        new_stations = self.model.add_var(var_type=mip.INTEGER, obj=cover.station_score)
        self.model += new_stations >= self.stations - cover.installed
        self.measures = np.hstack([plain_measures(cover), rounded_measures(cover, 2)])
        self._to_beat = math.inf
        self.each_item_once()
        self.capacity()
        self.inclusions_fit_one_station()
        self.no_circuit_of_two()

    def each_item_once(self) -> None:
        for item, options in enumerate(split(self.cover.performers)):
            total = _total(self.used, options)
            self.model += total == 1 if item < self.cover.required else total <= 1

    def capacity(self) -> None:
        counts = [self.model.add_var(var_type=mip.INTEGER, obj=each) for each in self.cover.surcharges.tolist()]
        self.model += mip.xsum(counts) == self.stations
        _capacity_rows(self.model, self.cover, self.used, counts, self.measures)

    def inclusions_fit_one_station(self) -> None:
        for options, excess in _inclusion_rows(self.cover, self.measures):
            self.model += _weighted([self.used[option] for option in options], excess) <= 0

    def no_circuit_of_two(self) -> None:
        """Two options that must each run before the other are not both used."""
        cover = self.cover
        if len(cover) > _MOST_OPTIONS_TO_PAIR:
            return
        before = precedes(cover, np.arange(len(cover)))
        clash = before & before.T
        performers = split(cover.performers)
        for options in performers:
            clash[np.ix_(options, options)] = False
        items = split(cover.items)
        for option, row in enumerate(clash):
            # The options of one item exclude each other already, so one row serves for all of them.
            while (left := np.flatnonzero(row[:option])).size:
                rivals = max(([each for each in performers[item] if row[each]] for item in items[left[0]]), key=len)
                self.forbid([option, *rivals], most=1)
                row[rivals] = False

    def forbid(self, options: Sequence[int], most: int | None = None) -> None:
        self.model += _total(self.used, options) <= (most or len(options) - 1)

    def chosen(self, values: Sequence[float]) -> list[int]:
        return [option for option, used in enumerate(self.used) if values[used.idx] > 0.5]

    def restrict(self, fewest: int, most: int, to_beat: float) -> None:
        """Leave out the numbers of stations, and the scores, that are known to bring nothing."""
        self.stations.lb, self.stations.ub = fewest, most
        if to_beat < self._to_beat:
            self._to_beat = to_beat
            at_most(self.model, to_beat - 1)


def _capacity_rows(
    model: mip.Model, cover: ExactCover, used: Sequence[mip.Var], counts: Sequence[mip.Var], measures: Floats
) -> list[list[mip.Constr]]:
    """[kind, measure]: the options of a kind fit on the stations of that kind, of which there are `counts`."""
    return [
        [model.add_constr(_weighted(used, measure * (cover.kinds == kind)) <= count) for measure in measures.T]
        for kind, count in enumerate(counts)
    ]


def _inclusion_rows(cover: ExactCover, measures: Floats) -> Iterator[tuple[Ints, Floats]]:
    """The options that perform an inclusion share a station, so by each measure they add up to at most 1.

    The 1 is split among the inclusion's bundles and moved to the left, which gives a row with 0 on the right.
    """
    touching = split(transpose(cover.groups, len(cover.group_sizes)))
    for members, size in zip(touching[: cover.inclusions], cover.group_sizes, strict=False):
        if members:
            options, counts = np.unique(members, return_counts=True)
            for excess in np.unique(measures[options] - counts[:, None] / size, axis=1).T:
                if excess.max() > 1e-9:
                    yield options, excess


def _total(variables: Sequence[mip.Var], indices: Iterable[int]) -> mip.LinExpr:
    return mip.LinExpr(expr={variables[index]: 1 for index in indices})


def _weighted(variables: Sequence[mip.Var], weights: Floats) -> mip.LinExpr:
    return mip.LinExpr(expr={each: weight for each, weight in zip(variables, weights.tolist(), strict=True) if weight})
