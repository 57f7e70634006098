"""Improving a line by searching again near it."""

import math
from dataclasses import replace

import numpy as np

from linedesign.solvers.auto.beam_search import Pass, beam_search
from linedesign.solvers.auto.catalogue import Stations, owners, pick
from linedesign.solvers.auto.head_starts import head_starts
from linedesign.solvers.auto.kernel.records import Floats, Ints
from linedesign.solvers.auto.search import Search


class Walk:
    """A line that wanders. It may be worse than the best, and may have too many stations."""

    def __init__(self, search: Search) -> None:
        self.search, self.catalogue, self.rng = search, search.catalogue, search.rng
        self.line: Stations = []
        self._best_seen = math.inf
        self._visits = np.zeros(self.catalogue.item_count)
        self._appeal = np.exp(
            -np.maximum(search.guide.reduced(self.catalogue), 0) / (0.05 * self.catalogue.dearest)
        )

    def step(self, width: int) -> None:
        if self.search.score < self._best_seen:
            self.line, self._best_seen = self.search.line, self.search.score
        # Pins and installed stations tie a part of the line to its place, so it cannot be rebuilt alone.
        if self.catalogue.pinned or self.catalogue.installed:
            self._swap_heads(width)
        else:
            self._rebuild_window(width)

    def _swap_heads(self, width: int) -> None:
        """Search the whole line again, with its own options and those that lie within some related items."""
        catalogue = self.catalogue
        own = np.concatenate(self.line)
        free = np.arange(catalogue.item_count) >= catalogue.required
        size = min(catalogue.required, self.rng.integers(15, 50))
        item = np.argmin(self._visits[: catalogue.required] + self.rng.random(catalogue.required))
        while free[: catalogue.required].sum() < size:
            covering = np.intersect1d(own, pick(catalogue.performers, np.array([item])).values)
            free[catalogue.items_of([covering.tolist()])] = True
            item = np.argmax(self._pull(free) * ~free * self.rng.uniform(0.3, 1, len(free)))
        self._visits += free
        near = np.union1d(
            own, np.flatnonzero((catalogue.sum_over_items(~free) == 0) | (catalogue.homes >= 0))
        )
        few, backward = catalogue.only(near), self.rng.random() < 0.5
        prices = self.search.relax(few, rent=self.search.guide.station_space * self.rng.choice([0.2, 0.5, 1]))
        bonus = prices.station_space * head_starts(few, self.rng, backward)
        plan = Pass(prices, 1, catalogue.most_stations, 2 * width, 2000, backward, bonus)
        found = beam_search(self.search.engine, few, plan, self.search.score)
        if found.stations:
            self.search.offer([near[load].tolist() for load in found.stations], found.score)

    def _rebuild_window(self, width: int) -> None:
        """Rebuild some adjacent stations, mostly so as to gather their idle time on one, which may then go."""
        search, rng = self.search, self.rng
        head, window, tail = self._window(int(rng.integers(*SIZES)))
        self._visits[self.catalogue.items_of(window)] += 1
        part, options = self.catalogue.within(window, head + tail)
        loads = [np.searchsorted(options, load).tolist() for load in window]
        spare = self.catalogue.most_stations - len(self.line)
        rent = search.guide.station_space
        gather = spare < 0 or rng.random() < 0.8
        if gather:
            rent *= rng.choice(RENTS) if spare >= 0 else 3
            part = replace(part, station_score=rent)
        prices = search.relax(part, rent=rent if gather else rent / 2)
        to_beat = sum(part.scores[load].sum() + part.station_score for load in loads)
        if gather:
            to_beat += (
                min(prices.space[load].sum() for load in loads) - prices.station_space + 0.02 * rent + 1
            )
        backward = rng.random() < 0.5
        units = part.items_of(loads[::-1] if backward else loads)
        plan = Pass(
            prices,
            fewest=1,
            most=len(window) + (spare > 0 and not gather),
            width=width,
            budget=2000,
            backward=backward,
            bonus=prices.station_space * head_starts(part, rng, backward),
            sequence=units[units < len(part.order)],
            reach=rng.choice([25, 40, part.required]),
            refund=float(gather),
        )
        if rebuilt := beam_search(search.engine, part, plan, to_beat).stations:
            self.line = head + [options[load].tolist() for load in rebuilt] + tail
            score = self.catalogue.scores[np.concatenate(self.line)].sum()
            search.offer(self.line, score + self.catalogue.station_score * len(self.line))
            self._best_seen = search.score

    def _window(self, size: int) -> tuple[Stations, Stations, Stations]:
        """Related stations that can be made adjacent, and the stations before and after them."""
        catalogue, line = self.catalogue, self.line
        station_of = np.full(catalogue.item_count, len(line))
        for number, load in enumerate(line):
            station_of[catalogue.items_of([load])] = number
        before = self._station_order(station_of)
        inside = np.arange(len(line)) == self._first_station(station_of)
        while inside.sum() < size:
            pull = np.bincount(station_of, self._pull(np.append(inside, True)[station_of]))[: len(line)]
            for station in np.argsort(-pull * self.rng.uniform(0.3, 1, len(line))):
                grown = inside | (np.arange(len(line)) == station)
                grown |= before[grown].any(axis=0) & before[:, grown].any(axis=1)
                if inside.sum() < grown.sum() <= min(size, inside.sum() + 3):
                    inside = grown
                    break
            else:
                break
        earlier = before[:, inside].any(axis=1) & ~inside
        head, window, tail = (
            [line[k] for k in np.flatnonzero(each)] for each in (earlier, inside, ~earlier & ~inside)
        )
        return head, window, tail

    def _first_station(self, station_of: Ints) -> int:
        """An idle station, or else the one that has waited longest."""
        count = len(self.line)
        if self.rng.random() < 0.3:
            spaces = [self.search.guide.space[load].sum() for load in self.line]
            return int(np.argmin(spaces * self.rng.uniform(0.8, 1, count)))
        visits = np.bincount(station_of, self._visits)[:count] / np.bincount(station_of)[:count]
        return int(np.argmin(visits + self.rng.random(count)))

    def _station_order(self, station_of: Ints) -> np.typing.NDArray[np.bool_]:
        """[a, b]: whether station a must stay before station b."""
        before = np.zeros((len(self.line), len(self.line)), bool)
        for number, load in enumerate(self.line):
            direct = np.setdiff1d(station_of[pick(self.catalogue.before, np.array(load)).values], number)
            before[:, number] = before[:, direct].any(axis=1)
            before[direct, number] = True
        return before

    def _pull(self, free: np.typing.NDArray[np.bool_]) -> Floats:
        """For each item, how many good options its being free as well would bring nearer."""
        catalogue = self.catalogue
        nearness = (
            catalogue.sum_over_items(free & (np.arange(len(free)) < catalogue.required)) / catalogue.sizes
        ) ** 2
        weights = (self._appeal * nearness)[owners(catalogue.items)]
        return np.bincount(catalogue.items.values, weights, catalogue.item_count) + 1e-3


SIZES = (6, 13)
RENTS = [1, 1, 1.5]
