"""A grid of text as it stands in a file, before we know what it holds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from linedesign.model.errors import Fault, InputError


class NumberCell(str):
    """A workbook's number. Its point is a decimal point, whatever else is in its column."""

    __slots__ = ()


class UnitCell(str):
    """A number whose unit stands elsewhere: in its number format, or beside it."""

    unit: str


class _NumberWithUnit(UnitCell, NumberCell):
    pass


def in_unit(cell: str, unit: str) -> str:
    """The cell with this unit, unless it has one of its own."""
    if not unit or isinstance(cell, UnitCell):
        return cell
    marked = _NumberWithUnit(cell) if isinstance(cell, NumberCell) else UnitCell(cell)
    marked.unit = unit
    return marked


class Merge(NamedTuple):
    """Merged cells: their first and last row and column, counted from 0."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows of one text file or worksheet."""

    name: str
    rows: Sequence[Sequence[str]]
    """From spreadsheet row 1. Rows may differ in length."""
    hidden: bool = False
    delimiter: str = ""
    """Blank unless it was a text file."""
    code_page: str = ""
    """The encoding, where it had to be inferred."""
    fault: Fault | None = None
    """Why it could not be read, which matters only if it is needed."""
    hidden_rows: Sequence[range] = ()
    """Those hidden by hand or by a filter, counted from 1."""
    merges: Sequence[Merge] = ()
    lines: Sequence[int] = ()
    """For a benchmark file, which is no grid: the line that each row was made from."""
    called: Mapping[str, str] = field(default_factory=dict)
    """What the user says that headings stand for, by `heading_key`."""
    struck_rows: Collection[int] = ()
    """Those with a cell in struck-out type, counted from 1."""
    hidden_columns: Collection[int] = ()
    """Counted from 0."""
    studied: dict[object, Any] = field(default_factory=dict, init=False, repr=False)
    """What a reader has worked out about its rows, and need not again."""

    @cached_property
    def turned_rows(self) -> Sequence[Sequence[str]]:
        """Its columns as rows."""
        return list(zip_longest(*self.rows, fillvalue=""))

    @property
    def is_blank(self) -> bool:
        return not self.fault and not any(map(any, self.rows))


@dataclass(frozen=True)
class Source:
    """A file or folder, and the sheets in it."""

    name: str
    sheets: tuple[Sheet, ...]
    other_files: tuple[str, ...] = ()
    cycle_time: str = ""
    """An .alb file states one."""
    notes: tuple[Fault, ...] = ()


def heading_key(heading: str) -> str:
    return " ".join(heading.casefold().split())


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    quotient, letter = divmod(index, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def refusal(message: str, remedy: str, file: str = "") -> InputError:
    """An error with one fault, for the caller to raise."""
    return InputError([Fault(message, remedy, file)])


def too_large(what: str, limit: str, file: str = "") -> InputError:
    remedy = "Save a copy with only the project's tables, and without stray cells far from them."
    return refusal(f"This is too large: {what}. The limit is {limit}.", remedy, file)


def damaged(file: str) -> InputError:
    remedy = "Open it in the program that made it, and save it again as .xlsx or CSV."
    return refusal("The file is damaged, or is not what its name says.", remedy, file)


def encrypted(file: str) -> InputError:
    return refusal("The file is encrypted with a password.", "Save a copy without the password.", file)
