"""The line as a report, a workbook, a CSV file or JSON."""

from functools import partial

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.progress import job_progress
from linedesign.dashboard.widgets.result_panel import broken_rules, shortfall, show_sheet
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.output_tables import OutputReport
from linedesign.workspace.past_solves import known_curve
from linedesign.workspace.workspace import SOLVE

FILES = {
    "html": (
        "report",
        "For a manager: the plan view, layout, assumptions, proof status and cost curve. Opens offline, prints on A4.",
    ),
    "xlsx": (
        "workbook",
        "Summary, stations, bill of heads, operation to station, loads, timing, and a sheet for each built head.",
    ),
    "csv": ("CSV", "A row for each head. The Board and `linedesign check` read it back."),
    "json": ("JSON", "The line and its proof status, for other programs."),
}

page = open_page("export")
job_progress(page, SOLVE, lambda _: "Designing the line")
design = page.require_design()
assert design.line
problem = page.problem or design.problem
if page.outdated:
    judged = "the present data, and claim no proof" if page.problem else "the data that it was designed for"
    st.warning(
        f"The data has changed since this line was designed. The files judge it by {judged}.",
        icon=":material/history:",
    )
    page.link("", "Design it again on the Line page")
curve = known_curve(page.store, page.id, problem)
handover = Handover(problem, design.line, design.result if design.answers(problem) else None, curve, page.name)
broken_rules(problem, design.line)
shortfall(handover.figures)

cards = st.container(key="downloads").columns(len(FILES), border=True)
with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    semicolons = st.toggle("CSV with semicolons and decimal commas", help="As Excel expects it in much of Europe.")
    if not (curve and curve.steps):
        page.link("what_if", "Compute the cost curve, to have it in the report")
    page.link("projects", "Download the project's data")
for card, (kind, (name, text)) in zip(cards, FILES.items(), strict=True):
    card.download_button(
        f"Download {name}",
        partial(export, handover, kind, semicolons=semicolons),
        page.file_name(f"line.{kind}"),
        on_click="ignore",
        type="primary" if kind == "html" else "secondary",
        icon=":material/download:",
        width="stretch",
    )
    card.caption(text)

st.subheader("What the files say", anchor=False)
shown = [
    line_tables.summary(handover),
    line_tables.work(handover),
    line_tables.stages(handover),
    line_tables.bill_of_heads(handover),
    *(OutputReport(problem, design.line).sheets() if problem.stops else ()),
    assumptions(problem),
]
shown = [sheet for sheet in shown if sheet.rows]
for tab, sheet in zip(st.tabs([sheet.title for sheet in shown]), shown, strict=True):
    with tab:
        show_sheet(sheet, most_rows=200)
