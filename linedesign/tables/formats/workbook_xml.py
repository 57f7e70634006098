"""What must be done to the XML of an .xlsx or .ods file before calamine reads it.

Calamine reads an error such as #REF!, or a formula that was never calculated, as a blank cell, so those are
turned into text. It also allocates the whole rectangle around a sheet's cells, so that is measured first.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from linedesign.tables import limits
from linedesign.tables.formats.sheet import too_large

Merge = tuple[int, int, int]
"""Cells merged downwards: first row, last row and column, counted from 0."""

_CELL_TAG = rb"<(?:\w{1,9}:)?c\b"
_FILLED_CELL = re.compile(_CELL_TAG + rb"""[^<>]{0,200}?\sr=["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""<(?:\w{1,9}:)?row\b[^<>]{0,200}?\sr=["'](\d+)""")
_ERROR = re.compile(rb"""\st=["']e["'](?=[^<>]{0,200}>)""")
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^<>]{0,200}t="str")[^<>]{0,200}>(<f\b[^<>]*(?:/>|>[^<]*</f>))(?:<v ?/>|<v></v>)?</c>'
)
_SIZE_HINT = re.compile(rb"""<(?:\w{1,9}:)?dimension\b[^<>]{0,200}/>|\suniqueCount=["']\d+["'](?=[^<>]{0,200}>)""")
_SHARED_INDEX = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w{1,9}:)?v>(\d{1,9})""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_ERROR = b' office:string-value=""'
"""With this gone, a cell is read by the text that it shows."""
_ROW_COUNT = 2**20


@dataclass
class Survey:
    """Adds up the sizes of a workbook's sheets, and refuses it as soon as they are beyond the limits."""

    file: str
    cells: int = 0
    filled: int = 0
    text: int = 0
    """Bytes, counting a shared or repeated text for each cell that has it."""
    merges: list[list[Merge]] = field(default_factory=list)
    """For each sheet of an .ods file, whose merged cells calamine does not report."""

    def xlsx_part(self, xml: bytes) -> bytes:
        if b"sheetData" in xml:
            filled = xml.count(b"</c>") + xml.count(b":c>")
            self._count(filled)
            self.add_sheet(*(_dense_extent(xml, filled) or _extent(xml, filled)))
            if b'"e"' in xml or b"'e'" in xml:
                xml = _ERROR.sub(b' t="str"', xml)
            if b"<f" in xml:
                xml = _UNCALCULATED.sub(rb'<c \1 t="str">\2<v>#UNCALCULATED!</v></c>', xml)
        else:
            self._check_count(xml.count(b"<si"))
        # Calamine reserves memory by these hints, which a damaged file may overstate.
        return _SIZE_HINT.sub(b"", xml[:4096]) + xml[4096:] if _SIZE_HINT.search(xml[:4096]) else xml

    def shared_text(self, parts: Mapping[str, bytes]) -> None:
        """An .xlsx file stores a text once, but calamine copies it for each cell."""
        strings = b"".join(xml for path, xml in parts.items() if path.casefold().endswith("sharedstrings.xml"))
        sizes = [len(each) for each in re.split(rb"</(?:\w{1,9}:)?si>|<si ?/>", strings)]
        if max(sizes) * self.filled > limits.UNPACKED_BYTES:
            used = (int(index) for xml in parts.values() for index in _SHARED_INDEX.findall(xml))
            self._add_text(sum(sizes[index] for index in used if index < len(sizes)))

    def _add_text(self, size: int) -> None:
        self.text += size
        if self.text > limits.UNPACKED_BYTES:
            raise too_large("the text in its cells", f"{limits.UNPACKED_BYTES >> 20} MB", self.file)

    def ods_content(self, xml: bytes) -> bytes:
        self._count(xml.count(b"<table:table-cell") + xml.count(b"<table:table-row"))
        row = rows = column = height = width = 0
        for found in _ODS_TAG.finditer(xml):
            tag, attributes = found.groups()
            if tag == b"table":
                self.add_sheet(height, width)
                self.merges.append([])
                row = rows = height = width = 0
            elif tag == b"table-row":
                row, rows, column = row + rows, _number(attributes, b"rows-repeated"), 0
            else:
                if (spanned := _number(attributes, b"rows-spanned")) > 1 and self.merges:
                    self.merges[-1].append((row, row + spanned - 1, column))
                column += (columns := _number(attributes, b"columns-repeated"))
                if b"office:" in attributes or b"table:formula" in attributes:
                    height, width = row + rows, max(width, column)
                    if rows * columns > 1 and not attributes.endswith(b"/"):
                        self._add_text(rows * columns * (xml.find(b"</table:", found.end()) - found.end()))
        self.add_sheet(height, width)
        self._add_text(sum(int(spaces[:12]) for spaces in re.findall(rb'text:c="(\d+)"', xml)))
        return xml.replace(_ODS_ERROR, b"")

    def add_sheet(self, height: int, width: int) -> None:
        self.cells += height * width
        if height > limits.ROWS or self.cells > limits.CELLS:
            limit = f"{limits.ROWS:,} rows, and {limits.CELLS:,} cells in all"
            raise too_large(f"a sheet spans {height:,} rows and {width:,} columns", limit, self.file)

    def _count(self, filled: int) -> None:
        self.filled += filled
        self._check_count(self.filled)

    def _check_count(self, filled: int) -> None:
        if filled > limits.FILLED_WORKBOOK_CELLS:
            raise too_large(f"{filled:,} filled cells", f"{limits.FILLED_WORKBOOK_CELLS:,} in a workbook", self.file)


def _dense_extent(xml: bytes, filled: int) -> tuple[int, int] | None:
    """A quick measure, for a sheet whose every cell states its place and is filled."""
    if not xml.count(b'<c r="') == xml.count(b"<c ") + xml.count(b"<c>") == xml.count(b"</c>") == filled:
        return None
    letters = set(re.findall(rb'<c r="([A-Za-z]{0,8})', xml))
    rows = set(re.findall(rb'<c r="[A-Za-z]*(\d{1,12})', xml))
    return max(map(int, rows), default=0), max(map(_column_number, letters), default=0)


def _extent(xml: bytes, filled: int) -> tuple[int, int]:
    """The rows and columns up to the last filled cell. Cells that only have a format do not count."""
    places = _FILLED_CELL.findall(xml)
    height = max((int(row[:12]) for row in {row for _, row in places}), default=0)
    width = max((_column_number(each[:8]) for each in {letters for letters, _ in places}), default=0)
    if len(places) < filled:  # Cells need not state their place.
        rows = re.split(rb"</(?:\w{1,9}:)?row>", xml, maxsplit=_ROW_COUNT)
        height = max(height, len(rows), *(int(number[:12]) for number in _ROW_NUMBER.findall(xml)))
        width = max(width, *(row.count(b"<c") + row.count(b":c>") for row in rows))
    return height, width


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _number(attributes: bytes, name: bytes) -> int:
    found = name in attributes and re.search(name + rb"""=["'](\d{1,20})""", attributes)
    return int(found[1]) if found else 1
