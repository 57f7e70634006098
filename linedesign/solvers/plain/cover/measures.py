"""Measures of how much of a station an option takes. By each of them, no valid station holds more than 1."""

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.evaluate.shares import STEPS, rounded_share, stepped_share
from linedesign.solvers.plain.cover.exact_cover import ExactCover

# Each finer rounding may show that one more station is needed, and takes one more pass over all options.
_FINEST_ROUNDING, _MOST_OPTIONS_TO_ROUND_FINELY = 20, 2000


def plain_measures(cover: ExactCover) -> Floats:
    """[option, measure]: its share of each product's cycle, and of the slots."""
    slots = np.full((len(cover), 1), 1 / cover.slots)
    return np.hstack([cover.times / np.maximum(cover.capacities[cover.kinds], 1), slots])


def rounded_measures(cover: ExactCover, finest: int) -> Floats:
    """[option, measure]: its rounded shares of each product's cycle, up to the `finest`."""
    capacities = np.maximum(cover.capacities[cover.kinds], 1)
    shares = [rounded_share(cover.times, capacities, k) for k in range(1, finest + 1)]
    if finest and cover.has_copies:
        shares += [stepped_share(cover.times, capacities, np.array(step)) for step in STEPS]
    return np.hstack([np.empty((len(cover), 0)), *shares])


def fewest_stations(cover: ExactCover) -> int:
    """No line has fewer, by any measure or by the last pin."""
    finest = _FINEST_ROUNDING if len(cover) <= _MOST_OPTIONS_TO_ROUND_FINELY else 2
    measures = np.hstack([plain_measures(cover), rounded_measures(cover, finest)])
    work = cover.least_shares(measures).sum(axis=0).max()
    return max(1, int(np.ceil(work - 1e-7)), int(cover.pins.max()))


def pins_can_be_met(cover: ExactCover) -> bool:
    """False if an item has no station left to it, or if the work that is due by station n overfills n stations."""
    work = cover.least_shares(np.hstack([plain_measures(cover), rounded_measures(cover, 2)]))
    work, deadlines = work[: cover.required], cover.deadlines
    in_time = all(work[deadlines <= due].sum(axis=0).max() <= due + 1e-7 for due in np.unique(deadlines))
    return in_time and bool((cover.releases <= deadlines).all())
