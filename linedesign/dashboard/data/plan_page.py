"""The way from a process plan to a project: the plan, what it does not say, and how it was read."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal
from urllib.parse import quote

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from linedesign.dashboard.data import plan_inputs
from linedesign.dashboard.data.import_mapping import SheetMapping, are_guesses_confirmed
from linedesign.dashboard.data.import_page import (
    Upload,
    as_uploads,
    created_once,
    listed_faults,
    show_notes,
    show_what_matters,
)
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import ON_IMPORT, ON_START, fault_markdown
from linedesign.model.errors import Fault
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.samples import OIL_PUMP_HOUSING
from linedesign.studies.figures import illustrative_note
from linedesign.tables import limits
from linedesign.tables.cells.numerals import numeral_or_none
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import UPLOAD_TYPES, read_tables
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.notation import Style
from linedesign.tables.importing.origins import placed
from linedesign.tables.limits import FILE_MEGABYTES
from linedesign.tables.matching.choices import PROCESS_PLAN
from linedesign.tables.matching.whole_sheet import read_as
from linedesign.tables.plans.options import PlanOptions
from linedesign.tables.plans.order import orders_for
from linedesign.tables.schema import SETTINGS
from linedesign.tables.table import Tables
from linedesign.workspace.editing import without_thousands_commas

ROLES_ON_OFFER = (PROCESS_PLAN, "precedence")
_PASTED = "Process plan"
_NUMBERED_ROWS = 300
_NEEDS = """
| Column | Also headed | Holds |
|---|---|---|
| Operation | Op, No., ID | A name or a number |
| Side | Face | Where the tool comes from, such as top or left |
| Tool | Kind, Description | Words such as face mill, drill, reamer, tap or boring bar |
| Spindles | Holes | How many at once. Blank: 1 |
| Stroke | Depth, Length of cut | In mm, unless the heading says inches |
| Feed | Feed rate, fn, fz | In mm/min; or in mm/rev or mm/tooth, with a spindle or cutting speed |
| Predecessors, Feature, Clamping, Passes, Products | | Optional |
"""


def plan_input() -> list[Upload]:
    """An uploaded file, or else the pasted text."""

    def paste_sample() -> None:
        st.session_state["plan-text"] = (OIL_PUMP_HOUSING.path / "operations.csv").read_text(encoding="utf-8")
        products = read_tables(OIL_PUMP_HOUSING.path).products
        demands = zip(products.column("product"), products.column("demand"), strict=True)
        st.session_state.update({f"plan-demand-{name}": demand for name, demand in demands})
        st.session_state["plan-hours"] = plan_inputs.USUAL_HOURS

    left, right = st.columns([3, 2], gap="medium")
    hint = "Copy the plan's cells in your spreadsheet, with their headings, and paste them here."
    text = left.text_area("Paste the plan", key="plan-text", placeholder=hint, height=140, persist_state="session")
    if text:
        st.html(_row_numbers(text.count("\n") + 1))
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


def _row_numbers(rows: int) -> str:
    """Faults cite rows, and a text area has no numbers: they are drawn as its background, which scrolls with it."""
    count = rows + _NUMBERED_ROWS
    numbers = "".join(
        f"<text x='36' y='{20 * row - 5}'>{row}</text>"
        for row in range(1, min(count, limits.ENTRIES["operations"]) + 1)
    )
    picture = (
        f"<svg xmlns='http://www.w3.org/2000/svg' width='44' height='{20 * count}' text-anchor='end' "
        f"font-family='monospace' font-size='12' fill='gray'>{numbers}</svg>"
    )
    return (
        "<style>.st-key-plan-text textarea { white-space: pre; tab-size: 36; line-height: 20px; "
        "padding: 8px 8px 8px 48px; "
        f'background: url("data:image/svg+xml,{quote(picture)}") 0 8px no-repeat local; }}</style>'
    )


def what_a_plan_needs(page: Page) -> None:
    st.markdown(f"A row for each operation, with the columns in any order:\n{_NEEDS}")
    with st.container(horizontal=True):
        page.link("import", "I have a catalogue of heads, or a task list")
        page.link("projects", "Open a saved project, a sample or an empty one")


def design_from_plan(page: Page, mapping: SheetMapping, style: Style, as_read: DeltaGenerator) -> None:
    """The inputs for what a plan does not say. `as_read` gets the operations, with their faults and notes."""
    demand, choices, button, assumed = (st.container() for _ in range(4))
    details = st.expander("Change the assumptions and prices")
    tables = _as_chosen(mapping, style, choices, details)
    with demand:
        typed = plan_inputs.with_demand(tables)
    with details:
        typed = plan_inputs.with_head_types(plan_inputs.with_stations(typed))
    for name in ("line", "products", "head_types"):
        typed = typed.with_table(name, without_thousands_commas(tables, name, typed[name])[0])
    validation = validate(typed)
    in_plan = _on_sheet((each for each in validation.faults if (each.table, None) in tables.origins), tables)
    in_inputs = [each for each in validation.faults if (each.table, None) not in tables.origins]
    in_inputs += _unclear_numbers(typed)
    problem = None if in_inputs else validation.problem
    if problem:
        takt = readable(min(problem.cycle_times.values()), problem.settings.time_unit)
        demand.markdown(f"The takt is **{plain(takt)}**.")
    sentences = [*validation.sketch.settings.assumptions, illustrative_note(validation.sketch)]
    assumed.caption("**Assumed**\n" + "".join(f"\n- {plain(each)}" for each in sentences if each))
    where = ON_START if page.address == "start" else ON_IMPORT
    remarks = _on_sheet((each for each in validation.warnings if each.table not in ("line", "products")), tables)
    with as_read:
        if in_plan:
            advice = "Mend the plan or a head type's kinds, or open it as a draft."
            st.error(f"**{counted(len(in_plan), 'problem')}.** {advice}{listed_faults(in_plan, where=where)}")
        is_sure = are_guesses_confirmed(mapping)
        show_what_matters(remarks, where)
        _operations_as_read(validation.sketch)
        show_notes(remarks, where)
    with button:
        _design_button(page, typed, problem, in_inputs, is_draft=bool(in_plan), is_sure=is_sure)


def _as_chosen(mapping: SheetMapping, style: Style, choices: DeltaGenerator, details: DeltaGenerator) -> Tables:
    """Each answer changes what can be proposed next, so the plan is assembled again."""

    def read(options: PlanOptions) -> Tables:
        return assemble(mapping.source, mapping.choices, style, plan=options)

    with details:
        options = PlanOptions(
            finishing_apart=plan_inputs.tick("Finishing is in a later stage than its roughing", key="finishing"),
            tap_return=plan_inputs.tick(
                "A tap's return stroke is counted", "Unless the plan gives its passes.", key="tap"
            ),
            drills_apart=plan_inputs.tick("The drills of one hole never share a head", key="drills"),
        )
    tables, columns = read(options), mapping.choices[0].columns
    with choices:
        if not tables.precedence.rows:
            tables = read(options := replace(options, order=plan_inputs.order_input(orders_for(columns))))
        if "stage" not in columns and (clampings := plan_inputs.clampings_input(tables)) is not None:
            tables = read(replace(options, clampings=clampings))
    return tables


def _unclear_numbers(tables: Tables) -> list[Fault]:
    """A file's 80.000 is 80, with a warning. Whoever types it here more likely means 80000."""
    typed = [("Demand", cell) for cell in tables.products.column("demand")]
    typed += [
        (SETTINGS[name].label, tables.setting(name)) for name in ("period", "station_cost", "unit_cost", "turret_cost")
    ]
    typed += [("Cost", cell) for column in ("cost", "spindle_cost") for cell in tables.head_types.column(column)]
    numerals = ((label, cell, numeral_or_none(cell)) for label, cell in typed)
    return [
        Fault(*written.ambiguity(), column=label, value=cell)
        for label, cell, written in numerals
        if written and written.two_ways and "." in written.digits
    ]


def offer_as_plan(mapping: SheetMapping) -> None:
    """A plan with a time in every row is first taken for a task table."""
    plan = read_as(PROCESS_PLAN, mapping.choices[0].sheet)
    if {"side", "kind", "tool"} & set(plan.columns):
        st.info("This sheet names sides or tools. As a task table it gets no heads: it is only balanced.")
        st.button("Start from it as a process plan", on_click=mapping.take, args=(plan.sheet, plan))


def _on_sheet(faults: Iterable[Fault], tables: Tables) -> list[Fault]:
    """A remark on the whole plan needs no place."""
    found = placed(faults, tables.origins)
    return [each if each.row or each.heading else replace(each, sheet="", table="") for each in found]


def _design_button(
    page: Page, tables: Tables, problem: Problem | None, faults: list[Fault], *, is_draft: bool, is_sure: bool
) -> None:
    """Never disabled: the click that presses it may be the one that sends the last input."""
    lacks_demand = not (all(tables.products.column("demand")) and tables.setting("period"))
    label = "Open as a draft" if is_draft else "Design the line"
    pressed = st.button(label, type="primary", help="This makes a new project. The open one stays as it is.")
    if pressed and is_sure and (problem or is_draft):
        page.go("operations" if is_draft else "", created_once(page, tables, tables.setting("name"), own_name=True))
    if lacks_demand and not problem:
        (st.error if pressed else st.caption)("Give the demand and the working hours first.")
    elif faults:
        st.error("\n\n".join(fault_markdown(replace(each, row=None)) for each in faults))
    elif pressed and not is_sure:
        st.error("Confirm the guessed columns first.")


def _operations_as_read(problem: Problem) -> None:
    earlier: dict[str, list[str]] = {}
    for arc in problem.arcs:
        earlier.setdefault(arc.after, []).append(arc.before)
    rows = [
        {
            "Operation": each.name,
            "Side": each.side,
            "Kind": each.kind,
            "Stage": "" if each.stage is None else str(each.stage),
            "Spindles": str(each.spindles),
            "Stroke (mm)": readable(each.stroke) if each.stroke else "",
            "Passes": str(each.passes) if each.passes > 1 else "",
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
