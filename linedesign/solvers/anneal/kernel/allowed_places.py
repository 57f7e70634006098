"""Where a piece may go: the window that precedence and inclusions leave, and the places that exclusions bar."""

from linedesign.solvers.anneal.kernel.heads import copy_row
from linedesign.solvers.anneal.kernel.memory import (
    AFTER,
    BARRED_HEAD,
    BARRED_STATION,
    BEFORE,
    BLOCK,
    BLOCK_RULES,
    BUNDLES_OF_BLOCK,
    EARLIEST,
    HAS_INCLUSIONS,
    HAS_PARTIAL,
    HEAD,
    HEAD_RULES,
    IN_PIECE,
    LATEST,
    LENGTH,
    MATES,
    MEMBERS,
    OCCUPIED,
    PIECE_SIZE,
    PIN,
    PINNED_TO,
    RANK,
    SIDES,
    STAMP,
    STATION,
    STATION_RULES,
    STEP,
    STEPS_PER_STATION,
    VISITED,
    WAITING,
    WORK,
    Bench,
    Facts,
    Layout,
    linked,
)
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled


@compiled
def find_limits(facts: Facts, line: Layout, work: Bench) -> None:
    """Mark the piece, and set EARLIEST and LATEST: positions that it must lie strictly between."""
    work.state[STAMP] += 5
    for place in range(work.state[PIECE_SIZE]):
        work.marks[work.piece[place], IN_PIECE] = work.state[STAMP]
    work.state[EARLIEST], work.state[LATEST] = -1, line.sizes[LENGTH] * STEPS_PER_STATION
    for sweep in range(4 if facts.limits[HAS_INCLUSIONS] else 2):
        _narrow(facts, line, work, sweep)


@compiled
def _narrow(facts: Facts, line: Layout, work: Bench, sweep: int) -> None:
    """Follow the arcs one way, through the bundles that are off the line, to the nearest that are on it.

    Sweeps 0 and 1 limit the step. Sweeps 2 and 3 also cross from a bundle to its mates, and limit only the station.
    """
    direction, by_station = (BEFORE, AFTER)[sweep % 2], sweep >= 2
    stamp, size = work.state[STAMP] + sweep, work.state[PIECE_SIZE]
    copy_row(work.stack, work.piece[:size])
    if sweep == 0:
        work.state[WAITING] = 0
    while size:
        size -= 1
        bundle = work.stack[size]
        for kind in range(1 + int(by_station)):
            for other in linked(facts, MATES if kind else direction, bundle):
                work.state[WORK] += 1
                if work.marks[other, IN_PIECE] == work.state[STAMP] or work.marks[other, VISITED] == stamp:
                    continue
                work.marks[other, VISITED] = stamp
                if line.places[other, HEAD] == NONE:
                    work.stack[size] = other
                    size += 1
                    work.state[WAITING] += int(sweep == 0)
                    continue
                head = line.heads[line.places[other, HEAD]]
                start = line.stations[head[STATION], RANK] * STEPS_PER_STATION
                if direction == BEFORE:
                    work.state[EARLIEST] = max(work.state[EARLIEST], start + (0 if by_station else head[STEP]))
                else:
                    step = STEPS_PER_STATION - 1 if by_station else head[STEP]
                    work.state[LATEST] = min(work.state[LATEST], start + step)


@compiled
def bar_places(facts: Facts, line: Layout, work: Bench, head: Ints) -> bool:
    """Mark each station and head that has all of an exclusion but what the piece would bring.

    False if the piece has all of one by itself. `head` is its row.
    """
    allowed = True
    for place in range(work.state[PIECE_SIZE]):
        for kind in (STATION_RULES, HEAD_RULES):
            for rule in linked(facts, kind, work.piece[place]):
                work.state[WORK] += 2
                allowed &= _bar_for_bundles(line, work, linked(facts, MEMBERS, rule), kind == HEAD_RULES)
    if head[BLOCK] != NONE:
        for rule in linked(facts, BLOCK_RULES, head[BLOCK]):
            work.state[WORK] += 3
            _bar_for_blocks(facts, line, work, linked(facts, MEMBERS, rule), head[BLOCK])
    for sides in facts.side_exclusions:
        allowed &= head[SIDES] & sides != sides
    return bool(allowed)


@compiled
def _bar_for_bundles(line: Layout, work: Bench, members: Ints, by_head: bool) -> bool:
    common = NONE
    for bundle in members:
        if work.marks[bundle, IN_PIECE] != work.state[STAMP]:
            head = line.places[bundle, HEAD]
            if head == NONE:
                return True
            where = head if by_head else line.heads[head, STATION]
            if common not in (NONE, where):
                return True
            common = where
    if common != NONE:
        work.marks[common, BARRED_HEAD if by_head else BARRED_STATION] = work.state[STAMP]
    return common != NONE


@compiled
def _bar_for_blocks(facts: Facts, line: Layout, work: Bench, members: Ints, own: int) -> None:
    common = NONE
    for block in members:
        if block != own:
            head = head_of_block(facts, line, block)
            if head == NONE or common not in (NONE, line.heads[head, STATION]):
                return
            common = line.heads[head, STATION]
    if common != NONE:
        work.marks[common, BARRED_STATION] = work.state[STAMP]


@compiled
def head_of_block(facts: Facts, line: Layout, block: int) -> int:
    """NONE if it is not in the line."""
    bundles = linked(facts, BUNDLES_OF_BLOCK, block)
    for bundle in bundles[: len(bundles) if facts.limits[HAS_PARTIAL] else 1]:
        head = line.places[bundle, HEAD]
        if head != NONE and line.heads[head, BLOCK] == block:
            return int(head)
    return NONE


@compiled
def is_barred(facts: Facts, line: Layout, work: Bench, index: int, head: Ints) -> bool:
    """Whether an exclusion, or another head's pin, keeps the piece off this station."""
    station = line.stations[index]
    barred = work.marks[index, BARRED_STATION] == work.state[STAMP]
    barred |= head[PIN] > 0 and station[PINNED_TO] > 0 and head[PIN] != station[PINNED_TO]
    for sides in facts.side_exclusions:
        barred |= (station[OCCUPIED] | head[SIDES]) & sides == sides
    return bool(barred)
