"""Weighing each place for a piece, and noting the cheapest. The piece is tried there, and the evaluator asked."""

import math

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.allowed_places import (
    bar_places,
    find_stages,
    find_window,
    keeps_its_arcs,
    stages_left,
)
from linedesign.solvers.anneal.kernel.heads import (
    add_needs,
    cheapest_type,
    copy_head,
    describe,
    is_worth_trying,
    set_type,
)
from linedesign.solvers.anneal.kernel.layout import value_of
from linedesign.solvers.anneal.kernel.memory import ASIDE, OWN, STEPS_PER_STATION, Bench, Facts, Layout, draw
from linedesign.solvers.evaluate.arrays import NONE, inlined
from linedesign.solvers.evaluate.kernel.built_heads import may_join
from linedesign.solvers.evaluate.kernel.station import BY_SIDE, MIXED, PARALLEL

# Places that differ by less than this share of the temperature are chosen between at random.
_TIE = 0.05
# Passing over the cheapest place this often varies the moves without spoiling many.
SKIP_CHANCE = 0.03

ANYWHERE, ON_A_NEW_STATION = -1, -2
"""What may stand in place of the one station that a piece is to go on."""


@inlined
def weigh_piece(facts: Facts, line: Layout, bench: Bench, block: int, only: int) -> None:
    """On this block of the catalogue, or with NONE on a built head."""
    state, joined = bench.state, NONE
    describe(facts, line, OWN, block, m.piece(bench))
    for bundle in m.piece(bench):
        joined = max(joined, line.bundles[bundle].head)
    state.credit = state.penalty * line.heads[OWN].required if joined == NONE else 0.0
    # A block that goes on the line with only some of its open bundles can take on the others for nothing.
    for bundle in m.piece(bench) if block == NONE or joined != NONE else m.linked(facts, m.BUNDLES_OF_BLOCK, block):
        if line.bundles[bundle].head == NONE:
            state.credit += state.trust * facts.worth[bundle]
    find_window(facts, line, bench)
    if state.earliest >= state.latest or (state.only_ready and state.waiting and state.piece_size > 1):
        return
    if not bar_places(facts, line, bench, block):
        return
    if facts.traits.has_stages:
        find_stages(line)
    if joined != NONE:
        _weigh_joining(facts, line, bench, joined, only)
        return
    cheapest = NONE if block != NONE else cheapest_type(facts, line, OWN)
    for head_type in range(len(facts.types) if block == NONE else 1):
        if block == NONE:
            if cheapest == NONE or not is_worth_trying(facts, line, OWN, head_type, cheapest):
                continue
            set_type(facts, line, OWN, head_type)
        _weigh_stations(facts, line, bench, only, head_type == cheapest)
        if only < 0 and _may_win(bench, line.heads[OWN].score):
            _weigh_new_station(facts, line, bench)


@inlined
def _weigh_joining(facts: Facts, line: Layout, bench: Bench, index: int, only: int) -> None:
    """A partly used block stays where it is, and takes on the rest of the piece."""
    own, head, state, limits = line.heads[OWN], line.heads[index], bench.state, facts.rules.limits
    rank = line.stations[head.station].rank
    if (
        only in (ANYWHERE, head.station)
        and state.earliest < rank * STEPS_PER_STATION + head.step < state.latest
        and _is_open(facts, line, bench, rank)
        and keeps_its_arcs(limits, state, rank, own.sides)
    ):
        copy_head(line, ASIDE, index)
        head.sides, head.stages = own.sides, own.stages
        m.copy_list(line.weights[index], line.weights[OWN])
        rise = _rise(facts, line, bench, head.station, line.stations[head.station].first)
        _note(line, bench, rise, m.INTO_HEAD, head.station, head.step, index)
        copy_head(line, index, ASIDE)


@inlined
def _is_open(facts: Facts, line: Layout, bench: Bench, rank: int) -> bool:
    """Whether the exclusions and the order of the stages let the piece onto this station."""
    index = line.order[rank]
    stages = line.heads[OWN].stages & line.stations[index].stages & stages_left(facts, line, rank, rank)
    return bool(stages != 0 and bench.marks[m.BARRED_STATION, index] != bench.state.stamp)


@inlined
def _weigh_stations(facts: Facts, line: Layout, bench: Bench, only: int, merging: bool) -> None:
    own, state = line.heads[OWN], bench.state
    first = max(state.earliest, 0) // STEPS_PER_STATION
    last = min(state.latest // STEPS_PER_STATION, line.sizes.length - 1)
    if only != ANYWHERE:
        rank = line.stations[only].rank if only >= 0 else last + 1
        first, last = max(first, rank), min(last, rank)
    # Joining a head is mostly the cheapest, and then spares the evaluator all other places.
    for rank in range(first, last + 1 if merging else first):
        if _is_open(facts, line, bench, rank):
            _weigh_merges(facts, line, bench, rank)
    for rank in range(first, last + 1 if _may_win(bench, own.score) else first):
        state.work += 1
        if _is_open(facts, line, bench, rank) and keeps_its_arcs(facts.rules.limits, state, rank, own.sides):
            _weigh_own_head(facts, line, bench, rank)


@inlined
def _weigh_merges(facts: Facts, line: Layout, bench: Bench, rank: int) -> None:
    own, state, limits = line.heads[OWN], bench.state, facts.rules.limits
    each = line.stations[line.order[rank]].first
    while each != NONE:
        head = line.heads[each]
        state.work += 1
        if (
            may_join(head, own)
            and state.earliest < rank * STEPS_PER_STATION + head.step < state.latest
            and bench.marks[m.BARRED_HEAD, each] != state.stamp
            and keeps_its_arcs(limits, state, rank, head.sides)
            # A head that moved to another unit could break its own arcs.
            and (limits.activation != BY_SIDE or own.sides & ~head.sides == 0)
        ):
            _weigh_merge(facts, line, bench, each)
        each = head.next


@inlined
def _weigh_merge(facts: Facts, line: Layout, bench: Bench, index: int) -> None:
    head = line.heads[index]
    copy_head(line, ASIDE, index)
    add_needs(line, index, line.heads, line.weights, OWN)
    cheapest = cheapest_type(facts, line, index)
    bench.state.work += 4
    for head_type in range(len(facts.types) if cheapest != NONE else 0):
        if is_worth_trying(facts, line, index, head_type, cheapest):
            set_type(facts, line, index, head_type)
            if _may_win(bench, head.score - line.heads[ASIDE].score):
                rise = _rise(facts, line, bench, head.station, line.stations[head.station].first)
                _note(line, bench, rise, m.INTO_HEAD, head.station, head.step, index)
    copy_head(line, index, ASIDE)


@inlined
def _weigh_own_head(facts: Facts, line: Layout, bench: Bench, rank: int) -> None:
    """Beside the heads of each step, and in a step of its own."""
    own, state, index, activation = line.heads[OWN], bench.state, line.order[rank], facts.rules.limits.activation
    station = line.stations[index]
    if station.heads >= facts.rules.limits.slots:
        return
    penalty = _penalty(facts, line, state, rank, station.heads == 0) if own.pin or station.heads == 0 else 0.0
    after, before = state.earliest - rank * STEPS_PER_STATION, state.latest - rank * STEPS_PER_STATION
    each, step = station.first, 0
    while each != NONE:
        head = line.heads[each]
        if head.step != step and after < head.step < before and activation in (PARALLEL, MIXED):
            own.step, own.next, head.next = head.step, head.next, OWN
            rise = _rise(facts, line, bench, index, station.first)
            head.next = own.next
            _note(line, bench, rise + penalty, m.BESIDE_HEADS, index, head.step, OWN)
        each, step = head.next, head.step
    earliest, latest = max(after, 0) + 1, min(before, step + 1)
    own.step, own.next = 0, station.first  # A step of its own takes the same time wherever it is.
    rise = _rise(facts, line, bench, index, OWN)
    _note(line, bench, rise + penalty, m.NEW_STEP, index, earliest + m.draw_below(state, latest - earliest + 1), OWN)


@inlined
def _rise(facts: Facts, line: Layout, bench: Bench, index: int, first: int) -> float:
    """How the value of this station, or with NONE of a new one, rises if it has the heads from `first` on."""
    trial = bench.trial
    trial.first, trial.origin = first, NONE if index == NONE else line.stations[index].origin
    value = value_of(facts.rules, line.heads, line.weights, bench.state, trial)
    return float(value if index == NONE else value - line.stations[index].value)


@inlined
def _weigh_new_station(facts: Facts, line: Layout, bench: Bench) -> None:
    own, state = line.heads[OWN], bench.state
    first, last = state.earliest // STEPS_PER_STATION + 1, state.latest // STEPS_PER_STATION
    own.step, own.next = 1, NONE
    rise = _rise(facts, line, bench, NONE, OWN)
    if not (facts.traits.has_pins or facts.traits.has_stages) and first <= last:
        first = last = last if state.only_ready else first + m.draw_below(state, last - first + 1)
    for rank in range(first, last + 1):
        if own.stages & stages_left(facts, line, rank - 1, rank):
            _note(line, bench, rise + _penalty(facts, line, state, rank, True), m.NEW_STATION, rank, 1, OWN)


@inlined
def _penalty(facts: Facts, line: Layout, state: m.State, rank: int, opens: bool) -> float:
    """For the faults that the piece adds or mends at this rank. A station that `opens` renumbers those behind it."""
    change = int(opens and line.sizes.in_use >= facts.traits.most_stations)
    number, own_number, pin = 0, 1, line.heads[OWN].pin
    for each in range(line.sizes.length if facts.traits.has_pins else 0):
        station = line.stations[line.order[each]]
        state.work += int(each % 4 == 0)
        number += int(station.heads > 0)
        if each < rank:
            own_number = number + 1
        elif opens and station.pin:
            change += 1 if number >= station.pin else -1
    if pin and (opens or not line.stations[line.order[rank]].pin):
        change += abs(own_number - pin)
    return float(change * state.place_penalty)


@inlined
def _may_win(bench: Bench, rise: float) -> bool:
    return rise - bench.state.credit < bench.choice.net + _TIE * bench.state.temperature


@inlined
def _note(line: Layout, bench: Bench, rise: float, how: int, station: int, step: int, index: int) -> None:
    """Now and then a cheaper place is passed over, so that the same ruin can be mended in other ways."""
    state, choice = bench.state, bench.choice
    if rise < math.inf and _may_win(bench, rise):
        net = rise - state.credit + _TIE * state.temperature * (draw(state) - 0.5)
        if net < choice.net and (choice.how == m.NOWHERE or draw(state) >= SKIP_CHANCE):
            choice.net, choice.how, choice.station, choice.step, choice.head = net, how, station, step, index
            choice.head_type, choice.block = line.heads[index].head_type, line.heads[index].block
            choice.piece_size = state.piece_size
            m.copy_list(bench.lists[m.CHOSEN_PIECE], m.piece(bench))
