"""Which column of a sheet is what. One matcher serves every kind of sheet, and keeps its evidence.

A column is taken on the user's word, or else by a known name. `_guess` has the only other way in.
"""

from collections.abc import Sequence
from functools import cached_property

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import measure_heading
from linedesign.tables.cells.meanings import HINT, USER, Meaning
from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.tools import kind_in
from linedesign.tables.cells.words import words_of
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import (
    NEIGHBOURS,
    WHOLE_PROJECTS,
    Choice,
    targets,
)
from linedesign.tables.matching.contents import Contents
from linedesign.tables.matching.header import find_header
from linedesign.tables.matching.required import missing_columns

_SAMPLE = 300
"""Rows enough to tell which column the predecessors name."""
_ANY_WILL_DO = ("description", "tool", "outline", "sequence")
"""Of two such columns the first is taken, as neither could make the line wrong."""


def choose(role: str, sheet: Sheet, header: int | None = None) -> Choice:
    """A sheet as one of a project's tables, by known names alone."""
    return Matcher(find_header(role, sheet, header)).by_names()


def completed(choice: Choice) -> Choice:
    """A project's table, with a guess for a required column that has no known name."""
    return Matcher(choice).with_guesses() if choice.readings and not choice.sheet.fault else choice


class Matcher:
    """`found` grows as columns are taken. `meanings` has what the user or the heading says of each."""

    def __init__(self, bare: Choice) -> None:
        self.found, self.role = bare, bare.role
        width = len(bare.headings)
        if bare.role in WHOLE_PROJECTS or bare.sheet.called:
            width = max([min(width, 150), *(at + 1 for at in bare.contents.columns)])
        self.meanings = {at: headings.meaning(bare.role, bare.sheet, bare.heading(at), at) for at in range(width)}

    def by_names(self) -> Choice:
        for column in dict.fromkeys(each.column for each in self.meanings.values() if each.rank < HINT):
            if column == vocabulary.OWN_ENTRIES.get(self.role) and len(self._best(column)) == 1:
                self._take(column, [self._named_by_neighbours(column)])
            else:
                self._take_named(column)
        return _as_arcs_or_neighbours(self.found) if self.role == "precedence" else self.found

    def with_guesses(self) -> Choice:
        takes_lists = "predecessors" in targets(self.role) and "before" not in self.found.columns
        for column in ("operation",) * takes_lists + tuple(missing_columns(self.found, to_be_valid=True)):
            self._guess(column, self._hinted(column))
        if takes_lists and "operation" in self.found.columns:
            self._guess_further_lists()
        return self.found

    def _named(self, column: str) -> list[int]:
        """Those that the user has named, or else all with a known name. A hidden one gives way to any other."""
        known = [at for at, each in self.meanings.items() if each.column == column and each.rank < HINT]
        hidden = () if self.found.turned else self.found.sheet.hidden_columns
        given = [at for at in known if self.meanings[at].rank == USER]
        return given or [at for at in known if at not in hidden] or known

    def _best(self, column: str) -> list[int]:
        rivals = self._named(column)
        if self.role in WHOLE_PROJECTS:
            rivals = [at for at in rivals if self.found.contents.filled(at)] or rivals[:1]
        best = min((self.meanings[at].rank for at in rivals), default=HINT)
        return [at for at in rivals if self.meanings[at].rank == best]

    def _hinted(self, column: str) -> list[int]:
        """The unused columns whose heading hints at this one. For "", those whose heading tells nothing."""
        if column and Meaning(column) not in self.meanings.values():
            return []
        return [at for at in self.found.unused() if self.meanings.get(at, Meaning()) == Meaning(column)]

    def _take(self, column: str, indices: Sequence[int]) -> None:
        for at in indices:
            self.found = self.found.adding(column, [at], "user" if self.meanings[at].rank == USER else "name")

    def _take_named(self, column: str) -> None:
        if column in NEIGHBOURS:
            self._take(column, [at for at, each in self.meanings.items() if each.column == column and each.rank < HINT])
            return
        rivals = self._best(column)
        if column in ("kind", "tool"):
            rivals = [at for at in rivals if any(map(kind_in, self.found.contents.filled(at)))] or rivals
        self._take(column, rivals[:1])
        if len(rivals) > 1 and not (column in _ANY_WILL_DO and self.role in WHOLE_PROJECTS):
            self.found = self.found.asking(column, rivals, f"each could be the column {column}.")

    def _guess(self, column: str, candidates: Sequence[int]) -> None:
        """For a required column only. It is taken if it is the only candidate whose values are plausible."""
        if column in self.found.columns:
            return
        plausible = [at for at in candidates if self._is_plausible(column, at)]
        if len(plausible) == 1:
            self.found = self.found.adding(column, plausible, "guess")
        elif plausible and self.role in WHOLE_PROJECTS:
            self._ask_which(column, plausible)

    def _is_plausible(self, column: str, at: int) -> bool:
        contents = self.found.contents
        if self.role not in WHOLE_PROJECTS or column in ("operation", "products", "kind", *NEIGHBOURS):
            return True
        if column == "time" and self.found.heading(at) == "T" and not self.found.has_neighbours:
            return not all(map(str.isdecimal, contents.filled(at)))  # In a list of cuts, T is the tool's number.
        if column == "time":
            is_hinted = self.meanings[at].column == "time" and len(self.found.heading(at)) > 1
            return contents.has_times(at) and (is_hinted or not contents.is_code(at))
        if column == "teeth":
            return all(cell.isdecimal() and len(cell) < 3 for cell in contents.filled(at))
        # Without a unit that we know, a further word in the heading may well be one that we do not.
        label, unit = measure_heading(self.found.heading(at))
        is_clear = bool(measures_of(unit)) or (not unit and len(words_of(label)) == 1)
        return is_clear and contents.has_numbers(at) and not (column == "stroke" and contents.is_constant(at))

    def _ask_which(self, column: str, rivals: Sequence[int]) -> None:
        doubtful = self.found.adding(column, rivals[:1], "guess")
        self.found = doubtful.asking(column, rivals, f"each could be the {column.replace('_', ' ')}.")

    def _named_by_neighbours(self, column: str) -> int:
        """Of `ID` and `Task`, the column whose entries the predecessors name."""
        rivals = sorted(self._named(column), key=lambda at: self.meanings[at].rank)
        lists = [at for each in NEIGHBOURS for at in self._named(each)[:1]]
        if len(rivals) == 1 or not lists:
            return rivals[0]
        return max(rivals, key=lambda at: sum(self._first_rows.hits(each, at) for each in lists))

    @cached_property
    def _first_rows(self) -> Contents:
        return Contents(self.found.rows[self.found.header + 1 :][:_SAMPLE])

    def _guess_further_lists(self) -> None:
        """For a project's table: `Predecessor 2`, or a list that spills into a column without a heading."""
        for at in self.found.unused():
            column, rank = self.meanings.get(at, Meaning())
            if not self.found.heading(at):
                column = next((each for each in NEIGHBOURS if at - 1 in self.found.indices(each)), "")
            if column not in NEIGHBOURS or rank != HINT:
                continue
            if self.role == "precedence" or self.found.contents.hits(at, self.found.columns["operation"]):
                self.found = self.found.adding(column, [at], "guess")


def _as_arcs_or_neighbours(choice: Choice) -> Choice:
    """A precedence table has either arcs, or operations with their neighbours."""
    columns = choice.columns
    if not {"before", "after"} <= set(columns) and "operation" in columns and choice.has_neighbours:
        return choice.with_column("before", ()).with_column("after", ())
    for end, neighbours in zip(("before", "after"), NEIGHBOURS, strict=True):
        if end not in columns:
            choice = choice.adding(end, choice.indices(neighbours), "name")
        choice = choice.with_column(neighbours, ())
    # Beside the operation alone, its predecessors may yet be found by their words.
    return choice if set(choice.columns) <= {"operation", "product"} else choice.with_column("operation", ())
