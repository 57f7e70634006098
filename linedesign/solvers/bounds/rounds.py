"""Bounds for any station and any built head: solve the relaxation, add the heads that pay, and solve again."""

import math
from collections.abc import Generator, Iterator

import mip
import numpy as np

from linedesign.solvers.bounds.columns import Duals
from linedesign.solvers.bounds.relaxation import Relaxation
from linedesign.solvers.evaluate.features import PLAIN, Feature
from linedesign.solvers.runtime.highs import at_most, optimise, tune_for_a_quick_bound
from linedesign.solvers.runtime.knowledge import Knowledge

SUPPORTED = PLAIN | {Feature.STEPS, Feature.COPIES, Feature.BY_SIDE, Feature.STAGES}
# Early prices are far off, so a glance at each group of heads is enough. The last rounds must search them through.
_FIRST_NODES, _MOST_NODES = 300, 60_000
# Rounds end once the bound is within this share of the program's value.
_CLOSE_ENOUGH = 1e-3
_MOST_ROUNDS = 80
# With fewer, a linear program takes a moment.
_FEW_COLUMNS = 2000
# A solve in integers that runs out of nodes starts afresh, so the next gets several times as many.
# The first node of a large program takes seconds, so it gets more nodes from the start.
_FIRST_TREE, _COLUMNS_FOR_A_NODE, _GROWTH = 100, 10, 5


class Rounds:
    """Both methods yield after each solve, and end when more solves would bring nothing."""

    def __init__(self, known: Knowledge, relaxation: Relaxation) -> None:
        self.known, self.relaxation = known, relaxation
        self._solved: list[tuple[Duals, float]] = []
        """The last duals for each number of stations that was tried, with what the heads come to at least."""

    def linear(self) -> Iterator[None]:
        known, instance = self.known, self.relaxation.instance
        if known.best:
            loads = instance.loads(known.best)
            self.relaxation.add_heads(use.bundles for load in loads for use in load.uses if use.head.built)
        stations = yield from self._converge(None, 1)
        if not known.best and instance.most_stations < len(instance.bundles):
            yield from self._converge(None, 0)
        # The program's value is convex in the number of stations, so these two settle all fewer and all more.
        above, below = math.ceil(stations - 1e-6), math.floor(stations + 1e-6)
        for count in sorted({above, below}, reverse=True):
            if count in known.open_counts:
                yield from self._converge(count, 1)
        # Further ones rule out more numbers of stations, which spares the exact program.
        for count in (above + 1, below - 1, above + 3, below - 3) if len(self.relaxation.listed) < _FEW_COLUMNS else ():
            if count in known.open_counts and not self.relaxation.pricing:
                yield from self._converge(count, 1)

    def in_integers(self) -> Iterator[None]:
        """Whole numbers of turrets and stations raise the bound most. It needs every head listed."""
        known, relaxation = self.known, self.relaxation
        nodes = max(_FIRST_TREE, len(relaxation.listed) // _COLUMNS_FOR_A_NODE)
        while relaxation.complete:
            counts, columns = known.open_counts, relaxation.listed
            if self._solved and known.best:
                least, duals = max(
                    ((relaxation.bounds(duals, heads)[counts].min(), duals) for duals, heads in self._solved),
                    key=lambda each: each[0],
                )
                columns = relaxation.worthwhile(duals, known.score - least)
            program, _ = relaxation.program(columns, 1, mip.INTEGER)
            model = program.model
            tune_for_a_quick_bound(model)
            model.add_constr(mip.xsum(program.stations) >= int(counts[0]))
            model.add_constr(mip.xsum(program.stations) <= int(counts[-1]))
            if known.best:
                at_most(model, known.score - 1)
            known.engine.spend(100 * len(columns))
            meter = known.engine.meter(model.num_rows, model.num_nz)
            outcome = optimise(model, known.engine.report, None, known.show_bound, nodes, meter)
            known.raise_bounds(0, relaxation.instance.most_stations, outcome.bound)
            yield
            if outcome.solved:
                return
            nodes = min(nodes * _GROWTH, 10**9)

    def _converge(self, stations: int | None, weight: float) -> Generator[None, None, float]:
        """Rounds for so many stations, or for any number. Returns the number that the last program took."""
        known, relaxation, nodes, last = self.known, self.relaxation, _FIRST_NODES, None
        for _ in range(_MOST_ROUNDS):
            known.engine.spend(
                5000 + 100 * (len(relaxation.listed) + len(relaxation.built) + len(relaxation.space.rows))
            )
            if (duals := relaxation.duals(stations, weight)) is None:
                break
            heads, added, used = relaxation.least_for_heads(duals, nodes)
            known.engine.spend(20 * used)
            last, bounds = (duals, heads), relaxation.bounds(duals, heads)
            # With scores that count for nothing, every line scores 0, so a bound above that rules the number out.
            known.learn(bounds if weight else np.where(bounds > 0, math.inf, -math.inf))
            yield
            is_close = duals.items.sum() - heads <= _CLOSE_ENOUGH * abs(heads)
            ruled_out = stations is not None and known.bounds[stations] >= known.score
            if not relaxation.pricing or ruled_out or is_close or (not added and nodes >= _MOST_NODES):
                break
            if added < len(relaxation.instance.bundles):
                nodes = min(nodes * (2 if added else 10), _MOST_NODES)
        if last and weight:
            self._solved.append(last)
        return last[0].stations if last else 0.0
