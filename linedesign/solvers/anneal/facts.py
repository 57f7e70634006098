"""From an instance to the arrays that the annealing's kernel reads."""

from collections.abc import Sequence
from itertools import accumulate, chain

import numpy as np

from linedesign.family.bits import members_of, union
from linedesign.solvers.anneal.kernel import memory as c
from linedesign.solvers.anneal.kernel.memory import Facts
from linedesign.solvers.evaluate.arrays import NONE, Floats, Ints
from linedesign.solvers.evaluate.instance import Instance

_ACTIVATIONS = {"sequential": c.SEQUENTIAL, "parallel": c.PARALLEL, "mixed": c.MIXED}


def facts_of(instance: Instance, partial: bool) -> Facts:
    """Its heads must be those of the catalogue alone. Without `partial`, each is used whole or not at all."""
    builder, heads = instance.builder, instance.heads
    rows = _block_rows(instance)
    scores = np.array([[head.scores, head.move_scores] for head in heads], np.int64)
    scores = scores.reshape(-1, 2, len(instance.copies))
    scores[:, 1] += scores[:, 0]
    costs = scores[:, 0, 0] + instance.station_scores[0] * _space(instance, rows[:, c.WEIGHTS :])
    bundles = _bundle_rows(instance)
    worth, least_loads = _least_shares(instance, bundles, rows, costs)
    excess = [
        (cost - worth[list(each.bundles)].sum()) / len(each.bundles) for cost, each in zip(costs, heads, strict=True)
    ]
    starts, links = _lists(instance, np.argsort(excess, kind="stable").tolist())
    types = [builder.type_scores, builder.spindle_scores, builder.most_spindles, builder.extra_times] if builder else []
    limits = {
        c.SLOTS: instance.slots,
        c.MOST_STATIONS: instance.most_stations,
        c.ACTIVATION: _ACTIVATIONS[instance.activation],
        c.MUST_HAVE: rows[:, c.REQUIRED].sum(),
        c.HAS_PINS: any(head.pin for head in heads),
        c.HAS_INCLUSIONS: bool(instance.inclusions),
        c.HAS_PARTIAL: partial,
    }
    return Facts(
        bundles=bundles,
        blocks=rows,
        block_scores=scores,
        types=np.ascontiguousarray(np.array(types, np.int64).reshape(4, -1).T),
        cutting_times=np.array(builder.cutting_times if builder else [[0]], np.int64),
        capacities=np.array(instance.capacities, np.int64),
        station_scores=np.array([*instance.reuse_scores, instance.station_scores], np.int64),
        starts=starts,
        links=links,
        side_exclusions=np.array(instance.side_exclusions, np.int64),
        worth=worth,
        least_loads=least_loads,
        limits=np.array([limits[index] for index in range(len(limits))], np.int64),
    )


def _blank_rows(instance: Instance, count: int) -> Ints:
    rows = np.zeros((count, c.WEIGHTS + len(instance.capacities[0])), np.int64)
    rows[:, [c.BLOCK, c.TYPE, c.HOME]] = NONE
    return rows


def _bundle_rows(instance: Instance) -> Ints:
    """Each bundle as a built head of its own. One that cannot be built has no types."""
    rows, builder = _blank_rows(instance, instance.bundle_count), instance.builder
    rows[:, c.SIDES] = instance.bundle_sides
    for bundle, products in enumerate(instance.bundle_products):
        rows[bundle, [c.WEIGHTS + product for product in members_of(products)]] = 1
    for bundle, needs in enumerate(builder.needs if builder else ()):
        if builder and builder.buildable >> bundle & 1:
            columns = [c.TYPES, c.SPINDLES, c.GIVEN_TIME, c.STROKE, c.FEED, c.LEAST_FEED]
            rows[bundle, columns] = needs.types, needs.spindles, needs.time, needs.stroke, needs.feed, needs.least_feed
            rows[bundle, c.TIME] = builder.time(builder.usable_types(needs)[0], needs)
    return rows


def _block_rows(instance: Instance) -> Ints:
    """Each block as it performs all its bundles."""
    rows = _blank_rows(instance, len(instance.heads))
    for block, head in enumerate(instance.heads):
        home, sides = NONE if head.home is None else head.home, union(instance.bundle_sides, head.bundles)
        # Leaving a pinned block out must weigh more than having it on any wrong station.
        faults_if_missing = head.required + (instance.most_stations if head.pin else 0)
        columns = [c.BLOCK, c.TIME, c.SIDES, c.HOME, c.PIN, c.REQUIRED]
        rows[block, columns] = block, 1, sides, home, head.pin or 0, faults_if_missing
        rows[block, c.WEIGHTS :] = instance.times(head, head.bundles)
    return rows


def _space(instance: Instance, times: Ints) -> Floats:
    """About how much of a station each head takes."""
    shares = (times / np.maximum(instance.capacities[0], 1)).mean(axis=1)
    return np.asarray(np.maximum(shares if instance.activation == "sequential" else shares / 2, 1 / instance.slots))


def _least_shares(instance: Instance, bundles: Ints, rows: Ints, costs: Floats) -> tuple[Floats, Ints]:
    """Each bundle's worth, and the least load of its inclusion. Also notes each bundle's time."""
    worth = np.full(instance.bundle_count, np.inf)
    loads = np.full((instance.bundle_count, len(instance.capacities[0])), np.iinfo(np.int64).max)
    for block, members in enumerate(list(head.bundles) for head in instance.heads):
        worth[members] = np.minimum(worth[members], costs[block] / len(members))
        # A partly used block may run for fewer products than a whole one.
        runs = bundles[members, c.WEIGHTS :] if instance.partial else 1
        loads[members] = np.minimum(loads[members], runs * rows[block, c.WEIGHTS :] // len(members))
    built = bundles[:, c.TYPES] != 0
    for bundle in np.flatnonzero(built).tolist() if instance.builder else ():
        head = instance.builder.best_heads([bundle])[0] if instance.builder else None
        worth[bundle] = min(worth[bundle], head.scores[0] if head else 0)
    loads[built] = 0
    bundles[~built, c.TIME] = loads[~built].sum(axis=1)
    least_loads = np.zeros_like(loads)
    for mates in map(list, instance.inclusions if instance.activation == "sequential" else ()):
        least_loads[mates] = loads[mates].sum(axis=0)
        bundles[mates, c.TIME] = bundles[mates, c.TIME].sum()
    return worth, least_loads


def _lists(instance: Instance, best_first: Sequence[int]) -> tuple[Ints, Ints]:
    count = instance.bundle_count
    rules = [*instance.bundle_exclusions, *instance.same_head_exclusions, *instance.block_exclusions]
    first_head_rule = len(instance.bundle_exclusions)
    first_block_rule = first_head_rule + len(instance.same_head_exclusions)
    mates = {bundle: bundles for bundles in instance.inclusions for bundle in bundles}
    bundles_of = [head.bundles for head in instance.heads]
    kinds: dict[int, Sequence[Sequence[int]]] = {
        c.BEFORE: instance.predecessors,
        c.AFTER: instance.successors,
        c.MATES: [mates.get(bundle, ()) for bundle in range(count)],
        c.BLOCKS_OF_BUNDLE: _holding(bundles_of, best_first, count),
        c.BUNDLES_OF_BLOCK: bundles_of,
        c.STATION_RULES: _holding(rules, range(first_head_rule), count),
        c.HEAD_RULES: _holding(rules, range(first_head_rule, first_block_rule), count),
        c.BLOCK_RULES: _holding(rules, range(first_block_rule, len(rules)), len(instance.heads)),
        c.MEMBERS: rules,
    }
    starts, links = np.zeros((len(kinds), max(map(len, kinds.values())) + 1), np.int64), list[int]()
    for kind, lists in kinds.items():
        starts[kind, : len(lists) + 1] = list(accumulate(map(len, lists), initial=len(links)))
        links += chain.from_iterable(lists)
    return starts, np.array(links, np.int64)


def _holding(lists: Sequence[Sequence[int]], chosen: Sequence[int], count: int) -> list[list[int]]:
    """For each value below `count`, the chosen lists that hold it, in the order chosen."""
    holders: list[list[int]] = [[] for _ in range(count)]
    for index in chosen:
        for value in lists[index]:
            holders[value].append(index)
    return holders
