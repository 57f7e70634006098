"""The settings of the line."""

import streamlit as st

from linedesign.dashboard.data.format_offer import offer_format_3
from linedesign.dashboard.data.settings_form import setting_inputs
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_faults, table_grid
from linedesign.tables.versions import is_format_3

page = open_page("settings")
left, right = st.container(key="stacking-settings").columns([3, 1])
with left:
    setting_inputs(page)
    tip = "Every setting that is filled, also those that have no effect now, and any rows or columns of your own."
    if st.toggle("Show as a table", "row" in st.query_params, help=tip):
        table_grid(page, "line", height=400)
    if not is_format_3(page.tables):
        offer_format_3(page)
with right:
    if not table_faults(page, "line"):
        st.caption(
            "A product's takt is **period × availability ÷ demand**, unless its cycle time is given. "
            "If the products share the period, the demand is their total.\n\n"
            "A line costs **station cost × stations**, plus its heads, units, turrets and stages.\n\n"
            "A setting is shown only where it has an effect."
        )
