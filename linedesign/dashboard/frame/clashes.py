"""Edits that lost a race with another tab. They are kept, and shown on every page until someone decides."""

import streamlit as st

from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import plain
from linedesign.tables.schema import TABLES
from linedesign.workspace.concurrent_edits import Clash, Row, merge_edits


def show_set_aside(page: Page) -> None:
    for edit in page.store.set_aside(page.id):
        _, clashes = merge_edits(edit.base, edit.edited, page.tables)
        lines = "".join(f"\n- {plain(_described(clash))}" for clash in clashes[:FAULTS_SHOWN])
        st.warning(
            f"**Another tab changed the same rows first.** This edit is kept, but not applied: "
            f"{plain(edit.label)}.\n{lines}",
            icon=":material/call_split:",
        )
        with st.container(horizontal=True):
            for label, apply, tip in (
                ("Apply this edit", True, "Replace the other tab's version of these rows. Undo restores it."),
                ("Discard this edit", False, "Keep the other tab's version."),
            ):
                arguments = (page.id, edit, apply)
                st.button(label, f"{edit.id}-{apply}", tip, on_click=page.store.settle, args=arguments)


def _described(clash: Clash) -> str:
    table = TABLES[clash.table].label
    if clash.row is None:
        return f"{table}: the whole table differs."
    return f"{table}, row {clash.row}: now {_cells(clash.theirs)}; with this edit {_cells(clash.mine)}."


def _cells(row: Row | None) -> str:
    return "deleted" if row is None else " | ".join(filter(None, row))
