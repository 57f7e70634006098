"""The installed line, and the cheapest change to it."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.reconfigure.reconfigure_page import installed_table, show_reconfiguration
from linedesign.dashboard.widgets.simulating import simulating

page = open_page("reconfigure")
# A link to a row of the table should land on it.
linked = st.query_params.get("table") == "installed"
first, second = st.container(), st.container()
with first if linked else second:
    installed_table(page)
with second if linked else first, simulating(page):
    show_reconfiguration(page)
