"""Keeping, restoring and comparing named snapshots of the data and the line."""

from collections.abc import Sequence
from datetime import datetime
from itertools import count

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG, broken_rules, show_sheet
from linedesign.model.numbers import readable
from linedesign.studies.figures import FALLS_SHORT
from linedesign.tables.edits import set_setting
from linedesign.tables.schema import OFFER
from linedesign.views.charts.gantt import gantt
from linedesign.views.documents import side_by_side
from linedesign.views.documents.cost_tables import CostReport
from linedesign.views.documents.handover import Handover
from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import Scenario

_MOST_DIFFERENCES = 200


def handover_of(design: Design) -> Handover:
    assert design.line
    return Handover(design.problem, design.line, design.result)


def unused_name(page: Page, wish: str) -> str:
    taken = {scenario.name for scenario in page.store.scenarios(page.id)}
    names = (wish if number == 1 else f"{wish} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)


def keep_form(page: Page) -> None:
    design = page.design
    if design is None or design.line is None or page.outdated:
        st.info("To keep a scenario, first design a line for the present data.", icon=":material/info:")
        page.link("", "Go to the Line page")
        return
    with (
        st.form("keep", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        tip = "A scenario is a snapshot of all the tables and the line. Later edits do not change it."
        wish = st.text_input("Name for the present data and line", max_chars=80, placeholder="Base case", help=tip)
        if st.form_submit_button("Keep scenario", type="primary", icon=":material/bookmark_add:"):
            name = unused_name(page, wish.strip() or "Base case")
            page.store.keep_scenario(page.id, name, Design(page.tables, design.line, design.result))


def choose(page: Page, scenarios: Sequence[Scenario]) -> list[Scenario]:
    """List the scenarios, and return those that are ticked."""
    chosen = []
    for scenario in scenarios:
        key = page.key(f"scenario-{scenario.name}")
        kept = datetime.fromtimestamp(scenario.created).strftime("%Y-%m-%d %H:%M")
        with st.container(horizontal=True, vertical_alignment="center"):
            has_line, tip = scenario.design.line is not None, "Tick it to compare it."
            if st.checkbox(plain(scenario.name), has_line, key, tip, disabled=not has_line, width="stretch"):
                chosen.append(scenario)
            _summary(scenario.design, kept)
            tip = "Make this the project's data and line. Undo restores the present data."
            st.button("Restore", f"{key}-restore", tip, _restore, (page, scenario))
            with st.popover("Delete", key=f"{key}-menu"):
                arguments = (page.id, scenario.name)
                st.button(
                    "Delete for good",
                    f"{key}-delete",
                    "This cannot be undone.",
                    page.store.delete_scenario,
                    arguments,
                )
    return chosen


def _summary(design: Design, kept: str) -> None:
    if design.line is None:
        st.caption(f"No line · {kept}", width="content")
        return
    figures = handover_of(design).figures
    if figures.falls_short:
        st.badge(FALLS_SHORT.capitalize(), icon=":material/warning:", color="orange")
    cost = readable(figures.price.total, design.problem.settings.currency)
    if (costs := CostReport(design.problem, design.line)).on_line:
        cost += f" · {costs.money(costs.on_line.total)} a part"
    st.caption(plain(f"{cost} · {counted(figures.stations, 'station')} · {kept}"), width="content")


def _restore(page: Page, scenario: Scenario) -> None:
    tables, name = scenario.design.tables, page.tables.setting("name")
    if tables.setting("name") != name:
        tables = set_setting(tables, "name", name)
    # What was typed for the offer since then stays. A stated price, though, was for another line.
    for setting in OFFER:
        if setting != "offer_price" and (text := page.tables.setting(setting)):
            tables = set_setting(tables, setting, text)
    if page.save(tables, f"Restore {scenario.name}"):
        page.keep_design(scenario.design)
        page.notify(f"Restored: {scenario.name}")


def compare(page: Page, scenarios: Sequence[Scenario]) -> None:
    handovers = {each.name: handover_of(each.design) for each in scenarios}
    st.subheader("Results", anchor=False)
    show_sheet(side_by_side.results(handovers))
    if not all(each.verdict.cost_a_part for each in handovers.values()):
        st.caption("A scenario has a cost a part if it was kept with a write-off and a demand for each product.")
        page.link("settings", "Set the write-off", setting="write_off")
    st.subheader("What differs in the data", anchor=False)
    inputs = side_by_side.inputs(handovers)
    if inputs.rows:
        show_sheet(inputs, _MOST_DIFFERENCES)
    else:
        st.caption("Nothing: these scenarios have the same data.")
    st.subheader("Layouts", anchor=False)
    for index, (name, handover) in enumerate(handovers.items()):
        if index % 2 == 0:
            columns = st.container(key=f"stacking-{index}").columns(2)
        with columns[index % 2]:
            st.markdown(f"**{plain(name)}**")
            broken_rules(handover.problem, handover.line)
            st.plotly_chart(
                gantt(handover.problem, handover.line, width=320), key=f"layout-{index}", config=CHART_CONFIG
            )
