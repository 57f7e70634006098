"""What the grid is told of a table's columns."""

from collections.abc import Iterable
from typing import Any

from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.edits import defined_names
from linedesign.tables.schema import NUMERIC, TABLES, Column
from linedesign.tables.table import Tables
from linedesign.tables.versions import unread_columns

_PHRASES = {"must": "Must be used", "never": "Never used", "station": "One station", "head": "One head"}
_FREE_NAMES = {"side": "side", "sides": "side", "kind": "kind", "kinds": "kind"}
"""Columns whose names no table defines, each with the operations' column that has those in use."""


def with_unit(tables: Tables, column: Column) -> str:
    units = {"time": tables.setting("time_unit"), "money": tables.setting("currency"), "length": "mm", "feed": "mm/min"}
    return f"{column.label} ({unit})" if (unit := units.get(column.kind)) else column.label


def column_labels(tables: Tables, name: str) -> dict[str, str]:
    """For every column, also the user's own."""
    known = {each.name: with_unit(tables, each) for each in TABLES[name].columns}
    return {each: known.get(each, each) for each in tables[name].columns}


def shown_columns(tables: Tables, name: str) -> list[dict[str, Any]]:
    """Without those that are blank and would not be read, such as strokes and feeds while there is no head type."""
    hidden = [each for each in unread_columns(tables, name) if not any(tables[name].column(each))]
    known = {each.name: each for each in TABLES[name].columns}
    own = Column("", "", "text", "A column of your own. It is kept, but the line does not depend on it.")
    return [
        {
            "name": each,
            "label": label + " · no effect" * (each not in known and _has_numbers(tables[name].column(each))),
            **_behaviour(tables, known.get(each, own)),
        }
        for each, label in column_labels(tables, name).items()
        if each not in hidden
    ]


def _has_numbers(cells: Iterable[str]) -> bool:
    """Such a column looks as if it counted, as a plan's spindle speeds did when it was read."""
    return any(numeral_or_none(cell.strip()) for cell in cells if cell[:1].isdigit())


def _behaviour(tables: Tables, column: Column) -> dict[str, Any]:
    phrases = [(each, _PHRASES.get(each, each)) for each in column.choices]
    tip = column.help
    for word, phrase in phrases:
        tip = tip.replace(f"{word}:", f"{phrase}:")
    return {
        "help": tip,
        "numeric": column.kind in NUMERIC,
        "list": column.kind == "names",
        "phrases": phrases,
        "offers": [phrase for _, phrase in phrases] or _known_names(tables, column),
    }


def _known_names(tables: Tables, column: Column) -> list[str]:
    if column.refers_to:
        return list(defined_names(tables, column.refers_to))
    used = tables.operations.column(_FREE_NAMES[column.name]) if column.name in _FREE_NAMES else ()
    return sorted({names.clean(each) for each in used} - {""})
