"""A damaged project is named and kept as it is. Work goes on in a copy of what can be read."""

import sqlite3

import streamlit as st

from linedesign.dashboard.frame.page import Tab
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.dashboard.text import plain
from linedesign.workspace.backup import rescue
from linedesign.workspace.project_rows import is_damaged
from linedesign.workspace.store import Store


def is_sound(store: Store, tab: Tab, project: str) -> bool:
    """A tab checks a sound project only once, as that reads its whole history."""
    if project not in tab.sound_projects and not is_damaged(store, project):
        tab.sound_projects.add(project)
    return project in tab.sound_projects


def show_damaged(store: Store, project: str) -> None:
    """In the place of any page of this project."""
    name = next((each.name for each in store.projects() if each.id == project), "This project")
    st.title("A damaged project", anchor=False)
    st.warning(
        f"Part of **{plain(name)}** cannot be read: it is damaged, or was saved by a newer linedesign. "
        "It is kept as it is. A copy may lack its latest edits, its line or a scenario."
    )
    if st.button("Open a copy of what can be read", type="primary"):
        try:
            copy = rescue(store, project)
        except sqlite3.Error as error:
            st.error(plain(f"The copy cannot be saved ({error}). Download all projects, and use another data folder."))
        else:
            if copy:
                st.switch_page(PAGES[""].script, query_params={"project": copy})
            st.error("None of its tables can be read. Restore a backup on the Projects page.")
    st.page_link(PAGES["projects"].script, label="See the saved projects", icon=":material/folder_open:")
