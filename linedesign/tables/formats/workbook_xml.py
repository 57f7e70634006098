"""What must be done to the XML of an .xlsx or .ods file before calamine reads it.

Calamine reads an error such as #REF!, or a formula that was never calculated, as a blank cell, so those are
turned into text. It also allocates the whole rectangle around a sheet's cells, so that is measured first.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from linedesign.model.errors import Fault
from linedesign.tables import limits
from linedesign.tables.cells.names import RECALCULATE, UNCALCULATED
from linedesign.tables.formats.sheet import Merge, column_number, too_large
from linedesign.tables.formats.workbook_marks import Marks, unit_shown

_CELL_TAG = rb"<(?:\w{1,9}:)?c\b"
_FILLED_CELL = re.compile(_CELL_TAG + rb"""[^<>]{0,200}?\sr=["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""<(?:\w{1,9}:)?row\b[^<>]{0,200}?\sr=["'](\d+)""")
_ERROR = re.compile(rb"""\st=["']e["'](?=[^<>]{0,200}>)""")
_FORMULA_CELL = re.compile(
    rb"<(?P<prefix>\w{1,9}:|)c\b(?P<attributes>[^<>]{0,200})>\s*<(?P=prefix)f\b[^<>]*?(?:/>|>[^<]*</(?P=prefix)f>)\s*"
    rb"(?P<result><(?P=prefix)v\b[^<>]{0,40}?(?:/>|>0?</(?P=prefix)v>))?\s*</(?P=prefix)c>"
)
"""One whose result is missing, blank or 0."""
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_TO_BE_CALCULATED = re.compile(rb"""\sfullCalcOnLoad=["'](?:1|true)["']""")
_ODS_UNCALCULATED = re.compile(
    rb"<table:table-cell(?![^<>]*office:)(?=[^<>]*table:formula=)([^<>]*?)"
    rb"(?:/>|>\s*(?:<text:p ?/>)?</table:table-cell>)"
)
_ODS_SHOWN = re.compile(rb"\s*<text:p>((?:[^<]|<text:s ?/>){1,80})</text:p>")
_SIZE_HINT = re.compile(rb"""<(?:\w{1,9}:)?dimension\b[^<>]{0,200}/>|\suniqueCount=["']\d+["'](?=[^<>]{0,200}>)""")
_SHARED_INDEX = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w{1,9}:)?v>(\d{1,9})""")
_ODS_TAG = re.compile(rb"<table:(table|table-column|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_ERROR = re.compile(rb' office:string-value=""| calcext:value-type="error"')
"""With these gone, a cell is read by the text that it shows."""
_ODS_FORMULA = re.compile(rb"<table:table-cell [^<>]*?table:formula=[^<>]*>")
_ODS_ZERO = re.compile(rb'office:value="0"|office:time-value="PT00H00M00S"')
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[\s/>]")
_RUN = re.compile(rb"<r>(?:[^<]|<(?!/?r>))*+</r>")
_STRIKE = re.compile(rb"""<strike(?![^<>]{0,40}["'](?:0|false)["'])""")
_ODS_COMMENT = re.compile(rb"<office:annotation[ >](?:[^<]|<(?!/?office:annotation[ >]))*+</office:annotation>")
_ODS_STRUCK_STYLE = re.compile(
    rb'style:name="([^"]{1,40})" style:family="text"[^<>]*>\s*<[^<>]{0,900}?text-line-through-style="(?!none)'
)
_ROW_COUNT = 2**20


@dataclass
class Survey:
    """Adds up the sizes of a workbook's sheets, and refuses it as soon as they are beyond the limits."""

    file: str
    cells: int = 0
    filled: int = 0
    text: int = 0
    """Bytes, counting a shared or repeated text for each cell that has it."""
    marks: list[Marks] = field(default_factory=list)
    """For each sheet of an .ods file."""
    zero_is_no_result: bool = False
    """A program that writes formulas without calculating them stores 0, and asks for a calculation on loading."""
    formulas: int = 0
    zero_results: int = 0
    struck_parts: int = 0
    """Of cells' texts."""

    @property
    def notes(self) -> tuple[Fault, ...]:
        """LibreOffice saves such a stored 0 again as if it were a result, and drops the request to calculate."""
        notes = []
        if self.formulas and self.zero_results >= self.formulas:
            notes.append(
                Fault("Every formula in this file gives 0. Perhaps none was ever calculated.", RECALCULATE, self.file)
            )
        if self.struck_parts:
            notes.append(Fault("Where a part of a cell's text is struck out, only the rest is read.", table=self.file))
        return tuple(notes)

    def xlsx_workbook(self, xml: bytes) -> None:
        self.zero_is_no_result = bool(_TO_BE_CALCULATED.search(xml))

    def _formula_cell(self, found: re.Match[bytes]) -> bytes:
        prefix, attributes, result = found.group("prefix", "attributes", "result")
        has_result = result and (b">0<" in result or _TYPE.findall(attributes) == [b"str"])
        if has_result and not self.zero_is_no_result:
            self.zero_results += b">0<" in result
            return found[0]
        cell = b'<%bc%b t="str"><%bv>%b</%bv></%bc>'
        return cell % (prefix, _TYPE.sub(b"", attributes), prefix, UNCALCULATED.encode(), prefix, prefix)

    def _unless_struck(self, run: re.Match[bytes]) -> bytes:
        is_struck = bool(_STRIKE.search(run[0]))
        self.struck_parts += is_struck
        return b"" if is_struck else run[0]

    def _without_remarks(self, xml: bytes) -> bytes:
        """In an .ods file a comment stands inside its cell, before the text that has the unit."""
        xml = _ODS_COMMENT.sub(b"", xml)
        if struck := _ODS_STRUCK_STYLE.findall(xml):
            styles = b"|".join(map(re.escape, struck))
            xml, count = re.subn(rb'<text:span text:style-name="(?:%b)">[^<]*</text:span>' % styles, b"", xml)
            self.struck_parts += count
        return xml

    def xlsx_part(self, xml: bytes) -> bytes:
        if b"strike" in xml:
            xml = _RUN.sub(self._unless_struck, xml)
        if b"sheetData" in xml:
            filled = xml.count(b"</c>") + xml.count(b":c>")
            self._count(filled)
            self.add_sheet(*(_dense_extent(xml, filled) or _extent(xml, filled)))
            if b'"e"' in xml or b"'e'" in xml:
                xml = _ERROR.sub(b' t="str"', xml)
            if b"<f" in xml or b":f" in xml:
                self.formulas += len(_FORMULA.findall(xml))
                xml = _FORMULA_CELL.sub(self._formula_cell, xml)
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
        xml = self._without_remarks(xml)
        row = rows = column = height = width = 0
        marks = Marks()
        for found in _ODS_TAG.finditer(xml):
            tag, attributes = found.groups()
            if tag == b"table":
                self.add_sheet(height, width)
                self.marks.append(marks := Marks())
                row = rows = column = height = width = 0
            elif tag == b"table-column":
                start, column = column, column + _number(attributes, b"columns-repeated")
                if b'visibility="collapse"' in attributes:
                    marks.hidden_columns.update(range(start, min(column, limits.COLUMNS)))
            elif tag == b"table-row":
                row, rows, column = row + rows, _number(attributes, b"rows-repeated"), 0
                if b"visibility" in attributes and b"visible" not in attributes:
                    marks.hidden_rows.append(range(row + 1, row + rows + 1))
            else:
                if b"-spanned" in attributes:
                    down, across = _number(attributes, b"rows-spanned"), _number(attributes, b"columns-spanned")
                    marks.merges.append(Merge(row, row + down - 1, column, column + across - 1))
                column += (columns := _number(attributes, b"columns-repeated"))
                if b"office:" in attributes or b"table:formula" in attributes:
                    height, width = row + rows, max(width, column)
                    if b"office:value=" in attributes and (unit := _ods_unit(xml, found.end())):
                        marks.units.append((range(row, row + rows), range(column - columns, column), unit))
                    if rows * columns > 1 and not attributes.endswith(b"/"):
                        self._add_text(rows * columns * (xml.find(b"</table:", found.end()) - found.end()))
        self.add_sheet(height, width)
        self._add_text(sum(int(spaces[:12]) for spaces in re.findall(rb'text:c="(\d+)"', xml)))
        if b"table:formula" in xml:
            self.count_results(bool(_ODS_ZERO.search(cell)) for cell in _ODS_FORMULA.findall(xml))
            text = rb'<table:table-cell\1 office:value-type="string"><text:p>%b</text:p></table:table-cell>'
            xml = _ODS_UNCALCULATED.sub(text % UNCALCULATED.encode(), xml)
        return _ODS_ERROR.sub(b"", xml)

    def count_results(self, is_zero: Iterable[bool]) -> None:
        for each in is_zero:
            self.formulas += 1
            self.zero_results += each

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


def _ods_unit(xml: bytes, start: int) -> str:
    """An .ods cell holds its number as it is shown, too."""
    shown = _ODS_SHOWN.match(xml, start)
    return unit_shown(re.sub(rb"<[^>]*>|[\d.,-]", b"", shown[1]).decode(errors="replace")) if shown else ""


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
    return column_number(letters.decode())


def _number(attributes: bytes, name: bytes) -> int:
    found = name in attributes and re.search(name + rb"""=["'](\d{1,20})""", attributes)
    return int(found[1]) if found else 1
