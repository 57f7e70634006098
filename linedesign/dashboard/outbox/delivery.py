"""Each edit from the browser's outbox becomes one step of the project's history."""

import sqlite3
from collections.abc import Iterable, Mapping
from typing import Any

from linedesign.dashboard.frame.page import Tab
from linedesign.dashboard.outbox import grid_edits
from linedesign.dashboard.wording import CHOICE_PHRASES
from linedesign.model.errors import InputError
from linedesign.tables.edits import set_setting
from linedesign.tables.schema import SETTINGS
from linedesign.workspace.drawn_arcs import with_arc, without_arc
from linedesign.workspace.editing import without_thousands_commas
from linedesign.workspace.project_rows import DAMAGE
from linedesign.workspace.store import Project, Store
from linedesign.workspace.workspace import Workspace

Edit = Mapping[str, Any]
_DELIVERED = "delivered_edits"
"""The document with the latest ids: after a reload or a restart, an edit may come a second time."""
_REMEMBERED = 500


def deliver(workspace: Workspace, tab: Tab, edits: Iterable[Edit]) -> None:
    """In order. An edit that cannot be written is not confirmed, so it comes again with those after it."""
    for edit in edits:
        if edit["id"] in tab.receipts.done:
            continue
        try:
            _deliver_once(workspace, tab, edit)
        except sqlite3.Error as error:
            message = f"Not saved yet ({error}). Check the disk: this browser keeps the edit, and tries again."
            tab.errors += [message] * (message not in tab.errors)
            return
        except DAMAGE:  # Left unconfirmed, it would block all later edits.
            tab.errors.append("An edit could not be read, and was not saved. Reload the page, and make it again.")
        tab.receipts.done[edit["id"]] = None


def take_step(workspace: Workspace, tab: Tab, project_id: str, steps: int) -> None:
    """Undo (-1) or redo (1)."""
    store, seen = workspace.store, tab.receipts.seen
    action, before = "undo" if steps < 0 else "redo", store.open(project_id)
    label = (before.undo if steps < 0 else before.redo) if before else None
    if before is None or label is None:
        tab.toasts.append(f"There is no edit to {action}.")
    elif seen and workspace.step(project_id, seen, steps) and (after := store.open(project_id)):
        tab.receipts.note(project_id, before.tables, after.tables)
        tab.receipts.orphans.clear()
        tab.toasts.append(f"{action.title()}ne: {label}")
    else:
        tab.toasts.append(f"Nothing was {action}ne: the project had changed meanwhile. This is the latest.")


def _deliver_once(workspace: Workspace, tab: Tab, edit: Edit) -> None:
    store = workspace.store
    savers = {
        "rows": grid_edits.save_rows,
        "paste": grid_edits.save_paste,
        "setting": _save_setting,
        "choice": _save_choice,
        "arc": _save_arc,
    }
    with store.database.transaction():
        project, delivered = store.open(edit["project"]), store.document(edit["project"], _DELIVERED) or []
        if project is None or edit["id"] in delivered:
            return
        store.keep_document(project.id, _DELIVERED, [*delivered[-_REMEMBERED:], edit["id"]])
        if edit["kind"] != "step":
            savers[edit["kind"]](store, tab, project, edit)
            tab.receipts.note(project.id, project.tables, (store.open(project.id) or project).tables)
            return
    # A step may wait for a solve, which may be waiting for the database.
    take_step(workspace, tab, project.id, -1 if edit["steps"] < 0 else 1)


def _save_setting(store: Store, tab: Tab, project: Project, edit: Edit) -> None:
    name, tables = edit["name"], project.tables
    saved = dict(tables.line.records())
    number = next((number for number, row in saved.items() if row["setting"].strip() == name), 0)
    is_own = number in saved and tab.receipts.written.get((project.id, "line", number)) == saved[number]
    base = tables if is_own or tables.setting(name) == edit["was"] else set_setting(tables, name, edit["was"])
    line, readings = without_thousands_commas(base, "line", set_setting(base, name, edit["now"]).line)
    store.save(project.id, base, base.with_table("line", line), f"Set {SETTINGS[name].label.lower()}")
    tab.toasts += readings


def _save_choice(store: Store, tab: Tab, project: Project, edit: Edit) -> None:
    """The browser knows only the phrases. Other text was typed to search among them, and is no choice."""
    name, stored = edit["name"], project.tables.setting(edit["name"])
    default = SETTINGS[name].default
    words = {phrase: "" if word == default != stored else word for word, phrase in CHOICE_PHRASES[name].items()}
    if edit["now"] in words:
        _save_setting(store, tab, project, {**edit, "was": words.get(edit["was"], stored), "now": words[edit["now"]]})


def _save_arc(store: Store, tab: Tab, project: Project, edit: Edit) -> None:
    change, verb = (with_arc, "Add") if edit["add"] else (without_arc, "Delete")
    before, after, product = edit["before"], edit["after"], edit["product"]
    whose = f" for {product}" if product else ""
    label = f"{verb} the arc {before} → {after}{whose}"
    try:
        store.save(project.id, project.tables, change(project.tables, before, after, product), label)
        if not edit["add"]:
            tab.toasts.append(f"Deleted the arc {before} → {after}{whose}. Ctrl+Z brings it back.")
    except InputError as error:
        tab.toasts.append(str(error))
