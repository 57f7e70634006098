"""Every exact method must agree with enumeration, on problems that use all the rules together."""

import pytest

from linedesign.model.pricing import price
from linedesign.solvers import solve
from linedesign.solvers.runtime.ledger import FAULT_NOTE
from tests.brute_force import cost_and_ties, least_cost_and_disturbance, least_cost_and_ties
from tests.problems import larger_problem, random_problem, workshop_problem


@pytest.mark.parametrize("extended", [False, True], ids=["basic", "pins-partial-installed"])
@pytest.mark.parametrize("method", ["auto", "mip"])
def test_method_agrees_with_brute_force(method, extended):
    statuses = set()
    for seed in range(80):
        problem = random_problem(seed, extended)
        expected = least_cost_and_disturbance(problem)
        result = solve(problem, method, time_limit=120)
        assert FAULT_NOTE not in result.notes, seed
        if expected is None:
            assert (result.status, result.line) == ("infeasible", None), seed
        else:
            assert (result.status, result.cost, result.bound) == ("optimal", expected[0], expected[0]), seed
            assert price(problem, result.line).disturbed == expected[1], seed
        statuses.add(result.status)
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("stations", ["plain", "steps-copies", "by-side"])
@pytest.mark.parametrize("built", [False, True], ids=["catalogue", "built"])
def test_both_methods_agree_with_brute_force_on_every_rule_together(built, stations):
    statuses, by_side = [], stations == "by-side"
    for seed in range(50):
        more = seed % 2 if by_side else stations != "plain"
        problem = workshop_problem(seed, built, more, by_side=by_side, buildable=seed % 3 == 0)
        expected = least_cost_and_ties(problem)
        for method in ("auto", "mip"):
            result = solve(problem, method, time_limit=120)
            assert FAULT_NOTE not in result.notes, (seed, method)
            if expected is None:
                assert (result.status, result.line) == ("infeasible", None), (seed, method)
            else:
                assert (result.status, result.cost, result.bound) == ("optimal", expected[0], expected[0]), (
                    seed,
                    method,
                )
                assert cost_and_ties(problem, result.line) == expected, (seed, method)
        statuses.append(result.status)
    assert 15 < statuses.count("optimal") < 50


def test_the_methods_agree_on_larger_problems():
    # With its presolve on, HiGHS 1.15 calls the problem of seed 722 infeasible.
    for seed in range(715, 730):
        auto, mip = (solve(larger_problem(seed), method, time_limit=120) for method in ("auto", "mip"))
        assert auto.status in ("optimal", "infeasible"), seed
        assert (auto.status, auto.cost) == (mip.status, mip.cost), seed
