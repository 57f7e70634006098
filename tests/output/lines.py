"""Lines with stops, for tests."""

from dataclasses import replace
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.problem import Product, Stop
from tests.problems import block, simple_problem, with_rows


def stop(at, duration, only="", **often):
    exact = {name: Fraction(str(value)) for name, value in often.items()}
    return Stop(f"{at} {only}".strip(), at, Fraction(str(duration)), tuple(only.split()), **exact)


def row_of_stations(times, stops, **settings):
    """A problem whose heads must follow each other, and its line with a station for each head."""
    blocks = [block(f"B{number}", f"o{number}", time, 10) for number, time in enumerate(times, 1)]
    arcs = [(f"o{number}", f"o{number + 1}") for number in range(1, len(times))]
    problem = simple_problem(blocks, max(times), arcs, stops=stops, **settings)
    return problem, Line.of_blocks(problem, ([each.name] for each in blocks))


def with_demand(problem, takt):
    """1,000 parts of its one product, in a period that allows each this time."""
    settings = replace(problem.settings, period=1000 * Fraction(str(takt)))
    return with_rows(replace(problem, settings=settings, products=(Product("P", Fraction(1000)),)))


def prices_of_buffers(most=40, cost=20, place=1):
    return {"max_buffer": most, "buffer_cost": Fraction(cost), "buffer_place_cost": Fraction(place)}
