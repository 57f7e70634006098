"""Inclusions and exclusions."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_editor
from linedesign.tables.schema import TABLES

page = open_page("rules")
for name in ("inclusions", "exclusions"):
    st.markdown(f"**{TABLES[name].label}.** {TABLES[name].help}")
    table_editor(page, name, height=240)
