"""Messages name tables, columns and settings as files do. The pages call them by their labels."""

from linedesign.dashboard.text import plain
from linedesign.model.errors import Fault
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.tables.table import Tables

# Whole phrases, so that a name of the user's is left as typed.
_PHRASES = {
    "The station_cost is": "The station cost is",
    " as the setting station_cost in the line table": " under Settings",
    "Set period in the line table, or give each cycle_time": "Set it under Settings, or give each product a cycle time",
    "et time_unit": "et the time unit",
    "Set currency": "Set the currency",
    " in the line table": " under Settings",
    "raise max_stations": "raise Most stations under Settings",
    "set period_use to shared": "set Use of the period to shared, under Settings",
    "The products table is missing or empty": "There is no product yet",
    "The blocks table is missing or empty": "There is no spindle head yet",
    "the columns product, demand, cycle_time": "a name and a demand or a cycle time",
    "the columns block, operations, time, cost": "a name, operations, a time and a cost",
    "The block cell": "The head cell",
    "no such block": "no such head",
    "the blocks table": "the spindle heads",
    " blocks, row ": " Spindle heads, row ",
    ", or choose the number style on the Import page": "",
    ", or choose on the Import page": "",
}


def in_page_words(text: str) -> str:
    for phrase, words in _PHRASES.items():
        text = text.replace(phrase, words)
    return text


def fault_place(tables: Tables, fault: Fault) -> str:
    """Where in its table. A setting goes by its label, as the form shows no rows."""
    columns = TABLES[fault.table].columns if fault.table in TABLES else ()
    column = next((each.label for each in columns if each.name == fault.column), fault.column)
    place = [f"Row {fault.row}" if fault.row else "", column]
    if fault.table == "line" and fault.column == "value":
        name = dict(zip(tables.line.numbers, tables.line.column("setting"), strict=True)).get(fault.row or 0, "")
        if setting := SETTINGS.get(name.strip()):
            place = [setting.label]
    return ", ".join(filter(None, [*place, fault.value and f"“{fault.value}”"]))


def fault_text(fault: Fault) -> str:
    return in_page_words(f"{fault.message} {fault.remedy}")


def fault_markdown(tables: Tables, fault: Fault) -> str:
    place = fault_place(tables, fault)
    return (f"**{plain(place)}:** " if place else "") + plain(fault_text(fault))
