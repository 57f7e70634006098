"""The parts of the Precedence page."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.graph.focus import focus_controls
from linedesign.dashboard.graph.graph_component import show_graph
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.editor import table_faults, table_grid
from linedesign.views.analysis.graphs import arcs_on_cycles, operations_of, precedence_graph


def drawable_graph(page: Page) -> str | None:
    """Draw the graph with its inputs. Return the product that is chosen, if any."""
    sketch = page.validation.sketch
    if not (sketch.products and sketch.operations):
        st.info("The graph appears here once there are products and operations.")
        page.link("products")
        page.link("operations")
        return None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Product",
            ["", *(each.name for each in sketch.products)],
            format_func=lambda name: name or "All products",
            key=page.key("graph-product"),
            help="With one product chosen, the graph and the table show its arcs, and edits are for it alone.",
            disabled=len(sketch.products) == 1,
            width=200,
        )
        product = chosen or None
        focus, reach = focus_controls(operations_of(sketch, product), page.key("precedence"))
    is_cyclic = page.problem is None and bool(arcs_on_cycles(sketch, product))
    editing = {"project": page.id, "product": product, "cyclic": is_cyclic}
    show_graph(precedence_graph(sketch, product, focus=focus, reach=reach), page.key("drawn-graph"), editing)
    return product


def arc_table(page: Page, product: str | None) -> None:
    left, right = st.container(key="stacking-arcs").columns([3, 2])
    with left:
        table_grid(page, "precedence", 400, product)
        if product:
            st.caption(
                plain(f"Only the arcs of {product} are shown and changed. A row that it shares with others is split.")
            )
    with right:
        table_faults(page, "precedence")
