"""Faults in what the user gave us, and the solver's own failure."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Term:
    """A part of a sentence that the terminal and the pages word differently. As text, it is worded for files."""

    kind: Literal["table", "column", "setting", "aside", "flag"]
    name: str
    """As in the schema; or advice that holds only while a file is read (aside), or only in the terminal (flag)."""
    table: str = ""
    """That of a column."""

    def __str__(self) -> str:
        return f"the {self.name} table" if self.kind == "table" else self.name


class Phrase(str):
    """Text that remembers its terms, so that they can be worded again without touching the user's own words."""

    parts: tuple[str | Term, ...]

    def __new__(cls, *parts: str | Term) -> "Phrase":
        phrase = super().__new__(cls, "".join(map(str, parts)))
        phrase.parts = tuple(each for part in parts for each in (part.parts if isinstance(part, Phrase) else [part]))
        return phrase


def reworded(text: str, words: Callable[[Term], str | Term]) -> Phrase:
    """The same text with other words for its terms."""
    return Phrase(*(words(part) if isinstance(part, Term) else part for part in Phrase(text).parts))


@dataclass(frozen=True)
class Fault:
    """What is wrong, where, and what to do about it."""

    message: str
    remedy: str = ""
    table: str = ""
    row: int | None = None
    """Counted as a spreadsheet does."""
    column: str = ""
    value: str = ""
    setting: str = ""
    sheet: str = ""
    """The user's own file or sheet that the table was read from. `row` is then a row of that."""
    heading: str = ""
    """What the user's sheet calls the column."""

    def __str__(self) -> str:
        place = (
            self.sheet or self.table,
            f"row {self.row}" if self.row else "",
            f"column {self.heading or self.column}" if self.heading or self.column else "",
            f'value "{self.value}"' if self.value else "",
        )
        where = ", ".join(part for part in place if part)
        return f"{where}{': ' if where else ''}{self.message} {self.remedy}".strip()


class InputError(ValueError):
    """Input that cannot be used. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class SolverError(RuntimeError):
    """The solver could not start, or broke down. More time would not help; the text says what may."""
