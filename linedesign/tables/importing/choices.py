"""Which sheet, header row and columns are taken for what. The Import page lets the user change it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from linedesign.model.errors import Fault
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.formats.sources import Source
from linedesign.tables.importing import headings
from linedesign.tables.schema import PLAN, TABLES

TASKS = "tasks"
"""The role of a task table, which stands for a whole project. Every other role is a table's name."""
NEIGHBOURS = ("predecessors", "successors")
NO_HEADER = -1

# Headings that tell a table whatever its sheet is called. Others could as well be a result or a note.
_TELLTALE = {
    "line": {"setting", "value"},
    "products": {"product", "demand"},
    "operations": {"operation", "products"},
    "precedence": {"before", "after"},
    "blocks": {"block", "operations", "time", "cost"},
}


@dataclass(frozen=True)
class Choice:
    role: str
    sheet: Sheet
    header: int
    """The index of the header row."""
    columns: Mapping[str, int]
    """The index of each column that was found."""
    doubts: tuple[Fault, ...] = ()
    """What only the user can decide."""

    @property
    def has_neighbours(self) -> bool:
        return any(column in self.columns for column in NEIGHBOURS)

    @cached_property
    def headings(self) -> Sequence[str]:
        return self.sheet.rows[self.header] if 0 <= self.header < len(self.sheet.rows) else ()


def targets(role: str) -> tuple[str, ...]:
    """The columns that a sheet in this role may have."""
    return tuple(dict.fromkeys(vocabulary.COLUMN_NAMES[role].values()))


def choose(role: str, sheet: Sheet, header: int | None = None) -> Choice:
    """Our best reading of a sheet in a role, under the given header row or the likeliest one."""
    if header is None:
        header = headings.header_row(role, sheet)
        if role == "line" and (bare := _settings_without_header(sheet, header)):
            return bare
    row = Choice(role, sheet, header, {}).headings
    found = headings.candidates(role, row)
    columns, doubts = {}, []
    for column, ranked in found.items():
        rank, columns[column] = ranked[0]
        if column == headings.OWN_ENTRIES.get(role) and (rank or len(ranked) == 1 or ranked[1][0]):
            columns[column] = _named_by_neighbours(sheet, found, [index for _, index in ranked])
        elif len(ranked) > 1 and ranked[1][0] == rank:
            rivals = " and ".join(f'"{row[index]}"' for _, index in ranked[:2])
            remedy = "Rename or delete one, or choose the column on the Import page."
            doubts.append(Fault(f"Both {rivals} could be the column {column}.", remedy, role, header + 1, column))
    if role == "precedence":
        columns = _precedence_columns(columns)
    return Choice(role, sheet, header, columns, tuple(doubts))


def _settings_without_header(sheet: Sheet, header: int) -> Choice | None:
    rows = headings.top_rows(sheet)
    if len(headings.candidates("line", rows.get(header, ()))) == 2:
        return None
    for index, row in rows.items():
        known = [at for at, cell in enumerate(row) if headings.split_heading(cell)[0] in vocabulary.SETTING_NAMES]
        if len(known) > 1:  # Settings side by side, with their values below.
            return Choice("line", sheet, index, {})
        if known and any(row[known[0] + 1 :]):
            return Choice("line", sheet, NO_HEADER, {"setting": known[0], "value": known[0] + 1})
    return None


def _named_by_neighbours(sheet: Sheet, found: Mapping[str, list[tuple[int, int]]], rivals: list[int]) -> int:
    """Of `ID` and `Task`, the column whose entries the predecessors name."""
    rows = headings.top_rows(sheet).values()
    lists = [found[column][0][1] for column in NEIGHBOURS if column in found]
    cells = [row[at] for row in rows for at in lists if at < len(row)]
    named = {name for cell in cells for name in names.split_names(cell)}
    return max(rivals, key=lambda at: sum(row[at] in named for row in rows if at < len(row)))


def _precedence_columns(columns: dict[str, int]) -> dict[str, int]:
    """Either arcs, or operations with their neighbours."""
    if not {"before", "after"} <= set(columns) and "operation" in columns and set(NEIGHBOURS) & set(columns):
        return {column: at for column, at in columns.items() if column not in ("before", "after")}
    arcs = {"before": columns.get("predecessors"), "after": columns.get("successors"), **columns}
    return {column: at for column in TABLES["precedence"].column_names if (at := arcs.get(column)) is not None}


def likeliest(sheet: Sheet) -> Choice:
    """The table that a sheet on its own is most like, such as a price list with two columns."""
    hint = headings.table_hinted(sheet.name)
    readings = (choose(role, sheet) for role in ("blocks", *TABLES))
    return max(readings, key=lambda choice: len(choice.columns) + (choice.role == hint))


def propose(source: Source) -> tuple[Choice, ...]:
    """A choice for each table that the source seems to hold, or one for its task table."""
    sheets = [sheet for sheet in source.sheets if not sheet.is_blank]
    choices: dict[str, Choice] = {}
    for fit in (_named, _hinted, _unnamed, _hidden):
        free = [sheet for sheet in sheets if all(sheet is not each.sheet for each in choices.values())]
        for role in TABLES:
            fitting = [] if role in choices else list(filter(None, (fit(role, sheet) for sheet in free)))
            if fitting:
                choices[role] = _one_of(fitting)
    if "blocks" not in choices or "cost" not in choices["blocks"].columns:
        tasks = [each for sheet in sheets if not sheet.hidden and _is_task_table(each := choose(TASKS, sheet))]
        if tasks and len(choices) <= 2:
            return (_one_of(tasks),)
    has_types = "head_types" in choices and any(
        map(any, (types := choices["head_types"]).sheet.rows[types.header + 1 :])
    )
    return tuple(choices[role] if has_types else _as_in_format_1(choices[role]) for role in TABLES if role in choices)


def _as_in_format_1(choice: Choice) -> Choice:
    """Without head types, a heading that is only like a later column's name is the user's own, and is kept."""
    later = {each.name for each in TABLES[choice.role].columns if each.since > 1}
    plan = PLAN if choice.role == "operations" else ()
    columns = {
        column: at
        for column, at in choice.columns.items()
        if column not in later or column == (choice.headings[at] if column in plan else choice.headings[at].casefold())
    }
    return replace(choice, columns=columns, doubts=tuple(each for each in choice.doubts if each.column not in later))


def _named(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or headings.table_named(sheet.name) != role:
        return None
    choice = choose(role, sheet)
    if TABLES[role].since > 1:
        return choice if _has_later_shape(choice) else None
    # A sheet called Parameters or Parts may be about something else.
    return choice if _as_in_format_1(choice).columns or sheet.fault or _has_our_name(choice) else None


def _has_later_shape(choice: Choice) -> bool:
    """In format 1, a user may have a sheet of their own under the name of a later table."""
    if choice.role == "times":
        return len(choice.columns) == 3 and not _TELLTALE["blocks"] <= set(choose("blocks", choice.sheet).columns)
    named = "head_type" in choice.columns and choice.headings[choice.columns["head_type"]] == "head_type"
    return named or {"head_type", "cost"} <= set(choice.columns)


def _hinted(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or headings.is_superseded(sheet.name) or headings.table_named(sheet.name):
        return None
    choice = choose(role, sheet) if headings.table_hinted(sheet.name) == role else None
    return choice if choice and len(choice.columns) >= (1 if role.endswith("clusions") else 2) else None


def _unnamed(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or role not in _TELLTALE or headings.is_superseded(sheet.name):
        return None
    choice = choose(role, sheet)
    columns = {"demand" if column == "cycle_time" else column for column in choice.columns}
    is_line = role == "blocks" and {"station", "position"} <= set(choose("layout", sheet).columns)
    return choice if _TELLTALE[role] <= columns and choice.header != NO_HEADER and not is_line else None


def _hidden(role: str, sheet: Sheet) -> Choice | None:
    needed = TABLES[role].required and headings.table_named(sheet.name) == role
    return choose(role, sheet) if needed else None


def _is_task_table(choice: Choice) -> bool:
    """Also one whose predecessors were not found, so that the user is asked for them."""
    is_catalogue = {"block", "operations"} <= set(choose("blocks", choice.sheet).columns)
    return {"operation", "time"} <= set(choice.columns) and (choice.has_neighbours or not is_catalogue)


def _has_our_name(choice: Choice) -> bool:
    return vocabulary.key(headings.stem(choice.sheet.name)) == vocabulary.key(choice.role)


def _one_of(rivals: list[Choice]) -> Choice:
    rivals = [each for each in rivals if _has_our_name(each)] or rivals
    first = rivals[0]
    if len(rivals) == 1:
        return first
    message = f"Both {first.sheet.name} and {rivals[1].sheet.name} could be this table."
    doubt = Fault(message, "Remove or rename one, or choose the sheet on the Import page.", first.role)
    return Choice(first.role, first.sheet, first.header, first.columns, (*first.doubts, doubt))
