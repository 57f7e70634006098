"""Prices that began as our examples. Their row's note has the example, so that the mark ends when the price changes."""

from collections.abc import Iterator
from fractions import Fraction

from linedesign.tables.checking.values import Cells
from linedesign.tables.table import Tables

NOTE = "note"
"""The column that holds the mark, in the settings and in the head types."""
_MARK = "Illustrative at "


def mark_for(price: str) -> str:
    return f"{_MARK}{price}"


def illustrative_prices(tables: Tables, cells: Cells) -> Iterator[str]:
    """What still has its example's price, in words."""
    priced = [("the station", "line", cell)] if (cell := cells.setting_cells.get("station_cost")) else []
    priced += [(row["head_type"].text, "head_types", row["cost"]) for row in cells.rows["head_types"]]
    for name, table, cell in priced:
        note = tables[table].column(NOTE)[tables[table].numbers.index(cell.row)].strip()
        example = note.removeprefix(_MARK)
        if example != note and example.isdecimal() and len(example) < 20 and cells.number(cell) == Fraction(example):
            yield name
