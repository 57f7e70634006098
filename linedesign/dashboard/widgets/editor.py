"""An editable table that saves each edit, with its problems."""

from collections.abc import Iterable, Mapping
from itertools import groupby

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.grid.grid_component import show_grid
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import fault_markdown
from linedesign.model.errors import Fault
from linedesign.tables.schema import TABLES
from linedesign.workspace.drawn_arcs import rows_of_product
from linedesign.workspace.editing import Orphan

HEIGHT = 430
_FAULTS_LISTED = 50


def choose_table(page: Page, labels: Mapping[str, str], first: str | None = None) -> str:
    """For a page that shows one of several tables. A link to a row chooses its table."""
    linked, main = st.query_params.get("table", ""), next(iter(labels))
    key = page.key(f"{page.address}-{linked}")
    # Problems are told beside the choice, so that the grid does not move while one types.
    bar = st.container(horizontal=True, vertical_alignment="center")
    name: str = bar.segmented_control(
        "Table",
        list(labels),
        default=st.session_state.setdefault(f"{key}-first", linked if linked in labels else first or main),
        required=True,
        format_func=lambda each: labels[each],
        key=key,
        label_visibility="collapsed",
    )
    for other in (each for each in labels if each != name):
        if faults := sum(fault.table == other for fault in page.validation.faults):
            bar.badge(f"{labels[other]}: {counted(faults, 'problem')}", color="red")
    if name != main:
        st.caption(TABLES[name].help)
    return name


def table_editor(page: Page, name: str, height: int = HEIGHT) -> None:
    """The grid at the page's width. Its problems are below it, so that it does not move while one types."""
    table_grid(page, name, height)
    with st.container():
        table_faults(page, name)
        if name in ("operations", "blocks"):
            _show_headless(page)


def table_grid(page: Page, name: str, height: int = HEIGHT, product: str | None = None) -> None:
    """With `product`, the precedence table shows and changes only its arcs."""
    rows = rows_of_product(page.tables, product) if product else None
    linked = _linked_row(page, name)
    with st.container(key=f"table-{name}", gap="xsmall"):
        show_grid(page, name, height, linked or rows, None if linked else product)
        if linked:
            st.button("Show all rows", f"all-{name}", "A link led to this row alone.", _forget_linked_row)


def table_faults(page: Page, name: str) -> bool:
    """List what is wrong with this table, or doubtful. Say whether there was anything."""
    faults = [each for each in page.validation.faults if each.table == name]
    warnings = [each for each in page.validation.warnings if each.table == name]
    orphans = page.tab.receipts.orphans.get((page.id, name), ())
    for orphan in orphans:
        _show_orphan(page, orphan)
    if faults:
        st.error(f"**{counted(len(faults), 'problem')}**{_listed(faults)}")
    if warnings:
        st.warning(f"**{counted(len(warnings), 'remark')}**{_listed(warnings)}")
    return bool(faults or warnings or orphans)


def _linked_row(page: Page, name: str) -> tuple[int] | None:
    row = st.query_params.get("row") if st.query_params.get("table") == name else None
    return next(((number,) for number in page.tables[name].numbers if str(number) == row), None)


def _forget_linked_row() -> None:
    for parameter in ("table", "row"):
        st.query_params.pop(parameter, None)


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
