"""The input of one setting. It is text, read by the same parser as a file, and saved as it is left."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.grid.columns import with_unit
from linedesign.dashboard.outbox.courier import receive_edits
from linedesign.dashboard.text import plain
from linedesign.dashboard.wording import CHOICE_HELP, CHOICE_PHRASES
from linedesign.tables.edits import set_setting
from linedesign.tables.schema import SETTINGS
from linedesign.workspace.editing import without_thousands_commas

_HINTS = {
    "cnc_availability": "as the line's",
    "offer_date": "today",
    "offer_margin": "such as 20%",
    "offer_scope": "such as: Transfer and controls; Commissioning",
    "offer_exclusions": "such as: Cutting tools; Foundations; Coolant plant",
    "offer_terms": "such as: Delivery in 40 weeks; Valid for 60 days",
}


def setting_input(page: Page, name: str) -> None:
    """The outbox knows it by its key, so what is typed in it outlives a reload on any page."""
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
        hint = (
            "required"
            if setting.required
            else setting.default or ("no limit" if "max_" in name else _HINTS.get(name, ""))
        )
        st.text_input(
            label, "" if send else stored, key=key, help=tip, placeholder=hint, on_change=save, autocomplete="off"
        )
