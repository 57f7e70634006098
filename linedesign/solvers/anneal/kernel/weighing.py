"""Weighing each place for a piece, and noting the cheapest."""

import math

from linedesign.solvers.anneal.kernel.allowed_places import bar_places, find_limits, is_barred
from linedesign.solvers.anneal.kernel.heads import (
    add_needs,
    cheapest_type,
    copy_row,
    head_score,
    is_worth_trying,
    may_merge,
    set_row,
    set_type,
)
from linedesign.solvers.anneal.kernel.memory import (
    ACTIVATION,
    AS_BLOCK,
    AS_TYPE,
    AT_HEAD,
    AT_STATION,
    AT_STEP,
    BARRED_HEAD,
    BESIDE_HEADS,
    BLOCK,
    BUNDLES_OF_BLOCK,
    CHEAPEST,
    CHOSEN_SIZE,
    CREDIT,
    EARLIEST,
    FIRST_HEAD,
    HAS_PINS,
    HEAD,
    HEAD_COUNT,
    HOW,
    IN_USE,
    INTO_HEAD,
    LATEST,
    LENGTH,
    LOADS,
    MOST_STATIONS,
    NEW_STATION,
    NEW_STEP,
    NEXT_HEAD,
    NOWHERE,
    ONLY_READY,
    ORIGIN,
    PARALLEL,
    PENALTY,
    PIECE_SIZE,
    PIN,
    PINNED_TO,
    PLACE_PENALTY,
    RANK,
    REQUIRED,
    SEQUENTIAL,
    SIDES,
    SKIP_CHANCE,
    SLOTS,
    STAMP,
    STATION,
    STEP,
    STEPS_PER_STATION,
    TEMPERATURE,
    TIME,
    TRUST,
    TYPE,
    WAITING,
    WEIGHTS,
    WORK,
    Bench,
    Facts,
    Layout,
    draw,
    draw_below,
    linked,
)
from linedesign.solvers.anneal.kernel.stations import station_value
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled

# Places that differ by less than this share of the temperature are chosen between at random.
_TIE = 0.05


ANYWHERE, ON_A_NEW_STATION = -1, -2
"""What may stand in place of the one station that a piece is to go on."""


@compiled
def weigh_piece(facts: Facts, line: Layout, work: Bench, block: int, only: int) -> None:
    """On this block of the catalogue, or with NONE on a built head."""
    own, size = work.trial_heads[0], work.state[PIECE_SIZE]
    set_row(facts, own, block, work.piece[:size])
    joined, work.dials[CREDIT] = NONE, 0.0
    for bundle in work.piece[:size]:
        joined = max(joined, line.places[bundle, HEAD])
    # A block that goes on the line with only some of its open bundles can take on the others for nothing.
    for bundle in work.piece[:size] if block == NONE or joined != NONE else linked(facts, BUNDLES_OF_BLOCK, block):
        work.dials[CREDIT] += work.dials[TRUST] * facts.worth[bundle] * (line.places[bundle, HEAD] == NONE)
    work.dials[CREDIT] += work.dials[PENALTY] * own[REQUIRED] * (joined == NONE)
    find_limits(facts, line, work)
    if work.state[EARLIEST] >= work.state[LATEST] or (work.state[ONLY_READY] and work.state[WAITING] and size > 1):
        return
    if not bar_places(facts, line, work, own):
        return
    if joined != NONE:
        _weigh_joining(facts, line, work, joined, only)
        return
    cheapest = NONE if block != NONE else cheapest_type(facts, own)
    for head_type in range(len(facts.types) if block == NONE else 1):
        if block == NONE:
            if cheapest == NONE or not is_worth_trying(facts, own, head_type, cheapest):
                continue
            set_type(facts, own, head_type)
        _weigh_stations(facts, line, work, only, head_type == cheapest)
        if only < 0:
            _weigh_new_station(facts, line, work)


@compiled
def _weigh_joining(facts: Facts, line: Layout, work: Bench, index: int, only: int) -> None:
    """A partly used block stays where it is, and takes on the rest of the piece."""
    own, station, step = work.trial_heads[0], line.heads[index, STATION], line.heads[index, STEP]
    position = line.stations[station, RANK] * STEPS_PER_STATION + step
    allowed = only in (ANYWHERE, station) and work.state[EARLIEST] < position < work.state[LATEST]
    first, each = NONE, line.stations[station, FIRST_HEAD]
    while each != NONE:
        if line.heads[each, STEP] == step:
            first = each if first == NONE else first
            allowed &= each == index or not line.heads[each, SIDES] & own[SIDES]
        each = line.heads[each, NEXT_HEAD]
    if allowed and not is_barred(facts, line, work, station, own):
        _note(work, _rise(facts, line, work, station, first, index, own), INTO_HEAD, station, step, index, own)


@compiled
def _weigh_stations(facts: Facts, line: Layout, work: Bench, only: int, merging: bool) -> None:
    own = work.trial_heads[0]
    first = max(work.state[EARLIEST], 0) // STEPS_PER_STATION
    last = min(work.state[LATEST] // STEPS_PER_STATION, line.sizes[LENGTH] - 1)
    if only != ANYWHERE:
        rank = line.stations[only, RANK] if only >= 0 else last + 1
        first, last = max(first, rank), min(last, rank)
    for rank in range(first, last + 1):
        index = line.order[rank]
        work.state[WORK] += 2
        if not is_barred(facts, line, work, index, own):
            penalty = 0.0
            if own[PIN] or line.stations[index, HEAD_COUNT] == 0:
                penalty = _penalty(facts, line, work, rank, line.stations[index, HEAD_COUNT] == 0)
            _weigh_station(facts, line, work, index, merging, penalty)


@compiled
def _weigh_station(facts: Facts, line: Layout, work: Bench, index: int, merging: bool, penalty: float) -> None:
    own, station, activation = work.trial_heads[0], line.stations[index], facts.limits[ACTIVATION]
    after = work.state[EARLIEST] - station[RANK] * STEPS_PER_STATION
    before = work.state[LATEST] - station[RANK] * STEPS_PER_STATION
    has_slot = station[HEAD_COUNT] < facts.limits[SLOTS]
    first, step = station[FIRST_HEAD], 0
    while first != NONE:
        step, occupied, following = line.heads[first, STEP], 0, first
        while following != NONE and line.heads[following, STEP] == step:
            occupied |= line.heads[following, SIDES]
            following = line.heads[following, NEXT_HEAD]
        if after < step < before:
            each = first if merging else following
            while each != following:
                clash = own[SIDES] & occupied & ~line.heads[each, SIDES]
                if (
                    may_merge(line.heads[each], own)
                    and not clash
                    and work.marks[each, BARRED_HEAD] != work.state[STAMP]
                ):
                    _weigh_merge(facts, line, work, first, each)
                each = line.heads[each, NEXT_HEAD]
            if has_slot and activation != SEQUENTIAL and not own[SIDES] & occupied:
                rise = _rise(facts, line, work, index, first, NONE, own)
                _note(work, rise + penalty, BESIDE_HEADS, index, step, NONE, own)
        first = following
    if has_slot and (activation != PARALLEL or step == 0):
        earliest, latest = max(after, 0) + 1, min(before, step + 1)
        rise = _rise(facts, line, work, index, NONE, NONE, own)
        _note(work, rise + penalty, NEW_STEP, index, earliest + draw_below(work, latest - earliest + 1), NONE, own)


@compiled
def _weigh_merge(facts: Facts, line: Layout, work: Bench, first: int, index: int) -> None:
    merged, head = work.trial_heads[1], line.heads[index]
    copy_row(merged, head)
    add_needs(merged, work.trial_heads[0])
    cheapest = cheapest_type(facts, merged)
    for head_type in range(len(facts.types) if cheapest != NONE else 0):
        if is_worth_trying(facts, merged, head_type, cheapest):
            set_type(facts, merged, head_type)
            rise = _rise(facts, line, work, head[STATION], first, index, merged)
            _note(work, rise, INTO_HEAD, head[STATION], head[STEP], index, merged)


@compiled
def _rise(facts: Facts, line: Layout, work: Bench, index: int, first: int, replaced: int, head: Ints) -> float:
    """How a station's value rises with a head in the step that starts at `first`, or with NONE in a step of its own."""
    station, products = line.stations[index], facts.capacities.shape[1]
    work.state[WORK] += 2 + products
    for product in range(products):
        former, longest, each = 0, head[TIME] * head[WEIGHTS + product], first
        while each != NONE and line.heads[each, STEP] == line.heads[first, STEP]:
            time = line.heads[each, TIME] * line.heads[each, WEIGHTS + product]
            former, longest = max(former, time), max(longest, 0 if each == replaced else time)
            each = line.heads[each, NEXT_HEAD]
        work.trial_load[product] = station[LOADS + product] - former + longest
        if work.trial_load[product] > facts.capacities[-1, product]:
            return math.inf
    heads, least = station[HEAD_COUNT] + int(replaced == NONE), math.inf
    for extra in range(len(facts.capacities)):
        scores = station[LOADS + products + extra] + head_score(facts, head, station[ORIGIN], extra)
        scores -= 0 if replaced == NONE else head_score(facts, line.heads[replaced], station[ORIGIN], extra)
        least = min(least, scores + station_value(facts, work, station[ORIGIN], work.trial_load, heads, extra))
        if least < math.inf and len(facts.station_scores) == 1:
            break
    return float(least - line.values[index])


@compiled
def _weigh_new_station(facts: Facts, line: Layout, work: Bench) -> None:
    own = work.trial_heads[0]
    first, last = work.state[EARLIEST] // STEPS_PER_STATION + 1, work.state[LATEST] // STEPS_PER_STATION
    if first > last:
        return
    for product in range(len(work.trial_load)):
        work.trial_load[product] = own[TIME] * own[WEIGHTS + product]
    least = math.inf
    for extra in range(len(facts.capacities)):
        value = station_value(facts, work, NONE, work.trial_load, 1, extra)
        least = min(least, value + head_score(facts, own, NONE, extra))
    if not facts.limits[HAS_PINS]:
        first = last = last if work.state[ONLY_READY] else first + draw_below(work, last - first + 1)
    for rank in range(first, last + 1):
        _note(work, least + _penalty(facts, line, work, rank, True), NEW_STATION, rank, 1, NONE, own)


@compiled
def _penalty(facts: Facts, line: Layout, work: Bench, rank: int, opens: bool) -> float:
    """For the faults that the piece adds or mends at this rank. A station that `opens` renumbers those behind it."""
    change = int(opens and line.sizes[IN_USE] >= facts.limits[MOST_STATIONS])
    number, own_number = 0, 1
    for each in range(line.sizes[LENGTH] if facts.limits[HAS_PINS] else 0):
        station = line.stations[line.order[each]]
        work.state[WORK] += int(each % 4 == 0)
        number += int(station[HEAD_COUNT] > 0)
        if each < rank:
            own_number = number + 1
        elif opens and station[PINNED_TO]:
            change += 1 if number >= station[PINNED_TO] else -1
    if work.trial_heads[0, PIN] and (opens or not line.stations[line.order[rank], PINNED_TO]):
        change += abs(own_number - work.trial_heads[0, PIN])
    return float(change * work.dials[PLACE_PENALTY])


@compiled
def _note(work: Bench, rise: float, how: int, station: int, step: int, index: int, head: Ints) -> None:
    """Now and then a cheaper place is passed over, so that the same ruin can be mended in other ways."""
    net = rise - work.dials[CREDIT]
    if net < work.dials[CHEAPEST] + _TIE * work.dials[TEMPERATURE] and net < math.inf:
        net += _TIE * work.dials[TEMPERATURE] * (draw(work) - 0.5)
        if net < work.dials[CHEAPEST] and (work.choice[HOW] == NOWHERE or draw(work) >= work.dials[SKIP_CHANCE]):
            work.dials[CHEAPEST] = net
            work.choice[HOW], work.choice[AT_STATION], work.choice[AT_STEP] = how, station, step
            work.choice[AT_HEAD], work.choice[AS_TYPE], work.choice[AS_BLOCK] = index, head[TYPE], head[BLOCK]
            work.choice[CHOSEN_SIZE] = work.state[PIECE_SIZE]
            copy_row(work.chosen_piece, work.piece[: work.state[PIECE_SIZE]])
