"""The same plan on like single-spindle machining centres, each of which makes whole parts."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from linedesign.model.errors import Fault
from linedesign.model.problem import Operation, Problem, cycle_time_of
from linedesign.model.quotation import Centres
from linedesign.output.sections import tool_sources
from linedesign.studies.quotation.cost_a_part import lacking_setting, mean_by_demand, spread_over_parts
from linedesign.studies.words import listed

_ZERO = Fraction(0)


def centres(problem: Problem) -> Centres | None:
    """None while anything is `lacking_for_centres`."""
    if lacking_for_centres(problem):
        return None

    def stops(product: str) -> Iterable[Fraction]:
        return (each.by_part * each.stop.cost for each in tool_sources(problem, problem.operations, product))

    times = {each.name: _time_a_part(problem, each.name) for each in problem.products}
    return _priced(problem, _load(problem, times), times, stops)


def scaled(found: Centres, problem: Problem, share: Fraction) -> Centres:
    """The same as `centres(problem)`, but quicker, for a problem with this share of the demand that gave `found`."""
    stops = [found.cost_a_part.stops] if found.cost_a_part else []
    return _priced(problem, found.load * share, found.time_a_part, lambda _: stops)


def _priced(
    problem: Problem, load: Fraction, times: Mapping[str, Fraction], stops: Callable[[str], Iterable[Fraction]]
) -> Centres:
    costing, count = problem.settings.costing, max(1, math.ceil(load))
    cost = count * (costing.cnc_cost or _ZERO)
    return Centres(load, count, cost, times, spread_over_parts(problem, cost, count * costing.cnc_running_cost, stops))


def lacking_for_centres(problem: Problem) -> list[Fault]:
    """The inputs without which the centres cannot be counted, each with its place."""
    lacking = []
    if problem.settings.costing.cnc_cost is None:
        lacking.append(lacking_setting("A comparison with machining centres", "cnc_cost"))
    # Taken as 0, such a time would make the centres look cheaper than they are.
    if untimed := [each for each in problem.operations if _time_of(problem, each) is None]:
        message = (
            "A comparison with machining centres needs a time, or a stroke and a feed, for each operation. "
            f"That is missing for {listed((each.name for each in untimed), most=6)}."
        )
        lacking.append(Fault(message, table="operations", row=untimed[0].row or None, column="time"))
    return lacking


def clampings(problem: Problem) -> int:
    """How often a part is loaded."""
    return max(1, sum(stage.new_clamping for stage in problem.all_stages))


def _time_a_part(problem: Problem, product: str) -> Fraction:
    own = (_time_of(problem, each) or _ZERO for each in problem.operations if product in each.products)
    return sum(own, clampings(problem) * problem.settings.costing.cnc_load_time)


def _time_of(problem: Problem, operation: Operation) -> Fraction | None:
    if not operation.feed or operation.travel is None:
        return operation.time
    costing = problem.settings.costing
    cut = operation.travel / operation.feed / costing.cnc_feed_factor * problem.settings.units_per_minute
    return costing.cnc_tool_change + operation.spindles * (costing.cnc_move_time + cut)


def _load(problem: Problem, times: dict[str, Fraction]) -> Fraction:
    settings = problem.settings
    settings = replace(settings, availability=settings.costing.cnc_availability or settings.availability)
    takts = {each.name: cycle_time_of(each, problem.products, settings) for each in problem.products}
    if settings.period_use == "shared" and all(each.demand for each in problem.products):
        return mean_by_demand(problem, times.__getitem__) / min(takts.values())
    return max(times[name] / takt for name, takt in takts.items())
