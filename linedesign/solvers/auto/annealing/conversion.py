"""Between lines and the annealing's layouts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from linedesign.solvers.auto.annealing.kernel import memory as c
from linedesign.solvers.auto.annealing.kernel.heads import set_row, set_type
from linedesign.solvers.auto.annealing.kernel.memory import Bench, Facts, Layout
from linedesign.solvers.auto.annealing.kernel.recreate import put_on_station
from linedesign.solvers.auto.annealing.kernel.stations import add_head, add_unit, open_station
from linedesign.solvers.auto.arrays import NONE, Ints
from linedesign.solvers.instance import Instance
from linedesign.solvers.station_load import Head, Load, Use


def new_bench(facts: Facts, seed: int) -> Bench:
    units = len(facts.units)
    state = _ints(c.BEST_SCORE + 1)
    state[c.RANDOM] = seed
    return Bench(
        piece=_ints(units),
        chosen_piece=_ints(units),
        trial_heads=_ints(2, facts.units.shape[1]),
        trial_load=_ints(facts.capacities.shape[1]),
        marks=_ints(units + len(facts.station_scores), c.BARRED_STATION + 1),
        stack=_ints(units),
        placed=_ints(units),
        queue=_ints(units),
        keys=np.zeros(units),
        choice=_ints(c.CHOSEN_SIZE + 1),
        state=state,
        dials=np.zeros(c.KEEPS_HEADS + 1),
    )


def empty_layout(facts: Facts) -> Layout:
    """With the installed stations, and nothing on them."""
    units, installed = len(facts.units), len(facts.station_scores) - 1
    sizes = _ints(c.FREE_STATION + 1)
    sizes[[c.UNPLACED, c.FREE_HEAD, c.FREE_STATION]] = units, NONE, NONE
    stations = units + installed
    layout = Layout(
        places=np.full((units, 2), NONE, np.int64),
        heads=_ints(units, facts.units.shape[1]),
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
    uses = {block: list(head.units) for block, head in installed.items()}
    for block, units in (_likely_parts(instance, installed) if facts.limits[c.HAS_PARTIAL] else uses).items():
        if units and (layout.places[units, c.HEAD] == NONE).all():
            put_on_station(facts, layout, work, block, units, int(facts.blocks[block, c.HOME]))
    return layout


def _likely_parts(instance: Instance, installed: dict[int, Head]) -> dict[int, list[int]]:
    """What each partly used head probably performs today. A unit that two could perform is left for the search.

    An inclusion is taken to be on the station whose heads can perform most of it.
    """
    offers = {(unit, head.home) for head in installed.values() for unit in head.units}
    for mates in instance.inclusions:
        stations = range(instance.installed_stations)
        best = np.argmax([0, *(sum((unit, each) in offers for unit in mates) for each in stations)]) - 1
        offers -= {(unit, each) for unit in mates for each in stations if each != best}
    parts = {block: [unit for unit in head.units if (unit, head.home) in offers] for block, head in installed.items()}
    performers = Counter(chain(*parts.values()))
    return {block: [unit for unit in units if performers[unit] == 1] for block, units in parts.items()}


def layout_of(facts: Facts, instance: Instance, loads: Sequence[Load], origins: Sequence[int | None]) -> Layout:
    """`origins` gives the installed station that each reuses, from 0."""
    layout, builder, rank = empty_layout(facts), instance.builder, 0
    blocks = {head: block for block, head in enumerate(instance.heads)}
    row = _ints(facts.units.shape[1])
    for load, origin in zip(loads, origins, strict=True):
        station = open_station(layout, rank, NONE) if origin is None else origin
        rank = int(layout.stations[station, c.RANK]) + 1
        for use, step in zip(load.uses, load.steps or range(1, len(load.uses) + 1), strict=True):
            set_row(facts, row, blocks.get(use.head, NONE), np.array(use.units))
            if builder and use.head.built:
                set_type(facts, row, builder.type_index[use.head.name])
            head = add_head(layout, row, station, step, beside=True)
            for unit in use.units:
                add_unit(layout, head, unit)
    return layout


def loads_of(layout: Layout, instance: Instance) -> list[Load]:
    def use(head: Ints) -> Use:
        units = tuple(sorted(_chain(head[c.FIRST_UNIT], lambda unit: layout.places[unit, c.NEXT_UNIT])))
        if instance.builder and head[c.BLOCK] == NONE:
            return Use(instance.builder.head(int(head[c.TYPE]), units), units)
        return Use(instance.heads[head[c.BLOCK]], units)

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
