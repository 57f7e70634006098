"""A paste that could mean several things is shown before it is saved."""

import sqlite3
from textwrap import shorten

import pandas as pd
import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.grid import pasting
from linedesign.dashboard.grid.columns import column_labels
from linedesign.dashboard.grid.pasting import Paste, PasteReading
from linedesign.dashboard.outbox.grid_edits import save_table, within_product
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import fault_markdown
from linedesign.model.errors import InputError
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table

_ACROSS = 4
_MOST_COLUMNS = 60


def preview_paste(page: Page) -> None:
    """Opens only while a paste waits."""
    paste = page.tab.receipts.paste
    if paste is None or paste.project != page.id:
        return

    def drop() -> None:
        page.tab.receipts.paste = None

    if len(paste.columns_pasted) > _MOST_COLUMNS:
        drop()
        st.error(f"Nothing was pasted: that is more than {_MOST_COLUMNS} columns. Copy only those that you need.")
        return

    @st.dialog(f"Paste into {TABLES[paste.table].label}", width="large", on_dismiss=drop)
    def dialog() -> None:
        table = _preview(page, paste)
        with st.container(horizontal=True):
            if st.button("Paste", type="primary", disabled=table is None) and table and _saved(page, paste, table):
                drop()
                st.rerun()
            if st.button("Cancel"):
                drop()
                st.rerun()

    dialog()


def _saved(page: Page, paste: Paste, table: Table) -> bool:
    try:
        save_table(page.store, page.tab, page.id, page.tables, paste.table, table, is_paste=True)
    except sqlite3.Error as error:
        st.error(plain(f"Not saved ({error}). Check the disk, and try again."))
        return False
    return True


def _preview(page: Page, paste: Paste) -> Table | None:
    first = ", ".join(filter(None, map(str.strip, paste.first_row)))
    label = plain(f"The first row is a header, and is not pasted: “{shorten(first, 60, placeholder=' …')}”")
    header = st.checkbox(label, pasting.has_header(page.tables, paste), f"header-{paste.id}")
    targets = _choose_targets(page, paste, header)
    if left_out := sum(not target and any(cells) for target, cells in zip(targets, paste.columns_pasted, strict=True)):
        st.warning(f"{counted(left_out, 'pasted column')} will be left out. Choose a place above to keep one.")
    phrases = {
        "by_name": "Update rows of the same name, add the rest",
        "replace": "Replace the table",
        "add": "Add as new rows",
        "in_place": f"Overwrite from row {paste.numbers[0]} down",
    }
    offered = pasting.modes(paste, targets)
    mode = st.radio("Rows", offered, format_func=phrases.__getitem__, horizontal=True, key=f"{offered}-{paste.id}")
    try:
        table = pasting.pasted(page.tables, paste, PasteReading(header, targets, mode))
        table = within_product(page.tables, table, paste.product)
    except InputError as error:
        st.error(fault_markdown(error.faults[0]))
        return None
    _show_changes(page, paste.table, table)
    return table if any(targets) else None


def _choose_targets(page: Page, paste: Paste, header: bool) -> tuple[str, ...]:
    labels, targets = column_labels(page.tables, paste.table), []
    for at, proposed in enumerate(pasting.proposed_targets(page.tables, paste, header)):
        if at % _ACROSS == 0:
            places = st.columns(_ACROSS)
        own = pasting.own_heading(page.tables, paste, at, header)
        options = {**labels, own: "A new column", "": "Leave out"}
        first = paste.first_row[at].strip()[:30]
        target = places[at % _ACROSS].selectbox(
            plain(f"“{first}” goes to" if first else f"Column {at + 1} goes to"),
            list(options),
            list(options).index(proposed),
            options.__getitem__,
            f"target-{at}-{header}-{paste.id}",
        )
        targets.append(target)
    return tuple(targets)


def _show_changes(page: Page, name: str, table: Table) -> None:
    before = {number: {**dict.fromkeys(table.columns, ""), **row} for number, row in page.tables[name].records()}
    after, labels = dict(table.records()), column_labels(page.tables.with_table(name, table), name)
    changes, rows = [], []
    for number in {**after, **before}:
        old, new = before.get(number), after.get(number)
        if old and new and old != new:
            changes.append("changed")
            rows.append([new[c] if old[c] == new[c] else f"{old[c] or 'blank'} → {new[c] or 'blank'}" for c in labels])
        elif old != new:
            changes.append("deleted" if old else "added")
            rows.append([(old or new or {})[column] for column in labels])
    counts = [f"{counted(changes.count(each), 'row')} {each}" for each in dict.fromkeys(changes)]
    st.markdown(f"**{', '.join(counts) or 'No row changes'}.** A paste renames nothing in the other tables.")
    if rows:
        filled = [at for at in range(len(labels)) if any(row[at] for row in rows)]
        frame = pd.DataFrame(rows, index=changes)[filled].rename(columns=str)
        titles = {str(at): label for at, label in enumerate(labels.values())}
        st.dataframe(frame, column_config=titles, row_height=28, height=min(230, 40 + 28 * len(rows)))
