"""No table defines the sides, so retyping a cell may mean another side or another name. The user says which."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.model.errors import InputError
from linedesign.tables.edits import rename_side, sides_named
from linedesign.tables.limits import NAME_LENGTH
from linedesign.workspace.editing import RENAME
from linedesign.workspace.renames import carry_renames


def rename_side_form(page: Page) -> None:
    """It also offers a side that only the exclusions or the stages still name."""
    if not (sides := sides_named(page.tables)):
        return
    old_key, new_key = page.key("side-old"), page.key("side-new")

    def rename() -> None:
        old, new = st.session_state[old_key], st.session_state[new_key].strip()
        try:
            tables = rename_side(page.tables, old, new)
        except InputError as error:
            page.tab.errors.append(f"{old} was not renamed. {error.faults[0].message} {error.faults[0].remedy}")
            return
        if page.save(tables, f"{RENAME} the side {old} to {new}"):
            carry_renames(page.store, page.id, page.tables, tables)
            page.notify(f"Renamed in every table: {old} to {new}")

    with st.popover("Rename a side"), st.form("rename-side", clear_on_submit=True, border=False):
        st.selectbox("Side", sides, key=old_key)
        st.text_input("New name", key=new_key, max_chars=NAME_LENGTH)
        st.form_submit_button("Rename it in every table", on_click=rename)
