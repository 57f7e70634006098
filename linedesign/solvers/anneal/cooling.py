"""Runs of the annealing: each heats the line up and cools it down, and is longer than the one before."""

from collections.abc import Iterator

import numpy as np

from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.solvers.anneal.conversion import empty_layout, installed_layout, layout_of, loads_of, new_bench
from linedesign.solvers.anneal.facts import facts_of
from linedesign.solvers.anneal.kernel.moves import anneal
from linedesign.solvers.evaluate.features import PLAIN, Feature
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.runtime.engine import Kernel
from linedesign.solvers.runtime.knowledge import Knowledge

SUPPORTED = PLAIN | {Feature.STEPS, Feature.COPIES, Feature.BY_SIDE, Feature.STAGES}
ANNEAL = Kernel(anneal)
# The kernel counts finer steps than the engine's microseconds.
_STEPS_IN_A_UNIT_OF_WORK = 40
# Temperatures and the rent are shares of a station's score. A hotter run leaves a poor arrangement more easily, but
# needs longer to settle.
_HOT, _WARM, _COOL = 0.3, 0.1, 0.02
# A higher rent empties stations more readily, but pays more for heads to do so. Each run draws one.
_RENTS = (1.0, 2.0, 3.0)
# An installed station is paid for, so emptying it only helps to make room elsewhere.
_RENT_IF_INSTALLED = 0.3
# The usual heat and rent would break up an installed line, whose changes cost far less than a station. So most runs
# on one are gentle: they have this share of the heat, and no rent on its stations.
_GENTLE, _GENTLE_CHANCE = 0.2, 0.7
# The last part of a run has little heat and rent, so that the line ends at its true least cost.
_QUENCH, _QUENCHED_HEAT, _QUENCHED_RENT = 0.04, 0.05, 0.1
# A hot run starts with this low penalty for missing a pin or the limit on stations, and reaches the full one after
# this part. Good heads can so be found first, and those rules met afterwards.
_LENIENT, _LENIENT_PART = 0.1, 0.8
# How full a station is counts its time by this share, and its head slots by the rest.
_TIME_WEIGHTS = (0.7, 0.9)
# The first run takes this much work for each bundle, and the longest this much for each pair. Beyond that, more
# runs find more than longer ones.
_FIRST_RUN, _LONGEST_RUN = 100, 100
# Enough for each bundle to settle a good line, and little enough to do for every new one.
_SHORT_RUN = 500
_SLICES_OF_A_RUN = 25
_CALL = 100
"""The work of one call from Python."""
# Checking a line takes the supervisor milliseconds, so within a run one is offered only after so much work.
_WORK_BETWEEN_OFFERS = 200_000


class Cooling:
    """`instance` must list no built heads: the kernel makes those, and the parts of partly used heads, as it
    goes."""

    def __init__(self, known: Knowledge, instance: Instance, whole_heads: bool = False) -> None:
        """With `whole_heads` it keeps to those, although the instance allows partly used ones."""
        self.known, self.instance = known, instance
        self.facts = facts = facts_of(instance, instance.partial and not whole_heads)
        self._whole_heads, self._runs = whole_heads, 0
        self._bench = new_bench(facts, int(known.rng.integers(1, 2**31 - 1)))
        self._state = state = self._bench.state
        state.best_score = self._offered = 2**62
        self._offered_at = 0
        self._station = float(instance.stations.scores[0])
        self._scale = max(self._station, 2 * float(np.abs(facts.worth).mean()), 1)
        dearest = max(np.abs(facts.rules.block_scores).max(initial=0), np.abs(facts.worth).max())
        dearest += instance.stations.unit_score * instance.stations.most_units + instance.stations.turret_score
        state.penalty = (2 * dearest + (2 + max(_RENTS)) * self._scale) * len(instance.stations.copies)
        state.place_penalty, state.time_weight = state.penalty, _TIME_WEIGHTS[0]
        self._spare, self._best = empty_layout(facts), empty_layout(facts)
        self._line = installed_layout(facts, instance, self._bench)
        self._rent = _RENTS[1]
        self._length, self._done, self._heat = _FIRST_RUN * len(instance.bundles), 0, _WARM
        self._gentle = instance.stations.installed > 0
        self._start_from(known.best)

    def step(self) -> None:
        """One slice of the present run."""
        engine, state = self.known.engine, self._state
        self._set_dials(self._done / self._length)
        run, burst = engine.burst(ANNEAL)
        work = min(burst, self._length // _SLICES_OF_A_RUN) if self.known.best else 1
        before = int(state.work)
        run(self.facts, self._line, self._spare, self._best, self._bench, work * _STEPS_IN_A_UNIT_OF_WORK)
        spent = (int(state.work) - before) // _STEPS_IN_A_UNIT_OF_WORK
        self._done += spent
        engine.spend(spent + _CALL, ANNEAL)
        ended = self._done >= self._length
        if ended or not self.known.best or engine.clock - self._offered_at >= _WORK_BETWEEN_OFFERS:
            self._offer()
        if ended:
            self._begin_next_run()

    def run_from(self, line: Line) -> Iterator[None]:
        """One short, warm run from this line, a slice at a time."""
        self._start_from(line)
        self._length, self._done, self._heat = _SHORT_RUN * len(self.instance.bundles), 0, _WARM
        runs = self._runs
        while self._runs == runs:
            self.step()
            yield

    @property
    def best_score(self) -> int:
        """Of the lines that it has made itself."""
        return int(self._state.best_score)

    def _set_dials(self, progress: float) -> None:
        state, too_long = self._state, self._line.sizes.in_use > self.instance.most_stations
        # Where the limit on stations binds, a station is worth emptying even if it costs nothing.
        scarce = too_long or not self.known.best
        temperature = self._scale * self._heat * (_COOL / self._heat) ** progress * (_GENTLE if self._gentle else 1)
        rent = self._rent * (self._scale if scarce else self._station)
        if progress > 1 - _QUENCH and not scarce:
            temperature, rent = temperature * _QUENCHED_HEAT, rent * _QUENCHED_RENT
        state.temperature, state.rent = temperature, rent
        state.installed_rent = 0 if self._gentle and not too_long else _RENT_IF_INSTALLED * rent
        leniency = max(0.0, 1 - progress / _LENIENT_PART) if self._heat == _HOT else 0
        state.place_penalty = state.penalty * (_LENIENT * self._scale / state.penalty) ** leniency

    def _offer(self) -> None:
        score = self.best_score
        if score < min(self._offered, self.known.score):
            self._offered, self._offered_at = score, self.known.engine.clock
            self.known.offer_line(self.instance.line(loads_of(self._best, self.instance)), score)

    def _begin_next_run(self) -> None:
        """In turns: warm from the best line that any lane has found, and hot from where the last run ended."""
        known, rng = self.known, self.known.rng
        self._runs += 1
        self._done, self._heat = 0, _WARM if self._runs % 2 else _HOT
        self._rent, self._state.time_weight = rng.choice(_RENTS), rng.choice(_TIME_WEIGHTS)
        self._gentle = self.instance.stations.installed > 0 and rng.random() < _GENTLE_CHANCE
        if self._heat == _WARM:
            self._start_from(known.best)
        else:
            self._length = min(2 * self._length, max(_LONGEST_RUN * len(self.instance.bundles) ** 2, self._length))

    def _start_from(self, line: Line | None) -> None:
        instance, problem = self.instance, self.instance.task.problem
        loads = instance.loads(line) if line else []
        if line and not (
            self._whole_heads and any(bundles != head.bundles for each in loads for head, bundles in each.uses)
        ):
            origins = [problem.installed_stations.index(old) if old else None for old in price(problem, line).origins]
            self._line = layout_of(self.facts, instance, loads, origins)
