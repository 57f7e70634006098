"""The settings of the line."""

import streamlit as st

from linedesign.dashboard.data.settings_form import GROUPS, setting_input
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_faults, table_grid

page = open_page("settings")
left, right = st.container(key="stacking-settings").columns([3, 1])
with left:
    for title, names in GROUPS.items():
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{title}**")
            with st.container(horizontal=True, key=f"inputs-{names[0]}"):
                for name in names:
                    setting_input(page, name)
    tip = "The same settings with their row numbers, and any rows or columns of your own."
    if st.toggle("Show as a table", "row" in st.query_params, help=tip):
        table_grid(page, "line", height=400)
with right:
    if not table_faults(page, "line"):
        st.caption(
            "A product's takt is **period × availability ÷ demand**, unless its cycle time is given. "
            "If the products share the period, the demand is their total.\n\n"
            "A line costs **station cost × stations**, plus the prices of its spindle heads."
        )
