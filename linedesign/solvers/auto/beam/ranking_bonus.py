"""Head starts in the beam's ranking for what is hard to place late. They never touch a bound."""

import numpy as np

from linedesign.solvers.auto.beam.kernel.records import Floats
from linedesign.solvers.auto.bounds.measures import plain_measures
from linedesign.solvers.auto.cover.exact_cover import ExactCover
from linedesign.solvers.auto.cover.lists import owners


def head_starts(catalogue: ExactCover, rng: np.random.Generator, backward: bool) -> Floats:
    """For each option, in stations. Each call draws other weights, so that passes differ."""
    units = len(catalogue.order)
    share = catalogue.least_shares(plain_measures(catalogue)).max(axis=1)
    followers = (catalogue.order.T if backward and not catalogue.pinned else catalogue.order) @ share[:units]
    worth = np.zeros(catalogue.item_count)
    # Long units are hard to fit into gaps, and those with much work behind them hold up the end of the line.
    worth[:units] += rng.choice([0, 0.01, 0.02, 0.1]) * share[:units] ** 2
    worth[:units] += rng.choice([0, 0, 0.02, 0.1]) * share[:units] * followers / max(followers.max(), 1e-9)
    worth[: catalogue.required] += rng.uniform(0.5, 4) * (share[: catalogue.required] + 0.02) / catalogue.deadlines
    included = np.bincount(owners(catalogue.groups), catalogue.groups.values < catalogue.inclusions, len(catalogue))
    return np.asarray(catalogue.sum_over_items(worth) + rng.uniform(0, 0.06) * included)
