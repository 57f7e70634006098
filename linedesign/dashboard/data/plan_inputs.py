"""The inputs for what a process plan does not say. Each keeps its value while a refusal or another page hides it."""

from collections.abc import Sequence

import streamlit as st

from linedesign.dashboard.text import plain
from linedesign.dashboard.wording import CHOICE_HELP, CHOICE_PHRASES
from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.checking.assumed import ASSUMED, CLAMPING
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.plans.options import Order
from linedesign.tables.plans.order import ORDERS
from linedesign.tables.schema import SETTINGS, TABLES, Column
from linedesign.tables.table import Tables

USUAL_HOURS = "3600"
_STATION_SETTINGS = ("station_cost", "transfer_time", "max_copies", "min_feed_share")
_UNIT_SETTINGS = ("max_sides_per_station", "max_heads_per_side", "unit_cost", "turret_cost", "index_time")
_TYPE_COLUMNS = ("cost", "spindle_cost", "max_spindles", "extra_time", "kinds")
_UNITS = {"money": " (EUR)", "time": " (s)"}


def _text(label: str, key: str, value: str = "", *, tip: str | None = None, hint: str = "") -> str:
    # With the default in the key, another plan's default replaces it.
    key = f"plan-{key}-{value}" if value else f"plan-{key}"
    return st.text_input(
        label, value, key=key, help=tip, placeholder=hint, autocomplete="off", persist_state="session"
    ).strip()


def _label(column: Column) -> str:
    return column.label + _UNITS.get(column.kind, "")


def tick(label: str, tip: str | None = None, *, key: str, value: bool = True) -> bool:
    return st.checkbox(label, value, key=f"plan-{key}", help=tip, persist_state="session")


def order_input(orders: Sequence[Order]) -> Order:
    label = "The plan has no predecessors. Take this order:"
    return st.radio(
        label, orders, format_func=ORDERS.__getitem__, key=f"plan-order-{orders[0]}", persist_state="session"
    )


def clampings_input(proposed: Tables) -> tuple[tuple[str, ...], ...] | None:
    """The sides that each clamping reaches. None while they are as proposed, or if the plan names no sides."""
    marked = [row["sides"] for _, row in proposed.stages.records() if row.get(ASSUMED) == CLAMPING]
    sides = {names.folded(side): side for side in proposed.operations.column("side") if side}
    if not (proposal := "\n".join(marked) or names.join_names(sides.values())):
        return None
    typed = st.text_area(
        "Proposed clampings: the sides that each reaches, one clamping in each line",
        proposal,
        height="content",
        key=f"plan-clampings-{proposal}",
        help="They keep the plan's order, and leave a face to hold the part by. Designing the line confirms them.",
        persist_state="session",
    )
    lines = (names.split_names(line, list(sides.values())) for line in typed.splitlines())
    return None if typed == proposal else tuple(tuple(line) for line in lines if line)


def with_demand(tables: Tables) -> Tables:
    products = tables.products.column("product")
    with st.container(horizontal=True, key="inputs-demand"):
        labels = [plain(f"Demand for {each}") for each in products] if products[1:] else ["Demand"]
        demands = [
            _text(label, f"demand-{name}", hint="parts, such as 80000")
            for name, label in zip(products, labels, strict=True)
        ]
        tip = "The period in which all this demand must be made."
        hours = _text("Working hours", "hours", hint=f"such as {USUAL_HOURS}", tip=tip)
        availability = _text("Availability", "availability", "100%", tip=SETTINGS["availability"].help)
        name = _text("Name", "name", tables.setting("name"), tip=SETTINGS["name"].help)
    written = numeral_or_none(hours)
    tables = set_setting(tables, "period", f"{hours} h" if written and not written.unit else hours)
    tables = set_setting(set_setting(tables, "availability", availability), "name", name or tables.setting("name"))
    return tables.with_table("products", tables.products.with_column("demand", demands))


def with_stations(tables: Tables) -> Tables:
    with st.container(horizontal=True, key="inputs-stations"):
        for name in ("activation", "heads_mix_products"):
            phrases = CHOICE_PHRASES[name]
            first = list(phrases).index(tables.setting(name))
            chosen = st.selectbox(
                SETTINGS[name].label, phrases, first, phrases.__getitem__,
                key=f"plan-{name}", help=CHOICE_HELP[name], persist_state="session",
            )  # fmt: skip
            tables = set_setting(tables, name, chosen)
        is_by_side = tables.setting("activation") == "by_side"
        for name in (*_STATION_SETTINGS, *(_UNIT_SETTINGS if is_by_side else ("max_blocks_per_station",))):
            setting = SETTINGS[name]
            typed = _text(
                _label(setting), name, tables.setting(name), tip=setting.help, hint=setting.default or "no limit"
            )
            tables = set_setting(tables, name, typed)
    for name in () if is_by_side else _UNIT_SETTINGS:
        tables = set_setting(tables, name, "")
    return tables


def with_head_types(tables: Tables) -> Tables:
    for row, record in tables.head_types.records():
        name = record["head_type"]
        st.markdown(f"**{plain(name)}**")
        with st.container(horizontal=True, key=f"inputs-type-{row}", vertical_alignment="bottom"):
            for column in map(TABLES["head_types"].column, _TYPE_COLUMNS):
                typed = _text(_label(column), f"{name}-{column.name}", record[column.name], tip=column.help)
                tables = set_cell(tables, "head_types", row, column.name, typed)
            on_turret = tick("May be on a turret", key=f"{name}-on_turret", value=record["on_turret"] != "no")
            tables = set_cell(tables, "head_types", row, "on_turret", "" if on_turret else "no")
    return tables
