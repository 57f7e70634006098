"""A bonus in the beam's ranking for options that are hard to place late. It never touches a bound."""

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.evaluate.lists import owners
from linedesign.solvers.plain.cover.exact_cover import ExactCover
from linedesign.solvers.plain.cover.measures import plain_measures

# All are in stations. No one weight suits every problem, so each pass draws its own: too little leaves the hard bundles
# to the end, and too much overrules the prices.
_FOR_LONG_BUNDLES = (0, 0.01, 0.02, 0.1)
_FOR_MUCH_WORK_BEHIND = (0, 0, 0.02, 0.1)
_FOR_A_NEAR_PIN = (0.5, 4)
_FOR_AN_INCLUSION = (0, 0.06)
# A bundle that takes no time is still due before its pin.
_LEAST_SHARE = 0.02


def ranking_bonus(cover: ExactCover, rng: np.random.Generator, backward: bool) -> Floats:
    """For each option, in stations."""
    bundles = len(cover.order)
    share = cover.least_shares(plain_measures(cover)).max(axis=1)
    followers = (cover.order.T if backward and not cover.pinned else cover.order) @ share[:bundles]
    worth = np.zeros(cover.item_count)
    # Long bundles are hard to fit into gaps, and those with much work behind them hold up the end of the line.
    worth[:bundles] += rng.choice(_FOR_LONG_BUNDLES) * share[:bundles] ** 2
    worth[:bundles] += rng.choice(_FOR_MUCH_WORK_BEHIND) * share[:bundles] * followers / max(followers.max(), 1e-9)
    worth[: cover.required] += (
        rng.uniform(*_FOR_A_NEAR_PIN) * (share[: cover.required] + _LEAST_SHARE) / cover.deadlines
    )
    included = np.bincount(owners(cover.groups), cover.groups.values < cover.inclusions, len(cover))
    return np.asarray(cover.sum_over_items(worth) + rng.uniform(*_FOR_AN_INCLUSION) * included)
