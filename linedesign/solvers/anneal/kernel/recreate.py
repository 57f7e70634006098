"""Putting a bundle back on the line, in the cheapest place that is left.

Numba compiles a function again for each function above it, so the chain of calls down to `weigh_piece` is kept short.
"""

import math

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.heads import add_needs, describe, set_type
from linedesign.solvers.anneal.kernel.layout import add_bundle, add_head, objective, open_station, refresh, take_bundle
from linedesign.solvers.anneal.kernel.memory import OWN, PLACED, Bench, Facts, Layout, draw, linked
from linedesign.solvers.anneal.kernel.pieces import NO_MORE, begin_choice, next_piece
from linedesign.solvers.anneal.kernel.weighing import ANYWHERE, ON_A_NEW_STATION, SKIP_CHANCE, weigh_piece
from linedesign.solvers.evaluate.arrays import NONE, inlined


@inlined
def put_back(facts: Facts, line: Layout, former: Layout, bench: Bench, bundle: int) -> None:
    """`former` is the line before the ruin. The bundle stays off the line if it finds no place.

    An inclusion that is wholly off the line is tried on each station in turn and taken off again. The cheapest try is
    then repeated, with the same random numbers.
    """
    state, length = bench.state, line.sizes.length
    trying = _starts_an_inclusion(facts, line, bundle) and state.first_block == NONE
    keeps_head = not trying and draw(state) < state.keeps_heads
    state.former_head = former.bundles[bundle].head if keeps_head else NONE
    first = linked(facts, m.MATES, bundle)[0] if trying else bundle
    least, best, best_random = math.inf, ANYWHERE, state.random
    for rank in range(0 if trying else length + 1, length + 2):
        only = line.order[rank] if rank < length else ON_A_NEW_STATION
        if rank > length:
            only, state.random = best, best_random
        random = state.random
        if _place_with_mates(facts, line, former, bench, first, only):
            if rank > length:
                return
            value = _value_for_its_worth(facts, line, bench)
            if value < least and (best == ANYWHERE or draw(state) >= SKIP_CHANCE):
                least, best, best_random = value, only, random
        for each in bench.lists[PLACED, : state.placed_count]:
            take_bundle(facts, line, bench, each)


def put_on_station(facts: Facts, line: Layout, bench: Bench, block: int, bundles: list[int], station: int) -> None:
    """Let the block perform these bundles there, if it can."""
    begin_choice(bench)
    bench.lists[m.PIECE, : len(bundles)], bench.state.piece_size, bench.state.placed_count = bundles, len(bundles), 0
    weigh_piece(facts, line, bench, block, station)
    if bench.choice.how != m.NOWHERE:
        _commit(facts, line, bench)


@inlined
def _place_with_mates(facts: Facts, line: Layout, former: Layout, bench: Bench, bundle: int, only: int) -> bool:
    """The bundles that must share its station follow at once, while there is room. False if one finds none."""
    bench.state.placed_count = 0
    while bundle != NONE:
        begin_choice(bench)
        block = next_piece(facts, line, former, bench, bundle)
        while block != NO_MORE:
            weigh_piece(facts, line, bench, block, only)
            block = next_piece(facts, line, former, bench, bundle)
        if bench.choice.how == m.NOWHERE:
            return False
        _commit(facts, line, bench)
        only = line.heads[line.bundles[bundle].head].station
        bundle = _waiting_mate(facts, line, bench)
    return True


@inlined
def _commit(facts: Facts, line: Layout, bench: Bench) -> None:
    choice, state = bench.choice, bench.state
    bundles, head = bench.lists[m.CHOSEN_PIECE, : choice.piece_size], choice.head
    station = open_station(line, choice.station, NONE) if choice.how == m.NEW_STATION else choice.station
    joins_a_block = choice.how == m.INTO_HEAD and choice.block != NONE
    describe(facts, line, head if joins_a_block else OWN, choice.block, bundles)
    if choice.how != m.INTO_HEAD:
        head = add_head(line, station, choice.step, choice.how == m.BESIDE_HEADS)
    elif not joins_a_block:
        add_needs(line, head, line.heads, line.weights, OWN)
    if choice.block == NONE:
        set_type(facts, line, head, choice.head_type)
    for bundle in bundles:
        if line.bundles[bundle].head == NONE:
            add_bundle(line, head, bundle)
            bench.lists[PLACED, state.placed_count] = bundle
            state.placed_count += 1
    refresh(facts, line, state, station)


@inlined
def _waiting_mate(facts: Facts, line: Layout, bench: Bench) -> int:
    for bundle in bench.lists[PLACED, : bench.state.placed_count]:
        for mate in linked(facts, m.MATES, bundle):
            if line.bundles[mate].head == NONE:
                return int(mate)
    return NONE


@inlined
def _value_for_its_worth(facts: Facts, line: Layout, bench: Bench) -> float:
    """So that tries can be compared although their heads bring along different bundles."""
    value = objective(facts, line, bench.state)
    for bundle in bench.lists[PLACED, : bench.state.placed_count]:
        value += 2 * bench.state.penalty - facts.worth[bundle]
    return value


@inlined
def _starts_an_inclusion(facts: Facts, line: Layout, bundle: int) -> bool:
    mates, placed = linked(facts, m.MATES, bundle), 0
    for mate in mates:
        placed += int(line.bundles[mate].head != NONE)
    return len(mates) > 0 and placed == 0
