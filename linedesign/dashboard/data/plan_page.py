"""The way from a process plan to a project: the plan, what it does not say, and how it was read."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from linedesign.dashboard.data.import_mapping import SheetMapping
from linedesign.dashboard.data.import_page import Upload, as_uploads, listed_faults, show_notes
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import CHOICE_PHRASES, ON_IMPORT, ON_START, fault_markdown
from linedesign.model.errors import Fault
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.samples import OIL_PUMP_HOUSING
from linedesign.studies.figures import illustrative_note
from linedesign.studies.words import listed
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.files import UPLOAD_TYPES, read_tables
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.choices import PROCESS_PLAN, Choice
from linedesign.tables.importing.notation import Style
from linedesign.tables.importing.origins import placed
from linedesign.tables.importing.proposal import read_as
from linedesign.tables.limits import FILE_MEGABYTES
from linedesign.tables.plans.order import ORDERS, orders_for
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.tables.table import Tables
from linedesign.workspace.editing import without_thousands_commas

ROLES_ON_OFFER = (PROCESS_PLAN, "precedence")
_PASTED = "Process plan"
_USUAL_HOURS = "3600"
_TYPE_COLUMNS = ("cost", "spindle_cost", "max_spindles", "extra_time", "kinds")
_UNITS = {"money": " (EUR)", "time": " (s)"}
_NEEDS = """
| Column | Also headed | Holds |
|---|---|---|
| Operation | Op, No., ID | A name or a number |
| Side | Face | Where the tool comes from, such as top or left |
| Kind | Tool, Type | Mill, drill, ream, chamfer, spot-face, tap or bore |
| Spindles | Holes | How many at once. Blank: 1 |
| Stroke | Depth, Travel | In mm, unless the heading says inches |
| Feed | Feed rate | In mm/min; or in mm/rev, with a column Spindle speed |
| Predecessors, Feature, Products | | Optional |
"""


def plan_input() -> list[Upload]:
    """An uploaded file, or else the pasted text."""

    def paste_sample() -> None:
        st.session_state["plan-text"] = (OIL_PUMP_HOUSING.path / "operations.csv").read_text(encoding="utf-8")
        products = read_tables(OIL_PUMP_HOUSING.path).products
        demands = zip(products.column("product"), products.column("demand"), strict=True)
        st.session_state.update({f"plan-demand-{name}": demand for name, demand in demands})
        st.session_state["plan-hours"] = _USUAL_HOURS

    left, right = st.columns([3, 2], gap="medium")
    hint = "Copy the plan's cells in your spreadsheet, with their headings, and paste them here."
    text = left.text_area("Paste the plan", key="plan-text", placeholder=hint, height=100)
    files = right.file_uploader(
        "Or upload it", UPLOAD_TYPES, accept_multiple_files=True, max_upload_size=FILE_MEGABYTES
    )
    with left.container(horizontal=True):
        st.button("Read the plan", type="secondary" if text or files else "primary")  # Leaving the box sends its text.
        if not (text or files):
            st.button("Try a sample plan", on_click=paste_sample)
    if files and text.strip():
        right.caption("The file is read, and not the pasted text.")
    return as_uploads(files) or ([Upload(_PASTED, text.encode())] if text.strip() else [])


def what_a_plan_needs(page: Page) -> None:
    st.markdown(f"A row for each operation, with the columns in any order:\n{_NEEDS}")
    with st.container(horizontal=True):
        page.link("import", "I have a catalogue of heads, or a task list")
        page.link("projects", "Open a saved project, a sample or an empty one")


def design_from_plan(page: Page, mapping: SheetMapping, style: Style, as_read: DeltaGenerator) -> None:
    """The inputs for what a plan does not say. `as_read` gets the operations, with their faults and notes."""
    tables = assemble(mapping.source, mapping.choices, style)
    demand = st.container()
    if not tables.precedence.rows:
        orders = orders_for(mapping.choices[0].columns)
        order = st.radio("The plan has no predecessors. Take this order:", orders, format_func=ORDERS.__getitem__)
        tables = assemble(mapping.source, mapping.choices, style, in_order_of_rows=order)
    with demand:
        typed = _with_demand(tables)
    with st.expander("Stations and head types"):
        typed = _with_head_types(_with_stations(typed))
    for name in ("line", "products", "head_types"):
        typed = typed.with_table(name, without_thousands_commas(tables, name, typed[name])[0])
    validation = validate(typed)
    in_plan = _on_sheet((each for each in validation.faults if (each.table, None) in tables.origins), tables)
    in_inputs = [each for each in validation.faults if (each.table, None) not in tables.origins]
    if problem := validation.problem:
        takt = readable(min(problem.cycle_times.values()), problem.settings.time_unit)
        demand.markdown(f"The takt is **{plain(takt)}**.")
    if note := illustrative_note(validation.sketch):
        st.caption(plain(note))
    _design_button(page, typed, problem, in_inputs, is_draft=bool(in_plan))
    where = ON_START if page.address == "start" else ON_IMPORT
    with as_read:
        if in_plan:
            advice = "Mend the plan or a head type's kinds, or open it as a draft."
            missing = _missing_columns(mapping.choices[0])
            others = [each for each in in_plan if each.column not in missing]
            lacks_column = len(others) < len(in_plan)  # That is one problem, and not one for each row.
            if lacks_column:
                labels = listed((TABLES["operations"].column(each).label for each in missing), "or")
                advice = f"No column was taken for {labels}. Choose it under Change the reading, or add it."
            problems = counted(len(others) + lacks_column, "problem")
            st.error(f"**{problems}.** {advice}{listed_faults(others, where=where)}")
        _operations_as_read(validation.sketch)
        show_notes(_on_sheet(validation.warnings, tables), where)


def _missing_columns(choice: Choice) -> list[str]:
    """Those that the example head types cannot do without."""
    needed = ("kind",) if "time" in choice.columns else ("kind", "stroke", "feed")
    return [each for each in needed if each not in choice.columns]


def offer_as_plan(mapping: SheetMapping) -> None:
    """A plan with a time in every row is first taken for a task table."""
    plan = read_as(PROCESS_PLAN, mapping.choices[0].sheet)
    if {"side", "kind"} & set(plan.columns):
        st.info("This sheet names sides or tools. As a task table it gets no heads: it is only balanced.")
        st.button("Start from it as a process plan", on_click=mapping.take, args=(plan.sheet, plan))


def _on_sheet(faults: Iterable[Fault], tables: Tables) -> list[Fault]:
    """A remark on the whole plan needs no place."""
    found = placed(faults, tables.origins)
    return [each if each.row or each.heading else replace(each, sheet="", table="") for each in found]


def _design_button(page: Page, tables: Tables, problem: Problem | None, faults: list[Fault], *, is_draft: bool) -> None:
    """Never disabled: the click that presses it may be the one that sends the last input."""
    lacks_demand = not (all(tables.products.column("demand")) and tables.setting("period"))
    label = "Open as a draft" if is_draft else "Design the line"
    pressed = st.button(label, type="primary", help="This makes a new project. The open one stays as it is.")
    if pressed and (problem or is_draft):
        page.go("operations" if is_draft else "", page.create(tables, tables.setting("name")))
    if lacks_demand and not problem:
        (st.error if pressed else st.caption)("Give the demand and the working hours first.")
    elif faults:
        st.error("\n\n".join(fault_markdown(replace(each, row=None)) for each in faults))


def _text(label: str, value: str = "", key: str | None = None, *, tip: str | None = None, hint: str = "") -> str:
    return st.text_input(label, value, key=key, help=tip, placeholder=hint, autocomplete="off").strip()


def _with_demand(tables: Tables) -> Tables:
    products = tables.products.column("product")
    with st.container(horizontal=True, key="inputs-demand"):
        labels = [plain(f"Demand for {each}") for each in products] if products[1:] else ["Demand"]
        demands = [
            _text(label, key=f"plan-demand-{name}", hint="parts, such as 80000")
            for name, label in zip(products, labels, strict=True)
        ]
        tip = "The period in which all this demand must be made."
        hours = _text("Working hours", key="plan-hours", hint=f"such as {_USUAL_HOURS}", tip=tip)
        availability = _text("Availability", "100%", tip=SETTINGS["availability"].help)
    written = numeral_or_none(hours)
    tables = set_setting(tables, "period", f"{hours} h" if written and not written.unit else hours)
    tables = set_setting(tables, "availability", availability)
    return tables.with_table("products", tables.products.with_column("demand", demands))


def _with_stations(tables: Tables) -> Tables:
    with st.container(horizontal=True, key="inputs-stations"):
        for name in ("name", "station_cost", "transfer_time", "max_blocks_per_station", "max_copies"):
            setting = SETTINGS[name]
            label = setting.label + _UNITS.get(setting.kind, "")
            typed = _text(
                label, tables.setting(name), tip=setting.help, hint=setting.default or "no limit" * ("max_" in name)
            )
            tables = set_setting(tables, name, typed)
    phrases = CHOICE_PHRASES["activation"]
    first = list(phrases).index(tables.setting("activation") or SETTINGS["activation"].default)
    return set_setting(
        tables, "activation", st.selectbox("A station's heads work", phrases, first, phrases.__getitem__)
    )


def _with_head_types(tables: Tables) -> Tables:
    for row, record in tables.head_types.records():
        name = record["head_type"]
        st.markdown(f"**{name}**")
        with st.container(horizontal=True, key=f"inputs-type-{row}"):
            for column in map(TABLES["head_types"].column, _TYPE_COLUMNS):
                label = column.label + _UNITS.get(column.kind, "")
                typed = _text(label, record[column.name], f"plan-{name}-{column.name}", tip=column.help)
                tables = set_cell(tables, "head_types", row, column.name, typed)
    return tables


def _operations_as_read(problem: Problem) -> None:
    earlier: dict[str, list[str]] = {}
    for arc in problem.arcs:
        earlier.setdefault(arc.after, []).append(arc.before)
    rows = [
        {
            "Operation": each.name,
            "Side": each.side,
            "Kind": each.kind,
            "Spindles": str(each.spindles),
            "Stroke (mm)": readable(each.stroke) if each.stroke else "",
            "Feed (mm/min)": readable(each.feed) if each.feed else "",
            "Time (s)": readable(each.time) if each.time else "",
            "Follows": ", ".join(earlier.get(each.name, ())),
            "Products": "" if len(each.products) == len(problem.products) else ", ".join(each.products),
        }
        for each in problem.operations
    ]
    filled = [column for column in rows[0] if any(row[column] for row in rows)] if rows else []
    height: int | Literal["content"] = 245 if len(rows) > 12 else "content"
    st.dataframe(
        rows, hide_index=True, column_order=filled, row_height=26, height=height, alt="The plan as it was read"
    )
