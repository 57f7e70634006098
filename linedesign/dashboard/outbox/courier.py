"""The component that carries the browser's edits, on every page."""

from pathlib import Path

import streamlit as st

from linedesign.dashboard.frame.page import Page, Tab
from linedesign.dashboard.frame.sitemap import PAGE_OF_TABLE
from linedesign.dashboard.outbox.delivery import deliver
from linedesign.workspace.workspace import Workspace

OUTBOX_SCRIPT = Path(__file__).with_name("outbox.js").read_text(encoding="utf-8")
_SCRIPT = OUTBOX_SCRIPT + Path(__file__).with_name("courier.js").read_text(encoding="utf-8")
_KEY = "courier"
_NOTICE = '<p role="status" hidden>Not saved yet: the server has not answered. This browser keeps your edits.</p>'
_STYLE = """p { position: fixed; z-index: 1000000; top: 0; left: 50%; translate: -50%; margin: 6px; padding: 6px 12px;
    border: 2px solid #e69f00; border-radius: 5px; background: var(--st-background-color); }"""


def show_courier(page: Page) -> None:
    courier = st.components.v2.component("linedesign_courier", html=_NOTICE, js=_SCRIPT, css=_STYLE)
    data = {
        "project": page.id,
        "place": page.key(page.address),
        "done": page.tab.receipts.latest(),
        "undoes": page.address in PAGE_OF_TABLE.values(),  # Elsewhere Ctrl+Z would change what is out of sight.
    }
    courier(key=_KEY, data=data, on_batch_change=lambda: receive_edits(page.workspace, page.tab))


def receive_edits(workspace: Workspace, tab: Tab) -> None:
    """Save what the browser has sent. Calling this twice does no harm."""
    # Streamlit can cut a run short at any call to it, so there is none after this first line.
    batch = (st.session_state.get(_KEY) or {}).get("batch") or {}
    deliver(workspace, tab, batch.get("edits", ()))


def save_inputs(workspace: Workspace, tab: Tab) -> None:
    """A click can cut short the run that would have saved the edit before it."""
    receive_edits(workspace, tab)
    for save in list(tab.savers.values()):
        save()
