"""What a new project from a plan assumed, and which of its prices began as our examples.

Each is marked in the tables, with the value that it had, so that the mark ends when the user changes it.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell
from linedesign.tables.checking.values import Cells
from linedesign.tables.schema import COSTING
from linedesign.tables.table import Tables

NOTE = "note"
"""The column that holds the mark, in the settings and in the head types."""
ASSUMED = "assumed"
"""The column that holds it in any other table: one of the words below."""
RETURN_STROKE, AS_LISTED, ONE_HOLE, CLAMPING, FINISHING = (
    "return stroke",
    "as listed",
    "one hole",
    "clamping",
    "finishing",
)

_EXAMPLE, _ASSUMED_AT = "Illustrative at ", "Assumed at "
_PRICED = {"station_cost": "the station", "unit_cost": "a unit", "turret_cost": "a turret"}
_PRICED |= {"buffer_cost": "a buffer", "buffer_place_cost": "a buffer's place"}
_SETTINGS = {
    "activation": "Stations work by side: each side has one unit, and the units work at once.",
    "max_sides_per_station": "A station has at most {} units.",
    "max_heads_per_side": "A turret carries at most {} heads.",
    "index_time": "A turret takes {} s to bring up a head.",
    "heads_mix_products": "All tools of a head are for the same products.",
    "min_feed_share": "No tool runs below {} of its feed.",
}
_ROWS = {
    ("operations", RETURN_STROKE): "A tap comes back at its feed, so it has two passes.",
    ("precedence", AS_LISTED): "The order is taken from the plan's rows.",
    ("exclusions", ONE_HOLE): "The centre drill, the pilot and the final drill of a hole never share a head.",
    ("stages", FINISHING): "Reaming, fine boring and finish milling are in a later stage than their roughing.",
}


def mark_for(price: str) -> str:
    return f"{_EXAMPLE}{price}"


def assumed_at(value: str) -> str:
    return f"{_ASSUMED_AT}{value}"


def illustrative_prices(tables: Tables, cells: Cells) -> Iterator[str]:
    """What still has its example's price, in words."""
    priced = [(name, cells.setting(each)) for each, name in _PRICED.items()]
    priced += [(row["head_type"].text, row["cost"]) for row in cells.rows["head_types"]]
    return (name for name, cell in priced if _is_example(tables, cells, cell))


def illustrative_costing(tables: Tables, cells: Cells) -> Iterator[str]:
    """The settings of the cost a part and the machining centres that still have their example's value."""
    return (name for name in COSTING if _is_example(tables, cells, cells.setting(name)))


def _is_example(tables: Tables, cells: Cells, cell: Cell) -> bool:
    if (value := cells.number(cell)) is None:
        return False
    table = tables[cell.table]
    note = table.column(NOTE)[table.numbers.index(cell.row)].strip()
    mark = re.fullmatch(_EXAMPLE + r"([0-9]{1,19}(?:\.[0-9]{1,9})?)", note)
    return mark is not None and value == Fraction(mark[1])


def assumptions(tables: Tables) -> Iterator[str]:
    """A sentence for each assumption that still holds."""
    settings = {row["setting"].strip(): row for _, row in tables.line.records()}
    is_by_side = tables.setting("activation") == "by_side"
    for name, sentence in _SETTINGS.items():
        counts = is_by_side or name in ("heads_mix_products", "min_feed_share")
        if counts and name in settings and settings[name].get(NOTE) == assumed_at(tables.setting(name)):
            yield sentence.format(tables.setting(name))
    types = (row for _, row in tables.head_types.records() if row.get(NOTE, "").startswith(_EXAMPLE))
    if is_by_side and (alone := [row["head_type"] for row in types if row.get("on_turret") == "no"]):
        yield f"Never on a turret: {names.join_names(alone)}."
    for (table, word), sentence in _ROWS.items():
        if any(row.get("passes", "2") == "2" for row in _marked(tables, table, word)):
            yield sentence
    if clampings := [row["sides"] or "every side" for row in _marked(tables, "stages", CLAMPING)]:
        yield f"The part is clamped {len(clampings)} times, to reach: {'; then '.join(clampings)}."


def _marked(tables: Tables, table: str, word: str) -> list[dict[str, str]]:
    if ASSUMED not in tables[table].columns:
        return []
    return [row for _, row in tables[table].records() if row[ASSUMED] == word]
