"""Which project a tab shows: the one in its address, else the browser's last, else a copy of the sample."""

import secrets
from dataclasses import dataclass
from functools import cache

import streamlit as st

from linedesign.samples import GEARBOX, Sample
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
    project = workspace.create_solved(_sample_tables(sample), sample.title)
    workspace.store.keep_document(project, NOTE, sample.note)
    return project


def find_project(workspace: Workspace) -> Project | None:
    """None if the address names a project that does not exist."""
    last = st.session_state.get("project")
    if named := st.query_params.get("project"):
        project = workspace.store.open(named)
    else:
        known = (last, st.session_state.get("previous_project"), st.context.cookies.get(_welcome.cookie))
        found = (workspace.store.open(each) for each in known if isinstance(each, str))
        project = next(filter(None, found), None) or workspace.store.open(_first_project(workspace))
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
