"""An oracle for small problems. It follows the rules literally and shares no code with the product."""

from fractions import Fraction
from itertools import combinations

from linedesign.model.line import Line, Placement


def least_cost(problem):
    """The optimum, or None if no valid line exists."""
    best = least_cost_and_disturbance(problem)
    return None if best is None else best[0]


def least_cost_and_disturbance(problem):
    return min((cost_and_disturbance(problem, line) for line in valid_lines(problem)), default=None)


def valid_lines(problem):
    """Every valid line, with one activation order for each set of placements on a station."""
    everything = {operation.name for operation in problem.operations}
    required = {block.name for block in problem.blocks if block.use == "must" or block.station}
    most = problem.settings.max_stations or len(everything)

    def extend(stations, done, used):
        if done == everything:
            if required <= used:
                yield Line(stations)
        elif len(stations) < most:
            for station in _stations(problem, done, used, len(stations) + 1):
                performed = {name for each in station for name in each.operations}
                yield from extend((*stations, station), done | performed, used | {each.block for each in station})

    return extend((), set(), set())


def cost_and_disturbance(problem, line):
    """Try every way to reuse installed stations in their order."""
    installed = {entry.block: entry for entry in problem.installed}
    where = {each.block: index for index, station in enumerate(line.stations) for each in station}
    old, new = sorted({entry.station for entry in problem.installed}), range(len(line.stations))
    fixed = sum((block.cost for block in problem.blocks if block.name in where.keys() - installed), Fraction(0))
    fixed += sum(entry.removal_cost for name, entry in installed.items() if name not in where)
    options = []
    for count in range(min(len(old), len(new)) + 1):
        for reused in combinations(old, count):
            for hosts in combinations(new, count):
                origin = dict(zip(hosts, reused, strict=True))
                placed = [entry for name, entry in installed.items() if name in where]
                moved = [entry for entry in placed if origin.get(where[entry.block]) != entry.station]
                cost = fixed + problem.settings.station_cost * (len(new) - count)
                options.append((cost + sum(e.move_cost for e in moved), len(moved) + len(installed) - len(placed)))
    return min(options)


def _stations(problem, done, used, number):
    seen = set()

    def grow(station, done, used):
        for placement in _next_placements(problem, done, used, number):
            longer = (*station, placement)
            if frozenset(longer) not in seen and _fits(problem, longer):
                seen.add(frozenset(longer))
                if _may_close(problem, longer):
                    yield longer
                yield from grow(longer, done | set(placement.operations), used | {placement.block})

    return grow((), done, used)


def _next_placements(problem, done, used, number):
    for block in problem.blocks:
        if block.name in used or block.use == "never" or block.station not in (None, number):
            continue
        count = len(block.operations)
        for size in range(1 if problem.settings.partial_blocks else count, count + 1):
            for operations in combinations(block.operations, size):
                needed = {arc.before for arc in problem.arcs if arc.after in operations}
                if done.isdisjoint(operations) and needed <= done | set(operations):
                    yield Placement(block.name, operations)


def _fits(problem, station):
    settings = problem.settings
    if len(station) > (settings.max_blocks_per_station or len(station)):
        return False
    times = {block.name: block.time for block in problem.blocks}
    for product, cycle_time in problem.cycle_times.items():
        own = {operation.name for operation in problem.operations if product in operation.products}
        running = [each for each in station if settings.idle_blocks == "run" or own & set(each.operations)]
        if settings.transfer_time + sum(times[each.block] for each in running) > cycle_time:
            return False
    return True


def _may_close(problem, station):
    blocks = {each.block for each in station}
    operations = {name for each in station for name in each.operations}
    split = any(operations & set(each.operations) and set(each.operations) - operations for each in problem.inclusions)
    clash = any(set(each.blocks) <= blocks and set(each.operations) <= operations for each in problem.exclusions)
    return not split and not clash
