"""The operations, and the products that need each."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_editor

page = open_page("operations")
table_editor(page, "operations")
if not page.tables.operations.rows:
    st.info("While this table is empty, every product needs all the operations that the heads list.")
