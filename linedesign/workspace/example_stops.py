"""Invented stops and buffer prices, to be overwritten with the user's own."""

from linedesign.tables import edits
from linedesign.tables.cells.units import MINUTE, project_unit
from linedesign.tables.checking.assumed import NOTE, mark_for
from linedesign.tables.checking.stops import EXAMPLE_STOPS
from linedesign.tables.table import Tables
from linedesign.tables.versions import upgraded

_MOST_PLACES = "100"
_PRICES = {"buffer_cost": "15000", "buffer_place_cost": "300"}


def can_take_examples(tables: Tables) -> bool:
    """Their times are in hours and minutes."""
    unit = project_unit(tables.setting("time_unit"), "time")
    return unit is not None and unit.basis == MINUTE.basis


def with_example_stops(tables: Tables) -> Tables:
    """Buffers are allowed with them, unless the user has said anything of buffers."""
    tables = upgraded(tables)
    for stop in EXAMPLE_STOPS:
        if stop["at"] != "turret" or tables.setting("max_heads_per_side") not in ("", "1"):
            tables = edits.add_row(tables, "stops", stop)
    if any(map(tables.setting, ("max_buffer", *_PRICES))):
        return tables
    tables = edits.set_setting(tables, "max_buffer", _MOST_PLACES)
    for name, price in _PRICES.items():
        tables = edits.set_setting(tables, name, price)
        row = next(row for row, cells in tables.line.records() if cells["setting"].strip() == name)
        tables = edits.set_cell(tables, "line", row, NOTE, mark_for(price))
    return tables
