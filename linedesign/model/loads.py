"""How fast a line can run. Names that the problem lacks count for nothing."""

from collections.abc import Iterable
from fractions import Fraction

from linedesign.model.line import Line, Placement
from linedesign.model.problem import Problem
from linedesign.model.station import as_station


def station_time(problem: Problem, station: Iterable[Placement], product: str) -> Fraction:
    """`Station.time`, for a plain tuple of heads too."""
    return as_station(station).time(problem, product)


def achieved_cycle_times(problem: Problem, line: Line) -> dict[str, Fraction]:
    """For each product, the cycle time of its slowest station."""
    return {
        product: max((station.cycle_time(problem, product) for station in line.stations), default=Fraction(0))
        for product in problem.cycle_times
    }


def bottleneck_time(problem: Problem, line: Line) -> Fraction:
    """The least common cycle time at which the line can run."""
    return max(achieved_cycle_times(problem, line).values())
