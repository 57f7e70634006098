"""A grid of text as it stands in a file, before we know what it holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from linedesign.model.errors import Fault, InputError


class NumberCell(str):
    """A workbook's number. Its point is a decimal point, whatever else is in its column."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Sheet:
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

    @property
    def is_blank(self) -> bool:
        return not self.fault and not any(map(any, self.rows))


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    quotient, letter = divmod(index, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + letter)


def refusal(message: str, remedy: str, file: str = "") -> InputError:
    return InputError([Fault(message, remedy, file)])


def too_large(what: str, limit: str, file: str = "") -> InputError:
    remedy = "Save a copy with only the project's tables, and without stray cells far from them."
    return refusal(f"This is too large: {what}. The limit is {limit}.", remedy, file)


def damaged(file: str) -> InputError:
    remedy = "Open it in the program that made it, and save it again as .xlsx or CSV."
    return refusal("The file is damaged, or is not what its name says.", remedy, file)


def encrypted(file: str) -> InputError:
    return refusal("The file is encrypted with a password.", "Save a copy without the password.", file)
