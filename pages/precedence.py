"""The order of the operations, as a graph to draw on and as a table."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.graph.precedence_page import arc_table, drawable_graph

page = open_page("precedence")
# A link to a row of the table should land on it.
linked = st.query_params.get("table") == "precedence"
first, second = st.container(), st.container()
with second if linked else first:
    product = drawable_graph(page)
with first if linked else second:
    arc_table(page, product)
