"""Between lines and the annealing's layouts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from linedesign.solvers.anneal.kernel import memory as c
from linedesign.solvers.anneal.kernel.heads import set_row, set_type
from linedesign.solvers.anneal.kernel.memory import Bench, Facts, Layout
from linedesign.solvers.anneal.kernel.recreate import put_on_station
from linedesign.solvers.anneal.kernel.stations import add_bundle, add_head, open_station
from linedesign.solvers.evaluate.arrays import NONE, Ints
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.station_load import Head, Load, Use


def new_bench(facts: Facts, seed: int) -> Bench:
    bundles = len(facts.bundles)
    state = _ints(c.BEST_SCORE + 1)
    state[c.RANDOM] = seed
    return Bench(
        piece=_ints(bundles),
        chosen_piece=_ints(bundles),
        trial_heads=_ints(2, facts.bundles.shape[1]),
        trial_load=_ints(facts.capacities.shape[1]),
        marks=_ints(bundles + len(facts.station_scores), c.BARRED_STATION + 1),
        stack=_ints(bundles),
        placed=_ints(bundles),
        queue=_ints(bundles),
        keys=np.zeros(bundles),
        choice=_ints(c.CHOSEN_SIZE + 1),
        state=state,
        dials=np.zeros(c.KEEPS_HEADS + 1),
    )


def empty_layout(facts: Facts) -> Layout:
    """With the installed stations, and nothing on them."""
    bundles, installed = len(facts.bundles), len(facts.station_scores) - 1
    sizes = _ints(c.FREE_STATION + 1)
    sizes[[c.UNPLACED, c.FREE_HEAD, c.FREE_STATION]] = bundles, NONE, NONE
    stations = bundles + installed
    layout = Layout(
        places=np.full((bundles, 2), NONE, np.int64),
        heads=_ints(bundles, facts.bundles.shape[1]),
        stations=_ints(stations, c.LOADS + sum(facts.capacities.shape)),
        values=np.zeros(stations),
        order=_ints(stations),
        sizes=sizes,
    )
    for origin in range(installed):
        open_station(layout, origin, origin)
    return layout


def installed_layout(facts: Facts, instance: Instance, work: Bench) -> Layout:
    """With each installed head on its own station, as far as the rules allow."""
    layout = empty_layout(facts)
    installed = {block: head for block, head in enumerate(instance.heads) if head.home is not None}
    uses = {block: list(head.bundles) for block, head in installed.items()}
    for block, bundles in (_likely_parts(instance, installed) if facts.limits[c.HAS_PARTIAL] else uses).items():
        if bundles and (layout.places[bundles, c.HEAD] == NONE).all():
            put_on_station(facts, layout, work, block, bundles, int(facts.blocks[block, c.HOME]))
    return layout


def _likely_parts(instance: Instance, installed: dict[int, Head]) -> dict[int, list[int]]:
    """What each partly used head probably performs today. A bundle that two could perform is left for the search.

    An inclusion is taken to be on the station whose heads can perform most of it.
    """
    offers = {(bundle, head.home) for head in installed.values() for bundle in head.bundles}
    for mates in instance.inclusions:
        stations = range(instance.installed_stations)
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
    row = _ints(facts.bundles.shape[1])
    for load, origin in zip(loads, origins, strict=True):
        station = open_station(layout, rank, NONE) if origin is None else origin
        rank = int(layout.stations[station, c.RANK]) + 1
        for use, step in zip(load.uses, load.steps or range(1, len(load.uses) + 1), strict=True):
            set_row(facts, row, blocks.get(use.head, NONE), np.array(use.bundles))
            if builder and use.head.built:
                set_type(facts, row, builder.type_index[use.head.name])
            head = add_head(layout, row, station, step, beside=True)
            for bundle in use.bundles:
                add_bundle(layout, head, bundle)
    return layout


def loads_of(layout: Layout, instance: Instance) -> list[Load]:
    def use(head: Ints) -> Use:
        bundles = tuple(sorted(_chain(head[c.FIRST_BUNDLE], lambda bundle: layout.places[bundle, c.NEXT_BUNDLE])))
        if instance.builder and head[c.BLOCK] == NONE:
            return Use(instance.builder.head(int(head[c.TYPE]), bundles), bundles)
        return Use(instance.heads[head[c.BLOCK]], bundles)

    loads = []
    for station in layout.stations[layout.order[: layout.sizes[c.LENGTH]]]:
        heads = layout.heads[list(_chain(station[c.FIRST_HEAD], lambda head: layout.heads[head, c.NEXT_HEAD]))]
        if len(heads):
            loads.append(Load([use(head) for head in heads], heads[:, c.STEP].tolist(), int(station[c.COPIES])))
    return loads


def _chain(first: int, following: Callable[[int], int]) -> Iterator[int]:
    while first != NONE:
        yield int(first)
        first = following(first)


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)
