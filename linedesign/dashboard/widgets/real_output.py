"""What a line really makes with its stops, or that its output leaves them out."""

from fractions import Fraction

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG, show_sheet
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.output.losses import stopping_more_often
from linedesign.views.charts.output_charts import waterfall
from linedesign.views.documents.assumptions import HOW_STOPS_COME, WITHOUT_STOPS
from linedesign.views.documents.output_tables import OutputReport
from linedesign.workspace.example_stops import can_take_examples, with_example_stops
from linedesign.workspace.upgrading import namesakes

_HALF_AS_OFTEN_AGAIN = Fraction(3, 2)


def real_output(page: Page, problem: Problem, line: Line) -> None:
    if not problem.stops:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(WITHOUT_STOPS, width="stretch")
            if page.tables.stops.is_blank and can_take_examples(page.tables) and not namesakes(page.tables):
                example_stops_button(page)
            page.link("stops", "Enter stops")
        return
    real = OutputReport(problem, line)
    with st.container(border=True, key="real-output"):
        st.subheader("What the line really makes", anchor=False, help=HOW_STOPS_COME)
        st.markdown(plain(real.headline))
        for caveat in real.caveats:
            st.warning(plain(caveat), icon=":material/warning:")
        if st.toggle("If every stop came half as often again", key=page.key("more-stops"), help="50% more stops."):
            worse = OutputReport(stopping_more_often(problem, _HALF_AS_OFTEN_AGAIN), line)
            st.info(plain(worse.headline.replace("With its stops", "With 50% more stops", 1)))
        steps, products, costliest, sections = real.steps(), real.products(), real.costliest(), real.sections()
        chart, *tabs = st.tabs([steps.title, "By product", costliest.title, sections.title])
        labels, texts = zip(*steps.texts(), strict=True)
        figure = waterfall(labels, [each.end - each.start for each in real.waterfall], texts, real.span_name)
        chart.plotly_chart(figure, key=page.key("waterfall"), config=CHART_CONFIG)
        for tab, sheet in zip(tabs, (products, costliest, sections), strict=True):
            with tab:
                show_sheet(sheet)


def example_stops_button(page: Page) -> None:
    def add() -> None:
        if page.save(with_example_stops(page.tables), "Add example stops"):
            page.notify("Illustrative stops are added under Stops, and buffers under Settings. Undo takes them back.")
            page.solve()

    fits = can_take_examples(page.tables)
    tip = "Invented breakdowns, tool changes and buffer prices, to type your own over. The line is designed again."
    tip = tip if fits else "Set the time unit to s or min first."
    st.button("Add example stops", icon=":material/build:", help=tip, disabled=not fits, on_click=add)
