"""Several searches take turns in one lane."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from linedesign.solvers.runtime.knowledge import Knowledge

# The share of a search that seldom helps on this kind of problem: enough to notice when it does.
TOKEN_SHARE = 0.03


@dataclass
class Activity:
    steps: Iterator[None]
    """Each `next` does a piece of work. It ends when it has nothing more to give."""
    share: Callable[[], float]
    """Its part of the lane's work, against the others' shares. It may change as the search goes on."""
    used: float = 0
    """The work that it has done, each piece divided by its share at the time. Above 0 at first, it starts later."""


def repeating(step: Callable[[], None]) -> Iterator[None]:
    while True:
        step()
        yield


def take_turns(known: Knowledge, activities: list[Activity]) -> None:
    """As a whole lane, which hears from the others. Ends when all have ended, or by `Finished`."""
    for _ in in_turns(known, activities):
        known.exchange()


def in_turns(known: Knowledge, activities: list[Activity]) -> Iterator[None]:
    """The one that is furthest behind its share goes next.

    Whichever found the best line gets a share of at least 1, as it evidently suits the problem.
    """
    leader = None
    while activities:
        activity, work, score = min(activities, key=lambda each: each.used), known.engine.work, known.score
        try:
            next(activity.steps)
        except StopIteration:
            activities.remove(activity)
        leader = activity if known.score < score else leader
        activity.used += (known.engine.work - work + 1) / max(activity.share(), activity is leader)
        yield
