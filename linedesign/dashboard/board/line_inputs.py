"""What the groups of inputs beside the board share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.studies import hand_edits
from linedesign.studies.hand_edits import Place


@dataclass(frozen=True)
class LineInputs:
    page: Page
    problem: Problem
    line: Line
    """As the board lists it."""

    def _changing(self, edit: Callable[[Line], Line]) -> Callable[[], None]:
        """A callback that makes this edit on the board."""
        return partial(self.page.draft.change, partial(hand_edits.keeping_turns, self.problem, edit))

    def _station_input(self, label: str, current: int, key: str, on_change: Callable[[], None] | None = None) -> None:
        count = len(self.line.stations)
        st.selectbox(
            label,
            range(1, count + 2),
            current - 1,
            format_func=lambda number: str(number) if number <= count else f"{number} (new)",
            key=key,
            help="Counted from the start of the line.",
            on_change=on_change,
        )

    def _editing(self, name: str, edit: Callable[[Line, Place], Line]) -> Callable[[], None]:
        """A callback that edits this head wherever it is by then."""

        def where_it_is(line: Line) -> Line:
            place = hand_edits.place_of(line, name)
            return edit(line, place) if place else line

        return self._changing(where_it_is)

    def _on_choice(self, name: str, edit: Callable[[Line, Place], Line]) -> Callable[[], None]:
        """As `_editing`, for an input that acts when it changes. It edits only the line that it was drawn for.

        Streamlit also reports a change when a slow browser sends an input that the page has dropped meanwhile.
        """
        return self._editing(name, lambda line, place: edit(line, place) if line == self.line else line)
