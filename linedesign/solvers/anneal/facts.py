"""From an instance to the arrays that the annealing's kernel reads."""

import math
from collections.abc import Sequence
from itertools import accumulate, chain

import numpy as np

from linedesign.family.bits import members_of
from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.evaluate.arrays import NONE, Floats, Ints, Records, records
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.kernel.built_heads import HeadType, Needs
from linedesign.solvers.evaluate.lists import lists_of


def facts_of(instance: Instance, partial: bool) -> m.Facts:
    """Its heads must be those of the catalogue alone. Without `partial`, each is used whole or not at all."""
    builder, heads, count = instance.builder, instance.heads, len(instance.bundles)
    parts = records(m.HeadRow, count + len(heads))
    weights = np.full((len(parts), len(instance.stations.capacities[0])), NONE, np.int64)
    parts["block"] = parts["home"] = parts["head_type"] = NONE
    _describe_bundles(instance, parts, weights)
    _describe_blocks(instance, parts, weights)
    scores = np.array([[head.scores, head.move_scores] for head in heads], np.int64)
    scores = scores.reshape(-1, 2, len(instance.stations.copies)).cumsum(axis=1)
    costs = scores[:, 0, 0] + instance.stations.scores[0] * _space(instance, weights[count:])
    worth = _worth(instance, costs)
    _note_least_times(instance, parts, weights[count:])
    shares = worth.tolist()
    excess = [
        (cost - sum(shares[b] for b in head.bundles)) / len(head.bundles)
        for cost, head in zip(costs.tolist(), heads, strict=True)
    ]
    starts, links = _lists(instance, np.argsort(excess, kind="stable").tolist())
    traits = records(m.Traits, 1)[0]
    traits.bundles, traits.most_stations, traits.must_have = count, instance.most_stations, parts["required"].sum()
    traits.has_pins, traits.has_inclusions = any(head.pin for head in heads), bool(instance.bundles.inclusions)
    traits.has_partial, traits.has_stages = partial, len(instance.task.problem.all_stages) > 1
    types = records(HeadType, len(builder.types) if builder else 0)
    types[:] = builder.types if builder else []
    cutting_times = builder.cutting_times if builder else np.zeros((1, 1), np.int64)
    return m.Facts(traits, instance.stations.rules(scores), parts, weights, types, cutting_times, starts, links, worth)


def _describe_bundles(instance: Instance, parts: Records, weights: Ints) -> None:
    """Each as a built head of its own. One that cannot be built has no types."""
    bundles, builder = instance.bundles, instance.builder
    for bundle, products in enumerate(bundles.products):
        part = parts[bundle]
        part.sides, part.stages = bundles.sides[bundle], bundles.stages[bundle]
        weights[bundle, list(members_of(products))] = 1
        if builder and builder.buildable >> bundle & 1:
            for name, value in zip(Needs._fields, builder.needs[bundle], strict=True):
                part[name] = value
            part.time = builder.best_heads([bundle])[0].times[0]


def _describe_blocks(instance: Instance, parts: Records, weights: Ints) -> None:
    """The rows of the bundles come first, and are filled in. A catalogue can be large, so this goes by columns."""
    heads, count, members = instance.heads, len(instance.bundles), lists_of(head.bundles for head in instance.heads)
    blocks, starts = parts[count:], members.starts[:-1]
    blocks["block"], blocks["time"] = range(len(heads)), 1
    blocks["sides"] = np.bitwise_or.reduceat(parts["sides"][members.values], starts)
    blocks["stages"] = np.bitwise_and.reduceat(parts["stages"][members.values], starts)
    blocks["score"], blocks["on_turret"] = [min(head.scores) for head in heads], [head.on_turret for head in heads]
    blocks["home"], blocks["pin"] = [NONE if h.home is None else h.home for h in heads], [h.pin or 0 for h in heads]
    # Leaving a pinned block out must weigh more than having it on any wrong station.
    blocks["required"] = [head.required + (instance.most_stations if head.pin else 0) for head in heads]
    runs = np.logical_or.reduceat(weights[members.values] != NONE, starts)
    weights[count:] = np.where(runs, np.array([head.times for head in heads]).reshape(runs.shape), NONE)


def _space(instance: Instance, times: Ints) -> Floats:
    """About how much of a station each block takes."""
    stations = instance.stations
    shares = (np.maximum(times, 0) / np.maximum(stations.capacities[0], 1)).mean(axis=1)
    at_once = 1 if stations.activation == "sequential" else 2
    return np.asarray(np.maximum(shares / at_once, 1 / stations.slots))


def _worth(instance: Instance, costs: Floats) -> Floats:
    """For each bundle, its least share of a head's cost."""
    builder, worth = instance.builder, [math.inf] * len(instance.bundles)
    for cost, head in zip(costs.tolist(), instance.heads, strict=True):
        for bundle in head.bundles:
            worth[bundle] = min(worth[bundle], cost / len(head.bundles))
    if builder:
        for bundle in members_of(builder.buildable):
            worth[bundle] = min(worth[bundle], builder.best_heads([bundle])[0].scores[0])
    return np.array(worth, float)


def _note_least_times(instance: Instance, parts: Records, block_times: Ints) -> None:
    """Long bundles are often put back first. An inclusion counts with the time of all its bundles."""
    shares = np.maximum(block_times, 0).sum(axis=1) // np.array([len(head.bundles) for head in instance.heads], int)
    for bundle, blocks in enumerate(instance.heads_of):
        if not parts[bundle].types:
            parts[bundle].time = shares[blocks].min()
    for mates in map(list, instance.bundles.inclusions):
        parts["time"][mates] = parts["time"][mates].sum()


def _lists(instance: Instance, best_first: Sequence[int]) -> tuple[Ints, Ints]:
    bundles, count = instance.bundles, len(instance.bundles)
    rules = [*bundles.station_exclusions, *bundles.head_exclusions, *instance.block_exclusions]
    first_head_rule = len(bundles.station_exclusions)
    first_block_rule = first_head_rule + len(bundles.head_exclusions)
    mates = {bundle: inclusion for inclusion in bundles.inclusions for bundle in inclusion}
    bundles_of = [head.bundles for head in instance.heads]
    kinds: dict[int, Sequence[Sequence[int]]] = {
        m.BEFORE: bundles.predecessors,
        m.AFTER: bundles.successors,
        m.MATES: [mates.get(bundle, ()) for bundle in range(count)],
        m.BLOCKS_OF_BUNDLE: _holding(bundles_of, best_first, count),
        m.BUNDLES_OF_BLOCK: bundles_of,
        m.STATION_RULES: _holding(rules, range(first_head_rule), count),
        m.HEAD_RULES: _holding(rules, range(first_head_rule, first_block_rule), count),
        m.BLOCK_RULES: _holding(rules, range(first_block_rule, len(rules)), len(instance.heads)),
        m.MEMBERS: rules,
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
