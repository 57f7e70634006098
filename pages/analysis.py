"""The chapter's steps on the open project, one at a time."""

import streamlit as st

from linedesign.dashboard import analysis_graphs, analysis_results
from linedesign.dashboard.analysis_parts import analysis_of
from linedesign.dashboard.shell import open_page
from linedesign.dashboard.text import plain
from linedesign.dashboard.visit import NOTE

STEPS = {
    "1 · Products": analysis_graphs.products,
    "2 · Superposed": analysis_graphs.superposed,
    "3 · Merged graph": analysis_graphs.merged,
    "4 · Circuits": analysis_graphs.circuits,
    "5 · Heads ruled out": analysis_results.ruled_out,
    "6 · Station windows": analysis_results.windows,
    "7 · Model": analysis_results.model,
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
