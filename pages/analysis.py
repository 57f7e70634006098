"""The chapter's steps on the open project, one at a time."""

import streamlit as st

from linedesign.dashboard.analysis import graph_steps, result_steps
from linedesign.dashboard.analysis.step_parts import analysis_of
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.frame.visit import NOTE
from linedesign.dashboard.text import plain

page = open_page("analysis")
analysis = analysis_of(page.require_problem())
shown = {"Products": graph_steps.products, "Superposed": graph_steps.superposed, "Merged graph": graph_steps.merged}
if analysis.problem.head_types:
    shown |= {"Built heads": result_steps.built_heads}
if analysis.problem.blocks:
    shown |= {"Circuits": graph_steps.circuits, "Heads ruled out": result_steps.ruled_out}
shown |= {"Station windows": result_steps.windows, "Model": result_steps.model}
steps = {f"{number} · {title}": show for number, (title, show) in enumerate(shown.items(), 1)}
step = st.segmented_control(
    "Step",
    list(steps),
    default="3 · Merged graph",
    required=True,
    key="analysis-step",
    help="The steps of the method of Belmokhtar, Bratcu and Dolgui (2006), in order.",
)
steps[step](page, analysis)
if note := page.document(NOTE):
    st.caption(plain(note))
