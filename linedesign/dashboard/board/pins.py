"""The pins, solving around them, and what they cost."""

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.save_heads import save_heads
from linedesign.dashboard.widgets.second_solve import alternative_result
from linedesign.dashboard.widgets.simulating import without_waiting
from linedesign.dashboard.widgets.solve_progress import show_no_line, solve_progress
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.output.rule import check
from linedesign.studies.alternative import cost_of_pins, pinned_heads, without_pins
from linedesign.studies.table_changes import set_pin
from linedesign.studies.why_not.causes import pin_text
from linedesign.workspace.saved_line import Design

PINS_LISTED = 30


def pin_buttons(page: Page, problem: Problem) -> None:
    pinned = pinned_heads(problem)

    def solve() -> None:
        draft = page.draft
        with without_waiting(page):
            is_better_start = draft.line != (page.design and page.design.line) and not check(problem, draft.line)
        if is_better_start:
            page.keep_design(Design(page.tables, draft.line))  # The solve starts from the project's line.
        draft.follow_project()
        page.solve()

    tip = "Find the cheapest line that keeps the pins. Other heads may move. Step back returns to this line."
    label = "Re-solve around the pins" if pinned else "Re-solve"
    st.button(label, "board-solve", tip, solve, type="primary", icon=":material/play_arrow:")
    with st.popover(counted(len(pinned), "pin"), icon=":material/push_pin:"):
        _list_pins(page, pinned)


def pins_outcome(page: Page, problem: Problem) -> None:
    if solve_progress(page) or show_no_line(page) or not pinned_heads(problem):
        return
    if text := _what_they_cost(page, problem):
        st.markdown(f":material/push_pin: {text}")


def _what_they_cost(page: Page, problem: Problem) -> str:
    result = page.design.result if page.design and not page.outdated else None
    if result is None:
        return "Re-solve to see what the pins cost."
    free = alternative_result(page, "without-pins", without_pins(problem), result, "Solving without the pins")
    difference = free and cost_of_pins(result, free)
    if not free or not difference or free.cost is None:
        return ""
    currency = problem.settings.currency
    without = f"({difference.proof(currency)}). Without them the line costs {readable(free.cost, currency)}."
    return f"**The pins cost {plain(readable(difference.found, currency))}** {plain(without)}"


def _list_pins(page: Page, pinned: list[Block]) -> None:
    def release(*blocks: Block) -> None:
        tables = page.tables
        for block in blocks:
            tables = set_pin(tables, block)
        save_heads(page, tables, f"Release {counted(len(blocks), 'pin')}")

    st.caption("A pin requires a head, bans it or fixes it to a station. Choose a head on the board to pin it.")
    for block in pinned[:PINS_LISTED]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"{block.name} is {pin_text(block)}", width="stretch")
            st.button("Release", page.key(f"release-{block.name}"), "The solver decides.", release, (block,))
    if len(pinned) > 1:
        st.button("Release all", help="Undo brings them back.", on_click=release, args=tuple(pinned))
    page.link("heads", "Pin any head in the catalogue")
