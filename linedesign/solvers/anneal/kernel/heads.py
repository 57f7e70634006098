"""A head as a row of numbers: what its bundles need, and the time and score that follow."""

from linedesign.solvers.anneal.kernel.memory import (
    BASE_SCORE,
    BLOCK,
    EXTRA_TIME,
    FEED,
    GIVEN_TIME,
    HAS_PARTIAL,
    HOME,
    LEAST_FEED,
    MOST_SPINDLES,
    SCORE,
    SIDES,
    SPINDLE_SCORE,
    SPINDLES,
    STROKE,
    TIME,
    TYPE,
    TYPES,
    WEIGHTS,
    Facts,
)
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled


@compiled
def copy_row(target: Ints, source: Ints) -> None:
    for column in range(len(source)):
        target[column] = source[column]


@compiled
def add_needs(head: Ints, other: Ints) -> None:
    """Let a built head perform the bundles of the other row too."""
    head[SIDES] |= other[SIDES]
    head[TYPES] &= other[TYPES]
    head[SPINDLES] += other[SPINDLES]
    head[GIVEN_TIME] = max(head[GIVEN_TIME], other[GIVEN_TIME])
    head[STROKE] = max(head[STROKE], other[STROKE])
    head[FEED] = min(head[FEED], other[FEED])
    head[LEAST_FEED] = max(head[LEAST_FEED], other[LEAST_FEED])
    for column in range(WEIGHTS, len(head)):
        head[column] |= other[column]


@compiled
def set_row(facts: Facts, head: Ints, block: int, bundles: Ints) -> None:
    """Describe the block as it performs these bundles, or with NONE what they need of a built head."""
    copy_row(head[BLOCK:], facts.bundles[bundles[0], BLOCK:] if block == NONE else facts.blocks[block, BLOCK:])
    if block == NONE:
        for bundle in bundles[1:]:
            add_needs(head, facts.bundles[bundle])
    elif facts.limits[HAS_PARTIAL]:
        head[SIDES] = 0
        for bundle in bundles:
            head[SIDES] |= facts.bundles[bundle, SIDES]
        for column in range(WEIGHTS, len(head)):
            runs = 0
            for bundle in bundles:
                runs |= facts.bundles[bundle, column]
            head[column] *= runs


@compiled
def may_merge(head: Ints, other: Ints) -> bool:
    """Whether one built head can have the kinds, sides and feeds of both. A block has no types, so it never can."""
    sides = head[SIDES] | other[SIDES]
    return bool(
        head[TYPES] & other[TYPES] != 0
        and sides & (sides - 1) == 0
        and min(head[FEED], other[FEED]) >= max(head[LEAST_FEED], other[LEAST_FEED])
    )


@compiled
def carries(facts: Facts, head: Ints, head_type: int) -> bool:
    return bool(head[TYPES] >> head_type & 1 and head[SPINDLES] <= facts.types[head_type, MOST_SPINDLES])


@compiled
def score_as(facts: Facts, head: Ints, head_type: int) -> int:
    return int(facts.types[head_type, BASE_SCORE] + facts.types[head_type, SPINDLE_SCORE] * head[SPINDLES])


@compiled
def set_type(facts: Facts, head: Ints, head_type: int) -> None:
    cutting = facts.cutting_times[head[STROKE], head[FEED]]
    head[TYPE], head[SCORE] = head_type, score_as(facts, head, head_type)
    head[TIME] = facts.types[head_type, EXTRA_TIME] + max(head[GIVEN_TIME], cutting)


@compiled
def cheapest_type(facts: Facts, head: Ints) -> int:
    """NONE if no type carries it."""
    best = NONE
    for head_type in range(len(facts.types)):
        if carries(facts, head, head_type) and (
            best == NONE or score_as(facts, head, head_type) < score_as(facts, head, best)
        ):
            best = head_type
    return best


@compiled
def is_worth_trying(facts: Facts, head: Ints, head_type: int, cheapest: int) -> bool:
    """A dearer type is, only if it is faster."""
    faster = facts.types[head_type, EXTRA_TIME] < facts.types[cheapest, EXTRA_TIME]
    return bool(head_type == cheapest or (faster and carries(facts, head, head_type)))


@compiled
def head_score(facts: Facts, head: Ints, origin: int, extra_copies: int) -> int:
    """On a station that reuses the installed station `origin`."""
    if head[BLOCK] == NONE:
        return int(head[SCORE] * (extra_copies + 1))
    return int(facts.block_scores[head[BLOCK], int(head[HOME] != origin), extra_copies])
