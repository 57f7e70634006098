"""The parts of the Board page."""

from functools import partial
from pathlib import Path

import streamlit as st

from linedesign.dashboard.board.board_component import Action, show_cards
from linedesign.dashboard.board.buffer_panel import buffer_panel
from linedesign.dashboard.board.head_panel import SELECTED, HeadPanel
from linedesign.dashboard.board.pins import pin_buttons, pins_outcome
from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.real_output import real_output
from linedesign.dashboard.widgets.result_panel import broken_rules, layout_charts
from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.output.rule import check
from linedesign.studies import hand_edits
from linedesign.studies.figures import FALLS_SHORT, figures, proof
from linedesign.tables.limits import FILE_MEGABYTES
from linedesign.tables.line_file import read_line
from linedesign.views.charts.cards import station_cards
from linedesign.workspace.saved_line import Design

_STYLE = Path(__file__).with_name("page.css")


def show_board(page: Page, problem: Problem) -> None:
    line = page.draft.line
    st.html(_STYLE)
    with st.container(horizontal=True, gap="xsmall"):
        pin_buttons(page, problem)
        _line_buttons(page, problem, line)
    with st.container():
        pins_outcome(page, problem)
    left, right = st.columns([5, 2.2])
    with left:
        st.markdown(_status(page, problem, line))
        selected = st.session_state.get(page.key(SELECTED))
        show_cards(
            station_cards(problem, line), page.key("board"), partial(_act, page, problem), selected, problem.settings
        )
        st.caption(_instructions(problem))
    with right, st.container(key="board-panel"):
        with st.container(key="board-rules"):
            if line.stations:
                broken_rules(problem, line)
        HeadPanel(page, problem, hand_edits.unit_by_unit(problem, line)).show()
    if any(line.stations):
        buffer_panel(page, problem, line)
        if problem.stops:
            real_output(page, problem, line)
    if any(line.stations) and st.toggle("Show the timing", help="The same line as a Gantt or load chart."):
        layout_charts(problem, line, page.key("board-timing"))


def _instructions(problem: Problem) -> str:
    sentences = {
        "Drag a head to another place, or reach it with Tab and use the arrow keys: left and right for the station, "
        "up and down for its turn.": True,
        "Drop it on the middle of another, or press Shift with up or down, to start them together.": (
            problem.settings.activation == "mixed"
        ),
        "A head goes to the unit on its own side; two or more there take turns on a turret.": (
            problem.settings.activation == "by_side"
        ),
        "Drag an operation to another built head, or to a free place to split it off.": bool(problem.head_types),
        "The bars show each product's time, divided by the station's copies, against its takt.": True,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _act(page: Page, problem: Problem, action: Action) -> None:
    page.draft.change(partial(hand_edits.keeping_turns, problem, partial(_after, problem, action)))
    if "head" in action:
        st.session_state[page.key(SELECTED)] = action["head"]


def _after_drag(problem: Problem, action: Action, line: Line) -> Line:
    source, target = (tuple(action[end]) for end in ("from", "to"))
    named = {source: action["head"]} | ({target: action["onto"]} if "onto" in action else {})
    there = {place: head.block for place in named if (head := hand_edits.head_at(line, place))}
    if there != named:
        return line
    operation = action.get("operation")
    if "onto" in action and operation:
        return hand_edits.move_operation(line, operation, source, target)
    if "onto" in action:
        return hand_edits.start_together(line, source, target)
    if operation:
        types = hand_edits.suitable_head_types(problem, [operation])
        return hand_edits.split_off(problem, line, operation, source, target, types[0]) if types else line
    return hand_edits.move_head(line, source, target, hand_edits.starts_all_together(problem))


def _after(problem: Problem, action: Action, line: Line) -> Line:
    """An action that was made on an older picture of the board changes nothing."""
    if action["kind"] == "move":
        return _after_drag(problem, action, line)
    if action["kind"] == "copies":
        return hand_edits.set_copies(line, action["station"], action["copies"])
    if action["kind"] == "add_station":
        return hand_edits.add_station(line, action["station"])
    if action["kind"] == "remove_station" and hand_edits.end_of(line, action["station"])[1] == 1:
        return hand_edits.remove_station(line, action["station"])
    return line


def _status(page: Page, problem: Problem, line: Line) -> str:
    if not line.stations:
        return "**The board is empty.** Press Re-solve, upload a line, or add heads one by one."
    design, currency, cost = page.design, problem.settings.currency, price(problem, line).total
    broken = len(check(problem, line))
    parts = [
        f"**{problem.cost_label} {plain(readable(cost, currency))}**",
        counted(len(line.stations), "station")
        + f" ({len(line.stations) + line.extra_copies} with copies)" * bool(line.extra_copies),
        f":red-badge[:material/error: Breaks {counted(broken, 'rule')}]"
        if broken
        else ":green-badge[:material/check: Keeps every rule]",
    ]
    if figures(problem, line).falls_short:
        parts.append(f":orange-badge[:material/warning: {FALLS_SHORT.capitalize()}]")
    if design and design.line == line:
        solved = design.result and not page.outdated and plain(proof(design.result, currency))
        parts.append(f"the project's line, {solved or ('outdated' if design.result else 'hand-made')}")
    elif design and design.line:
        more = cost - price(problem, design.line).total
        amount = f"{plain(readable(abs(more), currency))} {'more' if more > 0 else 'less'} than"
        parts.append(f"hand-made, {amount if more else 'at the same cost as'} the project's line")
    else:
        parts.append("hand-made")
    return " · ".join(parts)


def _line_buttons(page: Page, problem: Problem, line: Line) -> None:
    draft, current = page.draft, page.design and page.design.line

    def adopt() -> None:
        page.keep_design(Design(page.tables, draft.line))
        page.notify("This is now the project's line. Exports name every rule that it breaks.")

    st.button(
        "Step back",
        icon=":material/undo:",
        help="Take back the last change on the board. For a pin, use Undo in the sidebar.",
        disabled=not draft.can_step_back,
        on_click=draft.step_back,
    )
    st.button(
        "Show the project's line",
        icon=":material/view_timeline:",
        help="Start again from the line on the Line page. Step back returns to this one.",
        disabled=not current or current == line,
        on_click=draft.follow_project,
    )
    st.button(
        "Use as the project's line",
        icon=":material/back_hand:",
        help="Show this line on the Line page and in the exports, flagged with any rule that it breaks.",
        disabled=not any(line.stations) or (current == line and not page.outdated),
        on_click=adopt,
    )
    with st.popover("Upload a line", icon=":material/upload:"):
        _upload(page, problem)


def _upload(page: Page, problem: Problem) -> None:
    key = page.key("board-upload")

    def load() -> None:
        if (file := st.session_state[key]) is None:
            return
        try:
            uploaded = read_line(problem, file.name, file.getvalue())
        except InputError as error:
            page.tab.errors += [f"{file.name} was not loaded. {fault}" for fault in error.faults[:FAULTS_SHOWN]]
        else:
            page.draft.change(lambda _: uploaded)
            page.notify(f"{file.name} is on the board.")

    tip = "A row for each head, in order: station and block; where needed, operations, head_type, step, copies, buffer."
    st.file_uploader(
        "A line as CSV or workbook",
        ["csv", "txt", "xlsx"],
        key=key,
        help=tip,
        on_change=load,
        max_upload_size=FILE_MEGABYTES,
    )
