"""What one lane knows: its best line, and a bound for each number of stations."""

import math

import numpy as np

from linedesign.model.line import Line
from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.runtime.engine import Engine

# A lane hears what the others knew when their clocks stood at this share of its own. Nearer 1 the news is fresher,
# but the lane must more often wait for a slower one.
_NEWS_AGE = 0.5
# It listens each time that its clock has grown by this factor, but not before the others can have started.
_LISTENING_GAP, _FIRST_LISTENING = 1.15, 150_000
# Once the cost is proven, a lane goes on for this much work, a few seconds, for the best of the equally cheap lines.
_WORK_FOR_TIE_BREAKS = 2_000_000


class Finished(Exception):  # noqa: N818
    """The lane's bound has met its line or its line's cost, or has ruled out every line."""


class Knowledge:
    """Scores here leave out the instance's `base_score`."""

    def __init__(self, instance: Instance, engine: Engine, lane: int) -> None:
        task = instance.task
        self.instance, self.engine = instance, engine
        self.rng = np.random.default_rng([task.seed % 2**64, lane])
        self.best: Line | None = None
        self.score = math.inf
        self.bounds = np.full(instance.most_stations + 1, -math.inf)
        """For each number of stations, the least that a line with so many can score, if it beats `score`."""
        self._next_listening = float(_FIRST_LISTENING)
        self._told = -math.inf
        self._last_work = math.inf
        if task.start and task.start_score is not None:
            self.adopt(task.start, task.start_score - instance.base_score)

    @property
    def open_counts(self) -> Ints:
        """The numbers of stations with which a better line may exist."""
        return np.flatnonzero(self.bounds < self.score)

    def adopt(self, line: Line, score: float) -> None:
        """Take a better line as the best, without a word to the supervisor."""
        self.best, self.score = line, float(score)

    def offer_line(self, line: Line, score: float) -> None:
        """Like every method that changes what is known, this raises `Finished` once nothing is left to find."""
        if score < self.score:
            self.adopt(line, score)
            self.announce(line)
            self.report_bound()

    def announce(self, line: Line) -> None:
        self.engine.report.line(line)

    def raise_bounds(self, fewest: int, most: int, bound: float) -> None:
        self.bounds[fewest : most + 1] = np.maximum(self.bounds[fewest : most + 1], bound)
        self.report_bound()

    def learn(self, bounds: Floats) -> None:
        self.bounds = np.maximum(self.bounds, bounds)
        self.report_bound()

    def show_bound(self, bound: float) -> None:
        """Report a bound on the lines that beat `score`."""
        bound = min(bound, self.score)
        if bound > self._told and self.proves:
            self._told = bound
            if bound == math.inf:
                self.engine.report.infeasible()
            else:
                self.engine.report.bound(int(bound) + self.instance.base_score)

    @property
    def proves(self) -> bool:
        """Whether its bounds hold for every line, and not only for those of some listed options."""
        return True

    def report_bound(self) -> None:
        self.show_bound(self.bounds.min())
        if self.bounds.min() >= self.score:
            raise Finished

    def exchange(self) -> None:
        """From time to time, tell the other lanes the bounds, and hear their lines and bounds."""
        engine, base = self.engine, self.instance.base_score
        self._end_a_long_tie_break()
        if engine.clock < self._next_listening:
            return
        self._next_listening = engine.clock * _LISTENING_GAP
        if self.proves:
            engine.report.share((np.minimum(self.bounds, self.score) + base).tolist())
        news = engine.report.listen(engine.clock * _NEWS_AGE)
        if news.line and news.score is not None and news.score - base < self.score:
            self.adopt(news.line, news.score - base)
        self.learn(np.max([self.bounds + base, *news.bounds], axis=0) - base)

    def _end_a_long_tie_break(self) -> None:
        scaling, base, bound = self.instance.task.scaling, self.instance.base_score, self.bounds.min()
        has_both = math.isfinite(bound) and math.isfinite(self.score) and self._last_work == math.inf
        if has_both and scaling.cost(int(bound) + base) == scaling.cost(int(self.score) + base):
            # It listens at once, which also tells the other lanes of the proof.
            self._last_work, self._next_listening = self.engine.work + _WORK_FOR_TIE_BREAKS, 0
        if self.engine.work > self._last_work:
            raise Finished
