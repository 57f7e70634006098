"""A background job's progress, with its Stop button."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.views.solver_words import with_labels
from linedesign.workspace.jobs import Job

POLL_SECONDS = 0.4


def job_progress(
    page: Page,
    kind: str,
    describe: Callable[[Job[Any]], str] = lambda job: "Working",
    live: Callable[[Job[Any]], None] | None = None,
    time_limit: float | None = None,
    has_news: Callable[[Job[Any]], bool] = lambda job: False,
) -> bool:
    """Say if the job is active, and meanwhile follow it with `live` below. Its end or its news redraws the page."""
    job = page.job(kind)
    active = job is not None and (job.active or kind in page.active_jobs)
    is_poll = False

    @st.fragment(run_every=POLL_SECONDS)
    def follow() -> None:
        if job is None or not job.active:
            st.rerun()
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            text = plain(_status(page, job, describe))
            if time_limit:
                st.progress(min(1.0, job.seconds / time_limit), text)
            else:
                st.markdown(f":material/hourglass_top: {text}", width="stretch")
            _stop_button(job)
        # Only from a poll: news that comes faster than the page is drawn would keep it from ever ending.
        if is_poll and has_news(job):
            st.rerun()
        if live:
            live(job)

    with st.container(key=f"job-{kind}"):
        if active:
            follow()
            is_poll = True
        elif job and job.error and job.error not in page.failures_shown:
            page.failures_shown.add(job.error)
            st.error(plain(with_labels(job.error)), icon=":material/error:")
    return active


def _stop_button(job: Job[Any]) -> None:
    """A button's click is sent once, and a redraw can swallow it. A choice is sent again with every poll."""
    label = ":material/stop: Stop"
    if st.pills("End the calculation", [label], key=f"stop-{job.id}", label_visibility="collapsed"):
        job.stop()


def _status(page: Page, job: Job[Any], describe: Callable[[Job[Any]], str]) -> str:
    if job.stopped:
        return "Stopping…"
    jobs = page.workspace.jobs
    if job.queued and (ahead := jobs.ahead_of(job)):
        return f"Queued behind {counted(ahead, 'calculation')}: this server runs {jobs.limit} at a time."
    return f"{describe(job)} · {job.seconds:.0f} s"
