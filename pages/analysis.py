"""The chapter's steps on the open project, one at a time."""

import streamlit as st

from linedesign.dashboard.analysis import graph_steps, result_steps
from linedesign.dashboard.analysis.step_parts import analysis_of
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.frame.visit import NOTE
from linedesign.dashboard.text import plain

STEPS = {
    "1 · Products": graph_steps.products,
    "2 · Superposed": graph_steps.superposed,
    "3 · Merged graph": graph_steps.merged,
    "4 · Circuits": graph_steps.circuits,
    "5 · Heads ruled out": result_steps.ruled_out,
    "6 · Station windows": result_steps.windows,
    "7 · Model": result_steps.model,
}

page = open_page("analysis")
analysis = analysis_of(page.require_problem())
step = st.segmented_control(
    "Step",
    list(STEPS),
    default="3 · Merged graph",
    required=True,
    key="analysis-step",
    help="The steps of the method of Belmokhtar, Bratcu and Dolgui (2006), in order.",
)
STEPS[step](page, analysis)
if note := page.document(NOTE):
    st.caption(plain(note))
