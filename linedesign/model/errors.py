"""Faults in what the user gave us."""

from collections.abc import Iterable
from dataclasses import dataclass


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

    def __str__(self) -> str:
        place = (
            self.table,
            f"row {self.row}" if self.row else "",
            f"column {self.column}" if self.column else "",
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
