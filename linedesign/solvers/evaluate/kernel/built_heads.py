"""Whether a head can be built, and its time and score.

Adding a bundle to a head never makes it faster, cheaper or easier to build. Every search rests on that.
"""

from typing import NamedTuple

from linedesign.solvers.evaluate.arrays import Ints, inlined


class Needs(NamedTuple):
    """What some bundles ask of the head that is to perform them. Strokes and feeds are ranks, from the least."""

    types: int
    """A bit set of the head types that carry their kinds. Empty if no type can carry them together."""
    sides: int
    stages: int
    """Bit sets: the sides that they occupy, and the stages that allow them all."""
    kin: int
    """Only bundles with the same number may share a built head."""
    spindles: int
    power: int
    given_time: int
    stroke: int
    """0 for none."""
    feed: int
    """One past the last for none."""
    least_feed: int


class HeadType(NamedTuple):
    score: int
    spindle_score: int
    most_spindles: int
    most_power: int
    extra_time: int
    on_turret: int


@inlined
def may_join(one: Needs, other: Needs) -> bool:
    """Whether their kinds, sides, stages, products and feeds suit one head. Its type may still be too small."""
    sides = one.sides | other.sides
    return (
        one.types & other.types != 0
        and sides & (sides - 1) == 0
        and one.stages & other.stages != 0
        and one.kin == other.kin
        and min(one.feed, other.feed) >= max(one.least_feed, other.least_feed)
    )


@inlined
def joined(one: Needs, other: Needs) -> Needs:
    return Needs(
        one.types & other.types if may_join(one, other) else 0,
        one.sides | other.sides,
        one.stages & other.stages,
        one.kin,
        one.spindles + other.spindles,
        one.power + other.power,
        max(one.given_time, other.given_time),
        max(one.stroke, other.stroke),
        min(one.feed, other.feed),
        max(one.least_feed, other.least_feed),
    )


@inlined
def carries(number: int, head_type: HeadType, needs: Needs) -> bool:
    """`number` is the head type's."""
    has_kinds = needs.types >> number & 1 == 1
    return has_kinds and needs.spindles <= head_type.most_spindles and needs.power <= head_type.most_power


@inlined
def time_of(head_type: HeadType, needs: Needs, cutting_times: Ints) -> int:
    """`cutting_times` is by stroke and feed."""
    return int(head_type.extra_time + max(needs.given_time, cutting_times[needs.stroke, needs.feed]))


@inlined
def score_of(head_type: HeadType, needs: Needs) -> int:
    return head_type.score + head_type.spindle_score * needs.spindles


@inlined
def has_an_edge(dearer: HeadType, cheaper: HeadType) -> bool:
    """Whether a dearer type can still be the better choice: if it is faster, or only it goes on a turret."""
    return dearer.extra_time < cheaper.extra_time or dearer.on_turret > cheaper.on_turret
