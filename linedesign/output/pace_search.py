"""A loop around the solver: solve at a pace, add the cheapest buffers that make the demand, and try another pace."""

import math
import random
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result, Status
from linedesign.output.candidates import Candidate, Candidates, Takts
from linedesign.output.limits import least_demand_needs, longest_beats
from linedesign.output.surcharge import with_surcharges

# Shares of the time limit: for the solve that gives the bound, one on the way down, and one near a good line.
_FOR_THE_BOUND, _FOR_A_STEP, _FOR_A_RETRY = 0.12, 0.04, 0.06
# A shorter solve seldom finds a good line.
_LEAST_SECONDS_AN_OPERATION = 1 / 60
_SHORTEST_SOLVE_SECONDS, _LONGEST_SOLVE_SECONDS = 0.05, 300
_STEP, _SMALLEST_STEP = 0.05, 1e-5
_GOOD_LINES, _PACE_SPREAD, _PRODUCT_SPREAD = 4, 0.035, 0.1
_WEIGHTS_OF_STOPS = (1, 10)
_MOST_DRAWS, _MOST_PROOFS_IN_VAIN = 200, 20
# After the last solve, its line must still be simulated.
_MOST_SECONDS_TO_CONFIRM, _GRACE_SECONDS = 1.0, 1.0
# If no line has made the demand after this share of the time, the rest is left for finding what would help.
_UNTIL_GIVING_UP = 0.75


class Outcome(NamedTuple):
    result: Result
    closest: Line | None = None
    """If no line was found that makes the demand: the one that makes most, without its buffers."""


class _Proof(NamedTuple):
    """No line that keeps these takts costs less. The bound is infinite if none keeps them."""

    takts: Takts
    bound: Fraction | float


@dataclass
class PaceSearch:
    """A pace is a share of the longest beats: 1 is the slowest that could make the demand."""

    problem: Problem
    solver: Callable[..., Result]
    method: str
    time_limit: float
    chance: random.Random
    progress: Callable[[Result], None]
    stop: threading.Event
    first_line: bool
    known_bound: Fraction | float
    """The caller's. It may count buffers, so it says nothing about a solve at a pace."""

    def __post_init__(self) -> None:
        self.began = time.monotonic()
        self.slowest = longest_beats(self.problem)
        self.is_hopeless = least_demand_needs(self.problem) > 1
        rigid = replace(self.problem, settings=replace(self.problem.settings, max_buffer=None))
        self.slowest_unbuffered = longest_beats(rigid) if least_demand_needs(rigid) <= 1 else None
        """None if no line without buffers makes the demand."""
        self.lines = Candidates(self.problem, self._must_end)
        self.proofs: list[_Proof] = []
        self.too_fast = 0.0
        """The slowest pace at which a solve found no line."""
        self.notes: dict[str, None] = {}
        self.failure: str | None = None
        self.shown = Result("unknown")

    def run(self, start: Line | None) -> Outcome:
        try:
            # A first line comes soon, and tells which paces matter. It is also where a bad request is refused.
            self._solve_for_any_line(start)
            if self.lines.met and not self.is_hopeless:
                self._solve(self.slowest, _FOR_THE_BOUND if self.lines.best else _FOR_A_STEP)
                self._go_down()
                self._try_with_fewer_stops()
                self._try_near_good_lines()
                self._raise_the_bound()
                if not self.lines.best:
                    self.lines.try_largest_buffers(self.stop.is_set)
        except KeyboardInterrupt:
            self.stop.set()
        result, closest = self._result(), self.lines.most_productive
        return Outcome(result, closest.line if closest and not result.line else None)

    def _solve_for_any_line(self, start: Line | None) -> None:
        takts = self.problem.cycle_times
        bare = start and start.with_buffers({})
        first = self._ask(takts, self.time_limit, start=bare, first_line=True)
        if start:
            self.lines.confirm(start)
        self._learn(takts, first)
        while not (self.lines.best or self._is_over) and (faster := self._faster_than_all()):
            if self._bound_for(faster) == math.inf:
                return
            self._solve(faster, _FOR_THE_BOUND, first_line=True)

    def _faster_than_all(self) -> Takts | None:
        """For as long as no line makes the demand. None once the fastest pace is known."""
        if not (line := self.lines.most_productive):
            return None
        pace = min(self._pace(each) for each in self.lines.met.values())
        if pace - self.too_fast < 0.002 * pace or not pace:
            return None
        wanted = pace / max(line.least_needs, 1) * (1 - 2 * _STEP)
        return self._takts(max(wanted, (pace + self.too_fast) / 2) if self.too_fast else wanted)

    def _go_down(self) -> None:
        """From the slowest pace to where a line alone costs more than the best with its buffers."""
        takts: Takts = self.slowest
        while not self._is_over and (line := self.lines.cheapest_for(takts)):
            if line.cost >= self.lines.best_cost or line.unbuffered_needs <= 1:
                return
            # Where proofs come quickly, no step of the cost curve is left out.
            is_quick = self._bound_for(takts) >= line.cost and self._seconds < self.time_limit / 10
            step = _SMALLEST_STEP if is_quick else max(_STEP, 1 - 1 / line.least_needs)
            if (pace := self._pace(line) * (1 - step)) <= self.too_fast:
                return
            self._solve(takts := self._takts(pace), _FOR_A_STEP)

    def _try_near_good_lines(self) -> None:
        in_vain = 0
        while not self._is_over and in_vain < _MOST_PROOFS_IN_VAIN:
            if not (takts := next((each for each in self._drawn_takts() if self._is_open(each)), None)):
                break
            before = self.lines.best_cost
            self._solve(takts, _FOR_A_RETRY)
            in_vain = 0 if self.lines.best_cost < before else in_vain + (not self._is_open(takts))

    def _try_with_fewer_stops(self) -> None:
        """A line that just misses the demand may have a rival of its pace that is a little dearer, and stops less."""
        missing = (
            each for each in self.lines.met.values() if each.cost < self.lines.best_cost and each.least_needs > 1
        )
        line = min(missing, key=lambda each: each.least_needs, default=None)
        if line is None or not all(line.beats.values()):
            return
        takts, beat = self._takts(self._pace(line) * (1 + _SMALLEST_STEP)), max(line.beats.values())
        for weight in _WEIGHTS_OF_STOPS:
            if self._is_over:
                return
            price_of_time = weight * max(abs(line.cost), self.problem.settings.station_cost) / beat
            variant = with_surcharges(self.problem, beat, price_of_time).with_cycle_times(takts)
            result = self.solver(variant, time_limit=self._slice(_FOR_A_STEP), start=line.line)
            self.failure = self.failure or result.failure
            if result.line:
                self.lines.add(result.line)
                self._report()

    def _raise_the_bound(self) -> None:
        for takts in (self.slowest_unbuffered, self.slowest):
            if takts:
                self._solve(takts, 1)

    def _drawn_takts(self) -> Iterator[Takts]:
        """Where the period is shared, a product may be slower if the others make up for it."""
        ranked = sorted(self.lines.met.values(), key=lambda each: (each.total, each.least_needs))
        good = [each for each in ranked[:_GOOD_LINES] if each.total < math.inf] or ranked[:1]
        demands = {each.name: float(each.demand or 0) for each in self.problem.products}
        for _ in range(_MOST_DRAWS):
            line = good[min(self.chance.randrange(len(good)) for _ in range(2))]
            # A line that needs no buffer may have time to spare.
            middle = 1 / min(line.unbuffered_needs, 1) if line.unbuffered_needs else 1
            factor = middle * math.exp(self.chance.gauss(0, _PACE_SPREAD))
            if self.problem.settings.period_use != "shared" or self.chance.random() < 0.4:
                yield self._takts(self._pace(line) * factor)
                continue
            beats = {
                name: float(beat) * math.exp(self.chance.gauss(0, _PRODUCT_SPREAD)) for name, beat in line.beats.items()
            }
            now, drawn = (sum(demands[name] * float(each[name]) for name in demands) for each in (line.beats, beats))
            if all(beats.values()):
                yield {name: self._takt(name, beat * factor * now / drawn) for name, beat in beats.items()}

    def _is_open(self, takts: Takts) -> bool:
        """Whether a solve at these takts could find anything of use."""
        known = self.lines.cheapest_for(takts)
        best = self.lines.best.cost if self.lines.best else math.inf
        return min(takts.values()) > 0 and self._bound_for(takts) < min(best, known.cost if known else math.inf)

    def _solve(self, takts: Takts, share: float, first_line: bool = False) -> None:
        if self._is_over or not self._is_open(takts):
            return
        known, bound = self.lines.cheapest_for(takts), self._bound_for(takts)
        result = self._ask(
            takts,
            self._slice(share),
            start=known and known.line,
            known_bound=bound if isinstance(bound, Fraction) else None,
            first_line=first_line or self.first_line,
        )
        self._learn(takts, result)

    def _slice(self, share: float) -> float:
        seconds = min(self.time_limit * share, _LONGEST_SOLVE_SECONDS)
        seconds = max(seconds, len(self.problem.operations) * _LEAST_SECONDS_AN_OPERATION)
        return max(min(seconds, self._seconds_left), _SHORTEST_SOLVE_SECONDS)

    def _ask(self, takts: Takts, seconds: float, **options: object) -> Result:
        paced = self.problem.with_cycle_times(takts)
        return self.solver(paced, time_limit=seconds, seed=self.chance.randrange(2**20), **options)

    def _learn(self, takts: Takts, result: Result) -> None:
        self.failure = self.failure or result.failure
        # Which heads were too slow for a pace that was only tried says nothing about the answer.
        self.notes |= dict.fromkeys(
            each for each in result.notes if takts is self.problem.cycle_times or "too slow" not in each
        )
        if result.status == "infeasible":
            self.proofs.append(_Proof(takts, math.inf))
        elif result.bound is not None:
            self.proofs.append(_Proof(takts, result.bound))
        if result.line:
            self.lines.add(result.line)
        else:
            self.too_fast = max(self.too_fast, min(float(takts[name] / each) for name, each in self.slowest.items()))
        self._report()

    def _report(self) -> None:
        result = self._result()
        if result.status != "infeasible" and replace(result, seconds=0) != self.shown:
            self.shown = replace(result, seconds=0)
            self.progress(result)

    def _result(self) -> Result:
        best, bound = self.lines.best, self._bound
        status: Status = "infeasible" if self.is_hopeless or bound == math.inf else "unknown"
        result = Result(
            status, seconds=self._seconds, method=self.method, notes=tuple(self.notes), failure=self.failure
        )
        if isinstance(bound, Fraction) and status != "infeasible":
            result = replace(result, bound=bound)
        if not best:
            return result
        status = "optimal" if bound == best.cost else "feasible"
        stages = best.line.stages(self.problem)
        return replace(result, status=status, line=best.line, cost=best.cost, stages=stages, output=best.output)

    @property
    def _bound(self) -> Fraction | float:
        """A line that makes the demand either pays for a buffer, or is fast enough to do without."""
        bound = self._bound_for(self.slowest)
        if not self.problem.installed_buffers:
            unbuffered = self._bound_for(self.slowest_unbuffered) if self.slowest_unbuffered else math.inf
            bound = max(bound, min(unbuffered, bound + self.problem.settings.buffer_cost))
        is_believed = not self.lines.best or self.known_bound <= self.lines.best.cost
        return max(bound, self.known_bound) if is_believed else bound

    def _bound_for(self, takts: Takts) -> Fraction | float:
        holding = (each for each in self.proofs if all(takts[name] <= takt for name, takt in each.takts.items()))
        return max((each.bound for each in holding), default=-math.inf)

    def _pace(self, line: Candidate) -> float:
        return max(float(line.beats[name] / takt) for name, takt in self.slowest.items())

    def _takts(self, pace: float) -> Takts:
        return {name: self._takt(name, pace * float(takt)) for name, takt in self.slowest.items()}

    def _takt(self, product: str, beat: float) -> Fraction:
        return min(Fraction(f"{beat:.7g}"), self.slowest[product])

    def _must_end(self) -> bool:
        """Even in the middle of a simulation. A first line that comes a moment late is better than none."""
        return self.stop.is_set() or self._seconds > self.time_limit + (0 if self.lines.best else _GRACE_SECONDS)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def _seconds_left(self) -> float:
        if self.lines.best:
            return self.time_limit - min(self.time_limit / 10, _MOST_SECONDS_TO_CONFIRM) - self._seconds
        return self.time_limit * _UNTIL_GIVING_UP - self._seconds

    @property
    def _is_over(self) -> bool:
        best = self.lines.best
        if best and (self.first_line or self._bound >= best.cost):
            return True
        return self.stop.is_set() or bool(self.failure) or self._seconds_left <= _SHORTEST_SOLVE_SECONDS
