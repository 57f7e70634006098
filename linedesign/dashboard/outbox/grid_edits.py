"""What is typed or pasted into a grid, put on top of what is saved by now."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from linedesign.dashboard.frame.page import Tab
from linedesign.dashboard.grid.pasting import Paste, pasted, plain_reading
from linedesign.tables.cells import names
from linedesign.tables.table import Table, Tables
from linedesign.workspace.concurrent_edits import THE_END, RowChange, before_and_after, with_rows
from linedesign.workspace.drawn_arcs import for_product_alone
from linedesign.workspace.editing import name_column, replace_table, without_thousands_commas
from linedesign.workspace.renames import carry_renames
from linedesign.workspace.store import Project, Store
from linedesign.workspace.upgrading import in_format_for

Edit = Mapping[str, Any]


def save_rows(store: Store, tab: Tab, project: Project, edit: Edit) -> None:
    name, changes = edit["table"], _changes(tab, project, edit)
    tables = project.tables
    if len(changes) == 1 and (restored := _with_cleared_name_back(tab, project, name, changes[0])):
        # Clearing a name and then typing another is a rename, from the old name.
        store.save(project.id, tables, restored, "Put back the cleared name")
        tables, changes[0] = restored, changes[0].on_top_of(dict(restored[name].records())[changes[0].number])
    _note_cleared_names(tab, project, name, changes)
    seen, edited = before_and_after(tables[name], changes)
    base = tables.with_table(name, seen)
    save_table(store, tab, project.id, base, name, within_product(base, edited, edit.get("product")), is_paste=False)


def save_paste(store: Store, tab: Tab, project: Project, edit: Edit) -> None:
    """Or leave it for the preview."""
    name, changes = edit["table"], _changes(tab, project, edit)
    base = project.tables.with_table(name, before_and_after(project.tables[name], changes)[0])
    paste = replace(
        Paste.of(edit["id"], project.id, name, edit["cells"], (each.number for each in changes), edit["columns"]),
        product=edit.get("product"),
        above=tuple((each.number, each.above) for each in changes if each.above),
    )
    if reading := plain_reading(base, paste):
        table = within_product(base, pasted(base, paste, reading), paste.product)
        save_table(store, tab, project.id, base, name, table, is_paste=True)
    else:
        tab.receipts.paste = paste


def save_table(store: Store, tab: Tab, project: str, base: Tables, name: str, table: Table, is_paste: bool) -> None:
    """Save the change of one table from `base`."""
    tables = in_format_for(base, name, table)
    table, readings = without_thousands_commas(tables, name, table)
    outcome = replace_table(tables, name, table, is_paste)
    tab.toasts += readings[:3]
    if not store.save(project, base, outcome.tables, outcome.label):
        return
    if tables is not base:
        tab.toasts.append("The project now has format 3, which earlier versions of linedesign cannot open.")
    tab.receipts.orphans = {(project, name): outcome.orphans}
    for old, new in outcome.renamed:
        carry_renames(store, project, base, outcome.tables)
        tab.toasts.append(f"Renamed in every table: {old} to {new}")


def within_product(base: Tables, edited: Table, product: str | None) -> Table:
    return for_product_alone(base, edited, product) if product else edited


def _changes(tab: Tab, project: Project, edit: Edit) -> list[RowChange]:
    """A new row gets a free number if its own is taken by now. The tab's later edits find it there by its key."""
    name, placed = edit["table"], tab.receipts.placed
    saved = dict(project.tables[name].records())

    def number_of(row: Edit) -> int:
        return placed.get(row.get("key", "")) or int(row["number"])

    changes: list[RowChange] = []
    taken = set(saved)
    last = max(taken, default=1)
    for row in edit["rows"]:
        key, above = row.get("key"), row.get("above")
        following = number_of(above) if above else THE_END if row.get("isLast") else None
        change = RowChange(number_of(row), row["was"], row["now"], following)
        if not key or key in placed:
            change = tab.receipts.caught_up(project.id, name, change, saved.get(change.number))
        if key and change.was is None:
            if change.number in taken:
                change = replace(change, number=last + 1)
            placed[key] = change.number
        taken.add(change.number)
        last = max(last, change.number)
        changes.append(change)
    return changes


def _names(table: str, change: RowChange) -> tuple[str, str]:
    """The name that the row defined, and the one that it defines now."""
    column = name_column(table) or ""
    return names.clean((change.was or {}).get(column, "")), names.clean((change.now or {}).get(column, ""))


def _note_cleared_names(tab: Tab, project: Project, table: str, changes: list[RowChange]) -> None:
    for change in changes:
        (was, now), place = _names(table, change), (project.id, table, change.number)
        if now or change.now is None:
            tab.receipts.cleared.pop(place, None)
        elif was:
            tab.receipts.cleared[place] = was, project.tables


def _with_cleared_name_back(tab: Tab, project: Project, table: str, change: RowChange) -> Tables | None:
    """None unless this change gives a name to a row whose own the tab has cleared."""
    tables, column, (was, now) = project.tables, name_column(table), _names(table, change)
    old, before_clearing = tab.receipts.cleared.get((project.id, table, change.number), ("", None))
    if column is None or was or not (now and old) or old in (now, *map(names.clean, tables[table].column(column))):
        return None
    saved = dict(tables[table].records()).get(change.number)
    if saved != change.was:
        return None
    above = {change.number: change.above} if change.above else None
    restored = tables.with_table(
        table, with_rows(tables[table], {change.number: {**(saved or {}), column: old}}, above)
    )
    # A row that had nothing but its name is gone. After any other edit, one with its number is a new row.
    return restored if saved or restored == before_clearing else None
