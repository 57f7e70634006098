"""The what-if of one takt for all products: the cost curve, its slider, and the answers in words."""

import threading
from fractions import Fraction
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.what_if.sliders import Sliders
from linedesign.dashboard.what_if.sweep_job import SWEEP, current_curve, start_sweep
from linedesign.dashboard.what_if.trial import with_running_trial
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies import answers
from linedesign.studies.curve import Curve
from linedesign.studies.what_if import takt_scale
from linedesign.views.charts.staircase import slider_mark, staircase
from linedesign.views.documents.line_tables import heads_in_order, priced, timed
from linedesign.workspace.jobs import Job
from linedesign.workspace.past_solves import keep_finding, with_findings
from linedesign.workspace.workspace import TIME_LIMIT

_TAKT = "takt"
_FIGURE = "curve-figure"
_FASTEST = "fastest_within_stations"


class CurvePanel:
    def __init__(self, page: Page, problem: Problem, base: Result) -> None:
        self.page, self.problem, self.base = page, problem, base
        self.sliders = Sliders(page, "common")
        self.curve = with_running_trial(page, problem, current_curve(page, problem))

    def choose_takt(self) -> Fraction | None:
        """Draw the curve and the slider. Return the common takt that the user has chosen, if any."""
        problem, saved = self.problem, min(self.problem.cycle_times.values())
        tip = "One takt for every product. On the proven part of the curve, the layout follows with no solve."
        scale = takt_scale(problem, self.curve.low, self.curve.high)
        self.sliders.show(_TAKT, timed(problem, "Takt for all products"), scale, saved, tip)
        chart = st.container()
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            self.sliders.reset_button()
            self._range_form()
            tip = "Show the cost against parts a period. Needs a period in the settings."
            by_output = st.toggle("By output", help=tip, disabled=problem.working_time is None)
            if SWEEP not in self.page.active_jobs and self.curve.status in ("feasible", "unknown"):
                tip = "The curve is not fully proven. Work on it for two more minutes."
                st.button("Carry on", help=tip, on_click=start_sweep, args=(self.page, problem, self.curve, 120))
        takt = self.sliders.moved.get(_TAKT)
        with chart:
            self._chart(by_output, takt)
            if problem.stops:
                st.caption(
                    "Here a takt is the line's beat: the curve's lines have no buffers, and its output no stops."
                )
            if len(set(problem.cycle_times.values())) > 1:
                st.caption("The saved takts differ. The curve gives all products one, so its cost is not your line's.")
        return None if set(problem.cycle_times.values()) == {takt} else takt

    def _chart(self, by_output: bool, chosen: Fraction | None) -> None:
        page, key = self.page, self.page.key("curve")

        def describe(job: Job[Any]) -> str:
            return f"Working out the curve: {counted(len((job.latest or self.curve).steps), 'step')}"

        def clicked() -> None:
            # A second click on the same point selects nothing, and must lead to the same step.
            for point in st.session_state[key].selection.points:
                st.session_state[f"{key}-step"] = point.get("customdata")
            if step := st.session_state.get(f"{key}-step"):
                self.sliders.moved[_TAKT] = Fraction(step[0])

        def draw(curve: Curve, name: str, **clicks: Any) -> None:
            # Neither building the figure nor drawing it is done again for a slider move: only the mark moves.
            inputs = (self.problem, curve, by_output)
            drawn_for, figure = st.session_state.get(_FIGURE, (None, None))
            if drawn_for != inputs:
                figure = staircase(*inputs)
                st.session_state[_FIGURE] = inputs, figure
            with st.container(key=f"marked-{name}", gap=None):
                st.plotly_chart(figure, key=name, config=CHART_CONFIG, **clicks)
                if chosen is not None:
                    st.html(slider_mark(self.problem, curve, by_output, chosen))

        def live(job: Job[Any]) -> None:
            curve = with_findings(page.store, page.id, self.problem, job.latest or self.curve)
            draw(with_running_trial(page, self.problem, curve), f"{key}-live")

        if not job_progress(page, SWEEP, describe, live):
            draw(self.curve, key, on_select=clicked, selection_mode="points")

    def _range_form(self) -> None:
        problem, curve = self.problem, self.curve
        with st.popover("Range", help="The takts that the curve covers."), st.form("range", border=False):
            limits: dict[str, Any] = {"min_value": 1e-6, "max_value": 1e9, "format": "%g", "step": 1.0}
            low = st.number_input(
                plain(timed(problem, "From")), value=float(curve.low), help="The shortest takt.", **limits
            )
            high = st.number_input(
                plain(timed(problem, "To")), value=float(curve.high), help="The longest takt.", **limits
            )
            seconds = st.number_input("Time limit (s)", 1, 3600, TIME_LIMIT, help="For the whole curve.")
            if st.form_submit_button("Compute", type="primary"):
                scale = takt_scale(problem, *sorted(Fraction(str(each)) for each in (low, high)))
                start_sweep(self.page, problem, curve.over(problem, scale.low, scale.high), seconds)
                st.rerun()

    def questions(self) -> None:
        problem, curve, base = self.problem, self.curve, self.base
        if base.line and base.cost is not None:
            st.caption(
                plain(f"About the line for the saved data, at {readable(base.cost, problem.settings.currency)}:")
            )
            st.markdown(f"**How far can demand grow?** {plain(answers.headroom(problem, base.line))}")
            step = answers.next_step(problem, curve, base.line, base.cost)
            if SWEEP in self.page.active_jobs:  # The chart grows with each poll, but these words would not.
                step = answers.Answer("This appears when the curve is finished or stopped.")
            self._answer("What does the next step cost?", step)
        budget_column, stations_column = st.columns(2)
        tip = "Type a sum to learn the fastest line that it buys."
        budget = budget_column.number_input(
            plain(priced(problem, "Budget")), value=None, step=1.0, format="%.15g", help=tip
        )
        tip = "Type a number to learn the fastest line with no more stations, whatever it costs."
        stations = stations_column.number_input("Most stations", 1, len(problem.operations), None, help=tip)
        if budget is not None:
            self._answer("Within the budget?", answers.fastest_within_budget(problem, curve, Fraction(str(budget))))
        if stations:
            self._fastest_within(stations)

    def _fastest_within(self, stations: int) -> None:
        page, problem, question = self.page, self.problem, (self.problem, stations)

        def work(_: object, stop: threading.Event) -> answers.Answer:
            answer = answers.fastest_within_stations(problem, stations, TIME_LIMIT, stop, page.tab.workers)
            if step := answer.step:
                keep_finding(page.store, page.id, problem, Result("feasible", step.line, step.cost))
            return answer

        job = page.job(_FASTEST)
        if not job or job.tag != question:
            job = page.start_job(_FASTEST, work, tag=question)
        if not job_progress(page, _FASTEST, lambda _: "Seeking the fastest line") and job.latest:
            # This line may be dearer than the curve's, so the slider cannot lead to it.
            st.markdown(f"**Within the stations?** {plain(job.latest.text)}")
            if step := job.latest.step:
                heads = " | ".join(
                    heads_in_order(self.problem, each) + f" (×{each.copies})" * (each.copies > 1)
                    for each in step.line.stations
                )
                st.caption(plain(f"Its heads, station by station: {heads}"))

    def _answer(self, question: str, answer: answers.Answer) -> None:
        st.markdown(f"**{question}** {plain(answer.text)}")
        if answer.step:
            takt = answer.step.cycle_time
            label = plain(f"Show the line at {readable(takt, self.problem.settings.time_unit)}")
            moved = self.sliders.moved
            st.button(
                label,
                question,
                type="tertiary",
                icon=":material/arrow_forward:",
                on_click=moved.update,
                args=({_TAKT: takt},),
            )
