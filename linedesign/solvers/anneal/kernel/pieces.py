"""What to put back next: the order of the bundles, and for each bundle the pieces worth weighing."""

import math

from linedesign.solvers.anneal.kernel.allowed_places import head_of_block
from linedesign.solvers.anneal.kernel.memory import (
    BLOCK,
    BLOCKS_OF_BUNDLE,
    BUNDLES_OF_BLOCK,
    CHEAPEST,
    FIRST_BLOCK,
    FORMER_HEAD,
    HAS_INCLUSIONS,
    HAS_PARTIAL,
    HEAD,
    HOW,
    IN_USE,
    KEEPS_HEADS,
    MATES,
    NOWHERE,
    ONLY_READY,
    PENALTY,
    PIECE_SIZE,
    REQUIRED,
    SPINDLES,
    TIME,
    TRIED,
    TRUST,
    TURN,
    TYPES,
    WORK,
    Bench,
    Facts,
    Layout,
    draw,
    draw_below,
    linked,
)
from linedesign.solvers.anneal.kernel.stations import list_bundles
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled

# More blocks for each bundle give a better choice, but fewer moves in the same time.
_BLOCKS_TRIED = 3
# So often a partly used block leaves out the bundles of other inclusions. It then fits more easily, but saves less.
_CAUTION = 0.6

NO_MORE = -2
_AFTER_THE_LAST = 2**40


@compiled
def fill_queue(facts: Facts, line: Layout, work: Bench) -> int:
    """The bundles off the line, in an order drawn at random: earliest, latest, longest or widest first, or shuffled."""
    order, count = draw_below(work, 6), 0
    work.dials[KEEPS_HEADS] = draw_below(work, 3) / 2
    work.dials[TRUST] = 0.7 + 0.6 * draw(work)
    work.state[ONLY_READY] = line.sizes[IN_USE] == 0
    for bundle in range(len(line.places)):
        if line.places[bundle, HEAD] == NONE:
            if (
                work.state[FIRST_BLOCK] != NONE
                and bundle == linked(facts, BUNDLES_OF_BLOCK, work.state[FIRST_BLOCK])[0]
            ):
                key = -math.inf
            elif order == 0 or work.state[ONLY_READY]:
                key = float(bundle)
            elif order == 1:
                key = float(-bundle)
            elif order < 4:
                key = -facts.bundles[bundle, TIME] * (0.8 + 0.4 * draw(work))
            else:
                key = draw(work) - (facts.bundles[bundle, SPINDLES] / 8 if order == 4 else 0)
            place = count
            while place and work.keys[place - 1] > key:
                work.keys[place], work.queue[place] = work.keys[place - 1], work.queue[place - 1]
                place -= 1
            work.keys[place], work.queue[place] = key, bundle
            count += 1
    return count


@compiled
def begin_choice(work: Bench) -> None:
    work.choice[HOW], work.dials[CHEAPEST] = NOWHERE, math.inf
    work.state[TURN], work.state[TRIED] = -1, 0


@compiled
def next_piece(facts: Facts, line: Layout, former: Layout, work: Bench, bundle: int) -> int:
    """Fill in the next piece to weigh for the bundle. Returns its block, NONE for a built head, or NO_MORE.

    A preferred head comes first, and is the only one if it finds a place. Then come the blocks, and last the bundle
    alone on a built head.
    """
    if work.state[TURN] < 0:
        work.state[TURN] = 0
        preferred = _preferred_piece(facts, line, former, work)
        if preferred != NO_MORE:
            return preferred
    if work.state[TURN] == 0 and work.choice[HOW] != NOWHERE:
        return NO_MORE
    block = (
        _next_part(facts, line, work, bundle) if facts.limits[HAS_PARTIAL] else _next_block(facts, line, work, bundle)
    )
    if block != NO_MORE or work.state[TURN] == _AFTER_THE_LAST or not facts.bundles[bundle, TYPES]:
        return block
    work.state[TURN] = _AFTER_THE_LAST
    work.piece[0], work.state[PIECE_SIZE] = bundle, 1
    return NONE


@compiled
def _next_block(facts: Facts, line: Layout, work: Bench, bundle: int) -> int:
    """The first few whose bundles are all off the line, cheapest first."""
    blocks = linked(facts, BLOCKS_OF_BUNDLE, bundle)
    while work.state[TURN] < len(blocks) and (work.choice[HOW] == NOWHERE or work.state[TRIED] < _BLOCKS_TRIED):
        block = int(blocks[work.state[TURN]])
        work.state[TURN] += 1
        _keep_open_bundles(line, work, linked(facts, BUNDLES_OF_BLOCK, block))
        if _can_start(facts, line, work, block):
            work.state[TRIED] += 1
            return block
    return NO_MORE


@compiled
def _next_part(facts: Facts, line: Layout, work: Bench, bundle: int) -> int:
    """Partly used blocks, in three rounds.

    Those on the line take on the bundle. The others take all their bundles that are off the line, if their price alone
    does not rule that out. While there is still no place, they take only the bundle.
    """
    blocks = linked(facts, BLOCKS_OF_BUNDLE, bundle)
    while work.state[TURN] < (3 if work.choice[HOW] == NOWHERE else 2) * len(blocks):
        round_, block = work.state[TURN] // len(blocks), int(blocks[work.state[TURN] % len(blocks)])
        work.state[TURN] += 1
        work.state[WORK] += 1
        head = head_of_block(facts, line, block)
        if (round_ == 0) != (head != NONE):
            continue
        if round_ != 1:
            size = 0 if head == NONE else list_bundles(line, head, work.piece)
            work.piece[size], work.state[PIECE_SIZE] = bundle, size + 1
            return block
        _keep_open_bundles(line, work, linked(facts, BUNDLES_OF_BLOCK, block))
        if _may_pay(facts, work, block):
            if facts.limits[HAS_INCLUSIONS] and draw(work) < _CAUTION:
                _drop_other_inclusions(facts, work, bundle)
            return block
    return NO_MORE


@compiled
def _drop_other_inclusions(facts: Facts, work: Bench, bundle: int) -> None:
    """Each would draw all its bundles onto the station. They can still join the block later, if that suits them."""
    size = 0
    for other in work.piece[: work.state[PIECE_SIZE]]:
        mates = linked(facts, MATES, other)
        keep = len(mates) == 0
        for mate in mates:
            keep |= mate == bundle
        work.piece[size] = other
        size += int(keep)
    work.state[PIECE_SIZE] = size


@compiled
def _may_pay(facts: Facts, work: Bench, block: int) -> bool:
    net = facts.block_scores[block, 0, 0] - work.dials[PENALTY] * facts.blocks[block, REQUIRED]
    for bundle in work.piece[: work.state[PIECE_SIZE]]:
        net -= work.dials[TRUST] * facts.worth[bundle]
    return bool(net < work.dials[CHEAPEST])


@compiled
def _preferred_piece(facts: Facts, line: Layout, former: Layout, work: Bench) -> int:
    """The block that the ruin made way for, or else as much of the bundle's former head as is off the line."""
    block, head = int(work.state[FIRST_BLOCK]), work.state[FORMER_HEAD]
    work.state[FIRST_BLOCK] = work.state[FORMER_HEAD] = NONE
    if block != NONE:
        _keep_open_bundles(line, work, linked(facts, BUNDLES_OF_BLOCK, block))
    elif head != NONE:
        block = int(former.heads[head, BLOCK])
        _keep_open_bundles(line, work, work.piece[: list_bundles(former, head, work.piece)])
    else:
        return NO_MORE
    return block if block == NONE or _can_start(facts, line, work, block) else NO_MORE


@compiled
def _can_start(facts: Facts, line: Layout, work: Bench, block: int) -> bool:
    """Whether the block can go on the line with just the piece."""
    work.state[WORK] += 1
    if facts.limits[HAS_PARTIAL]:
        return bool(work.state[PIECE_SIZE] > 0 and head_of_block(facts, line, block) == NONE)
    return bool(work.state[PIECE_SIZE] == len(linked(facts, BUNDLES_OF_BLOCK, block)))


@compiled
def _keep_open_bundles(line: Layout, work: Bench, bundles: Ints) -> None:
    """Those of these bundles that are off the line become the piece."""
    size = 0
    for bundle in bundles:
        if line.places[bundle, HEAD] == NONE:
            work.piece[size] = bundle
            size += 1
    work.state[PIECE_SIZE] = size
