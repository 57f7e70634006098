"""Changes to tables. Each returns new tables, and finds a row by the number that faults and problems give."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells import names, vocabulary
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
        for table, column in _referring_columns(tables, kind)
        for row, cell in zip(tables[table].numbers, tables[table].column(column), strict=True)
        if name in names.split_names(cell, known) and _speaks_of(tables, table, row, kind)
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
    for table, column in ((DEFINED_IN[kind], kind), *_referring_columns(tables, kind)):
        defining = (table, column) == (DEFINED_IN[kind], kind)
        cells = []
        for row, cell in zip(tables[table].numbers, tables[table].column(column), strict=True):
            listed = [names.clean(cell)] if defining else names.split_names(cell, known)
            if not _speaks_of(tables, table, row, kind):
                listed = []
            cells.append(names.join_names(new if n == old else n for n in listed) if old in listed else cell)
        tables = tables.with_table(table, tables[table].with_column(column, cells))
    return tables


def sides_named(tables: Tables) -> tuple[str, ...]:
    """Those of the operations, and then any that only a rule or a stage names."""
    found: dict[str, str] = {}
    for _, _, _, sides in _cells_with_sides(tables):
        for side in sides:
            found.setdefault(names.folded(side), side)
    return tuple(found.values())


def rename_side(tables: Tables, old: str, new: str) -> Tables:
    """In every table, however it is spelled. Two sides that operations are worked from are never merged."""
    new, was = names.clean(new), names.folded(old)
    objection = names.objection(new)
    if names.folded(new) != was and {was, names.folded(new)} <= set(
        map(names.folded, tables.operations.column("side"))
    ):
        objection = "Another side has this name.", "Choose a different one."
    if objection:
        raise InputError([Fault(*objection, "operations", None, "side", new)])
    for table, row, column, sides in list(_cells_with_sides(tables)):
        if was in map(names.folded, sides):
            renamed = (new if names.folded(each) == was else each for each in sides)
            tables = set_cell(tables, table, row, column, names.join_names(renamed))
    return tables


def _cells_with_sides(tables: Tables) -> Iterator[tuple[str, int, str, list[str]]]:
    """Beside heads or operations, an exclusion's sides are not read, and may be the user's own column."""
    known = {names.clean(cell) for cell in tables.operations.column("side")}
    for table, column in (("operations", "side"), ("exclusions", "sides"), ("stages", "sides")):
        for row, cells in tables[table].records():
            filled = {name for name, cell in cells.items() if cell.strip() not in ("", *names.DASHES)}
            if column in filled and not (table == "exclusions" and filled & {"blocks", "operations"}):
                cell = cells[column]
                yield table, row, column, [names.clean(cell)] if column == "side" else names.split_names(cell, known)


def says_3(format_version: str) -> bool:
    return format_version.strip().replace(",", ".").partition(".")[0] == "3"


def _referring_columns(tables: Tables, kind: NameKind) -> Iterator[tuple[str, str]]:
    """Before format 3, a column of that format is the user's own."""
    is_format_3 = says_3(tables.setting("format_version"))
    for table in TABLES.values():
        for column in table.columns:
            if column.refers_to == kind and (is_format_3 or max(table.since, column.since) < 3):
                yield table.name, column.name
    if is_format_3 and kind != "product":
        yield "stops", "only"


def _speaks_of(tables: Tables, table: str, row: int, kind: NameKind) -> bool:
    """A stop of tools lists operations, and one of heads lists head types and blocks."""
    if table != "stops":
        return True
    at = tables.stops.column("at")[tables.stops.numbers.index(row)]
    return vocabulary.CHOICES.get(vocabulary.key(at)) == ("tool" if kind == "operation" else "head")
