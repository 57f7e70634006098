"""The what-if of each product's takt or demand, and of the station cost."""

from fractions import Fraction

import streamlit as st

from linedesign.dashboard.page import Page
from linedesign.dashboard.sliders import Sliders
from linedesign.model.problem import Problem
from linedesign.studies.what_if import Scale, WhatIf, takt_scale
from linedesign.views.sheets import priced, timed


def choose_what_if(page: Page, problem: Problem) -> WhatIf:
    sliders = Sliders(page, "products")
    driven = {each.name: each.demand for each in problem.products if each.demand and each.cycle_time is None}
    tip = "A product whose takt is given in the table has a takt slider either way: its demand sets nothing."
    by_demand = driven and st.radio("Vary each product's", ["Demand", "Takt"], horizontal=True, help=tip) == "Demand"
    cycle_times, demands = {}, {}
    for name, takt in problem.cycle_times.items():
        if by_demand and name in driven:
            scale = Scale.between(driven[name] / 4, driven[name] * 2, finest=Fraction(1))
            tip = "Parts in the period. The takt follows from it."
            if demand := sliders.show(f"demand {name}", f"Demand for {name}", scale, driven[name], tip):
                demands[name] = demand
        else:
            label, tip = timed(problem, f"Takt of {name}"), "The other products keep theirs."
            if chosen := sliders.show(f"takt {name}", label, takt_scale(problem), takt, tip):
                cycle_times[name] = chosen
    saved = problem.settings.station_cost
    scale = Scale.between(Fraction(0), 3 * (saved or max(block.cost for block in problem.blocks)) or Fraction(100))
    tip = "What one more station costs, without its heads."
    station_cost = sliders.show("station cost", priced(problem, "Station cost"), scale, saved, tip)
    sliders.reset_button()
    if demands and problem.settings.period_use == "shared":
        st.caption("The products share the period, so one product's demand changes the takt of all.")
    return WhatIf(cycle_times, demands, station_cost)
