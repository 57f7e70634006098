"""What one part costs on a line."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.quotation import CostAPart, Costing
from linedesign.output.sections import sections

_ZERO = Fraction(0)


def cost_a_part(problem: Problem, line: Line, investment: Fraction | None = None) -> CostAPart | None:
    """On the line's cost, or on another `investment`, such as its price. None while anything is `lacking_for_cost`."""

    def stops(product: str) -> Iterable[Fraction]:
        for section in sections(problem, line, product):
            yield from (each.stops_a_part(section.beat) * each.stop.cost for _, each in section.sources)

    investment = price(problem, line).total if investment is None else investment
    running = problem.settings.costing.station_running_cost * (len(line.stations) + line.extra_copies)
    return spread_over_parts(problem, investment, running, stops)


def spread_over_parts(
    problem: Problem, investment: Fraction, running: Fraction, stops: Callable[[str], Iterable[Fraction]]
) -> CostAPart | None:
    """`running` is what these machines add to the running cost; `stops` gives what a product's stops cost a part."""
    if lacking_for_cost(problem):
        return None
    costing, parts = problem.settings.costing, parts_a_period(problem)
    return CostAPart(
        capital_share(costing) * investment / parts,
        (costing.running_cost + running) / parts,
        mean_by_demand(problem, lambda product: sum(stops(product), _ZERO)),
    )


def capital_share(costing: Costing) -> Fraction:
    """The share of an investment that each period bears: an annuity."""
    assert costing.write_off
    if not costing.interest:
        return 1 / costing.write_off
    # In floating point, since a write-off need not be whole, and a long one would give a huge fraction.
    return costing.interest / Fraction(-math.expm1(-costing.write_off * math.log1p(costing.interest)))


def parts_a_period(problem: Problem) -> Fraction:
    """The sum of the demands, or the greatest if each product has the whole period."""
    demands = [each.demand or _ZERO for each in problem.products]
    return sum(demands, _ZERO) if problem.settings.period_use == "shared" else max(demands)


def mean_by_demand(problem: Problem, figure: Callable[[str], Fraction]) -> Fraction:
    """Of a figure of each product. Every product must have a demand."""
    demands = {each.name: each.demand or _ZERO for each in problem.products}
    return sum((demand * figure(name) for name, demand in demands.items()), _ZERO) / sum(demands.values())


def lacking_for_cost(problem: Problem) -> list[Fault]:
    """The inputs without which there is no cost a part, each with its place."""
    lacking = [] if problem.settings.costing.write_off else [lacking_setting("A cost a part", "write_off")]
    if without := [each for each in problem.products if not each.demand]:
        message = f"A cost a part needs a demand for each product, and {without[0].name} has none."
        lacking.append(Fault(message, table="products", row=without[0].row, column="demand"))
    return lacking


def lacking_setting(figure: str, setting: str) -> Fault:
    return Fault(Phrase(f"{figure} needs the setting ", Term("setting", setting), "."), table="line", setting=setting)
