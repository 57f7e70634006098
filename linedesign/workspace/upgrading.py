"""How a project of an earlier format comes to format 3, whose columns its user may have for purposes of their own."""

from dataclasses import dataclass

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.checking.findings import Cell
from linedesign.tables.importing.notation import with_unit
from linedesign.tables.schema import NUMERIC, TABLES
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import columns_of_format_3, has_centres, is_format_3, unread_columns, upgraded


@dataclass(frozen=True)
class Namesake:
    """A filled column of the user's own that is headed like this column, which can count in format 3."""

    table: str
    heading: str
    column: str


def namesakes(tables: Tables) -> list[Namesake]:
    """While there are any, the user must say what becomes of them before the project can have format 3."""
    found: dict[tuple[str, str], Namesake] = {}
    for name, table in () if is_format_3(tables) else tables.items():
        later, unread = columns_of_format_3(name), unread_columns(tables, name)
        for heading in (each for each in table.columns if each in unread or each not in TABLES[name].column_names):
            column = vocabulary.COLUMN_NAMES[name].get(split_heading(heading)[0], "")
            column = heading if heading in unread else column if column in later else ""
            if column and any(table.column(heading)):
                found.setdefault((name, column), Namesake(name, heading, column))
    return list(found.values())


def with_namesakes_counting(tables: Tables) -> Tables:
    """In format 3, with each namesake as its column. A unit in its heading goes into its cells."""
    found, old = namesakes(tables), tables
    for each in found:
        tables = tables.with_table(each.table, _without(tables[each.table], each))
    tables = upgraded(tables)
    for each in found:
        column, unit = TABLES[each.table].column(each.column), split_heading(each.heading)[1]
        cells = old[each.table].column(each.heading)
        if unit and column.kind in NUMERIC:
            cells = tuple(with_unit(Cell(each.table, None, each.column, c.strip()), column, unit, "") for c in cells)
        tables = tables.with_table(each.table, tables[each.table].with_column(each.column, cells))
    return tables


def bringing_format_3(tables: Tables, name: str) -> tuple[str, ...]:
    """The columns of this table that only wait for format 3. Machining centres need the operations' times or feeds."""
    if is_format_3(tables):
        return ()
    return unread_columns(tables, name) if name == "operations" and has_centres(tables) else columns_of_format_3(name)


def in_format_for(tables: Tables, name: str, edited: Table) -> Tables:
    """Filling a column of format 3 is the wish for it to count, unless the project has namesakes."""
    if not any(any(edited.column(each)) for each in bringing_format_3(tables, name)):
        return tables
    return tables if namesakes(tables) else upgraded(tables)


def _without(table: Table, namesake: Namesake) -> Table:
    if namesake.heading == namesake.column:
        return table.with_column(namesake.column, [""] * len(table.rows))
    kept = tuple(each for each in table.columns if each != namesake.heading)
    return Table(kept, tuple(zip(*map(table.column, kept), strict=True)), table.numbers)
