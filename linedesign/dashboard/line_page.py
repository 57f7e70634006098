"""The parts of the Line page."""

from typing import Any

import streamlit as st

from linedesign.dashboard.page import Page
from linedesign.dashboard.progress import job_progress
from linedesign.dashboard.result_panel import result_panel
from linedesign.dashboard.text import counted, plain
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.pricing import price
from linedesign.model.result import Result
from linedesign.solvers import METHODS
from linedesign.studies.figures import proof
from linedesign.views.exports import export
from linedesign.views.handover import Handover
from linedesign.workspace.design import Design
from linedesign.workspace.jobs import Job
from linedesign.workspace.workspace import SOLVE, TIME_LIMIT

_METHODS_HELP = (
    "auto: the fastest, and exact. mip: one exact mixed-integer model, slow beyond about 40 operations. "
    "published: the method of Belmokhtar, Bratcu and Dolgui, which may miss the cheapest line."
)


def solve_bar(page: Page) -> None:
    def solve() -> None:
        page.solve(st.session_state["method"], st.session_state["time_limit"])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("Method", METHODS, key="method", help=_METHODS_HELP, width=140, persist_state="session")
        st.number_input(
            "Time limit (s)",
            min_value=1,
            max_value=24 * 3600,
            value=TIME_LIMIT,
            step=10,
            key="time_limit",
            help="The search ends sooner once the cheapest line is proven.",
            width=160,
            persist_state="session",
        )
        st.button(
            "Solve",
            type="primary",
            icon=":material/play_arrow:",
            help="Design the cheapest line for the data as it is now.",
            disabled=page.problem is None,
            on_click=solve,
        )
        st.space("stretch")
        if page.design and page.design.line:
            _download(page, page.design, page.design.line)


def show_line(page: Page) -> None:
    job = page.job(SOLVE)
    shown = page.design

    def redraw_if_better(_: Job[Any]) -> None:
        latest = page.store.design(page.id)
        if latest and (shown is None or (latest.line, latest.tables) != (shown.line, shown.tables)):
            st.rerun()

    limit = job.tag if job and isinstance(job.tag, int | float) else None
    solving = job_progress(page, SOLVE, lambda job: _best_so_far(page, job), redraw_if_better, limit)
    with st.container():
        if page.problem is None:
            page.show_unfinished()
        if job and not solving and not job.error and (job.latest is None or job.latest.status == "unknown"):
            _show_nothing_found(job)
        if shown is None and page.problem and job is None:
            st.info("The data is complete. Press Solve to design the line.", icon=":material/info:")
        if shown and page.outdated:
            _show_outdated(page, shown)
    if shown:
        _show_design(page, shown)


def _show_design(page: Page, design: Design) -> None:
    result = design.result
    if design.line:
        with st.container():
            if result is None:
                st.info("This line was made by hand. Solve replaces it here.", icon=":material/back_hand:")
        result_panel(design.problem, design.line, result, page.key("line"))
    elif result and not page.outdated:
        _show_conflict(page, result)
    if result:
        notes = " ".join(result.notes)
        st.caption(plain(f"Method {result.method}, {result.seconds:.1f} s. {notes}"))


def _show_conflict(page: Page, result: Result) -> None:
    conflict = result.conflict
    summary = plain(conflict.summary) if conflict else ""
    st.error(f"**No valid line exists.** {summary}", icon=":material/block:")
    with st.container(gap=None):
        for cause in conflict.causes if conflict else ():
            page.link_to_row(cause.table, cause.row, cause.text)
    repairs = counted(len(conflict.repairs), "checked repair") if conflict and conflict.repairs else "repairs"
    page.link("why_not", f"Why not? See the explanation and {repairs}")


def _show_outdated(page: Page, design: Design) -> None:
    verdict = ""
    if design.line and page.problem:
        if broken := check(page.problem, design.line):
            verdict = f"With the new data it breaks {counted(len(broken), 'rule')}: {broken[0].text}"
        else:
            cost = readable(price(page.problem, design.line).total, page.problem.settings.currency)
            verdict = f"With the new data it is still valid, at {cost}, but may not be the cheapest."
    subject = "The line below was designed" if design.line else "No line existed"
    text = f"**Outdated.** {subject} for earlier data. {plain(verdict)}"
    st.warning(f"{text} Press Solve." if page.problem else text, icon=":material/history:")


def _show_nothing_found(job: Job[Result]) -> None:
    notes = " ".join(job.latest.notes if job.latest else ())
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
        return " ".join(
            ["Looking for a first line", *(f"· {note}" for note in (result.notes if result else ()))]
        )
    return f"Best so far: {readable(result.cost, currency)}, {proof(result, currency)}"


def _download(page: Page, design: Design, line: Line) -> None:
    """An outdated line is exported against the present data, so that the file names what it now breaks."""
    handover = Handover(design.problem, line, design.result)
    if page.outdated and page.problem:
        handover = Handover(page.problem, line)
    st.download_button(
        "Download CSV",
        lambda: export(handover, "csv"),
        "line.csv",
        "text/csv",
        help="One row for each head. The Export page has a workbook and a report too.",
        icon=":material/download:",
        on_click="ignore",
    )
