"""Invented head types, prices and limits, with which a plan gives a line that can be built."""

from collections.abc import Iterator, Mapping

from linedesign.tables.cells import names
from linedesign.tables.checking.assumed import NOTE, assumed_at, mark_for

OTHER_KIND = "other"

_PRICES = {"station_cost": "45000", "unit_cost": "12000", "turret_cost": "9000"}
_BUILDERS_RULES = {
    "activation": "by_side",
    "max_sides_per_station": "3",
    "max_heads_per_side": "4",
    "index_time": "1.5",
    "heads_mix_products": "no",
    "min_feed_share": "0.5",
}
_COLUMNS = ("head_type", "kinds", "cost", "spindle_cost", "max_spindles", "extra_time", "on_turret")
_DRILLING = "drill, ream, chamfer, spot-face"
_HEAD_TYPES = (
    ("Milling unit", "mill", "16000", "0", "1", "3", "no"),
    ("Drilling head", _DRILLING, "8000", "650", "8", "3", ""),
    ("Large drilling head", _DRILLING, "13000", "650", "24", "4", ""),
    ("Tapping head", "tap", "9500", "750", "16", "4", ""),
    ("Boring unit", "bore", "14000", "1800", "2", "3", ""),
    ("Washing unit", "wash", "20000", "0", "1", "0", "no"),
    ("Gauging unit", "gauge", "18000", "0", "1", "0", "no"),
)
KINDS = frozenset(kind for each in _HEAD_TYPES for kind in each[1].split(", "))


def settings(name: str, *, builders_rules: bool, has_sides: bool) -> Iterator[dict[str, str]]:
    """Rows of the line table."""
    plain = {"name": name, "format_version": "3", "time_unit": "s", "currency": "EUR", "period_use": "shared"}
    if has_sides and not builders_rules:
        plain["activation"] = "mixed"
    yield from ({"setting": setting, "value": value} for setting, value in plain.items())
    for setting, price in _PRICES.items():
        if builders_rules or setting == "station_cost":
            yield {"setting": setting, "value": price, NOTE: mark_for(price)}
    for setting, value in _BUILDERS_RULES.items() if builders_rules else ():
        yield {"setting": setting, "value": value, NOTE: assumed_at(value)}


def head_types(spindles: Mapping[str, int]) -> Iterator[dict[str, str]]:
    """Rows of the head types table, for kinds of operation that need at most so many spindles."""
    special = [
        (f"Special unit for {kind}", kind, "15000", "0", "1", "3", "no") for kind in spindles if kind not in KINDS
    ]
    rows = [dict(zip(_COLUMNS, each, strict=True)) for each in (*_HEAD_TYPES, *special)]
    largest = {row["kinds"]: row for row in rows}
    for row in rows:
        if needed := [spindles[kind] for kind in names.split_names(row["kinds"]) if kind in spindles]:
            if row is largest[row["kinds"]]:
                row["max_spindles"] = str(max(int(row["max_spindles"]), *needed))
            yield row | {NOTE: mark_for(row["cost"])}
