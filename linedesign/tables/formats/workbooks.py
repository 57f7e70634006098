"""The sheets of .xlsx, .ods and .xls files, each cell as the text that a person would have typed."""

import datetime
import io
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import python_calamine as calamine
import xlrd
from xlrd.compdoc import CompDoc

from linedesign.model.errors import InputError
from linedesign.model.numbers import decimal_text
from linedesign.tables.formats.archives import read_member, zip_bytes
from linedesign.tables.formats.sheet import Merge, NumberCell, Sheet, Source, UnitCell, damaged, encrypted, in_unit
from linedesign.tables.formats.workbook_marks import Marks, format_unit, xlsx_marks
from linedesign.tables.formats.workbook_xml import Survey

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_XLS_FORMULA, _XLS_RESULT = 6, slice(6, 14)
_DAY = 86_400
_ODS_DURATION = re.compile(r"PT(\d{1,9})H(\d\d)M(\d\d(?:\.\d+)?)S")


class _Rows(Sequence[Sequence[str]]):
    """Turns values into text only when asked: an unrelated or oversized sheet is never read to its end."""

    def __init__(self, values: list[list[Any]]) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _Rows(self._values[index])
        return _row_text(self._values[index])

    def __iter__(self) -> Iterator[Sequence[str]]:
        return map(_row_text, self._values)


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def read_zipped_workbook(name: str, archive: zipfile.ZipFile) -> Source:
    survey = Survey(name)
    parts = _prepared_parts(archive, survey)
    try:
        book = calamine.load_workbook(io.BytesIO(zip_bytes(parts, zipfile.ZIP_STORED)))
        marks = survey.marks or xlsx_marks(parts)
        sheets = tuple(
            _sheet(book.get_sheet_by_index(index), about, marks[index])
            for index, about in enumerate(book.sheets_metadata)
            if about.typ == calamine.SheetTypeEnum.WorkSheet
        )
        return Source(name, sheets, notes=survey.notes)
    except calamine.PasswordError as error:
        raise encrypted(name) from error
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        raise damaged(name) from error


def _prepared_parts(archive: zipfile.ZipFile, survey: Survey) -> dict[str, bytes]:
    parts = {}
    if "xl/workbook.xml" in archive.namelist():
        survey.xlsx_workbook(read_member(archive, archive.getinfo("xl/workbook.xml")))
    for member in archive.infolist():
        path = member.filename
        if path == "content.xml":
            parts[path] = survey.ods_content(read_member(archive, member))
        elif path.endswith((".xml", ".rels")) and not path.startswith(("xl/externalLinks", "xl/pivot")):
            parts[path] = survey.xlsx_part(read_member(archive, member))
        elif path == "mimetype":
            parts[path] = read_member(archive, member)
    survey.shared_text(parts)
    return parts


def _sheet(page: calamine.CalamineSheet, about: calamine.SheetMetadata, marks: Marks) -> Sheet:
    values = page.to_python(skip_empty_area=False)
    ranges = page.merged_cell_ranges or ()
    merges = marks.merges or [Merge(top, bottom, left, right) for (top, left), (bottom, right) in ranges]
    for rows, columns, unit in marks.units:
        for row in values[rows.start : rows.stop]:
            for at in range(columns.start, min(columns.stop, len(row))):
                if type(row[at]) in (int, float):
                    row[at] = in_unit(cell_text(row[at]), unit)
    hidden = about.visible != calamine.SheetVisibleEnum.Visible
    return Sheet(
        about.name,
        _Rows(_filled_down(values, merges)),
        hidden,
        hidden_rows=marks.hidden_rows,
        merges=merges,
        struck_rows=marks.struck_rows,
        hidden_columns=marks.hidden_columns,
    )


def read_xls(name: str, data: bytes) -> Source:
    if "EncryptedPackage".encode("utf-16-le") in data:  # An encrypted .xlsx has the wrapping of an .xls.
        raise encrypted(name)
    survey, sheets = Survey(name), []
    try:
        options = {"formatting_info": True, "ragged_rows": True, "on_demand": True, "logfile": io.StringIO()}
        book = xlrd.open_workbook(file_contents=data, **options)
        for page in book:
            survey.add_sheet(page.nrows, page.ncols)
            rows = [[_xls_text(cell, book) for cell in page.row(row)] for row in range(page.nrows)]
            merges = [Merge(top, end - 1, left, right - 1) for top, end, left, right in page.merged_cells]
            hidden = [range(row + 1, row + 2) for row, about in sorted(page.rowinfo_map.items()) if about.hidden]
            columns = {column for column, about in page.colinfo_map.items() if about.hidden}
            rows = _filled_down(rows, merges)
            sheets.append(
                Sheet(page.name, rows, bool(page.visibility), hidden_rows=hidden, merges=merges, hidden_columns=columns)
            )
        survey.count_results(result == bytes(8) for result in _xls_formula_results(data))
    except InputError:
        raise
    except Exception as error:  # On a damaged file, xlrd fails in whatever way the damage leads to.
        raise (encrypted if "encrypted" in str(error) else damaged)(name) from error
    return Source(name, tuple(sheets), notes=survey.notes)


def _xls_formula_results(data: bytes) -> Iterator[bytes]:
    """xlrd does not tell a formula from a value. The file is a run of records, each after its kind and length."""
    stream, at = CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook") or b"", 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _XLS_FORMULA:
            yield stream[at + 4 : at + 4 + length][_XLS_RESULT]
        at += 4 + length


def _xls_text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_DATE:
        pattern = _xls_format(cell, book).casefold()
        if cell.value < 1 or not any(letter in pattern for letter in "dy"):
            return _clock(cell.value * _DAY)
        return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        if re.match(r"\[(h+|m+|s+)\]", _xls_format(cell, book), re.IGNORECASE):  # An elapsed time, in days.
            return _clock(cell.value * _DAY)
        return in_unit(cell_text(cell.value), format_unit(_xls_format(cell, book)))
    return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _xls_format(cell: Any, book: Any) -> str:
    pattern = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return str(pattern.format_str or "") if pattern else ""


def _filled_down(rows: list[list[Any]], merges: Iterable[Merge]) -> list[list[Any]]:
    """A product's name merged down beside its arcs belongs to each of them."""
    for top, bottom, column, _ in merges:
        if top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                if column < len(row) and row[column] == "" and row.count("") < len(row):
                    row[column] = rows[top][column]
    return rows


def _row_text(values: list[Any]) -> list[str]:
    # Whole numbers are the commonest cells, and need none of the care that the others get.
    return [
        ""
        if value == ""
        else str(int(value))
        if type(value) is float and value.is_integer() and abs(value) < 1e15
        else cell_text(value)
        for value in values
    ]


def cell_text(value: object) -> str:
    if isinstance(value, UnitCell):
        return value
    if isinstance(value, str):
        # Calamine passes on an .ods time of 24 hours or more as it is stored.
        long = _ODS_DURATION.fullmatch(value) if value.startswith("PT") else None
        return _clock(int(long[1]) * 3600 + int(long[2]) * 60 + float(long[3])) if long else value.strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        # Excel keeps 15 significant digits: its 0.1 + 0.2 is 0.3.
        return NumberCell(f"{value or 0:.15g}")
    if isinstance(value, datetime.timedelta):
        return _clock(value.total_seconds())
    if isinstance(value, datetime.time):
        return _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
    return str(value).removesuffix(" 00:00:00")


def _clock(seconds: float) -> str:
    """A time cell as h:mm:ss, to the millisecond that spreadsheets keep."""
    minutes, rest = divmod(Fraction(round(abs(seconds) * 1000), 1000), 60)
    sign, padding = "-" if seconds < 0 else "", "0" if rest < 10 else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02d}:{padding}{decimal_text(rest)}"
