"""The inputs that change a built head's type and operations, or build a new one."""

import streamlit as st

from linedesign.dashboard.board.line_inputs import LineInputs
from linedesign.model.line import Line, Placement
from linedesign.studies import hand_edits
from linedesign.studies.hand_edits import Place


class BuiltHeadInputs(LineInputs):
    def change(self, head: Placement) -> None:
        if not self.problem.head_types:
            return
        types, key = list(self.problem.head_type_named), self.page.key(f"board-type-{head}")
        st.selectbox(
            "Head type",
            types,
            types.index(head.head_type) if head.head_type in types else None,
            key=key,
            help="Its time and price follow from its type and its operations.",
            on_change=self._on_choice(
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

    def build(self) -> None:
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
        st.button("Build the head", help=tip, disabled=not operations, on_click=self._changing(build))
