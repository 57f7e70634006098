"""Two tabs edit one project: put the edit of one on top of what the other has saved meanwhile."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from linedesign.tables.table import Table, Tables

Row = tuple[str, ...]
Cells = Mapping[str, str]
"""A row by column name. A column that is left out is blank."""


@dataclass(frozen=True)
class RowChange:
    """A row as its editor saw it, and as they left it. None stands for no row."""

    number: int
    was: Cells | None
    now: Cells | None

    def on_top_of(self, saved: Cells | None) -> "RowChange":
        """The same cells typed into another version of the row."""
        if self.now is None:
            return RowChange(self.number, saved, None)
        typed = {column: text for column, text in self.now.items() if text != (self.was or {}).get(column, "")}
        return RowChange(self.number, saved, {**(saved or {}), **typed})


@dataclass(frozen=True)
class Clash:
    """A row that both changed, or without `row` a whole table. None stands for a deleted row."""

    table: str
    row: int | None = None
    mine: Row | None = None
    theirs: Row | None = None


def before_and_after(table: Table, changes: Sequence[RowChange]) -> tuple[Table, Table]:
    """The table with these rows as their editor saw them, and as they left them."""
    seen = with_rows(table, {each.number: each.was for each in changes})
    return seen, with_rows(table, {each.number: each.now for each in changes})


def with_rows(table: Table, given: Mapping[int, Cells | None]) -> Table:
    """With these rows replaced or added. Blank ones are left out, and the others keep their numbers."""
    rows = _by_number(table)
    for number, cells in given.items():
        rows[number] = tuple((cells or {}).get(column, "") for column in table.columns)
        if not any(map(str.strip, rows[number])):
            del rows[number]
    numbers = tuple(sorted(rows) if rows.keys() - set(table.numbers) else rows)
    return Table(table.columns, tuple(rows[number] for number in numbers), numbers)


def merge_edits(base: Tables, mine: Tables, theirs: Tables) -> tuple[Tables, list[Clash]]:
    """Both sets of changes to `base`, with mine where they clash; and the clashes."""
    merged, clashes = theirs, []
    for name, table in mine.items():
        if table == base[name]:
            continue
        if theirs[name] in (base[name], table):
            merged = merged.with_table(name, table)
        elif table.columns == base[name].columns == theirs[name].columns:
            rows, found = _merge_rows(name, *(_by_number(each[name]) for each in (base, mine, theirs)))
            numbers = tuple(sorted(rows))
            merged = merged.with_table(name, Table(table.columns, tuple(rows[n] for n in numbers), numbers))
            clashes += found
        else:
            merged = merged.with_table(name, table)
            clashes.append(Clash(name))
    return merged, clashes


def _merge_rows(
    name: str, base: dict[int, Row], mine: dict[int, Row], theirs: dict[int, Row]
) -> tuple[dict[int, Row], list[Clash]]:
    rows, clashes = dict(theirs), []
    for number in sorted({*base, *mine}):
        was, new, other = base.get(number), mine.get(number), theirs.get(number)
        if new in (was, other):
            continue
        if was is None and new and other and not (name == "line" and new[0] == other[0]):
            rows[max(*rows, *mine) + 1] = new  # Each added a row of its own.
            continue
        if other != was:
            clashes.append(Clash(name, number, new, other))
        if new is None:
            del rows[number]
        else:
            rows[number] = new
    return rows, clashes


def _by_number(table: Table) -> dict[int, Row]:
    return dict(zip(table.numbers, table.rows, strict=True))
