"""What makes a project format 2, and which of its columns may be a format-1 user's own and so do not count."""

from linedesign.tables import edits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.schema import PLAN, SETTINGS, TABLES, Column
from linedesign.tables.table import Table, Tables

_LATER_SETTINGS = [setting for setting in SETTINGS.values() if setting.since > 1]


def says_head(scope: str) -> bool:
    return vocabulary.CHOICES.get(vocabulary.key(scope)) == "head"


def is_filled(cell: str) -> bool:
    return bool(cell.strip()) and cell.strip() not in names.DASHES


def shows_format_2(tables: Tables) -> bool:
    """Whether it has anything that format 1 would have refused or had no table for."""
    exclusions = (record for _, record in tables.exclusions.records())
    return (
        tables.setting("format_version").partition(".")[0] == "2"
        or any(tables.setting(setting.name) for setting in _LATER_SETTINGS)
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


def unread_columns(tables: Tables, name: str) -> tuple[str, ...]:
    """The schema's columns that mean nothing in this project, whatever they hold."""
    if name == "operations" and tables.head_types.is_blank:
        return PLAN
    return ("copies",) if name == "installed" and not shows_format_2(tables) else ()


def as_written(tables: Tables) -> dict[str, Table]:
    """The tables for a file, in the oldest format that holds them."""
    if needs_format_2(tables):
        return dict(edits.set_setting(tables, "format_version", "2").items())
    if tables.setting("format_version") == "2":
        tables = edits.set_setting(tables, "format_version", "1")
    return {
        name: _without_blank_later_columns(name, table) for name, table in tables.items() if TABLES[name].since == 1
    }


def _without_blank_later_columns(name: str, table: Table) -> Table:
    blank = {each.name for each in TABLES[name].columns if each.since > 1 and not any(table.column(each.name))}
    kept = [at for at, column in enumerate(table.columns) if column not in blank]
    rows = tuple(tuple(row[at] for at in kept) for row in table.rows)
    return Table(tuple(table.columns[at] for at in kept), rows, table.numbers)
