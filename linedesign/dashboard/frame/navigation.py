"""The steps of the work in the sidebar, and the pages of the present step above the page."""

from collections.abc import Iterable

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.frame.sitemap import PAGE_OF_TABLE, SECTION_OF, SECTIONS, PageEntry
from linedesign.dashboard.frame.visit import NOTE


def sections(page: Page) -> None:
    with st.container(key="navigation", gap=None):
        for section in SECTIONS:
            is_open = section is SECTION_OF[page.address]
            st.page_link(
                section.entries[0].script,
                label=(f"**{section.title}**" if is_open else section.title) + _badge(page, section.entries),
                icon=f":material/{section.icon}:",
                width="stretch",
                query_params={"project": page.id},
            )


def title_and_tabs(page: Page) -> None:
    """The page's title stands in the place of its own tab. Beside an untouched sample's line is the offer to start."""
    with st.container(key="tabs", horizontal=True, vertical_alignment="center", gap="medium"):
        for entry in SECTION_OF[page.address].entries:
            if entry.address == page.address:
                st.title(entry.title, anchor=False, width="content")
            else:
                label = entry.title + _badge(page, [entry])
                st.page_link(entry.script, label=label, query_params={"project": page.id})
        if not page.address and page.document(NOTE) and not page.project.undo:
            st.space("stretch")
            st.markdown("This is a sample.", width="content")
            if st.button("Start from a process plan", type="primary", icon=":material/playlist_add:"):
                page.go("start")


def _badge(page: Page, entries: Iterable[PageEntry]) -> str:
    addresses = {entry.address for entry in entries}
    count = sum(PAGE_OF_TABLE.get(fault.table) in addresses for fault in page.validation.faults)
    return f" :red-badge[{count}]" if count else ""
