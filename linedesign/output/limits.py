"""What the stops that every line has prove about all lines."""

from fractions import Fraction

from linedesign.model.built_head import BuiltHead
from linedesign.model.problem import Operation, Problem
from linedesign.output.rates import demand_needs
from linedesign.output.sections import Source, tool_sources, wear

_ZERO = Fraction(0)


def least_demand_needs(problem: Problem) -> Fraction:
    """On no line does the demand need a smaller share of the working time."""
    return demand_needs(problem, {product: _least_time_a_part(problem, product) for product in problem.cycle_times})


def longest_beats(problem: Problem) -> dict[str, Fraction]:
    """Every line that makes the demand keeps these takts, so a bound for them holds for it."""
    assert problem.working_time
    least = {each.name: (each.demand or 0) * _least_time_a_part(problem, each.name) for each in problem.products}
    beats = {}
    for product in problem.products:
        name, takt = product.name, problem.cycle_times[product.name]
        others = sum(least.values()) - least[name] if problem.settings.period_use == "shared" else 0
        allowed = (problem.working_time - others) / (product.demand or 1)
        certain = _certain_stops(problem, name, ())
        fixed = _lost(certain, _ZERO)
        beat = (allowed - fixed) / (1 + _lost(certain, Fraction(1)) - fixed)
        beats[name] = min(takt, beat) if beat > 0 else takt
    return beats


def _least_time_a_part(problem: Problem, product: str) -> Fraction:
    """A line is no faster than the section that holds any one of the product's operations."""
    settings = problem.settings
    beats = {
        each: (settings.transfer_time + _quickest(problem, each, product)) / settings.max_copies
        for each in problem.operations
        if product in each.products
    }
    # On one transfer all have the same stops, so the slowest decides.
    telling = sorted(beats, key=beats.__getitem__)[-1:] if settings.max_buffer is None else beats
    times = (beats[each] + _lost(_certain_stops(problem, product, (each,)), beats[each]) for each in telling)
    return max(times, default=_ZERO)


def _certain_stops(problem: Problem, product: str, operations: tuple[Operation, ...]) -> list[Source]:
    """Of a section with these operations. It has a station and a head; where no buffers are allowed, every tool."""
    own = problem.operations if problem.settings.max_buffer is None else operations
    has_head = any(product in each.products for each in own)
    certain = (stop for stop in problem.stops if stop.at == "station" or (stop.at == "head" and has_head))
    return [*(wear(stop, "", 1) for stop in certain if not stop.only), *tool_sources(problem, own, product)]


def _lost(sources: list[Source], beat: Fraction) -> Fraction:
    return sum((each.lost_a_part(beat) for each in sources), _ZERO)


def _quickest(problem: Problem, operation: Operation, product: str) -> Fraction:
    """No head that performs it takes less."""
    blocks = (each for each in problem.blocks if operation.name in each.operations)
    types = (each for each in problem.head_types if not each.kinds or operation.kind in each.kinds)
    built = (BuiltHead("", each, (operation,), problem.settings).time for each in types)
    can_be_built = operation.time is not None or (operation.stroke is not None and operation.feed)
    return min([*(each.time_for(product) for each in blocks), *(built if can_be_built else ())], default=_ZERO)
