"""The inputs that narrow a graph down to the neighbourhood of one operation."""

from collections.abc import Mapping

import streamlit as st

from linedesign.views.analysis.graphs import gloss
from linedesign.views.analysis.sketch import MOST_NODES


def focus_controls(operations: Mapping[str, str], key: str) -> tuple[str | None, int]:
    """The operation in focus, if any, and how many arcs to follow from it. A huge graph starts focused."""
    focus = st.selectbox(
        "Focus on operation",
        ["", *operations],
        index=int(len(operations) > MOST_NODES),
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
