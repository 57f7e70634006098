"""Putting heads on stations and taking them off, and what the line is then worth to the search."""

import math

from linedesign.solvers.anneal.kernel.heads import cheapest_type, copy_head, describe, set_type
from linedesign.solvers.anneal.kernel.memory import OWN, STACK, Bench, Facts, Layout, State, StationRow
from linedesign.solvers.evaluate.arrays import NONE, Ints, Records, compiled, inlined
from linedesign.solvers.evaluate.kernel.station import BY_SIDE, Rules, count_of, evaluate


@compiled
def value_of(rules: Rules, heads: Records, weights: Ints, state: State, station: StationRow) -> float:
    """Evaluate the station, and add its rent to its score. Infinity if it breaks a rule.

    The rent grows with the root of how full it is. Moving work from an emptier station to a fuller one so pays, long
    before the emptier one can be given up.
    """
    if not evaluate(rules, heads, weights, station.first, station.origin, station):
        state.work += 2
        return math.inf
    state.work += station.heads + weights.shape[1]
    limits = rules.limits
    if limits.activation == BY_SIDE:
        taken = count_of(station.units) / limits.most_units
    else:
        taken = station.heads / limits.slots
    fill = state.time_weight * station.busy + (1 - state.time_weight) * taken
    rent = state.rent if station.origin == NONE else state.installed_rent
    return station.total + rent * station.copies * math.sqrt(fill)


@compiled
def refresh(facts: Facts, line: Layout, state: State, index: int) -> None:
    """Work out all of a station's row from its heads, and number its steps from 1."""
    station = line.stations[index]
    number, previous, each, station.required = 0, NONE, station.first, 0
    while each != NONE:
        head = line.heads[each]
        number, previous = number + int(head.step != previous), head.step
        head.step, each = number, head.next
        station.required += head.required
    if station.first == NONE:
        station.heads = station.units = station.pin = station.total = 0
        station.stages, station.value = -1, 0.0
    else:
        station.value = value_of(facts.rules, line.heads, line.weights, state, station)


@inlined
def open_station(line: Layout, rank: int, origin: int) -> int:
    sizes = line.sizes
    index = int(sizes.free_station)
    if index == NONE:
        index, sizes.station_rows = sizes.station_rows, sizes.station_rows + 1
    else:
        sizes.free_station = line.stations[index].first
    station = line.stations[index]
    station.first, station.origin, station.rank, station.stages = NONE, origin, sizes.length, -1
    line.order[sizes.length] = index
    sizes.length += 1
    move_station(line, index, rank)
    return index


@inlined
def move_station(line: Layout, index: int, rank: int) -> None:
    now = line.stations[index].rank
    direction = 1 if rank > now else -1
    while now != rank:
        line.order[now] = line.order[now + direction]
        line.stations[line.order[now]].rank = now
        now += direction
    line.order[rank], line.stations[index].rank = index, rank


@inlined
def add_head(line: Layout, station: int, step: int, beside: bool) -> int:
    """Put a copy of the row OWN, with no bundles yet, into this step or into a new step ahead of it."""
    sizes = line.sizes
    index = int(sizes.free_head)
    if index == NONE:
        index, sizes.head_rows = sizes.head_rows, sizes.head_rows + 1
    else:
        sizes.free_head = line.heads[index].next
    head, previous, each = line.heads[index], NONE, line.stations[station].first
    sizes.in_use += int(each == NONE)
    while each != NONE and line.heads[each].step < step:
        previous, each = each, line.heads[each].next
    copy_head(line, index, OWN)
    head.station, head.step, head.next, head.first_bundle = station, step, each, NONE
    if previous == NONE:
        line.stations[station].first = index
    else:
        line.heads[previous].next = index
    while each != NONE and not beside:
        line.heads[each].step += 1
        each = line.heads[each].next
    return index


@inlined
def add_bundle(line: Layout, head: int, bundle: int) -> None:
    line.bundles[bundle].head, line.bundles[bundle].next = head, line.heads[head].first_bundle
    line.heads[head].first_bundle = bundle
    line.sizes.unplaced -= 1


@compiled
def take_head(facts: Facts, line: Layout, state: State, index: int) -> None:
    """A new station that is left empty goes too."""
    head, sizes = line.heads[index], line.sizes
    bundle, station = head.first_bundle, line.stations[head.station]
    while bundle != NONE:
        line.bundles[bundle].head, bundle = NONE, line.bundles[bundle].next
        sizes.unplaced += 1
    previous = station.first
    if previous == index:
        station.first = head.next
    else:
        while line.heads[previous].next != index:
            previous = line.heads[previous].next
        line.heads[previous].next = head.next
    head.next, sizes.free_head = sizes.free_head, index
    refresh(facts, line, state, head.station)
    sizes.in_use -= int(station.heads == 0)
    if station.heads == 0 and station.origin == NONE:
        sizes.length -= 1
        move_station(line, head.station, sizes.length)
        station.first, sizes.free_station = sizes.free_station, head.station


@compiled
def take_bundle(facts: Facts, line: Layout, bench: Bench, bundle: int) -> None:
    """A whole block goes with all its bundles. Any other head shrinks, and a built one may become of a cheaper type."""
    index, state = line.bundles[bundle].head, bench.state
    if index == NONE:
        return
    head = line.heads[index]
    if (head.block != NONE and not facts.traits.has_partial) or line.bundles[head.first_bundle].next == NONE:
        take_head(facts, line, state, index)
        return
    _unlink(line, index, bundle)
    former, sides = head.head_type, head.sides
    describe(facts, line, index, head.block, bench.lists[STACK, : list_bundles(line, index, bench.lists[STACK])])
    if facts.rules.limits.activation == BY_SIDE and head.sides != sides:
        take_head(facts, line, state, index)  # On another unit, its arcs may no longer hold.
    elif head.block == NONE:
        _choose_type(facts, line, state, index, former)
    else:
        refresh(facts, line, state, head.station)


@inlined
def _choose_type(facts: Facts, line: Layout, state: State, index: int, former: int) -> None:
    """The cheapest, unless the station is better off with the former."""
    number, cheapest = line.heads[index].station, cheapest_type(facts, line, index)
    set_type(facts, line, index, former)
    refresh(facts, line, state, number)
    if cheapest != former:
        value = line.stations[number].value
        set_type(facts, line, index, cheapest)
        refresh(facts, line, state, number)
        if line.stations[number].value > value:
            set_type(facts, line, index, former)
            refresh(facts, line, state, number)


@inlined
def list_bundles(line: Layout, head: int, into: Ints) -> int:
    """Write the head's bundles into the array, and return their number."""
    bundle, count = line.heads[head].first_bundle, 0
    while bundle != NONE:
        into[count] = bundle
        bundle, count = line.bundles[bundle].next, count + 1
    return count


@inlined
def _unlink(line: Layout, head: int, bundle: int) -> None:
    previous = line.heads[head].first_bundle
    if previous == bundle:
        line.heads[head].first_bundle = line.bundles[bundle].next
    else:
        while line.bundles[previous].next != bundle:
            previous = line.bundles[previous].next
        line.bundles[previous].next = line.bundles[bundle].next
    line.bundles[bundle].head = NONE
    line.sizes.unplaced += 1


@inlined
def faults(facts: Facts, line: Layout) -> tuple[int, int]:
    """How far the line is from valid: bundles and required heads left out, and stations too many or off a pin."""
    missing = line.sizes.unplaced + facts.traits.must_have
    misplaced, number = max(0, line.sizes.in_use - facts.traits.most_stations), 0
    for rank in range(line.sizes.length if facts.traits.must_have else 0):
        station = line.stations[line.order[rank]]
        number += int(station.heads > 0)
        missing -= station.required
        misplaced += abs(number - station.pin) if station.pin else 0
    return int(missing), int(misplaced)


@inlined
def objective(facts: Facts, line: Layout, state: State) -> float:
    """What the annealing minimises. A bundle left out counts twice, so that it outweighs a station too many."""
    missing, misplaced = faults(facts, line)
    value = state.penalty * (missing + line.sizes.unplaced) + state.place_penalty * misplaced
    for rank in range(line.sizes.length):
        value += line.stations[line.order[rank]].value
    return float(value)
