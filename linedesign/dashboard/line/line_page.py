"""The parts of the Line page."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.mark_installed import mark_installed_button
from linedesign.dashboard.widgets.result_panel import result_panel
from linedesign.dashboard.widgets.solve_progress import show_no_line, solve_progress
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.pricing import price
from linedesign.solvers import METHODS
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.workspace.saved_line import Design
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
    solve_progress(page)
    design = page.design
    with st.container():
        if page.problem is None:
            page.show_unfinished()
        elif design is None and page.job(SOLVE) is None:
            st.info("The data is complete. Press Solve to design the line.", icon=":material/info:")
        if design and page.outdated:
            _show_outdated(page, design)
        if design and design.result is None:
            text = "This line was made by hand. Solve replaces it here; the Board page keeps it."
            st.info(text, icon=":material/back_hand:")
        show_no_line(page)
    if design and design.line:
        result_panel(design.problem, design.line, design.result, page.key("line"), page.outdated)
        _next_steps(page)
    if design and (result := design.result):
        st.caption(plain(" ".join([f"Method {result.method}, {result.seconds:.1f} s.", *result.notes])))


def _next_steps(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        page.link("what_if", "Try another takt or demand")
        page.link("board", "Move or pin heads")
        if page.tables.installed.rows:
            page.link("reconfigure", "See the work order")
        page.link("export", "Workbook and report")
        st.space("stretch")
        mark_installed_button(page)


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
    can_solve = page.problem and SOLVE not in page.active_jobs
    st.warning(f"{text} Press Solve." if can_solve else text, icon=":material/history:")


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
