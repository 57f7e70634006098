"""Station cards in the browser."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from linedesign.model.problem import Settings
from linedesign.views.charts.cards import Card

Action = dict[str, Any]
_SCRIPT = Path(__file__).with_name("board.js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_name("board.css").read_text(encoding="utf-8")


def show_cards(
    cards: list[Card],
    key: str,
    on_action: Callable[[Action], None] | None = None,
    selected: str | None = None,
    settings: Settings | None = None,
) -> None:
    """With `on_action`, heads can be moved and chosen, and stations added. `settings` offer steps and copies."""

    def act() -> None:
        if on_action and (action := st.session_state[key].get("action")):
            on_action(action)

    # Registered on each use, because the registry belongs to the running server and not to this module.
    board = st.components.v2.component("linedesign_board", js=_SCRIPT, css=_STYLE)
    data: dict[str, Any] = {"stations": cards, "editable": on_action is not None, "selected": selected}
    if settings:
        data |= {"joinable": settings.activation == "mixed", "mostCopies": settings.max_copies}
    board(key=key, data=data, on_action_change=act)
