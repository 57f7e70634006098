"""A bonus in the beam's ranking for options that are hard to place late. It never touches a bound."""

import numpy as np

from linedesign.solvers.auto.arrays import Floats
from linedesign.solvers.auto.bounds.measures import plain_measures
from linedesign.solvers.auto.cover.exact_cover import ExactCover
from linedesign.solvers.auto.cover.lists import owners

# All are in stations. No one weight suits every problem, so each pass draws its own: too little leaves the hard units
# to the end, and too much overrules the prices.
_FOR_LONG_UNITS = (0, 0.01, 0.02, 0.1)
_FOR_MUCH_WORK_BEHIND = (0, 0, 0.02, 0.1)
_FOR_A_NEAR_PIN = (0.5, 4)
_FOR_AN_INCLUSION = (0, 0.06)
# A unit that takes no time is still due before its pin.
_LEAST_SHARE = 0.02


def ranking_bonus(cover: ExactCover, rng: np.random.Generator, backward: bool) -> Floats:
    """For each option, in stations."""
    units = len(cover.order)
    share = cover.least_shares(plain_measures(cover)).max(axis=1)
    followers = (cover.order.T if backward and not cover.pinned else cover.order) @ share[:units]
    worth = np.zeros(cover.item_count)
    # Long units are hard to fit into gaps, and those with much work behind them hold up the end of the line.
    worth[:units] += rng.choice(_FOR_LONG_UNITS) * share[:units] ** 2
    worth[:units] += rng.choice(_FOR_MUCH_WORK_BEHIND) * share[:units] * followers / max(followers.max(), 1e-9)
    worth[: cover.required] += (
        rng.uniform(*_FOR_A_NEAR_PIN) * (share[: cover.required] + _LEAST_SHARE) / cover.deadlines
    )
    included = np.bincount(owners(cover.groups), cover.groups.values < cover.inclusions, len(cover))
    return np.asarray(cover.sum_over_items(worth) + rng.uniform(*_FOR_AN_INCLUSION) * included)
