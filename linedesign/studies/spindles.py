"""How each tool really runs on a head whose spindles all advance at one feed."""

from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.problem import Operation

FAR_BELOW = Fraction(7, 10)
"""A tool that runs below this share of its planned feed is marked: it rubs, and wears sooner."""


@dataclass(frozen=True)
class Cut:
    """The figures of one spindle. Each is None where the plan does not give it."""

    feed: Fraction | None
    speed: Fraction | None
    feed_per_rev: Fraction | None
    power: Fraction | None


def as_planned(operation: Operation) -> Cut:
    """The feed in force and the speed give the feed a revolution, so that the three agree."""
    feed, speed = operation.feed, operation.spindle_speed
    per_rev = operation.feed_per_rev
    if not per_rev and operation.feed_per_tooth and operation.teeth:
        per_rev = operation.feed_per_tooth * operation.teeth
    if feed and speed:
        per_rev = feed / speed
    elif feed and per_rev:
        speed = feed / per_rev
    return Cut(feed, speed, per_rev, operation.power)


def on_head(operation: Operation, common_feed: Fraction | None) -> Cut:
    """A tap must keep its pitch, so it turns slower. Any other tool keeps its speed, and takes a thinner chip.

    The power falls with the volume that is cut in a minute. A thin chip takes somewhat more than that.
    """
    planned, share = as_planned(operation), feed_share(operation, common_feed)
    if share is None:
        return planned
    speed, per_rev, power = planned.speed, planned.feed_per_rev, planned.power and planned.power * share
    if is_tap(operation):
        return Cut(common_feed, speed and speed * share, per_rev, power)
    return Cut(common_feed, speed, per_rev and per_rev * share, power)


def feed_share(operation: Operation, common_feed: Fraction | None) -> Fraction | None:
    """Of its planned feed. None for an operation that has only a time."""
    return common_feed / operation.feed if operation.feed and common_feed else None


def runs_far_below(operation: Operation, common_feed: Fraction | None) -> bool:
    return (feed_share(operation, common_feed) or 1) < FAR_BELOW


def is_tap(operation: Operation) -> bool:
    return operation.kind.casefold() == "tap"
