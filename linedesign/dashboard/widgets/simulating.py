"""Keeps a long simulation from holding up a page."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.output.rates import answered_by
from linedesign.workspace.simulations import Simulations


@contextmanager
def simulating(page: Page) -> Iterator[None]:
    """For all of a page that shows or checks lines. Above it stands what is still simulated, with Stop."""
    notice = st.container()
    with without_waiting(page) as simulations:
        yield
    if not simulations.unfinished:
        return

    def start() -> None:
        page.start_job(_kind(page), simulations.finish, tag=simulations.unfinished)

    if simulations.need_a_job:
        start()
    with notice:
        running = "Simulating the stops. Until that ends, the output below has a wider interval"
        if not job_progress(page, _kind(page), lambda _: running):
            with st.container(horizontal=True, vertical_alignment="center"):
                text = "The simulation was stopped. The output below has the wider interval reached so far."
                st.warning(text, icon=":material/stop_circle:")
                st.button("Simulate to the end", on_click=start)


@contextmanager
def without_waiting(page: Page) -> Iterator[Simulations]:
    """For a button's callback, which runs before the page."""
    simulations = Simulations(page.job(_kind(page)))
    with answered_by(simulations.answer):
        yield simulations


def _kind(page: Page) -> str:
    """Two tabs with different lines would keep replacing each other's job."""
    return f"simulation-{page.tab.id}"
