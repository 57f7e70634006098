"""Named snapshots of the data and the line, side by side."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.what_if import scenarios
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.simulating import simulating
from linedesign.workspace.workspace import SOLVE

page = open_page("scenarios")
with simulating(page):
    if not job_progress(page, SOLVE, lambda _: "Designing the line"):
        scenarios.keep_form(page)
    kept = page.store.scenarios(page.id)
    with st.container(border=bool(kept), gap="xsmall"):
        chosen = scenarios.choose(page, kept)
    if len(chosen) > 1:
        scenarios.compare(page, chosen)
    elif len(kept) > 1:
        st.caption("Tick two or more scenarios to compare them.")
    else:
        st.caption("It takes two to compare. Keep one, then change the data or try a what-if, and keep that.")
        page.link("what_if", "Try a what-if")
