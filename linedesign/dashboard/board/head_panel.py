"""The inputs beside the board. They do all that dragging does, and more, from the keyboard."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.studies import hand_edits
from linedesign.studies.hand_edits import Place
from linedesign.studies.table_changes import set_pin

SELECTED = "board-head"


@dataclass(frozen=True)
class HeadPanel:
    page: Page
    problem: Problem
    line: Line

    def show(self) -> None:
        change, add = st.tabs(["Change a head", "Add a head"])
        with change:
            self._chosen_head()
        with add:
            self._new_head()

    def _chosen_head(self) -> None:
        names = list(dict.fromkeys(each.block for _, _, each in self.line.placements()))
        tip = "Choose it here, or click it on the board."
        name = st.selectbox("Spindle head", names, None, key=self.page.key(SELECTED), help=tip)
        place = hand_edits.place_of(self.line, name) if name else None
        head = hand_edits.head_at(self.line, place) if place else None
        if not place or not head:
            st.caption("Choose a head to move, swap, remove or pin it.")
            return
        block = self.problem.block_named.get(head.block)
        if block:
            self._pins(block, place[0])
        self._position(head.block, place)
        if block and (self.problem.settings.partial_blocks or set(head.operations) != set(block.operations)):
            self._operations(block, head)
        self._swap(head)

    def _pins(self, block: Block, station: int) -> None:
        def pin(label: str, use: str = "", at: int | None = None) -> None:
            self.page.save(set_pin(self.page.tables, block, use, at), f"{label} {block.name}")

        choices = (
            ("Fix here", "", station, f"Every solve puts this head on station {station}."),
            ("Require", "must", None, "Every solve uses this head, on any station."),
            ("Ban", "never", None, "No solve uses this head."),
            ("Release", "", None, "Take the pin off: the solver decides."),
        )
        with st.container(horizontal=True, gap="xsmall"):
            for label, use, at, tip in choices:
                current = (block.use or "", block.station) == (use, at)
                st.button(label, help=tip, on_click=pin, args=(label, use, at), disabled=current)

    def _position(self, name: str, place: Place) -> None:
        # The keys hold the place, so that the inputs follow a drag.
        keys = [self.page.key(f"board-{part}-{name}-{place}") for part in ("station", "position")]

        def move(line: Line, source: Place) -> Line:
            return hand_edits.move_head(line, source, (st.session_state[keys[0]], st.session_state[keys[1]]))

        left, right = st.columns(2)
        with left:
            self._station_input("Station", place[0], keys[0], self._editing(name, move))
        positions = range(1, len(self.line.stations[place[0] - 1]) + 1)
        tip = "Its turn among the heads of the station."
        right.selectbox("Position", positions, place[1] - 1, key=keys[1], help=tip, on_change=self._editing(name, move))

    def _operations(self, block: Block, head: Placement) -> None:
        key = self.page.key(f"board-operations-{head}")
        st.multiselect(
            "Operations that it performs",
            block.operations,
            [name for name in head.operations if name in block.operations],
            key=key,
            help="The spindles for its other operations stay idle. Time and cost stay the same.",
            on_change=self._editing(
                block.name, lambda line, place: hand_edits.set_operations(line, place, st.session_state[key])
            ),
        )

    def _swap(self, head: Placement) -> None:
        other = self._catalogue_input("Swap it for", head.operations, f"board-swap-{head.block}")

        def swap(line: Line, place: Place) -> Line:
            name = st.session_state[self.page.key(f"board-swap-{head.block}")]
            if not name:
                return line
            st.session_state[self.page.key(SELECTED)] = name
            return hand_edits.swap_head(self.problem, line, place, name)

        with st.container(horizontal=True, gap="xsmall"):
            tip = "Put the chosen head from the catalogue in this one's place."
            st.button("Swap", help=tip, disabled=not other, on_click=self._editing(head.block, swap))
            tip = "It stays in the catalogue."
            st.button("Take off the line", help=tip, on_click=self._editing(head.block, hand_edits.remove_head))

    def _new_head(self) -> None:
        missing = hand_edits.missing_operations(self.problem, self.line)
        name = self._catalogue_input("From the catalogue", missing, "board-new")
        key = self.page.key("board-new-station")
        self._station_input("To station", max(1, len(self.line.stations)), key)

        def add(line: Line) -> Line:
            chosen = st.session_state[self.page.key("board-new")]
            last = (st.session_state[key], len(self.problem.blocks))
            return hand_edits.add_head(self.problem, line, chosen, last) if chosen else line

        tip = "It runs last on that station."
        st.button("Add the head", help=tip, disabled=not name, on_click=partial(self.page.draft.change, add))

    def _station_input(self, label: str, current: int, key: str, on_change: Callable[[], None] | None = None) -> None:
        count = len(self.line.stations)
        st.selectbox(
            label,
            range(1, count + 2),
            current - 1,
            format_func=lambda number: str(number) if number <= count else f"{number} (new)",
            key=key,
            help="Counted from the start of the line.",
            on_change=on_change,
        )

    def _catalogue_input(self, label: str, wanted: Iterable[str], key: str) -> str | None:
        settings = self.problem.settings
        labels = {
            block.name: f"{block.name} · {', '.join(block.operations)} · "
            f"{readable(block.time, settings.time_unit)} · {readable(block.cost, settings.currency)}"
            for block in hand_edits.spare_heads(self.problem, self.line, wanted)
        }
        tip = "Name, operations, time and price. The heads that fit best come first; type to search."
        return st.selectbox(label, list(labels), None, lambda name: labels.get(name, name), self.page.key(key), tip)

    def _editing(self, name: str, edit: Callable[[Line, Place], Line]) -> Callable[[], None]:
        """A callback that edits this head wherever it is by then."""

        def where_it_is(line: Line) -> Line:
            place = hand_edits.place_of(line, name)
            return edit(line, place) if place else line

        return partial(self.page.draft.change, where_it_is)
