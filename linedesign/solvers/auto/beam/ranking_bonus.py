"""Head starts in the beam's ranking for what is hard to place late. They never touch a bound."""

import numpy as np

from linedesign.solvers.auto.arrays import Floats
from linedesign.solvers.auto.bounds.measures import plain_measures
from linedesign.solvers.auto.cover.exact_cover import ExactCover
from linedesign.solvers.auto.cover.lists import owners


def ranking_bonus(cover: ExactCover, rng: np.random.Generator, backward: bool) -> Floats:
    """For each option, in stations. Each call draws other weights, so that passes differ."""
    units = len(cover.order)
    share = cover.least_shares(plain_measures(cover)).max(axis=1)
    followers = (cover.order.T if backward and not cover.pinned else cover.order) @ share[:units]
    worth = np.zeros(cover.item_count)
    # Long units are hard to fit into gaps, and those with much work behind them hold up the end of the line.
    worth[:units] += rng.choice([0, 0.01, 0.02, 0.1]) * share[:units] ** 2
    worth[:units] += rng.choice([0, 0, 0.02, 0.1]) * share[:units] * followers / max(followers.max(), 1e-9)
    worth[: cover.required] += rng.uniform(0.5, 4) * (share[: cover.required] + 0.02) / cover.deadlines
    included = np.bincount(owners(cover.groups), cover.groups.values < cover.inclusions, len(cover))
    return np.asarray(cover.sum_over_items(worth) + rng.uniform(0, 0.06) * included)
