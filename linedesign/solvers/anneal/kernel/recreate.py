"""Putting a bundle back on the line, in the cheapest place that is left.

Numba compiles a function again for each function above it, so the chain of calls down to `weigh_piece` is kept short.
"""

import math

from linedesign.solvers.anneal.kernel.heads import add_needs, set_row, set_type
from linedesign.solvers.anneal.kernel.memory import (
    AS_BLOCK,
    AS_TYPE,
    AT_HEAD,
    AT_STATION,
    AT_STEP,
    BESIDE_HEADS,
    CHOSEN_SIZE,
    FIRST_BLOCK,
    FORMER_HEAD,
    HEAD,
    HOW,
    INTO_HEAD,
    KEEPS_HEADS,
    LENGTH,
    LOADS,
    MATES,
    NEW_STATION,
    NOWHERE,
    PENALTY,
    PIECE_SIZE,
    PLACED_COUNT,
    RANDOM,
    SKIP_CHANCE,
    STATION,
    Bench,
    Facts,
    Layout,
    draw,
    linked,
)
from linedesign.solvers.anneal.kernel.pieces import NO_MORE, begin_choice, next_piece
from linedesign.solvers.anneal.kernel.stations import (
    add_bundle,
    add_head,
    objective,
    open_station,
    refresh,
    take_bundle,
)
from linedesign.solvers.anneal.kernel.weighing import ANYWHERE, ON_A_NEW_STATION, weigh_piece
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled


@compiled
def put_back(facts: Facts, line: Layout, former: Layout, work: Bench, bundle: int) -> None:
    """`former` is the line before the ruin. The bundle stays off the line if it finds no place.

    An inclusion that is wholly off the line is tried on each station in turn and taken off again. The cheapest try is
    then repeated, with the same random numbers.
    """
    trying = _starts_an_inclusion(facts, line, bundle) and work.state[FIRST_BLOCK] == NONE
    keeps_head = not trying and draw(work) < work.dials[KEEPS_HEADS]
    work.state[FORMER_HEAD] = former.places[bundle, HEAD] if keeps_head else NONE
    first = linked(facts, MATES, bundle)[0] if trying else bundle
    least, best, best_random, length = math.inf, ANYWHERE, work.state[RANDOM], line.sizes[LENGTH]
    for rank in range(0 if trying else length + 1, length + 2):
        only = line.order[rank] if rank < length else ON_A_NEW_STATION
        if rank > length:
            only, work.state[RANDOM] = best, best_random
        elif rank < length and not _may_have_room(facts, line.stations[only], first):
            continue
        random = work.state[RANDOM]
        if _place_with_mates(facts, line, former, work, first, only):
            if rank > length:
                return
            value = _value_for_its_worth(facts, line, work)
            if value < least and (best == ANYWHERE or draw(work) >= work.dials[SKIP_CHANCE]):
                least, best, best_random = value, only, random
        for each in work.placed[: work.state[PLACED_COUNT]]:
            take_bundle(facts, line, work, each)


def put_on_station(facts: Facts, line: Layout, work: Bench, block: int, bundles: list[int], station: int) -> None:
    """Let the block perform these bundles there, if it can."""
    begin_choice(work)
    work.piece[: len(bundles)], work.state[PIECE_SIZE], work.state[PLACED_COUNT] = bundles, len(bundles), 0
    weigh_piece(facts, line, work, block, station)
    if work.choice[HOW] != NOWHERE:
        _commit(facts, line, work)


@compiled
def _place_with_mates(facts: Facts, line: Layout, former: Layout, work: Bench, bundle: int, only: int) -> bool:
    """The bundles that must share its station follow at once, while there is room. False if one finds none."""
    work.state[PLACED_COUNT] = 0
    while bundle != NONE:
        begin_choice(work)
        block = next_piece(facts, line, former, work, bundle)
        while block != NO_MORE:
            weigh_piece(facts, line, work, block, only)
            block = next_piece(facts, line, former, work, bundle)
        if work.choice[HOW] == NOWHERE:
            return False
        _commit(facts, line, work)
        only = line.heads[line.places[bundle, HEAD], STATION]
        bundle = _waiting_mate(facts, line, work)
    return True


@compiled
def _commit(facts: Facts, line: Layout, work: Bench) -> None:
    choice, row = work.choice, work.trial_heads[0]
    bundles = work.chosen_piece[: choice[CHOSEN_SIZE]]
    set_row(facts, row, choice[AS_BLOCK], bundles)
    station, head = choice[AT_STATION], choice[AT_HEAD]
    if choice[HOW] == NEW_STATION:
        station = open_station(line, station, NONE)
    if choice[HOW] == INTO_HEAD:
        add_needs(line.heads[head], row)
    else:
        head = add_head(line, row, station, choice[AT_STEP], choice[HOW] == BESIDE_HEADS)
    if choice[AS_BLOCK] == NONE:
        set_type(facts, line.heads[head], choice[AS_TYPE])
    for bundle in bundles:
        if line.places[bundle, HEAD] == NONE:
            add_bundle(line, head, bundle)
            work.placed[work.state[PLACED_COUNT]] = bundle
            work.state[PLACED_COUNT] += 1
    refresh(facts, line, work, station)


@compiled
def _waiting_mate(facts: Facts, line: Layout, work: Bench) -> int:
    for bundle in work.placed[: work.state[PLACED_COUNT]]:
        for mate in linked(facts, MATES, bundle):
            if line.places[mate, HEAD] == NONE:
                return int(mate)
    return NONE


@compiled
def _value_for_its_worth(facts: Facts, line: Layout, work: Bench) -> float:
    """So that tries can be compared although their heads bring along different bundles."""
    value = objective(facts, line, work)
    for bundle in work.placed[: work.state[PLACED_COUNT]]:
        value += 2 * work.dials[PENALTY] - facts.worth[bundle]
    return value


@compiled
def _starts_an_inclusion(facts: Facts, line: Layout, bundle: int) -> bool:
    mates = linked(facts, MATES, bundle)
    placed = 0
    for mate in mates:
        placed += int(line.places[mate, HEAD] != NONE)
    return len(mates) > 0 and placed == 0


@compiled
def _may_have_room(facts: Facts, station: Ints, bundle: int) -> bool:
    fits = True
    for product in range(facts.capacities.shape[1]):
        fits &= station[LOADS + product] + facts.least_loads[bundle, product] <= facts.capacities[-1, product]
    return bool(fits)
