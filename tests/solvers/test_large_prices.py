"""Where floating point meets prices of many digits, as in a currency with a small bundle."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.model.problem import InstalledBlock
from linedesign.solvers import solve
from tests.problems import block, larger_problem, simple_problem


@pytest.mark.parametrize(
    ("price", "installed", "short_by"),
    [(99 * 10**8, 0, 0), (101 * 10**8, 0, 1), (10**11, 0, 10), (4 * 10**9, 1, 0), (6 * 10**9, 1, 1)],
)
def test_the_safety_margin_passes_one_price_step_where_the_manual_says(price, installed, short_by):
    heads = [block("A", "1", 1, price + 1), block("B", "1", 1, price + 2), block("C", "2", 1, 0)]
    problem = simple_problem(heads, station_cost=0, installed=[InstalledBlock("C", 1)] * installed)
    result = solve(problem, "mip", 120)
    assert (result.cost, result.bound) == (price + 1, price + 1 - short_by)
    assert result.status == ("feasible" if short_by else "optimal")


@pytest.mark.parametrize(("seed", "millions"), [(30, 40), (184, 40), (334, 300), (366, 300)])
def test_a_line_with_large_prices_is_proven_again_from_itself(seed, millions):
    """Unless the row that cuts off dearer lines is scaled and has some slack, HiGHS rules out this very line."""
    problem, rng = larger_problem(seed), random.Random(seed)

    def price(operations=1):
        return Fraction(millions * 10**6 + rng.randint(0, 9)) * operations

    settings = replace(problem.settings, station_cost=price())
    blocks = tuple(replace(each, cost=price(len(each.operations))) for each in problem.blocks)
    problem = replace(problem, settings=settings, blocks=blocks)
    first = solve(problem, "mip", 120)
    again = solve(problem, "mip", 120, start=first.line)
    assert (first.status, again.status, again.cost, again.notes) == ("optimal", "optimal", first.cost, first.notes)
