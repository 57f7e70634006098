"""The Analysis page's steps that are graphs."""

import streamlit as st

from linedesign.dashboard.analysis.step_parts import controls, product_choice, text_table
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.graph.focus import focus_controls
from linedesign.dashboard.graph.graph_component import show_graph
from linedesign.dashboard.text import counted, plain
from linedesign.family.bits import bit_set
from linedesign.family.circuits import Circuit
from linedesign.family.reductions import circuit_text
from linedesign.studies.analysis import Analysis
from linedesign.views.analysis import analysis_tables as tables
from linedesign.views.analysis.block_graphs import block_graph, blocks_to_draw, circuit_graph
from linedesign.views.analysis.graphs import merged_graph, operations_of, precedence_graph, superposed_graph

_LEGEND = (
    "Grey arc: every product has it. Coloured arc: only the products named on it. "
    "Amber, with a double border: {}. Dashed frame: an inclusion set, whose operations share a station."
)


def products(page: Page, analysis: Analysis) -> None:
    problem = analysis.problem
    st.write("Each product has its own operations, precedence graph and takt.")
    with controls():
        product = st.selectbox(
            "Product", list(problem.cycle_times), key=page.key("own"), help="Whose graph to draw.", width=200
        )
        focus, reach = focus_controls(operations_of(problem, product), page.key("analysis"))
    show_graph(precedence_graph(problem, product, focus=focus, reach=reach), "products")
    st.caption("Dashed frame: an inclusion set, whose operations share a station.")
    text_table(tables.products(analysis))


def superposed(page: Page, analysis: Analysis) -> None:
    st.write(
        "All products' arcs on one graph. Where products order operations in contrary ways, the arcs form a "
        "cycle, and one spindle head must do those operations at once: they are a **macro-operation**."
    )
    with controls():
        product = product_choice(page, analysis)
        focus, reach = focus_controls(operations_of(analysis.problem, product), page.key("analysis"))
    graph = superposed_graph(analysis.problem, analysis.family, product=product, focus=focus, reach=reach)
    show_graph(graph, "superposed")
    st.caption(_LEGEND.format("part of a macro-operation"))
    _macro_operations(analysis)


def merged(page: Page, analysis: Analysis) -> None:
    st.write(
        "The family as one product. Operations that products order in contrary ways become one "
        "**macro-operation**, which a single spindle head must do. "
        "Arcs that a longer path implies are deleted."
    )
    with controls():
        product = product_choice(page, analysis)
        focus, reach = focus_controls(operations_of(analysis.problem, product), page.key("analysis"))
        redundant = st.toggle("Redundant arcs", key=page.key("redundant"), help="Draw the deleted arcs, dotted.")
    graph = merged_graph(
        analysis.problem, analysis.family, product=product, focus=focus, reach=reach, redundant=redundant
    )
    show_graph(graph, "merged")
    st.caption(_LEGEND.format("a macro-operation"))
    _macro_operations(analysis)
    st.markdown(f"**Redundant arcs:** {plain(tables.listed(tables.redundant_arcs(analysis), 60))}")
    st.subheader("Merged inclusions and exclusions", anchor=False)
    st.caption(
        "An inclusion set grows to whole macro-operations, and sets that meet are united. "
        "An exclusion is dropped if one of its heads splits a macro-operation, is too slow or is banned."
    )
    text_table(tables.station_rules(analysis), "None.")


def circuits(page: Page, analysis: Analysis) -> None:
    st.write(
        "A spindle head (a block, in the chapter) must run before another if it does an operation that "
        "directly precedes one of the other's. Heads that form a **circuit** cannot all be in one line."
    )
    if analysis.problem.settings.partial_blocks:
        st.info("Heads may be partly used here, so a circuit only forbids using all its heads in full.")
    if analysis.problem.head_types:
        st.info("Only the heads of the catalogue are shown here, not those that can be built.")
    if not analysis.reductions.graph.blocks:
        st.info("No head of the catalogue is usable. The next step says why.")
        return
    circuit = _circuit_choice(page, analysis)
    if circuit:
        show_graph(circuit_graph(analysis, circuit), "circuit")
        text_table(tables.circuit_steps(analysis, circuit))
        units = [analysis.head_index.units[block] for block in circuit]
        if bit_set(unit for each in units for unit in each).bit_count() < sum(map(len, units)):
            st.caption("Some of these heads also share an operation, which keeps them apart in any case.")
    _block_graph(page, analysis, circuit)


def _circuit_choice(page: Page, analysis: Analysis) -> Circuit:
    found = analysis.circuits
    if not found.shortest:
        st.info("The circuits are too long to list." if found.blocks else "The heads form no circuit.")
        return ()
    count = len(found.shortest)
    circuit: Circuit = st.selectbox(
        f"Circuit ({count} in all)" if found.complete else f"Circuit (the shortest {count}; there may be more)",
        found.shortest,
        format_func=lambda each: circuit_text(analysis.head_index, each),
        key=page.key("circuit"),
        help="Pick one to see the arcs between operations that make it.",
        width=520,
    )
    return circuit


def _block_graph(page: Page, analysis: Analysis, circuit: Circuit) -> None:
    usable = analysis.reductions.graph.blocks
    st.subheader("Graph of the heads", anchor=False)
    with controls():
        name = st.selectbox(
            "Focus on head",
            ["", *analysis.head_index.names(usable)],
            format_func=lambda name: name or "No focus",
            key=page.key("head"),
            help="Draw this head with those directly before and after it.",
            width=260,
        )
    focus = analysis.head_index.position.get(name)
    show_graph(block_graph(analysis, circuit, focus), "heads")
    st.caption(
        f"{len(blocks_to_draw(analysis, circuit, focus))} of {counted(usable.bit_count(), 'head')} drawn, "
        f"each with its operations; {analysis.circuits.blocks.bit_count():,} lie on a circuit. "
        "Bold arrows: the circuit picked above. Dashed arrows: on other circuits."
    )


def _macro_operations(analysis: Analysis) -> None:
    st.markdown(f"**Macro-operations:** {plain(tables.macro_operations(analysis))}")
