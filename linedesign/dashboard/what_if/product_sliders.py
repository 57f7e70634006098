"""The what-if of each product's takt or demand, and of what stations, units and turrets cost."""

from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.what_if.sliders import Sliders
from linedesign.model.problem import Problem
from linedesign.studies.what_if import Scale, WhatIf, takt_scale
from linedesign.tables.schema import SETTINGS
from linedesign.views.documents.line_tables import priced, timed

_GROWTH = Scale(Fraction(-50), Fraction(100), Fraction(1))


def choose_takts(page: Page, problem: Problem) -> WhatIf:
    sliders, scale, tip = Sliders(page, "takts"), takt_scale(problem), "The other products keep theirs."
    chosen = {
        name: sliders.show(name, timed(problem, f"Takt of {name}"), scale, takt, tip)
        for name, takt in problem.cycle_times.items()
    }
    sliders.reset_button()
    return WhatIf({name: takt for name, takt in chosen.items() if takt})


def choose_demands(page: Page, problem: Problem) -> WhatIf:
    sliders = Sliders(page, "demands")
    driven = {each.name: each.demand for each in problem.products if each.demand and each.cycle_time is None}
    demands = _grown_demands(sliders, problem) if driven else {}
    for name, demand in driven.items():
        scale = Scale.between(demand / 4, demand * 2, finest=Fraction(1))
        resting, tip = demands.get(name, demand), "Parts in the period. The takt follows from it."
        if chosen := sliders.show(f"demand {name}", f"Demand for {name}", scale, resting, tip):
            demands[name] = chosen
    if len(driven) < len(problem.products):
        st.caption("A product whose takt is given in the table has no demand slider: its demand sets nothing.")
    settings = _chosen_settings(sliders, problem)
    sliders.reset_button()
    if demands and len(driven) > 1 and problem.settings.period_use == "shared":
        st.caption("The products share the period, so one product's demand changes the takt of all.")
    changed = {name: demand for name, demand in demands.items() if demand != driven.get(name)}
    return WhatIf({}, changed, settings)


def _chosen_settings(sliders: Sliders, problem: Problem) -> dict[str, Fraction]:
    settings, chosen = problem.settings, {}
    tips = {"station_cost": "What one more station costs, without its units and heads."}
    if settings.activation == "by_side":
        tips["unit_cost"] = "What a station pays for each side that it works."
        if settings.max_heads_per_side > 1:
            tips["turret_cost"] = "What a unit costs more with a turret."
            tips["index_time"] = "The time that a turret takes to bring up each head."
    dearest = max([block.cost for block in problem.blocks] + [each.cost for each in problem.head_types])
    for name, tip in tips.items():
        saved, label = getattr(settings, name), SETTINGS[name].label
        if SETTINGS[name].kind == "time":
            label, high = timed(problem, label), 3 * saved or min(problem.cycle_times.values()) / 5
        else:
            label, high = priced(problem, label), 3 * (saved or dearest) or Fraction(100)
        if (value := sliders.show(name, label, Scale.between(Fraction(0), high), saved, tip)) is not None:
            chosen[name] = value
    return chosen


def _grown_demands(sliders: Sliders, problem: Problem) -> dict[str, Fraction]:
    tip = "Every product's demand grows or shrinks by this share. A takt that is given in the table stays as it is."
    if growth := sliders.show("growth", "Change in all demand (%)", _GROWTH, Fraction(0), tip):
        return {each.name: each.demand * (1 + growth / 100) for each in problem.products if each.demand}
    return {}
