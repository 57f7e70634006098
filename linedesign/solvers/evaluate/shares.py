"""Shares of a cycle that add up to at most 1 on any valid station."""

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats, Ints

# Where all heads run in turn, a short takt leaves room for two or three, and these steps see which fit together.
STEPS = range(22, 50, 3)


def rounded_share(times: Ints, capacities: Ints, k: int | Ints) -> Floats:
    """A head longer than half a cycle needs a station of its own, two longer than a third fill one, and so on.

    This is the dual feasible function u(k) of Fekete and Schepers (2001). For k = 0, or where it would overflow, it
    is the plain share.
    """
    if int(capacities.max(initial=0)) * (int(np.max(k, initial=0)) + 1) >= 2**63:
        return times / capacities
    parts, rest = np.divmod(times * (k + 1), capacities)
    return np.where((rest == 0) | (k == 0), times / capacities, parts / np.maximum(k, 1))


def stepped_share(times: Ints, capacities: Ints, percent: Ints) -> Floats:
    """Times count in whole steps of so many percent of the cycle, and a long head takes all the steps that it spoils.

    This is the dual feasible function of Carlier, Clautiaux and Moukrim (2007).
    """
    step = np.maximum(capacities // 100 * percent + capacities % 100 * percent // 100, 1)
    steps, rest = capacities // step, capacities - times
    return np.where(times > rest, 1 - rest // step / steps, np.where(times == rest, 0.5, times // step / steps))
