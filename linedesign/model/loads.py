"""How long the stations of a line work. Names that the problem lacks count for nothing."""

from fractions import Fraction

from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Problem


def runs_for(problem: Problem, placement: Placement, product: str) -> bool:
    """Whether the block takes its time when this product is on the station."""
    if placement.block not in problem.block_named:
        return False
    known = problem.operation_named
    return problem.settings.idle_blocks == "run" or any(
        name in known and product in known[name].products for name in placement.operations
    )


def station_time(problem: Problem, station: Station, product: str) -> Fraction:
    """The transfer time plus the times of the blocks that run for the product."""
    running = (problem.block_named[each.block].time for each in station if runs_for(problem, each, product))
    return sum(running, problem.settings.transfer_time)


def achieved_cycle_times(problem: Problem, line: Line) -> dict[str, Fraction]:
    """For each product, the time of its slowest station."""
    return {
        product.name: max(
            (station_time(problem, station, product.name) for station in line.stations), default=Fraction(0)
        )
        for product in problem.products
    }


def bottleneck_time(problem: Problem, line: Line) -> Fraction:
    """The least common cycle time at which the line can run."""
    return max(achieved_cycle_times(problem, line).values())
