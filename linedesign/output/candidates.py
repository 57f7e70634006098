"""The lines that a search for output has met, and the cheapest that is confirmed to make the demand."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model import checker
from linedesign.model.line import Line
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.result import Estimate, Output
from linedesign.output.buffers import BufferChoice, standing_buffers
from linedesign.output.rates import VERDICT_SEED, output

Takts = Mapping[str, Fraction]

_SEARCH_SEED = VERDICT_SEED + 1
# The decomposition is mostly this near the simulation, so a line that it puts this far short is still simulated.
_ESTIMATE_ERROR = 0.01
# Buffers are priced for a line up to this share above the best, as a faster or slower line like it may beat the best.
_NEAR = 0.08
_MOST_SIZINGS = 5
_MARGIN = 0.0005


@dataclass(frozen=True)
class Candidate:
    """A line without buffers. It keeps every rule but perhaps that of the output."""

    line: Line
    cost: Fraction
    beats: Takts
    unbuffered_needs: float
    least_needs: float
    """What the demand needs with the most buffers. This and `total` are estimates."""
    total: float
    """With the buffers that make the demand. Infinite if none were found, or if they are far too dear."""

    def keeps(self, takts: Takts) -> bool:
        return all(self.beats[name] <= takt for name, takt in takts.items())


@dataclass(frozen=True)
class Confirmed:
    line: Line
    cost: Fraction
    output: Output


class Candidates:
    def __init__(self, problem: Problem, halted: Callable[[], bool]) -> None:
        self._problem, self._halted = problem, halted
        self.met: dict[Line, Candidate] = {}
        self.best: Confirmed | None = None

    @property
    def best_cost(self) -> float:
        return float(self.best.cost) if self.best else math.inf

    @property
    def most_productive(self) -> Candidate | None:
        return min(self.met.values(), key=lambda each: (round(each.least_needs, 3), each.cost), default=None)

    def cheapest_for(self, takts: Takts) -> Candidate | None:
        return min((each for each in self.met.values() if each.keeps(takts)), key=lambda each: each.cost, default=None)

    def add(self, line: Line) -> Candidate:
        """Give it the cheapest buffers that make the demand, and keep it as the best if it is."""
        problem, line = self._problem, line.with_buffers({})
        if line in self.met:
            return self.met[line]
        cost, choice = price(problem, line).total, BufferChoice(problem, line, self._halted)
        least, standing = choice.needs(choice.largest), standing_buffers(problem, line)
        found = Candidate(line, cost, achieved_cycle_times(problem, line), choice.needs(standing), least, math.inf)
        budget = self.best_cost + _NEAR * abs(self.best_cost) - float(cost)
        if (buffers := choice.cheapest(1, budget)) is not None:
            found = replace(found, total=float(price(problem, line.with_buffers(buffers)).total))
        hopeful = choice.cheapest(1 + _ESTIMATE_ERROR, self.best_cost - float(cost))
        if hopeful is not None and (confirmed := self._sized_by_simulation(line, choice, hopeful)):
            found = replace(found, total=float(confirmed.cost))
        self.met[line] = found
        return found

    def try_largest_buffers(self, halted: Callable[[], bool]) -> None:
        """The last resort, where time ran out or the estimate was too gloomy."""
        if closest := self.most_productive:
            self.confirm(closest.line.with_buffers(BufferChoice(self._problem, closest.line).largest), halted)

    def confirm(self, line: Line, halted: Callable[[], bool] | None = None) -> Confirmed | None:
        """None unless it keeps every rule, by the simulation that a check of it would run."""
        halted = halted or self._halted
        if checker.check(self._problem, line):
            return None
        made = output(self._problem, line, halted=halted)
        if made.falls_short or (line.buffers and halted()):
            return None
        confirmed = Confirmed(line, price(self._problem, line).total, made)
        if not self.best or confirmed.cost < self.best.cost:
            self.best = confirmed
        return confirmed

    def _sized_by_simulation(self, line: Line, choice: BufferChoice, buffers: dict[int, int]) -> Confirmed | None:
        """Each simulation corrects the estimate for the next choice. The verdict's numbers never shrink a buffer."""
        budget, margin = self.best_cost - float(price(self._problem, line).total), _MARGIN
        for sizing in range(_MOST_SIZINGS):
            buffered = line.with_buffers(buffers)
            needs = float(self._needs(buffered).high)
            # The first choice is a guess, and may have places to spare.
            if needs <= 1 and (sizing or buffers == standing_buffers(self._problem, line)):
                if confirmed := self.confirm(buffered):
                    return confirmed
                margin += 4 * _MARGIN
            following = choice.cheapest(choice.needs(buffers) * (1 - margin) / needs, budget)
            if following is None or self._halted():
                return self.confirm(buffered) if needs <= 1 else None
            buffers, margin = following, margin + _MARGIN
        return None

    def _needs(self, line: Line) -> Estimate:
        needs = output(self._problem, line, _SEARCH_SEED, halted=self._halted).demand_needs
        assert needs
        return needs
