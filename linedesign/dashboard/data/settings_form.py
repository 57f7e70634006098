"""The line's settings as a form."""

import streamlit as st

from linedesign.dashboard.data.setting_groups import GROUPS
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.setting_input import setting_input
from linedesign.studies.figures import takts_too_slow_for_demand
from linedesign.studies.words import listed
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.schema import COSTING, SETTINGS


def setting_inputs(page: Page) -> None:
    """Those that have an effect, and any that is wrong. A link to a setting brings its group to the top."""
    wrong = {fault.setting for fault in page.validation.faults}
    illustrative = page.validation.sketch.settings.costing.illustrative
    sought = st.query_params.get("setting", "")
    near = COSTING if sought in COSTING else (sought,)
    groups = sorted(GROUPS.items(), key=lambda group: (sought not in group[1], group[1].keys().isdisjoint(near)))
    for question, settings in groups:
        names = [name for name, has_effect in settings.items() if has_effect(page.validation.sketch) or name in wrong]
        if not names:
            st.empty()  # So the groups below keep their places.
            continue
        with st.container(border=True, gap="xsmall"):
            examples = [SETTINGS[name].label for name in names if name in illustrative]
            mark = f" :orange-badge[Examples] :small[{plain(listed(examples))}]" * bool(examples)
            st.markdown(f"**{question}**{mark}")
            with st.container(horizontal=True, key=f"inputs-{next(iter(settings))}"):
                for name in names:
                    setting_input(page, name)


def share_period_offer(page: Page) -> None:
    """A file's default gives each product the whole period. That surprises whoever has typed a year's demands."""
    demands = [cell for cell in page.tables.products.column("demand") if cell.strip()]
    takts = [cell for cell in page.tables.products.column("cycle_time") if cell.strip()]
    if len(demands) < 2 or takts or page.tables.setting("period_use"):
        return

    def share() -> None:
        page.save(set_setting(page.tables, "period_use", "shared"), "Share the period")

    st.info("Each takt gives its product the whole period. Must the line make all of them in the same period?")
    tip = "The takt then follows from the total demand."
    st.button("Share the period", help=tip, on_click=share)


def follow_demand_offer(page: Page) -> None:
    """A cycle time counts instead of the demand, also one that was adopted long ago and is now too slow."""
    given = takts_too_slow_for_demand(page.problem) if page.problem else []
    if not given:
        return

    def clear() -> None:
        tables = page.tables
        for each in given:
            tables = set_cell(tables, "products", each.row, "cycle_time", "")
        page.save(tables, "Clear the cycle times")

    st.warning("A cycle time counts instead of the demand, and at these the demand does not fit in the period.")
    st.button("Let the demand set the takt", help="Clear the cycle time of each product with a demand.", on_click=clear)
