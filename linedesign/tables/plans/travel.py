"""A plan's strokes and feeds in their units. A feed a revolution becomes a feed a minute."""

import re
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from linedesign.model.numbers import readable
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.measures import measure_unit
from linedesign.tables.cells.numerals import Mark, UnreadableError, number_cell, numeral, numeral_or_none
from linedesign.tables.formats.sheet import NumberCell
from linedesign.tables.importing.extraction import Extract, Record
from linedesign.tables.versions import is_filled

_LENGTH = r"mm|cm|m|inch(?:es)?|in"
_EACH = {
    "rev": r"rev(?:olution)?s?|r|u|umdr(?:ehung)?|tr|tour",
    "tooth": r"tooth|t|z|zahn|dent|flute",
    "min": r"min(?:ute)?|mn",
    "s": r"s|sec(?:ond)?",
}
_PER = r"(?: ?/ ?| (?:per|pro|par|je|a) )"
_SHORT = {"ipm": "in/min", "ipr": "in/rev", "ipt": "in/tooth", "mmpm": "mm/min", "mmpr": "mm/rev", "sfm": "ft/min"}
_SYMBOLS = {"fz": "/tooth", "fn": "/rev", "fpr": "/rev", "vf": "/min"}
_RPM = re.compile(r"\b(rpm|upm|(1|rev|revs|r|u|tr|t) ?/ ?(min|mn)|min ?\^?[-⁻−][1¹])(?!\w)")
_COARSEST = 7
"""In mm. No tool advances this far in a revolution, and hardly any so little in a minute."""
_TOLERANCE = Fraction(1, 20)


class Rate(NamedTuple):
    """As much of a feed's unit as is stated."""

    length: str = ""
    each: str = ""


def _plain(text: str) -> str:
    return names.clean(text[:120]).casefold().replace("_", " ").replace(".", "")


def rate_in(text: str) -> Rate:
    """The unit in `Feed mm/rev`, `feed per minute` or `IPM`."""
    words = re.sub(r"[^\W\d]+", lambda word: (_SHORT | _SYMBOLS).get(word[0], word[0]), _plain(text))
    for pattern in (rf"\b({_LENGTH}|ft)(?:{_PER}| )", f"(){_PER}"):
        for each, spellings in _EACH.items():
            if found := re.search(rf"{pattern}(?:{spellings})\b", words):
                return Rate(found[1] or length_in(words), each)
    return Rate(length_in(words))


def length_in(text: str) -> str:
    """The unit in `Stroke mm`, `Depth (in)` or `Hub in mm`."""
    found = re.findall(rf'\b(?:{_LENGTH})\b(?! [^\W\d]| ?/)|["″]', _plain(text))
    return str(found[-1]).replace('"', "in").replace("″", "in") if found else ""


def is_rpm(text: str) -> bool:
    return bool(_RPM.search(_plain(text)))


def _mm(length: str) -> Fraction:
    if unit := measure_unit(length or "mm", "length"):
        return unit.size
    raise UnreadableError(f"{length} is not a length that we know.", "Convert it to mm or inches.")


def _own_unit(cell: str) -> str:
    written = numeral_or_none(cell)
    return (written.unit if written else "") or getattr(cell, "unit", "")


def _value(cell: str, *, thousands: bool) -> Fraction:
    """1.250 is 1250 as a spindle speed, and 1.25 as a feed a revolution: neither could be the other."""
    written = numeral(cell)
    own: Mark = "," if "," in written.digits else "."
    other: Mark = "." if own == "," else ","
    value = written.value(other if thousands and not isinstance(cell, NumberCell) else own)
    if value <= 0:
        raise UnreadableError("This must be more than 0.", "Correct it.")
    return value


class Travel:
    """Whatever it cannot read is refused in `found`, and whatever it assumes is noted there."""

    def __init__(self, found: Extract) -> None:
        self._found = found
        self._assumed: defaultdict[str, list[int]] = defaultdict(list)

    def cells(self, number: int, record: Record) -> Record:
        """The stroke, feed and least feed of one row, for the operations table."""
        feeds = {key: self._feed(number, record, key) for key in self._found.keys("feed") if is_filled(record[key])}
        given = [cell for key, cell in feeds.items() if self._rate(record, key).each != "rev"]
        least = self._feed(number, record, "min_feed") if is_filled(record.get("min_feed", "")) else ""
        self._compare(number, feeds)
        feed = next(iter(given or feeds.values()), "")
        return {"stroke": self._stroke(number, record), "feed": feed, "min_feed": least}

    def note_assumptions(self) -> None:
        for message, rows in self._assumed.items():
            numbers = list(dict.fromkeys(rows))
            listed = names.join_names(map(str, numbers[:8])) + "…" * (len(numbers) > 8)
            where = f" (row{'s' * (len(numbers) > 1)} {listed})" * (len(numbers) < len(self._found.records))
            remedy = "If that is wrong, write the unit in the heading or the cell." * ("without" in message)
            self._found.note(None, f"{message}{where}.", remedy)

    def _above(self, key: str) -> str:
        """The heading, with any row of units under it."""
        return f"{self._found.title(key)} ({self._found.units.get(key, '')})" if key in self._found.indices else ""

    def _rate(self, record: Record, key: str) -> Rate:
        own, above = rate_in(_own_unit(record[key])), rate_in(self._above(key))
        if key == "min_feed" and not any(above) and "feed" in record:
            above = rate_in(self._above("feed"))
        return Rate(own.length or above.length, own.each or above.each)

    def _length(self, record: Record) -> str:
        return length_in(_own_unit(record.get("stroke", ""))) or length_in(self._above("stroke"))

    def _check_unit(self, record: Record, key: str, is_known: bool, example: str) -> None:
        title = self._found.title(key)
        stated = _own_unit(record[key]) or vocabulary.bracketed(title) or title * (key == "feed" and "/" in title)
        if stated and not is_known:
            raise UnreadableError(f'"{stated}" is not a unit that we know here.', f"Write {example}.")

    def _stroke(self, number: int, record: Record) -> str:
        cell = record.get("stroke", "")
        if not is_filled(cell) or not (written := numeral_or_none(cell)):
            return cell
        length = self._length(record)
        try:
            own = _own_unit(cell)
            self._check_unit(record, "stroke", bool(length_in(own) if own else length), "mm or in")
            if not length and any(self._rate(record, key).length[:2] == "in" for key in self._found.keys("feed")):
                raise UnreadableError(
                    "The feed is in inches, and this has no unit.", "Add (in) or (mm) to the heading."
                )
        except UnreadableError as error:
            self._found.refuse(number, "stroke", error.args[0], error.args[1], cell)
        if not length:
            self._assumed["A stroke without a unit is read in mm"].append(number)
        return cell if _mm(length) == 1 or written.unit else f"{cell} {length}"

    def _feed(self, number: int, record: Record, key: str) -> str:
        try:
            return self._a_minute(number, record, key)
        except UnreadableError as error:
            self._found.refuse(number, key, error.args[0], error.args[1], record[key])
            return ""

    def _a_minute(self, number: int, record: Record, key: str) -> str:
        cell, (length, each) = record[key], self._rate(record, key)
        own = _own_unit(cell)
        self._check_unit(record, key, any(rate_in(own)) if own else bool(length or each), "mm/min, mm/rev, ipm or ipr")
        if each == "tooth":
            raise UnreadableError("A feed a tooth cannot be read.", "Give the feed a minute, or a revolution.")
        if not length and self._length(record)[:2] == "in":
            raise UnreadableError(
                "The stroke is in inches, and this has no unit.", "Add (ipm) or (ipr) to the heading."
            )
        each = each or self._by_size(number, record, cell, length)
        if each == "rev":
            self._assumed["A feed a revolution is multiplied by the spindle speed"].append(number)
            feed = _value(cell, thousands=False) * _mm(length) * self._speed(number, record)
            return number_cell(feed)
        written, unit = numeral(cell), f"{length or 'mm'}/{each}"
        if unit != "mm/min":
            return cell if written.unit else f"{cell} {unit}"
        if written.two_ways and len(written.digits) == len("1,200") and not isinstance(cell, NumberCell):
            self._assumed["A feed such as 1,200 or 1.200 is read as 1200 mm a minute"].append(number)
            return number_cell(_value(cell, thousands=True))
        return cell

    def _by_size(self, number: int, record: Record, cell: str, length: str) -> str:
        """What a feed is for, where nothing says so."""
        has_speed = is_filled(record.get("speed", ""))
        is_small = _value(cell, thousands=False) * _mm(length) < _COARSEST
        is_open = numeral(cell).two_ways and not isinstance(cell, NumberCell)
        if is_small and has_speed == is_open:
            remedy = "Write the unit in the heading or the cell: mm/min, or mm/rev with a column of spindle speeds."
            raise UnreadableError("This could be a feed a revolution, or a minute.", remedy)
        each = "rev" if is_small and has_speed else "min"
        way = "revolution" if each == "rev" else "minute"
        self._assumed[f"A feed without a unit is read in {length or 'mm'} a {way}"].append(number)
        return each

    def _speed(self, number: int, record: Record) -> Fraction:
        cell = record.get("speed", "")
        if not is_filled(cell):
            remedy = "Give it in a column headed Spindle speed (rpm), or give the feed a minute."
            raise UnreadableError("A feed a revolution needs the spindle speed.", remedy)
        try:
            own = _own_unit(cell)
            self._check_unit(record, "speed", is_known := is_rpm(own or self._above("speed")), "it in rpm")
            if not is_known:
                self._assumed["A speed without a unit is read in revolutions a minute"].append(number)
            return _value(cell, thousands=True)
        except UnreadableError as error:
            raise UnreadableError(f'Its spindle speed is "{cell}". {error.args[0]}', error.args[1]) from error

    def _compare(self, number: int, feeds: Record) -> None:
        """A plan may give both the feed a revolution and the feed a minute."""
        values = []
        for cell in feeds.values() if len(feeds) > 1 else ():
            try:
                unit = measure_unit(numeral(cell).unit or "mm/min", "feed")
                values.append(_value(cell, thousands=False) * (unit.size if unit else 1))
            except UnreadableError:
                return  # It is reported as the cell's own fault.
        if values and max(values) > min(values) * (1 + _TOLERANCE):
            message = f"This row has two feeds: {readable(min(values))} and {readable(max(values))} mm a minute."
            self._found.refuse(number, "feed", message, "Correct one, or clear it.")
