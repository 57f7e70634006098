"""A second solve, in the background, that puts the project's line in proportion."""

from functools import partial

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.output.pacing import solve

SECONDS = 10


def alternative_result(page: Page, kind: str, variant: Problem, current: Result, doing: str) -> Result | None:
    """Solve `variant` once, starting from the current line. None while it runs, and if it has failed."""
    job, question = page.job(kind), (variant, current.line)
    if job is None or job.tag != question:
        job = page.start_solve(kind, variant, partial(solve, time_limit=SECONDS, start=current.line), question)
    return None if job_progress(page, kind, lambda _: doing, time_limit=SECONDS) or job.error else job.latest
