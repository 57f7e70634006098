"""The key figures of a line, and what is proven about it."""

import math
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.errors import Phrase, Term
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.pricing import Price, price
from linedesign.model.problem import Problem, Product
from linedesign.model.result import Result


@dataclass(frozen=True)
class ProductFigures:
    name: str
    demand: Fraction | None
    takt: Fraction
    """The cycle time that the product must keep."""
    loads: tuple[Fraction, ...]
    """Its time on each station, transfer included, divided by the station's copies."""
    working_time: Fraction | None

    @property
    def achieved(self) -> Fraction:
        """The cycle time that the line can keep: that of the slowest station."""
        return max(self.loads, default=Fraction(0))

    @property
    def bottlenecks(self) -> tuple[int, ...]:
        return tuple(number for number, load in enumerate(self.loads, 1) if load == self.achieved)

    @property
    def output(self) -> int | None:
        """Parts in a period if the line makes nothing else."""
        return output_at(self.working_time, self.achieved)

    @property
    def utilisation(self) -> Fraction:
        """The share of the takt for which the average station is busy."""
        return sum(self.loads) / (self.takt * len(self.loads)) if self.loads else Fraction(0)


@dataclass(frozen=True)
class Figures:
    price: Price
    stations: int
    heads: int
    products: tuple[ProductFigures, ...]
    utilisation: Fraction
    """The mean over the products, weighted by demand where each has one."""
    period_share: Fraction | None
    """The share of the working time that the whole demand needs at the achieved cycle times."""

    @property
    def cost_split(self) -> dict[str, Fraction]:
        """The parts of the cost. Moves and removals appear only where there are any."""
        parts = {"Stations": self.price.stations, "Spindle heads": self.price.blocks}
        if self.price.moved:
            parts["Moves"] = self.price.moves
        if self.price.removed:
            parts["Removals"] = self.price.removals
        return parts

    @property
    def period_warning(self) -> str | None:
        if self.period_share is None or self.period_share <= 1:
            return None
        share = percent(self.period_share) if self.period_share > Fraction("1.001") else "just over 100%"
        return Phrase(
            f"The whole demand needs {share} of the working time, so this line "
            "cannot make all of it in one period. To size the line for the total, give each product a demand "
            "and no cycle time, and set ",
            Term("setting", "period_use"),
            " to shared.",
        )


def figures(problem: Problem, line: Line) -> Figures:
    products = tuple(_product_figures(problem, line, product) for product in problem.products)
    demands = [each.demand for each in products if each.demand]
    weights = demands if len(demands) == len(products) else [Fraction(1)] * len(products)
    busy = sum((each.utilisation * weight for each, weight in zip(products, weights, strict=True)), Fraction(0))
    needed = sum(each.demand * each.achieved for each in products if each.demand)
    return Figures(
        price=price(problem, line),
        stations=len(line.stations),
        heads=sum(map(len, line.stations)),
        products=products,
        utilisation=busy / sum(weights),
        period_share=needed / problem.working_time if demands and problem.working_time else None,
    )


def _product_figures(problem: Problem, line: Line, product: Product) -> ProductFigures:
    loads = tuple(station.cycle_time(problem, product.name) for station in line.stations)
    takt = problem.cycle_times[product.name]
    return ProductFigures(product.name, product.demand, takt, loads, problem.working_time)


def output_at(working_time: Fraction | None, cycle_time: Fraction) -> int | None:
    """Whole parts in a period."""
    return working_time // cycle_time if working_time and cycle_time else None


def idle_spindles(problem: Problem, placement: Placement) -> tuple[str, ...]:
    """The operations that a partly used head could perform, but does not."""
    block = placement.as_block(problem)
    return tuple(name for name in block.operations if name not in placement.operations) if block else ()


def proof(result: Result, currency: str = "") -> str:
    """What is proven, as a phrase such as `proven cheapest`."""
    if result.status == "optimal":
        return "proven cheapest"
    if result.status == "infeasible":
        return "proven that no valid line exists"
    if result.cost is None:
        return "no line found, and no proof that none exists"
    if result.bound is None:
        return "valid, but not proven cheapest"
    if result.gap is None:
        return f"at most {readable(result.cost - result.bound, currency)} above the cheapest"
    # Rounded up, so that "at most" stays true.
    return f"at most {percent(Fraction(math.ceil(result.gap * 1000), 1000))} above the cheapest"


def percent(share: Fraction) -> str:
    return f"{decimal_text(share * 100, 1)}%"
