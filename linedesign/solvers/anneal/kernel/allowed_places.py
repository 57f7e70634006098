"""Where a piece may go: the window that precedence, inclusions and stages leave, and the places that exclusions bar."""

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.memory import STEPS_PER_STATION, Bench, Facts, Layout, linked, piece
from linedesign.solvers.evaluate.arrays import NONE, Ints, compiled, inlined
from linedesign.solvers.evaluate.kernel.station import BY_SIDE, Limits, unit_sides


@compiled
def find_window(facts: Facts, line: Layout, bench: Bench) -> None:
    """Mark the piece, and set the positions that it must lie between."""
    state = bench.state
    state.stamp += 5
    for bundle in piece(bench):
        bench.marks[m.IN_PIECE, bundle] = state.stamp
    state.earliest, state.latest = -1, line.sizes.length * STEPS_PER_STATION
    state.units_before = state.units_after = state.waiting = 0
    for sweep in range(4 if facts.traits.has_inclusions else 2):
        _narrow(facts, line, bench, sweep)


@inlined
def _narrow(facts: Facts, line: Layout, bench: Bench, sweep: int) -> None:
    """Follow the arcs one way, through the bundles that are off the line, to the nearest that are on it.

    Sweeps 0 and 1 limit the step. Sweeps 2 and 3 also cross from a bundle to its mates, and limit only the station.
    """
    state, stack, marks = bench.state, bench.lists[m.STACK], bench.marks
    direction, by_station = (m.BEFORE, m.AFTER)[sweep % 2], sweep >= 2
    stamp, size = state.stamp + sweep, state.piece_size
    m.copy_list(stack, piece(bench))
    while size:
        size -= 1
        bundle = stack[size]
        for kind in range(1 + int(by_station)):
            for other in linked(facts, m.MATES if kind else direction, bundle):
                state.work += 1
                if marks[m.IN_PIECE, other] == state.stamp or marks[m.VISITED, other] == stamp:
                    continue
                marks[m.VISITED, other] = stamp
                if line.bundles[other].head != NONE:
                    _stop_at(facts.rules.limits, line, state, line.bundles[other].head, direction, by_station)
                else:
                    stack[size], size = other, size + 1
                    state.waiting += int(sweep == 0)


@inlined
def _stop_at(limits: Limits, line: Layout, state: m.State, index: int, direction: int, by_station: bool) -> None:
    head = line.heads[index]
    start = line.stations[head.station].rank * STEPS_PER_STATION
    units = 0 if by_station else unit_sides(limits, head.sides)
    if direction == m.BEFORE:
        if start > state.earliest:
            state.units_before = units
        elif start + STEPS_PER_STATION > state.earliest:
            state.units_before |= units
        state.earliest = max(state.earliest, start + (0 if by_station else head.step))
    else:
        if start + STEPS_PER_STATION <= state.latest:
            state.units_after = units
        elif start < state.latest:
            state.units_after |= units
        state.latest = min(state.latest, start + (STEPS_PER_STATION - 1 if by_station else head.step))


@inlined
def keeps_its_arcs(limits: Limits, state: m.State, rank: int, sides: int) -> bool:
    """Units work at once, so on a station that works by side an arc needs both its ends on one unit."""
    others = state.units_before if state.earliest // STEPS_PER_STATION == rank else 0
    others |= state.units_after if state.latest // STEPS_PER_STATION == rank else 0
    return limits.activation != BY_SIDE or others == 0 or others == unit_sides(limits, sides)


@inlined
def find_stages(line: Layout) -> bool:
    """Note on each station which stages the others leave to it. False if they cannot rise along the line."""
    reached = ahead = -1
    for rank in range(line.sizes.length):
        early, late = line.stations[line.order[rank]], line.stations[line.order[line.sizes.length - 1 - rank]]
        reached, ahead = reached & early.stages, ahead & late.stages
        reached = -(reached & -reached)
        for shift in (1, 2, 4, 8, 16, 32):
            ahead |= ahead >> shift
        early.reached, late.ahead = reached, ahead
    return reached != 0


@inlined
def stages_left(facts: Facts, line: Layout, before: int, after: int) -> int:
    """The bit set of the stages that keep the order of the stations up to the rank `before`, and from `after` on."""
    stages = -1
    if facts.traits.has_stages and before >= 0:
        stages &= line.stations[line.order[before]].reached
    if facts.traits.has_stages and after < line.sizes.length:
        stages &= line.stations[line.order[after]].ahead
    return stages


@inlined
def bar_places(facts: Facts, line: Layout, bench: Bench, block: int) -> bool:
    """Mark each station and head that has all of an exclusion but what the piece would bring.

    False if the piece has all of one by itself.
    """
    allowed = True
    for bundle in piece(bench):
        for kind in (m.STATION_RULES, m.HEAD_RULES):
            for rule in linked(facts, kind, bundle):
                bench.state.work += 2
                allowed &= _bar_for_bundles(line, bench, linked(facts, m.MEMBERS, rule), kind == m.HEAD_RULES)
    if block != NONE:
        for rule in linked(facts, m.BLOCK_RULES, block):
            bench.state.work += 3
            _bar_for_blocks(facts, line, bench, linked(facts, m.MEMBERS, rule), block)
    return allowed


@inlined
def _bar_for_bundles(line: Layout, bench: Bench, members: Ints, by_head: bool) -> bool:
    common = NONE
    for bundle in members:
        if bench.marks[m.IN_PIECE, bundle] != bench.state.stamp:
            head = line.bundles[bundle].head
            if head == NONE:
                return True
            where = head if by_head else line.heads[head].station
            if common not in (NONE, where):
                return True
            common = where
    if common != NONE:
        bench.marks[m.BARRED_HEAD if by_head else m.BARRED_STATION, common] = bench.state.stamp
    return common != NONE


@inlined
def _bar_for_blocks(facts: Facts, line: Layout, bench: Bench, members: Ints, own: int) -> None:
    common = NONE
    for block in members:
        if block != own:
            head = head_of_block(facts, line, block)
            if head == NONE or common not in (NONE, line.heads[head].station):
                return
            common = line.heads[head].station
    if common != NONE:
        bench.marks[m.BARRED_STATION, common] = bench.state.stamp


@inlined
def head_of_block(facts: Facts, line: Layout, block: int) -> int:
    """NONE if it is not in the line."""
    bundles = linked(facts, m.BUNDLES_OF_BLOCK, block)
    for bundle in bundles[: len(bundles) if facts.traits.has_partial else 1]:
        head = line.bundles[bundle].head
        if head != NONE and line.heads[head].block == block:
            return int(head)
    return NONE
