"""The button that makes the project's line the installed one."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.studies.table_changes import mark_installed


def mark_installed_button(page: Page) -> None:
    line = page.design and page.design.line
    marked = mark_installed(page.tables, line) if line else page.tables

    def mark() -> None:
        if page.save(marked, "Mark the line as installed"):
            page.notify("Marked as installed. From now on, a line costs what it takes to change this one.")
            page.solve()

    st.button(
        "Mark as installed",
        icon=":material/factory:",
        help="Record this line as the one on the shop floor. A solve then finds the cheapest change to it.",
        disabled=marked == page.tables,
        on_click=mark,
    )
