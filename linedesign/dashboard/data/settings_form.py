"""The line's settings as a form. Each input is text, read by the same parser as a file."""

import streamlit as st

from linedesign.dashboard.data.setting_groups import GROUPS
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.grid.columns import with_unit
from linedesign.dashboard.outbox.courier import receive_edits
from linedesign.dashboard.text import plain
from linedesign.dashboard.wording import CHOICE_HELP, CHOICE_PHRASES
from linedesign.studies.figures import takts_too_slow_for_demand
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.schema import SETTINGS
from linedesign.workspace.editing import without_thousands_commas


def setting_inputs(page: Page) -> None:
    """Those that have an effect on this project, and any that is wrong."""
    wrong = {fault.setting for fault in page.validation.faults}
    for question, settings in GROUPS.items():
        names = [name for name, has_effect in settings.items() if has_effect(page.validation.sketch) or name in wrong]
        if not names:
            st.empty()  # So the groups below keep their places.
            continue
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{question}**")
            with st.container(horizontal=True, key=f"inputs-{next(iter(settings))}"):
                for name in names:
                    _setting_input(page, name)


def _setting_input(page: Page, name: str) -> None:
    setting, key, stored = SETTINGS[name], page.key(f"setting-{name}"), page.tables.setting(name)
    shown = page.tab.inputs
    # A new text input starts from its default. A value sent through the session state is applied a moment after
    # the input appears, and in a busy browser would wipe out what was typed meanwhile.
    send = shown.get(key) != stored if key in st.session_state else bool(setting.choices)
    if send:
        st.session_state[key] = stored
    shown[key] = stored

    def save() -> None:
        receive_edits(page.workspace, page.tab)  # The outbox may hold what was typed here before.
        typed = st.session_state.get(key)
        if typed is not None and typed != shown[key] and (project := page.store.open(page.id)):
            base, shown[key] = set_setting(project.tables, name, shown[key]), typed
            line, readings = without_thousands_commas(base, "line", set_setting(base, name, typed).line)
            page.save(base.with_table("line", line), f"Set {setting.label.lower()}", base)
            for reading in readings:
                page.notify(reading)

    page.tab.savers[key] = save
    label, tip = plain(with_unit(page.tables, setting)), plain(CHOICE_HELP.get(name, setting.help))
    if setting.choices:
        # A blank stands for the default; a value from a file stays on offer, however it is spelled.
        default = setting.default if stored == setting.default else ""
        others = [each for each in setting.choices if each != setting.default]
        options = list(dict.fromkeys([default, *others, stored]))
        phrases = CHOICE_PHRASES[name] | {"": CHOICE_PHRASES[name][setting.default]}
        st.selectbox(label, options, format_func=lambda o: phrases.get(o, o), key=key, help=tip, on_change=save)
    else:
        hint = "required" if setting.required else setting.default or ("no limit" if "max_" in name else "")
        st.text_input(
            label, "" if send else stored, key=key, help=tip, placeholder=hint, on_change=save, autocomplete="off"
        )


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
