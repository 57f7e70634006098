"""The loop of the annealing: ruin, recreate, and keep the outcome or go back."""

import math

from linedesign.solvers.anneal.kernel.heads import copy_row
from linedesign.solvers.anneal.kernel.memory import (
    BEST_SCORE,
    HEAD,
    HEAD_ROWS,
    LENGTH,
    MOVES,
    NEXT_BUNDLE,
    STATION_ROWS,
    TEMPERATURE,
    TOTAL,
    UNPLACED,
    WORK,
    Bench,
    Facts,
    Layout,
    draw,
)
from linedesign.solvers.anneal.kernel.pieces import fill_queue
from linedesign.solvers.anneal.kernel.recreate import put_back
from linedesign.solvers.anneal.kernel.ruin import ruin
from linedesign.solvers.anneal.kernel.stations import faults, objective, refresh
from linedesign.solvers.evaluate.arrays import NONE, compiled
from linedesign.solvers.evaluate.by_reference import by_reference


def anneal(problem: Facts, layouts: tuple[Layout, Layout, Layout], scratch: Bench, until: int) -> None:
    """Make moves until the counted work reaches `until`.

    The layouts are the line, room for a copy to go back to, and room for the best valid line below BEST_SCORE.
    """
    facts, work = by_reference(problem), by_reference(scratch)
    line, former, best = by_reference(layouts[0]), by_reference(layouts[1]), by_reference(layouts[2])
    for rank in range(line.sizes[LENGTH]):
        refresh(facts, line, work, line.order[rank])
    _copy(former, line)
    current, valid = objective(facts, line, work), faults(facts, line) == (0, 0)
    while work.state[WORK] < until:
        work.state[MOVES] += 1
        work.state[WORK] += 20 + len(line.places)
        ruin(facts, line, work)
        for bundle in work.queue[: fill_queue(facts, line, work)]:
            if line.places[bundle, HEAD] == NONE:
                put_back(facts, line, former, work, bundle)
                if valid and line.places[bundle, HEAD] == NONE:
                    break
        value, sound = objective(facts, line, work), faults(facts, line) == (0, 0)
        if sound and _score(line) < work.state[BEST_SCORE]:
            work.state[BEST_SCORE] = _score(line)
            _copy(best, line)
        if value < current - work.dials[TEMPERATURE] * math.log(draw(work)) and not (valid and line.sizes[UNPLACED]):
            current, valid = value, sound
            _copy(former, line)
        else:
            _copy(line, former)


@compiled
def _score(line: Layout) -> int:
    total = 0
    for rank in range(line.sizes[LENGTH]):
        total += line.stations[line.order[rank], TOTAL]
    return total


@compiled
def _copy(target: Layout, source: Layout) -> None:
    for bundle in range(len(source.places)):
        target.places[bundle, HEAD], target.places[bundle, NEXT_BUNDLE] = (
            source.places[bundle, HEAD],
            source.places[bundle, NEXT_BUNDLE],
        )
    for head in range(source.sizes[HEAD_ROWS]):
        copy_row(target.heads[head], source.heads[head])
    for station in range(source.sizes[STATION_ROWS]):
        copy_row(target.stations[station], source.stations[station])
        target.values[station], target.order[station] = source.values[station], source.order[station]
    copy_row(target.sizes, source.sizes)
