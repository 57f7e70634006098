"""Which project a tab shows: the one in its address, else the browser's last, else a copy of the sample."""

import secrets
from dataclasses import dataclass
from functools import cache

import streamlit as st

from linedesign.dashboard.frame.damage import is_sound, show_damaged
from linedesign.dashboard.frame.page import Tab
from linedesign.samples import GEARBOX, Sample
from linedesign.tables.edits import set_setting
from linedesign.tables.files import read_tables
from linedesign.tables.table import Tables
from linedesign.workspace.store import Project
from linedesign.workspace.workspace import Workspace

NOTE = "note"
"""The document that holds a sample's note."""
_COOKIE = "linedesign_project"
_COOKIE_SECONDS = 365 * 24 * 3600


@dataclass
class _Welcome:
    """What a new visitor gets a copy of, if not the sample."""

    tables: Tables | None = None
    name: str = ""
    cookie: str = _COOKIE


_welcome = _Welcome()


def welcome_with(tables: Tables, name: str) -> None:
    """Open on these tables, also in a browser that has had another project open before."""
    _welcome.tables, _welcome.name, _welcome.cookie = tables, name, f"{_COOKIE}_{secrets.token_hex(4)}"


def copy_sample(workspace: Workspace, sample: Sample) -> str:
    """A number tells it from earlier copies."""
    tables = _sample_tables(sample)
    name = workspace.store.free_name(tables.setting("name") or sample.title)
    project = workspace.create_solved(set_setting(tables, "name", name))
    workspace.store.keep_document(project, NOTE, sample.note)
    return project


def find_project(workspace: Workspace, tab: Tab, address: str) -> Project | None:
    """None if the address names a project that does not exist. The page ends here if its project is damaged."""
    store, last, named = workspace.store, st.session_state.get("project"), st.query_params.get("project")
    known = (last, st.session_state.get("previous_project"), st.context.cookies.get(_welcome.cookie))
    project = None
    for wanted in [named] if named else [each for each in known if isinstance(each, str)]:
        if is_sound(store, tab, wanted):
            if project := store.open(wanted):
                break
        elif address == "projects":  # It offers the backup, so it opens on another project.
            named = None
        else:
            show_damaged(store, wanted)
            st.stop()
    if project is None and not named:
        project = store.open(_first_project(workspace))
    if project:
        if project.id != last:  # Deleting the open project leads back to the previous one.
            st.session_state.update(project=project.id, previous_project=last)
        if not named:
            st.query_params["project"] = project.id
    return project


def cookie_script(project: Project) -> str:
    """JavaScript after which the bare address leads back to this project."""
    lifetimes = {_welcome.cookie: "", _COOKIE: f"; max-age={_COOKIE_SECONDS}"}
    return "".join(
        f"document.cookie = '{name}={project.id}; path=/; samesite=lax{lifetime}';"
        for name, lifetime in lifetimes.items()
    )


def _first_project(workspace: Workspace) -> str:
    if _welcome.tables is None:
        return copy_sample(workspace, GEARBOX)
    return workspace.create_solved(_welcome.tables, _welcome.name)


@cache
def _sample_tables(sample: Sample) -> Tables:
    return read_tables(sample.path)
