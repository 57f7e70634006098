"""The cost curve, and sliders that try other takts, demands, station costs and ways to make a station."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.what_if.curve_panel import CurvePanel
from linedesign.dashboard.what_if.product_sliders import choose_demands, choose_takts
from linedesign.dashboard.what_if.station_options import StationOptions
from linedesign.dashboard.what_if.sweep_job import SWEEP
from linedesign.dashboard.what_if.trial import Trial, baseline
from linedesign.dashboard.widgets.simulating import simulating
from linedesign.model.result import Result
from linedesign.studies.what_if import WhatIf

CURVE, TAKTS, DEMANDS = "One takt for all", "Takt by product", "Demand and station cost"

page = open_page("what_if")
problem = page.require_problem()
options = "Turrets and copies" if problem.settings.activation == "by_side" else "Steps and copies"
offered = [each for each in (CURVE, TAKTS, DEMANDS, options) if each != TAKTS or len(problem.products) > 1]
mode = st.segmented_control("What to vary", offered, default=CURVE, required=True, label_visibility="collapsed")
controls, outcome = st.container(key="stacking-what-if").columns([5, 7], gap="medium")
with outcome:
    base = baseline(page, problem)

with controls:
    what_if, known = WhatIf(), Result("unknown")
    if mode == CURVE:
        panel = CurvePanel(page, problem, base)
        if takt := panel.choose_takt():
            what_if, known = WhatIf(dict.fromkeys(problem.cycle_times, takt)), panel.curve.result_at(takt)
    elif mode == TAKTS:
        what_if = choose_takts(page, problem)
    elif mode == DEMANDS:
        what_if = choose_demands(page, problem)
    else:
        what_if, known = StationOptions(page, problem, base).choose()
    if (mode == options or (mode != CURVE and what_if != WhatIf())) and (sweep := page.job(SWEEP)):
        sweep.stop()  # These solves need the processor; the curve can be carried on later.

with outcome, simulating(page):
    Trial(page, base, what_if.applied(page.tables, problem), what_if.described(problem), mode == CURVE).show(known)
if mode == CURVE:  # Last, so that the layout follows the slider sooner.
    with controls.container(key="questions"):
        panel.questions()
