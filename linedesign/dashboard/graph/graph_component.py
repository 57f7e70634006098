"""A graph in the browser. Streamlit's own Graphviz lays it out unseen, and graph.js shows the result."""

from pathlib import Path
from typing import Any

import streamlit as st

from linedesign.dashboard.outbox.courier import OUTBOX_SCRIPT
from linedesign.views.analysis.sketch import Drawing

_SCRIPT = OUTBOX_SCRIPT + Path(__file__).with_name("graph.js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_name("graph.css").read_text(encoding="utf-8")
_EDITOR_HEIGHT = 460
"""Held free from the start, so that the table below does not jump. graph.js fills it."""


def show_graph(drawing: Drawing, key: str, editing: dict[str, Any] | None = None) -> None:
    """With `editing`, arcs can be drawn and deleted: graph.js says what it holds."""
    # Registered on each use, because the registry belongs to the running server and not to this module.
    viewer = st.components.v2.component("linedesign_graph", js=_SCRIPT, css=_STYLE)
    data = {"id": drawing.id, "titles": dict(drawing.titles), "downwards": drawing.downwards, "editing": editing}
    with st.container(gap=None):
        viewer(key=key, data=data, height=_EDITOR_HEIGHT if editing else "content")
        # A new chart for each drawing: one that is turned into the next can lose its arrowheads.
        with st.container(key=f"unseen-{key}-{drawing.id}"):
            st.graphviz_chart(drawing.source)
