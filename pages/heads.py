"""The catalogue of spindle heads with their pins, the types to build heads from, and times by product."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.text import counted
from linedesign.dashboard.widgets.editor import table_editor
from linedesign.tables.schema import TABLES

page = open_page("heads")
labels = {"blocks": "Catalogue", "head_types": TABLES["head_types"].label, "times": TABLES["times"].label}
linked = st.query_params.get("table", "")
first = (
    linked
    if linked in labels
    else "head_types"
    if page.tables.head_types.rows and not page.tables.blocks.rows
    else "blocks"
)
key = page.key(f"heads-{linked}")
name = st.segmented_control(
    "Table",
    list(labels),
    default=st.session_state.setdefault(f"{key}-first", first),
    required=True,
    format_func=lambda each: labels[each],
    key=key,
    label_visibility="collapsed",
)
if name != "blocks":
    st.caption(TABLES[name].help)
with st.container():  # Always there, so that the grid keeps its place and its cursor.
    for other in (each for each in labels if each != name):
        if faults := sum(fault.table == other for fault in page.validation.faults):
            st.error(f"{labels[other]}: {counted(faults, 'problem')}")
table_editor(page, name)
if name == "head_types":
    page.link("operations", "With a head type here, the operations have columns for kind, spindles, stroke and feed")
