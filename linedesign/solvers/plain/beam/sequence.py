"""An order of the bundles that respects precedence and keeps related ones close.

A beam that looks only at the next few bundles of such an order spends its width on choices that affect each other.
"""

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.lists import pick, split, transpose
from linedesign.solvers.plain.cover.exact_cover import ExactCover

# At each place, the pull of the bundles before it shrinks by this factor. Nearer 1, the sequence looks further back.
_FADING = 0.9
_CHANCE = 0.1
# A pull is about 1. Each of these outweighs the one before: a mate in an inclusion, a near pin, an open predecessor.
_MATE, _PIN, _PREDECESSOR = 100, 1e3, 1e6


def related_sequence(cover: ExactCover, rng: np.random.Generator, urgency: float) -> Ints:
    """Each next bundle is the one that shares the most options with the latest ones.

    `urgency` is the weight, against that, of having many bundles behind it.
    """
    order, count = cover.order.copy(), len(cover.order)
    mates_of: dict[int, Ints] = {}
    for mates in _inclusions(cover):
        # An inclusion starts only when nothing outside holds it up, and then goes on without a break.
        order[np.ix_(order[:, mates].any(axis=1) & ~np.isin(np.arange(count), mates), mates)] = True
        mates_of.update(dict.fromkeys(mates.tolist(), mates))
    waiting = order.sum(axis=0).astype(float)
    followers = order.sum(axis=1)
    priority = urgency * followers / max(1, followers.max()) + rng.uniform(0, _CHANCE, count)
    priority += _PIN / cover.deadlines[:count]
    pull = np.zeros(count)
    sequence = np.zeros(count, np.int64)
    for place in range(count):
        bundle = sequence[place] = int(np.argmax(pull + priority - _PREDECESSOR * waiting))
        waiting -= order[bundle]
        waiting[bundle] = np.inf
        pull = _FADING * pull + _affinity(cover, bundle)
        pull[mates_of.get(bundle, [])] += _MATE
    return sequence


def option_places(cover: ExactCover, sequence: Ints) -> Ints:
    """Where in the sequence each option first matters: at its first bundle, or at the first of its inclusion."""
    place = np.full(cover.item_count, len(sequence))
    place[sequence] = np.arange(len(sequence))
    places = np.minimum.reduceat(place[cover.items.values], cover.items.starts[:-1])
    for options in split(transpose(cover.groups, len(cover.group_sizes)))[: cover.inclusions]:
        places[options] = places[options].min(initial=len(sequence))
    return np.asarray(places)


def _inclusions(cover: ExactCover) -> list[Ints]:
    """The bundles of each inclusion: those that only options touching it perform."""
    touching = split(transpose(cover.groups, len(cover.group_sizes)))[: cover.inclusions]
    performers = np.diff(cover.performers.starts)[: len(cover.order)]
    covered = (
        np.bincount(cover.items_of([sorted(set(each))]), minlength=cover.item_count) for each in touching if each
    )
    return [np.flatnonzero(each[: len(performers)] == performers) for each in covered]


def _affinity(cover: ExactCover, bundle: int) -> Floats:
    """For each bundle, the share of this bundle's options that perform it too."""
    options = pick(cover.performers, np.array([bundle])).values
    shared = np.bincount(pick(cover.items, options).values, minlength=cover.item_count)
    return shared[: len(cover.order)] / max(len(options), 1)
