"""From one pasted or uploaded process plan to a line."""

import streamlit as st

from linedesign.dashboard.data import import_mapping, import_page, plan_page
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.wording import ON_START
from linedesign.model.errors import InputError

page = open_page("start")
uploads = plan_page.plan_input()
if not uploads:
    plan_page.what_a_plan_needs(page)
    st.stop()

reading, outcome = st.container(key="stacking-plan").columns([3, 2], gap="medium")
reading.subheader("How it was read", anchor=False)
outcome.subheader("Demand and line", anchor=False)
columns, changes, as_read = reading.container(), reading.expander("Change the reading"), reading.container()
with changes:
    editor = st.container()
    style, code_page = import_page.reading_options()
try:
    mapping, key = import_page.mapping_of(uploads, code_page, "plan")
    with editor:
        import_mapping.sheet_editor(mapping, key, plan_page.ROLES_ON_OFFER)
    if mapping.has_plan:
        columns.caption(import_mapping.pairings(mapping.choices[0]))
        with outcome:
            plan_page.design_from_plan(page, mapping, style, as_read)
    else:
        outcome.info("Under Change the reading, take one sheet for the process plan.", icon=":material/info:")
except InputError as error:
    with as_read:
        import_page.show_refusal(error, ON_START)
