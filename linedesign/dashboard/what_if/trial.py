"""A what-if's outcome: its solve, its change in cost, its layout, and the buttons that keep it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.what_if.scenarios import unused_name
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import broken_rules, product_figures, shortfall
from linedesign.dashboard.wording import fault_text, no_line_verdict, with_table_labels
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.studies.figures import Figures, figures, overriding_takts, percent, proof
from linedesign.studies.solve_or_explain import design
from linedesign.tables.table import Tables
from linedesign.views.charts.flat_gantt import flat_gantt
from linedesign.views.documents.handover import Handover
from linedesign.workspace.jobs import Job
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.stored_curve import curve_key
from linedesign.workspace.workspace import SOLVE, TIME_LIMIT

_BASELINE = "what_if_baseline"
_TRIAL = "what_if"
_UNKNOWN = Result("unknown")


def baseline(page: Page, problem: Problem) -> Result:
    """The answer for the saved data. A line that is outdated or breaks a rule is left alone, and not used."""
    solving = job_progress(page, SOLVE, lambda _: "Designing the project's line")
    if page.design and not page.outdated:
        if page.design.line is None:
            return page.design.result or _UNKNOWN
        handover = Handover(problem, page.design.line, page.design.result)
        if not handover.violations:
            return handover.verdict
    if solving:
        return _UNKNOWN
    job = _solve(page, _BASELINE, page.tables, _UNKNOWN)
    job_progress(page, _BASELINE, lambda _: "Designing a line for the saved data, to compare with")
    return job.latest or _UNKNOWN


def with_running_trial(page: Page, problem: Problem, curve: Curve) -> Curve:
    """A what-if's answer is kept when its solve ends. Until then, this puts its best line on the curve."""
    job = page.job(_TRIAL)
    if not (job and job.active and isinstance(job.tag, Tables) and (best := job.latest)):
        return curve
    if curve_key(validated(job.tag).require()) != curve_key(problem):
        return curve
    return curve.with_result(problem, curve.high, Result("feasible", best.line, best.cost))


@dataclass(frozen=True)
class Trial:
    page: Page
    base: Result
    tables: Tables
    """The project's, with the what-if's changes."""
    label: str
    """The changes in words; empty if there are none."""
    is_beside_curve: bool

    def show(self, known: Result = _UNKNOWN) -> None:
        """Show what is known if that is proven or the project's own. Else solve, from the nearest line."""
        page, validation = self.page, validated(self.tables)
        if validation.problem is None:
            text = f"This what-if cannot be tried. {fault_text(validation.faults[0])}"
            st.error(plain(text), icon=":material/error:")
        elif not self.label or known.status == "optimal":
            if (job := page.job(_TRIAL)) and job.active:
                job.tag = None  # Cut short, it must not pass for the answer when the slider comes back.
                job.stop()
            self._outcome(known if self.label else self.base)
        else:
            job = _solve(page, _TRIAL, self.tables, known if known.line else Result("unknown", self.base.line))

            def live(job: Job[Any]) -> None:
                self._outcome(job.latest or known, searching=job.active)

            def lowers_curve(job: Job[Any]) -> bool:
                return self.is_beside_curve and _is_cheaper(job.latest, known)

            if not job_progress(page, _TRIAL, lambda _: "Solving the what-if", live, TIME_LIMIT, lowers_curve):
                live(job)

    def _outcome(self, result: Result, searching: bool = False) -> None:
        problem = validated(self.tables).require()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(self.label or 'The saved data')}**", width="stretch")
            self._buttons(result)
        if result.line:
            broken_rules(problem, result.line)
            found = figures(problem, result.line)
            self._metrics(problem, result, found)
            st.html(flat_gantt(problem, result.line))
            shortfall(found)
            if st.toggle("Figures for each product", help="Takt, achieved cycle time, output and bottleneck."):
                product_figures(problem, result.line)
        elif result.status == "infeasible" or result.conflict:
            cause = with_table_labels(result.conflict.summary) if result.conflict else "Looking for the cause."
            st.warning(f"{no_line_verdict(result)} {plain(cause)}", icon=":material/block:")
        elif not result.failure:
            st.info("Looking for a line." if searching else "No line has been found yet. Move a slider to try one.")

    def _metrics(self, problem: Problem, result: Result, found: Figures) -> None:
        assert result.line and result.cost is not None
        currency = problem.settings.currency
        extra = more = None
        if self.label and self.base.line and self.base.cost is not None:
            change = result.cost - self.base.cost
            extra = plain(f"{'+' * (change > 0)}{readable(change, currency)}").replace("\\-", "-") if change else None
            more = found.stations_with_copies - len(self.base.line.stations) - self.base.line.extra_copies or None
        row = st.container(horizontal=True, horizontal_alignment="distribute")
        metric = partial(row.metric, delta_color="inverse", width="content")
        tip = "The change is against the line for the saved data."
        metric(problem.cost_label, plain(readable(result.cost, currency)), extra, help=tip)
        label = "Stations with copies" if result.line.extra_copies else "Stations"
        metric(label, found.stations_with_copies, more, help=tip)
        if found.period_share is not None:
            tip = "The share of the period that the whole demand needs. Above 100%, it falls short."
            short = "falls short" if found.falls_short else None
            metric("Demand needs", percent(found.period_share), short, help=tip, delta_arrow="off")
        same = ", and the same cost as for the saved data" if self.label and result.cost == self.base.cost else ""
        st.caption(plain(f"This line is {proof(result, currency)}{same}."))

    def _buttons(self, result: Result) -> None:
        page, chosen = self.page, Design.solved(self.tables, result)
        nothing = not (self.label and result.line)
        tip = "Keep this data and line as a scenario, to compare later. The project stays as it is."
        if st.button("Keep as scenario", help=tip, disabled=nothing):
            page.store.keep_scenario(page.id, name := unused_name(page, self.label), chosen)
            st.toast(plain(f"Kept as the scenario {name}."))
        tip = "Make these values and this line the project's own. Undo restores both."
        if st.button("Adopt", type="primary", help=tip, disabled=nothing):
            if page.save(self.tables, f"Adopt {self.label}"):
                page.keep_design(chosen)
                page.notify(f"Adopted: {self.label}")
                if _overridden_demands(chosen.problem) - _overridden_demands(page.require_problem()):
                    page.notify("The takt now counts instead of the demand, until you clear it under Products.")
            st.rerun()


def _is_cheaper(found: Result | None, known: Result) -> bool:
    return found is not None and found.cost is not None and (known.cost is None or found.cost < known.cost)


def _overridden_demands(problem: Problem) -> set[str]:
    return {each.name for each in overriding_takts(problem)}


def _solve(page: Page, kind: str, tables: Tables, known: Result) -> Job[Result]:
    """The job that answers these tables, started if there is none."""
    job = page.job(kind)
    if job and job.tag == tables:
        return job
    solver = partial(design, time_limit=TIME_LIMIT, start=known.line, known_bound=known.bound)
    return page.start_solve(kind, validated(tables).require(), solver, tables)
