"""Lines from a simpler problem: whole heads that run in turn, on stations that are built once.

The beam finds heads that fit together far better than the annealing does, but cannot search steps, and gets lost among
copies and parts of heads. Each line of the simpler problem is valid in the real one, and the annealing goes on from it.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from linedesign.model.line import Line
from linedesign.solvers.anneal.cooling import Cooling
from linedesign.solvers.evaluate.features import PLAIN, Feature, features_of, unsupported
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.plain.beam_turns import WIDE_GAP, beam_rounds, heads_first
from linedesign.solvers.plain.cover.options import MOST_HEADS_TO_SEARCH, Options
from linedesign.solvers.plain.search import Search
from linedesign.solvers.runtime.knowledge import Finished, Knowledge
from linedesign.solvers.runtime.turns import TOKEN_SHARE, in_turns

_CHOICES = frozenset({Feature.STEPS, Feature.COPIES, Feature.PARTLY_USED_HEADS})
SUPPORTED = (PLAIN | _CHOICES) - {Feature.INSTALLED_LINE}
_WORK_FOR_EACH_HEAD = 100
# It goes on in earnest until the beam has done this much work, and then while its lines are within this share of
# the best.
_WORK_ON_TRUST, _CLOSE = 2_000_000, 0.02


class _SimplerSearch(Search):
    """It tells nobody what it finds, as its scores and bounds are those of another problem."""

    @property
    def proves(self) -> bool:
        return False

    def announce(self, line: Line) -> None:
        pass


class SimplerProblem:
    """It finds lines, and proves nothing."""

    def __init__(self, known: Knowledge, instance: Instance, lane: int) -> None:
        self.known, self.instance, self._lane = known, instance, lane
        self._score = math.inf
        """The best that has come of it."""
        self._bound = 0.0
        """For the lines of the simpler problem."""
        self._work = 0

    @staticmethod
    def suits(instance: Instance) -> bool:
        """For a new line, if there is something to leave out and heads may run in turn."""
        problem = instance.task.problem
        has_choices = not _CHOICES.isdisjoint(features_of(problem))
        return has_choices and not unsupported(problem, SUPPORTED) and problem.settings.activation != "parallel"

    def share(self) -> float:
        """Of the lane's time. It is larger the more there may be to gain."""
        best, near = self.known.score, (1 + _CLOSE) * self.known.score
        if self._bound > near or (self._work > _WORK_ON_TRUST and self._score > near):
            return TOKEN_SHARE
        return 2 if (1 + WIDE_GAP) * self._bound < best < math.inf else 1

    def steps(self) -> Iterator[None]:
        """Ends when the simpler problem is solved."""
        if (simpler := self._simpler_instance()) is None:
            return
        engine = self.known.engine
        search = _SimplerSearch(Options(simpler), engine, self._lane)
        cooling, passed_on = Cooling(self.known, self.instance), None
        before = engine.work
        for _ in _until_finished(in_turns(search, [beam_rounds(search, backward=False), *heads_first(search)])):
            self._work, self._bound = self._work + engine.work - before, search.bounds.min()
            if search.best and search.best is not passed_on:
                passed_on = search.best
                yield from self._pass_on(search.best, cooling)
            yield
            before = engine.work

    def _simpler_instance(self) -> Instance | None:
        """Without copies, unless a bundle then has no head or it is hard to find any line."""
        task, most = self.instance.task, self.instance.stations.copies[-1]
        for copies in sorted({1 if self.known.best else most, most}):
            self.known.engine.spend(_WORK_FOR_EACH_HEAD * len(self.instance.heads))
            plain = replace(task.problem.settings, activation="sequential", max_copies=copies, partial_blocks=False)
            problem = replace(task.problem, settings=plain)
            simpler = Instance(replace(task, problem=problem, scaling=Scaling.of(problem), start=None))
            if not simpler.hopeless:
                return simpler.with_built_heads(MOST_HEADS_TO_SEARCH)
        return None

    def _pass_on(self, line: Line, cooling: Cooling) -> Iterator[None]:
        task = self.instance.task
        score = math.ceil(task.scaling.cost_and_score(task.problem, line)[1]) - self.instance.base_score
        self.known.offer_line(line, score)
        yield from cooling.run_from(line)
        self._score = min(self._score, score, cooling.best_score)


def _until_finished(steps: Iterator[None]) -> Iterator[None]:
    """The end of the simpler search is not the lane's. It yields once more, for the line that ended it."""
    try:
        yield from steps
    except Finished:
        yield
