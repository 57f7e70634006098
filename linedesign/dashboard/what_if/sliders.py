"""Sliders for exact numbers. They keep their place on a page switch, until the data changes."""

import math
import secrets
from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.model.numbers import decimal_text
from linedesign.studies.what_if import Scale


@dataclass
class _Widget:
    key: str = ""
    value: float = math.nan
    """As the browser last had it."""


class Sliders:
    def __init__(self, page: Page, group: str) -> None:
        self._key = page.key(f"sliders-{group}")
        if st.session_state.get(self._key, (None,))[0] != page.tables:
            st.session_state[self._key] = (page.tables, {})
        self.moved: dict[str, Fraction] = st.session_state[self._key][1]
        """The value of each slider that the user has set, by name."""

    def show(self, name: str, label: str, scale: Scale, saved: Fraction, tip: str) -> Fraction | None:
        """Draw a slider that rests at the saved value. Return its value if it is elsewhere."""
        slot = f"{self._key}-{name}"
        widget: _Widget = st.session_state.setdefault(slot, _Widget())
        # Read here and not in a callback, which Streamlit drops if the next key press cuts it short.
        if widget.key and (in_browser := st.session_state.get(widget.key, widget.value)) != widget.value:
            self.moved[name], widget.value = scale.nearest(in_browser), in_browser
        shown = float(min(max(self.moved.get(name, saved), scale.low), scale.high))
        # Moved by a click elsewhere, it becomes a new widget. A value set through the session state is sent
        # once only, and a browser that is still loading would miss it.
        if not math.isclose(widget.value, shown):
            widget.key, widget.value = secrets.token_hex(8), shown
        decimals = len(decimal_text(scale.notch).partition(".")[2])
        ends = float(scale.low), float(scale.high)
        st.slider(
            plain(label),
            *ends,
            value=shown,
            step=float(scale.notch),
            format=f"%,.{decimals}f",
            key=widget.key,
            help=tip,
        )
        return value if (value := self.moved.get(name)) != saved else None

    def reset_button(self) -> None:
        tip = "Put the sliders back to the project's data."
        st.button(
            "Reset",
            help=tip,
            icon=":material/restart_alt:",
            disabled=not self.moved,
            on_click=self.moved.clear,
        )
