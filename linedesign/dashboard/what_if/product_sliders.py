"""The what-if of each product's takt or demand, and of the station cost."""

from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.what_if.sliders import Sliders
from linedesign.model.problem import Problem
from linedesign.studies.what_if import Scale, WhatIf, takt_scale
from linedesign.views.documents.line_tables import priced, timed

_GROWTH = Scale(Fraction(-50), Fraction(100), Fraction(1))


def choose_what_if(page: Page, problem: Problem) -> WhatIf:
    sliders = Sliders(page, "products")
    driven = {each.name: each.demand for each in problem.products if each.demand and each.cycle_time is None}
    tip = "A product whose takt is given in the table has a takt slider either way: its demand sets nothing."
    by_demand = driven and st.radio("Vary each product's", ["Demand", "Takt"], horizontal=True, help=tip) == "Demand"
    cycle_times, demands = {}, _grown_demands(sliders, problem) if by_demand else {}
    for name, takt in problem.cycle_times.items():
        if by_demand and name in driven:
            scale = Scale.between(driven[name] / 4, driven[name] * 2, finest=Fraction(1))
            resting, tip = demands.get(name, driven[name]), "Parts in the period. The takt follows from it."
            if demand := sliders.show(f"demand {name}", f"Demand for {name}", scale, resting, tip):
                demands[name] = demand
        else:
            label, tip = timed(problem, f"Takt of {name}"), "The other products keep theirs."
            if chosen := sliders.show(f"takt {name}", label, takt_scale(problem), takt, tip):
                cycle_times[name] = chosen
    saved = problem.settings.station_cost
    prices = [block.cost for block in problem.blocks] + [each.cost for each in problem.head_types]
    scale = Scale.between(Fraction(0), 3 * (saved or max(prices)) or Fraction(100))
    tip = "What one more station costs, without its heads."
    station_cost = sliders.show("station cost", priced(problem, "Station cost"), scale, saved, tip)
    sliders.reset_button()
    if demands and problem.settings.period_use == "shared":
        st.caption("The products share the period, so one product's demand changes the takt of all.")
    changed = {name: demand for name, demand in demands.items() if demand != driven.get(name)}
    return WhatIf(cycle_times, changed, station_cost)


def _grown_demands(sliders: Sliders, problem: Problem) -> dict[str, Fraction]:
    tip = "Every product's demand grows or shrinks by this share. A takt that is given in the table stays as it is."
    if growth := sliders.show("growth", "Change in all demand (%)", _GROWTH, Fraction(0), tip):
        return {each.name: each.demand * (1 + growth / 100) for each in problem.products if each.demand}
    return {}
