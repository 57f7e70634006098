"""An editable table that saves each edit, with its problems beside it."""

from collections.abc import Collection, Iterable
from copy import deepcopy
from functools import partial
from itertools import groupby
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.grid_state import ROW, GridState
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import fault_markdown
from linedesign.model.errors import Fault
from linedesign.tables.schema import NUMERIC, TABLES, Column
from linedesign.tables.table import Tables
from linedesign.tables.versions import unread_columns
from linedesign.workspace.editing import Orphan, replace_table, without_thousands_commas
from linedesign.workspace.renames import carry_renames

HEIGHT = 560
_ROW_PIXELS = 30
_FAULTS_LISTED = 50
_HOW_TO = "Add: type in a blank row. Paste: click a cell, press Ctrl+V. Delete: tick the left edge, press Delete."


def table_editor(page: Page, name: str, height: int = HEIGHT) -> None:
    left, right = st.columns([7, 2])
    with left:
        table_grid(page, name, height)
    with right, st.container(height=height, border=False):
        table_faults(page, name)
        if name in ("operations", "blocks"):
            _show_headless(page)
        column_guide(name, _hidden_columns(page.tables, name))


def table_grid(page: Page, name: str, height: int = HEIGHT, rows: tuple[int, ...] | None = None) -> None:
    """`rows` are the numbers of the only rows to show."""
    linked = _linked_row(page, name)
    only = linked or rows
    grid = page.tab.grids.get(name)
    if grid is None or grid.key not in st.session_state or not grid.shows(page.tables[name], only):
        grid = page.tab.grids[name] = GridState(page.tables[name], only)
        grid.column_config = _column_config(page.tables, name, grid)
    save = page.tab.savers[grid.key] = partial(_save, page, name, grid)
    with st.container(key=f"table-{name}", gap="xsmall"):
        st.data_editor(
            grid.frame,
            key=grid.key,
            on_change=save,
            num_rows="dynamic" if only is None else "delete",
            height="content" if linked else height,
            row_height=_ROW_PIXELS,
            hide_index=True,
            placeholder="",
            column_config=grid.column_config,
            alt=TABLES[name].label,
        )
        if linked:
            st.button("Show all rows", f"all-{name}", "A link led to this row alone.", _forget_linked_row)
        elif only is None:
            st.caption(_HOW_TO)


def table_faults(page: Page, name: str) -> bool:
    """List what is wrong with this table, or doubtful. Say whether there was anything."""
    faults = [each for each in page.validation.faults if each.table == name]
    warnings = [each for each in page.validation.warnings if each.table == name]
    orphans = page.tab.grids[name].orphans if name in page.tab.grids else ()
    for orphan in orphans:
        _show_orphan(page, orphan)
    if faults:
        st.error(f"**{counted(len(faults), 'problem')}**{_listed(faults)}")
    if warnings:
        st.warning(f"**{counted(len(warnings), 'remark')}**{_listed(warnings)}")
    return bool(faults or warnings or orphans)


def column_guide(name: str, hidden: Collection[str] = ()) -> None:
    shown = (each for each in TABLES[name].columns if each.name not in hidden)
    st.caption("\n\n".join(f"**{each.label}.** {plain(each.help)}" for each in shown))


def _hidden_columns(tables: Tables, name: str) -> list[str]:
    """Those that are blank and would not be read, such as strokes and feeds while there is no head type."""
    return [column for column in unread_columns(tables, name) if not any(tables[name].column(column))]


def with_unit(tables: Tables, column: Column) -> str:
    unit = tables.setting({"time": "time_unit", "money": "currency"}.get(column.kind, ""))
    return f"{column.label} ({unit})" if unit and column.kind in ("time", "money") else column.label


def _save(page: Page, name: str, grid: GridState) -> None:
    # Streamlit can cut a run short at any call to it, so there is none after this first line.
    changes = st.session_state.get(grid.key)
    if changes is None or changes == grid.changes or not (project := page.store.open(page.id)):
        return
    base = project.tables.with_table(name, grid.table)
    table, readings = without_thousands_commas(base, name, grid.table_after(changes))
    outcome = replace_table(base, name, table)
    for reading in readings[:3]:
        page.notify(reading)
    pasted_past_the_end = len(changes["added_rows"]) > len(grid.changes["added_rows"]) + 1
    grid.table, grid.changes, grid.orphans = outcome.tables[name], deepcopy(dict(changes)), outcome.orphans
    if page.save(outcome.tables, outcome.label, base) and outcome.renamed:
        carry_renames(page.store, page.id, base, outcome.tables)
        pairs = ", ".join(f"{old} to {new}" for old, new in outcome.renamed[:3])
        page.notify(f"Renamed in every table: {pairs}{'…' if len(outcome.renamed) > 3 else ''}")
    if pasted_past_the_end:  # A fresh grid numbers the new rows.
        page.tab.grids.pop(name, None)


def _linked_row(page: Page, name: str) -> tuple[int] | None:
    row = st.query_params.get("row") if st.query_params.get("table") == name else None
    return next(((number,) for number in page.tables[name].numbers if str(number) == row), None)


def _forget_linked_row() -> None:
    for parameter in ("table", "row"):
        st.query_params.pop(parameter, None)


def _column_config(tables: Tables, name: str, grid: GridState) -> dict[str, Any]:
    """Every column is text: a number column would turn a pasted 1,5 into 15."""
    known = {column.name: column for column in TABLES[name].columns}
    hidden = _hidden_columns(tables, name)
    config: dict[str, Any] = {
        ROW: st.column_config.TextColumn("Row", width=45, disabled=True, alignment="right", pinned=True)
    }
    for field, title in zip(grid.fields, grid.table.columns, strict=True):
        if title in hidden:
            config[field] = None
        elif column := known.get(title):
            config[field] = st.column_config.TextColumn(
                with_unit(tables, column),
                width=_width(column, grid),
                help=plain(column.help),
                alignment="right" if column.kind in NUMERIC else "left",
            )
        else:
            config[field] = st.column_config.TextColumn(title, help="A column of your own. It is kept.")
    return config


def _width(column: Column, grid: GridState) -> int | None:
    """Left alone, the grid cuts a long list of names short to make room for empty columns."""
    if column.kind != "names":
        return None
    longest = max(map(len, grid.frame[grid.fields[grid.table.columns.index(column.name)]]), default=0)
    return min(300, max(105, 20 + round(6.3 * longest)))


def _show_orphan(page: Page, orphan: Orphan) -> None:
    st.warning(f"**{plain(orphan.name)}** is gone, but these rows still use it. Mend them, or press Undo.")
    for table, found in groupby(orphan.references, lambda reference: reference.table):
        rows = sorted({reference.row for reference in found})
        listed = ", ".join(map(str, rows[:8])) + (f" and {len(rows) - 8} more" if len(rows) > 8 else "")
        text = f"{TABLES[table].label}, {'row' if len(rows) == 1 else 'rows'} {listed}"
        page.link_to_row(table, rows[0] if len(rows) == 1 else None, text)


def _show_headless(page: Page) -> None:
    """Such data is valid but has no line, which can be said before any solve."""
    if page.problem is None or page.problem.head_types:
        return
    performed = {name for block in page.problem.blocks for name in block.operations}
    if headless := [each.name for each in page.problem.operations if each.name not in performed]:
        listed = ", ".join(headless[:8]) + (f" and {len(headless) - 8} more" if len(headless) > 8 else "")
        st.warning(f"No spindle head performs **{plain(listed)}** yet. A line needs one for every operation.")


def _listed(faults: Iterable[Fault]) -> str:
    lines = [fault_markdown(fault) for fault in faults]
    more = [f"And {len(lines) - _FAULTS_LISTED} more."] if len(lines) > _FAULTS_LISTED else []
    return "".join(f"\n\n{line}" for line in (*lines[:_FAULTS_LISTED], *more))
