"""The what-if of other ways to make a station: steps, turrets, more units and copies."""

from collections.abc import Callable
from fractions import Fraction
from typing import assert_never

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.second_solve import alternative_result
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.alternative import saving_text
from linedesign.studies.what_if import WhatIf
from linedesign.tables.schema import SETTINGS
from linedesign.views.documents.line_tables import priced, timed
from linedesign.workspace.saved_line import validated

_USUAL_COPIES = 2
_USUAL_TURRET = 4
_MOST_OFFERED = 10
_Settings = dict[str, Fraction | int | str]
_Chosen = tuple[WhatIf, Result] | None
"""What a switch changes, and the best line with that. None while it rests as the project has it."""


class StationOptions:
    """A switch for each option, with what it saves. The switches rest as the project has them."""

    def __init__(self, page: Page, problem: Problem, base: Result) -> None:
        self.page, self.problem, self.base = page, problem, base

    def choose(self) -> tuple[WhatIf, Result]:
        """The switches that were changed, and the best that is known with them."""
        changed = []
        for option in self._offered():
            with st.container(border=True):
                if chosen := option():
                    changed.append(chosen)
        st.caption(
            "Each saving is for that option alone. Switch several to see them together; Adopt keeps your choice."
        )
        if len(changed) == 1:
            return changed[0]
        settings = {name: value for what_if, _ in changed for name, value in what_if.settings.items()}
        best = min((result for _, result in changed if result.line), key=lambda each: each.cost or 0, default=None)
        return WhatIf(settings=settings), Result("unknown", best.line if best else None)

    def _offered(self) -> list[Callable[[], _Chosen]]:
        settings = self.problem.settings
        match settings.activation:
            case "sequential" | "parallel" | "mixed":
                return [self._steps, self._copies]
            case "by_side":
                sides = {each.side for each in self.problem.operations}
                is_limited = (settings.max_sides_per_station or len(sides)) < len(sides)
                return (
                    [self._turrets, self._one_more_unit, self._copies] if is_limited else [self._turrets, self._copies]
                )
            case other:
                assert_never(other)

    def _steps(self) -> _Chosen:
        activation = self.problem.settings.activation
        is_on = activation == "mixed"
        label = "Heads work in several steps" if activation == "parallel" else "Heads work at once"
        tip = "A station runs its heads in steps. Those of a step start together, each from its own side of the part."
        switched = self._switch(label, is_on, tip)
        if not any(each.side for each in self.problem.operations):
            st.caption("No operation names its side, so any heads may start together. Give the sides first.")
        return self._tried("steps", {"activation": "sequential" if is_on else "mixed"}, is_on, switched)

    def _turrets(self) -> _Chosen:
        is_on = self.problem.settings.max_heads_per_side > 1
        switched = self._switch("Units may have turrets", is_on, "A turret carries several heads, which take turns.")
        flipped: _Settings = {"max_heads_per_side": 1}
        if not is_on:
            most, cost, time = st.columns(3)
            heads = most.number_input("Most heads", 2, _MOST_OFFERED, _USUAL_TURRET, help="On one turret.")
            flipped = {
                "max_heads_per_side": heads,
                **self._amount(cost, "turret_cost"),
                **self._amount(time, "index_time"),
            }
        return self._tried("turrets", flipped, is_on, switched)

    def _one_more_unit(self) -> _Chosen:
        most = (self.problem.settings.max_sides_per_station or 0) + 1
        tip = "One more than now. Ask the builder whether they have room."
        switched = self._switch(f"A station may have {most} units", False, tip)
        return self._tried("units", {"max_sides_per_station": most}, False, switched)

    def _copies(self) -> _Chosen:
        is_on = self.problem.settings.max_copies > 1
        tip = "A station may be built several times side by side, each copy taking parts in turn."
        switched = self._switch("Stations may have copies", is_on, tip)
        flipped: _Settings = {"max_copies": 1}
        if not is_on:
            most, cost = st.columns(2)
            copies = most.number_input("Most copies", 2, _MOST_OFFERED, _USUAL_COPIES, help="Of any one station.")
            flipped = {"max_copies": copies, **self._amount(cost, "split_cost")}
        return self._tried("copies", flipped, is_on, switched)

    def _amount(self, place: DeltaGenerator, name: str) -> _Settings:
        """An input for a price or a time that counts only with the option. Empty while it is as saved."""
        setting, saved = SETTINGS[name], float(getattr(self.problem.settings, name))
        with_unit, step = (timed, 0.5) if setting.kind == "time" else (priced, 100.0)
        label = plain(with_unit(self.problem, setting.label))
        value = place.number_input(label, 0.0, value=saved, step=step, format="%.15g", help=setting.help)
        return {} if value == saved else {name: Fraction(str(value))}

    def _tried(self, option: str, settings: _Settings, is_on: bool, switched: bool) -> _Chosen:
        flipped = WhatIf(settings=settings)
        result = self._saving(option, flipped, is_on)
        return (flipped, result) if switched else None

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
