"""Graphs that stay readable when large: a focus on one operation, and a frame that scrolls."""

from collections.abc import Mapping

import graphviz
import streamlit as st

from linedesign.views.analysis.graphs import gloss

MOST_WITHOUT_FOCUS = 60

# Streamlit shrinks a graph to the page and has no zoom.
_FULL_SIZE = """<style>
.st-key-full-size-graph [data-testid="stGraphVizChart"] { overflow: auto; max-height: 75vh; display: block; }
.st-key-full-size-graph [data-testid="stGraphVizChart"] svg { max-width: none; max-height: none; }
</style>"""


def focus_controls(operations: Mapping[str, str], key: str) -> tuple[str | None, int]:
    """The operation in focus, if any, and how many arcs to follow from it. A large graph starts focused."""
    focus = st.selectbox(
        "Focus on operation",
        ["", *operations],
        index=int(len(operations) > MOST_WITHOUT_FOCUS),
        format_func=lambda name: f"{name} {gloss(name, operations[name])}".strip() if name else "Whole graph",
        key=f"{key}-focus",
        help="Draw only what comes shortly before and after this operation.",
        width=260,
    )
    reach = st.number_input(
        "Arcs away",
        min_value=1,
        max_value=20,
        value=2,
        key=f"{key}-reach",
        help="How many arcs to follow from the operation in focus, in each direction.",
        disabled=not focus,
        width=130,
    )
    return focus or None, reach


def size_toggle(key: str) -> bool:
    tip = "Draw the graph at full size, with scroll bars, instead of shrinking it to the page."
    return st.toggle("Full size", key=f"{key}-full-size", help=tip)


def show_graph(graph: graphviz.Digraph, full_size: bool = False) -> None:
    """One graph on a page may be at full size."""
    with st.container(border=True, key="full-size-graph" if full_size else None):
        if full_size:
            st.html(_FULL_SIZE)
        st.graphviz_chart(graph)
