"""Bounds for any station and any built head: solve the relaxation, add the heads that pay, and solve again."""

import math
from collections.abc import Generator, Iterator

import mip
import numpy as np

from linedesign.solvers.bounds.relaxation import Relaxation, RelaxedProgram
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.cover.selection import tune_for_a_quick_bound
from linedesign.solvers.runtime.highs import at_most, optimise
from linedesign.solvers.runtime.knowledge import Knowledge

# Early prices are far off, so a glance at each group of heads is enough. The last rounds must search them through.
_FIRST_NODES, _MOST_NODES = 300, 60_000
# Rounds end once the bound is within this share of the program's value.
_CLOSE_ENOUGH = 1e-3
_MOST_ROUNDS = 80
# The integer program gains a little on the linear one, but only up to this size within seconds.
_MOST_INTEGER_COLUMNS = 6000


def pricing_rounds(known: Knowledge, options: Options) -> Iterator[None]:
    """Yields after each solve, and ends when more solves would bring nothing."""
    instance, relaxation = options.instance, Relaxation(options)
    known.raise_bounds(0, max((head.pin or 1 for head in instance.heads), default=1) - 1, math.inf)
    if known.best:
        relaxation.add_heads(use.bundles for load in instance.loads(known.best) for use in load.uses if use.head.built)
    stations = yield from _converge(known, relaxation, None, 1)
    if not known.best and instance.most_stations < instance.bundle_count:
        yield from _converge(known, relaxation, None, 0)
    # The program's value is convex in the number of stations, so these two settle all fewer and all more.
    for count in sorted({math.ceil(stations - 1e-6), math.floor(stations + 1e-6)}, reverse=True):
        if count in known.open_counts:
            yield from _converge(known, relaxation, count, 1)
    if options.complete and len(relaxation.listed) <= _MOST_INTEGER_COLUMNS:
        yield from _in_integers(known, relaxation)


def _converge(
    known: Knowledge, relaxation: Relaxation, stations: int | None, weight: float
) -> Generator[None, None, float]:
    """Rounds for so many stations, or for any number. Returns the number that the last program took."""
    nodes, taken = _FIRST_NODES, 0.0
    for _ in range(_MOST_ROUNDS):
        columns = len(relaxation.listed) + len(relaxation.built)
        known.engine.spend(5000 + columns * (40 + 2 * relaxation.listed.measures.shape[1]))
        if (duals := relaxation.duals(stations, weight)) is None:
            break
        heads, added, used = relaxation.least_for_heads(duals, nodes)
        known.engine.spend(20 * used)
        taken = duals.stations
        bounds = relaxation.bounds(duals, heads)
        # With scores that count for nothing, every line scores 0, so a bound above that rules the number out.
        known.learn(bounds if weight else np.where(bounds > 0, math.inf, -math.inf))
        yield
        slack = duals.items.sum() - heads
        ruled_out = stations is not None and known.bounds[stations] >= known.score
        if (
            not relaxation.pricing
            or ruled_out
            or slack <= _CLOSE_ENOUGH * abs(heads)
            or (not added and nodes >= _MOST_NODES)
        ):
            break
        if added < relaxation.instance.bundle_count:
            nodes = min(nodes * (2 if added else 10), _MOST_NODES)
    return taken


def _in_integers(known: Knowledge, relaxation: Relaxation) -> Iterator[None]:
    program = RelaxedProgram(relaxation, relaxation.listed, None, 1, mip.INTEGER)
    model, counts = program.model, known.open_counts
    tune_for_a_quick_bound(model)
    model.add_constr(mip.xsum(program.stations) >= int(counts[0]))
    model.add_constr(mip.xsum(program.stations) <= int(counts[-1]))
    if known.best:
        at_most(model, known.score - 1)
    known.engine.spend(100 * len(relaxation.listed))
    meter = known.engine.meter(model.num_rows, model.num_nz)
    outcome = optimise(model, known.engine.report, None, known.show_bound, 300, meter)
    known.raise_bounds(0, relaxation.instance.most_stations, outcome.bound)
    yield
