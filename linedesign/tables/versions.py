"""Which format a project has, and which of its columns may be an earlier format's user's own and so do not count."""

from linedesign.tables import edits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.schema import PLAN, SETTINGS, TABLES, Column
from linedesign.tables.table import Table, Tables

_LATER_SETTINGS = [setting for setting in SETTINGS.values() if setting.since > 1]
# A setting of format 3, such as a customer's name, must not make a column of the user's own begin to count.
_SETTINGS_OF_FORMAT_2 = [setting for setting in _LATER_SETTINGS if setting.since == 2]


def says_head(scope: str) -> bool:
    return vocabulary.CHOICES.get(vocabulary.key(scope)) == "head"


def is_filled(cell: str) -> bool:
    return bool(cell.strip()) and cell.strip() not in names.DASHES


def is_format_3(tables: Tables) -> bool:
    """Only then do the columns and tables of format 3 count. Its settings always do."""
    return edits.says_3(tables.setting("format_version"))


def shows_format_2(tables: Tables) -> bool:
    """Whether it has anything that format 1 would have refused or had no table for."""
    exclusions = (record for _, record in tables.exclusions.records())
    return (
        tables.setting("format_version").partition(".")[0] in ("2", "3")
        or any(tables.setting(setting.name) for setting in _SETTINGS_OF_FORMAT_2)
        or not (tables.head_types.is_blank and tables.times.is_blank)
        or any(
            [each for each in ("blocks", "operations", "sides") if is_filled(row.get(each, ""))] == ["sides"]
            for row in exclusions
        )
    )


def needs_format_2(tables: Tables) -> bool:
    """Whether a reader of format 1 would take it for another problem."""
    line = Table.of("line", ({"setting": each.name, "value": tables.setting(each.name)} for each in _changed(tables)))
    has_copies = any(is_filled(cell) and cell.strip() != "1" for cell in tables.installed.column("copies"))
    scopes = (*tables.inclusions.column("scope"), *tables.exclusions.column("scope"))
    return (
        shows_format_2(tables.with_table("line", line))
        or any(map(says_head, scopes))
        or (has_copies and shows_format_2(tables))
    )


def _changed(tables: Tables) -> list[Column]:
    return [each for each in _LATER_SETTINGS if tables.setting(each.name) not in ("", each.default)]


def _uses_settings_of_format_3(tables: Tables) -> bool:
    activation = vocabulary.CHOICES.get(vocabulary.key(tables.setting("activation")))
    return activation == "by_side" or any(each.since == 3 for each in _changed(tables))


def columns_of_format_3(name: str) -> tuple[str, ...]:
    """Those of this table that format 3 brought: all, if it brought the table."""
    schema = TABLES.get(name)
    return tuple(each.name for each in schema.columns if 3 in (each.since, schema.since)) if schema else ()


def reads_plan(tables: Tables) -> bool:
    """Whether anything goes by the operations' kinds, spindles and cutting data."""
    return not tables.head_types.is_blank or (
        is_format_3(tables) and (not tables.stops.is_blank or has_centres(tables))
    )


def has_centres(tables: Tables) -> bool:
    return is_filled(tables.setting("cnc_cost"))


def unread_columns(tables: Tables, name: str) -> tuple[str, ...]:
    """The schema's columns that mean nothing in this project, whatever they hold."""
    unread = () if is_format_3(tables) else columns_of_format_3(name)
    if name == "operations" and not reads_plan(tables):
        return tuple(dict.fromkeys([*PLAN, *unread]))
    if name == "installed" and not shows_format_2(tables):
        return ("copies", *unread)
    return unread


def upgraded(tables: Tables) -> Tables:
    """The same problem in format 3. A column of the user's own that would now count becomes `stage (own)`, say."""
    if is_format_3(tables):
        return tables
    clashing = {name: unread_columns(tables, name) for name, schema in TABLES.items() if schema.since < 3}
    for name, columns in clashing.items():
        for column in columns:
            tables = tables.with_table(name, _set_aside(tables[name], column))
    return edits.set_setting(tables, "format_version", "3")


def _set_aside(table: Table, column: str) -> Table:
    cells, own = table.column(column), column
    if not any(cells):
        return table
    while own in table.columns:
        own = f"{own} (own)"
    return table.with_column(own, cells).with_column(column, [""] * len(cells))


def as_written(tables: Tables) -> dict[str, Table]:
    """The tables for a file. Format 3 stays; an earlier project is written in the oldest format that holds it."""
    # Format 3 would make idle stages and stops count, and its settings count without it.
    has_idle_rows = any(not table.is_blank for name, table in tables.items() if TABLES[name].since == 3)
    if is_format_3(tables) or (_uses_settings_of_format_3(tables) and not has_idle_rows):
        return dict(upgraded(tables).items())
    version = 2 if needs_format_2(tables) else 1
    if version == 2 or tables.setting("format_version") == "2":
        tables = edits.set_setting(tables, "format_version", str(version))
    return {
        name: _without_blank_later_columns(name, table, version)
        for name, table in tables.items()
        if TABLES[name].since <= version or not table.is_blank
    }


def _without_blank_later_columns(name: str, table: Table, version: int) -> Table:
    blank = {each.name for each in TABLES[name].columns if each.since > version and not any(table.column(each.name))}
    kept = [at for at, column in enumerate(table.columns) if column not in blank]
    rows = tuple(tuple(row[at] for at in kept) for row in table.rows)
    return Table(tuple(table.columns[at] for at in kept), rows, table.numbers)
