"""How one sheet is read: as which table, under which header row, with which columns. The Import page can change it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.heading_words import meaning_of
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.formats.sheet import Sheet, column_letters, heading_key
from linedesign.tables.importing import headings
from linedesign.tables.importing.contents import Contents
from linedesign.tables.schema import TABLES

TASKS = "tasks"
PROCESS_PLAN = "plan"
WHOLE_PROJECTS = (TASKS, PROCESS_PLAN)
"""The roles of a sheet that stands for a whole project. Every other role is a table's name."""
NEIGHBOURS = ("predecessors", "successors")
NO_HEADER = -1


@dataclass(frozen=True)
class Choice:
    """What one sheet and each of its columns is taken for."""

    role: str
    sheet: Sheet
    header: int
    """The index of the header row."""
    columns: Mapping[str, int]
    """The index of each column that was found."""
    doubts: tuple[Fault, ...] = ()
    """What only the user can decide."""
    more: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """Further indices of a column that may come several times, such as a second one of predecessors."""
    notes: tuple[Fault, ...] = ()
    """What was inferred."""
    turned: bool = False
    """Whether the entries run across the sheet, so that its columns count as rows."""
    stacked: bool = False
    """Whether the row above the header is a part of it."""

    @property
    def has_neighbours(self) -> bool:
        return any(column in self.columns for column in NEIGHBOURS)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self.sheet.turned_rows if self.turned else self.sheet.rows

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

    def flag(self, at: int, name: str) -> str:
        """The flag that names this column and no other: by its letter, if another has the same heading."""
        has_twin = [*map(heading_key, self.headings)].count(heading_key(self.heading(at))) > 1
        return way_out(column_letters(at) if has_twin else self.title(at), name)

    def indices(self, column: str) -> tuple[int, ...]:
        return (self.columns[column], *self.more.get(column, ())) if column in self.columns else ()

    def with_column(self, column: str, indices: Sequence[int]) -> "Choice":
        """With these indices for this column and for no other."""
        kept = {each: [at for at in self.indices(each) if at not in indices] for each in self.columns}
        kept[column] = list(indices)
        columns = {each: found[0] for each, found in kept.items() if found}
        return replace(
            self, columns=columns, more={each: tuple(found[1:]) for each, found in kept.items() if found[1:]}
        )

    def unused(self, contents: Contents) -> list[int]:
        """The filled columns that are neither taken nor named by the user."""
        taken = {at for column in self.columns for at in self.indices(column)}
        return [
            at for at in contents.columns if at not in taken and not headings.called(self.sheet, self.heading(at), at)
        ]

    def noting(self, at: int, message: str, column: str = "") -> "Choice":
        remedy = flag_or_page("If that is wrong, ", f"give {self.flag(at, headings.IGNORE)}", "change it")
        return replace(
            self, notes=(*self.notes, Fault(message, remedy, self.role, column=column, heading=self.title(at)))
        )

    def inferring(self, column: str, at: int, what: str) -> "Choice":
        """With a column that only its cells tell, and a note that says so."""
        taken = self.with_column(column, [*self.indices(column), at])
        return taken.noting(at, f"Going by its cells, this column is read as {what}.", column)

    def doubting(self, message: str, remedy: str, column: str = "") -> "Choice":
        return replace(self, doubts=(*self.doubts, Fault(message, remedy, self.role, self.header + 1 or None, column)))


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
    return (*NEIGHBOURS, *{TASKS: ("time", "products"), PROCESS_PLAN: ("feed", "products")}.get(role, ()))


def flag_or_page(start: str, flag: str, choice: str) -> Phrase:
    """A remedy that the terminal gives in full, and the Import page without the flag."""
    return Phrase(start, Term("flag", f"{flag}, or "), f"{choice} on the Import page.")


def way_out(heading: str, name: str) -> str:
    return f'--column "{heading}={name}"'


def choose(role: str, sheet: Sheet, header: int | None = None) -> Choice:
    """A sheet as one of the project's tables, by the headings that we know as a whole."""
    if header is None:
        header = headings.header_row(role, sheet)
        if role == "line" and (bare := _settings_without_header(sheet, header)):
            return bare
    choice = Choice(role, sheet, header, {})
    found = headings.candidates(role, choice.headings, sheet)
    for column, ranked in found.items():
        rank, indices = ranked[0][0], [index for _, index in ranked]
        if column in NEIGHBOURS:
            choice = choice.with_column(column, indices)
            continue
        if column == headings.OWN_ENTRIES.get(role) and (rank > 0 or len(ranked) == 1 or ranked[1][0] > rank):
            indices = indices if rank < 0 else [_named_by_neighbours(sheet, found, indices)]
        elif len(ranked) > 1 and ranked[1][0] == rank:
            first, second = map(choice.heading, indices[:2])
            remedy = flag_or_page("Delete one, or ", f"name the right one as in {way_out(first, column)}", "choose it")
            choice = choice.doubting(f'Both "{first}" and "{second}" could be the column {column}.', remedy, column)
        choice = choice.with_column(column, indices[:1])
    return _as_arcs_or_neighbours(choice) if role == "precedence" else choice


def completed(choice: Choice) -> Choice:
    """With what the words of the other headings and their cells add: a required column, or predecessors."""
    if choice.role not in TABLES or choice.sheet.fault or not choice.columns:
        return choice
    required = [each.name for each in TABLES[choice.role].columns if each.required]
    takes_neighbours = "predecessors" in targets(choice.role) and "before" not in choice.columns
    if all(column in choice.columns for column in required) and not takes_neighbours:
        return choice
    contents = Contents(choice.rows[choice.header + 1 :])
    for column in ("operation", *required):
        fitting = [at for at in choice.unused(contents) if meaning_of(choice.role, choice.heading(at)) == column]
        if column not in choice.columns and len(fitting) == 1:
            choice = choice.with_column(column, fitting).noting(fitting[0], f"Read as the column {column}.")
    return _with_further_neighbours(choice, contents) if takes_neighbours and "operation" in choice.columns else choice


def _with_further_neighbours(choice: Choice, contents: Contents) -> Choice:
    for at in choice.unused(contents):
        column = meaning_of(choice.role, choice.heading(at))
        if not choice.heading(at):
            column = next((each for each in NEIGHBOURS if at - 1 in choice.indices(each)), None)
        is_list = choice.role == "precedence" or contents.hits(at, choice.columns["operation"])
        if column and column in NEIGHBOURS and is_list:
            choice = choice.with_column(column, (*choice.indices(column), at)).noting(at, f"Read as {column}.")
    return choice


def _settings_without_header(sheet: Sheet, header: int) -> Choice | None:
    rows = headings.top_rows(sheet.rows)
    if len(headings.candidates("line", rows.get(header, ()), sheet)) == 2:
        return None
    for index, row in rows.items():
        known = [at for at, cell in enumerate(row) if split_heading(cell)[0] in vocabulary.SETTING_NAMES]
        if len(known) > 1:  # Settings side by side, with their values below.
            return Choice("line", sheet, index, {})
        if known and any(row[known[0] + 1 :]):
            return Choice("line", sheet, NO_HEADER, {"setting": known[0], "value": known[0] + 1})
    return None


def _named_by_neighbours(sheet: Sheet, found: Mapping[str, list[tuple[int, int]]], rivals: list[int]) -> int:
    """Of `ID` and `Task`, the column whose entries the predecessors name."""
    rows = headings.top_rows(sheet.rows).values()
    lists = [found[column][0][1] for column in NEIGHBOURS if column in found]
    cells = [row[at] for row in rows for at in lists if at < len(row)]
    named = {name for cell in cells for name in names.split_names(cell)}
    return max(rivals, key=lambda at: sum(row[at] in named for row in rows if at < len(row)))


def _as_arcs_or_neighbours(choice: Choice) -> Choice:
    """A precedence table has either arcs, or operations with their neighbours."""
    columns = choice.columns
    if not {"before", "after"} <= set(columns) and "operation" in columns and choice.has_neighbours:
        return choice.with_column("before", ()).with_column("after", ())
    for end, neighbours in zip(("before", "after"), NEIGHBOURS, strict=True):
        choice = choice.with_column(end, choice.indices(end) or choice.indices(neighbours)).with_column(neighbours, ())
    # Beside the operation alone, its predecessors may yet be found by their words.
    return choice if set(choice.columns) <= {"operation", "product"} else choice.with_column("operation", ())
