"""Collects the faults and warnings of one reading, so that the user gets them all at once."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.schema import DEFINED_IN, SETTINGS, TABLES, Column, NameKind
from linedesign.tables.table import Table

_SUGGESTIONS = 25
"""A search among thousands of names is slow, and a table with more faults than this has another cause."""


class Cell(NamedTuple):
    """A text, and the place that a fault in it is reported at."""

    table: str
    row: int | None
    column: str
    text: str
    setting: str = ""

    @property
    def term(self) -> Term:
        """Its setting or its column, for a sentence."""
        return Term("setting", self.setting) if self.setting else Term("column", self.column, self.table)

    @property
    def schema(self) -> Column:
        """What the schema says of its setting or its column."""
        return SETTINGS[self.setting] if self.setting else TABLES[self.table].column(self.column)

    def fault(self, message: str, remedy: str, value: str | None = None) -> Fault:
        shown = self.text if value is None else value
        shown = shown if len(shown) <= 80 else f"{shown[:80]}…"
        shown = "".join(each if each.isprintable() else " " for each in shown)
        return Fault(message, remedy, self.table, self.row, self.column, shown, self.setting)


class Row(dict[str, Cell]):
    """A row's filled cells. Most columns are blank in most projects, so a blank cell is made only when asked for."""

    def __init__(self, table: str, number: int) -> None:
        self._table, self._number = table, number

    def __missing__(self, column: str) -> Cell:
        return Cell(self._table, self._number, column, "")


def set_advice(setting: str, ending: str = ".") -> Phrase:
    return Phrase("Set ", Term("setting", setting), " in ", Term("table", "line"), ending)


def filled_rows(name: str, table: Table, columns: Collection[str]) -> Iterator[Row]:
    """Each row that is not wholly blank. Any cell but those of these columns is given as blank."""
    read = [(at, column) for at, column in enumerate(table.columns) if column in columns and any(table.column(column))]
    for number, cells in zip(table.numbers, table.rows, strict=True):
        if any(map(str.strip, cells)):
            row = Row(name, number)
            for at, column in read:
                if text := cells[at].strip():
                    row[column] = Cell(name, number, column, text)
            yield row


class Findings:
    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self._suggested: dict[tuple[str, str], str | None] = {}

    def fault(self, cell: Cell, message: str, remedy: str, value: str | None = None) -> None:
        self.faults.append(cell.fault(message, remedy, value))

    def warn(self, cell: Cell, message: str, remedy: str = "") -> None:
        self.warnings.append(cell.fault(message, remedy))

    def listed(self, cell: Cell, kind: NameKind, known: Collection[str] | None) -> tuple[str, ...]:
        """For a list that must name something. `known` is None if its table is missing, which is then the fault."""
        if cell.text and not names.split_names(cell.text, known or ()):
            self.fault(cell, f"The list names no {kind}.", "Name at least one.")
        return () if known is None else self.known_names(cell, kind, known)

    def known_names(self, cell: Cell, kind: NameKind, known: Collection[str]) -> tuple[str, ...]:
        """The names in a list, each once. Any that are unknown are reported and left out."""
        listed = names.split_names(cell.text, known)
        unique = dict.fromkeys(listed)
        if len(unique) < len(listed):
            twice = Counter(listed).most_common(1)[0][0]
            # Read as a smaller set, an exclusion would forbid more than was meant.
            report = self.fault if cell.table == "exclusions" else self.warn
            report(cell, f"The list has {twice} twice.", "Remove one, or correct it.")
        for name in unique:
            if name not in known:
                self.unknown(cell, name, kind, known)
        return tuple(name for name in unique if name in known)

    def unknown(self, cell: Cell, name: str, kind: NameKind, known: Collection[str]) -> None:
        if self.spoilt(cell, name, known):
            return
        if (kind, name) not in self._suggested and len(self._suggested) < _SUGGESTIONS:
            self._suggested[kind, name] = names.nearest(name, known)
        near = self._suggested.get((kind, name))
        hint = f"Did you mean {near}? " if near else ""
        remedy = Phrase(hint, "Correct the name, or add it to ", Term("table", DEFINED_IN[kind]), ".")
        self.fault(cell, Phrase("There is no such ", Term("column", kind, DEFINED_IN[kind]), "."), remedy, name)

    def spoilt(self, cell: Cell, name: str, known: Collection[str]) -> bool:
        """Report a name that a spreadsheet seems to have made out of a list."""
        retype = "Format the column as text and type the list again."
        parts = name.split(".")
        if names.looks_like_date(name):
            self.fault(cell, "A spreadsheet seems to have turned this list into a date.", retype, name)
        elif len(parts) == 2 and all(part.isdigit() and part in known for part in parts):
            message = f"A spreadsheet seems to have turned the list {names.join_names(parts)} into a number."
            self.fault(cell, message, f"{retype} If it is one name, add it to its table.", name)
        elif names.is_formula_error(name):
            self.fault(cell, *names.formula_fault(name), name)
        else:
            return False
        return True


def in_order(faults: list[Fault]) -> tuple[Fault, ...]:
    """By table and row, with a count in place of the rest where a table has very many."""
    kept = []
    for table in dict.fromkeys(["", *TABLES, *(fault.table for fault in faults)]):
        own = sorted(dict.fromkeys(each for each in faults if each.table == table), key=lambda f: f.row or 0)
        kept += own[: limits.FAULTS_PER_TABLE]
        if (more := len(own) - limits.FAULTS_PER_TABLE) > 0:
            kept.append(Fault(f"{more:,} more are not listed.", "Correct those above first.", table))
    return tuple(kept)
