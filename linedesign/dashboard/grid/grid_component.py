"""The grid in the browser. It only shows a table: its edits travel by the outbox."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.grid.columns import shown_columns
from linedesign.dashboard.outbox.courier import OUTBOX_SCRIPT
from linedesign.dashboard.wording import fault_text
from linedesign.tables.schema import TABLES


def _text(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


# A component is one module, so its files are joined.
_PARTS = ("clipboard.js", "grid_sheet.js", "grid_drawing.js", "cell_editor.js", "grid.js")
SCRIPT = "\n".join([OUTBOX_SCRIPT, *map(_text, _PARTS)])
HTML, STYLE = _text("grid.html"), _text("grid.css")


def show_grid(page: Page, name: str, height: int, only: Collection[int] | None, product: str | None) -> None:
    grid = st.components.v2.component("linedesign_grid", html=HTML, js=SCRIPT, css=STYLE)
    grid(key=page.key(f"grid-{name}"), data=grid_data(page, name, height, only, product))


def grid_data(
    page: Page, name: str, height: int, only: Collection[int] | None = None, product: str | None = None
) -> dict[str, Any]:
    """Every row, or `only` those with these numbers. With `product`, the edits are for its arcs alone."""
    table = page.tables[name]
    return {
        "project": page.id,
        "table": name,
        "label": TABLES[name].label,
        "height": height,
        "columns": shown_columns(page.tables, name),
        "fields": table.columns,
        "numbers": table.numbers,
        "rows": table.rows,
        "only": None if only is None else list(only),
        "product": product,
        "marks": _marks(page, name),
        "done": page.tab.receipts.latest(),
        "placed": page.tab.receipts.latest_placed(),
    }


def _marks(page: Page, name: str) -> list[dict[str, Any]]:
    return [
        {
            "row": each.row,
            "column": each.column,
            "level": level,
            "text": (f"“{each.value}”: " if each.value else "") + fault_text(each),
        }
        for level, found in (("fault", page.validation.faults), ("remark", page.validation.warnings))
        for each in found
        if each.table == name and each.row
    ]
