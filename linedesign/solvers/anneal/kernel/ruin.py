"""Taking a small, related part off the line. Each way suits another kind of improvement."""

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.allowed_places import find_stages, find_window
from linedesign.solvers.anneal.kernel.layout import list_bundles, move_station, take_bundle, take_head
from linedesign.solvers.anneal.kernel.memory import Bench, Facts, Layout, State, draw, draw_below, linked
from linedesign.solvers.evaluate.arrays import NONE, inlined

# A draw from 0 to 1 picks the first of these ways that it is below, or else any few heads. The chances in each way
# below only keep its moves varied: none needs to be exact.
_A_STATION, _CHAINS, _RELATED_HEADS = 0.2, 0.4, 0.8
# Taking an unrelated head or two as well makes room on other stations.
_MORE_HEADS_CHANCE = 0.5
_SHIFT_CHANCE = 0.5
# The rest of the time an inclusion stays on its station, and only changes heads.
_WHOLE_INCLUSION_CHANCE = 0.85


@inlined
def ruin(facts: Facts, line: Layout, bench: Bench) -> None:
    state = bench.state
    state.first_block = NONE
    if line.sizes.in_use == 0:
        return
    if draw(state) < _SHIFT_CHANCE:
        _shift_station(facts, line, bench)
    bundle, way, more = _first_bundle(line, state), draw(state), 0
    blocks = len(linked(facts, m.BLOCKS_OF_BUNDLE, bundle))
    if way < _A_STATION:
        _take_station(facts, line, state)
    elif way < _CHAINS:
        _take_chains(facts, line, bench, bundle)
    elif way < _RELATED_HEADS and facts.parts[bundle].types and (draw(state) < 0.7 or not blocks):
        _take_alike_heads(facts, line, state, bundle)
    elif way < _RELATED_HEADS and blocks > 1:
        _make_way_for_a_block(facts, line, state, bundle)
    else:
        more = 2 + draw_below(state, 4)
    if draw(state) < _MORE_HEADS_CHANCE:
        more += 1 + draw_below(state, 2)
    _take_any_heads(facts, line, state, more)
    if facts.traits.has_inclusions and draw(state) < _WHOLE_INCLUSION_CHANCE:
        _take_mates(facts, line, bench)


@inlined
def _first_bundle(line: Layout, state: State) -> int:
    """Often one that has no place yet, so that the ruin makes room for it."""
    bundle = draw_below(state, len(line.bundles))
    if line.sizes.unplaced and draw(state) < 0.7:
        while line.bundles[bundle].head != NONE:
            bundle = (bundle + 1) % len(line.bundles)
    return bundle


@inlined
def _take_head_of(facts: Facts, line: Layout, state: State, bundle: int) -> None:
    if line.bundles[bundle].head != NONE:
        take_head(facts, line, state, line.bundles[bundle].head)


@inlined
def _take_any_heads(facts: Facts, line: Layout, state: State, count: int) -> None:
    for _ in range(count):
        station = line.stations[line.order[draw_below(state, line.sizes.length)]]
        if line.sizes.length and station.heads:
            head = station.first
            for _ in range(draw_below(state, station.heads)):
                head = line.heads[head].next
            take_head(facts, line, state, head)


@inlined
def _take_station(facts: Facts, line: Layout, state: State) -> None:
    """Mostly the emptier of two."""
    station = line.stations[line.order[draw_below(state, line.sizes.length)]]
    other = line.stations[line.order[draw_below(state, line.sizes.length)]]
    if other.value - other.total <= station.value - station.total and draw(state) < 0.7:
        station = other
    for _ in range(station.heads):
        take_head(facts, line, state, station.first)


@inlined
def _take_chains(facts: Facts, line: Layout, bench: Bench, bundle: int) -> None:
    """Operations that follow each other, such as those of one hole, which can only move far if they move together."""
    state = bench.state
    for _ in range(1 + draw_below(state, 4)):
        take_bundle(facts, line, bench, bundle)
        for direction in (m.BEFORE, m.AFTER):
            each = bundle
            for _ in range(3):
                neighbours = linked(facts, direction, each)
                if not len(neighbours):
                    break
                each = neighbours[draw_below(state, len(neighbours))]
                # An operation with many followers, such as a milled face, seldom has anywhere else to go.
                if draw(state) * len(linked(facts, m.AFTER, each)) < 1.5:
                    take_bundle(facts, line, bench, each)
        bundle = _alike_bundle(facts, state, bundle) if draw(state) < 0.6 else draw_below(state, len(line.bundles))


@inlined
def _take_alike_heads(facts: Facts, line: Layout, state: State, bundle: int) -> None:
    """Built heads on one side that could trade operations."""
    for _ in range(2 + draw_below(state, 4)):
        _take_head_of(facts, line, state, bundle)
        bundle = _alike_bundle(facts, state, bundle)


@inlined
def _alike_bundle(facts: Facts, state: State, bundle: int) -> int:
    """One on the same side, and mostly of the same head types. The bundle itself if none turns up."""
    own, any_type = facts.parts[bundle], draw(state) < 0.3
    for _ in range(40):
        other = draw_below(state, facts.traits.bundles)
        if facts.parts[other].sides == own.sides and (any_type or facts.parts[other].types & own.types):
            return other
    return bundle


@inlined
def _make_way_for_a_block(facts: Facts, line: Layout, state: State, bundle: int) -> None:
    """Take out the heads that overlap a block, which is then placed first, and a few that overlap its rivals."""
    for turn in range(1 + draw_below(state, 4)):
        blocks = linked(facts, m.BLOCKS_OF_BUNDLE, bundle)
        if not len(blocks):
            return
        block = blocks[int(draw(state) ** 2 * len(blocks))]
        bundles = linked(facts, m.BUNDLES_OF_BLOCK, block)
        for each in bundles:
            _take_head_of(facts, line, state, each)
        if turn == 0:
            state.first_block = block
        bundle = _first_bundle(line, state) if turn == 0 else bundles[draw_below(state, len(bundles))]


@inlined
def _take_mates(facts: Facts, line: Layout, bench: Bench) -> None:
    """An inclusion can change its station only if all of it is off the line."""
    for bundle in range(len(line.bundles)):
        if line.bundles[bundle].head == NONE:
            for mate in linked(facts, m.MATES, bundle):
                take_bundle(facts, line, bench, mate)


@inlined
def _shift_station(facts: Facts, line: Layout, bench: Bench) -> None:
    """Move a new station to another place that precedence and stages allow. That is free, and opens other windows."""
    state = bench.state
    rank = draw_below(state, line.sizes.length)
    index = line.order[rank]
    if line.stations[index].origin != NONE or facts.traits.has_pins or line.sizes.unplaced:
        return
    head, state.piece_size = line.stations[index].first, 0
    while head != NONE:
        state.piece_size += list_bundles(line, head, bench.lists[m.PIECE, state.piece_size :])
        head = line.heads[head].next
    find_window(facts, line, bench)
    first, last = state.earliest // m.STEPS_PER_STATION + 1, state.latest // m.STEPS_PER_STATION - 1
    move_station(line, index, first + draw_below(state, last - first + 1))
    if facts.traits.has_stages and not find_stages(line):
        move_station(line, index, rank)
