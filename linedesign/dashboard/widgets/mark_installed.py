"""The button that makes the project's line the installed one."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.widgets.save_heads import save_heads
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.studies.table_changes import mark_installed


def mark_installed_button(page: Page) -> None:
    line = page.design and page.design.line
    marked = mark_installed(page.tables, line) if line and _can_be_listed(page.problem, line) else page.tables

    def mark() -> None:
        if save_heads(page, marked, "Mark the line as installed"):
            page.notify("Marked as installed. From now on, a line costs what it takes to change this one.")
            page.solve()

    st.button(
        "Mark as installed",
        icon=":material/factory:",
        help="Record this line as the one on the shop floor. A solve then finds the cheapest change to it. "
        "Built heads join the catalogue, and go on following the plan.",
        disabled=marked == page.tables,
        on_click=mark,
    )


def _can_be_listed(problem: Problem | None, line: Line) -> bool:
    """A built head that cannot be built would be of no use in the catalogue."""
    if not any(head.head_type for _, _, head in line.placements()):
        return True
    return problem is not None and all(each.rule != "built_head" for each in check(problem, line))
