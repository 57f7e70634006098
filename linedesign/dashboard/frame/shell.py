"""The frame around every page. `open_page` is each script's first call, so that any page can be the first."""

from pathlib import Path
from typing import NoReturn

import streamlit as st

from linedesign.dashboard.frame import navigation, server, visit
from linedesign.dashboard.frame.clashes import show_set_aside
from linedesign.dashboard.frame.page import Page, Tab
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.dashboard.grid.paste_preview import preview_paste
from linedesign.dashboard.outbox.courier import save_inputs, show_courier
from linedesign.dashboard.outbox.delivery import take_step
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import fault_text
from linedesign.model.errors import InputError
from linedesign.studies.figures import illustrative_note
from linedesign.studies.table_changes import rows_without_move_cost
from linedesign.views.charts import flat_gantt
from linedesign.workspace.built_blocks import migrate_built_blocks
from linedesign.workspace.earlier_line import bring_back_line

_STYLE = Path(__file__).with_name("style.css")
_ICON = Path(__file__).with_name("icon.svg")
_WITH_COSTS_OF_LINES = {"", "board", "why_not", "export", "what_if"}
_WITH_PRICES = {*_WITH_COSTS_OF_LINES, "settings", "heads", "scenarios", "reconfigure"}


def open_page(address: str) -> Page:
    entry = PAGES[address]
    st.set_page_config(f"{entry.title} · linedesign", _ICON, "wide", initial_sidebar_state=230)
    st.html(_STYLE)
    st.html(flat_gantt.STYLE)
    try:
        workspace = server.workspace()
    except InputError as error:
        st.error(plain(error))
        st.stop()
    tab: Tab = st.session_state.setdefault("tab", Tab())
    save_inputs(workspace, tab)
    tab.savers.clear()
    project = visit.find_project(workspace, tab, address)
    if project is None:
        _no_such_project()
    if notes := migrate_built_blocks(workspace.store, project):
        tab.remarks.setdefault(project.id, []).extend(fault_text(each).strip() for each in notes)
        project = workspace.store.open(project.id) or project
    tab.receipts.seen = project.tables
    bring_back_line(workspace.store, project)
    page = Page(address, workspace, project, tab)
    with st.container(key="courier-place"):
        show_courier(page)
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
    st.html(f"<script>{visit.cookie_script(page.project)}</script>", unsafe_allow_javascript=True)


def _step_button(page: Page, action: str, steps: int, label: str | None) -> None:
    def step() -> None:
        save_inputs(page.workspace, page.tab)
        take_step(page.workspace, page.tab, page.id, steps)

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
        text = page.tab.toasts.pop(0)
        if text not in page.tab.toasts:
            st.toast(plain(text))
    while page.tab.errors:
        st.error(plain(page.tab.errors.pop(0)), icon=":material/error:")
    if remarks := page.tab.remarks.get(page.id):
        listed = "".join(f"\n- {plain(each)}" for each in remarks)
        st.warning(f"**In opening the project:**\n{listed}", icon=":material/upload_file:")
        st.button("Dismiss", help="Hide these remarks.", on_click=remarks.clear)
    if page.address in _WITH_PRICES and (note := illustrative_note(page.validation.sketch)):
        st.markdown(f":orange-badge[:material/info: Examples] :small[{plain(note)}]")
    if page.address in _WITH_COSTS_OF_LINES and (lacking := len(rows_without_move_cost(page.tables))):
        note = f"No move cost is given for {counted(lacking, 'installed head')}, so costs leave out moving them."
        st.markdown(f":orange-badge[:material/info: Free moves] :small[{note} Give one under Reconfigure.]")
    show_set_aside(page)
    preview_paste(page)
