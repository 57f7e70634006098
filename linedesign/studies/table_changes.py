"""Decisions written back to the tables: a repair, a pin, a line that is now installed."""

from collections.abc import Iterable
from dataclasses import replace

from linedesign.model.conflict import Edit
from linedesign.model.line import Line
from linedesign.model.problem import Block
from linedesign.tables import edits
from linedesign.tables.cells import names
from linedesign.tables.table import Table, Tables


def apply_edits(tables: Tables, changes: Iterable[Edit]) -> Tables:
    """`tables` must be those that the edits were made for, row numbers included."""
    for edit in changes:
        if edit.action == "add":
            tables = edits.add_row(tables, edit.table, edit.cells)
        elif edit.row is None:
            for name, value in edit.cells.items():
                tables = edits.set_setting(tables, name, value)
        elif edit.action == "drop":
            tables = edits.drop_rows(tables, edit.table, [edit.row])
        else:
            for column, text in edit.cells.items():
                tables = edits.set_cell(tables, edit.table, edit.row, column, text)
    return tables


def set_pin(tables: Tables, block: Block, use: str = "", station: int | None = None) -> Tables:
    """Replace the head's pin. With neither `use` nor `station`, it is free."""
    cells = {"use": use, "station": str(station or "")}
    return apply_edits(tables, [Edit("set", "blocks", block.row, cells)])


def mark_installed(tables: Tables, line: Line) -> Tables:
    """Make this line the installed one. A head that was installed before keeps the other cells of its row."""
    before = {names.clean(cells.get("block", "")): cells for _, cells in tables.installed.records()}
    blank = dict.fromkeys(tables.installed.columns, "")
    rows = {
        each.block: {**before.get(each.block, blank), "block": each.block, "station": str(station)}
        for station, _, each in line.placements()
    }
    return replace(tables, installed=Table.of("installed", rows.values()))
