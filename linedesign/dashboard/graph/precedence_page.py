"""The parts of the Precedence page."""

from functools import partial

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.graph.focus import focus_controls
from linedesign.dashboard.graph.graph_component import show_graph
from linedesign.dashboard.widgets.editor import table_faults, table_grid
from linedesign.model.errors import InputError
from linedesign.views.analysis.graphs import arcs_on_cycles, operations_of, precedence_graph
from linedesign.workspace.drawn_arcs import rows_of_product, with_arc, without_arc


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
            help="With one product chosen, the graph and the table show its arcs, and what you draw is for it alone.",
            disabled=len(sketch.products) == 1,
            width=200,
        )
        product = chosen or None
        focus, reach = focus_controls(operations_of(sketch, product), page.key("precedence"))
    key = page.key("drawn-graph")
    page.tab.savers[key] = partial(_save_wishes, page, key)
    is_cyclic = page.problem is None and bool(arcs_on_cycles(sketch, product))
    editing = {"product": product, "cyclic": is_cyclic, "done": page.tab.inputs.get(key)}
    show_graph(precedence_graph(sketch, product, focus=focus, reach=reach), key, editing)
    return product


def arc_table(page: Page, product: str | None) -> None:
    left, right = st.container(key="stacking-arcs").columns([3, 2])
    with left:
        table_grid(page, "precedence", 400, rows_of_product(page.tables, product) if product else None)
        if product:
            st.caption("Only this product's rows are shown. Choose all products to type new ones.")
    with right:
        table_faults(page, "precedence")


def _save_wishes(page: Page, key: str) -> None:
    """The browser repeats each wish until it hears that it is done, so that quick clicks lose none."""
    # Streamlit can cut a run short at any call to it, so there is none after this first line.
    wishes = (st.session_state.get(key) or {}).get("wishes") or []
    ids, done = [wish["id"] for wish in wishes], page.tab.inputs.get(key)
    for wish in wishes[ids.index(done) + 1 if done in ids else 0 :]:
        page.tab.inputs[key] = wish["id"]
        if project := page.store.open(page.id):
            edit, verb = (with_arc, "Add") if wish["add"] else (without_arc, "Delete")
            before, after, product = wish["before"], wish["after"], wish["product"]
            label = f"{verb} the arc {before} → {after}" + (f" for {product}" if product else "")
            try:
                page.save(edit(project.tables, before, after, product), label, project.tables)
            except InputError as error:
                page.notify(str(error))
