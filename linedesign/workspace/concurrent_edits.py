"""Two tabs edit one project: put the edit of one on top of what the other has saved meanwhile."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from linedesign.tables.table import Table, Tables

Row = tuple[str, ...]
Cells = Mapping[str, str]
"""A row by column name. A column that is left out is blank."""
THE_END = -1
"""What a new last row is above."""


@dataclass(frozen=True)
class RowChange:
    """A row as its editor saw it, and as they left it. None stands for no row."""

    number: int
    was: Cells | None
    now: Cells | None
    above: int | None = None
    """For a row that is new: the one that follows it, or THE_END."""

    def on_top_of(self, saved: Cells | None) -> "RowChange":
        """The same cells typed into another version of the row."""
        if self.now is None:
            return replace(self, was=saved)
        typed = {column: text for column, text in self.now.items() if text != (self.was or {}).get(column, "")}
        return replace(self, was=saved, now={**(saved or {}), **typed})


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
    above = {each.number: each.above for each in changes if each.above}
    return seen, with_rows(seen, {each.number: each.now for each in changes}, above)


def with_rows(table: Table, given: Mapping[int, Cells | None], above: Mapping[int, int] | None = None) -> Table:
    """With these rows replaced or added. Blank ones are left out, and the others keep their numbers and their order.

    A new row goes `above` the row with that number, or else after the last one with a lower number.
    """
    rows, order = _by_number(table), list(table.numbers)
    for number, cells in given.items():
        row = tuple((cells or {}).get(column, "") for column in table.columns)
        if not any(map(str.strip, row)):
            rows.pop(number, None)
            continue
        if number not in rows:
            order.insert(_place(order, number, (above or {}).get(number), rows), number)
        rows[number] = row
    return _in_order(table.columns, rows, order)


def _place(order: list[int], number: int, following: int | None, present: Collection[int]) -> int:
    if following == THE_END:
        return len(order)
    if following and following in present:
        return order.index(following)
    return next((at for at in range(len(order), 0, -1) if order[at - 1] < number), 0)


def merge_edits(base: Tables, mine: Tables, theirs: Tables) -> tuple[Tables, list[Clash]]:
    """Both sets of changes to `base`, with mine where they clash; and the clashes."""
    merged, clashes = theirs, []
    for name, table in mine.items():
        if table == base[name]:
            continue
        if theirs[name] in (base[name], table):
            merged = merged.with_table(name, table)
        elif table.columns == base[name].columns == theirs[name].columns:
            rows, order, found = _merge_rows(name, *(_by_number(each[name]) for each in (base, mine, theirs)))
            merged = merged.with_table(name, _in_order(table.columns, rows, order))
            clashes += found
        else:
            merged = merged.with_table(name, table)
            clashes.append(Clash(name))
    return merged, clashes


def _merge_rows(
    name: str, base: dict[int, Row], mine: dict[int, Row], theirs: dict[int, Row]
) -> tuple[dict[int, Row], list[int], list[Clash]]:
    rows, clashes, renumbered = dict(theirs), [], {}
    for number in sorted({*base, *mine}):
        was, new, other = base.get(number), mine.get(number), theirs.get(number)
        if new in (was, other):
            continue
        if was is None and new and other and not (name == "line" and new[0] == other[0]):
            renumbered[number] = max(*rows, *mine) + 1  # Each added a row of its own.
            rows[renumbered[number]] = new
            continue
        if other != was:
            clashes.append(Clash(name, number, new, other))
        if new is None:
            del rows[number]
        else:
            rows[number] = new
    # Their order stands. A row of mine goes above the one that it was above.
    order, at, places = list(theirs), len(theirs), {number: at for at, number in enumerate(theirs)}
    for number in (renumbered.get(each, each) for each in reversed(mine)):
        if number in theirs:
            at = min(at, places[number])
        elif number in rows:
            order.insert(at, number)
    return rows, order, clashes


def _in_order(columns: tuple[str, ...], rows: Mapping[int, Row], order: Sequence[int]) -> Table:
    numbers = tuple(number for number in order if number in rows)
    return Table(columns, tuple(rows[number] for number in numbers), numbers)


def _by_number(table: Table) -> dict[int, Row]:
    return dict(zip(table.numbers, table.rows, strict=True))
