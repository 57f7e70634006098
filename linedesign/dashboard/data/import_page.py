"""The parts of the Import page. Nothing is saved until its button is pressed."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from linedesign.dashboard.data.import_mapping import ROLES, SheetMapping, are_guesses_confirmed
from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import ON_IMPORT, while_importing
from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells.labels import stem
from linedesign.tables.edits import set_setting
from linedesign.tables.files import with_cycle_time
from linedesign.tables.formats.delimited import CODE_PAGES
from linedesign.tables.formats.sheet import refusal
from linedesign.tables.formats.sources import open_uploads
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.notation import Style
from linedesign.tables.importing.origins import validate_file
from linedesign.tables.importing.sheet_update import KEYS, merge_sheet
from linedesign.tables.matching.choices import Choice, Guess, Unused
from linedesign.tables.matching.proposal import likeliest
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Tables

_AUTOMATIC = "Automatic"
_MARKS: dict[str, Any] = {_AUTOMATIC: None, "1,250.5 (decimal point)": ".", "1.250,5 (decimal comma)": ","}
_CLOCKS: dict[str, Any] = {_AUTOMATIC: None, "1 min 30 s": "min", "1 h 30 min": "h"}
_ENCODINGS = {_AUTOMATIC: None} | {f"{name} ({page})": page for page, name in CODE_PAGES.items()}
_NOTES_SHOWN = 60
_IMPORTED = "Import "


def reading_options() -> tuple[Style, str | None]:
    left, middle, right = st.columns(3)
    mark = left.selectbox("Number style", _MARKS, help="Settles numbers such as 1,250 where the column does not.")
    clock = middle.selectbox("1:30 means", _CLOCKS, help="Settles times with one colon.")
    encoding = right.selectbox("Text encoding", _ENCODINGS, help="For CSV files that are not Unicode.")
    return Style(_MARKS[mark], _CLOCKS[clock]), _ENCODINGS[encoding]


class Upload(NamedTuple):
    """A file, or pasted text."""

    name: str
    data: bytes


def as_uploads(files: Sequence[UploadedFile]) -> list[Upload]:
    return [Upload(file.name, file.getvalue()) for file in files]


def mapping_of(
    uploads: Sequence[Upload], code_page: str | None, purpose: Literal["project", "table", "plan"]
) -> tuple[SheetMapping, str]:
    """The upload is read once, and the choices last as long as it does. Also gives a key for inputs."""
    key, one_table = f"{hash((*uploads, code_page, purpose)):x}", purpose == "table"
    earlier, earlier_key = st.session_state.get(f"import-{purpose}", (None, ""))
    if earlier_key != key:
        files = {upload.name: upload.data for upload in uploads}
        if len(files) < len(uploads):
            raise refusal("Two of the files have the same name.", "Remove one of them.")
        mapping = SheetMapping.proposed(open_uploads(files, code_page), as_plan=purpose == "plan")
        if one_table and (mapping.has_tasks or mapping.has_plan):
            mapping.chosen.clear()
        if one_table and not mapping.chosen:
            sheet = min(mapping.sheets, key=lambda each: each.hidden)
            mapping.take(sheet, likeliest(sheet))
        if earlier:
            mapping.keep_choices_of(earlier)
        st.session_state[f"import-{purpose}"] = mapping, key
    return st.session_state[f"import-{purpose}"][0], key


def show_refusal(error: InputError, where: str = ON_IMPORT) -> None:
    faults = listed_faults(error.faults, where=where)
    st.error(f"**This cannot be read yet. Nothing has changed.**{faults}", icon=":material/error:")


def _task_project(mapping: SheetMapping, style: Style) -> Tables:
    """With inputs for what a task table does not say."""
    tip = "The takt, in the unit of the tasks' times. It holds for every product."
    cycle_time = st.text_input("Cycle time", mapping.source.cycle_time, help=tip, autocomplete="off").strip()
    in_order = False
    if len(mapping.choices) == 1:
        tip = "For a table without predecessors. Otherwise its tasks may be done in any order."
        in_order = st.checkbox("Each task follows the one above it", help=tip)
    tables = assemble(mapping.source, mapping.choices, style, in_order_of_rows=in_order)
    return with_cycle_time(tables, cycle_time) if cycle_time else tables


def new_project(page: Page, mapping: SheetMapping, style: Style) -> None:
    tables = _task_project(mapping, style) if mapping.has_tasks else assemble(mapping.source, mapping.choices, style)
    validation = validate_file(tables)
    filled = {ROLES[name]: len(table.rows) for name, table in tables.items() if table.rows}
    counts = "".join(f"\n- {label}: {counted(rows, 'row')}" for label, rows in filled.items())
    if validation.faults:
        problems = counted(len(validation.faults), "problem")
        advice = "Change the reading, or open it as a draft and mend it there."
        st.warning(f"**{problems}.** {advice}{listed_faults(validation.faults)}", icon=":material/edit:")
    else:
        st.success(f"**Read without a problem.**\n{counts}", icon=":material/check:")
    is_sure = are_guesses_confirmed(mapping)
    show_what_matters(validation.warnings)
    label = "Open as a draft" if validation.faults else "Open as a new project"
    if st.button(label, type="primary", disabled=not is_sure, help="The project that is open now stays as it is."):
        page.go("", created_once(page, tables, stem(mapping.source.name)))
    show_notes(validation.warnings)


@dataclass
class _LastCreated:
    lock: threading.Lock = field(default_factory=threading.Lock)
    tables: Tables | None = None
    project: str = ""


def created_once(page: Page, tables: Tables, name: str, *, own_name: bool = False) -> str:
    """A new project, unless this tab has just made the same one: each click of a double click runs the page.

    With `own_name`, a number tells it from other projects of its name.
    """
    last = st.session_state.setdefault("last-created", _LastCreated())
    with last.lock:  # The run for the first click may still be going.
        made = page.store.open(last.project) if last.tables == tables else None
        if not made or made.undo:
            free = page.store.free_name(name) if own_name else name
            named = set_setting(tables, "name", free) if own_name else tables
            last.tables, last.project = tables, page.create(named, free)
        return str(last.project)


def one_table(page: Page, mapping: SheetMapping, choice: Choice | None, style: Style) -> None:
    if choice is None or choice.role not in TABLES:
        st.info("Choose the table that this sheet is taken for.", icon=":material/info:")
        return
    keeping = "Update rows by name, and add new ones" if choice.role in KEYS else "Add the new rows"
    how = st.radio(
        f"{ROLES[choice.role]}: what happens to the present rows",
        (keeping, "Replace the whole table"),
        horizontal=True,
        help="An update keeps every row, column and cell that the sheet does not give.",
    )
    merger = merge_sheet(page.tables, choice, style, replace=how != keeping)
    show_what_matters(merger.notes)
    unchanged = merger.tables == page.tables
    st.info(_changes(page.tables, merger.tables), icon=":material/difference:")
    is_sure, accepted = are_guesses_confirmed(mapping), not merger.new_faults
    if merger.new_faults:
        problems = counted(len(merger.new_faults), "new problem")
        st.warning(f"**The project would have {problems}.**{listed_faults(merger.new_faults)}", icon=":material/edit:")
        accepted = st.checkbox("Import it all the same", help="You can then mend the problems in the tables.")

    def save() -> None:
        if page.save(merger.tables, f"{_IMPORTED}{choice.sheet.name}"):
            page.notify(f"Imported {choice.sheet.name}")

    def undo() -> None:
        if page.workspace.step(page.id, page.tables, -1):
            page.notify(f"Undone: {page.project.undo}")

    with st.container(horizontal=True):
        tip = "One Undo takes the whole import back."
        st.button(
            "Import the table",
            type="primary",
            help=tip,
            disabled=unchanged or not (accepted and is_sure),
            on_click=save,
        )
        if (page.project.undo or "").startswith(_IMPORTED):
            st.button("Undo the import", help=plain(page.project.undo), on_click=undo)
    show_notes(merger.notes)


def _changes(old: Tables, new: Tables) -> str:
    sentences = []
    for name, table in new.items():
        before, after = (_entries(tables, name) for tables in (old, new))
        if table != old[name]:
            changed = sum(before[entry] != cells for entry, cells in after.items() if entry in before)
            added = _some([entry for entry in after if entry not in before])
            removed = _some([entry for entry in before if entry not in after])
            counts = f"{counted(changed, 'row')} to change, {added} to add, {removed} to remove"
            sentences.append(f"**{ROLES[name]}:** {counts}.")
    return " ".join(sentences) or "The project has all that this sheet gives."


def _some(entries: list[object]) -> str:
    """How many, and the first names."""
    named = ", ".join(entry for entry in entries[:4] if isinstance(entry, str))
    return f"{len(entries):,} ({plain(named)}{'…' * (len(entries) > 4)})" if named else f"{len(entries):,}"


def _entries(tables: Tables, name: str) -> dict[object, frozenset[tuple[str, str]]]:
    """Each row's filled cells, by its name if it has one."""
    entries: dict[object, frozenset[tuple[str, str]]] = {}
    for _, record in tables[name].records():
        if cells := frozenset(each for each in record.items() if each[1]):
            entries[" for ".join(record[key] for key in KEYS[name]) if name in KEYS else cells] = cells
    return entries


def _matters(note: Fault) -> bool:
    """Whether the line may well be wrong if the user overlooks it."""
    return isinstance(note, Guess | Unused) or bool(note.row and note.remedy)


def show_what_matters(notes: Sequence[Fault], where: str = ON_IMPORT) -> None:
    """Above the button that goes on. A guessed column has a confirmation of its own."""
    if weighty := [each for each in notes if _matters(each) and not (isinstance(each, Guess) and each.column)]:
        st.warning(f"**Check this first.**{listed_faults(weighty, where=where)}", icon=":material/visibility:")


def show_notes(notes: Sequence[Fault], where: str = ON_IMPORT) -> None:
    """All that `show_what_matters` leaves out."""
    if rest := [each for each in notes if not _matters(each)]:
        with st.expander(f"Skipped or assumed: {len(rest):,}", expanded=True):
            st.caption(listed_faults(rest, _NOTES_SHOWN, where))


def listed_faults(faults: Sequence[Fault], most: int = FAULTS_SHOWN // 2, where: str = ON_IMPORT) -> str:
    more = f"\n- And {len(faults) - most:,} more." if len(faults) > most else ""
    return "\n" + "".join(f"\n- {plain(while_importing(fault, where))}" for fault in faults[:most]) + more
