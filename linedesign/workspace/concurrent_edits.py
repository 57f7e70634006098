"""Two tabs edit one project: put the edit of one on top of what the other has saved meanwhile."""

from dataclasses import dataclass

from linedesign.tables.table import Table, Tables

Row = tuple[str, ...]


@dataclass(frozen=True)
class Clash:
    """A row that both changed, or without `row` a whole table. None stands for a deleted row."""

    table: str
    row: int | None = None
    mine: Row | None = None
    theirs: Row | None = None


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
