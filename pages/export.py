"""The line as an offer and a layout for the customer, and as a report, a workbook, CSV or JSON for the builder."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.line import export_page
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import broken_rules, shortfall
from linedesign.dashboard.widgets.simulating import simulating
from linedesign.workspace.workspace import SOLVE

page = open_page("export")
job_progress(page, SOLVE, lambda _: "Designing the line")
design = page.require_design()
with simulating(page):
    handover = export_page.handover_now(page, design)
    with st.container():  # Always there, so that a warning does not shift and reset the inputs.
        if page.outdated:
            judged = "the present data, and claim no proof" if page.problem else "the data that it was designed for"
            st.warning(
                f"The data has changed since this line was designed. The files judge it by {judged}.",
                icon=":material/history:",
            )
            page.link("", "Design it again on the Line page")
        broken_rules(handover.problem, handover.line)
        shortfall(handover.figures)
    export_page.for_the_customer(page, design, handover)
    export_page.for_the_builder(page, design, handover)
    export_page.what_the_files_say(handover)
