"""Placing and sizing a buffer by hand, with the output against its places."""

import threading
from collections.abc import Callable
from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Estimate
from linedesign.output.losses import mean_time_a_part
from linedesign.studies.hand_edits import set_buffer
from linedesign.views.charts.output_charts import buffer_curve
from linedesign.views.documents.output_tables import OutputReport

_JOB = "buffer-curve"
_Curve = dict[int, Estimate]
"""The mean time a part for each number of places."""
_SHARES_OF_THE_MOST = (0, 0.04, 0.1, 0.2, 0.35, 0.6, 1)
_CURVE_TOLERANCE = 0.01


def buffer_panel(page: Page, problem: Problem, line: Line) -> None:
    """Nothing where there is no buffer to place or to take away."""
    most = problem.settings.max_buffer
    gaps = sorted({*line.buffers, *(() if most is None else range(1, len(line.stations)))})
    if not gaps:
        if problem.stops and most is None:
            page.link("settings", "To place buffers, give their most places under Settings")
        return
    with st.container(border=True, key="buffer-panel"):
        inputs, chart = st.columns([1, 3])
        first = gaps.index(min(line.buffers)) if line.buffers else len(gaps) // 2
        tip = "The stations before a buffer and those behind it each have a transfer of their own."
        number = inputs.selectbox("Buffer behind station", gaps, first, key=page.key("buffer-station"), help=tip)
        places = line.buffers.get(number)
        key = page.key(f"buffer-{number}-{places}")

        def resize(wanted: int | None) -> None:
            page.draft.change(lambda now: set_buffer(now, number, wanted) if now == line else now)

        tip = "0 cuts the transfer, but holds no part."
        limit = max(most or 0, places or 0)
        inputs.number_input(
            "Places", 0, limit, places, key=key, help=tip, placeholder="no buffer",
            on_change=lambda: resize(st.session_state[key]),
        )  # fmt: skip
        inputs.button("Take it away", disabled=places is None, on_click=resize, args=[None])
        if problem.stops and most is not None and number < len(line.stations):
            with chart:
                _curve(page, problem, line, number, most)


def _curve(page: Page, problem: Problem, line: Line, number: int, most: int) -> None:
    def work(progress: Callable[[_Curve], None], stop: threading.Event) -> _Curve:
        curve: _Curve = {}
        for places in sorted({round(share * most) for share in _SHARES_OF_THE_MOST}):
            if not stop.is_set():
                time = mean_time_a_part(problem, set_buffer(line, number, places), _CURVE_TOLERANCE, stop.is_set)
                progress(curve := curve | {places: time})
        return curve

    job, question = page.job(_JOB), (problem, set_buffer(line, number, None), number)
    if job is None or job.tag != question:
        job = page.start_job(_JOB, work, tag=question)
    if job_progress(page, _JOB, lambda _: "Simulating other sizes") or not job.latest:
        return
    real = OutputReport(problem, line)
    outputs = {places: tuple(map(real.parts_at, time)) for places, time in job.latest.items()}
    demands, demand = [each.demand for each in problem.products if each.demand], None
    is_one_total = problem.settings.period_use == "shared" or len(problem.products) == 1
    if problem.settings.period and is_one_total and len(demands) == len(problem.products):
        demand = sum(demands, Fraction(0))
    figure = buffer_curve(outputs, line.buffers.get(number), demand, real.span_name)
    st.plotly_chart(figure, key=page.key("buffer-curve"), config=CHART_CONFIG)
