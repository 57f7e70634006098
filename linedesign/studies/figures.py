"""The key figures of a line, and what is proven about it."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.errors import Phrase, Term
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.pricing import Price, price
from linedesign.model.problem import Problem, Product
from linedesign.model.result import Output, Result
from linedesign.output.rates import output
from linedesign.studies.words import listed

FALLS_SHORT = "falls short of the demand"


@dataclass(frozen=True)
class ProductFigures:
    """How one product fares on a line."""

    name: str
    demand: Fraction | None
    takt: Fraction
    """The cycle time that the product must keep."""
    loads: tuple[Fraction, ...]
    """Its time on each station, transfer included, divided by the station's copies."""
    working_time: Fraction | None
    copies: tuple[int, ...]
    """Of each station."""
    time_a_part: Fraction
    """With the stops, if the problem has any."""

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
        return output_at(self.working_time, self.time_a_part)

    @property
    def utilisation(self) -> Fraction:
        """The share of its time for which the average station is busy. Each copy counts as a station."""
        busy = sum((load * copies for load, copies in zip(self.loads, self.copies, strict=True)), Fraction(0))
        return busy / (self.takt * sum(self.copies)) if self.loads else Fraction(0)


@dataclass(frozen=True)
class Figures:
    """The key figures of a whole line."""

    price: Price
    stations: int
    heads: int
    products: tuple[ProductFigures, ...]
    utilisation: Fraction
    """The mean over the products, weighted by demand where each has one."""
    period_share: Fraction | None
    """The share of the working time that the whole demand needs at the times a part."""
    stations_with_copies: int
    heads_with_copies: int
    splitting: Fraction
    """The part of `price.stations` that pays for dividing and joining the flow."""
    remedy: str
    """How to size a line for the whole demand, should this one fall short."""
    units: int
    """On stations that work by side. This and `turrets` count every copy."""
    turrets: int
    output: Output | None
    """None if the problem has no stops."""

    @property
    def falls_short(self) -> bool:
        """Even a line that keeps every takt can: a takt need not follow from the whole demand."""
        return self.is_in_doubt or (self.period_share is not None and self.period_share > 1)

    @property
    def is_in_doubt(self) -> bool:
        """Only the upper end of the simulated interval falls short, but that is what a line is judged by."""
        return self.output is not None and self.output.falls_short and (self.period_share or 0) <= 1

    @property
    def outputs(self) -> tuple[int | None, ...]:
        """Each product's parts in a period. If all have a demand, they share the period in its proportions."""
        if not (self._has_mix and self.period_share):
            return tuple(each.output for each in self.products)
        return tuple((each.demand or 0) // self.period_share for each in self.products)

    @property
    def output_label(self) -> str:
        """What the `outputs` are called."""
        if len(self.products) == 1:
            return "Output"
        return "Output in the demand's mix" if self._has_mix else "Output if made alone"

    @property
    def _has_mix(self) -> bool:
        return all(each.demand for each in self.products)

    @property
    def station_count(self) -> str:
        """Such as `5`, or `5 (7 with copies)`."""
        return _count(self.stations, self.stations_with_copies)

    @property
    def head_count(self) -> str:
        return _count(self.heads, self.heads_with_copies)

    @property
    def unit_count(self) -> str:
        """Such as `9, 4 with a turret`."""
        return f"{self.units}, {self.turrets or 'none'} with a turret"

    @property
    def cost_split(self) -> dict[str, Fraction]:
        """The parts of the cost. All but the first two appear only where there are any."""
        parts = {"Stations": self.price.stations - self.splitting, "Spindle heads": self.price.blocks}
        if self.price.units:
            parts["Units and turrets"] = self.price.units
        if self.price.stages:
            parts["Stages"] = self.price.stages
        if self.price.buffers:
            parts["Buffers"] = self.price.buffers
        if self.splitting:
            parts["Splitting the flow"] = self.splitting
        if self.price.moved:
            parts["Moves"] = self.price.moves
        if self.price.removed or self.price.removals:
            parts["Removals"] = self.price.removals
        return parts

    @property
    def period_warning(self) -> str | None:
        if self.period_share is None or not self.falls_short:
            return None
        if self.output and self.output.is_undecided:
            return "The simulation is unfinished, and does not show that this line makes the whole demand."
        if self.is_in_doubt:
            fact = "By the upper end of its simulated interval, this line does not make the whole demand in one period."
            return Phrase(fact, self.remedy)
        share = percent(self.period_share) if self.period_share > Fraction("1.001") else "just over 100%"
        whole = "With the stops, the whole" if self.output else "The whole"
        fact = f"{whole} demand needs {share} of the working time, so this line cannot make all of it in one period."
        return Phrase(fact, self.remedy)


def figures(problem: Problem, line: Line) -> Figures:
    """The line may break rules."""
    made = output(problem, line) if problem.stops else None
    products = tuple(_product_figures(problem, line, product, made) for product in problem.products)
    demands = [each.demand for each in products if each.demand]
    weights = demands if len(demands) == len(products) else [Fraction(1)] * len(products)
    busy = sum((each.utilisation * weight for each, weight in zip(products, weights, strict=True)), Fraction(0))
    needed = sum(each.demand * each.time_a_part for each in products if each.demand)
    priced = price(problem, line)
    units = [unit for station in line.stations for unit in station.units(problem) * station.copies]
    return Figures(
        price=priced,
        stations=len(line.stations),
        heads=sum(map(len, line.stations)),
        products=products,
        utilisation=busy / sum(weights),
        period_share=needed / problem.working_time if demands and problem.working_time else None,
        stations_with_copies=len(line.stations) + line.extra_copies,
        heads_with_copies=sum(len(station) * station.copies for station in line.stations),
        splitting=_cost_of_splitting(problem, line, priced),
        remedy=_remedy_for_shortfall(problem),
        units=len(units),
        turrets=sum(unit.is_turret for unit in units),
        output=made,
    )


def takts_too_slow_for_demand(problem: Problem) -> list[Product]:
    """The `overriding_takts`, if the demand does not fit in the period at them. Else none."""
    given, working_time = overriding_takts(problem), problem.working_time
    if not (given and working_time):
        return []
    needs = [each.demand * problem.cycle_times[each.name] for each in problem.products if each.demand]
    return given if (sum if problem.settings.period_use == "shared" else max)(needs) > working_time else []


def overriding_takts(problem: Problem) -> list[Product]:
    """The products whose cycle time counts instead of their demand."""
    return [each for each in problem.products if each.demand and each.cycle_time is not None]


def _remedy_for_shortfall(problem: Problem) -> str:
    """Empty where the takt follows from the whole demand already: the line then breaks it."""
    with_demand, steps = [each for each in problem.products if each.demand], []
    if given := [each.name for each in overriding_takts(problem)]:
        whose = ", ".join(given) if len(given) <= 3 else f"{len(given)} products"
        where = Term("table", "products")
        steps.append(Phrase(f"clear the cycle time of {whose} in ", where, ", which counts instead of the demand"))
    if len(with_demand) > 1 and problem.settings.period_use != "shared":
        steps.append(Phrase(", and " * len(steps), "set ", Term("setting", "period_use"), " to shared"))
    return Phrase(" To size the line for it, ", *steps, ".") if steps else ""


def _count(different: int, with_copies: int) -> str:
    return str(different) if different == with_copies else f"{different} ({with_copies} with copies)"


def _cost_of_splitting(problem: Problem, line: Line, priced: Price) -> Fraction:
    splits_only = replace(problem.settings, station_cost=Fraction(0))
    installed = (problem.installed_copies[origin] if origin else 0 for origin in priced.origins)
    copies = (station.copies for station in line.stations)
    return sum(map(splits_only.cost_of_stations, copies, installed), Fraction(0))


def _product_figures(problem: Problem, line: Line, product: Product, made: Output | None) -> ProductFigures:
    loads = tuple(station.cycle_time(problem, product.name) for station in line.stations)
    takt = problem.cycle_times[product.name]
    copies = tuple(station.copies for station in line.stations)
    time = made.time_a_part[product.name].value if made else max(loads, default=Fraction(0))
    return ProductFigures(product.name, product.demand, takt, loads, problem.working_time, copies, time)


def output_at(working_time: Fraction | None, cycle_time: Fraction) -> int | None:
    """Whole parts in a period."""
    return working_time // cycle_time if working_time and cycle_time else None


def idle_spindles(problem: Problem, placement: Placement) -> tuple[str, ...]:
    """The operations that a partly used head could perform, but does not."""
    block = placement.as_block(problem)
    return tuple(name for name in block.operations if name not in placement.operations) if block else ()


def sides_text(problem: Problem, placement: Placement) -> str:
    """The sides that the head occupies, such as `left, top`."""
    return ", ".join(sorted(problem.sides_of(placement.operations)))


def times_by_product(problem: Problem, placement: Placement) -> str:
    """Where the head takes another time than its usual one, such as `P2: 14 s`."""
    block, unit = placement.as_block(problem), problem.settings.time_unit
    return ", ".join(f"{product}: {readable(time, unit)}" for product, time in block.times) if block else ""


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
    """With at most one decimal, such as `89.7%`."""
    return f"{decimal_text(share * 100, 1)}%"


def illustrative_note(problem: Problem) -> str:
    """To be shown with every cost while any price is still an example. Blank if none is."""
    if not (examples := problem.settings.illustrative):
        return ""
    return f"Illustrative prices, invented for: {listed(examples)}. Put in your own before you rely on a cost."
