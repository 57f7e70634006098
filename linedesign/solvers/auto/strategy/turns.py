"""Several searches take turns in one lane."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from linedesign.solvers.auto.strategy.knowledge import Knowledge


@dataclass
class Activity:
    steps: Iterator[None]
    """Each `next` does a piece of work. It ends when it has nothing more to give."""
    share: Callable[[], float]
    """Its part of the lane's work, against the others' shares. It may change as the search goes on."""
    used: float = 0
    """The work that it has done, each piece divided by its share at the time."""


def repeating(step: Callable[[], None]) -> Iterator[None]:
    while True:
        step()
        yield


def take_turns(known: Knowledge, activities: list[Activity]) -> None:
    """The one that is furthest behind its share goes next. Ends when all have ended, or by `Finished`."""
    while activities:
        activity, before = min(activities, key=lambda each: each.used), known.engine.work
        try:
            next(activity.steps)
        except StopIteration:
            activities.remove(activity)
        activity.used += (known.engine.work - before + 1) / activity.share()
        known.exchange()
