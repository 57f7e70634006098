"""What the grid is told of a table's columns."""

from collections.abc import Iterable
from typing import Any

from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.edits import defined_names
from linedesign.tables.schema import MEASURES, NUMERIC, PLAN, TABLES, Column
from linedesign.tables.table import Tables
from linedesign.tables.versions import columns_of_format_3, has_centres, reads_plan, unread_columns
from linedesign.workspace.upgrading import bringing_format_3, namesakes

_PHRASES = {"must": "Must be used", "never": "Never used", "station": "One station", "head": "One head"}
_FREE_NAMES = {"side": "side", "sides": "side", "kind": "kind", "kinds": "kind", "only": "kind"}
"""Columns whose names no table defines, each with the operations' column that has those in use."""
_OWN = Column("", "", "text", "A column of your own. It is kept, but the line does not depend on it.")


def with_unit(tables: Tables, column: Column) -> str:
    units = {"time": tables.setting("time_unit"), "money": tables.setting("currency"), **MEASURES}
    return f"{column.label} ({unit})" if (unit := units.get(column.kind)) else column.label


def column_labels(tables: Tables, name: str) -> dict[str, str]:
    """For every column, also the user's own."""
    known = _known_columns(tables, name)
    return {each: with_unit(tables, known[each]) if each in known else each for each in tables[name].columns}


def shown_columns(tables: Tables, name: str) -> list[dict[str, Any]]:
    """Without those that are blank and would not be read, such as strokes and feeds while there is no head type.

    One that is `rare` is shown once it is filled, or on request.
    """
    known, table = _known_columns(tables, name), tables[name]
    useless, rare = _useless(tables, name), _rare(tables, name)
    return [
        {
            "name": each,
            "label": f"{label} · no effect" if each not in known and _has_numbers(table.column(each)) else label,
            "rare": each in rare and not any(table.column(each)),
            **_behaviour(tables, known.get(each, _OWN)),
        }
        for each, label in column_labels(tables, name).items()
        if each not in useless or any(table.column(each))
    ]


def _known_columns(tables: Tables, name: str) -> dict[str, Column]:
    own = columns_of_format_3(name) if namesakes(tables) else ()
    return {each.name: each for each in TABLES[name].columns if each.name not in own}


def _useless(tables: Tables, name: str) -> set[str]:
    useless = set(unread_columns(tables, name))
    if not namesakes(tables):  # The first cell that is typed into one brings format 3.
        useless -= set(bringing_format_3(tables, name))
    if tables.head_types.is_blank:
        plan = () if reads_plan(tables) or has_centres(tables) else PLAN
        useless.update({"operations": plan, "blocks": ("head_type",)}.get(name, ()))
    return useless


def _rare(tables: Tables, name: str) -> set[str]:
    """Later columns of a table that most projects fill without them."""
    rare = {each.name for each in TABLES[name].columns if each.since >= 3}
    return rare - {column for column, table in (("stage", "stages"), ("tool_life", "stops")) if tables[table].rows}


def _has_numbers(cells: Iterable[str]) -> bool:
    """Such a column looks as if it counted."""
    return any(numeral_or_none(cell.strip()) for cell in cells if cell[:1].isdigit())


def _behaviour(tables: Tables, column: Column) -> dict[str, Any]:
    phrases = [(each, each if column.name == "at" else _PHRASES.get(each, each)) for each in column.choices]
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
