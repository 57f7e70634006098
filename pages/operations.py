"""The operations, and the products that need each."""

import streamlit as st

from linedesign.dashboard.editor import table_editor
from linedesign.dashboard.shell import open_page

page = open_page("operations")
table_editor(page, "operations")
if not page.tables.operations.rows:
    st.info("While this table is empty, every product needs all the operations that the heads list.")
