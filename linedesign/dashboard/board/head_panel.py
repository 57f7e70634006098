"""The inputs beside the board. They do all that dragging does, and more, from the keyboard."""

from collections.abc import Iterable

import streamlit as st

from linedesign.dashboard.board.built_head_inputs import BuiltHeadInputs
from linedesign.dashboard.board.line_inputs import LineInputs
from linedesign.dashboard.widgets.save_heads import save_heads
from linedesign.model.checker import check
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Block
from linedesign.studies import hand_edits
from linedesign.studies.hand_edits import Place
from linedesign.studies.layout import mounting
from linedesign.studies.table_changes import add_to_catalogue, set_pin

SELECTED = "board-head"


class HeadPanel(LineInputs):
    def show(self) -> None:
        change, add = st.tabs(["Change a head", "Add a head"])
        with change:
            self._chosen_head()
        with add:
            if self.problem.blocks:
                self._new_head()
            if self.problem.head_types:
                BuiltHeadInputs(self.page, self.problem, self.line).build()

    def _chosen_head(self) -> None:
        names = list(dict.fromkeys(each.block for _, _, each in self.line.placements()))
        tip = "Choose it here, or click it on the board."
        name = st.selectbox("Spindle head", names, None, key=self.page.key(SELECTED), help=tip)
        place = hand_edits.place_of(self.line, name) if name else None
        head = hand_edits.head_at(self.line, place) if place else None
        if not place or not head:
            st.caption("Choose a head to move, swap, remove or pin it.")
            return
        block = head.as_block(self.problem)
        if block:
            self._pins(head, block, place[0])
        self._position(head.block, place)
        if self.problem.settings.activation == "mixed":
            self._step(head, place)
        if head.head_type:
            BuiltHeadInputs(self.page, self.problem, self.line).change(head)
        elif block and (self.problem.settings.partial_blocks or set(head.operations) != set(block.operations)):
            self._operations(block, head)
        self._swap(head)

    def _pins(self, head: Placement, block: Block, station: int) -> None:
        page = self.page

        def pin(label: str, use: str = "", at: int | None = None) -> None:
            tables, listed = (
                add_to_catalogue(page.tables, self.problem, head) if head.head_type else (page.tables, block)
            )
            tables = set_pin(tables, listed, use, at)
            if save_heads(page, tables, f"{label} {listed.name}") and head.head_type:
                st.session_state[page.key(SELECTED)] = listed.name
                page.notify(f"{listed.name} is now in the catalogue. Its time and price follow the plan.")

        choices = [
            ("Fix here", "", station, f"Every solve puts this head on station {station}."),
            ("Require", "must", None, "Every solve uses this head, on any station."),
            ("Ban", "never", None, "No solve uses this head."),
            ("Release", "", None, "Take the pin off: the solver decides."),
        ]
        if head.head_type or block.fixed:
            del choices[2]  # A ban would change nothing: the same head could be built again.
        offered = choices[:2] if head.head_type else choices
        unfit = any(each.rule == "built_head" and head.block in each.blocks for each in check(self.problem, self.line))
        with st.container(horizontal=True, gap="xsmall"):
            for label, use, at, tip in offered:
                current = (block.use or "", block.station) == (use, at)
                joins = " It joins the catalogue." * bool(head.head_type)
                is_off = current or (unfit and label != "Release")
                st.button(label, help=tip + joins, on_click=pin, args=(label, use, at), disabled=is_off)

    def _position(self, name: str, place: Place) -> None:
        # The keys hold the place, so that the inputs follow a drag.
        keys = [self.page.key(f"board-{part}-{name}-{place}") for part in ("station", "position")]

        def move(line: Line, source: Place) -> Line:
            target = st.session_state[keys[0]], st.session_state[keys[1]]
            return hand_edits.move_head(line, source, target, hand_edits.starts_all_together(self.problem))

        moved = self._on_choice(name, move)
        left, right = st.columns(2)
        with left:
            self._station_input("Station", place[0], keys[0], moved)
        station = self.line.stations[place[0] - 1]
        label, tip, positions = "Position", "Its turn among the heads of the station.", range(1, len(station) + 1)
        if mounted := mounting(self.problem, station):
            side = mounted[station[place[1] - 1]][0].side
            own = [position for position in positions if mounted[station[position - 1]][0].side == side]
            label, tip, positions = "Turn", "Its turn on the turret of its side.", range(own[0], own[-1] + 1)
        index = positions.index(place[1])
        right.selectbox(label, positions, index, lambda each: str(each - positions[0] + 1), keys[1], tip, moved)

    def _step(self, head: Placement, place: Place) -> None:
        station = self.line.stations[place[0] - 1]
        own_step = station.steps[station.step_numbers[place[1] - 1] - 1]
        others = [each.block for each in station if each != head]
        partner = next((each.block for each in own_step if each != head), None)
        key = self.page.key(f"board-step-{head.block}-{station}")

        def join(line: Line, source: Place) -> Line:
            other = hand_edits.place_of(line, st.session_state[key])
            return (
                hand_edits.start_together(line, source, other) if other else hand_edits.move_head(line, source, source)
            )

        st.selectbox(
            "Starts together with",
            ["", *others],
            others.index(partner) + 1 if partner else 0,
            lambda name: name or "No other head",
            key,
            "Heads that start together must work from different sides.",
            self._on_choice(head.block, join),
        )

    def _operations(self, block: Block, head: Placement) -> None:
        key = self.page.key(f"board-operations-{head}")
        st.multiselect(
            "Operations that it performs",
            block.operations,
            [name for name in head.operations if name in block.operations],
            key=key,
            help="The spindles for its other operations stay idle. Time and cost stay the same.",
            on_change=self._on_choice(
                block.name, lambda line, place: hand_edits.set_operations(line, place, st.session_state[key])
            ),
        )

    def _swap(self, head: Placement) -> None:
        has_catalogue = bool(self.problem.blocks)
        other = has_catalogue and self._catalogue_input("Swap it for", head.operations, f"board-swap-{head.block}")

        def swap(line: Line, place: Place) -> Line:
            name = st.session_state[self.page.key(f"board-swap-{head.block}")]
            if not name:
                return line
            st.session_state[self.page.key(SELECTED)] = name
            return hand_edits.swap_head(self.problem, line, place, name)

        with st.container(horizontal=True, gap="xsmall"):
            tip = "Put the chosen head from the catalogue in this one's place."
            if has_catalogue:
                st.button("Swap", help=tip, disabled=not other, on_click=self._editing(head.block, swap))
            tip = "Its operations then need another head." if head.head_type else "It stays in the catalogue."
            st.button("Take off the line", help=tip, on_click=self._editing(head.block, hand_edits.remove_head))

    def _new_head(self) -> None:
        missing = hand_edits.missing_operations(self.problem, self.line)
        name = self._catalogue_input("From the catalogue", missing, "board-new")
        key = self.page.key("board-new-station")
        self._station_input("To station", max(1, len(self.line.stations)), key)

        def add(line: Line) -> Line:
            chosen = st.session_state[self.page.key("board-new")]
            last = hand_edits.end_of(line, st.session_state[key])
            return hand_edits.add_head(self.problem, line, chosen, last) if chosen else line

        tip = "It runs last on that station."
        st.button("Add the head", help=tip, disabled=not name, on_click=self._changing(add))

    def _catalogue_input(self, label: str, wanted: Iterable[str], key: str) -> str | None:
        settings = self.problem.settings
        labels = {
            block.name: f"{block.name} · {', '.join(block.operations)} · "
            f"{readable(block.time, settings.time_unit)} · {readable(block.cost, settings.currency)}"
            for block in hand_edits.spare_heads(self.problem, self.line, wanted)
        }
        tip = "Name, operations, time and price. The heads that fit best come first; type to search."
        return st.selectbox(label, list(labels), None, lambda name: labels.get(name, name), self.page.key(key), tip)
