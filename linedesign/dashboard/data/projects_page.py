"""The parts of the Projects page."""

from datetime import datetime
from functools import partial
from pathlib import PurePath
from typing import Literal

import streamlit as st

from linedesign.dashboard.frame.damage import is_sound
from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.frame.visit import copy_sample
from linedesign.dashboard.text import plain
from linedesign.dashboard.wording import while_importing
from linedesign.model.errors import InputError
from linedesign.samples import SAMPLES
from linedesign.tables.edits import set_setting
from linedesign.tables.files import UPLOAD_TYPES, project_bytes, read_upload
from linedesign.tables.limits import FILE_MEGABYTES, NAME_LENGTH
from linedesign.tables.matching.choices import Guess
from linedesign.tables.table import Tables
from linedesign.tables.versions import upgraded
from linedesign.workspace.backup import Restored, backup_bytes, restore
from linedesign.workspace.store import FILE_NAME, Listing

PAGE_LENGTH = 8
_RESTORED = "restored"
_DOWNLOADS: dict[Literal["xlsx", "zip"], str] = {"xlsx": "Download as a workbook", "zip": "Download as a zip"}


def new_empty(page: Page) -> None:
    with st.form("empty", border=False):
        tip = "You can change it later."
        name = st.text_input("Name", placeholder="Untitled project", max_chars=NAME_LENGTH, help=tip)
        if st.form_submit_button("Start an empty project", icon=":material/add:"):
            page.go(
                "settings", page.workspace.create_solved(set_setting(upgraded(Tables.empty()), "name", name.strip()))
            )


def new_from_sample(page: Page) -> None:
    titles = {sample.title: sample for sample in SAMPLES}
    sample = titles[st.selectbox("Sample", titles, help="You get a copy: the sample itself never changes.")]
    if st.button("Copy the sample", icon=":material/content_copy:"):
        page.go("", copy_sample(page.workspace, sample))
    st.caption(plain(sample.note))


def new_from_upload(page: Page) -> None:
    tip = "A workbook, or a zip of CSV files. The Import page shows how a file is read, and lets you change it."
    upload = st.file_uploader("Upload a project", UPLOAD_TYPES, help=tip, max_upload_size=FILE_MEGABYTES)
    if upload is None:
        return
    try:
        tables = read_upload(upload.name, upload.getvalue())
    except InputError as error:
        st.error("\n\n".join(plain(while_importing(each)) for each in error.faults[:FAULTS_SHOWN]))
        page.link("import", "Choose its sheets and columns on the Import page")
        return
    project = page.workspace.create_solved(tables, PurePath(upload.name).stem)
    guesses_first = sorted(tables.notes, key=lambda note: not isinstance(note, Guess))
    page.tab.remarks[project] = [while_importing(note) for note in guesses_first]
    page.go("", project)


def downloads(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        buttons = st.container(horizontal=True, width="content")
        semicolons = st.checkbox(
            "Semicolons and decimal commas",
            help="For the zip's CSV files, as Excel expects in much of Europe.",
        )
    for kind, label in _DOWNLOADS.items():
        buttons.download_button(
            label,
            partial(project_bytes, page.tables, kind, semicolons=semicolons),
            page.file_name(kind),
            help="The tables of the open project, also if they are unfinished.",
            icon=":material/download:",
            on_click="ignore",
        )


def backup(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Saved projects", anchor=False, width="stretch")
        st.download_button(
            "Download all projects",
            partial(backup_bytes, page.store),
            f"linedesign-projects-{datetime.now():%Y-%m-%d}.sqlite",
            "application/vnd.sqlite3",
            help="A backup: every project with its history, line, scenarios and cost curve, in one file.",
            icon=":material/archive:",
            on_click="ignore",
        )
        if st.button("Restore a backup", icon=":material/unarchive:"):
            _restore(page)
    if report := st.session_state.pop(_RESTORED, None):
        (st.warning if report.in_part or report.unreadable else st.success)(_report(report))
    if damaged := [each.name for each in page.store.projects() if not is_sound(page.store, page.tab, each.id)]:
        st.warning(
            f"**Damaged:** {plain(', '.join(damaged))}. The backup has every other project whole, and of a damaged one "
            "what can be read. Open it to work on a copy."
        )
    if fault := page.store.database.log_fault:
        st.warning(
            f"Your work is saved, but part of it is still in {FILE_NAME}-wal ({plain(fault)}). Check the disk. "
            f"Until then, back up with the button above: a copy of {FILE_NAME} alone would lack the latest edits."
        )
    if page.store.database.path.stat().st_size > (most := st.get_option("server.maxUploadSize")) * 2**20:
        st.caption(
            f"A backup above {most} MB cannot be restored on this page. "
            f"To open one, put it in an empty folder as {FILE_NAME}, and start linedesign with `--data-dir` on that."
        )


@st.dialog("Restore a backup")
def _restore(page: Page) -> None:
    st.markdown(
        "Its projects are added to the saved ones, and none is overwritten. "
        "A project that has changed since the backup comes back as a copy."
    )
    upload = st.file_uploader(f'A file from "Download all projects", or a copy of {FILE_NAME}')
    if st.button("Restore", type="primary", disabled=upload is None) and upload is not None:
        try:
            st.session_state[_RESTORED] = restore(page.store, upload.getvalue())
        except InputError as error:
            st.error(plain(error))
        else:
            st.rerun()


def _report(restored: Restored) -> str:
    groups = {
        "Restored": restored.added,
        "Restored as a copy, since the saved project differs": restored.copied,
        "Already here": restored.unchanged,
        "Damaged in the backup, so edits, a line or a scenario may be missing": restored.in_part,
        "Too damaged to restore": restored.unreadable,
    }
    return "\n\n".join(
        f"**{title} ({len(names)}):** {plain(', '.join(names[:PAGE_LENGTH]))}{', …' * (len(names) > PAGE_LENGTH)}"
        for title, names in groups.items()
        if names
    )


def project_list(page: Page) -> None:
    projects = page.store.projects()
    rows, pages = st.container(gap="xsmall"), -(-len(projects) // PAGE_LENGTH)
    first = (st.pagination(pages, key=f"projects-{pages}") - 1) * PAGE_LENGTH if pages > 1 else 0
    for project in projects[first : first + PAGE_LENGTH]:
        with rows.container(horizontal=True, vertical_alignment="center", key=f"saved-{project.id}"):
            _project_row(page, project)


def _project_row(page: Page, project: Listing) -> None:
    badge = " :blue-badge[open]" if project.id == page.id else ""
    if not is_sound(page.store, page.tab, project.id):
        badge = " :red-badge[damaged]"
    st.markdown(f"**{plain(project.name)}**{badge}", width="stretch")
    st.caption(f"{datetime.fromtimestamp(project.changed):%Y-%m-%d %H:%M}", width="content")
    with st.container(horizontal=True, width="content"):
        _project_buttons(page, project)


def _project_buttons(page: Page, project: Listing) -> None:
    if st.button("Open", f"open-{project.id}"):
        page.go("", project.id)
    is_damaged = project.id not in page.tab.sound_projects
    if st.button("Rename", f"rename-{project.id}", disabled=is_damaged):
        _rename(page, project)
    if st.button("Duplicate", f"duplicate-{project.id}", disabled=is_damaged):
        page.store.duplicate(project.id, page.store.free_name(f"{project.name} (copy)"))
        st.rerun()
    if st.button("Delete", f"delete-{project.id}"):
        _delete(page, project)


@st.dialog("Rename the project")
def _rename(page: Page, project: Listing) -> None:
    with st.form("rename", border=False):
        name = st.text_input("New name", project.name, NAME_LENGTH, help="It appears in reports too.").strip()
        if not st.form_submit_button("Save the name", type="primary"):
            return
    if not name:
        st.error("Give it a name.")
        return
    if saved := page.store.open(project.id):
        page.store.save(project.id, saved.tables, set_setting(saved.tables, "name", name), "Rename the project")
    st.rerun()


@st.dialog("Delete the project?")
def _delete(page: Page, project: Listing) -> None:
    st.markdown(f"**{plain(project.name)}** goes, with its history, line and scenarios. Undo cannot bring it back.")
    if st.button("Delete for good", type="primary"):
        page.workspace.delete(project.id)
        page.notify(f"Deleted {project.name}")
        if project.id == page.id:
            st.query_params.clear()
            others = [each.id for each in page.store.projects() if is_sound(page.store, page.tab, each.id)]
            if others and st.session_state.get("previous_project") not in others:
                st.query_params["project"] = others[0]  # Else the tab would get a new copy of the sample.
        st.rerun()
