"""The project's solve, on any page that starts it or shows its line."""

from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.wording import no_line_verdict, with_table_labels
from linedesign.model.numbers import readable
from linedesign.model.result import Result
from linedesign.studies.figures import proof
from linedesign.views.solver_words import notes_of
from linedesign.workspace.earlier_line import earlier_line
from linedesign.workspace.jobs import Job
from linedesign.workspace.saved_line import Design
from linedesign.workspace.workspace import SOLVE


def solve_progress(page: Page) -> bool:
    """Follow the solve, draw the page again at each better line, and say so if it ends with none."""
    job, shown = page.job(SOLVE), page.design

    def has_better_line(_: Job[Any]) -> bool:
        latest = page.store.design(page.id)
        return latest is not None and (shown is None or _is_news(latest, shown))

    limit = job.tag if job and isinstance(job.tag, int | float) else None
    solving = job_progress(page, SOLVE, lambda job: _best_so_far(page, job), time_limit=limit, has_news=has_better_line)
    with st.container():
        if job and not solving and not job.error and _says_nothing(job.latest):
            _show_nothing_found(job)
    return solving


def _says_nothing(result: Result | None) -> bool:
    return result is None or (result.status == "unknown" and result.conflict is None)


def _is_news(latest: Design, shown: Design) -> bool:
    """A better bound alone is left to the progress bar."""
    is_proven, was_proven = (each.result is not None and each.result.status == "optimal" for each in (latest, shown))
    return (latest.line, latest.tables) != (shown.line, shown.tables) or (is_proven and not was_proven)


def show_no_line(page: Page) -> bool:
    """If it is proven that the present data has no line, say why and where to go. Say whether it is."""
    result = page.design.result if page.design else None
    if result is None or (conflict := result.conflict) is None or page.outdated:
        return False
    st.error(f"{no_line_verdict(result)} {plain(with_table_labels(conflict.summary))}", icon=":material/block:")
    with st.container(gap="xsmall"):
        for cause in conflict.causes[:FAULTS_SHOWN]:
            page.link_to_row(cause.table, cause.row, cause.text)
    repairs = counted(len(conflict.repairs), "checked repair") if conflict.repairs else "repairs"
    page.link("why_not", f"Why not? See the explanation and {repairs}")
    if earlier_line(page.store, page.id):
        st.caption("The line that you had before is kept. It comes back with Undo, or when you change the data.")
    return True


def _show_nothing_found(job: Job[Result]) -> None:
    notes = " ".join(notes_of(job.latest) if job.latest else ())
    if job.stopped:
        st.info("The search was stopped before it found a line.", icon=":material/stop:")
    else:
        text = "The search ended with no line, and no proof that none exists. Try a longer time limit."
        st.warning(plain(f"{text} {notes}"), icon=":material/timer_off:")


def _best_so_far(page: Page, job: Job[Result]) -> str:
    result, currency = job.latest, page.tables.setting("currency")
    if result and result.status == "infeasible":
        return "No line exists. Looking for the cause, and for repairs"
    if result is None or result.cost is None:
        return " ".join(["Looking for a first line", *(f"· {note}" for note in (notes_of(result) if result else ()))])
    if result.status == "optimal":
        return f"{readable(result.cost, currency)} is proven cheapest. Choosing among the lines of this cost"
    return f"Best so far: {readable(result.cost, currency)}, {proof(result, currency)}"
