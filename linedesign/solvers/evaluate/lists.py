"""Lists of lists of indices, kept in two flat arrays."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from linedesign.solvers.evaluate.arrays import Flags, Ints, Lists


def lists_of(lists: Iterable[Sequence[int]]) -> Lists:
    rows = list(lists)
    return Lists(_starts(np.array([len(row) for row in rows], np.int64)), np.fromiter(chain(*rows), np.int64))


def split(lists: Lists) -> list[list[int]]:
    starts, values = lists.starts.tolist(), lists.values.tolist()
    return [values[start:end] for start, end in pairwise(starts)]


def owners(lists: Lists) -> Ints:
    """For each value, the list that it is in."""
    return np.repeat(np.arange(len(lists.starts) - 1), np.diff(lists.starts))


def transpose(lists: Lists, count: int) -> Lists:
    """For each value below `count`, the lists that hold it, in order."""
    order = np.argsort(lists.values, kind="stable")
    return Lists(_starts(np.bincount(lists.values, minlength=count)), owners(lists)[order])


def pick(lists: Lists, chosen: Ints) -> Lists:
    lengths = np.diff(lists.starts)[chosen]
    starts = _starts(lengths)
    return Lists(starts, lists.values[np.arange(starts[-1]) + np.repeat(lists.starts[chosen] - starts[:-1], lengths)])


def renumbered(lists: Lists, kept: Flags) -> Lists:
    """Only the values that are kept, numbered afresh."""
    inside = kept[lists.values]
    lengths = np.bincount(owners(lists)[inside], minlength=len(lists.starts) - 1)
    return Lists(_starts(lengths), (np.cumsum(kept) - 1)[lists.values[inside]])


def _starts(lengths: Ints) -> Ints:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.int64)
