"""Changes to tables. Each returns new tables, and finds a row by the number that faults and problems give."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells import names
from linedesign.tables.schema import DEFINED_IN, TABLES, NameKind
from linedesign.tables.table import Table, Tables


@dataclass(frozen=True)
class Reference:
    """A cell that uses a name."""

    table: str
    row: int
    column: str


def set_cell(tables: Tables, table: str, row: int, column: str, text: str) -> Tables:
    """`row` is counted as a spreadsheet does."""
    old = tables[table]
    cells = list(old.column(column))
    cells[old.numbers.index(row)] = text
    return tables.with_table(table, old.with_column(column, cells))


def set_setting(tables: Tables, name: str, text: str) -> Tables:
    """A row is added if the setting has none."""
    for row, setting in zip(tables.line.numbers, tables.line.column("setting"), strict=True):
        if setting.strip() == name:
            return set_cell(tables, "line", row, "value", text)
    return add_row(tables, "line", {"setting": name, "value": text}) if text else tables


def as_new_project(tables: Tables) -> Tables:
    """Its products share the period. Tables that give a period, or its use, keep their meaning."""
    is_open = not (tables.setting("period") or tables.setting("period_use"))
    return set_setting(tables, "period_use", "shared") if is_open else tables


def add_row(tables: Tables, table: str, cells: Mapping[str, str]) -> Tables:
    """At the end of the table."""
    old = tables[table]
    for column in cells:
        if column not in old.columns:
            old = old.with_column(column, old.column(column))
    row = tuple(cells.get(column, "") for column in old.columns)
    numbers = (*old.numbers, max(old.numbers, default=1) + 1)
    return tables.with_table(table, Table(old.columns, (*old.rows, row), numbers))


def drop_rows(tables: Tables, table: str, rows: Collection[int]) -> Tables:
    """The other rows keep their numbers."""
    old = tables[table]
    kept = {number: row for number, row in zip(old.numbers, old.rows, strict=True) if number not in rows}
    return tables.with_table(table, Table(old.columns, tuple(kept.values()), tuple(kept)))


def defined_names(tables: Tables, kind: NameKind) -> tuple[str, ...]:
    """The products, operations or blocks that the tables list, however faulty their rows are."""
    found = [name for cell in tables[DEFINED_IN[kind]].column(kind) if (name := names.clean(cell))]
    if kind == "operation" and not found:
        found = [name for cell in tables.blocks.column("operations") for name in names.split_names(cell)]
    return tuple(dict.fromkeys(found))


def references(tables: Tables, kind: NameKind, name: str) -> tuple[Reference, ...]:
    """The cells that use a name, besides the one that defines it."""
    known = {*defined_names(tables, kind), name}
    return tuple(
        Reference(table, row, column)
        for table, column in _referring_columns(kind)
        for row, cell in zip(tables[table].numbers, tables[table].column(column), strict=True)
        if name in names.split_names(cell, known)
    )


def rename(tables: Tables, kind: NameKind, old: str, new: str) -> Tables:
    """Rename a product, operation or block in every table. Its own cell may already have the new name."""
    old, new = names.clean(old), names.clean(new)
    if new == old:
        return tables
    defined = defined_names(tables, kind)
    objection = names.objection(new)
    if new in defined and old in defined:
        objection = f"Another {kind} has this name.", "Choose a different one."
    if objection:
        raise InputError([Fault(*objection, DEFINED_IN[kind], None, kind, new)])
    known = {*defined, old}
    for table, column in ((DEFINED_IN[kind], kind), *_referring_columns(kind)):
        defining = (table, column) == (DEFINED_IN[kind], kind)
        cells = []
        for cell in tables[table].column(column):
            listed = [names.clean(cell)] if defining else names.split_names(cell, known)
            cells.append(names.join_names(new if n == old else n for n in listed) if old in listed else cell)
        tables = tables.with_table(table, tables[table].with_column(column, cells))
    return tables


def _referring_columns(kind: NameKind) -> Iterator[tuple[str, str]]:
    for table in TABLES.values():
        yield from ((table.name, column.name) for column in table.columns if column.refers_to == kind)
