"""CSV files and workbooks that open properly in a spreadsheet, and in which text is never a live formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import xlsxwriter

from linedesign.model.numbers import decimal_text
from linedesign.tables import limits
from linedesign.tables.cells.numerals import is_plain


@dataclass(frozen=True)
class Formula:
    """A live formula of ours, which must hold no text of the user's. `value` is for readers that do not calculate."""

    text: str
    value: Fraction


Value = str | int | Fraction | float | Formula | None
"""A `str` is always written as text, and the others as numbers."""

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NEGATIVE = re.compile(r"-\d+([.,]\d+)?")


@dataclass(frozen=True)
class Worksheet:
    """One sheet of a workbook to be written."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Value]]
    notes: Mapping[str, str] = field(default_factory=dict)
    """Shown on pointing at these headings."""
    text_columns: Sequence[str] = ()
    """Formatted as text all the way down, so that a list typed there later never becomes a date."""
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Columns with a drop-down list."""


def csv_bytes(rows: Iterable[Sequence[Value]], *, semicolons: bool = False) -> bytes:
    """The header is the first row. With `semicolons`, numbers get decimal commas."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if semicolons else ",")
    writer.writerows([_csv_cell(value, semicolons) for value in row] for row in rows)
    text = stream.getvalue()
    # Excel needs the byte-order mark to read UTF-8. Plain ASCII is spared it, as it trips other programs.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _csv_cell(value: Value, decimal_comma: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) and not _NEGATIVE.fullmatch(value) else value
    digits = decimal_text(Fraction(value.value if isinstance(value, Formula) else value))
    return digits.replace(".", ",") if decimal_comma else digits


def unguarded(cell: str) -> str:
    """A CSV cell without the apostrophe that keeps a spreadsheet from running it."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def as_number(cell: str) -> Value:
    """A table's cell as a number, if a workbook would give back the very same text."""
    return float(cell) if is_plain(cell) and f"{float(cell):.15g}" == cell and cell != "-0" else cell


def workbook_bytes(sheets: Iterable[Worksheet]) -> bytes:
    """The content of an .xlsx file."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "num_format": "@"})
        text = book.add_format({"num_format": "@"})
        calculated = book.add_format({"bg_color": "#F2F2F2", "num_format": "#,##0.00##"})
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            _write_header(page, sheet, heading, text)
            for row, values in enumerate(sheet.rows, 1):
                for column, value in enumerate(values):
                    if isinstance(value, str):
                        _write_text(page, row, column, value, text)
                    elif isinstance(value, Formula):
                        page.write_formula(row, column, value.text, calculated, float(value.value))
                    elif value is not None:
                        page.write_number(row, column, float(value))
    return stream.getvalue()


def _write_header(page: Any, sheet: Worksheet, heading: Any, text: Any) -> None:
    page.freeze_panes(1, 0)
    for column, name in enumerate(sheet.header):
        _write_text(page, 0, column, name, heading)
        shown = [row[column] for row in sheet.rows[:200] if column < len(row)]
        width = max(len(each) for each in (name, *shown) if isinstance(each, str))
        page.set_column(column, column, min(max(width + 2, 14), 70), text if name in sheet.text_columns else None)
        if name in sheet.notes:
            page.write_comment(0, column, sheet.notes[name], {"x_scale": 2, "y_scale": 1.3})
        if name in sheet.choices:
            rule = {"validate": "list", "source": list(sheet.choices[name])}
            page.data_validation(1, column, limits.ROWS, column, rule)


def _write_text(page: Any, row: int, column: int, value: str, style: Any) -> None:
    if value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would copy such a string into the file as XML. In pieces it is escaped.
        page.write_rich_string(row, column, value[0], value[1], value[2:], style)
    elif value:
        page.write_string(row, column, value, style)
