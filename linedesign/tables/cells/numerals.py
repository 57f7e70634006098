"""Numbers as people write them, read exactly. What can be read in two ways is never guessed."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from linedesign.model.errors import Phrase, Term
from linedesign.model.numbers import decimal_text
from linedesign.tables import limits
from linedesign.tables.cells import names

Mark = Literal[".", ","]

_PLAIN = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_CELL = re.compile(
    r"(?P<sign>[-+]?) ?(?P<prefix>[^\d.,+-]*?) ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,:']| (?=\d))*)(?:[eE](?P<exponent>[-+]?\d+))? ?(?P<suffix>.*)",
    re.ASCII,
)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<group>[{other} '])(\d{{3}}(?P=group))*\d{{3}}|[1-9]\d?(,\d\d)+,\d{{3}})"
        rf"([{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_CLOCK = re.compile(r"(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)")
_SPELT_OUT = re.compile(
    r"""(?:(\d+) ?h(?:rs?)? ?)?(?:(\d+) ?(?:m|mins?|mn|'|′)\.? ?)?(?:(\d+(?:[.,]\d+)?) ?(?:s|secs?|sek|"|''|″)\.?)?""",
    re.IGNORECASE | re.ASCII,
)
"""A time such as 1m 20s."""
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": None, "\ufeff": None})
_TYPOGRAPHY |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # Full-width digits and marks.
_LONGEST = 80


class UnreadableError(ValueError):
    """A cell that cannot be read. Its arguments say why, and what to do."""


@dataclass(frozen=True)
class Numeral:
    """A cell taken apart: `-1.250,5 €` is negative, with the digits `1.250,5` and the unit `€`."""

    digits: str
    unit: str = ""
    negative: bool = False
    exponent: int = 0

    @property
    def is_clock(self) -> bool:
        return ":" in self.digits

    @property
    def two_ways(self) -> bool:
        """Whether its one mark could set off decimals or thousands."""
        return not self.exponent and bool(_TWO_WAYS.fullmatch(self.digits))

    @property
    def mark(self) -> Mark | None:
        """The decimal mark that these digits prove their writer to use."""
        if self.two_ways or self.digits.isdigit():
            return None
        marks: tuple[Mark, ...] = (".", ",")
        fitting = [mark for mark in marks if _WITH_MARK[mark].fullmatch(self.digits)]
        return fitting[0] if len(fitting) == 1 else None

    @property
    def shown_mark(self) -> Mark:
        """Its comma, or else a point, whether that sets off decimals or thousands."""
        return "," if "," in self.digits else "."

    @property
    def as_thousands(self) -> str:
        """The 1250 of digits such as 1.250."""
        return self.digits.replace(self.shown_mark, "")

    def ambiguity(self) -> tuple[str, str]:
        """The question to ask where nothing settles digits that can be read in two ways."""
        whole, small = self.as_thousands, one_way(self.digits.replace(",", "."))
        return (
            "This is ambiguous: the mark could set off thousands or decimals, and the column does not tell.",
            Phrase(f"Write {whole} or {small}", Term("aside", ", or choose the number style on the Import page"), "."),
        )

    def plain_digits(self, mark: Mark) -> str:
        """Without thousands separators and with a decimal point. `mark` settles only what is open."""
        mark = self.mark or mark
        if not _WITH_MARK[mark].fullmatch(self.digits):
            raise UnreadableError("This is not a number.", "Write one number, such as 1250 or 12.5.")
        return re.sub(rf"[^\d{mark}]", "", self.digits).replace(",", ".")

    def value(self, mark: Mark = ".") -> Fraction:
        if self.digits.isdigit() and not self.exponent:
            return self._signed(Fraction(int(self.digits)))
        return self._signed(Fraction(Decimal(self.plain_digits(mark))) * Fraction(10) ** self.exponent)

    def clock_readings(self) -> tuple[Fraction, ...]:
        """In seconds: one for `0:01:30` or `1:30.5`, and for `1:30` both m:ss and h:mm."""
        found = _CLOCK.fullmatch(self.digits)
        if not found or self.exponent:
            raise UnreadableError("This is not a time.", "Write a number, or h:mm:ss.")
        hours, minutes, seconds = found.groups()
        value = self._signed(3600 * int(hours or 0) + 60 * int(minutes) + Fraction(seconds.replace(",", ".")))
        return (value, value * 60) if hours is None and seconds.isdigit() and value else (value,)

    def _signed(self, value: Fraction) -> Fraction:
        return -value if self.negative else value


@lru_cache(maxsize=8192)
def numeral(cell: str) -> Numeral:
    if len(cell) > _LONGEST:
        raise UnreadableError("This is too long for a number.", "Write one number, such as 12.5.")
    if cell == names.UNCALCULATED:
        raise UnreadableError(*names.formula_fault(cell))
    if cell.isascii() and cell.isdigit():
        return Numeral(cell)
    if re.search(r"\d *[\r\n]\s*\d", cell):
        raise UnreadableError("This cell has two numbers, one above the other.", "Keep one.")
    text = " ".join(cell.translate(_TYPOGRAPHY).split())
    if (parts := _SPELT_OUT.fullmatch(text)) and sum(map(bool, parts.groups())) > 1:
        hours, minutes, seconds = (Fraction(each.replace(",", ".")) for each in parts.groups("0"))
        return Numeral(number_cell(3600 * hours + 60 * minutes + seconds), "s")
    text = re.sub(r"^([\d.,' ]*\d)-$", r"-\1", text)  # Accounting systems put the sign last.
    text = re.sub(r"(?<=\d)[.,]--?(?= |$)", "", text)  # A price written 250,-
    if text.startswith("(") and text.endswith(")"):  # An accountant's negative.
        text = f"-{text[1:-1]}"
    found = _CELL.fullmatch(text)
    if not found or (found["prefix"] and found["suffix"]) or (found["sign"] and found["late_sign"]):
        raise UnreadableError("This is not a number.", _remedy(text))
    exponent = int(found["exponent"] or 0)
    if abs(exponent) > _LONGEST:
        raise UnreadableError(
            "This number is out of range.",
            f"Numbers go up to {limits.LARGEST_NUMBER:,}, with at most {limits.DECIMALS} decimals.",
        )
    negative = "-" in (found["sign"], found["late_sign"])
    return Numeral(found["digits"], found["prefix"] or found["suffix"], negative, exponent)


def _remedy(text: str) -> str:
    if text.startswith(("#", "=")):
        return "Repair or recalculate the formula in the spreadsheet and save it, or type the number."
    return "Write a finite number, such as 12.5."


def numeral_or_none(cell: str) -> Numeral | None:
    """None if the text cannot be read as a number."""
    if not cell:
        return None
    try:
        return numeral(cell)
    except UnreadableError:
        return None


def marks_used(numerals: Iterable[Numeral | None]) -> set[Mark]:
    """The decimal marks that a column proves."""
    return {mark for each in numerals if each and (mark := each.mark)}


def is_plain(cell: str) -> bool:
    """Whether it is digits with at most a minus sign and a decimal point."""
    return bool(_PLAIN.fullmatch(cell))


def one_way(digits: str) -> str:
    """`1.250` as `1.2500`: a fourth decimal shows that the mark does not set off thousands."""
    return f"{digits}0" if _TWO_WAYS.fullmatch(digits.removeprefix("-")) else digits


def as_typed(value: Fraction, rounding: Callable[[Fraction], int]) -> Fraction:
    """With no more decimals than a cell holds, rounded the safe way: `math.ceil` for a takt such as 80/3."""
    return Fraction(rounding(value * 10**limits.DECIMALS), 10**limits.DECIMALS)


def number_cell(value: Fraction | int, places: int = limits.DECIMALS) -> str:
    """The text to put in a table for a computed number. It reads the same whatever else is in its column."""
    return one_way(decimal_text(value, places))
