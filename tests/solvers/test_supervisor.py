"""What `solve` promises its callers, whatever the method does."""

import os
import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction

import psutil
import pytest

from benchmarks import generate
from linedesign import InputError, Line, load
from linedesign.model.checker import check
from linedesign.model.problem import InstalledBlock
from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX
from linedesign.solvers import solve
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.runtime import worker_pool
from linedesign.solvers.runtime.ledger import FAULT_NOTE, Ledger
from tests.problems import block, simple_problem

EXACT = ["auto", "mip"]
PAIR = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 10), block("C", "1 2", 9, 50)])
CHEAP, DEAR = Line.of_blocks(PAIR, [["C"]]), Line.of_blocks(PAIR, [["A"], ["B"]])


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hard")
    generate.write(generate.tables("tangled", 120, seed=1), folder)
    return load(folder)


@pytest.mark.parametrize("method", EXACT)
def test_the_chapters_example(method):
    result = solve(load(CHAPTER_EXAMPLE.path), method, 120)
    assert (result.status, result.cost) == ("optimal", 1425)
    assert [[each.block for each in station] for station in result.line.stations] == [["B1"], ["B9", "B12"]]


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize(
    ("times", "cycle_time", "stations"),
    [(("0.1", "0.2"), "0.3", 1), (("5", "5.001"), "10", 2), (("500000.000000001", "500000"), "1000000", 2)],
)
def test_decimals_are_exact(method, times, cycle_time, stations):
    blocks = [block("A", "1", times[0], 1), block("B", "2", times[1], 1), block("C", "2", times[1], 2)]
    result = solve(simple_problem(blocks, cycle_time), method, 120)
    assert (result.status, result.cost, result.notes) == ("optimal", 100 * stations + 2, ())


@pytest.mark.parametrize("method", EXACT)
def test_costs_with_too_many_digits_to_prove_keep_a_true_bound(method):
    blocks = [block("A", "1", 1, "999999999.000000002"), block("B", "1", 1, "999999999.000000001")]
    result = solve(simple_problem(blocks, station_cost=0), method, 120)
    assert result.bound <= blocks[1].cost <= result.cost
    assert result.status == "feasible"


@pytest.mark.parametrize("method", EXACT)
def test_disturbed_heads_do_not_lift_the_bound_when_costs_are_coarsened(method):
    old = [block(f"O{number}", "1", 1, 1, use="never") for number in range(5)]
    installed = [InstalledBlock(each.name, 1) for each in old]
    problem = simple_problem([*old, block("A", "1", 1, 7), block("B", "1", 1, 5 * 10**11)], installed=installed)
    assert Scaling.of(problem).score_step == Fraction(1, 2)
    result = solve(problem, method, 120)
    assert result.bound <= result.cost == 7


@pytest.mark.parametrize("method", EXACT)
def test_blocks_that_form_a_circuit_are_not_chosen_together(method):
    blocks = [block("A", "1 4", 1, 1), block("B", "2 3", 1, 1), block("C", "2", 1, 5), block("D", "3", 1, 5)]
    result = solve(simple_problem(blocks, arcs=[("1", "2"), ("3", "4")]), method, 120)
    assert [each.block for each in result.line.stations[0]] == ["D", "A", "C"]


def test_a_block_that_is_too_slow_is_named():
    result = solve(PAIR.with_common_cycle_time(Fraction(8)), time_limit=120)
    assert (result.cost, result.notes) == (220, ("Heads too slow for the cycle time were left out: C.",))


def test_stop_keeps_the_best_line_so_far(hard):
    stop, costs = threading.Event(), []

    def stop_at_second_line(result):
        if result.line and result.cost not in costs:
            costs.append(result.cost)
        if len(costs) == 2:
            stop.set()

    result = solve(hard, time_limit=600, progress=stop_at_second_line, stop=stop)
    assert result.status == "feasible"
    assert result.bound < result.cost <= costs[1] < costs[0]
    assert not check(hard, result.line)


def test_ctrl_c_keeps_the_best_line_so_far(hard):
    def interrupt(result):
        if result.line:
            raise KeyboardInterrupt

    stop = threading.Event()
    assert solve(hard, time_limit=600, progress=interrupt, stop=stop).status == "feasible"
    assert stop.is_set()


def test_out_of_time_claims_nothing_and_keeps_only_a_valid_start():
    assert solve(PAIR, time_limit=1e-9).status == "unknown"
    kept = solve(PAIR, time_limit=1e-9, start=DEAR)
    assert (kept.status, kept.line) == ("feasible", DEAR)
    assert solve(PAIR, time_limit=1e-9, start=Line.of_blocks(PAIR, [["A", "B"]])).line is None


@pytest.mark.parametrize("method", EXACT)
def test_a_start_is_improved_or_proven(method):
    for start in (DEAR, CHEAP):
        result = solve(PAIR, method, 120, start=start)
        assert (result.status, result.line) == ("optimal", CHEAP)


def test_a_proven_line_is_the_same_on_every_run():
    problem = load(GEARBOX.path)
    results = [solve(problem, time_limit=120, seed=7) for _ in range(3)]
    assert {(result.status, result.line) for result in results} == {("optimal", results[0].line)}


def test_of_equal_lines_the_earliest_in_counted_work_wins_whichever_arrives_first():
    problem = replace(PAIR, blocks=PAIR.blocks[:2])
    ledger = Ledger(problem, Scaling.of(problem), 2, None)
    for message in (("clock", 50), ("line", DEAR), ("bound", 22), ("done", None)):
        ledger.hear(0, *message)
    assert not ledger.settled
    swapped = Line(DEAR.stations[::-1])
    ledger.hear(1, "clock", 40)
    ledger.hear(1, "line", swapped)
    assert ledger.settled
    assert ledger.result(0, "auto").line == swapped


@pytest.mark.parametrize(
    "lies",
    [[("bound", 22), ("line", Line.of_blocks(PAIR, [["A", "B"]]))], [("infeasible", None)], [("bound", 23)]],
    ids=["a broken line", "infeasible", "a bound above a line"],
)
def test_a_lane_that_is_caught_out_proves_nothing(lies):
    ledger = Ledger(PAIR, Scaling.of(PAIR), 2, None)
    ledger.hear(0, "line", DEAR)
    for message in lies:
        ledger.hear(1, *message)
    result = ledger.result(0, "auto")
    assert (result.status, result.line, result.bound, result.notes) == ("feasible", DEAR, None, (FAULT_NOTE,))


@pytest.mark.parametrize("request_", [{"method": "best"}, {"time_limit": 0}, {"time_limit": float("nan")}])
def test_a_bad_request_is_refused(request_):
    with pytest.raises(InputError):
        solve(PAIR, **request_)


def test_a_crashed_worker_is_an_error_and_the_next_job_runs():
    with pytest.raises(RuntimeError, match="crashed"):
        worker_pool.run_apart("os:abort")
    assert worker_pool.run_apart("os:getpid") != os.getpid()


def test_workers_end_when_their_parent_is_killed():
    code = "import linedesign.solvers.runtime as s; print(s.worker_pool.run_apart('os:getpid'), flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(600):
        if psutil.wait_procs([worker], timeout=0.1)[0] or worker.status() == psutil.STATUS_ZOMBIE:
            return
    pytest.fail("The worker outlived its parent.")
