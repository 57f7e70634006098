"""The way from an earlier format to format 3."""

from collections.abc import Callable

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Tables
from linedesign.tables.versions import upgraded
from linedesign.workspace.upgrading import namesakes, with_namesakes_counting


def offer_format_3(page: Page) -> None:
    """For a project of an earlier format."""

    def save(upgrade: Callable[[Tables], Tables]) -> None:
        page.save(upgrade(page.tables), "Turn the project into format 3")

    text = "Stages, cutting data and fixed heads need format 3, which earlier versions of linedesign cannot open."
    if not (found := namesakes(page.tables)):
        st.caption(text)
        st.button("Use format 3", on_click=save, args=[upgraded])
        return
    listed = ", ".join(f"“{each.heading}” in {TABLES[each.table].label}" for each in found)
    st.info(f"{text} This project has such columns as your own, with no effect: {plain(listed)}.")
    with st.container(horizontal=True):
        st.button("Use format 3, and let them count", on_click=save, args=[with_namesakes_counting])
        st.button("Use format 3, and keep them my own", on_click=save, args=[upgraded])
