"""The frame around every page. `open_page` is each script's first call, so that any page can be the first."""

import secrets
from pathlib import Path
from typing import NoReturn

import streamlit as st

from linedesign.dashboard.frame import navigation, server, visit
from linedesign.dashboard.frame.clashes import show_set_aside
from linedesign.dashboard.frame.page import Page, Tab
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.dashboard.text import plain
from linedesign.model.errors import InputError
from linedesign.studies.figures import illustrative_note
from linedesign.workspace.earlier_line import bring_back_line

_STYLE = Path(__file__).with_name("style.css")
_KEEP_EDITS = Path(__file__).with_name("keep_edits.js").read_text(encoding="utf-8")
_ICON = Path(__file__).with_name("icon.svg")
_WITH_PRICES = {"", "settings", "heads", "board", "why_not", "export", "what_if", "scenarios", "reconfigure"}


def open_page(address: str) -> Page:
    entry = PAGES[address]
    st.set_page_config(f"{entry.title} · linedesign", _ICON, "wide", initial_sidebar_state=230)
    st.html(_STYLE)
    try:
        workspace = server.workspace()
    except InputError as error:
        st.error(plain(error))
        st.stop()
    tab: Tab = st.session_state.setdefault("tab", Tab())
    # A click can cut short the run that would have saved the edit before it.
    for save in list(tab.savers.values()):
        save()
    tab.savers.clear()
    project = visit.find_project(workspace)
    if project is None:
        _no_such_project()
    if tab.place != (project.id, address):  # The browser has dropped its grids.
        tab.place, tab.grids = (project.id, address), {}
    bring_back_line(workspace.store, project)
    page = Page(address, workspace, project, tab)
    with st.sidebar:
        _sidebar(page)
    navigation.title_and_tabs(page)
    st.caption(entry.intro)
    with st.container(key="notices"):  # Always there, so that a notice does not shift and reset the inputs.
        _notices(page)
    return page


def _no_such_project() -> NoReturn:
    st.title("No such project", anchor=False)
    st.warning("The project in this address has been deleted, or is kept in another data folder.")
    st.page_link(PAGES["projects"].script, label="See the saved projects", icon=":material/folder_open:")
    st.stop()


def _sidebar(page: Page) -> None:
    st.logo(str(_ICON.with_name("logo.svg")), icon_image=str(_ICON))
    with st.container(key="project", gap="xsmall"):
        st.text(page.name)
        with st.container(horizontal=True, gap="xsmall"):
            _step_button(page, "Undo", -1, page.project.undo)
            _step_button(page, "Redo", 1, page.project.redo)
    navigation.sections(page)
    script = f"window.linedesignRun = '{secrets.token_hex(4)}';{_KEEP_EDITS}{visit.cookie_script(page.project)}"
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _step_button(page: Page, action: str, steps: int, label: str | None) -> None:
    def step() -> None:
        if page.workspace.step(page.id, page.tables, steps):
            page.notify(f"{action}ne: {label}")
        else:
            page.notify(f"Nothing was {action.lower()}ne: the project had changed meanwhile. This is the latest.")

    st.button(
        action,
        key=action,
        icon=f":material/{action.lower()}:",
        help=plain(f"{action}: {label}") if label else f"There is no edit to {action.lower()}.",
        disabled=label is None,
        on_click=step,
        width="stretch",
    )


def _notices(page: Page) -> None:
    while page.tab.toasts:
        st.toast(plain(page.tab.toasts.pop(0)))
    while page.tab.errors:
        st.error(plain(page.tab.errors.pop(0)), icon=":material/error:")
    if remarks := page.tab.remarks:
        listed = "".join(f"\n- {plain(each)}" for each in remarks)
        st.warning(f"**In reading the file:**\n{listed}", icon=":material/upload_file:")
        st.button("Dismiss", help="Hide these remarks.", on_click=remarks.clear)
    if page.address in _WITH_PRICES and (note := illustrative_note(page.validation.sketch)):
        st.markdown(f":orange-badge[:material/info: Examples] :small[{plain(note)}]")
    show_set_aside(page)
