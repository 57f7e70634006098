"""The parts of the Line page."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.line.cost_panel import cost_panel
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.mark_installed import mark_installed_button
from linedesign.dashboard.widgets.real_output import real_output
from linedesign.dashboard.widgets.result_panel import built_heads, result_panel
from linedesign.dashboard.widgets.solve_progress import show_no_line, solve_progress
from linedesign.model.line import Line
from linedesign.solvers import METHODS, MOST_WORKERS, default_workers
from linedesign.studies.figures import FALLS_SHORT
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.views.solver_words import METHOD_NAMES, notes_of
from linedesign.workspace.saved_line import Design
from linedesign.workspace.workspace import SOLVE, TIME_LIMIT

_METHODS_HELP = (
    "**Automatic** is the fastest, and exact. **Integer program** is one exact model, slow beyond about 40 operations. "
    "**As published** is the method of Belmokhtar, Bratcu and Dolgui, which may miss the cheapest line."
)


def solve_bar(page: Page) -> None:
    def solve() -> None:
        page.tab.workers = st.session_state["workers"]
        page.solve(st.session_state["method"], st.session_state["time_limit"])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Method",
            METHODS,
            format_func=METHOD_NAMES.__getitem__,
            key="method",
            help=_METHODS_HELP,
            width=160,
            persist_state="session",
        )
        st.number_input(
            "Time limit (s)",
            min_value=1,
            max_value=24 * 3600,
            value=TIME_LIMIT,
            step=10,
            key="time_limit",
            help="The search ends sooner once the cheapest line is proven.",
            width=130,
            persist_state="session",
        )
        page.tab.workers = st.number_input(
            "Workers",
            min_value=1,
            max_value=MOST_WORKERS,
            value=default_workers(),
            key="workers",
            help="How many processes search at once, here and on the other pages. More than the cores do not help.",
            width=90,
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
        handover = _judged(page, design, design.line)
        result_panel(handover.problem, design.line, handover.result, page.key("line"), page.outdated)
        real_output(page, handover.problem, design.line)
        cost_panel(page, handover)
        built_heads(page, handover.problem, design.line, page.key("line"))
        _next_steps(page)
    if design and (result := design.result) and SOLVE not in page.active_jobs:
        method = METHOD_NAMES.get(result.method, "Automatic").lower()
        st.caption(plain(" ".join([f"Method: {method}, {result.seconds:.1f} s.", *notes_of(result)])))


def _next_steps(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        page.link("what_if", "Try another takt or demand")
        page.link("board", "Move or pin heads" + ", or place buffers" * bool(page.tables.setting("max_buffer")))
        if page.tables.installed.rows:
            page.link("reconfigure", "See the work order")
        page.link("export", "Offer, reports and workbook")
        st.space("stretch")
        mark_installed_button(page)


def _show_outdated(page: Page, design: Design) -> None:
    verdict, can_solve = "", page.problem is not None and SOLVE not in page.active_jobs
    if design.line and page.problem:
        now = _judged(page, design, design.line)
        if now.violations:
            verdict = f"With the new data it breaks {counted(len(now.violations), 'rule')}."
        elif now.figures.falls_short:
            verdict = f"With the new data it {FALLS_SHORT}."
            can_solve = False  # It keeps the takts, so a solve would fall short again.
        else:
            verdict = "With the new data it is still valid, but may not be the cheapest."
    subject = "The line below was designed" if design.line else "No line existed"
    text = f"**Outdated.** {subject} for earlier data. {plain(verdict)}"
    st.warning(f"{text} Press Solve." if can_solve else text, icon=":material/history:")


def _judged(page: Page, design: Design, line: Line) -> Handover:
    """An outdated line is checked, priced and timed by the present data, if that is valid."""
    if page.outdated and page.problem:
        return Handover(page.problem, line)
    # The present data may have other costs a part, which do not outdate a line.
    return Handover(page.problem or design.problem, line, design.result)


def _download(page: Page, design: Design, line: Line) -> None:
    handover = _judged(page, design, line)
    st.download_button(
        "Download CSV",
        lambda: export(handover, "csv"),
        page.file_name("line.csv"),
        "text/csv",
        help="One row for each head. The Export page has a workbook and a report too.",
        icon=":material/download:",
        on_click="ignore",
    )
