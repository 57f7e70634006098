"""How one sheet is read: as which table, under which header row, with which columns, and on what evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Literal, NamedTuple

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.tables.cells import vocabulary
from linedesign.tables.formats.sheet import Sheet, column_letters, heading_key
from linedesign.tables.matching import headings
from linedesign.tables.matching.contents import Contents

TASKS = "tasks"
PROCESS_PLAN = "plan"
WHOLE_PROJECTS = (TASKS, PROCESS_PLAN)
"""The roles of a sheet that stands for a whole project. Every other role is a table's name."""
NEIGHBOURS = ("predecessors", "successors")
NO_HEADER = -1

Evidence = Literal["user", "name", "guess"]
"""The user said so; the heading is a known name; or neither."""


class Reading(NamedTuple):
    """What one column of a sheet is taken for."""

    at: int
    column: str
    evidence: Evidence


class Guess(Fault):
    """A note on what was read without the user's or the sheet's saying so. It must reach the user."""


class Unused(Fault):
    """A note on a column that looks as if it mattered, and was not read."""


@dataclass(frozen=True)
class Choice:
    """What one sheet and each of its columns is taken for. The pages can change it."""

    role: str
    sheet: Sheet
    header: int
    """The index of the header row."""
    readings: tuple[Reading, ...] = ()
    doubts: tuple[Fault, ...] = ()
    """What only the user can decide."""
    notes: tuple[Fault, ...] = ()
    turned: bool = False
    """Whether the entries run across the sheet, so that its columns count as rows."""
    stacked: bool = False
    """Whether the row above the header is a part of it."""

    @cached_property
    def columns(self) -> Mapping[str, int]:
        """The index of each column that was found: the first, if it comes several times."""
        return {each.column: self.indices(each.column)[0] for each in self.readings}

    @property
    def has_neighbours(self) -> bool:
        return any(column in self.columns for column in NEIGHBOURS)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self.sheet.turned_rows if self.turned else self.sheet.rows

    @property
    def title_rows(self) -> Sequence[Sequence[str]]:
        """Those above the header."""
        return self.rows[: max(self.header - self.stacked, 0)]

    @property
    def contents(self) -> Contents:
        """Of the rows below the header. It is worked out once for all choices that have these rows."""
        key = self.header, self.turned
        if key not in self.sheet.studied:
            self.sheet.studied[key] = Contents(self.rows[self.header + 1 :])
        found: Contents = self.sheet.studied[key]
        return found

    @cached_property
    def headings(self) -> Sequence[str]:
        if not 0 <= self.header < len(self.rows):
            return ()
        return _joined(self.rows[self.header - 1], self.rows[self.header]) if self.stacked else self.rows[self.header]

    def heading(self, at: int) -> str:
        return self.headings[at] if at < len(self.headings) else ""

    def title(self, at: int) -> str:
        """Its heading, or else its letter."""
        return self.heading(at) or column_letters(at)

    def _own_title(self, at: int) -> str:
        """Its letter, if another column has the same heading."""
        has_twin = [*map(heading_key, self.headings)].count(heading_key(self.heading(at))) > 1
        return column_letters(at) if has_twin else self.title(at)

    def flag(self, at: int, name: str) -> str:
        """The flag that names this column and no other."""
        return f'--column "{self._own_title(at)}={name}"'

    def indices(self, column: str, *evidence: Evidence) -> tuple[int, ...]:
        """Of those that are taken for this column: all, or only on this evidence."""
        found = (each for each in self.readings if each.column == column)
        return tuple(each.at for each in found if not evidence or each.evidence in evidence)

    def with_column(self, column: str, indices: Sequence[int], evidence: Evidence = "user") -> "Choice":
        """With these indices for this column and for no other."""
        return replace(self, readings=tuple(each for each in self.readings if each.column != column)).adding(
            column, indices, evidence
        )

    def adding(self, column: str, indices: Sequence[int], evidence: Evidence) -> "Choice":
        kept = (each for each in self.readings if each.at not in indices)
        return replace(self, readings=(*kept, *(Reading(at, column, evidence) for at in indices)))

    def unused(self) -> list[int]:
        """The filled columns that are neither taken nor named by the user."""
        taken = {each.at for each in self.readings}
        free = (at for at in self.contents.columns if at not in taken)
        return [at for at in free if not headings.called(self.sheet, self.heading(at), at)]

    @property
    def guesses(self) -> list[Guess]:
        """A note for each column that is read by a guess."""
        return [
            Guess(
                f"A guess: this column is read as the {'task' if column == 'operation' else column.replace('_', ' ')}.",
                flag_or_page("If that is right, ", f"say so with {self.flag(at, column)}", "confirm it"),
                self.role,
                column=column,
                heading=self.title(at),
            )
            for at, column, evidence in self.readings
            if evidence == "guess"
        ]

    def confirmed(self) -> "Choice":
        """With the user's word for each guess."""
        readings = (each._replace(evidence="user") if each.evidence == "guess" else each for each in self.readings)
        return replace(self, readings=tuple(readings))

    def noting(self, note: Fault) -> "Choice":
        return replace(self, notes=(*self.notes, replace(note, table=self.role)))

    def doubting(self, message: str, remedy: str, column: str = "") -> "Choice":
        return replace(self, doubts=(*self.doubts, Fault(message, remedy, self.role, self.header + 1 or None, column)))

    def asking(self, column: str, indices: Sequence[int], question: str) -> "Choice":
        """A doubt about these columns. It suggests none of them, as we do not know which is right."""
        name = "product" if column == "products" else column
        flags = f'give --column "HEADING={name}" or "HEADING=ignore" (a column\'s letter may stand for its heading)'
        remedy = flag_or_page("To settle it, ", flags, f"choose the {name.replace('_', ' ')} or confirm the reading")
        message = f"{headings.quoted(map(self._own_title, indices))}: {question}"
        doubt = Fault(message, remedy, self.role, self.header + 1 or None, column, heading=self.title(indices[0]))
        return replace(self, doubts=(*self.doubts, doubt))


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """`Time` above `Basic` and `Plus` gives `Time Basic` and `Time Plus`."""
    joined, over = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        over = above or over
        joined.append(f"{over} {below}".strip() if below and below != above else above)
        over = over if below and below != above else ""
    return joined


def targets(role: str) -> tuple[str, ...]:
    """The columns that a sheet in this role may have."""
    return tuple(dict.fromkeys(vocabulary.COLUMN_NAMES[role].values()))


def repeatable(role: str) -> tuple[str, ...]:
    """Those that it may have several times."""
    return (*NEIGHBOURS, *{TASKS: ("time", "products"), PROCESS_PLAN: ("stroke", "products")}.get(role, ()))


def flag_or_page(start: str, flag: str, choice: str) -> Phrase:
    """A remedy that the terminal gives in full, and the Import page without the flag."""
    return Phrase(start, Term("flag", f"{flag}, or "), f"{choice} on the Import page.")
