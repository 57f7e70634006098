"""A plan's cutting data, each in the project's column for it and in that column's unit."""

import re
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from linedesign.tables.cells.meanings import FEEDS, SPEEDS
from linedesign.tables.cells.measures import USUAL, is_usual, measure_unit
from linedesign.tables.cells.numerals import Mark, UnreadableError, marks_used, number_cell, numeral, numeral_or_none
from linedesign.tables.cells.tools import diameter_in
from linedesign.tables.cells.words import Words
from linedesign.tables.formats.sheet import NumberCell, in_unit
from linedesign.tables.matching.choices import Guess
from linedesign.tables.plans.order import Listed
from linedesign.tables.rows.extraction import Extract, Record
from linedesign.tables.schema import MEASURES
from linedesign.tables.versions import is_filled

_KINDS: dict[str, tuple[str, ...]] = {
    "stroke": ("length",),
    "feed": FEEDS,
    "feed_per_rev": ("feed_per_rev", "feed", "feed_per_tooth"),
    "feed_per_tooth": FEEDS[::-1],
    "min_feed": ("feed",),
    "pitch": ("feed_per_rev",),
    "diameter": ("length",),
    "speed": SPEEDS,
    "cutting_speed": SPEEDS[::-1],
    "power": ("power",),
}
"""What a cell of each of the sheet's columns may be. Its unit decides; without one it is the first."""
_FOR_THE_FEED = ("diameter", "speed", "cutting_speed", "pitch", "power", "feed_per_tooth")
"""A row with a feed a minute can do without these."""
_RANGE = re.compile(r"([\d.,]*\d) ?(?:[-–~…]|\.\.\.?|to|bis|à) ?(\d.*)")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/(2|4|8|16|32|64)(?![\d.,]) ?(.*)")
_THROUGH = Words("thru through durch durchgang* débouchant pasante passante")
_A_MINUTE = re.compile(r"(/|\b(per|pro|par|a) )min", re.IGNORECASE)
_INCHES = re.compile(r"""\b(in|inch\w*|ip[mrt]|thou|zoll)\b(?! (mm|cm|m)\b)|["″]""", re.IGNORECASE)
_ALL_IN_INCHES = re.compile(r"(^|\b(in|en) |[:(] ?)(inch(es)?|zoll|pouces|pulgadas|imperial)\b", re.IGNORECASE)
"""A title such as `Dimensions in inches` or `Units: inch`, but not `2 inch valve`."""
_FASTEST_CUTTING = 350
"""In m a minute. A column of speeds below this could hold cutting speeds as well as revolutions."""
_SLOWEST_CUTTING = 3
_DEPTH = Words("depth tiefe* profondeur profundidad profondità profundidade głębokość hloubka diepte глубина")
_DEEPEST_CUT = 12
"""In mm. No milling pass is this short."""


class _Amount(NamedTuple):
    kind: str
    value: Fraction


class CuttingData:
    """Whatever it cannot read is refused in `found`, and whatever it assumes is noted there."""

    def __init__(self, found: Extract, mark: Mark | None = None) -> None:
        self._found, self._mark = found, mark
        self._keys = [key for key in _KINDS if key in found.columns]
        self._marks = {
            key: marks_used(numeral_or_none(row[key]) for row in found.records.values()) for key in self._keys
        }
        self._assumed: defaultdict[str, list[int]] = defaultdict(list)
        self.sources: dict[int, dict[str, str]] = defaultdict(dict)
        """For each row, the sheet's column that each cell came from."""
        titles = (cell for row in found.choice.rows[: max(found.choice.header, 0)] for cell in row)
        self._is_titled_in_inches = any(map(_ALL_IN_INCHES.search, titles))
        self._plain_speed = self._kind_of_plain_speeds()

    def cells(self, row: Listed, record: Record) -> Record:
        """For the operations table."""
        cells: Record = {}
        for key in self._found.keys("stroke")[1:] if row.kind != "mill" else ():
            if not is_filled(record["stroke"]):
                record["stroke"] = in_unit(record[key], self._above(key))
        for key in (key for key in self._keys if is_filled(record[key])):
            if key == "pitch" and (row.kind != "tap" or cells.keys() & set(FEEDS)):
                continue
            try:
                for column, value in self._read(row, record, key).items():
                    if cells.setdefault(column, number_cell(value)) != number_cell(value):
                        raise UnreadableError(f"The row has another {column.replace('_', ' ')} too.", "Clear one.")
                    self.sources[row.row][column] = key
            except UnreadableError as error:
                if key in _FOR_THE_FEED and ("feed" in cells or key == "power"):
                    self._found.note(
                        row.row, f"{self._found.title(key)} is not read. {error.args[0]}", value=record[key]
                    )
                else:
                    self._found.refuse(row.row, key, error.args[0], error.args[1], record[key])
        if (
            "cutting_speed" in cells
            and not cells.keys() & {"diameter", "speed", "feed"}
            and not self._has_inches(record)
        ):
            cells["diameter"] = diameter_in(row.words)
            self._assumed["The diameter is taken from the words for the tool"] += [row.row] * bool(cells["diameter"])
        return cells

    @property
    def has_depths(self) -> bool:
        """Whether the strokes are headed as depths, and the user has not said that they are strokes."""
        return any(
            _DEPTH.any_in(self._found.choice.heading(at)) for at in self._found.choice.indices("stroke", "name")[:1]
        )

    def note_assumptions(self) -> None:
        for message, rows in self._assumed.items():
            if rows:
                self._found.note(None, f"{message}{self._found.in_rows(rows)}.")

    def _read(self, row: Listed, record: Record, key: str) -> dict[str, Fraction]:
        """By the project's column. A range of feeds gives two."""
        cell = record[key]
        if key == "stroke" and _THROUGH.any_in(cell):
            raise UnreadableError("A through hole has no depth here.", "Write how far the tool travels, as a number.")
        if key == "diameter" and (size := diameter_in(cell)):
            cell = f"{size} mm" if cell.startswith("M") else size
        if ends := _RANGE.fullmatch(cell) if not _FRACTION.fullmatch(cell) else None:
            high = self._amount(row, record, key, ends[2])
            low = self._amount(row, record, key, f"{ends[1]} {numeral(ends[2]).unit}".strip())
            if key != "feed" or not high.kind == low.kind == "feed" or low.value > high.value:
                raise UnreadableError("This is a range.", "Write one number.")
            self._assumed["Of a range, the highest is the feed and the lowest the least feed"].append(row.row)
            return {"feed": high.value, "min_feed": low.value}
        kind, value = self._amount(row, record, key, cell)
        if kind == "feed" and row.kind == "tap" and value < USUAL["feed"][0] and key != "min_feed":
            raise UnreadableError("This looks like the tap's pitch, and not like a feed a minute.", "Add mm/rev to it.")
        if key == "stroke" and row.kind == "mill" and value <= _DEEPEST_CUT and self.has_depths:
            remedy = "Write how far the mill travels at its feed. If this is right, head the column Stroke."
            raise UnreadableError("This looks like a depth of cut, and not like the length of the pass.", remedy)
        if kind in FEEDS[1:] and value > USUAL[kind][1]:
            message = f"No tool advances {number_cell(value)} {MEASURES[kind]}."
            raise UnreadableError(message, "Correct it, or its unit. If it is right, give the feed a minute instead.")
        return {key if kind == "length" or key == "min_feed" else kind: value}

    def _amount(self, row: Listed, record: Record, key: str, cell: str) -> _Amount:
        fraction = _FRACTION.fullmatch(cell)
        written = numeral(f"1 {fraction[4]}" if fraction else cell)
        if written.is_clock:
            raise UnreadableError("This is not a number.", "Write one number.")
        unit = written.unit or getattr(cell, "unit", "") or self._beside(record, key) or self._above(key)
        kind, size = self._unit(key, unit) if unit else (self._plain_kind(row, record, key, cell), Fraction(1))
        if fraction and not _INCHES.search(unit):
            raise UnreadableError("A fraction is read only in inches.", "Add in to it, or write a decimal.")
        if fraction:
            value = int(fraction[1] or 0) + Fraction(int(fraction[2]), int(fraction[3]))
        else:
            value = self._number(row, key, cell, kind, size)
        if value < 0 and key == "stroke":
            self._assumed["A negative depth is read without its sign"].append(row.row)
        elif value < 0 or (value == 0 and key not in ("power", "min_feed")):
            raise UnreadableError("This must be more than 0.", "Correct it.")
        return _Amount(kind, abs(value) * size)

    def _beside(self, record: Record, key: str) -> str:
        unit = record.get(self._found.unit_columns.get(key, ""), "")
        is_for_lengths = _KINDS[key] != ("length",) and measure_unit(unit, "length")  # As mm is, beside a feed.
        return unit if is_filled(unit) and not is_for_lengths else ""

    def _above(self, key: str) -> str:
        units = self._found.units
        return units.get(key, "") or (units.get("feed", "") if key == "min_feed" else "")

    def _unit(self, key: str, unit: str) -> _Amount:
        """The kind of number that has this unit, and the unit's size."""
        if key == "feed" and measure_unit(unit, "length"):  # Such as Feed/min (mm).
            is_told = _A_MINUTE.search(self._found.title(key))
            unit = f"{unit}/min" if is_told else f"{unit}/?"
        for kind in _KINDS[key]:
            if known := measure_unit(unit, kind):
                return _Amount(kind, known.size)
        usual = " or ".join(MEASURES[kind] for kind in _KINDS[key])
        raise UnreadableError(f'"{unit.removesuffix("/?")}" is not a unit that we know here.', f"Write {usual}.")

    def _plain_kind(self, row: Listed, record: Record, key: str, cell: str) -> str:
        """What a number without any unit is."""
        kind = _KINDS[key][0]
        if kind in ("length", *FEEDS) and self._has_inches(record):
            raise UnreadableError("The plan has inches, and this has no unit.", "Add its unit to the heading.")
        if key == "speed":
            if not self._plain_speed:
                message = "This could be a spindle speed or a cutting speed."
                raise UnreadableError(message, "Add (rpm) or (m/min) to the heading.")
            kind = self._plain_speed
        if key == "feed" and not _A_MINUTE.search(self._found.title(key)):
            kind = self._feed_by_size(row, record, cell)
        self._assumed[f'"{self._found.title(key)}" has no unit, and is read in {MEASURES[kind]}'].append(row.row)
        return kind

    def _has_inches(self, record: Record) -> bool:
        stated = (f"{self._above(each)} {record[each]} {getattr(record[each], 'unit', '')}" for each in self._keys)
        beside = (record[each] for each in self._found.unit_columns.values())
        return self._is_titled_in_inches or any(map(_INCHES.search, (*stated, *beside)))

    def _feed_by_size(self, row: Listed, record: Record, cell: str) -> str:
        """No tool advances 7 mm in a revolution, and hardly any so little in a minute."""
        written = numeral(cell)
        has_speed = any(is_filled(record.get(key, "")) for key in SPEEDS)
        is_small = written.value(written.shown_mark) < USUAL["feed"][0]
        is_open = written.two_ways and not isinstance(cell, NumberCell) and not self._marks["feed"]
        has_teeth = row.kind == "mill" and is_filled(record.get("teeth", ""))
        if is_small and written.value() and (has_speed == is_open or has_teeth):
            remedy = "Write the unit in the heading or the cell: mm/min, mm/rev or mm/tooth."
            raise UnreadableError("This could be a feed a revolution, a tooth or a minute.", remedy)
        return "feed_per_rev" if is_small and has_speed else "feed"

    def _kind_of_plain_speeds(self) -> str:
        """A column headed Speed holds revolutions or cutting speeds. Blank if its numbers do not tell which."""
        found = self._found
        if "speed" not in self._keys or self._above("speed") or "cutting_speed" in self._keys:
            return "speed"
        if found.choice.indices("speed", "user") or re.search("spind|dreh|rota|^[ns]$", found.title("speed"), re.I):
            return "speed"
        pairs = [(_rough(row["speed"]), _rough(row.get("diameter", ""))) for row in found.records.values()]
        speeds = [speed for speed, _ in pairs if speed]
        if not speeds or max(speeds) > _FASTEST_CUTTING or min(speeds) < _SLOWEST_CUTTING:
            return "speed"
        if not any(0 < speed * diameter * 3.14 / 1000 < _SLOWEST_CUTTING for speed, diameter in pairs):
            return "" if "diameter" in self._keys or max(speeds) < 100 else "speed"
        message = "A guess: these are cutting speeds in m a minute, as they are far too slow for spindle speeds."
        found.notes.append(
            Guess(message, "Add (m/min) or (rpm) to the heading.", found.role, heading=found.title("speed"))
        )
        return "cutting_speed"

    def _number(self, row: Listed, key: str, cell: str, kind: str, size: Fraction) -> Fraction:
        """1.250 is 1250 as a spindle speed, and 1.25 as a feed a revolution: neither could be the other."""
        written = numeral(cell)
        own = written.shown_mark
        other: Mark = "." if own == "," else ","
        if not written.two_ways or isinstance(cell, NumberCell):
            return written.value()
        if self._mark or self._marks[key] == {own}:
            return written.value(self._mark or own)
        usual = [mark for mark in (own, other) if is_usual(abs(written.value(mark)) * size, kind)]
        if usual == [other] or (len(usual) != 1 and self._marks[key] == {other}):
            self._assumed[f'In "{self._found.title(key)}", 1{own}200 is read as 1200'].append(row.row)
            return written.value(other)
        if usual == [own] or (own == "." and self._found.choice.sheet.delimiter != ";"):
            return written.value(own)
        raise UnreadableError(*written.ambiguity())


def _rough(cell: str) -> float:
    """For telling what a column holds: 0 if the cell is no plain number."""
    written = numeral_or_none(diameter_in(cell) or cell)
    try:
        return float(written.value()) if written and not written.unit else 0
    except UnreadableError:
        return 0
