"""What a workbook shows and calamine does not report: hidden or struck-out rows, and units in number formats."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree

from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.units import unit_named
from linedesign.tables.formats.sheet import Merge, column_number

_ROW_OR_CELL = re.compile(rb"<(?:\w{1,9}:)?(row|c)(?=[\s/>])([^<>]{0,400})>")
_COLUMN = re.compile(rb"<(?:\w{1,9}:)?col(\s[^<>]{0,400})>")
_PLACE = re.compile(rb"""\sr=["']([A-Za-z]{0,3})(\d{1,7})["']""")
_STYLE = re.compile(rb"""\ss=["'](\d{1,9})["']""")
_HIDDEN = re.compile(rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0)["']""")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([$€£¥])|\[[^\]]*\]|[_*].')
_IN_THOUSANDS = re.compile(r"[0#],+(?![0#,])")


@dataclass
class Marks:
    hidden_rows: list[range] = field(default_factory=list)
    """Counted from 1."""
    struck_rows: set[int] = field(default_factory=set)
    """Those of an .xlsx file that have a cell in struck-out type, counted from 1."""
    hidden_columns: set[int] = field(default_factory=set)
    """Counted from 0."""
    units: list[tuple[range, range, str]] = field(default_factory=list)
    """Rows and columns, counted from 0, and the unit that their numbers are shown with."""
    merges: list[Merge] = field(default_factory=list)
    """Only of an .ods file: calamine reports the others."""


@lru_cache(maxsize=256)
def unit_shown(text: str) -> str:
    """The text around a number, if it is a unit of time, money, stroke or feed."""
    text = text.strip(" \u00a0()[]")
    unit = unit_named(text)
    # A rate that we do not know is passed on, to be refused: without its unit the number would be misread.
    is_measure = measures_of(text) or (not unit and measures_of(text.partition("/")[0]))
    return text if is_measure or (unit and unit.kind != "share") else ""


@lru_cache(maxsize=256)
def format_unit(pattern: str) -> str:
    """The `min` of `0.0 "min"`."""
    positive = pattern.partition(";")[0]
    if _IN_THOUSANDS.search(_LITERAL.sub("", positive)):  # 0,"k€" shows 9000 as 9k€, and the value is in euros.
        return ""
    return unit_shown("".join("".join(parts) for parts in _LITERAL.findall(positive)))


def xlsx_marks(parts: Mapping[str, bytes]) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    folded = {path.casefold(): xml for path, xml in parts.items()}
    links = _elements(folded.get("xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {
        each.get("Id"): "xl/" + each.get("Target", "").casefold().lstrip("/").removeprefix("xl/") for each in links
    }
    styles = folded.get("xl/styles.xml")
    units, struck = _style_units(styles), _struck_styles(styles)
    sheets = _elements(folded.get("xl/workbook.xml"), "sheet")
    ids = [next((value for key, value in each.items() if key.endswith("}id")), None) for each in sheets]
    return [_sheet_marks(folded.get(paths.get(each, ""), b""), units, struck) for each in ids]


def _elements(xml: bytes | None, tag: str) -> Iterator[ElementTree.Element]:
    return ElementTree.fromstring(xml).iterfind(f".//{{*}}{tag}") if xml else iter(())


def _style_units(xml: bytes | None) -> dict[int, str]:
    patterns = {each.get("numFmtId"): each.get("formatCode", "") for each in _elements(xml, "numFmts/{*}numFmt")}
    styles = enumerate(_elements(xml, "cellXfs/{*}xf"))
    return {at: unit for at, style in styles if (unit := format_unit(patterns.get(style.get("numFmtId"), "")))}


def _struck_styles(xml: bytes | None) -> set[int]:
    strikes = (font.find("{*}strike") for font in _elements(xml, "fonts/{*}font"))
    fonts = {str(at) for at, each in enumerate(strikes) if each is not None and each.get("val") not in ("0", "false")}
    return {at for at, style in enumerate(_elements(xml, "cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _sheet_marks(xml: bytes, units: Mapping[int, str], struck: set[int]) -> Marks:
    marks = Marks()
    for attributes in _COLUMN.findall(xml.partition(b"sheetData")[0]):
        ends = dict(re.findall(rb"""\s(min|max)=["'](\d{1,5})""", attributes))
        if _HIDDEN.search(attributes) and len(ends) == 2:
            marks.hidden_columns.update(range(int(ends[b"min"]) - 1, int(ends[b"max"])))
    if not (units or struck or _HIDDEN.search(xml)):
        return marks
    row = column = 0
    for found in _ROW_OR_CELL.finditer(xml):
        tag, attributes = found.groups()
        place = _PLACE.search(attributes)  # Without one, a row or a cell follows the one before it.
        if tag == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            if _HIDDEN.search(attributes):
                marks.hidden_rows.append(range(row, row + 1))
        elif units or struck:
            row, column = (int(place[2]), column_number(place[1].decode())) if place else (row, column + 1)
            if attributes.endswith(b"/"):  # An empty cell.
                continue
            style = int(stated[1]) if (stated := _STYLE.search(attributes)) else 0
            if style in struck:
                marks.struck_rows.add(row)
            if unit := units.get(style):
                marks.units.append((range(row - 1, row), range(column - 1, column), unit))
    return marks
