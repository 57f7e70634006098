"""A solver that cannot start, or breaks down, says so. It must never look like a lack of time."""

import sys
from fractions import Fraction

import pytest

from linedesign import Line, solve
from linedesign.model.errors import SolverError
from linedesign.model.result import Result
from linedesign.solvers import supervisor, warm_up
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.runtime import worker_pool
from linedesign.solvers.runtime.failures import Failure
from linedesign.solvers.runtime.ledger import FAULT_NOTE, Ledger
from linedesign.studies.probing import prober
from tests.problems import block, simple_problem
from tests.sabotage import CRASH, shadow

PAIR = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 10), block("C", "1 2", 9, 50)])
DEAR = Line.of_blocks(PAIR, [["A"], ["B"]])
BROKEN = Failure("It broke")


def test_without_highs_a_solve_says_why_and_works_again_once_that_is_mended(no_highs, monkeypatch):
    result = solve(PAIR, "mip", 600)
    assert (result.status, result.line, result.notes) == ("unknown", None, (result.failure,))
    assert result.failure.startswith("The solver could not start: HiGHS cannot be loaded (")
    assert "highs.so" in result.failure
    assert "Install linedesign again" in result.to_dict()["failure"]

    monkeypatch.delenv("PMIP_HIGHS_LIBRARY")
    mended = solve(PAIR, "mip", 600)
    assert (mended.status, mended.failure) == ("optimal", None)
    assert "failure" not in mended.to_dict()


def test_without_numba_auto_fails_and_keeps_its_start_but_mip_works(new_workers, monkeypatch, tmp_path):
    shadow(monkeypatch, tmp_path, "numba", "raise ImportError('DLL load failed while importing _typeconv')")
    result = solve(PAIR, time_limit=600, start=DEAR, workers=1)
    assert (result.status, result.line) == ("feasible", DEAR)
    assert "could not start: DLL load failed" in result.failure
    warm_up(1)
    assert solve(PAIR, "mip", 600).status == "optimal"


@pytest.mark.parametrize(
    ("module", "code", "words"),
    [
        ("mip", CRASH, "could not start: its process ended (Segmentation fault"),
        ("linedesign", "import os; os._exit(7)", "could not start: its process ended (status 7)"),
        ("mip", "import os; os.kill(os.getpid(), 9)", "lack of memory"),
    ],
    ids=["a library crashes", "Python ends at once", "it is killed"],
)
def test_a_worker_that_dies_as_it_starts(new_workers, monkeypatch, tmp_path, module, code, words):
    shadow(monkeypatch, tmp_path, module, code)
    result = solve(PAIR, "mip", 600)
    assert result.status == "unknown"
    assert words in result.failure


def test_a_worker_that_hangs_as_it_starts(new_workers, monkeypatch, tmp_path):
    shadow(monkeypatch, tmp_path, "mip", "import time; time.sleep(600)")
    monkeypatch.setattr(supervisor, "_LONGEST_START_SECONDS", 0)
    assert "had not started" in solve(PAIR, "mip", 0.1).failure


def test_a_failure_that_comes_after_the_time_limit_is_kept_for_the_next_solve(no_highs, monkeypatch):
    """Else the short solves of a sweep could each end before their new worker has found the fault."""
    monkeypatch.setattr(worker_pool, "_SECONDS_WORTH_WAITING", 600)
    monkeypatch.setattr(worker_pool, "_SECONDS_TO_OBEY_STOP", 600)
    assert solve(PAIR, "mip", 1e-9).failure is None
    monkeypatch.setattr(sys, "executable", "no new worker can be started")
    assert "HiGHS cannot be loaded" in solve(PAIR, "mip", 600).failure


def test_a_python_that_cannot_be_run(new_workers, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "quarantined"))
    warm_up()
    assert "security software blocks" in solve(PAIR).failure


def test_a_job_that_raises_or_hangs_is_an_error():
    with pytest.raises(SolverError, match="ran out of memory"):
        worker_pool.run_apart("builtins:exec", "raise MemoryError")
    with pytest.raises(SolverError, match="no answer"):
        worker_pool.run_apart("time:sleep", 0.2, seconds=0.01)


@pytest.mark.parametrize(
    ("heard", "status", "has_failed"),
    [
        ([], "unknown", True),
        ([("line", DEAR)], "feasible", False),
        ([("line", DEAR), ("failed", BROKEN)], "feasible", True),
        ([("infeasible", None)], "infeasible", False),
    ],
)
def test_one_crashed_lane_is_a_failure_unless_another_makes_up_for_it(heard, status, has_failed):
    ledger = Ledger(PAIR, Scaling.of(PAIR), 2, None)
    ledger.hear(0, "failed", BROKEN)
    for message in heard:
        ledger.hear(1, *message)
    result = ledger.final_result(0, "auto")
    assert (result.status, result.failure) == (status, str(BROKEN) if has_failed else None)
    assert result.notes == (FAULT_NOTE,) * (status != "unknown") + (str(BROKEN),)


def test_a_proof_of_no_line_stands_when_the_search_for_its_cause_fails(monkeypatch):
    monkeypatch.setattr(prober, "solve", lambda *_, **__: Result("unknown", failure=str(BROKEN)))
    result = solve(simple_problem(PAIR.blocks[:2], max_stations=1).with_common_cycle_time(Fraction(8)), "mip", 600)
    assert (result.status, result.failure) == ("infeasible", None)
    assert result.conflict.causes
    assert str(BROKEN) in result.notes[-1]
