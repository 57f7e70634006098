import threading
from fractions import Fraction

import pytest

from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.model.result import Result
from linedesign.tables.edits import set_cell, set_setting
from linedesign.workspace import workspace as workspace_module
from linedesign.workspace.jobs import Jobs
from linedesign.workspace.saved_line import Design
from linedesign.workspace.workspace import JOBS_VARIABLE, SOLVE, Workspace
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PATIENCE = 60
PROBLEM = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20), block("C", "1 2", 9, 50)])
TABLES = tables_of(PROBLEM)
CHEAPEST = Result("optimal", Line.of_blocks(PROBLEM, [["C"]]), Fraction(150), Fraction(150))
DEARER = Result("feasible", Line.of_blocks(PROBLEM, [["A"], ["B"]]), Fraction(230), Fraction(100))


class UntilStopped:
    """Work that reports once, and ends only when it is stopped."""

    def __init__(self, first="first", last="last"):
        self.first, self.last, self.began = first, last, threading.Event()

    def __call__(self, progress, stop):
        progress(self.first)
        self.began.set()
        assert stop.wait(PATIENCE)
        return self.last


def test_jobs_above_the_limit_wait_their_turn():
    jobs, works = Jobs(2), [UntilStopped() for _ in range(4)]
    started = [jobs.start(f"project {index}", "solve", work) for index, work in enumerate(works)]
    assert works[0].began.wait(PATIENCE) and works[1].began.wait(PATIENCE)
    assert [jobs.ahead_of(job) for job in started] == [0, 0, 1, 2]
    started[0].stop()
    assert works[2].began.wait(PATIENCE)
    assert started[3].queued
    started[3].stop()
    assert started[3].wait(PATIENCE) and not works[3].began.is_set()
    for job in started:
        job.stop()


def test_progress_is_kept_at_once_and_the_job_can_be_found_again():
    jobs, work, kept = Jobs(1), UntilStopped(), []
    jobs.start("project", "solve", work, kept.append)
    assert work.began.wait(PATIENCE)
    job = jobs.find("project", "solve")
    assert (kept, job.latest, job.active, jobs.find("other", "solve")) == (["first"], "first", True, None)
    job.stop()
    assert job.wait(PATIENCE)
    assert (kept, job.latest, job.active) == (["first", "last"], "last", False)


def test_a_replaced_job_keeps_nothing_more_and_passes_on_its_turn():
    jobs, work, kept, other = Jobs(1), UntilStopped(), [], UntilStopped()
    earlier = jobs.start("project", "solve", work, kept.append)
    assert work.began.wait(PATIENCE)
    waiting = jobs.start("other", "solve", other)
    later = jobs.start("project", "solve", lambda progress, stop: "new", kept.append)
    assert earlier.wait(PATIENCE) and later.wait(PATIENCE) and other.began.wait(PATIENCE)
    assert kept == ["first", "new"]
    waiting.stop()


def test_a_failure_is_said_in_words_and_frees_its_place():
    jobs = Jobs(1)
    failed = jobs.start("project", "solve", lambda progress, stop: 1 / 0)
    following = jobs.start("other", "solve", lambda progress, stop: "done")
    assert following.wait(PATIENCE) and following.latest == "done"
    assert "ZeroDivisionError" in failed.error


@pytest.mark.parametrize("text", ["0", "two", "-1"])
def test_a_bad_limit_is_refused(tmp_path, monkeypatch, text):
    monkeypatch.setenv(JOBS_VARIABLE, text)
    with pytest.raises(InputError, match=JOBS_VARIABLE):
        Workspace(tmp_path)


def test_a_sample_is_solved_once_for_all_visitors(tmp_path):
    workspace = Workspace(tmp_path)
    first = workspace.create_solved(TABLES, "Sample")
    assert workspace.jobs.find(first, SOLVE).wait(PATIENCE)
    second = workspace.create_solved(TABLES, "Sample")
    assert workspace.jobs.find(second, SOLVE) is None
    assert [workspace.store.design(each).result.cost for each in (first, second)] == [150, 150]


def test_an_infeasible_project_keeps_its_conflict(tmp_path):
    workspace = Workspace(tmp_path)
    project = workspace.create_solved(set_setting(TABLES, "transfer_time", "5"), "Too slow")
    assert workspace.jobs.find(project, SOLVE).wait(PATIENCE)
    assert workspace.store.design(project).result.conflict.causes


@pytest.fixture
def solving(tmp_path, monkeypatch):
    """Starts a solve that reports this result and goes on, in a project whose cheapest line is known."""
    workspace = Workspace(tmp_path)
    project = workspace.store.create(TABLES)
    workspace.store.keep_design(project, Design.solved(TABLES, CHEAPEST))

    def start(tables, result):
        work = UntilStopped(result, result)
        monkeypatch.setattr(workspace_module, "design", lambda *_, start, progress, stop, workers: work(progress, stop))
        job = workspace.solve(project, tables)
        assert work.began.wait(PATIENCE)
        return workspace, project, job

    yield start
    workspace.jobs.abandon(project)


EDITED = set_cell(TABLES, "blocks", 4, "cost", "500")


@pytest.mark.parametrize(
    ("tables", "found", "kept"),
    [(EDITED, DEARER, DEARER), (EDITED, Result("unknown"), CHEAPEST), (TABLES, DEARER, CHEAPEST)],
)
def test_the_best_so_far_is_saved_but_never_over_a_better_answer(solving, tables, found, kept):
    workspace, project, _ = solving(tables, found)
    assert workspace.store.design(project).result == kept


def test_a_running_solve_does_not_replace_a_line_chosen_after_it_began(solving):
    workspace, project, job = solving(EDITED, DEARER)
    workspace.keep_design(project, Design(EDITED, CHEAPEST.line))
    assert job.wait(PATIENCE)
    assert workspace.store.design(project) == Design(EDITED, CHEAPEST.line)
