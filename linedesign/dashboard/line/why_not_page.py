"""The parts of the Why not? page."""

import threading
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import shortfall
from linedesign.dashboard.widgets.save_heads import save_heads
from linedesign.dashboard.widgets.solve_progress import solve_progress
from linedesign.dashboard.wording import no_line_verdict, with_table_labels
from linedesign.model.conflict import Cause, Conflict, Repair
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.figures import figures
from linedesign.studies.table_changes import apply_edits
from linedesign.studies.why_not.explain import explain
from linedesign.tables.schema import TABLES
from linedesign.workspace.past_solves import keep_finding
from linedesign.workspace.saved_line import Design

LONGER_SECONDS = 120
MOST_LINKS = 200
JOB = "why-not"


def show_why_not(page: Page, problem: Problem) -> None:
    busy = solve_progress(page) | job_progress(page, JOB, lambda _: "Searching", time_limit=LONGER_SECONDS)
    result = page.design.result if page.design and not page.outdated else None
    if result and result.conflict and _same_rows(page):
        _conflict(page, result, result.conflict)
        _repairs(page, problem, result.conflict, busy)
        if not busy and not _is_about_output(result.conflict):
            tip = f"Spend up to {LONGER_SECONDS} s on a smaller set of causes, and on more repairs."
            st.button("Search for longer", help=tip, on_click=_search_longer, args=(page, problem, result))
    elif result and result.line and result.cost is not None:
        cost = plain(readable(result.cost, problem.settings.currency))
        st.success(
            f"**A valid line exists**, at {cost}. There is nothing to explain.",
            icon=":material/check_circle:",
        )
        shortfall(figures(problem, result.line))
        page.link("", "See the line")
    elif not busy:
        st.info(
            "The data as it is now has not been solved. Solve it to learn if a line exists.",
            icon=":material/info:",
        )
        tip = "If there is no line, this page then says why."
        st.button("Solve", help=tip, on_click=page.solve, type="primary", icon=":material/play_arrow:")


def _same_rows(page: Page) -> bool:
    """Causes and repairs cite rows, so the same problem in other rows is not enough."""
    return page.design is not None and all(
        (table, table.numbers) == (page.tables[name], page.tables[name].numbers)
        for name, table in page.design.tables.items()
    )


def _is_about_output(conflict: Conflict) -> bool:
    return any(cause.table == "stops" for cause in conflict.causes)


def _conflict(page: Page, result: Result, conflict: Conflict) -> None:
    st.error(f"{no_line_verdict(result)} {plain(with_table_labels(conflict.summary))}", icon=":material/block:")
    st.subheader("What cannot hold together", anchor=False)
    if _is_about_output(conflict):
        st.caption("The demand, and the stops that cost most. Click one to open it.")
    elif conflict.irreducible:
        st.caption("No line keeps all of these, so at least one must change. Click one to open it.")
    else:
        st.caption("These leave no line, but the set may be larger than it need be. The surest causes come first.")
    _links(page, conflict.causes[:FAULTS_SHOWN])
    if others := conflict.causes[FAULTS_SHOWN:]:
        with st.expander(counted(len(others), "more row")):
            _links(page, others[:MOST_LINKS])
            st.text("\n".join(map(_cited, others[MOST_LINKS:])))


def _links(page: Page, causes: tuple[Cause, ...]) -> None:
    with st.container(gap="xsmall"):
        for cause in causes:
            page.link_to_row(cause.table, _row_on_screen(cause), _cited(cause))


def _row_on_screen(cause: Cause) -> int | None:
    """The settings are a form, which shows no rows."""
    return None if cause.table == "line" else cause.row


def _cited(cause: Cause) -> str:
    row = _row_on_screen(cause)
    return f"{cause.text} ({TABLES[cause.table].label}{f', row {row}' if row else ''})"


def _repairs(page: Page, problem: Problem, conflict: Conflict, busy: bool) -> None:
    def apply(repair: Repair) -> None:
        if save_heads(page, apply_edits(page.tables, repair.edits), with_table_labels(repair.text)):
            page.notify("The repair is in your tables. Undo takes it back.")
            page.solve()

    if not conflict.repairs:
        if not busy:
            st.info("No repair was confirmed in the time allowed. Change a row above, or search for longer.")
        return
    st.subheader("Repairs", anchor=False)
    st.caption("Any one is enough: a solve has found a valid line after each. Check that the part allows it.")
    for number, repair in enumerate(conflict.repairs):
        text, cost, button = st.container(border=True).columns([6, 2, 1], vertical_alignment="center")
        text.markdown(plain(with_table_labels(repair.text)))
        amount = plain(readable(repair.cost, problem.settings.currency))
        subject = "the change" if problem.installed else "the line"
        cost.markdown(f"**{amount}**  \n:small[for {subject}, {'proven cheapest' if repair.optimal else 'or less'}]")
        tip = "Make this change in the tables, and solve."
        button.button("Apply", page.key(f"repair-{number}"), tip, apply, (repair,), width="stretch")


def _search_longer(page: Page, problem: Problem, result: Result) -> None:
    def work(_: Callable[[Conflict], None], stop: threading.Event) -> Conflict:
        found = explain(problem, LONGER_SECONDS, stop=stop, workers=page.tab.workers)
        keep_finding(page.store, page.id, problem, replace(result, conflict=found))
        return found

    def keep(found: Conflict) -> None:
        """Not over an answer to newer data; and a search that was stopped early takes nothing away."""
        design, known = page.store.design(page.id), result.conflict
        if known and design and design.result == result:
            smaller = min(found, known, key=lambda each: (not each.irreducible, len(each.causes)))
            best = replace(smaller, repairs=max(found.repairs, known.repairs, key=len))
            page.store.keep_design(page.id, Design.solved(design.tables, replace(result, conflict=best)))

    page.start_job(JOB, work, keep)
