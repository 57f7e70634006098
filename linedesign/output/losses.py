"""Where a line's time goes, as a mean over the products: by demand if each has one, and else alike."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from linedesign.model.line import Line
from linedesign.model.problem import Problem, Stop
from linedesign.model.result import Estimate
from linedesign.output.rates import product_flow
from linedesign.output.sections import sections
from linedesign.output.simulation import TOLERANCE

_ZERO = Fraction(0)


class Loss(NamedTuple):
    """What one row of the stops costs at one thing, for each part."""

    stop: Stop
    station: int
    thing: str
    stops: Fraction

    @property
    def time(self) -> Fraction:
        return self.stops * self.stop.duration


class SectionTime(NamedTuple):
    """Of the time a part. The four add up to it."""

    stations: range
    working: Fraction
    stopped: Fraction
    starved: Fraction
    blocked: Fraction


@dataclass(frozen=True)
class Losses:
    beat: Fraction
    """The time a part if nothing ever stopped."""
    on_one_transfer: dict[Stop, Fraction]
    """What each row would add to that if there were no buffers."""
    time_a_part: Estimate
    things: tuple[Loss, ...]
    """The costliest first."""
    sections: tuple[SectionTime, ...]


def losses(problem: Problem, line: Line) -> Losses:
    """The line may break rules."""
    beat, by_row = _ZERO, dict.fromkeys(problem.stops, _ZERO)
    by_thing: defaultdict[tuple[Stop, int, str], Fraction] = defaultdict(Fraction)
    by_section: defaultdict[range, list[Fraction]] = defaultdict(lambda: [_ZERO] * 4)
    for product, share in _mix(problem).items():
        (whole,) = sections(problem, line.with_buffers({}), product)
        beat += share * whole.beat
        for _, source in whole.sources:
            by_row[source.stop] += share * source.lost_a_part(whole.beat)
        flow = product_flow(problem, line, product)
        for section, starved in zip(flow.sections, flow.starved, strict=True):
            for station, source in section.sources:
                by_thing[source.stop, station, source.thing] += share * source.stops_a_part(section.beat)
            waiting = max(_ZERO, flow.time_a_part.value - section.beat - section.stopped)
            starved = waiting if section is flow.sections[-1] else min(starved, waiting)
            for at, time in enumerate((section.beat, section.stopped, starved, waiting - starved)):
                by_section[section.stations][at] += share * time
    things = sorted((Loss(*key, stops) for key, stops in by_thing.items()), key=lambda each: -each.time)
    times = tuple(SectionTime(stations, *own) for stations, own in by_section.items())
    return Losses(beat, by_row, mean_time_a_part(problem, line), tuple(things), times)


def mean_time_a_part(
    problem: Problem, line: Line, tolerance: float = TOLERANCE, halted: Callable[[], bool] | None = None
) -> Estimate:
    mix = _mix(problem)
    times = {name: product_flow(problem, line, name, tolerance=tolerance, halted=halted).time_a_part for name in mix}
    return Estimate(*(sum((share * times[name][end] for name, share in mix.items()), _ZERO) for end in range(3)))


def stopping_more_often(problem: Problem, factor: Fraction) -> Problem:
    """Every stop comes `factor` times as often."""

    def shorter(life: Fraction | None) -> Fraction | None:
        return life and life / factor

    stops = (replace(each, mtbf=shorter(each.mtbf), parts=shorter(each.parts)) for each in problem.stops)
    operations = (replace(each, tool_life=shorter(each.tool_life)) for each in problem.operations)
    return replace(problem, stops=tuple(stops), operations=tuple(operations))


def _mix(problem: Problem) -> dict[str, Fraction]:
    weights = {each.name: each.demand for each in problem.products if each.demand}
    if len(weights) < len(problem.products):
        weights = dict.fromkeys(problem.cycle_times, Fraction(1))
    return {name: weight / sum(weights.values()) for name, weight in weights.items()}
