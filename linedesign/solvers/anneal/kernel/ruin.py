"""Taking a small, related part off the line. Each way suits another kind of improvement."""

from linedesign.solvers.anneal.kernel.allowed_places import find_limits
from linedesign.solvers.anneal.kernel.memory import (
    AFTER,
    BEFORE,
    BLOCKS_OF_BUNDLE,
    BUNDLES_OF_BLOCK,
    EARLIEST,
    FIRST_BLOCK,
    FIRST_HEAD,
    HAS_INCLUSIONS,
    HAS_PINS,
    HEAD,
    HEAD_COUNT,
    IN_USE,
    LATEST,
    LENGTH,
    MATES,
    NEXT_HEAD,
    ORIGIN,
    PIECE_SIZE,
    SIDES,
    STEPS_PER_STATION,
    TOTAL,
    TYPES,
    UNPLACED,
    Bench,
    Facts,
    Layout,
    draw,
    draw_below,
    linked,
)
from linedesign.solvers.anneal.kernel.stations import list_bundles, move_station, take_bundle, take_head
from linedesign.solvers.evaluate.arrays import NONE, compiled

# A draw from 0 to 1 picks the first of these ways that it is below, or else any few heads. The chances in each way
# below only keep its moves varied: none needs to be exact.
_A_STATION, _CHAINS, _RELATED_HEADS = 0.2, 0.4, 0.8
# Taking an unrelated head or two as well makes room on other stations.
_MORE_HEADS_CHANCE = 0.5
_SHIFT_CHANCE = 0.5
# The rest of the time an inclusion stays on its station, and only changes heads.
_WHOLE_INCLUSION_CHANCE = 0.85


@compiled
def ruin(facts: Facts, line: Layout, work: Bench) -> None:
    work.state[FIRST_BLOCK] = NONE
    if line.sizes[IN_USE] == 0:
        return
    if draw(work) < _SHIFT_CHANCE:
        _shift_station(facts, line, work)
    bundle, way = _first_bundle(line, work), draw(work)
    blocks = len(linked(facts, BLOCKS_OF_BUNDLE, bundle))
    if way < _A_STATION:
        _take_station(facts, line, work)
    elif way < _CHAINS:
        _take_chains(facts, line, work, bundle)
    elif (
        way < _RELATED_HEADS
        and facts.bundles[bundle, TYPES]
        and (draw(work) < 0.7 or not len(linked(facts, BLOCKS_OF_BUNDLE, bundle)))
    ):
        _take_alike_heads(facts, line, work, bundle)
    elif way < _RELATED_HEADS and blocks > 1:
        _make_way_for_a_block(facts, line, work, bundle)
    else:
        _take_any_heads(facts, line, work, 2 + draw_below(work, 4))
    if draw(work) < _MORE_HEADS_CHANCE:
        _take_any_heads(facts, line, work, 1 + draw_below(work, 2))
    if facts.limits[HAS_INCLUSIONS] and draw(work) < _WHOLE_INCLUSION_CHANCE:
        _take_mates(facts, line, work)


@compiled
def _first_bundle(line: Layout, work: Bench) -> int:
    """Often one that has no place yet, so that the ruin makes room for it."""
    bundle = draw_below(work, len(line.places))
    if line.sizes[UNPLACED] and draw(work) < 0.7:
        while line.places[bundle, HEAD] != NONE:
            bundle = (bundle + 1) % len(line.places)
    return bundle


@compiled
def _take_head_of(facts: Facts, line: Layout, work: Bench, bundle: int) -> None:
    if line.places[bundle, HEAD] != NONE:
        take_head(facts, line, work, line.places[bundle, HEAD])


@compiled
def _take_any_heads(facts: Facts, line: Layout, work: Bench, count: int) -> None:
    for _ in range(count):
        station = line.stations[line.order[draw_below(work, line.sizes[LENGTH])]]
        if line.sizes[LENGTH] and station[HEAD_COUNT]:
            head = station[FIRST_HEAD]
            for _ in range(draw_below(work, station[HEAD_COUNT])):
                head = line.heads[head, NEXT_HEAD]
            take_head(facts, line, work, head)


@compiled
def _take_station(facts: Facts, line: Layout, work: Bench) -> None:
    """The emptier of two."""
    one, other = line.order[draw_below(work, line.sizes[LENGTH])], line.order[draw_below(work, line.sizes[LENGTH])]
    rents = line.values[one] - line.stations[one, TOTAL], line.values[other] - line.stations[other, TOTAL]
    station = line.stations[one if rents[0] < rents[1] or draw(work) < 0.3 else other]
    for _ in range(station[HEAD_COUNT]):
        take_head(facts, line, work, station[FIRST_HEAD])


@compiled
def _take_chains(facts: Facts, line: Layout, work: Bench, bundle: int) -> None:
    """Operations that follow each other, such as those of one hole, which can only move far if they move together."""
    for _ in range(1 + draw_below(work, 4)):
        take_bundle(facts, line, work, bundle)
        for direction in (BEFORE, AFTER):
            each = bundle
            for _ in range(3):
                neighbours = linked(facts, direction, each)
                if not len(neighbours):
                    break
                each = neighbours[draw_below(work, len(neighbours))]
                # An operation with many followers, such as a milled face, seldom has anywhere else to go.
                if draw(work) * len(linked(facts, AFTER, each)) < 1.5:
                    take_bundle(facts, line, work, each)
        bundle = _alike_bundle(facts, work, bundle) if draw(work) < 0.6 else draw_below(work, len(line.places))


@compiled
def _take_alike_heads(facts: Facts, line: Layout, work: Bench, bundle: int) -> None:
    """Built heads on one side that could trade operations."""
    for _ in range(2 + draw_below(work, 4)):
        _take_head_of(facts, line, work, bundle)
        bundle = _alike_bundle(facts, work, bundle)


@compiled
def _alike_bundle(facts: Facts, work: Bench, bundle: int) -> int:
    """One on the same side, and mostly of the same head types. The bundle itself if none turns up."""
    any_type = draw(work) < 0.3
    for _ in range(40):
        other = draw_below(work, len(facts.bundles))
        same_type = facts.bundles[other, TYPES] & facts.bundles[bundle, TYPES] != 0
        if facts.bundles[other, SIDES] == facts.bundles[bundle, SIDES] and (any_type or same_type):
            return other
    return bundle


@compiled
def _make_way_for_a_block(facts: Facts, line: Layout, work: Bench, bundle: int) -> None:
    """Take out the heads that overlap a block, which is then placed first, and a few that overlap its rivals."""
    for turn in range(1 + draw_below(work, 4)):
        blocks = linked(facts, BLOCKS_OF_BUNDLE, bundle)
        if not len(blocks):
            return
        block = blocks[int(draw(work) ** 2 * len(blocks))]
        bundles = linked(facts, BUNDLES_OF_BLOCK, block)
        for each in bundles:
            _take_head_of(facts, line, work, each)
        if turn == 0:
            work.state[FIRST_BLOCK] = block
        bundle = _first_bundle(line, work) if turn == 0 else bundles[draw_below(work, len(bundles))]


@compiled
def _take_mates(facts: Facts, line: Layout, work: Bench) -> None:
    """An inclusion can change its station only if all of it is off the line."""
    for bundle in range(len(line.places)):
        if line.places[bundle, HEAD] == NONE:
            for mate in linked(facts, MATES, bundle):
                take_bundle(facts, line, work, mate)


@compiled
def _shift_station(facts: Facts, line: Layout, work: Bench) -> None:
    """Move a new station to another place that precedence allows. That costs nothing, and opens other windows."""
    index = line.order[draw_below(work, line.sizes[LENGTH])]
    head, size = line.stations[index, FIRST_HEAD], 0
    if line.stations[index, ORIGIN] != NONE or facts.limits[HAS_PINS] or line.sizes[UNPLACED]:
        return
    while head != NONE:
        size += list_bundles(line, head, work.piece[size:])
        head = line.heads[head, NEXT_HEAD]
    work.state[PIECE_SIZE] = size
    find_limits(facts, line, work)
    first, last = work.state[EARLIEST] // STEPS_PER_STATION + 1, work.state[LATEST] // STEPS_PER_STATION - 1
    move_station(line, index, first + draw_below(work, last - first + 1))
