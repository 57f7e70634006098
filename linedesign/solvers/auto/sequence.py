"""An order of the units that respects precedence and keeps related ones close.

A beam that looks only at the next few units of such an order spends its width on choices that affect each other.
"""

import numpy as np

from linedesign.solvers.auto.catalogue import Catalogue
from linedesign.solvers.auto.kernel.records import Floats, Ints
from linedesign.solvers.auto.lists import owners, split, transpose

_FADING = 0.9


def related_sequence(catalogue: Catalogue, rng: np.random.Generator, urgency: float) -> Ints:
    """Take next the unit that shares the most options with the latest ones, or that holds up the most others."""
    order, count = catalogue.order.copy(), len(catalogue.order)
    affinity = _affinity(catalogue)
    for mates in _inclusions(catalogue):
        # An inclusion starts only when nothing outside holds it up, and then goes on without a break.
        order[np.ix_(order[:, mates].any(axis=1) & ~np.isin(np.arange(count), mates), mates)] = True
        affinity[np.ix_(mates, mates)] = 100
    waiting = order.sum(axis=0).astype(float)
    followers = order.sum(axis=1)
    priority = urgency * followers / max(1, followers.max()) + rng.uniform(0, 0.1, count)
    priority += 1e3 / catalogue.deadlines[:count]
    pull = np.zeros(count)
    sequence = np.zeros(count, np.int64)
    for place in range(count):
        unit = sequence[place] = np.argmax(pull + priority - 1e6 * waiting)
        waiting -= order[unit]
        waiting[unit] = np.inf
        pull = _FADING * pull + affinity[unit]
    return sequence


def option_places(catalogue: Catalogue, sequence: Ints) -> Ints:
    """Where in the sequence each option first matters: at its first unit, or at the first of its inclusion."""
    place = np.full(catalogue.item_count, len(sequence))
    place[sequence] = np.arange(len(sequence))
    places = np.minimum.reduceat(place[catalogue.items.values], catalogue.items.starts[:-1])
    for options in split(transpose(catalogue.groups, len(catalogue.group_sizes)))[: catalogue.inclusions]:
        places[options] = places[options].min(initial=len(sequence))
    return np.asarray(places)


def _inclusions(catalogue: Catalogue) -> list[Ints]:
    """The units of each inclusion: those that only options touching it perform."""
    touching = split(transpose(catalogue.groups, len(catalogue.group_sizes)))[: catalogue.inclusions]
    performers = np.diff(catalogue.performers.starts)[: len(catalogue.order)]
    covered = (
        np.bincount(catalogue.items_of([sorted(set(each))]), minlength=catalogue.item_count)
        for each in touching
        if each
    )
    return [np.flatnonzero(each[: len(performers)] == performers) for each in covered]


def _affinity(catalogue: Catalogue) -> Floats:
    count = len(catalogue.order)
    covers = np.zeros((len(catalogue), catalogue.item_count), np.float32)
    covers[owners(catalogue.items), catalogue.items.values] = 1
    shared = covers[:, :count].T @ covers[:, :count]
    return np.asarray(shared / np.maximum(shared.diagonal(), 1), float)
