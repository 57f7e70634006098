"""The Import page's preview: what each sheet and column is taken for, and the inputs that change it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from linedesign.dashboard.text import plain
from linedesign.studies.words import listed
from linedesign.tables.formats.sheet import Sheet, Source, column_letters, refusal
from linedesign.tables.matching.choices import (
    NO_HEADER,
    PROCESS_PLAN,
    TASKS,
    WHOLE_PROJECTS,
    Choice,
    repeatable,
    targets,
)
from linedesign.tables.matching.proposal import propose
from linedesign.tables.matching.whole_sheet import read_as
from linedesign.tables.schema import TABLES

ROLES = {**{name: table.label for name, table in TABLES.items()}, TASKS: "Task table", PROCESS_PLAN: "Process plan"}
_SKIP, _NO_COLUMN = "skip", -1
_PREVIEW_ROWS, _PREVIEW_COLUMNS, _OFFERED_COLUMNS = 30, 40, 300
_CELLS_SHOWN = 5
_OTHER_COLUMNS = {
    "operation": ("Operation", "The operation, or task, that the row is about."),
    "time": ("Time", "How long the task takes. With several columns, each is one product's time."),
    "description": ("Description", "Any words that help the reader."),
    "products": ("Products", "One column that lists the products of each task, or a column of x for each product."),
    "outline": ("Outline", "Numbers such as 1.2, or levels. A row with others under it is their summary, and no task."),
    "feature": ("Feature", "The hole or face that it works on. A feature's operations can be kept in order."),
    "feed": ("Feed", "The feed a minute, a revolution or a tooth. The heading or the cell says which."),
    "pitch": ("Pitch", "A tap's feed a revolution, where it has no other feed."),
    "stage": ("Clamping", "The set-up or clamping that the operation belongs to."),
    "sequence": ("Sequence", "Numbers that give the order of the rows."),
    "batch": ("Batch size", "How many pieces each time is for. The time is divided by it."),
    "predecessors": ("Predecessors", "The operations that must not come later than the row's operation."),
    "successors": ("Successors", "The operations that must not come earlier than the row's operation."),
}


@dataclass
class SheetMapping:
    """The choices for one upload. Each change gives the inputs new keys, so that they show it."""

    source: Source
    chosen: dict[Sheet, Choice] = field(default_factory=dict)
    revision: int = 0

    @classmethod
    def proposed(cls, source: Source, *, as_plan: bool = False) -> "SheetMapping":
        if all(sheet.is_blank for sheet in source.sheets):
            raise refusal("There is no filled cell in it.", "Choose another file.", source.name)
        return cls(source, {choice.sheet: choice for choice in propose(source, PROCESS_PLAN if as_plan else None)})

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for sheet in self.source.sheets if not sheet.is_blank]

    @property
    def choices(self) -> list[Choice]:
        return sorted(self.chosen.values(), key=lambda choice: [*WHOLE_PROJECTS, *TABLES].index(choice.role))

    @property
    def has_tasks(self) -> bool:
        return any(choice.role == TASKS for choice in self.chosen.values())

    @property
    def has_plan(self) -> bool:
        return any(choice.role == PROCESS_PLAN for choice in self.chosen.values())

    def take(self, sheet: Sheet, choice: Choice | None) -> None:
        """A table has one sheet, and a task table or a plan is the whole project but for its arcs."""
        self.chosen = {
            other: each
            for other, each in self.chosen.items()
            if other is not sheet and not (choice and _are_rivals(each.role, choice.role))
        }
        if choice:
            self.chosen[sheet] = choice
        self.revision += 1

    def keep_choices_of(self, earlier: "SheetMapping") -> None:
        """What the user chose for the same headings still holds once a row is mended."""
        for old in earlier.choices if earlier.revision else ():
            for new in (replace(old, sheet=sheet) for sheet in self.sheets if sheet.name == old.sheet.name):
                if old.headings and list(new.headings) == list(old.headings):
                    self.take(new.sheet, new)

    def while_current(self, change: Callable[..., None]) -> Callable[..., None]:
        """For an input's callback. A slow browser sends inputs again that the page has replaced meanwhile."""
        drawn = self.revision
        return lambda *arguments: change(*arguments) if self.revision == drawn else None


def _are_rivals(role: str, other: str) -> bool:
    return role == other or (bool({role, other} & set(WHOLE_PROJECTS)) and "precedence" not in (role, other))


def overview(mapping: SheetMapping) -> None:
    rows = []
    for sheet in mapping.sheets:
        choice = mapping.chosen.get(sheet)
        rows.append(
            {
                "Sheet or file": sheet.name,
                "Taken for": ROLES[choice.role] if choice else "Skipped" + " (hidden)" * sheet.hidden,
                "Header row": str(choice.header + 1 or "none") if choice else "",
                "Columns": _pairings(choice) if choice else "",
            }
        )
    st.dataframe(rows, hide_index=True, row_height=26, alt="What each sheet is taken for")


def pairings(choice: Choice) -> str:
    """In Markdown, which heading was taken for what, and which for nothing."""
    taken = {at for column in choice.columns for at in choice.indices(column)}
    unread = [_heading(choice, at) for at, heading in enumerate(choice.headings) if heading and at not in taken]
    text = plain(f"Columns: {_pairings(choice) or 'none was recognised'}.")
    return f"{text} **Not read:** {plain(listed(unread))}." if unread else text


def _pairings(choice: Choice) -> str:
    taken = sorted((at, column) for column in choice.columns for at in choice.indices(column))
    return ", ".join(_pairing(choice, column, at) for at, column in taken)


def are_guesses_confirmed(mapping: SheetMapping) -> bool:
    """Shows each guessed column beside its first cells, with a button that makes the guess the user's word."""
    unsure = [choice for choice in mapping.choices if choice.guesses and not choice.doubts]

    def confirm() -> None:
        for choice in unsure:
            mapping.take(choice.sheet, choice.confirmed())

    lines = [
        f"“{choice.title(at)}” is read as {_described(choice.role, column)[0]}. "
        f"It starts with: {'; '.join(cell[:30] for cell in choice.contents.filled(at)[:_CELLS_SHOWN])}"
        for choice in unsure
        for at, column, evidence in choice.readings
        if evidence == "guess"
    ]
    if lines:
        guesses = "".join(f"\n- {plain(line)}" for line in lines)
        st.warning(f"**Please confirm what we guessed, or choose other columns.**\n{guesses}", icon=":material/help:")
        st.button("The guess is right", on_click=mapping.while_current(confirm))
    return not lines


def sheet_editor(mapping: SheetMapping, key: str, roles: Sequence[str]) -> Choice | None:
    """Returns the choice for the sheet on show."""
    sheets = mapping.sheets
    left, middle, right = st.columns([3, 3, 2])
    first = next((at for at, sheet in enumerate(sheets) if sheet in mapping.chosen), 0)
    st.session_state.setdefault(f"sheet-{key}", first)
    at = left.selectbox(
        "Sheet or file",
        range(len(sheets)),
        format_func=lambda at: sheets[at].name,
        key=f"sheet-{key}",
        help="The one whose reading you see and change below.",
    )
    sheet = sheets[at]
    choice, key = mapping.chosen.get(sheet), f"{key}-{at}-{mapping.revision}"
    with middle:
        _role_input(mapping, sheet, key, roles)
    if choice:
        with right:
            _header_input(mapping, choice, key)
        _column_inputs(mapping, choice, key)
        if choice.role == TASKS:
            _direction_input(mapping, choice, key)
    _preview(sheet, choice)
    return choice


def _role_input(mapping: SheetMapping, sheet: Sheet, key: str, roles: Sequence[str]) -> None:
    @mapping.while_current
    def change() -> None:
        role = st.session_state[f"role-{key}"]
        mapping.take(sheet, None if role == _SKIP else read_as(role, sheet))

    options, choice = [_SKIP, *roles], mapping.chosen.get(sheet)
    st.selectbox(
        "Taken for",
        options,
        options.index(choice.role) if choice and choice.role in options else 0,
        lambda role: ROLES.get(role, "Nothing: leave it out"),
        key=f"role-{key}",
        on_change=change,
        help="A process plan or a task table is a whole project. Its arcs may be a second sheet.",
    )


def _header_input(mapping: SheetMapping, choice: Choice, key: str) -> None:
    @mapping.while_current
    def change() -> None:
        found = read_as(choice.role, choice.sheet, st.session_state[f"header-{key}"] - 1, choice.turned)
        # Columns that the user has chosen stay, unless the new header tells as much.
        kept = len(choice.columns) > len(found.columns)
        mapping.take(
            choice.sheet,
            replace(found, readings=choice.readings, doubts=(), notes=()) if kept else found,
        )

    st.number_input(
        "Header row",
        NO_HEADER + 1,
        max(len(choice.rows), 1),
        choice.header + 1,
        key=f"header-{key}",
        on_change=change,
        help="The row with the columns' names, or 0 if there is none. The rows above it are skipped.",
    )


def _direction_input(mapping: SheetMapping, choice: Choice, key: str) -> None:
    @mapping.while_current
    def change() -> None:
        mapping.take(choice.sheet, read_as(TASKS, choice.sheet, turned=not choice.turned))

    tip = "Each task has a column, and the headings stand at the left. The sheet is then shown turned."
    st.checkbox("The tasks run across the sheet", choice.turned, key=f"turned-{key}", on_change=change, help=tip)


def _column_inputs(mapping: SheetMapping, choice: Choice, key: str) -> None:
    @mapping.while_current
    def change(column: str) -> None:
        picked = st.session_state[f"{column}-{key}"]
        indices = picked if isinstance(picked, list) else [picked] * (picked != _NO_COLUMN)
        # A doubt about other columns of a task table stands until the user says that the reading is right.
        doubts = [each for each in choice.doubts if choice.role in WHOLE_PROJECTS and each.column != column]
        titles = [choice.title(at) for at in (*indices, *choice.indices(column))]
        notes = [each for each in choice.notes if each.heading not in titles]
        changed = replace(choice.with_column(column, indices), doubts=tuple(doubts), notes=tuple(notes))
        mapping.take(choice.sheet, changed)

    def shown(at: int) -> str:
        return "–" if at == _NO_COLUMN else f"{column_letters(at)}: {_heading(choice, at)}".rstrip(": ")

    width = min(max(map(len, choice.rows), default=0), _OFFERED_COLUMNS)
    options = sorted({_NO_COLUMN, *range(width), *(at for each in choice.columns for at in choice.indices(each))})
    place = st.container(horizontal=True, key="inputs-columns")
    for column in targets(choice.role):
        label, tip = _described(choice.role, column)
        common: dict[str, Any] = {"key": f"{column}-{key}", "on_change": change, "args": (column,), "help": plain(tip)}
        if column in repeatable(choice.role):
            place.multiselect(label, options[1:], choice.indices(column), shown, placeholder="–", wrap=True, **common)
        else:
            place.selectbox(label, options, options.index(choice.columns.get(column, _NO_COLUMN)), shown, **common)
    if choice.doubts and not choice.sheet.fault:
        tip = "Where two sheets or columns could be the same thing, use the ones shown here."
        settled = (choice.sheet, replace(choice.confirmed(), doubts=()))
        st.button("This reading is right", help=tip, on_click=mapping.take, args=settled)


def _preview(sheet: Sheet, choice: Choice | None) -> None:
    filled = ((number, row) for number, row in enumerate(choice.rows if choice else sheet.rows, 1) if any(row))
    start = choice.header - 3 if choice else 0
    shown = dict(islice(((number, row) for number, row in filled if number > start), _PREVIEW_ROWS))
    width = min(max(map(len, shown.values()), default=0), _PREVIEW_COLUMNS)
    taken = (
        {at: _described(choice.role, name)[0] for name in choice.columns for at in choice.indices(name)}
        if choice
        else {}
    )
    titles = [column_letters(at) + (f" → {taken[at]}" if at in taken else "") for at in range(width)]
    marks = {choice.header + 1: " header"} if choice else {}
    rows = [
        [f"{number}{marks.get(number, '')}", *row[:width], *[""] * (width - len(row))] for number, row in shown.items()
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["Row", *titles], dtype=str),
        hide_index=True,
        row_height=26,
        height=200 if len(rows) > 6 else "content",
        alt="The first rows of the sheet",
    )
    st.caption("The sheet's first rows, as they are in the file. Columns not taken are kept as your own.")


def _described(role: str, column: str) -> tuple[str, str]:
    role = "operations" if role == PROCESS_PLAN and column not in ("feed", "products", "stage") else role
    if role in TABLES and column in TABLES[role].column_names:
        known = TABLES[role].column(column)
        return known.label, known.help
    return _OTHER_COLUMNS[column]


def _heading(choice: Choice, at: int) -> str:
    return choice.heading(at)[:40]


def _pairing(choice: Choice, column: str, at: int) -> str:
    heading = _heading(choice, at) or column_letters(at)
    label = _described(choice.role, column)[0]
    return label if heading.casefold() in (column, label.casefold()) else f"{heading} → {label}"
