"""The cost curve, and sliders that try other takts, demands, station costs and ways to make a station."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.what_if.curve_panel import CurvePanel
from linedesign.dashboard.what_if.product_sliders import choose_what_if
from linedesign.dashboard.what_if.station_options import StationOptions
from linedesign.dashboard.what_if.sweep_job import SWEEP
from linedesign.dashboard.what_if.trial import Trial, baseline
from linedesign.model.result import Result
from linedesign.studies.what_if import WhatIf

CURVE, PRODUCTS, OPTIONS = "One takt for all", "Demand and station cost", "Steps and copies"

page = open_page("what_if")
problem = page.require_problem()
controls, outcome = st.columns([5, 7], gap="medium")
with outcome:
    base = baseline(page, problem)

with controls:
    what_if, known = WhatIf(), Result("unknown")
    mode = st.segmented_control(
        "What to vary", [CURVE, PRODUCTS, OPTIONS], default=CURVE, required=True, label_visibility="collapsed"
    )
    if mode == CURVE:
        panel = CurvePanel(page, problem, base)
        if takt := panel.choose_takt():
            what_if, known = WhatIf(dict.fromkeys(problem.cycle_times, takt)), panel.curve.result_at(takt)
        panel.questions()
    elif mode == PRODUCTS:
        what_if = choose_what_if(page, problem)
    else:
        what_if, known = StationOptions(page, problem, base).choose()
    if (mode == OPTIONS or (mode == PRODUCTS and what_if != WhatIf())) and (sweep := page.job(SWEEP)):
        sweep.stop()  # These solves need the processor; the curve can be carried on later.

with outcome:
    Trial(page, base, what_if.applied(page.tables, problem), what_if.described(problem)).show(known)
