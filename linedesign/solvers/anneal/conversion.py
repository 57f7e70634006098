"""Between lines and the annealing's layouts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from linedesign.solvers.anneal.kernel import memory as m
from linedesign.solvers.anneal.kernel.heads import describe, set_type
from linedesign.solvers.anneal.kernel.layout import add_bundle, add_head, open_station
from linedesign.solvers.anneal.kernel.memory import Bench, Facts, Layout
from linedesign.solvers.anneal.kernel.recreate import put_on_station
from linedesign.solvers.evaluate.arrays import NONE, Records, ints, records
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Head, Load, Use


def new_bench(facts: Facts, seed: int) -> Bench:
    count = facts.traits.bundles
    state, choice, trial = (records(row, 1)[0] for row in (m.State, m.Choice, m.StationRow))
    state.random = seed
    marks = ints(m.BARRED_STATION + 1, m.FIRST_ROW + count + len(facts.rules.origins))
    return Bench(state, choice, trial, ints(m.QUEUE + 1, count), marks, np.zeros(count))


def empty_layout(facts: Facts) -> Layout:
    """With the installed stations, and nothing on them."""
    count, installed = facts.traits.bundles, len(facts.rules.origins) - 1
    sizes, bundles, heads = records(m.Sizes, 1)[0], records(m.BundleRow, count), records(m.HeadRow, m.FIRST_ROW + count)
    sizes.unplaced, sizes.head_rows, sizes.free_head, sizes.free_station = count, m.FIRST_ROW, NONE, NONE
    bundles["head"] = NONE
    weights, stations = ints(len(heads), facts.weights.shape[1]), records(m.StationRow, count + installed)
    layout = Layout(sizes, bundles, heads, weights, stations, ints(len(stations)))
    for origin in range(installed):
        open_station(layout, origin, origin)
    return layout


def installed_layout(facts: Facts, instance: Instance, bench: Bench) -> Layout:
    """With each installed head on its own station, as far as the rules allow."""
    layout = empty_layout(facts)
    installed = {block: head for block, head in enumerate(instance.heads) if head.home is not None}
    uses = {block: list(head.bundles) for block, head in installed.items()}
    for block, bundles in (_likely_parts(instance, installed) if facts.traits.has_partial else uses).items():
        if bundles and (layout.bundles["head"][bundles] == NONE).all():
            put_on_station(facts, layout, bench, block, bundles, installed[block].home or 0)
    return layout


def _likely_parts(instance: Instance, installed: dict[int, Head]) -> dict[int, list[int]]:
    """What each partly used head probably performs today. A bundle that two could perform is left for the search.

    An inclusion is taken to be on the station whose heads can perform most of it.
    """
    offers = {(bundle, head.home) for head in installed.values() for bundle in head.bundles}
    for mates in instance.bundles.inclusions:
        stations = range(instance.stations.installed)
        best = np.argmax([0, *(sum((bundle, each) in offers for bundle in mates) for each in stations)]) - 1
        offers -= {(bundle, each) for bundle in mates for each in stations if each != best}
    parts = {
        block: [bundle for bundle in head.bundles if (bundle, head.home) in offers] for block, head in installed.items()
    }
    performers = Counter(chain(*parts.values()))
    return {block: [bundle for bundle in bundles if performers[bundle] == 1] for block, bundles in parts.items()}


def layout_of(facts: Facts, instance: Instance, loads: Sequence[Load], origins: Sequence[int | None]) -> Layout:
    """`origins` gives the installed station that each reuses, from 0."""
    layout, builder, rank = empty_layout(facts), instance.builder, 0
    blocks = {head: block for block, head in enumerate(instance.heads)}
    for load, origin in zip(loads, origins, strict=True):
        station = open_station(layout, rank, NONE) if origin is None else origin
        rank = int(layout.stations[station].rank) + 1
        for use, step in zip(load.uses, load.steps or range(1, len(load.uses) + 1), strict=True):
            describe(facts, layout, m.OWN, blocks.get(use.head, NONE), np.array(use.bundles))
            if builder and use.head.built:
                set_type(facts, layout, m.OWN, builder.names.index(use.head.name))
            head = add_head(layout, station, step, beside=True)
            for bundle in use.bundles:
                add_bundle(layout, head, bundle)
    return layout


def loads_of(layout: Layout, instance: Instance) -> list[Load]:
    def use(head: m.HeadRow) -> Use:
        bundles = tuple(sorted(_chain(layout.bundles, head.first_bundle)))
        if instance.builder and head.block == NONE:
            return Use(instance.builder.head(int(head.head_type), bundles), bundles)
        return Use(instance.heads[head.block], bundles)

    loads = []
    for station in layout.stations[layout.order[: layout.sizes.length]]:
        if heads := [layout.heads[each] for each in _chain(layout.heads, station.first)]:
            loads.append(Load([use(head) for head in heads], [int(head.step) for head in heads], int(station.copies)))
    return loads


def _chain(rows: Records, first: int) -> Iterator[int]:
    while first != NONE:
        yield int(first)
        first = rows[first].next
