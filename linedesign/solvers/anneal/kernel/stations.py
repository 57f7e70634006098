"""Putting heads on stations and taking them off, and what a station then costs."""

import math

from linedesign.solvers.anneal.kernel.heads import cheapest_type, copy_row, head_score, set_row, set_type
from linedesign.solvers.anneal.kernel.memory import (
    BLOCK,
    COPIES,
    FIRST_BUNDLE,
    FIRST_HEAD,
    FREE_HEAD,
    FREE_STATION,
    HAS_PARTIAL,
    HEAD,
    HEAD_COUNT,
    HEAD_ROWS,
    IN_USE,
    INSTALLED_RENT,
    LENGTH,
    LOADS,
    MOST_STATIONS,
    MUST_HAVE,
    NEXT_BUNDLE,
    NEXT_HEAD,
    OCCUPIED,
    ORIGIN,
    PENALTY,
    PIN,
    PINNED_TO,
    PLACE_PENALTY,
    RANK,
    RENT,
    REQUIRED,
    REQUIRED_HEADS,
    SIDES,
    SLOTS,
    STATION,
    STATION_ROWS,
    STEP,
    TIME,
    TIME_WEIGHT,
    TOTAL,
    TYPE,
    UNPLACED,
    WEIGHTS,
    Bench,
    Facts,
    Layout,
)
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled


@compiled
def station_value(facts: Facts, work: Bench, origin: int, loads: Ints, heads: int, extra_copies: int) -> float:
    """What a station with these loads adds to its heads' scores. Infinity if they do not fit.

    The rent grows with the root of how full it is. Moving work from an emptier station to a fuller one so pays, long
    before the emptier one can be given up.
    """
    longest = total = 0.0
    for product in range(facts.capacities.shape[1]):
        capacity = facts.capacities[extra_copies, product]
        if loads[product] > capacity:
            return math.inf
        share = loads[product] / max(capacity, 1)
        longest, total = max(longest, share), total + share
    time = (longest + total / facts.capacities.shape[1]) / 2
    fill = work.dials[TIME_WEIGHT] * time + (1 - work.dials[TIME_WEIGHT]) * heads / facts.limits[SLOTS]
    rent = work.dials[RENT if origin == NONE else INSTALLED_RENT]
    return float(facts.station_scores[origin, extra_copies] + rent * (extra_copies + 1) * math.sqrt(fill))


@compiled
def refresh(facts: Facts, line: Layout, work: Bench, index: int) -> None:
    """Work out all of a station's row from its heads, and number its steps from 1."""
    station, products = line.stations[index], facts.capacities.shape[1]
    for column in range(LOADS, len(station)):
        station[column] = 0
    station[HEAD_COUNT] = station[OCCUPIED] = station[PINNED_TO] = station[REQUIRED_HEADS] = 0
    number, previous, each = 0, NONE, station[FIRST_HEAD]
    while each != NONE:
        head = line.heads[each]
        starts_a_step = head[STEP] != previous
        number, previous = number + int(starts_a_step), head[STEP]
        head[STEP] = number
        for product in range(products):
            so_far = 0 if starts_a_step else work.trial_load[product]
            work.trial_load[product] = max(so_far, head[TIME] * head[WEIGHTS + product])
            station[LOADS + product] += work.trial_load[product] - so_far
        for extra in range(len(facts.capacities)):
            station[LOADS + products + extra] += head_score(facts, head, station[ORIGIN], extra)
        station[HEAD_COUNT] += 1
        station[OCCUPIED] |= head[SIDES]
        station[PINNED_TO] = max(station[PINNED_TO], head[PIN])
        station[REQUIRED_HEADS] += head[REQUIRED]
        each = head[NEXT_HEAD]
    _choose_copies(facts, line, work, index)


@compiled
def _choose_copies(facts: Facts, line: Layout, work: Bench, index: int) -> None:
    """The cheapest number that fits. With installed copies that is not always the least."""
    station, products = line.stations[index], facts.capacities.shape[1]
    station[COPIES] = station[TOTAL] = 0
    line.values[index] = math.inf if station[HEAD_COUNT] else 0.0
    for extra in range(len(facts.capacities) if station[HEAD_COUNT] else 0):
        heads = station[LOADS + products + extra]
        total = facts.station_scores[station[ORIGIN], extra] + heads
        if station[COPIES] == 0 or total < station[TOTAL]:
            value = station_value(facts, work, station[ORIGIN], station[LOADS:], station[HEAD_COUNT], extra)
            if value < math.inf:
                station[COPIES], station[TOTAL], line.values[index] = extra + 1, total, value + heads


@compiled
def open_station(line: Layout, rank: int, origin: int) -> int:
    index = int(line.sizes[FREE_STATION])
    if index == NONE:
        index = int(line.sizes[STATION_ROWS])
        line.sizes[STATION_ROWS] += 1
    else:
        line.sizes[FREE_STATION] = line.stations[index, FIRST_HEAD]
    line.stations[index, FIRST_HEAD], line.stations[index, ORIGIN], line.values[index] = NONE, origin, 0.0
    line.order[line.sizes[LENGTH]], line.stations[index, RANK] = index, line.sizes[LENGTH]
    line.sizes[LENGTH] += 1
    move_station(line, index, rank)
    return index


@compiled
def move_station(line: Layout, index: int, rank: int) -> None:
    now = line.stations[index, RANK]
    direction = 1 if rank > now else -1
    while now != rank:
        line.order[now] = line.order[now + direction]
        line.stations[line.order[now], RANK] = now
        now += direction
    line.order[rank], line.stations[index, RANK] = index, rank


@compiled
def add_head(line: Layout, row: Ints, station: int, step: int, beside: bool) -> int:
    """Put a copy of the row, with no bundles yet, into this step or into a new step ahead of it."""
    index = int(line.sizes[FREE_HEAD])
    if index == NONE:
        index = int(line.sizes[HEAD_ROWS])
        line.sizes[HEAD_ROWS] += 1
    else:
        line.sizes[FREE_HEAD] = line.heads[index, NEXT_HEAD]
    head, previous, each = line.heads[index], NONE, line.stations[station, FIRST_HEAD]
    line.sizes[IN_USE] += int(each == NONE)
    while each != NONE and line.heads[each, STEP] < step:
        previous, each = each, line.heads[each, NEXT_HEAD]
    copy_row(head, row)
    head[STATION], head[STEP], head[NEXT_HEAD], head[FIRST_BUNDLE] = station, step, each, NONE
    if previous == NONE:
        line.stations[station, FIRST_HEAD] = index
    else:
        line.heads[previous, NEXT_HEAD] = index
    while each != NONE and not beside:
        line.heads[each, STEP] += 1
        each = line.heads[each, NEXT_HEAD]
    return index


@compiled
def add_bundle(line: Layout, head: int, bundle: int) -> None:
    line.places[bundle, HEAD], line.places[bundle, NEXT_BUNDLE] = head, line.heads[head, FIRST_BUNDLE]
    line.heads[head, FIRST_BUNDLE] = bundle
    line.sizes[UNPLACED] -= 1


@compiled
def take_head(facts: Facts, line: Layout, work: Bench, index: int) -> None:
    """A new station that is left empty goes too."""
    head = line.heads[index]
    bundle, station = head[FIRST_BUNDLE], line.stations[head[STATION]]
    while bundle != NONE:
        line.places[bundle, HEAD] = NONE
        line.sizes[UNPLACED] += 1
        bundle = line.places[bundle, NEXT_BUNDLE]
    previous = station[FIRST_HEAD]
    if previous == index:
        station[FIRST_HEAD] = head[NEXT_HEAD]
    else:
        while line.heads[previous, NEXT_HEAD] != index:
            previous = line.heads[previous, NEXT_HEAD]
        line.heads[previous, NEXT_HEAD] = head[NEXT_HEAD]
    head[NEXT_HEAD], line.sizes[FREE_HEAD] = line.sizes[FREE_HEAD], index
    refresh(facts, line, work, head[STATION])
    line.sizes[IN_USE] -= int(station[HEAD_COUNT] == 0)
    if station[HEAD_COUNT] == 0 and station[ORIGIN] == NONE:
        line.sizes[LENGTH] -= 1
        move_station(line, head[STATION], line.sizes[LENGTH])
        station[FIRST_HEAD], line.sizes[FREE_STATION] = line.sizes[FREE_STATION], head[STATION]


@compiled
def take_bundle(facts: Facts, line: Layout, work: Bench, bundle: int) -> None:
    """A whole block goes with all its bundles. Any other head shrinks, and a built one may become of a cheaper type."""
    index = line.places[bundle, HEAD]
    if index == NONE:
        return
    head = line.heads[index]
    if (head[BLOCK] != NONE and not facts.limits[HAS_PARTIAL]) or line.places[head[FIRST_BUNDLE], NEXT_BUNDLE] == NONE:
        take_head(facts, line, work, index)
        return
    _unlink(line, head, bundle)
    former = head[TYPE]
    set_row(facts, head, head[BLOCK], work.stack[: list_bundles(line, index, work.stack)])
    if head[BLOCK] != NONE:
        refresh(facts, line, work, head[STATION])
        return
    cheapest = cheapest_type(facts, head)
    set_type(facts, head, former)
    refresh(facts, line, work, head[STATION])
    if cheapest != former:
        value = line.values[head[STATION]]
        set_type(facts, head, cheapest)
        refresh(facts, line, work, head[STATION])
        if line.values[head[STATION]] > value:
            set_type(facts, head, former)
            refresh(facts, line, work, head[STATION])


@compiled
def list_bundles(line: Layout, head: int, into: Ints) -> int:
    """Write the head's bundles into the array, and return their number."""
    bundle, count = line.heads[head, FIRST_BUNDLE], 0
    while bundle != NONE:
        into[count] = bundle
        bundle, count = line.places[bundle, NEXT_BUNDLE], count + 1
    return count


@compiled
def _unlink(line: Layout, head: Ints, bundle: int) -> None:
    previous = head[FIRST_BUNDLE]
    if previous == bundle:
        head[FIRST_BUNDLE] = line.places[bundle, NEXT_BUNDLE]
    else:
        while line.places[previous, NEXT_BUNDLE] != bundle:
            previous = line.places[previous, NEXT_BUNDLE]
        line.places[previous, NEXT_BUNDLE] = line.places[bundle, NEXT_BUNDLE]
    line.places[bundle, HEAD] = NONE
    line.sizes[UNPLACED] += 1


@compiled
def faults(facts: Facts, line: Layout) -> tuple[int, int]:
    """How far the line is from valid: bundles and required heads left out, and stations too many or off a pin."""
    missing = line.sizes[UNPLACED] + facts.limits[MUST_HAVE]
    misplaced, number = max(0, line.sizes[IN_USE] - facts.limits[MOST_STATIONS]), 0
    for rank in range(line.sizes[LENGTH] if facts.limits[MUST_HAVE] else 0):
        station = line.stations[line.order[rank]]
        number += int(station[HEAD_COUNT] > 0)
        missing -= station[REQUIRED_HEADS]
        misplaced += abs(number - station[PINNED_TO]) if station[PINNED_TO] else 0
    return int(missing), int(misplaced)


@compiled
def objective(facts: Facts, line: Layout, work: Bench) -> float:
    """What the annealing minimises. A bundle left out counts twice, so that it outweighs a station too many."""
    missing, misplaced = faults(facts, line)
    value = work.dials[PENALTY] * (missing + line.sizes[UNPLACED]) + work.dials[PLACE_PENALTY] * misplaced
    for rank in range(line.sizes[LENGTH]):
        value += line.values[line.order[rank]]
    return float(value)
