"""The inputs beside the board. They do all that dragging does, and more, from the keyboard."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.model.checker import check
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.studies import hand_edits
from linedesign.studies.hand_edits import Place
from linedesign.studies.table_changes import add_to_catalogue, set_pin
from linedesign.workspace.catalogued_heads import carry_catalogued_heads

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
            if self.problem.blocks:
                self._new_head()
            if self.problem.head_types:
                self._new_built_head()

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
            self._built_head(head)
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
            if page.save(tables, f"{label} {listed.name}") and head.head_type:
                carry_catalogued_heads(page.store, page.id, page.tables, tables)
                st.session_state[page.key(SELECTED)] = listed.name
                page.notify(f"{listed.name} is now a head of the catalogue.")

        choices = (
            ("Fix here", "", station, f"Every solve puts this head on station {station}."),
            ("Require", "must", None, "Every solve uses this head, on any station."),
            ("Ban", "never", None, "No solve uses this head."),
            ("Release", "", None, "Take the pin off: the solver decides."),
        )
        # A ban on a built head would change nothing: the same head could be built again.
        offered = choices[:2] if head.head_type else choices
        unfit = any(each.rule == "built_head" and head.block in each.blocks for each in check(self.problem, self.line))
        with st.container(horizontal=True, gap="xsmall"):
            for label, use, at, tip in offered:
                current = (block.use or "", block.station) == (use, at)
                joins = " It joins the catalogue." * bool(head.head_type)
                st.button(label, help=tip + joins, on_click=pin, args=(label, use, at), disabled=current or unfit)

    def _position(self, name: str, place: Place) -> None:
        # The keys hold the place, so that the inputs follow a drag.
        keys = [self.page.key(f"board-{part}-{name}-{place}") for part in ("station", "position")]

        def move(line: Line, source: Place) -> Line:
            target = st.session_state[keys[0]], st.session_state[keys[1]]
            return hand_edits.move_head(line, source, target, hand_edits.starts_all_together(self.problem))

        left, right = st.columns(2)
        with left:
            self._station_input("Station", place[0], keys[0], self._editing(name, move))
        positions = range(1, len(self.line.stations[place[0] - 1]) + 1)
        tip = "Its turn among the heads of the station."
        right.selectbox("Position", positions, place[1] - 1, key=keys[1], help=tip, on_change=self._editing(name, move))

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
            self._editing(head.block, join),
        )

    def _built_head(self, head: Placement) -> None:
        if not self.problem.head_types:
            return
        types, key = list(self.problem.head_type_named), self.page.key(f"board-type-{head}")
        st.selectbox(
            "Head type",
            types,
            types.index(head.head_type) if head.head_type in types else None,
            key=key,
            help="Its time and price follow from its type and its operations.",
            on_change=self._editing(
                head.block, lambda line, place: hand_edits.set_head_type(line, place, st.session_state[key])
            ),
        )
        with st.container(border=True):
            self._operation_move(head)

    def _operation_move(self, head: Placement) -> None:
        problem = self.problem
        keys = [self.page.key(f"board-{part}-{head}") for part in ("operation", "destination")]
        operation = st.selectbox("Operation", head.operations, key=keys[0], help="The one to take off this head.")
        if operation is None:
            return
        side = problem.sides_of([operation])
        others = [(number, each) for number, _, each in self.line.placements() if each.head_type and each != head]
        others.sort(key=lambda other: problem.sides_of(other[1].operations) != side)
        labels = {
            f"type {name}": f"A new head: {name}" for name in hand_edits.suitable_head_types(problem, [operation])
        }
        labels |= {f"head {each.block}": f"{each.block} · {each.head_type} · station {at}" for at, each in others}
        tip = "A new head of a type that suits it, or another built head. Those on its side come first."
        st.selectbox("Move it to", list(labels), 0, lambda choice: labels.get(choice, choice), keys[1], tip)

        def move(line: Line, source: Place) -> Line:
            chosen, (kind, _, name) = st.session_state[keys[0]], st.session_state[keys[1]].partition(" ")
            if kind == "type":
                return hand_edits.split_off(problem, line, chosen, source, (source[0], source[1] + 1), name)
            return hand_edits.move_operation(line, chosen, source, hand_edits.place_of(line, name) or source)

        tip = "A head that is left with no operation goes."
        st.button("Move the operation", help=tip, on_click=self._editing(head.block, move))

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
        st.button("Add the head", help=tip, disabled=not name, on_click=partial(self.page.draft.change, add))

    def _new_built_head(self) -> None:
        problem, missing = self.problem, hand_edits.missing_operations(self.problem, self.line)
        keys = [self.page.key(f"board-build-{part}") for part in ("operations", "type", "station")]
        tip = "Those that no head performs. To take one from a built head, choose that head."
        offered = [name for name in problem.operation_named if name in missing]
        operations = st.multiselect("Build a head for the operations", offered, key=keys[0], help=tip)
        tip = "The types that suit these operations, the cheapest first."
        st.selectbox("Of the type", hand_edits.suitable_head_types(problem, operations), key=keys[1], help=tip)
        self._station_input("On station", max(1, len(self.line.stations)), keys[2])

        def build(line: Line) -> Line:
            chosen, head_type, station = (st.session_state[key] for key in keys)
            last = hand_edits.end_of(line, station)
            return hand_edits.build_head(problem, line, chosen, head_type, last) if chosen else line

        tip = "It runs last on that station."
        st.button("Build the head", help=tip, disabled=not operations, on_click=partial(self.page.draft.change, build))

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
