import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context

import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.loads import bottleneck_time
from linedesign.model.result import Result
from linedesign.studies import sweep as sweep_module
from linedesign.studies.curve import Curve, time_tick
from linedesign.studies.sweep import sweep
from linedesign.views.documents.line_tables import cost_curve
from tests.brute_force import cost_and_disturbance, valid_lines
from tests.problems import block, plan_problem, planned, random_problem, simple_problem, workshop_problem

PROBLEM = simple_problem([block("A", "1", 4, 10), block("B", "2", 5, 10), block("AB", "1 2", 7, 50)])
STAIRCASE = [(5, 220), (7, 150), (9, 120)]


def swept(problem, low, high, **options):
    return sweep(problem, Curve.blank(problem, Fraction(low), Fraction(high)), **options)


def corners(curve):
    return [(step.cycle_time, step.cost) for step in curve.steps]


def enumerated_staircase(problem, low, high):
    """Brute force gives one arrangement in steps for a station, not its fastest, so each takt is enumerated anew."""
    points, takt = set(), high
    while takt >= low and (lines := list(valid_lines(problem.with_common_cycle_time(takt)))):
        found = {(max(bottleneck_time(problem, x), low), cost_and_disturbance(problem, x)[0]) for x in lines}
        points |= found
        if problem.settings.activation != "mixed":
            break
        takt = min(found, key=lambda point: point[::-1])[0] - Fraction(1, 10**9)
    return sorted(a for a in points if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in points))


@pytest.mark.parametrize("seed", range(40))
def test_the_staircase_is_that_of_brute_force(seed):
    """Odd seeds have pins, partly used heads and an installed line. The ends lie between two ticks."""
    problem = random_problem(seed, extended=seed % 2)
    tick = time_tick(problem)
    low, high = tick * Fraction(9, 2), tick * Fraction(43, 3)
    curve = swept(problem, low, high, parallel=1 + (seed % 5 == 0))
    assert corners(curve) == enumerated_staircase(problem, low, high)
    assert curve.status == ("optimal" if curve.steps else "infeasible")
    for step in curve.steps:
        assert curve.proven(step)
        assert not check(problem.with_common_cycle_time(step.cycle_time), step.line)


@pytest.mark.parametrize("seed", range(40))
def test_the_staircase_is_that_of_brute_force_with_every_rule_together(seed):
    """From seed 24 on, stations work by side, and turrets index in sevenths of a second."""
    problem = workshop_problem(seed, built=seed % 3 > 0, stations=seed % 4 > 0, size=4, by_side=seed >= 24)
    low, high, solves = Fraction(13, 7), Fraction(100, 7), []
    curve = swept(problem, low, high, progress=solves.append)
    assert corners(curve) == enumerated_staircase(problem, low, high)
    assert curve.status == ("optimal" if curve.steps else "infeasible")
    assert len(solves) <= 4 * len(curve.steps) + 20  # The range holds up to 7,000 ticks.
    for step, printed in zip(curve.steps, curve.to_dict()["steps"], strict=True):
        assert curve.proven(step)
        assert not check(problem.with_common_cycle_time(Fraction(str(printed["cycle_time"]))), step.line)


def test_a_takt_that_decimals_cannot_write_is_printed_on_the_safe_side():
    problem = plan_problem([planned("1", time=1)], max_copies=3)
    curve = swept(problem, Fraction(1, 10), 1)
    assert curve.steps[0].cycle_time == Fraction(1, 3)
    assert (curve.to_dict()["no_line_below"], curve.to_dict()["steps"][0]["cycle_time"]) == (0.333333333, 0.333333334)
    assert cost_curve(problem, curve).texts()[0][0] == "0.334"
    eighths = plan_problem([planned("1", time="26.25")], max_copies=2)
    assert cost_curve(eighths, swept(eighths, 1, 20)).texts()[0][0] == "13.125"


def test_it_jumps_from_bottleneck_to_bottleneck_and_marks_where_no_line_exists():
    heard = []
    curve = swept(PROBLEM, 1, 1000, progress=heard.append)
    assert corners(curve) == STAIRCASE
    assert [len(each.steps) for each in heard] == [1, 2, 3, 3]
    assert curve.empty_ranges() == [("No line exists", 1, 5)]
    assert [curve.result_at(Fraction(time)).cost for time in ("4.9", "5", "8.99", "9")] == [
        None,
        220,
        150,
        120,
    ]


def test_a_stopped_sweep_claims_nothing_unproven_and_can_be_carried_on():
    stop = threading.Event()
    curve = swept(PROBLEM, 1, 20, progress=lambda _: stop.set(), stop=stop)
    assert corners(curve) == [(9, 120)]
    assert (curve.status, curve.to_dict()["steps"][0]["status"]) == ("feasible", "feasible")
    assert curve.empty_ranges() == [("No line found yet", 1, 9)]
    assert corners(sweep(PROBLEM, curve)) == STAIRCASE


def test_ctrl_c_gives_the_curve_so_far():
    def interrupt(_):
        raise KeyboardInterrupt

    assert corners(swept(PROBLEM, 1, 20, progress=interrupt)) == [(9, 120)]


def test_another_range_keeps_what_is_known():
    curve = swept(PROBLEM, 1, 20).over(PROBLEM, Fraction(6), Fraction(8))
    assert (corners(curve), curve.status) == ([(6, 220), (7, 150)], "optimal")
    assert curve.over(PROBLEM, Fraction(1), Fraction(20)).status == "feasible"


def test_a_bound_holds_downwards_only():
    line = Line.of_blocks(PROBLEM, [["AB"]])
    proof = Result("optimal", line, Fraction(150), Fraction(150))
    curve = Curve.blank(PROBLEM, Fraction(7), Fraction(20)).with_result(PROBLEM, Fraction(8), proof)
    assert [curve.result_at(Fraction(time)).status for time in ("7", "8.5", "9")] == [
        "optimal",
        "optimal",
        "feasible",
    ]
    assert not curve.proven(curve.steps[0])


def test_many_lines_of_one_cost_are_not_visited_one_by_one(monkeypatch):
    """The solver is replaced by the worst case: it always gives the slowest of the equal lines."""
    problem = simple_problem([block(f"B{time}", "1", time, 10) for time in range(100, 600)])
    asked = []

    def slowest_line(problem, **_):
        asked.append(time := int(problem.cycle_times["P"]))
        if time < 100:
            return Result("infeasible")
        return Result("optimal", Line.of_blocks(problem, [[f"B{time}"]]), Fraction(110), Fraction(110))

    monkeypatch.setattr(sweep_module, "solve", slowest_line)
    curve = swept(problem, 1, 599)
    assert (corners(curve), curve.status) == ([(100, 110)], "optimal")
    assert len(asked) < 25


def test_any_executor_will_do():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert corners(swept(PROBLEM, 1, 20, executor=executor, parallel=3)) == STAIRCASE


def test_the_line_of_a_solve_that_is_halted_is_kept(monkeypatch):
    users_stop = threading.Event()

    def until_halted(problem, stop, **_):
        users_stop.set()
        stop.wait()
        return Result("feasible", Line.of_blocks(problem, [["AB"]]), Fraction(150))

    monkeypatch.setattr(sweep_module, "solve", until_halted)
    curve = swept(PROBLEM, 1, 20, stop=users_stop)
    assert (corners(curve), curve.status) == ([(7, 150)], "feasible")


def test_a_sweep_does_not_fail_because_python_has_begun_to_exit():
    """As when the server is stopped in mid-sweep."""
    script = """
import threading
from fractions import Fraction
from linedesign.studies.curve import Curve
from linedesign.studies.sweep import sweep
from tests.problems import block, simple_problem

def late():
    threading.main_thread().join()
    print(sweep(problem, Curve.blank(problem, Fraction(5), Fraction(6))).status)

problem = simple_problem([block("A", "1", 5, 1)])
threading.Thread(target=late).start()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert (ended.stdout, ended.stderr) == ("optimal\n", "")
