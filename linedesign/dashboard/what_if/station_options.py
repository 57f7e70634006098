"""The what-if of heads that work at once, and of copies of a station."""

from dataclasses import replace
from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.second_solve import alternative_result
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.alternative import saving_text
from linedesign.studies.what_if import WhatIf
from linedesign.views.documents.line_tables import priced
from linedesign.workspace.saved_line import validated

_USUAL_COPIES = 2
_MOST_COPIES_OFFERED = 10


class StationOptions:
    """A switch for each option, with what it saves. The switches rest as the project has them."""

    def __init__(self, page: Page, problem: Problem, base: Result) -> None:
        self.page, self.problem, self.base = page, problem, base

    def choose(self) -> tuple[WhatIf, Result]:
        """The switches that were changed, and the best that is known with them."""
        with st.container(border=True):
            steps, with_steps = self._steps()
        with st.container(border=True):
            copies, with_copies = self._copies()
        st.caption("Each saving is for that option alone. Switch both to see them together; Adopt keeps your choice.")
        if steps and copies:
            lines = [each for each in (with_steps, with_copies) if each.line]
            start = min(lines, key=lambda each: each.cost or 0).line if lines else None
            return replace(copies, activation=steps.activation), Result("unknown", start)
        return (steps, with_steps) if steps else (copies, with_copies) if copies else (WhatIf(), Result("unknown"))

    def _steps(self) -> tuple[WhatIf | None, Result]:
        activation = self.problem.settings.activation
        is_on = activation == "mixed"
        label = "Heads work in several steps" if activation == "parallel" else "Heads work at once"
        tip = "A station runs its heads in steps. Those of a step start together, each from its own side of the part."
        switched = self._switch(label, is_on, tip)
        if not any(each.side for each in self.problem.operations):
            st.caption("No operation names its side, so any heads may start together. Give the sides first.")
        flipped = WhatIf(activation="sequential" if is_on else "mixed")
        return flipped if switched else None, self._saving("steps", flipped, is_on)

    def _copies(self) -> tuple[WhatIf | None, Result]:
        settings = self.problem.settings
        is_on = settings.max_copies > 1
        tip = "A station may be built several times side by side, each copy taking parts in turn."
        switched = self._switch("Stations may have copies", is_on, tip)
        flipped = WhatIf(max_copies=1)
        if not is_on:
            left, right = st.columns(2)
            most = left.number_input("Most copies", 2, _MOST_COPIES_OFFERED, _USUAL_COPIES, help="Of any one station.")
            tip = "The price of dividing and joining the flow, paid once for a station that has copies."
            label, saved = plain(priced(self.problem, "Split cost")), float(settings.split_cost)
            split = right.number_input(label, 0.0, value=saved, step=100.0, format="%.15g", help=tip)
            flipped = WhatIf(max_copies=most, split_cost=None if split == saved else Fraction(str(split)))
        return flipped if switched else None, self._saving("copies", flipped, is_on)

    def _switch(self, label: str, is_on: bool, tip: str) -> bool:
        """Whether it is not as saved. The key holds the saved state, so that the switch follows Adopt and Undo."""
        return st.toggle(label, is_on, self.page.key(f"option-{label}-{is_on}"), tip) != is_on

    def _saving(self, option: str, flipped: WhatIf, is_on: bool) -> Result:
        """Solve with the option the other way, and say what it is worth."""
        validation = validated(flipped.applied(self.page.tables, self.problem))
        if validation.problem is None:
            st.caption(plain(f"This cannot be tried. {validation.faults[0]}"))
            return Result("unknown")
        doing = f"Solving {'without' if is_on else 'with'} it"
        other = alternative_result(self.page, f"option-{option}", validation.problem, self.base, doing)
        if other:
            without, with_it = (other, self.base) if is_on else (self.base, other)
            text = saving_text(without, with_it, self.problem.settings.currency)
            st.markdown(plain("In use. " * is_on + text))
        return other or Result("unknown")
