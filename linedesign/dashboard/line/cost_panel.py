"""The cost a part, the same plan on machining centres, and the volume from which the line pays."""

from functools import partial
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.drawing import show_drawing
from linedesign.dashboard.widgets.lacking import link_lacking
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import show_sheet
from linedesign.studies.quotation.break_even import SECONDS_A_VOLUME, BreakEven, solve_volumes
from linedesign.studies.quotation.examples import with_example_costing
from linedesign.views.charts.break_even import break_even_chart
from linedesign.views.documents.cost_tables import CostReport, break_even_table, break_even_text
from linedesign.views.documents.handover import Handover
from linedesign.workspace.jobs import Job
from linedesign.workspace.stored_break_even import break_even_key, keep_break_even, known_break_even
from linedesign.workspace.workspace import SOLVE

BREAK_EVEN = "break_even"


def cost_panel(page: Page, handover: Handover) -> None:
    costs = CostReport(handover.problem, handover.line)
    with st.container(border=True, key="cost-a-part"):
        st.subheader("Cost a part, and why not machining centres?", anchor=False)
        if costs.headline:
            st.markdown(plain(costs.headline))
            if costs.examples_note:
                st.markdown(f":orange-badge[:material/info: Examples] :small[{plain(costs.examples_note)}]")
            show_sheet(costs.comparison())
        link_lacking(page, costs.lacking)
        _examples_button(page, costs)
        if costs.can_compare:
            _break_even(page, handover)
        if costs.headline:
            st.caption(plain(" ".join(costs.caveats)))
            page.link("settings", "Change these figures", setting="write_off")


def _examples_button(page: Page, costs: CostReport) -> None:
    problem = page.problem

    def add() -> None:
        assert problem
        page.save(with_example_costing(page.tables, problem), "Add example costs")

    if problem and any(each.setting for each in costs.lacking):
        st.button(
            "Add example costs",
            icon=":material/payments:",
            help="Invented figures for the write-off, the running costs and a machining centre, to type your own over.",
            on_click=add,
        )


def _break_even(page: Page, handover: Handover) -> None:
    study = None if page.outdated else known_break_even(page.store, page.id, handover)
    if (job := page.job(BREAK_EVEN)) and job.tag != break_even_key(handover.problem):
        job.stop()
    if study is None:
        st.caption("To find the volume from which a line pays, first design one for the present data.")
        return

    def describe(job: Job[Any]) -> str:
        return f"Solving other volumes: {counted(len((job.latest or study).solved), 'volume')} done"

    def has_news(job: Job[Any]) -> bool:
        return job.latest is not None and not job.latest.solved.keys() <= study.solved.keys()

    is_begun = len(study.solved) > 1
    is_running = job_progress(page, BREAK_EVEN, describe, has_news=has_news)
    if not is_running and study.next_volume():
        st.button(
            "Carry on" if is_begun else "Find the break-even",
            icon=":material/ssid_chart:",
            help=f"Designs a line for each of about ten volumes, for up to {SECONDS_A_VOLUME} s each.",
            disabled=SOLVE in page.active_jobs,
            on_click=_start,
            args=(page, study),
        )
    if is_begun:
        st.markdown(plain(("So far: " if study.next_volume() else "") + break_even_text(study)))
        show_drawing(break_even_chart(study, "A line for each volume"), page.key("break-even"))
        with st.expander("The volumes that were solved"):
            show_sheet(break_even_table(study))


def _start(page: Page, study: BreakEven) -> None:
    carry_on = partial(solve_volumes, study, workers=page.tab.workers)
    keep = partial(keep_break_even, page.store, page.id)
    tag = break_even_key(study.problem)
    page.start_job(BREAK_EVEN, lambda progress, stop: carry_on(progress=progress, stop=stop), keep, tag)
