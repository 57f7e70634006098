"""Prices that lead the solver, which knows nothing of stops, to lines with fewer things that stop."""

from dataclasses import replace
from fractions import Fraction

from linedesign.model.problem import Problem
from linedesign.output.sections import wear


def with_surcharges(problem: Problem, beat: Fraction, price_of_time: Fraction) -> Problem:
    """A station, a turret or a head costs `price_of_time` more for each unit of time that it adds to a part.

    The same lines are valid, but no bound of this problem holds for the real one.
    """

    def surcharge(at: str, *names: str | None) -> Fraction:
        own = (stop for stop in problem.stops if stop.at == at and stop.concerns(*names))
        lost = sum(wear(stop, "", 1).lost_a_part(beat) for stop in own)
        # The solver counts in the common step of all prices, which many digits would make too fine.
        return Fraction(f"{float(lost * price_of_time):.2g}")

    settings = problem.settings
    station, turret = settings.station_cost + surcharge("station"), settings.turret_cost + surcharge("turret")
    blocks = (replace(each, cost=each.cost + surcharge("head", each.name, each.head_type)) for each in problem.blocks)
    types = (replace(each, cost=each.cost + surcharge("head", each.name)) for each in problem.head_types)
    settings = replace(settings, station_cost=station, turret_cost=turret)
    return replace(problem, settings=settings, blocks=tuple(blocks), head_types=tuple(types))
