"""An instance as an exact cover: *options* that cover *items*.

An option is a head with the bundles that it performs and its copies, so a partly used head has many. The items are
the bundles, and one more for each head with several options, which keeps it from being used twice.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from linedesign.solvers.evaluate.arrays import NONE, Flags, Floats, Ints, Lists
from linedesign.solvers.evaluate.lists import owners, pick, renumbered, transpose

Stations = list[list[int]]
"""A line as the options of each station."""
NO_DEADLINE = 2**40


@dataclass(frozen=True)
class ExactCover:
    item_count: int
    required: int
    """The first items must be covered, and the rest may be."""
    items: Lists
    before: Lists
    """For each option, the items outside it that directly precede its own."""
    after: Lists
    order: Flags
    """[bundle, bundle]: whether the first must not come after the second."""
    groups: Lists
    """As in the kernel's `Rules`, and so are the fields below."""
    group_sizes: Ints
    inclusions: int
    first_side: int
    side_exclusions: Ints
    times: Ints
    capacities: Ints
    kinds: Ints
    surcharges: Floats
    slots: int
    scores: Floats
    station_score: float
    pins: Ints
    releases: Ints
    deadlines: Ints
    """For each required item, the first and last station that the pins leave to it."""
    homes: Ints
    move_scores: Floats
    installed: int
    most_stations: int

    def __len__(self) -> int:
        return len(self.scores)

    def only(self, options: Ints) -> "ExactCover":
        """These options, in this order."""
        return replace(
            self,
            items=pick(self.items, options),
            before=pick(self.before, options),
            after=pick(self.after, options),
            groups=pick(self.groups, options),
            times=self.times[options],
            kinds=self.kinds[options],
            scores=self.scores[options],
            pins=self.pins[options],
            homes=self.homes[options],
            move_scores=self.move_scores[options],
        )

    def within(self, stations: Stations, rest: Stations, among: Ints | None = None) -> tuple["ExactCover", Ints]:
        """The smaller problem of rebuilding `stations` while the `rest` stay, and which of our options it has."""
        free = np.arange(self.item_count) >= self.required
        free[self.items_of(stations)] = True
        free[self.items_of(rest)] = False
        options = np.flatnonzero(self.sum_over_items(~free) == 0)
        options = options if among is None else np.intersect1d(options, among)
        part = self.only(options)
        required, bundles = free[: self.required], np.flatnonzero(free[: len(self.order)])
        smaller = replace(
            part,
            item_count=int(free.sum()),
            required=int(required.sum()),
            items=renumbered(part.items, free),
            before=renumbered(part.before, free),
            after=renumbered(part.after, free),
            order=self.order[np.ix_(bundles, bundles)],
            releases=self.releases[required],
            deadlines=self.deadlines[required],
        )
        return smaller, options

    def after_stations(self, count: int) -> "ExactCover":
        """With its pins counted from the station after so many."""
        pins = np.where(self.pins == NONE, NONE, self.pins - count)
        return replace(self, pins=pins, releases=self.releases - count, deadlines=self.deadlines - count)

    def highest_score(self, stations: Stations) -> float:
        """The line's score if it reuses no installed station. Without any, that is its score."""
        options = np.concatenate(stations)
        own = self.station_score + self.surcharges[[self.kinds[load[0]] for load in stations]]
        return float((self.scores + self.move_scores)[options].sum() + own.sum())

    def items_of(self, stations: Stations) -> Ints:
        return pick(self.items, np.fromiter(chain(*stations), np.int64)).values

    def mirrored(self) -> "ExactCover":
        """For building the line from its end. Pins count from the front, so there must be none."""
        homes = np.where(self.homes == NONE, NONE, self.installed - 1 - self.homes)
        return replace(self, before=self.after, after=self.before, order=self.order.T, homes=homes)

    @cached_property
    def pinned(self) -> bool:
        return bool((self.pins != NONE).any())

    @property
    def movable(self) -> bool:
        """Whether stations can be renumbered freely, as neither a pin nor an installed station ties them."""
        return not (self.pinned or self.installed)

    @property
    def has_choice(self) -> bool:
        """False where each item has one option, as in simple line balancing."""
        return bool(np.diff(self.performers.starts).max() > 1)

    @property
    def has_copies(self) -> bool:
        return len(self.capacities) > 1

    @property
    def can_cover(self) -> bool:
        return bool(np.diff(self.performers.starts)[: self.required].all())

    @cached_property
    def dearest(self) -> float:
        """The scale of the scores."""
        return max(1.0, float(np.abs(self.scores).max()), self.station_score + self.surcharges[-1])

    @cached_property
    def performers(self) -> Lists:
        return transpose(self.items, self.item_count)

    @cached_property
    def sizes(self) -> Floats:
        """How many required items each option covers."""
        return self.sum_over_items(np.arange(self.item_count) < self.required)

    def sum_over_items(self, values: np.typing.ArrayLike) -> Floats:
        return np.bincount(owners(self.items), np.asarray(values, float)[self.items.values], len(self)).astype(float)

    def least_shares(self, values: Floats) -> Floats:
        """Split each option's value evenly among its required items, and give each item its smallest share.

        No set of options that covers all items has a total value below the sum of these.
        """
        shares = (values.T / self.sizes).T
        least = np.full((self.item_count, *values.shape[1:]), np.inf)
        np.minimum.at(least, self.items.values, shares[owners(self.items)])
        least[self.required :] = 0
        return least
