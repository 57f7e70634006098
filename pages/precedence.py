"""The order of the operations, with each product's graph."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import column_guide, table_faults, table_grid
from linedesign.dashboard.widgets.graph_view import focus_controls, show_graph, size_toggle
from linedesign.views.analysis.graphs import product_graph

page = open_page("precedence")
sketch = page.validation.sketch
left, right = st.columns(2)
with left:
    table_grid(page, "precedence", height=470)
    column_guide("precedence")
with right:
    with st.container():
        table_faults(page, "precedence")
    if not (sketch.products and sketch.operations):
        st.info("The graph appears here once there are products and operations.")
        page.link("products")
        page.link("operations")
        st.stop()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = [each.name for each in sketch.products]
        tip = "Each product has a graph of its own. The Analysis page merges them."
        product = st.selectbox("Graph of product", names, key=page.key("graph-product"), help=tip, width=150)
        # A long name says enough, and the graph has little room here.
        operations = {
            each.name: each.description if len(each.name) < 10 else ""
            for each in sketch.operations
            if product in each.products
        }
        focus, reach = focus_controls(operations, page.key("precedence"))
    arcs = [(arc.before, arc.after) for arc in sketch.arcs if product in arc.products]
    inclusions = [[name for name in each.operations if name in operations] for each in sketch.inclusions]
    graph = product_graph(operations, arcs, [each for each in inclusions if len(each) > 1], focus=focus, reach=reach)
    show_graph(graph, size_toggle("precedence"))
