"""Numbers between a file's notation and the tables': units in headings, and decimal commas."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from linedesign.model.errors import InputError
from linedesign.tables.cells.measures import measure_unit
from linedesign.tables.cells.numerals import Mark, Numeral, UnreadableError, marks_used, numeral_or_none, one_way
from linedesign.tables.cells.units import unit_named
from linedesign.tables.checking.findings import Cell, Findings
from linedesign.tables.formats.sheet import NumberCell
from linedesign.tables.schema import MEASURES, NUMERIC, SETTINGS, TABLES, Column
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import unread_columns

_CLOCK_UNITS = {"m:ss": "min", "mm:ss": "min", "min:s": "min", "min:sec": "min", "h:mm": "h", "hh:mm": "h"}
_SCALES = re.compile(r"\d|\b(k|tsd|mio|thousands?|tausend|milliers|millions?)\b", re.I)


@dataclass(frozen=True)
class Style:
    """The user's answers, for cells that could be read in two ways."""

    decimal_mark: Mark | None = None
    clock: Literal["min", "h"] | None = None
    """The unit of the 1 in `1:30`."""


def numeric_cells(name: str, table: Table, project: Tables) -> Iterator[tuple[str, dict[int, Column]]]:
    """Each column with numbers: its name, and what the cell at each index means."""
    if name == "line":
        settings = {at: SETTINGS.get(each.strip()) for at, each in enumerate(table.column("setting"))}
        yield "value", {at: each for at, each in settings.items() if each and each.kind in NUMERIC}
    for column in TABLES[name].columns:
        if column.kind in NUMERIC and column.name not in unread_columns(project, name):
            yield column.name, dict.fromkeys(range(len(table.rows)), column)


def cells_for_numbers(name: str, table: Table, project: Tables) -> dict[str, Collection[int]]:
    """By column, those that a workbook or a data frame may hold as numbers.

    Beside a decimal comma, a cell such as 1.250 has a meaning that a number would change.
    """
    return {
        column: cells
        for column, cells in numeric_cells(name, table, project)
        if column in table.columns
        and not any("," in text for at, text in enumerate(table.column(column)) if at in cells)
    }


def with_unit(cell: Cell, column: Column, stated: str, label: str) -> str:
    """A cell with the unit that its heading states, unless that is the project's unit, `label`."""
    written = numeral_or_none(cell.text) if stated and cell.text else None
    if written is None or written.unit:
        return cell.text
    if column.kind in MEASURES:
        unit = measure_unit(stated, column.kind)
        return cell.text if unit and unit.size == 1 else f"{cell.text} {stated}"
    unit = unit_named(stated, label)
    if written.is_clock:
        unit = unit or unit_named(_CLOCK_UNITS.get(stated.casefold(), ""))
        return f"{cell.text} {unit.name}" if unit and cell.text.count(":") == 1 else cell.text
    if stated.casefold() == label.casefold() or (unit and unit == unit_named(label)):
        return cell.text
    if column.kind == "share" and re.fullmatch(r"0[.,]\d+|1", written.digits):
        return cell.text  # A workbook stores 85% as 0.85.
    if unit and unit.kind == column.kind:
        return f"{cell.text} {unit.name}"
    words = re.findall(r"[^\s,;/]+", stated)
    is_unit = column.kind in ("time", "money") and any(map(unit_named, words))
    if is_unit or (_SCALES.search(stated) and not re.search(r"20\d\d", stated)):
        heading = cell._replace(row=cell.row if cell.table == "line" else None, text=stated)
        remedy = "Convert the numbers to a unit such as s, min, h or EUR, and correct the heading."
        raise InputError([heading.fault(f"This is not a unit that we know for {column.name}.", remedy)])
    return cell.text


def settle_numbers(
    tables: Tables, delimiters: Mapping[str, str], style: Style, findings: Findings, project: Tables | None = None
) -> Tables:
    """Write down what only the file or the user can tell about its numbers, which the tables would forget.

    With a `project` to join, every column is settled, as it is about to be mixed with cells in another notation.
    """
    merging = project is not None
    columns = [
        (name, column, {at: each for at in cells if (each := numeral_or_none(typed[at]))})
        for name, table in tables.items()
        for column, cells in numeric_cells(name, table, project or tables)
        if any(typed := table.column(column))
    ]
    everywhere = {mark for _, _, numerals in columns for mark in marks_used(numerals.values())}
    for name, column, numerals in columns:
        table = tables[name]
        texts = list(table.column(column))
        settler = _Settler(marks_used(numerals.values()), everywhere, delimiters.get(name, ""), style, merging)
        for at, written in numerals.items():
            if not written.digits.isdigit():
                texts[at] = settler.text(Cell(name, table.numbers[at], column, texts[at]), written, findings)
        if texts != list(table.column(column)):
            tables = tables.with_table(name, table.with_column(column, texts))
    return tables


@dataclass(frozen=True)
class _Settler:
    marks: set[Mark]
    """Those that the column proves."""
    everywhere: set[Mark]
    delimiter: str
    style: Style
    merging: bool

    def text(self, cell: Cell, written: Numeral, findings: Findings) -> str:
        if written.is_clock:
            is_open = self.style.clock and not written.unit and written.digits.count(":") == 1
            return f"{cell.text} {self.style.clock}" if is_open else cell.text
        if isinstance(cell.text, NumberCell):
            return one_way(cell.text) if "," in self.marks or self.merging else cell.text
        if self.style.decimal_mark and (written.two_ways or "," in self.marks):
            return _respelt(cell.text, written, self.style.decimal_mark, one_way)
        if self.merging and (len(self.marks) == 1 or not written.two_ways):
            return _respelt(cell.text, written, next(iter(self.marks), "."), one_way)
        if self.delimiter == ";" and self.marks == {","}:
            return _respelt(cell.text, written, ",", str if written.unit else _without_padding)
        return self._undecided(cell, written, findings) if written.two_ways else cell.text

    def _undecided(self, cell: Cell, written: Numeral, findings: Findings) -> str:
        """`4.120` is a decimal in our own format, but not in a file from a country of decimal commas."""
        open_point = written.shown_mark == "." and not self.marks
        if open_point and self.delimiter in (";", "\t") and self.everywhere == {","}:
            findings.warn(cell, f"Read as {written.as_thousands}, as the other numbers have decimal commas.")
            return _respelt(cell.text, written, ",", str)
        if (open_point and self.delimiter == ";" and self.everywhere != {"."}) or (self.merging and not open_point):
            findings.fault(cell, *written.ambiguity())
        return cell.text


def _respelt(text: str, written: Numeral, mark: Mark, finish: Callable[[str], str]) -> str:
    try:
        digits = finish(written.plain_digits(mark))
    except UnreadableError:
        return text  # Validation reports it.
    exponent = f"e{written.exponent}" if written.exponent else ""
    return f"{'-' * written.negative}{digits}{exponent} {written.unit}".rstrip()


def _without_padding(digits: str) -> str:
    return digits[:-1] if digits == one_way(digits[:-1]) else digits


def with_decimal_commas(name: str, table: Table, project: Tables) -> Table:
    """For a CSV file with semicolons. A column that is itself in doubt stays as it is."""
    for column, cells in numeric_cells(name, table, project):
        texts = list(table.column(column))
        numerals = {at: each for at in cells if (each := numeral_or_none(texts[at])) and not each.is_clock}
        marks = marks_used(numerals.values())
        if "," in marks or (not marks and any("," in each.digits for each in numerals.values())):
            continue
        for at, written in numerals.items():
            if not written.digits.isdigit():
                texts[at] = _respelt(texts[at], written, ".", lambda digits: one_way(digits).replace(".", ","))
        table = table.with_column(column, texts)
    return table
