"""Choosing the part of a line to search again: related stations, or related items."""

import numpy as np

from linedesign.solvers.evaluate.arrays import Flags, Floats, Ints
from linedesign.solvers.evaluate.lists import owners, pick
from linedesign.solvers.plain.cover.exact_cover import ExactCover, Stations
from linedesign.solvers.plain.cover.prices import Prices

# An option counts for 1/e if its reduced score is this share of the dearest head. Lower heeds only the best options.
_FADING_APPEAL = 0.05
# Pulls are multiplied by a random factor from here to 1. Lower gives more varied, but less related, parts.
_LEAST_FACTOR, _LEAST_FACTOR_FOR_IDLENESS = 0.3, 0.8
_IDLE_START_CHANCE = 0.3
# A station is added only if at most so many come with it, itself and those that must stand in between.
_MOST_ADDED_AT_ONCE = 3


class Regions:
    """Two items are *related* if options with a low reduced score perform both."""

    def __init__(self, cover: ExactCover, prices: Prices, rng: np.random.Generator) -> None:
        self.cover, self.prices, self.rng = cover, prices, rng
        self._visits = np.zeros(cover.item_count)
        self._required = np.arange(cover.item_count) < cover.required
        self._appeal = np.exp(-np.maximum(prices.reduced(cover), 0) / (_FADING_APPEAL * cover.dearest))

    def options_near(self, stations: Stations, size: int) -> Ints:
        """The options of these stations, the installed ones, and those within about `size` related items."""
        cover, own = self.cover, np.concatenate(stations)
        covered = pick(cover.items, own)
        performer = np.full(cover.item_count, -1)
        performer[covered.values] = owners(covered)
        left = (performer >= 0) & self._required
        free = np.zeros(cover.item_count, bool)
        appeal = self.rng.random(len(free))
        while left.any() and free.sum() < size:
            free |= left & (performer == performer[np.argmax(appeal * left)])
            left &= ~free
            appeal = self._pull(free) * self.rng.uniform(_LEAST_FACTOR, 1, len(free))
        within = cover.sum_over_items(self._required & ~free) == 0
        return np.union1d(own, np.flatnonzero(within | (cover.homes >= 0)))

    def window(self, line: Stations, size: int) -> tuple[Stations, Stations, Stations]:
        """The line cut in three. The middle has related stations, made adjacent without breaking precedence."""
        station_of = np.full(self.cover.item_count, len(line))
        for number, load in enumerate(line):
            station_of[self.cover.items_of([load])] = number
        # With pins, every station keeps its place.
        before = np.tri(len(line), k=-1, dtype=bool).T if self.cover.pinned else self._station_order(line, station_of)
        inside = np.arange(len(line)) == self._first_station(line, station_of)
        while (grown := self._grow(inside, before, station_of, size)) is not None:
            inside = grown
        self._visits += np.append(inside, False)[station_of]
        earlier = before[:, inside].any(axis=1) & ~inside
        head, middle, tail = ([line[k] for k in np.flatnonzero(each)] for each in (earlier, inside, ~earlier & ~inside))
        return head, middle, tail

    def _grow(self, inside: Flags, before: Flags, station_of: Ints, size: int) -> Flags | None:
        """Add a related station, with the few that must stand between it and the others."""
        count = len(inside)
        pull = np.bincount(station_of, self._pull(np.append(inside, False)[station_of]))[:count]
        for station in np.argsort(-pull * self.rng.uniform(_LEAST_FACTOR, 1, count)):
            grown = inside | (np.arange(count) == station)
            grown |= before[grown].any(axis=0) & before[:, grown].any(axis=1)
            if inside.sum() < grown.sum() <= min(size, inside.sum() + _MOST_ADDED_AT_ONCE):
                return np.asarray(grown)
        return None

    def _first_station(self, line: Stations, station_of: Ints) -> int:
        """The emptiest station, or else the one whose items have been rebuilt least often."""
        count = len(line)
        if self.rng.random() < _IDLE_START_CHANCE:
            spaces = np.array([self.prices.space[load].sum() for load in line])
            return int(np.argmin(spaces * self.rng.uniform(_LEAST_FACTOR_FOR_IDLENESS, 1, count)))
        visits = np.bincount(station_of, self._visits)[:count] / np.bincount(station_of)[:count]
        return int(np.argmin(visits + self.rng.random(count)))

    def _station_order(self, line: Stations, station_of: Ints) -> Flags:
        """[a, b]: whether station a must stay before station b."""
        before = np.zeros((len(line), len(line)), bool)
        for number, load in enumerate(line):
            direct = np.setdiff1d(station_of[pick(self.cover.before, np.array(load)).values], number)
            before[:, number] = before[:, direct].any(axis=1)
            before[direct, number] = True
        return before

    def _pull(self, free: Flags) -> Floats:
        """For each item, how related it is to the free ones: most if good options need only it and them."""
        cover = self.cover
        nearness = (cover.sum_over_items(free & self._required) / cover.sizes) ** 2
        weights = (self._appeal * nearness)[owners(cover.items)]
        return np.asarray(np.bincount(cover.items.values, weights, cover.item_count) + 1e-3, float)
