"""What designers ask of a line and its cost curve, answered in words."""

import math
import threading
import time
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.loads import bottleneck_time
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem, Product, cycle_time_of
from linedesign.model.result import Estimate
from linedesign.output.rule import share_text
from linedesign.studies.curve import Curve, CurveStep, time_tick
from linedesign.studies.figures import FALLS_SHORT, figures, output_at, percent, proof
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import ample_cycle_time
from linedesign.studies.probing.threshold import Threshold, least_cycle_time, with_limit
from linedesign.studies.takts import against_takt, needed_takt, rounded_up
from linedesign.studies.words import counted


@dataclass(frozen=True)
class Answer:
    """A sentence or two that claim no more than is proven."""

    text: str
    step: CurveStep | None = None
    """The line that the answer speaks of."""


def headroom(problem: Problem, line: Line) -> str:
    """How far can demand grow before this line must change?"""
    allowed = {product.name: _takt_for_demand(problem, product) for product in problem.products}
    found = figures(problem, line)
    if found.output and found.output.demand_needs:
        return _headroom_with_stops(found.output.demand_needs, found.falls_short)
    tightest = max(found.products, key=lambda each: each.achieved / allowed[each.name])
    if not tightest.achieved:
        return "This line takes no time, so it sets no limit on demand."
    unit, basis = problem.settings.time_unit, "demand" if tightest.demand and problem.working_time else "takt"
    copies = line.stations[tightest.bottlenecks[0] - 1].copies
    need = needed_takt(tightest.achieved, unit) + (f" a part with its {copies} copies" if copies > 1 else "")
    allows = against_takt(tightest.achieved, allowed[tightest.name], unit)[1]
    if round(allowed[tightest.name], 2) < rounded_up(tightest.achieved) and tightest.achieved <= allowed[tightest.name]:
        allows = needed_takt(tightest.achieved, unit)  # Rounded down, it would seem too short.
    limit = f"station {tightest.bottlenecks[0]} needs {need} for {tightest.name}, and the {basis} allows {allows}"
    growth = allowed[tightest.name] / tightest.achieved - 1
    if growth < 0:
        return f"This line is already too slow: {limit}."
    if found.falls_short:  # Each product would fit in the period alone.
        return f"This line already {FALLS_SHORT}, unless each product has a whole period to itself: {limit}."
    if growth == 0:
        return f"Demand cannot grow at all before this line must change: {limit}."
    return f"Demand for all products together can grow by {_growth(growth)}: {limit}."


def _headroom_with_stops(needs: Estimate, falls_short: bool) -> str:
    limit = f"with the stops, the demand needs {share_text(needs)}"
    if needs.high > 1:
        return f"This line already {FALLS_SHORT}: {limit}."
    if falls_short:
        return f"This line already {FALLS_SHORT}, unless each product has a whole period to itself: {limit}."
    if not needs.high:
        return "This line takes no time, so it sets no limit on demand."
    return f"Demand for all products together can grow by {_growth(1 / needs.high - 1)}: {limit}."


def _growth(share: Fraction) -> str:
    safe = Fraction(math.floor(share * 1000), 1000)
    return f"{percent(safe) if safe else 'less than 0.1%'} before this line must change"


def _takt_for_demand(problem: Problem, product: Product) -> Fraction:
    """A takt that the user gave may be shorter or longer than the demand calls for."""
    if product.demand and problem.working_time:
        product = replace(product, cycle_time=None)
    return cycle_time_of(product, problem.products, problem.settings)


def next_step(problem: Problem, curve: Curve, line: Line, cost: Fraction) -> Answer:
    """What does the cheapest faster line cost?"""
    now, settings = bottleneck_time(problem, line), problem.settings
    faster, takt = now - curve.tick, needed_takt(now, settings.time_unit)
    if not curve.low < now <= curve.high + curve.tick:
        return Answer(f"This line runs at {takt}: widen the range to see the next step.")
    known, step = curve.result_at(faster), curve.step_at(max(faster, curve.low))
    if step is None:
        fact = "No line is" if known.status == "infeasible" else "No line found so far is"
        return Answer(f"{fact} faster than this one, which runs at {takt}.")
    extra = step.cost - cost
    price = f"{readable(abs(extra), settings.currency)} {'less' if extra < 0 else 'more'}" if extra else "no more"
    doubt = "" if known.status == "optimal" else " A cheaper one may exist."
    return Answer(f"The next faster line costs {price}: {_described(problem, step)}.{doubt}", step)


def fastest_within_budget(problem: Problem, curve: Curve, budget: Fraction) -> Answer:
    """From the curve alone, with no solve."""
    settings = problem.settings
    within = f"within {readable(budget, settings.currency)}"
    step = next((step for step in curve.steps if step.cost <= budget), None)
    if step is None:
        fact = "No line is" if curve.costs_more(curve.high, budget) else "No line found so far is"
        return Answer(f"{fact} {within} at a takt of up to {readable(curve.high, settings.time_unit)}.")
    below = curve.just_below(step)
    if below is None:
        doubt = " The range starts here; a faster one may lie below it."
    else:
        doubt = "" if curve.costs_more(below, budget) else " A faster one may exist."
    return Answer(f"The fastest line {within}: {_described(problem, step)}.{doubt}", step)


def fastest_within_stations(
    problem: Problem, stations: int, time_limit: float, stop: threading.Event | None = None, workers: int | None = None
) -> Answer:
    """This takes its own solves: dearer heads than the curve's may be faster on the same stations."""
    stations = min(stations, problem.settings.max_stations or stations)
    limited = with_limit(problem, "max_stations", stations)
    prober = Prober(time.monotonic() + time_limit, stop or threading.Event(), workers=workers)
    instant = time_tick(problem) / 2
    too_fast = limited.with_common_cycle_time(instant)
    if timeless := prober.any_line(too_fast).line:  # A head's time may be 0.
        least = Threshold(instant, instant, timeless)
    else:
        least = least_cycle_time(too_fast, too_fast.cycle_times, prober.share(0.8))
    within = f"on at most {counted(stations, 'station')}"
    if least.line is None or least.works is None:
        proven = prober.any_line(limited.with_common_cycle_time(ample_cycle_time(problem))).status == "infeasible"
        return Answer(f"No line {'fits' if proven else 'was found in time'} {within}, whatever the takt.")
    result = prober.cheapest_line(limited.with_common_cycle_time(least.works), least.line)
    line = result.line or least.line
    step = CurveStep(bottleneck_time(problem, line), figures(problem, line).price.total, line, line.stages(problem))
    doubt = "" if least.exact else " A faster one may exist."
    if result.line and result.status != "optimal":
        doubt += f" Its cost is {proof(result, problem.settings.currency)}."
    return Answer(f"The fastest line {within}: {_described(problem, step)}.{doubt}", step)


def _described(problem: Problem, step: CurveStep) -> str:
    settings, achieved = problem.settings, bottleneck_time(problem, step.line)
    output = output_at(problem.working_time, achieved)
    extra = step.line.extra_copies
    copies = f" and {extra} more {'copy' if extra == 1 else 'copies'}" if extra else ""
    ideal = " if nothing stops" if problem.stops else ""
    return (
        f"{readable(step.cost, settings.currency)} for {counted(len(step.line.stations), 'station')}{copies} "
        f"at {needed_takt(achieved, settings.time_unit)}" + (f", or {output:,} parts a period{ideal}" if output else "")
    )
