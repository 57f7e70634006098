"""Our own HTML with SVG in it, which `st.html` would strip."""

import streamlit as st

_SCRIPT = """export default function ({ data, parentElement }) {
  const holder = parentElement.querySelector("div") ?? parentElement.appendChild(document.createElement("div"));
  holder.innerHTML = data.html;
}"""


def show_drawing(html: str, key: str) -> None:
    """Nothing is sanitised: `html` must come from `views.markup.render`, which escapes users' text."""
    # Registered on each use, because the registry belongs to the running server and not to this module.
    st.components.v2.component("linedesign_drawing", js=_SCRIPT)(key=key, data={"html": html})
