"""A quick estimate of the time a part, for many choices of buffers at once. It ranks them, and never judges a line.

As in the method of Dallery, David and Xie, each buffer sees all before it as one machine, and all behind it as another.
The waiting that one buffer lets through counts as a stop of the machine that the next buffer sees.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_SWEEPS = 6
_TINY = 1e-12
_STEEPEST = 50


class Machine(NamedTuple):
    """A section, or all the sections on one side of a buffer. Each array has an entry for each case."""

    beat: Floats
    stopped: Floats
    """The mean time that stops add to a part."""
    spread: Floats
    """Half the variance of that time."""


class Flow(NamedTuple):
    time_a_part: Floats
    leanings: list[Floats]
    """For each buffer, the logarithm of how much likelier it is to be nearly full than nearly empty."""


def flow(sections: list[Machine], places: list[Floats]) -> Flow:
    """`places` has one entry less than `sections`."""
    before, behind = list(sections), list(sections)
    for _ in range(_SWEEPS):
        for at in reversed(range(len(places))):
            behind[at] = _held_up(sections[at], behind[at + 1], before[at], places[at])
        for at in range(len(places)):
            before[at + 1] = _held_up(sections[at + 1], before[at], behind[at + 1], places[at])
    time = np.maximum(before[-1].beat + before[-1].stopped, behind[0].beat + behind[0].stopped)
    return Flow(time, [_leaning(before[at], behind[at + 1], each)[0] for at, each in enumerate(places)])


def _leaning(one: Machine, other: Machine, places: Floats) -> tuple[Floats, Floats]:
    """Towards the side of `other`. Also the time that the buffer holds, over the spread of both machines."""
    own, others = one.beat + one.stopped, other.beat + other.stopped
    reach = places * (own + others) / (2 * (one.spread + other.spread) + _TINY)
    return np.clip((others - own) * reach, -_STEEPEST, _STEEPEST), reach


def _held_up(section: Machine, cause: Machine, waiting: Machine, places: Floats) -> Machine:
    """The section with the time for which it waits for `cause`, across a buffer. It is the near end of `waiting`."""
    slower = np.maximum(cause.beat - waiting.beat, 0)
    unbuffered = cause.stopped + slower + _TINY
    leaning, reach = _leaning(cause, waiting, places)
    leaning = np.where(np.abs(leaning) < _TINY, _TINY, leaning)
    # The buffer's level is a random walk between two walls. This is the share of the waiting that it lets through.
    passed = 1 / (np.exp(leaning) + unbuffered * reach * np.expm1(leaning) / leaning)
    lag = cause.beat + cause.stopped - waiting.beat - waiting.stopped
    passed = np.where(leaning <= -_STEEPEST, lag / unbuffered, passed)
    return Machine(
        section.beat + passed * slower, section.stopped + passed * cause.stopped, section.spread + passed * cause.spread
    )
