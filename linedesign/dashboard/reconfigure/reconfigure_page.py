"""The parts of the Reconfigure page."""

import threading
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from linedesign.dashboard.board.board_component import show_cards
from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.editor import table_editor
from linedesign.dashboard.widgets.mark_installed import mark_installed_button
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG, broken_rules, figure_cards, shortfall, show_sheet
from linedesign.dashboard.widgets.second_solve import alternative_result
from linedesign.dashboard.widgets.solve_progress import show_no_line, solve_progress
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.alternative import CostDifference
from linedesign.studies.figures import proof
from linedesign.studies.reconfiguration.installed import Standing, from_nothing, standing, takes_a_search
from linedesign.studies.reconfiguration.work_order import KEPT_ORDERS, WorkOrder
from linedesign.studies.table_changes import rows_without_move_cost, with_move_cost
from linedesign.views.charts.cards import cards_after, cards_before
from linedesign.views.charts.gantt import gantt
from linedesign.views.documents import line_tables
from linedesign.views.documents.handover import Handover

STEPS_IN_VIEW = 20


def show_reconfiguration(page: Page) -> None:
    if not page.tables.installed.rows:
        st.info(
            "Nothing is installed yet. Mark the project's line as installed, or list the heads on the shop "
            "floor below. Then change the demand, the products or the catalogue, and come back here.",
            icon=":material/info:",
        )
        mark_installed_button(page)
    elif page.problem is None:
        page.show_unfinished()
    else:
        _change(page, page.problem)


def installed_table(page: Page) -> None:
    st.subheader("Installed heads", anchor=False)
    with st.container(key="stacking-installed"):
        table_editor(page, "installed", height=320)


def _change(page: Page, problem: Problem) -> None:
    found = _standing(page, problem)
    if found:
        _verdict(found)
    _solve_bar(page, problem)
    solving = solve_progress(page)
    design = None if page.outdated else page.design
    handover = Handover(problem, design.line, design.result) if design and design.line else None
    if handover and handover.work_order:
        broken_rules(problem, handover.line)
        _figures(page, handover, handover.work_order, solving)
        _work_order(page, handover, handover.work_order)
    elif not solving:
        show_no_line(page)
    if found:
        _layouts(page, problem, found.line, handover)


def _solve_bar(page: Page, problem: Problem) -> None:
    """A blank move cost counts as 0, which makes any reshuffle look free. So the page asks before it solves."""
    lacking, key = len(rows_without_move_cost(page.tables)), page.key("move-cost")

    def solve() -> None:
        if lacking:
            if (cost := st.session_state.get(key)) is None:
                page.tab.errors.append("First give the cost of moving a head. Type 0 if moves are free.")
                return
            page.save(with_move_cost(page.tables, Fraction(str(cost))), "Set the move cost")
        page.solve()

    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        if lacking:
            label = plain(line_tables.priced(problem, "Cost of moving one head"))
            tip = "To take a head down, mount it on another station and set it up. It fills the blank move costs below."
            st.number_input(label, 0.0, 1e12, None, 100.0, "%.15g", key, tip, placeholder="required", width=250)
        tip = "Among changes of equal cost, it takes the one that disturbs the fewest heads."
        st.button("Find the cheapest change", None, tip, solve, type="primary", icon=":material/play_arrow:")
        if page.design and not page.outdated:
            mark_installed_button(page)
    if lacking:
        st.caption(f"No move cost is given for {counted(lacking, 'head')}. Until it is, any cost shown leaves it out.")


def _standing(page: Page, problem: Problem) -> Standing | None:
    if not takes_a_search(problem):
        return standing(problem)

    def work(_: Callable[[Standing], None], stop: threading.Event) -> Standing:
        return standing(problem, stop=stop, workers=page.tab.workers)

    def start() -> None:
        page.start_job("standing", work, tag=problem)

    if not ((job := page.job("standing")) and job.tag == problem):
        start()
    if job_progress(page, "standing", lambda _: "Checking the installed line"):
        return None
    if (job := page.job("standing")) and job.stopped:
        st.button("Check the installed line again", on_click=start)
    return job.latest if job else None


def _verdict(found: Standing) -> None:
    if found.does_the_job and found.falls_short:
        st.warning(f"**{found.verdict}**", icon=":material/warning:")
    elif found.does_the_job:
        st.success(f"**{found.verdict}**", icon=":material/check_circle:")
    elif found.does_the_job is None:
        st.warning(found.verdict, icon=":material/timer_off:")
    else:
        first, *others = (plain(each.text) for each in found.violations)
        st.warning(f"**{found.verdict}** {first}", icon=":material/warning:")
        if others:
            with st.expander(f"It breaks {counted(len(others), 'more rule')}"):
                st.markdown("".join(f"- {text}\n" for text in others[: 10 * FAULTS_SHOWN]))


def _figures(page: Page, handover: Handover, order: WorkOrder, solving: bool) -> None:
    problem, counts = handover.problem, order.counts
    currency, anew = problem.settings.currency, None
    cards = st.container()
    if not solving and not handover.violations:
        doing = "Pricing a line built from nothing"
        anew = alternative_result(page, "from-nothing", from_nothing(problem), handover.verdict, doing)
    saving = anew and CostDifference.between(anew, handover.verdict)
    shown = (
        (
            problem.cost_label,
            readable(order.total, currency),
            handover.status,
            "Stations, units and heads that are bought, moves and removals, less resale.",
        ),
        (
            "Built from nothing",
            readable(anew.cost, currency) if anew and anew.cost is not None else "–",
            proof(anew, currency) if anew else "",
            "A new line for the same job, with every head and station bought and no resale counted.",
        ),
        (
            "Saving",
            readable(saving.found, currency) if saving else "–",
            saving.proof(currency) if saving else "",
            "The new line's cost less the cost of the change.",
        ),
        (
            "Heads disturbed",
            f"{counts['move'] + counts['remove']} of {len(problem.installed)}",
            f"{counts['move']} moved, {counts['remove']} removed; {counts['buy']} bought"
            + f"; {counted(counts['duplicate station'], 'station')} duplicated" * bool(counts["duplicate station"]),
            "The installed heads that do not stay on their station.",
        ),
    )
    with cards:
        figure_cards(shown, "change")
        shortfall(handover.figures)


def _work_order(page: Page, handover: Handover, order: WorkOrder) -> None:
    st.subheader("Work order", anchor=False)
    sheet = line_tables.work(handover)
    changes = len(order.changes)
    with st.container(key="work-order"):
        if changes:
            with st.container(height="content" if changes <= STEPS_IN_VIEW else 600, border=False):
                show_sheet(replace(sheet, rows=sheet.rows[:changes]))
        kept = ", ".join(step.block for step in order.steps if step.action == "keep")
        st.markdown(plain(f"Keep in place: {kept or 'no head'}.{'' if changes else ' Nothing has to change.'}"))
        if not changes and handover.problem.settings.activation != "parallel":
            st.caption(KEPT_ORDERS)
    page.link("export", "Export the work order with the line")


def _layouts(page: Page, problem: Problem, installed: Line, handover: Handover | None) -> None:
    order = handover.work_order if handover else None
    shown = [("Before", installed, cards_before(problem, installed, order))]
    if handover and order:
        shown.append(("After", handover.line, cards_after(problem, handover.line, order)))
    timing = st.toggle("Show the timing", help="Gantt charts in place of the station cards.")
    for title, line, cards in shown:
        st.subheader(title if order else "The installed line", anchor=False)
        if timing:
            st.plotly_chart(gantt(problem, line), key=page.key(f"timing-{title}"), config=CHART_CONFIG)
        else:
            show_cards(cards, page.key(f"cards-{title}"))
