"""Why no line makes the demand with its stops: how much can be made, and what would help."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from linedesign.model.conflict import Cause, Conflict, Edit, Repair
from linedesign.model.line import Line
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.numbers import readable
from linedesign.model.pricing import price
from linedesign.model.problem import Problem, Stop
from linedesign.output.buffers import BufferChoice
from linedesign.output.limits import least_demand_needs
from linedesign.output.losses import losses
from linedesign.output.rates import output
from linedesign.output.rule import check
from linedesign.output.simulation import MOST_PLACES
from linedesign.studies.figures import figures, percent
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.threshold import least_cycle_time
from linedesign.studies.why_not.change import Change, setting_edit
from linedesign.studies.words import counted
from linedesign.tables.cells.numerals import number_cell

_STOPS_NAMED = 3
# A lower demand leaves this much room, so that the line makes it with other buffers too.
_ROOM = Fraction(99, 100)
_SIZES = (10, 20, 50, 100, 200, 500, 1000, MOST_PLACES)


def explain_output(problem: Problem, closest: Line, is_proven: bool, prober: Prober) -> Conflict:
    """`closest` is the line that made most. `is_proven` says that no line makes the demand."""
    line = closest.with_buffers(BufferChoice(problem, closest).largest)
    needs = output(problem, line, halted=prober.stop.is_set).demand_needs
    assert needs
    beats = achieved_cycle_times(problem, line)
    # Where the period is shared, each product must also keep the common takt.
    made = 1 / max(needs.high, *(beats[name] / takt for name, takt in problem.cycle_times.items()))
    lost = losses(problem, closest).on_one_transfer
    worst = sorted(filter(lost.__getitem__, lost), key=lambda stop: -lost[stop])[:_STOPS_NAMED]
    changes = list(_changes(problem, closest, made, worst[:1]))
    tried = (_checked(each, closest, prober.share(1 / (len(changes) - at))) for at, each in enumerate(changes))
    repairs = sorted(filter(None, tried), key=lambda each: each.cost)
    causes = [
        Cause("products", each.row, f"{each.name} has a demand of {readable(each.demand or 0)}")
        for each in problem.products
    ]
    unit = problem.settings.time_unit
    causes += [Cause("stops", each.row, f"{each.name} takes {readable(lost[each], unit)} a part") for each in worst]
    return Conflict(tuple(causes), False, _summary(problem, line, made, is_proven), tuple(repairs))


def with_output(conflict: Conflict, problem: Problem, prober: Prober) -> Conflict:
    """For a conflict that there is even without stops. If a slower line exists, it also says what that makes."""
    fastest = least_cycle_time(problem, problem.cycle_times, prober.share(0.4)).line
    if fastest is None:
        return conflict
    own = explain_output(problem, fastest, True, prober)
    making_it = (each for each in conflict.repairs if not (each.found and figures(*each.found).falls_short))
    repairs = {each.edits: each for each in sorted((*making_it, *own.repairs), key=lambda each: each.cost)}
    summary = f"{conflict.summary} {own.summary}"
    return replace(conflict, summary=summary, repairs=tuple(repairs.values()) or conflict.repairs)


def _summary(problem: Problem, line: Line, made: Fraction, is_proven: bool) -> str:
    buffers = "the largest buffer behind every station" if line.buffers else "no buffers"
    amount = f"{percent(Fraction(math.floor(min(made, Fraction(1)) * 1000), 1000))} of the demand"
    if problem.settings.period_use == "shared" or len(problem.products) == 1:
        amount += f", or {math.floor(made * sum(each.demand or 0 for each in problem.products)):,} parts a period"
    text = (
        f"With the stops, the most that was found is {amount}: on {counted(len(line.stations), 'station')} "
        f"with {buffers}."
    )
    if (least := least_demand_needs(problem)) > 1:
        return f"{text} No line can make more than {percent(Fraction(math.ceil(1000 / least), 1000))}."
    if is_proven:
        return f"{text} No line is fast enough for all of it."
    return f"{text} It is not proven that no line makes the demand, so a longer search may find one."


def _changes(problem: Problem, line: Line, made: Fraction, worst: list[Stop]) -> Iterator[Change]:
    settings = problem.settings
    demands = {each.name: Fraction(math.floor((each.demand or 0) * made * _ROOM)) for each in problem.products}
    if made < 1 and all(demands.values()):
        products = tuple(replace(each, demand=demands[each.name]) for each in problem.products)
        edits = tuple(
            Edit("set", "products", each.row, {"demand": number_cell(demands[each.name])}) for each in products
        )
        total = readable(sum(demands.values(), Fraction(0)))
        yield Change(f"Lower the demand to {total} parts in all.", edits, replace(problem, products=products))
    for places in (each for each in _SIZES if each > (settings.max_buffer or 0)):
        roomier = replace(problem, settings=replace(settings, max_buffer=places))
        choice = BufferChoice(roomier, line)
        if choice.needs(choice.largest) < _ROOM:
            free = "" if settings.buffer_cost or settings.buffer_place_cost else " They have no price yet."
            edit = setting_edit("max_buffer", str(places))
            yield Change(f"Allow buffers of up to {places:,} places.{free}", (edit,), roomier)
            break
    copies = settings.max_copies + 1
    more = replace(problem, settings=replace(settings, max_copies=copies))
    yield Change(f"Allow {copies} copies of a station.", (setting_edit("max_copies", str(copies)),), more)
    for stop in worst:
        half = Fraction(math.ceil(stop.duration * 500), 1000)
        stops = tuple(replace(each, duration=half) if each == stop else each for each in problem.stops)
        edit = Edit("set", "stops", stop.row, {"duration": number_cell(half)})
        text = f"Shorten {stop.name} to {readable(half, settings.time_unit, 3)}."
        yield Change(text, (edit,), replace(problem, stops=stops))


def _checked(change: Change, line: Line, prober: Prober) -> Repair | None:
    """Only a change after which a line makes the demand is offered."""
    result = prober.line_that_makes_demand(change.problem, line)
    if result.cost is not None:
        return Repair(change.text, change.edits, result.cost, result.status == "optimal")
    # A search that finds no line uses up the time limit. The closest line may then confirm the change without one.
    buffered = line.with_buffers(BufferChoice(change.problem, line).largest)
    if prober.stop.is_set() or check(change.problem, buffered):
        return None
    return Repair(change.text, change.edits, price(change.problem, buffered).total, False)
