"""What one server holds for all its visitors: the store, and the jobs that fill it."""

import os
import threading
from collections.abc import Callable
from pathlib import Path

import platformdirs

from linedesign.model.errors import Fault, InputError
from linedesign.model.result import Result
from linedesign.studies.solve_or_explain import design
from linedesign.tables.edits import as_new_project, set_setting
from linedesign.tables.table import Tables
from linedesign.views.documents.handover import UNTITLED
from linedesign.workspace.jobs import Job, Jobs
from linedesign.workspace.past_lines import past_line, remember_line
from linedesign.workspace.past_solves import keep_finding
from linedesign.workspace.renames import carry_step
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Store

DATA_DIR_VARIABLE = "LINEDESIGN_DATA_DIR"
JOBS_VARIABLE = "LINEDESIGN_JOBS"
JOBS_AT_ONCE = 2
TIME_LIMIT = 30
SOLVE = "solve"


def data_folder() -> Path:
    """Where saved work is kept: as the environment says, or else in the user's data folder."""
    return Path(os.environ.get(DATA_DIR_VARIABLE) or platformdirs.user_data_dir("linedesign", False))


def where_work_is_saved() -> str:
    """For the user, once the folder exists: only then does Microsoft Store Python tell where it has really put it."""
    folder = data_folder().resolve()
    text = f"Projects are saved in {folder}"
    if any(part.startswith("PythonSoftwareFoundation.") for part in folder.parts):
        text += "\nWindows deletes that folder when this Python is uninstalled. Keep a copy, or use --data-dir."
    return text


def jobs_at_once() -> int:
    text = os.environ.get(JOBS_VARIABLE) or str(JOBS_AT_ONCE)
    if not text.isdecimal() or int(text) < 1:
        raise InputError([Fault(f'{JOBS_VARIABLE} is "{text}".', "Set it to a whole number above 0.")])
    return int(text)


class Workspace:
    """The store and the background jobs of one data folder."""

    def __init__(self, folder: Path) -> None:
        self.jobs = Jobs(jobs_at_once())
        self.store = Store(folder)
        self._proven: dict[Tables, Result] = {}

    def create_solved(self, tables: Tables, name: str = UNTITLED, workers: int | None = None) -> str:
        """A new project whose solve has begun, if its tables are valid.

        Every visitor starts from the same sample: once its cheapest line is proven, nobody queues for it.
        """
        tables = as_new_project(tables)
        project, data = self.store.create(tables, name), set_setting(tables, "name", "")
        if known := self._proven.get(data):
            self.store.keep_design(project, Design.solved(tables, known))
        elif validated(tables).problem:
            self.solve(project, tables, workers=workers, proven=lambda result: self._proven.setdefault(data, result))
        return project

    def solve(
        self,
        project: str,
        tables: Tables,
        method: str = "auto",
        time_limit: float = TIME_LIMIT,
        workers: int | None = None,
        proven: Callable[[Result], object] | None = None,
    ) -> Job[Result]:
        """Solve in the background, from the current line. Each improvement is saved as the current line."""
        problem, earlier = validated(tables).require(), self.store.design(project)
        remember_line(self.store, project)
        # The published method is there to be compared with: it must find its own line.
        start = earlier.line if earlier and method != "published" else None

        def work(progress: Callable[[Result], None], stop: threading.Event) -> Result:
            result = design(problem, method, time_limit, start=start, progress=progress, stop=stop, workers=workers)
            keep_finding(self.store, project, problem, result)
            return result

        def keep(result: Result) -> None:
            if _worth_keeping(result, earlier.result if earlier and earlier.answers(problem) else None):
                self.store.keep_design(project, Design.solved(tables, result))
            if proven and result.status == "optimal":
                proven(result)

        return self.jobs.start(project, SOLVE, work, keep, tag=time_limit)

    def keep_design(self, project: str, chosen: Design) -> None:
        """Make this the current line. A solve that is still running must not replace it."""
        if job := self.jobs.find(project, SOLVE):
            job.abandon()
        remember_line(self.store, project)
        self.store.keep_design(project, chosen)

    def step(self, project: str, seen: Tables, steps: int) -> bool:
        """Undo (-1) or redo (1), with the line that the data had then. False if the tables are no longer `seen`."""
        remember_line(self.store, project)
        if not (self.store.step(project, seen, steps) and (now := self.store.open(project))):
            return False
        carry_step(self.store, project, seen, now.tables, (now.redo if steps < 0 else now.undo) or "")
        if (past := past_line(self.store, now)) and not past.answers(validated(seen).problem):
            self.keep_design(project, past)
        return True

    def delete(self, project: str) -> None:
        self.jobs.abandon(project)
        self.store.delete(project)


def _worth_keeping(result: Result, earlier: Result | None) -> bool:
    """A solve cut short replaces neither a line with nothing, nor a better answer to the same data."""
    if result.cost is None:
        return result.status == "infeasible" or result.conflict is not None
    if earlier is None or earlier.cost is None or result.status == "optimal":
        return True
    return result.cost < earlier.cost or (result.cost == earlier.cost and _bound_as_good(result, earlier))


def _bound_as_good(result: Result, earlier: Result) -> bool:
    return earlier.bound is None or (result.bound is not None and result.bound >= earlier.bound)
