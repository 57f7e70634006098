"""The operations with the products that need each, and the stages that they are done in."""

import streamlit as st

from linedesign.dashboard.data.format_offer import offer_format_3
from linedesign.dashboard.data.side_names import rename_side_form
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import choose_table, table_editor
from linedesign.workspace.upgrading import namesakes

page = open_page("operations")
name = choose_table(page, {"operations": "Operations", "stages": "Stages"})
must_choose = bool(namesakes(page.tables))
if name == "operations" or not must_choose:
    table_editor(page, name)
if must_choose:
    offer_format_3(page)
if name == "operations" and not page.tables.operations.rows:
    st.info("While this table is empty, every product needs all the operations that the heads list.")
rename_side_form(page)
