"""What to put back next: the order of the bundles, and for each bundle the pieces worth weighing."""

import math

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.allowed_places import head_of_block
from linedesign.solvers.anneal.kernel.layout import list_bundles
from linedesign.solvers.anneal.kernel.memory import PIECE, Bench, Facts, Layout, draw, draw_below, linked
from linedesign.solvers.evaluate.arrays import NONE, Ints, inlined

# More blocks for each bundle give a better choice, but fewer moves in the same time.
_BLOCKS_TRIED = 3
# So often a partly used block leaves out the bundles of other inclusions. It then fits more easily, but saves less.
_CAUTION = 0.6

NO_MORE = -2
_AFTER_THE_LAST = 2**40


@inlined
def fill_queue(facts: Facts, line: Layout, bench: Bench) -> int:
    """The bundles off the line, in an order drawn at random: earliest, latest, longest or widest first, or shuffled."""
    state, queue, keys = bench.state, bench.lists[m.QUEUE], bench.keys
    order, count = draw_below(state, 6), 0
    state.keeps_heads, state.trust = draw_below(state, 3) / 2, 0.7 + 0.6 * draw(state)
    state.only_ready = int(line.sizes.in_use == 0)
    for bundle in range(len(line.bundles)):
        if line.bundles[bundle].head != NONE:
            continue
        if state.first_block != NONE and bundle == linked(facts, m.BUNDLES_OF_BLOCK, state.first_block)[0]:
            key = -math.inf
        elif order == 0 or state.only_ready:
            key = float(bundle)
        elif order == 1:
            key = float(-bundle)
        elif order < 4:
            key = -facts.parts[bundle].time * (0.8 + 0.4 * draw(state))
        else:
            key = draw(state) - (facts.parts[bundle].spindles / 8 if order == 4 else 0)
        place = count
        while place and keys[place - 1] > key:
            keys[place], queue[place] = keys[place - 1], queue[place - 1]
            place -= 1
        keys[place], queue[place] = key, bundle
        count += 1
    return count


@inlined
def begin_choice(bench: Bench) -> None:
    bench.choice.how, bench.choice.net = m.NOWHERE, math.inf
    bench.state.turn, bench.state.tried = -1, 0


@inlined
def next_piece(facts: Facts, line: Layout, former: Layout, bench: Bench, bundle: int) -> int:
    """Fill in the next piece to weigh for the bundle. Returns its block, NONE for a built head, or NO_MORE.

    A preferred head comes first, and is the only one if it finds a place. Then come the blocks, and last the bundle
    alone on a built head.
    """
    state = bench.state
    if state.turn < 0:
        state.turn = 0
        preferred = _preferred_piece(facts, line, former, bench)
        if preferred != NO_MORE:
            return preferred
    if state.turn == 0 and bench.choice.how != m.NOWHERE:
        return NO_MORE
    if facts.traits.has_partial:
        block = _next_part(facts, line, bench, bundle)
    else:
        block = _next_block(facts, line, bench, bundle)
    if block != NO_MORE or state.turn == _AFTER_THE_LAST or not facts.parts[bundle].types:
        return block
    state.turn, state.piece_size, bench.lists[PIECE, 0] = _AFTER_THE_LAST, 1, bundle
    return NONE


@inlined
def _next_block(facts: Facts, line: Layout, bench: Bench, bundle: int) -> int:
    """The first few whose bundles are all off the line, cheapest first."""
    state, blocks = bench.state, linked(facts, m.BLOCKS_OF_BUNDLE, bundle)
    while state.turn < len(blocks) and (bench.choice.how == m.NOWHERE or state.tried < _BLOCKS_TRIED):
        block = int(blocks[state.turn])
        state.turn += 1
        _keep_open_bundles(line, bench, linked(facts, m.BUNDLES_OF_BLOCK, block))
        if _can_start(facts, line, state, block):
            state.tried += 1
            return block
    return NO_MORE


@inlined
def _next_part(facts: Facts, line: Layout, bench: Bench, bundle: int) -> int:
    """Partly used blocks, in three rounds.

    Those on the line take on the bundle. The others take all their bundles that are off the line, if their price alone
    does not rule that out. While there is still no place, they take only the bundle.
    """
    state, blocks = bench.state, linked(facts, m.BLOCKS_OF_BUNDLE, bundle)
    while state.turn < (3 if bench.choice.how == m.NOWHERE else 2) * len(blocks):
        round_, block = state.turn // len(blocks), int(blocks[state.turn % len(blocks)])
        state.turn += 1
        state.work += 1
        head = head_of_block(facts, line, block)
        if (round_ == 0) != (head != NONE):
            continue
        if round_ != 1:
            size = 0 if head == NONE else list_bundles(line, head, bench.lists[PIECE])
            bench.lists[PIECE, size], state.piece_size = bundle, size + 1
            return block
        _keep_open_bundles(line, bench, linked(facts, m.BUNDLES_OF_BLOCK, block))
        if _may_pay(facts, bench, block):
            if facts.traits.has_inclusions and draw(state) < _CAUTION:
                _drop_other_inclusions(facts, bench, bundle)
            return block
    return NO_MORE


@inlined
def _drop_other_inclusions(facts: Facts, bench: Bench, bundle: int) -> None:
    """Each would draw all its bundles onto the station. They can still join the block later, if that suits them."""
    size = 0
    for other in m.piece(bench):
        mates = linked(facts, m.MATES, other)
        keep = len(mates) == 0
        for mate in mates:
            keep |= mate == bundle
        bench.lists[PIECE, size] = other
        size += int(keep)
    bench.state.piece_size = size


@inlined
def _may_pay(facts: Facts, bench: Bench, block: int) -> bool:
    part = facts.parts[facts.traits.bundles + block]
    net = part.score - bench.state.penalty * part.required
    for bundle in m.piece(bench):
        net -= bench.state.trust * facts.worth[bundle]
    return bool(net < bench.choice.net)


@inlined
def _preferred_piece(facts: Facts, line: Layout, former: Layout, bench: Bench) -> int:
    """The block that the ruin made way for, or else as much of the bundle's former head as is off the line."""
    state = bench.state
    block, head = int(state.first_block), state.former_head
    state.first_block = state.former_head = NONE
    if block != NONE:
        _keep_open_bundles(line, bench, linked(facts, m.BUNDLES_OF_BLOCK, block))
    elif head != NONE:
        block = int(former.heads[head].block)
        _keep_open_bundles(line, bench, bench.lists[PIECE, : list_bundles(former, head, bench.lists[PIECE])])
    else:
        return NO_MORE
    return block if block == NONE or _can_start(facts, line, state, block) else NO_MORE


@inlined
def _can_start(facts: Facts, line: Layout, state: m.State, block: int) -> bool:
    """Whether the block can go on the line with just the piece."""
    state.work += 1
    if facts.traits.has_partial:
        return state.piece_size > 0 and head_of_block(facts, line, block) == NONE
    return state.piece_size == len(linked(facts, m.BUNDLES_OF_BLOCK, block))


@inlined
def _keep_open_bundles(line: Layout, bench: Bench, bundles: Ints) -> None:
    """Those of these bundles that are off the line become the piece."""
    size = 0
    for bundle in bundles:
        if line.bundles[bundle].head == NONE:
            bench.lists[PIECE, size] = bundle
            size += 1
    bench.state.piece_size = size
