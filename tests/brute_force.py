"""An oracle for small problems. It follows the rules literally and shares no code with the product."""

import math
from fractions import Fraction
from itertools import combinations, permutations

from linedesign.model.line import Line, Placement, Station


def least_cost(problem):
    """The optimum, or None if no valid line exists."""
    best = least_cost_and_disturbance(problem)
    return None if best is None else best[0]


def least_cost_and_disturbance(problem):
    return min((cost_and_disturbance(problem, line) for line in valid_lines(problem)), default=None)


def least_cost_and_ties(problem):
    """The least cost, then the fewest installed heads disturbed, then the fewest extra copies."""
    return min((cost_and_ties(problem, line) for line in valid_lines(problem)), default=None)


def cost_and_ties(problem, line):
    return *cost_and_disturbance(problem, line), sum(station.copies - 1 for station in line.stations)


def valid_lines(problem):
    """Every valid line, with one arrangement in steps for each set of heads on a station and number of copies."""
    everything = frozenset(operation.name for operation in problem.operations)
    required = {block.name for block in problem.blocks if block.use == "must" or block.station}
    most = problem.settings.max_stations or len(everything)
    heads, known = _heads(problem), {}

    def extend(stations, done, used):
        if done == everything:
            if required <= used:
                yield Line(stations)
        elif len(stations) < most:
            state = done, used, len(stations) + 1
            if state not in known:
                known[state] = _stations(problem, heads, *state)
            for station in known[state]:
                performed = {name for each in station for name in each.operations}
                if _stages_can_rise(problem, (*stations, station)):
                    yield from extend((*stations, station), done | performed, used | {each.block for each in station})

    return extend((), frozenset(), frozenset())


def cost_and_disturbance(problem, line):
    """Try every way to reuse installed stations in their order."""
    settings, installed = problem.settings, {entry.block: entry for entry in problem.installed}
    where = {each.block: index for index, station in enumerate(line.stations) for each in station}
    copies = [station.copies for station in line.stations]
    old, new = sorted({entry.station for entry in problem.installed}), range(len(line.stations))
    fixed = sum(entry.removal_cost * entry.copies for name, entry in installed.items() if name not in where)
    fixed += 0 if problem.installed else sum(stage.cost for stage in problem.stages)
    for station in line.stations:
        for head in station:
            entry = installed.get(head.block)
            had = entry.copies if entry else 0
            surplus = station.copies - had
            fixed += _price(problem, head) * surplus if surplus >= 0 else entry.removal_cost * -surplus
    placed = [entry for name, entry in installed.items() if name in where]
    options = []
    for count in range(min(len(old), len(new)) + 1):
        for reused in combinations(old, count):
            for hosts in combinations(new, count):
                origin = dict(zip(hosts, reused, strict=True))
                moved = [entry for entry in placed if origin.get(where[entry.block]) != entry.station]
                cost = fixed + sum(entry.move_cost * min(entry.copies, copies[where[entry.block]]) for entry in moved)
                for index in new:
                    had = next((entry.copies for entry in problem.installed if entry.station == origin.get(index)), 0)
                    cost += settings.station_cost * max(0, copies[index] - had)
                    cost += settings.split_cost if copies[index] > 1 and had < 2 else 0
                    cost += _cost_of_units(problem, line.stations[index], origin.get(index), had)
                options.append((cost, len(moved) + len(installed) - len(placed)))
    return min(options)


def _cost_of_units(problem, station, origin, installed_copies):
    settings, blocks = problem.settings, {block.name: block for block in problem.blocks}
    standing = _units(problem, [blocks[entry.block] for entry in problem.installed if entry.station == origin])
    cost = 0
    for side, heads in _units(problem, station).items() if settings.activation == "by_side" else ():
        for copy in range(station.copies):
            there = len(standing.get(side, ())) if copy < installed_copies else 0
            cost += settings.unit_cost if there < 1 else 0
            cost += settings.turret_cost if there < 2 <= len(heads) else 0
    return cost


def _stages_can_rise(problem, stations):
    reach = {each.stage: () for each in problem.operations if each.stage is not None}
    reach |= {stage.number: stage.sides for stage in problem.stages}
    possible = set(reach)
    for station in stations if reach else ():
        operations = [each for head in station for each in _operations(problem, head)]
        possible = {
            stage
            for stage, sides in reach.items()
            if any(earlier <= stage for earlier in possible)
            and all(each.stage in (None, stage) for each in operations)
            and all(not sides or not each.side or each.side in sides for each in operations)
        }
    return bool(possible) or not reach


def _stations(problem, heads, done, used, number):
    """The valid stations that can come next."""
    settings, found, seen = problem.settings, {}, set()
    fixed_to = {block.name: block.station for block in problem.blocks}
    heads = [each for each in heads if each.block not in used and fixed_to.get(each.block) in (None, number)]

    def grow(steps):
        station = [each for step in steps for each in step]
        performed = {name for each in station for name in each.operations}
        for head in heads:
            if (done | performed) & set(head.operations) or any(each.block == head.block for each in station):
                continue
            ways = [(*steps, frozenset([head]))] if not steps or settings.activation != "parallel" else []
            ways += [(*steps[:-1], steps[-1] | {head})] if steps and settings.activation != "sequential" else []
            for longer in ways:
                key = frozenset([*station, head]) if settings.activation == "sequential" else longer
                if key not in seen and _may_start(problem, done, longer, head):
                    seen.add(key)
                    fitting = [k for k in range(1, settings.max_copies + 1) if _fits(problem, longer, k)]
                    for copies in fitting if _may_close(problem, [*station, head]) else ():
                        ordered = (sorted(step, key=lambda each: each.block) for step in longer)
                        found.setdefault((frozenset([*station, head]), copies), Station.of_steps(ordered, copies))
                    if fitting:
                        grow(longer)

    def grow_by_side(station):
        performed = {name for each in station for name in each.operations}
        for head in heads:
            if (done | performed) & set(head.operations) or any(each.block == head.block for each in station):
                continue
            longer = (*station, head)
            if frozenset(longer) not in seen and _may_take_its_turn(problem, done, station, head):
                seen.add(frozenset(longer))
                fitting = [k for k in range(1, settings.max_copies + 1) if _units_fit(problem, longer, k)]
                for copies in fitting if _may_close(problem, longer) else ():
                    turns = {each: n for unit in _units(problem, longer).values() for n, each in enumerate(unit, 1)}
                    found[frozenset(longer), copies] = Station(longer, [turns[each] for each in longer], copies)
                if fitting:
                    grow_by_side(longer)

    (grow_by_side if settings.activation == "by_side" else grow)(())
    return list(found.values())


def _units(problem, heads):
    units = {}
    for head in heads:
        for side in _sides(problem, head) or {""}:
            units.setdefault(side, []).append(head)
    return units


def _may_take_its_turn(problem, done, station, head):
    own = [each for unit in _units(problem, (*station, head)).values() if head in unit for each in unit]
    needed = {arc.before for arc in problem.arcs if arc.after in head.operations}
    return needed <= done | {name for each in own for name in each.operations}


def _units_fit(problem, station, copies):
    settings, units = problem.settings, _units(problem, station)
    if len(station) > (settings.max_blocks_per_station or math.inf):
        return False
    if len(units) > (settings.max_sides_per_station or math.inf):
        return False
    for heads in units.values():
        turret = len(heads) > 1
        if len(heads) > settings.max_heads_per_side or (turret and not all(_on_turret(problem, h) for h in heads)):
            return False
        for product, cycle_time in problem.cycle_times.items():
            running = [each for each in heads if _runs(problem, each, product)]
            time = sum(_time(problem, each, product) + turret * settings.index_time for each in running)
            if settings.transfer_time + time > copies * cycle_time:
                return False
    return True


def _on_turret(problem, head):
    name = head.head_type or next(block.head_type for block in problem.blocks if block.name == head.block)
    return len(_sides(problem, head)) < 2 and all(each.on_turret for each in problem.head_types if each.name == name)


def _heads(problem):
    """Every way to use a block, and every head that can be built."""
    heads = []
    for block in problem.blocks:
        count, head_type = len(block.operations), {each.name: each for each in problem.head_types}.get(block.head_type)
        if block.fixed and not _can_be_built(problem, head_type, _operations(problem, block)):
            continue
        for size in range(1 if problem.settings.partial_blocks else count, count + 1) if block.use != "never" else ():
            heads += [Placement(block.name, operations) for operations in combinations(block.operations, size)]
    for head_type in problem.head_types:
        for size in range(1, len(problem.operations) + 1):
            for operations in combinations(problem.operations, size):
                if _can_be_built(problem, head_type, operations):
                    names = tuple(each.name for each in operations)
                    heads.append(Placement(f"{head_type.name} for {' '.join(names)}", names, head_type.name))
    return [each for each in heads if _keeps_the_rules_for_one_head(problem, set(each.operations))]


def _can_be_built(problem, head_type, operations):
    settings, feeds = problem.settings, [each.feed for each in operations if each.feed]
    least_feeds = [
        settings.min_feed_share * (each.feed or 0) if each.min_feed is None else each.min_feed for each in operations
    ]
    return (
        all(each.time is not None or (each.stroke is not None and each.feed) for each in operations)
        and all(not head_type.kinds or each.kind in head_type.kinds for each in operations)
        and len({each.side for each in operations if each.side}) <= 1
        and sum(each.spindles for each in operations) <= (head_type.max_spindles or math.inf)
        and all(
            _precedes(problem, one.name, other.name) == _precedes(problem, other.name, one.name)
            for one, other in permutations(operations, 2)
        )
        and all(feed >= least for feed in feeds for least in least_feeds)
        and (head_type.max_power is None or sum((e.power or 0) * e.spindles for e in operations) <= head_type.max_power)
        and (settings.heads_mix_products or len({frozenset(each.products) for each in operations}) == 1)
    )


def _precedes(problem, first, second):
    reached = {first}
    for _ in problem.operations:
        reached |= {arc.after for arc in problem.arcs if arc.before in reached}
    return second in reached


def _keeps_the_rules_for_one_head(problem, operations):
    together = [set(each.operations) for each in problem.inclusions if each.scope == "head"]
    apart = [set(each.operations) for each in problem.exclusions if each.scope == "head"]
    return all(each <= operations or not each & operations for each in together) and not any(
        each <= operations for each in apart
    )


def _operations(problem, head):
    return [each for each in problem.operations if each.name in head.operations]


def _sides(problem, head):
    return {each.side for each in _operations(problem, head) if each.side}


def _price(problem, head):
    if not head.head_type:
        return next(block.cost for block in problem.blocks if block.name == head.block)
    head_type = next(each for each in problem.head_types if each.name == head.head_type)
    return head_type.cost + sum(head_type.spindle_cost * each.spindles for each in _operations(problem, head))


def _runs(problem, head, product):
    return problem.settings.idle_blocks == "run" or any(product in each.products for each in _operations(problem, head))


def _time(problem, head, product):
    operations = _operations(problem, head)
    if not _runs(problem, head, product):
        return 0
    if not head.head_type:
        block = next(block for block in problem.blocks if block.name == head.block)
        return dict(block.times).get(product, block.time)
    times = [each.time for each in operations if each.time is not None]
    for long in operations:
        for slow in operations:
            if long.stroke and slow.feed:
                minutes = long.stroke * long.passes / slow.feed
                times.append(Fraction(math.ceil(100 * problem.settings.units_per_minute * minutes), 100))
    return next(each.extra_time for each in problem.head_types if each.name == head.head_type) + max(times, default=0)


def _may_start(problem, done, steps, head):
    """Whether the head may be in the last of these steps."""
    earlier = {name for step in steps[:-1] for each in step for name in each.operations}
    needed = {arc.before for arc in problem.arcs if arc.after in head.operations}
    clash = any(_sides(problem, head) & _sides(problem, other) for other in steps[-1] - {head})
    return needed <= done | earlier | set(head.operations) and not clash


def _fits(problem, steps, copies):
    settings = problem.settings
    if sum(map(len, steps)) > (settings.max_blocks_per_station or math.inf):
        return False
    return all(
        settings.transfer_time + sum(max(_time(problem, each, product) for each in step) for step in steps)
        <= copies * cycle_time
        for product, cycle_time in problem.cycle_times.items()
    )


def _may_close(problem, station):
    blocks = {each.block for each in station}
    operations = {name for each in station for name in each.operations}
    sides = {side for each in station for side in _sides(problem, each)}
    split = any(operations & set(each.operations) and set(each.operations) - operations for each in problem.inclusions)
    clash = any(
        set(each.blocks) <= blocks and set(each.operations) <= operations and set(each.sides) <= sides
        for each in problem.exclusions
        if each.scope == "station"
    )
    return not split and not clash
