"""Units that stand outside a cell's text, written into it: in its number format, beside it, or in its heading."""

from collections.abc import Mapping
from typing import Any

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.units import is_pieces, project_unit, unit_named
from linedesign.tables.checking.findings import Cell, Findings
from linedesign.tables.formats.sheet import UnitCell
from linedesign.tables.importing.notation import numeric_cells, with_unit
from linedesign.tables.schema import MEASURES, TABLES, Column
from linedesign.tables.table import Table, Tables

_UNIT_SETTINGS = {"time": "time_unit", "money": "currency"}


def with_units(
    name: str, tables: Tables, as_read: Table, stated: Mapping[Any, str], joined: Tables | None, findings: Findings
) -> Table:
    """`stated` has the unit in each heading; for the settings, in each row's name. `as_read` still has the formats."""
    table = tables[name]
    own = table.columns[len(TABLES[name].columns) :]
    beside = [table.column(each) for each in own if vocabulary.key(each) in vocabulary.UNIT_HEADINGS]
    labels = {kind: tables.setting(each) or (joined or tables).setting(each) for kind, each in _UNIT_SETTINGS.items()}
    for heading, cells in numeric_cells(name, table, joined or tables):
        above, read = stated.get(heading, ""), as_read.column(heading)
        if not (above or beside or name == "line" or any(isinstance(each, UnitCell) for each in read)):
            continue
        if heading == "demand" and above and not is_pieces(above):
            message = "A demand is read as the parts to make in the line's period, whatever its heading says."
            findings.warn(Cell(name, None, heading, above), message)
        texts, formats = list(table.column(heading)), _Formats(findings)
        for at, column in cells.items():
            cell, label = Cell(name, table.numbers[at], heading, texts[at]), labels.get(column.kind, "")
            in_row = [each[at] for each in beside if (u := unit_named(each[at])) and u.kind == column.kind]
            usual = next(iter(in_row), stated.get(cell.row, above))
            texts[at] = with_unit(cell, column, formats.unit(cell, column, read[at], usual, label) or usual, label)
        table = table.with_column(heading, texts)
    return table


class _Formats:
    """The units in one column's number formats. Each kind of clash is reported once."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._currencies: set[str] = set()
        self._reported: set[str] = set()

    def unit(self, cell: Cell, column: Column, read: str, usual: str, label: str) -> str:
        if not isinstance(read, UnitCell):
            return ""
        unit, other = unit_named(read.unit, label), unit_named(usual, label)
        if column.kind in MEASURES or (unit is None and column.kind == "time" and ":" in read.unit):
            return read.unit
        if unit is None or unit.kind != column.kind:
            return ""
        if unit.kind == "money" and unit.size == 1:
            # A spreadsheet's currency button shows its own country's sign, whatever the price is in.
            self._currencies |= {each.basis for each in (unit, other, project_unit(label, "money")) if each}
            if len(self._currencies) > 1:
                message = f"Its format shows {read.unit}, but all prices are read as one currency, without conversion."
                self._warn(cell, message)
            return ""
        if other and other != unit and other.kind == unit.kind:
            self._warn(cell, f"Read in {unit.name}, as its own format, row or heading says, and not in {other.name}.")
        return read.unit

    def _warn(self, cell: Cell, message: str) -> None:
        if message not in self._reported:
            self._reported.add(message)
            self._findings.warn(cell, message, "If that is wrong, correct the number or its format.")
