"""The loop of the annealing: ruin, recreate, and keep the outcome or go back."""

import math

from linedesign.solvers.anneal.kernel.layout import faults, objective, refresh
from linedesign.solvers.anneal.kernel.memory import QUEUE, Bench, Facts, Layout, copy_list, draw
from linedesign.solvers.anneal.kernel.pieces import fill_queue
from linedesign.solvers.anneal.kernel.recreate import put_back
from linedesign.solvers.anneal.kernel.ruin import ruin
from linedesign.solvers.evaluate.arrays import NONE, compiled, inlined


def anneal(facts: Facts, line: Layout, former: Layout, best: Layout, bench: Bench, work: int) -> None:
    """Make moves for so much counted work, and at least one.

    `former` is room for a copy to go back to, and `best` for the best valid line below the best score so far.
    """
    state = bench.state
    for rank in range(line.sizes.length):
        refresh(facts, line, state, line.order[rank])
    _copy(former, line)
    current, valid = objective(facts, line, state), faults(facts, line) == (0, 0)
    until = state.work + work
    while state.work < until:
        state.work += 20 + len(line.bundles)
        ruin(facts, line, bench)
        for bundle in bench.lists[QUEUE, : fill_queue(facts, line, bench)]:
            if line.bundles[bundle].head == NONE:
                put_back(facts, line, former, bench, bundle)
                if valid and line.bundles[bundle].head == NONE:
                    break
        value, sound = objective(facts, line, state), faults(facts, line) == (0, 0)
        if sound and _score(line) < state.best_score:
            state.best_score = _score(line)
            _copy(best, line)
        if value < current - state.temperature * math.log(draw(state)) and not (valid and line.sizes.unplaced):
            current, valid = value, sound
            _copy(former, line)
        else:
            _copy(line, former)


@inlined
def _score(line: Layout) -> int:
    total = 0
    for rank in range(line.sizes.length):
        total += line.stations[line.order[rank]].total
    return total


@compiled
def _copy(target: Layout, source: Layout) -> None:
    old, new = target.sizes, source.sizes
    old.length, old.in_use, old.unplaced = new.length, new.in_use, new.unplaced
    old.head_rows, old.free_head = new.head_rows, new.free_head
    old.station_rows, old.free_station = new.station_rows, new.free_station
    for bundle in range(len(source.bundles)):
        target.bundles[bundle] = source.bundles[bundle]
    for head in range(new.head_rows):
        target.heads[head] = source.heads[head]
        copy_list(target.weights[head], source.weights[head])
    for station in range(new.station_rows):
        target.stations[station], target.order[station] = source.stations[station], source.order[station]
