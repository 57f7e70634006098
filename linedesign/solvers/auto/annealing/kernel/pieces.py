"""What to put back next: the order of the units, and for each unit the pieces worth weighing."""

import math

from linedesign.solvers.auto.annealing.kernel.allowed_places import station_of_block
from linedesign.solvers.auto.annealing.kernel.heads import copy_row
from linedesign.solvers.auto.annealing.kernel.memory import (
    BLOCK,
    CHEAPEST,
    FIRST_OPTION,
    FIRST_UNIT,
    FORMER_HEAD,
    HAS_PARTIAL,
    HEAD,
    HOW,
    IN_USE,
    KEEPS_HEADS,
    NEXT_UNIT,
    NOWHERE,
    ONLY_READY,
    OPTION,
    OPTIONS_OF_UNIT,
    PIECE_SIZE,
    SPINDLES,
    TIME,
    TRIED,
    TRUST,
    TURN,
    TYPES,
    UNITS_OF_OPTION,
    WORK,
    Bench,
    Facts,
    Layout,
    draw,
    draw_below,
    linked,
)
from linedesign.solvers.auto.arrays import NONE, compiled

# More options for each unit give a better choice, but fewer moves in the same time.
_OPTIONS_TRIED = 3

NO_MORE = -2


@compiled
def fill_queue(facts: Facts, line: Layout, work: Bench) -> int:
    """The units off the line, in an order drawn at random: earliest, latest, longest or widest first, or shuffled."""
    order, count = draw_below(work, 6), 0
    work.dials[KEEPS_HEADS] = draw_below(work, 3) / 2
    work.dials[TRUST] = 0.7 + 0.6 * draw(work)
    work.state[ONLY_READY] = line.sizes[IN_USE] == 0
    for unit in range(len(line.places)):
        if line.places[unit, HEAD] == NONE:
            if work.state[FIRST_OPTION] != NONE and unit == linked(facts, UNITS_OF_OPTION, work.state[FIRST_OPTION])[0]:
                key = -math.inf
            elif order == 0 or work.state[ONLY_READY]:
                key = float(unit)
            elif order == 1:
                key = float(-unit)
            elif order < 4:
                key = -facts.units[unit, TIME] * (0.8 + 0.4 * draw(work))
            else:
                key = draw(work) - (facts.units[unit, SPINDLES] / 8 if order == 4 else 0)
            place = count
            while place and work.keys[place - 1] > key:
                work.keys[place], work.queue[place] = work.keys[place - 1], work.queue[place - 1]
                place -= 1
            work.keys[place], work.queue[place] = key, unit
            count += 1
    return count


@compiled
def begin_choice(work: Bench) -> None:
    work.choice[HOW], work.dials[CHEAPEST] = NOWHERE, math.inf
    work.state[TURN], work.state[TRIED] = -1, 0


@compiled
def next_piece(facts: Facts, line: Layout, former: Layout, work: Bench, unit: int) -> int:
    """Fill in the next piece to weigh for the unit. Returns its option, NONE for a built head, or NO_MORE.

    A preferred head comes first, and is the only one if it finds a place. Then come the first few options that are
    still open, cheapest first, and last the unit alone on a built head.
    """
    options = linked(facts, OPTIONS_OF_UNIT, unit)
    if work.state[TURN] < 0:
        work.state[TURN] = 0
        preferred = _preferred_piece(facts, line, former, work)
        if preferred != NO_MORE:
            return preferred
    placeable = work.choice[HOW] != NOWHERE
    if work.state[TURN] == 0 and placeable:
        return NO_MORE
    while work.state[TURN] < len(options) and not (placeable and work.state[TRIED] >= _OPTIONS_TRIED):
        option = int(options[work.state[TURN]])
        work.state[TURN] += 1
        if _load_option(facts, line, work, option):
            work.state[TRIED] += 1
            return option
    if work.state[TURN] > len(options) or not facts.units[unit, TYPES]:
        return NO_MORE
    work.state[TURN] = len(options) + 1
    work.piece[0], work.state[PIECE_SIZE] = unit, 1
    return NONE


@compiled
def _preferred_piece(facts: Facts, line: Layout, former: Layout, work: Bench) -> int:
    """The option that the ruin made way for, or else as much of the unit's former head as is off the line."""
    option, head = int(work.state[FIRST_OPTION]), work.state[FORMER_HEAD]
    work.state[FIRST_OPTION] = work.state[FORMER_HEAD] = NONE
    if option == NONE and head != NONE:
        option = int(former.heads[head, OPTION])
    if option != NONE or head == NONE:
        return option if option != NONE and _load_option(facts, line, work, option) else NO_MORE
    unit, work.state[PIECE_SIZE] = former.heads[head, FIRST_UNIT], 0
    while unit != NONE:
        if line.places[unit, HEAD] == NONE:
            work.piece[work.state[PIECE_SIZE]] = unit
            work.state[PIECE_SIZE] += 1
        unit = former.places[unit, NEXT_UNIT]
    return NONE


@compiled
def _load_option(facts: Facts, line: Layout, work: Bench, option: int) -> bool:
    """False if its head or one of its units is on the line already."""
    units = linked(facts, UNITS_OF_OPTION, option)
    work.state[WORK] += 1
    for unit in units:
        if line.places[unit, HEAD] != NONE:
            return False
    if facts.limits[HAS_PARTIAL] and station_of_block(facts, line, facts.options[option, BLOCK]) != NONE:
        return False
    copy_row(work.piece, units)
    work.state[PIECE_SIZE] = len(units)
    return True
