"""What the Stops page says below its table."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.real_output import example_stops_button
from linedesign.studies.words import listed
from linedesign.views.documents.assumptions import HOW_STOPS_COME, WITHOUT_STOPS


def example_stops_offer(page: Page) -> None:
    if page.tables.stops.is_blank:
        st.info(f"There are no stops yet. {WITHOUT_STOPS}", icon=":material/info:")
        example_stops_button(page)
        return
    if examples := [each.name for each in page.validation.sketch.stops if each.illustrative]:
        st.warning(plain(f"Illustrative, with invented figures: {listed(examples)}. Type your own over them."))
    if page.problem and not page.problem.must_make_demand:
        st.info("A cycle time is given under Products, so the output is reported, but the line is not sized for it.")
    st.caption(HOW_STOPS_COME)
