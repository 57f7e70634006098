"""Cells pasted into a table: which column is which, and which rows they go to."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import count, zip_longest
from typing import Literal

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells import names
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.cells.vocabulary import key
from linedesign.tables.checking.findings import Cell
from linedesign.tables.edits import defined_names
from linedesign.tables.importing.notation import with_unit
from linedesign.tables.matching.headings import candidates
from linedesign.tables.schema import DEFINED_IN, NUMERIC, TABLES
from linedesign.tables.table import Table, Tables
from linedesign.workspace.concurrent_edits import Cells, with_rows

Mode = Literal["by_name", "replace", "add", "in_place"]
_NAMED_BY: dict[str, tuple[str, ...]] = {
    **{table: (kind,) for kind, table in DEFINED_IN.items()},
    "line": ("setting",),
    "installed": ("block",),
    "times": ("block", "product"),
}
"""The columns that tell a table's rows apart."""
_RULE_COLUMNS: dict[str, tuple[set[str], ...]] = {
    "precedence": ({"before", "after"},),
    "inclusions": ({"operations"},),
    "exclusions": ({"blocks"}, {"operations"}, {"sides"}),
}
"""In the other tables, the columns that make a whole rule."""


@dataclass(frozen=True)
class Paste:
    id: str
    project: str
    table: str
    columns_pasted: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]
    """The rows on screen from the cursor down, one for each pasted row."""
    columns: tuple[str, ...]
    """The columns on screen from the cursor to the right."""
    product: str | None = None
    """The one whose arcs alone are on screen."""
    above: tuple[tuple[int, int], ...] = ()
    """Each blank row of `numbers` with what it is above."""

    @classmethod
    def of(
        cls,
        id: str,
        project: str,
        table: str,
        rows: Iterable[Sequence[str]],
        numbers: Iterable[int],
        columns: Sequence[str],
    ) -> "Paste":
        """Blank columns beyond the table's edge are left off."""
        found = list(zip_longest(*rows, fillvalue=""))
        while len(found) > len(columns) and not any(map(str.strip, found[-1])):
            found.pop()
        return cls(id, project, table, tuple(found), tuple(numbers), tuple(columns))

    @property
    def first_row(self) -> tuple[str, ...]:
        return tuple(column[0] for column in self.columns_pasted)


@dataclass(frozen=True)
class PasteReading:
    has_header: bool
    targets: tuple[str, ...]
    """For each pasted column, the table's column or a new one of the user's own. Blank: left out."""
    mode: Mode


def plain_reading(tables: Tables, paste: Paste) -> PasteReading | None:
    """Cell for cell. None if it needs a preview: it may have a header, does not fit, or covers a name or a rule."""
    if _may_have_header(tables, paste) or len(paste.columns_pasted) > len(paste.columns) or _is_pairs(tables, paste):
        return None
    reading = PasteReading(False, paste.columns[: len(paste.columns_pasted)], "in_place")
    saved = dict(tables[paste.table].records())
    if _has_whole_rules(paste, reading.targets) and not saved.keys().isdisjoint(paste.numbers):
        return None
    for number, cells in zip(paste.numbers, _records(tables, paste, reading), strict=False):
        for column in _NAMED_BY.get(paste.table, ()):
            was = names.clean(saved.get(number, {}).get(column, ""))
            if column in cells and was and was != names.clean(cells[column]):
                return None
    # Below the last row, a revised list would add its names a second time.
    named = _numbers_by_name(tables[paste.table], paste.table)
    given = (_name(paste.table, cells) for cells in _records(tables, paste, reading))
    is_moved = any(named.get(name, number) != number for number, name in zip(paste.numbers, given, strict=False))
    return None if is_moved else reading


def has_header(tables: Tables, paste: Paste) -> bool:
    """A header is not pasted, so one word that merely could be a heading, such as "Face", is not enough."""
    headed = _headed_columns(tables, paste)
    if _starts_with_data(tables, paste) or len(headed) != 1:
        return len(headed) >= 2
    ((at, name),) = headed.items()
    heading, *cells = paste.columns_pasted[at]
    column = next((each for each in TABLES[paste.table].columns if each.name == name), None)
    if column and column.kind in NUMERIC:
        return any(numeral_or_none(cell.strip()) for cell in cells)
    is_own_word = key(heading) in (key(name), key(column.label) if column else None)
    return is_own_word and paste.columns[at : at + 1] == (name,)


def proposed_targets(tables: Tables, paste: Paste, header: bool) -> tuple[str, ...]:
    """As in a file, a heading that we do not know makes a column of the user's own."""
    if not header and _is_pairs(tables, paste):
        return ("before", "after")
    if not header:
        return (*paste.columns, *[""] * len(paste.columns_pasted))[: len(paste.columns_pasted)]
    headed = _headed_columns(tables, paste)
    return tuple(
        headed.get(at) or (own_heading(tables, paste, at, header) if any(column) else "")
        for at, column in enumerate(paste.columns_pasted)
    )


def own_heading(tables: Tables, paste: Paste, at: int, header: bool) -> str:
    """A name that no column has yet."""
    taken = {*tables[paste.table].columns, *(map(names.clean, paste.first_row[:at]) if header else ())}
    heading = (names.clean(paste.first_row[at]) if header else "") or f"Column {at + 1}"
    return next(each for n in count(1) if (each := heading if n == 1 else f"{heading} {n}") not in taken)


def modes(paste: Paste, targets: Sequence[str]) -> tuple[Mode, ...]:
    """Those that make sense, the safest first."""
    naming = _NAMED_BY.get(paste.table)
    if naming and all(column in targets for column in naming):
        return ("by_name", "replace", "in_place")
    if _has_whole_rules(paste, targets):
        return ("add", "in_place", "replace")
    return ("in_place", "add", "replace")


def pasted(tables: Tables, paste: Paste, reading: PasteReading) -> Table:
    """The table after the paste. A row that is matched keeps its number and the cells that were not pasted."""
    table, records = tables[paste.table], _records(tables, paste, reading)
    saved = dict(table.records())
    for column in reading.targets:
        if column and column not in table.columns:
            table = table.with_column(column, table.column(column))
    if reading.mode == "in_place":
        pairs = zip(paste.numbers, records, strict=False)
        above = dict(paste.above)
        return with_rows(table, {number: {**saved.get(number, {}), **cells} for number, cells in pairs}, above)
    records = [cells for cells in records if any(map(str.strip, cells.values()))]
    if reading.mode == "add" and _has_whole_rules(paste, reading.targets):
        present = set(table.rows)
        records = [cells for cells in records if tuple(cells.get(each, "") for each in table.columns) not in present]
    named = {} if reading.mode == "add" else _numbers_by_name(table, paste.table)
    fresh = count(max(saved, default=1) + 1)
    # A name that is pasted twice gets a second row, for validation to point out.
    numbers = [named.pop(_name(paste.table, cells), 0) or next(fresh) for cells in records]
    rows = {number: {**saved.get(number, {}), **cells} for number, cells in zip(numbers, records, strict=True)}
    if reading.mode == "replace":
        cells = tuple(tuple(row.get(column, "") for column in table.columns) for row in rows.values())
        return Table(table.columns, cells, tuple(rows))
    return with_rows(table, rows, _rows_following(numbers, saved))


def _rows_following(numbers: Sequence[int], saved: Collection[int]) -> dict[int, int]:
    """For each new row, the saved one that it comes before in the pasted list."""
    above: dict[int, int] = {}
    waiting: list[int] = []
    for number in numbers:
        if number in saved:
            above |= dict.fromkeys(waiting, number)
            waiting = []
        else:
            waiting.append(number)
    return above


def _may_have_header(tables: Tables, paste: Paste) -> bool:
    return len(_headed_columns(tables, paste)) >= (2 if _starts_with_data(tables, paste) else 1)


def _starts_with_data(tables: Tables, paste: Paste) -> bool:
    known = {name for kind in DEFINED_IN for name in defined_names(tables, kind)}
    return any(names.clean(cell) in known or numeral_or_none(cell.strip()) for cell in paste.first_row)


def _has_whole_rules(paste: Paste, targets: Sequence[str]) -> bool:
    return any(columns <= set(targets) for columns in _RULE_COLUMNS.get(paste.table, ()))


def _is_pairs(tables: Tables, paste: Paste) -> bool:
    """Two columns of operations, pasted at the table's left edge, where the products are."""
    if (paste.table, paste.columns[:1], len(paste.columns_pasted)) != ("precedence", ("product",), 2):
        return False
    operations = set(defined_names(tables, "operation")) - set(defined_names(tables, "product"))
    return any(names.clean(cell) in operations for cell in paste.columns_pasted[0])


def _name(table: str, cells: Cells) -> tuple[str, ...]:
    return tuple(names.clean(cells.get(column, "")) for column in _NAMED_BY.get(table, ()))


def _numbers_by_name(table: Table, name: str) -> dict[tuple[str, ...], int]:
    named = ((_name(name, cells), number) for number, cells in reversed(list(table.records())))
    return {each: number for each, number in named if each and all(each)}


def _headed_columns(tables: Tables, paste: Paste) -> dict[int, str]:
    """By position, the columns that the first row names. A lone A is an operation, not the French for "to"."""
    header = [cell.strip() if len(cell.strip()) > 1 else "" for cell in paste.first_row]
    columns = tables[paste.table].columns
    labels = {key(each): each for each in columns} | {key(c.label): c.name for c in TABLES[paste.table].columns}
    found = {column: ranked[0][1] for column, ranked in candidates(paste.table, header).items() if column in columns}
    for at, heading in enumerate(header):
        if heading and at not in found.values() and (column := labels.get(split_heading(heading)[0] or heading)):
            found.setdefault(column, at)
    return {at: column for column, at in found.items()}


def _records(tables: Tables, paste: Paste, reading: PasteReading) -> list[dict[str, str]]:
    """A unit in a heading goes into its cells, so that minutes are not read as seconds."""
    numeric = {each.name: each for each in TABLES[paste.table].columns if each.kind in NUMERIC}
    columns: dict[str, Sequence[str]] = {}
    for target, cells in zip(reading.targets, paste.columns_pasted, strict=True):
        if target in columns:
            raise InputError([Fault("Two pasted columns go to the same column.", "Choose another for one of them.")])
        if not target:
            continue
        columns[target] = cells[reading.has_header :]
        if reading.has_header and (column := numeric.get(target)) and (unit := split_heading(cells[0])[1]):
            label = tables.setting({"time": "time_unit", "money": "currency"}.get(column.kind, ""))
            columns[target] = [
                with_unit(Cell(paste.table, None, target, cell.strip()), column, unit, label) for cell in cells[1:]
            ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
