"""A line's time a part, and the share of the working time that the demand needs."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Estimate, Output
from linedesign.output.sections import Section, sections
from linedesign.output.simulation import TOLERANCE, Pace, Simulated, simulate

VERDICT_SEED = 0
"""Every figure that is shown comes from this seed. A search must use another, or it would pick a lucky line."""


@dataclass(frozen=True)
class Question:
    """All that a simulation depends on."""

    paces: tuple[Pace, ...]
    places: tuple[int, ...]
    seed: int
    tolerance: float

    def answer(self, halted: Callable[[], bool] = lambda: False) -> Simulated:
        """One that ran to its end is remembered."""
        if kept := _kept_simulation(self):
            return kept[0]
        found = simulate(self.paces, self.places, self.seed, self.tolerance, halted)
        if not found.halted_after:
            kept.append(found)
        return found


_answer: ContextVar[Callable[[Question], Simulated]] = ContextVar("answer", default=Question.answer)


@contextmanager
def answered_by(answer: Callable[[Question], Simulated]) -> Iterator[None]:
    """Meanwhile, this runs the thread's simulations that have no `halted`, such as those of a check or a chart."""
    token = _answer.set(answer)
    try:
        yield
    finally:
        _answer.reset(token)


@dataclass(frozen=True)
class ProductFlow:
    """How the line runs while it makes one product."""

    sections: tuple[Section, ...]
    time_a_part: Estimate
    starved: tuple[Fraction, ...]
    """For each section, the mean time for which it waits for a part."""
    is_unfinished: bool = False


def product_flow(
    problem: Problem,
    line: Line,
    product: str,
    seed: int = VERDICT_SEED,
    tolerance: float = TOLERANCE,
    halted: Callable[[], bool] | None = None,
) -> ProductFlow:
    """Exact with one section, and else simulated. Once `halted` is true, the simulation ends with a wider interval."""
    own = sections(problem, line, product)
    if len(own) == 1 or not any(each.stopped for each in own):
        time = max(each.beat for each in own) + own[0].stopped
        slowest_so_far = (max(each.beat for each in own[: at + 1]) for at in range(len(own)))
        starved = (
            time - each.beat if beat == time else Fraction(0) for each, beat in zip(own, slowest_so_far, strict=True)
        )
        return ProductFlow(own, Estimate(time, time, time), tuple(starved))
    paces = tuple(
        Pace(float(each.beat), tuple((float(time), float(rate)) for time, rate in each.stops_by_duration.items()))
        for each in own
    )
    places = tuple(max(0, line.buffers[each.stations[-1]]) for each in own[:-1])
    question = Question(paces, places, seed, tolerance)
    found = question.answer(halted) if halted else _answer.get()(question)
    # Rounding must not make the line faster than its slowest section.
    least = max(each.beat + each.stopped for each in own)
    estimate = Estimate(*(max(Fraction(each), least) for each in (found.time_a_part, found.low, found.high)))
    return ProductFlow(own, estimate, tuple(map(Fraction, found.starved)), bool(found.halted_after))


@lru_cache(maxsize=1024)
def _kept_simulation(_question: Question) -> list[Simulated]:
    """The place for the answer: empty until a simulation has run to its end. Every run of a page asks again."""
    return []


def output(
    problem: Problem,
    line: Line,
    seed: int = VERDICT_SEED,
    tolerance: float = TOLERANCE,
    halted: Callable[[], bool] | None = None,
) -> Output:
    """What the line makes. It may break rules."""
    flows = {each.name: product_flow(problem, line, each.name, seed, tolerance, halted) for each in problem.products}
    times = {name: flow.time_a_part for name, flow in flows.items()}
    is_unfinished = any(each.is_unfinished for each in flows.values())
    if not (problem.working_time and any(each.demand for each in problem.products)):
        return Output(times, None, is_unfinished)
    ends = (demand_needs(problem, {name: time[end] for name, time in times.items()}) for end in range(3))
    return Output(times, Estimate(*ends), is_unfinished)


def demand_needs(problem: Problem, times: Mapping[str, Fraction]) -> Fraction:
    """The share of the working time at these times a part. The problem must have a period and a demand."""
    assert problem.working_time
    needs = [each.demand * times[each.name] / problem.working_time for each in problem.products if each.demand]
    return sum(needs, Fraction(0)) if problem.settings.period_use == "shared" else max(needs)
