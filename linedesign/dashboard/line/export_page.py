"""The parts of the Export page."""

from dataclasses import replace

import streamlit as st

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.lacking import link_lacking
from linedesign.dashboard.widgets.result_panel import show_sheet
from linedesign.dashboard.widgets.setting_input import setting_input
from linedesign.dashboard.wording import fault_text
from linedesign.model.errors import InputError
from linedesign.studies.words import listed
from linedesign.tables.schema import OFFER, SETTINGS
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.cost_tables import CostReport
from linedesign.views.documents.customer_report import Quotation
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import CUSTOMER, Handover
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.documents.tool_list import tool_list
from linedesign.workspace.past_solves import known_curve
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.stored_break_even import known_break_even

_OWN_FILES = {
    "html": ("internal report", "Everything: your prices, the proof, the break-even, head sheets and the tool list."),
    "xlsx": ("workbook", "The same figures, with the cost a part as live formulas, and a sheet for each built head."),
    "csv": ("CSV", "A row for each head. The Board and `linedesign check` read it back."),
    "json": ("JSON", "The line and its proof status, for other programs."),
}
_OFFER_ROWS = {
    "offer": ("name", "offer_customer", "offer_from", "offer_number", "offer_date"),
    "price": ("offer_price", "offer_margin", "station_pitch", "unit_length"),
}


def handover_now(page: Page, design: Design) -> Handover:
    """By the data as it is saved now, if that is valid. A download asks again, so that it has what was just typed."""
    assert design.line
    project = page.store.open(page.id) or page.project
    problem = validated(project.tables).problem or design.problem
    curve = known_curve(page.store, page.id, problem)
    handover = Handover(problem, design.line, design.result if design.answers(problem) else None, curve, project.name)
    study = known_break_even(page.store, page.id, handover)
    return replace(handover, break_even=study if study and len(study.solved) > 1 else None)


def for_the_customer(page: Page, design: Design, handover: Handover) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown("**For the customer** :gray[· no internal price, bound or margin]")
        for key, names in _OFFER_ROWS.items():
            with st.container(horizontal=True, key=f"inputs-{key}"):
                for name in names:
                    setting_input(page, name)
        for name in ("offer_scope", "offer_exclusions", "offer_terms"):
            setting_input(page, name)
        # The remarks come last: as they change with an edit, they would move the button from under the pointer.
        buttons = st.container(horizontal=True)
        can_offer = _offer_remarks(page, handover)
        with buttons:
            _download(page, design, CUSTOMER, "customer's report", "offer.html", disabled=not can_offer)
            _download(page, design, "dxf", "DXF layout", "layout.dxf", disabled=page.problem is None)


def _offer_remarks(page: Page, handover: Handover) -> bool:
    """Say what the report will lack, and whether it can be written."""
    if page.problem is None:
        for fault in page.validation.faults:
            if fault.setting in OFFER:
                st.error(plain(f"{SETTINGS[fault.setting].label}: {fault_text(fault)}"), icon=":material/error:")
        page.link_faults(each for each in page.validation.faults if each.setting not in OFFER)
        return False
    try:
        quotation = Quotation.of(handover)
    except InputError as error:
        st.warning(plain(error), icon=":material/block:")
        return False
    offer = handover.problem.settings.offer
    if quotation.price is None:
        st.info("Give a price or a margin. Until then the report says “To be agreed”, and has no cost a part.")
    else:
        unused = " The margin above is not used." * (None not in (offer.offer_price, offer.offer_margin))
        show = st.warning if quotation.price < handover.figures.price.total else st.markdown
        show(plain(handover.price_text + unused))
    if quotation.examples:
        st.caption(f"The report is marked as a draft while examples stand behind {listed(quotation.examples)}.")
    link_lacking(page, CostReport(handover.problem, handover.line).lacking)
    return True


def for_the_builder(page: Page, design: Design, handover: Handover) -> None:
    st.markdown("**For your own use** :gray[· these show your prices]")
    cards = st.container(key="downloads").columns(len(_OWN_FILES), border=True)
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        semicolons = st.toggle("CSV with semicolons and decimal commas", help="As Excel expects it in much of Europe.")
        if not (handover.curve and handover.curve.steps):
            page.link("what_if", "Compute the cost curve, to have it in the report")
        if CostReport(handover.problem, handover.line).can_compare and not handover.break_even:
            page.link("", "Find the break-even, to have it in the report")
        page.link("projects", "Download the project's data")
    for card, (kind, (name, text)) in zip(cards, _OWN_FILES.items(), strict=True):
        with card:
            _download(page, design, kind, name, "internal.html" if kind == "html" else f"line.{kind}", semicolons)
            st.caption(text)


def _download(
    page: Page, design: Design, kind: str, name: str, ending: str, semicolons: bool = False, disabled: bool = False
) -> None:
    st.download_button(
        f"Download {name}",
        lambda: export(handover_now(page, design), kind, semicolons=semicolons),
        page.file_name(ending),
        on_click="ignore",
        type="primary" if kind == CUSTOMER else "secondary",
        icon=":material/download:",
        disabled=disabled,
        width="stretch" if kind in _OWN_FILES else "content",
    )


def what_the_files_say(handover: Handover) -> None:
    problem, line = handover.problem, handover.line
    costs = CostReport(problem, line)
    st.subheader("What the internal files say", anchor=False)
    shown = [
        line_tables.summary(handover),
        costs.comparison(),
        line_tables.work(handover),
        line_tables.stages(handover),
        line_tables.bill_of_heads(handover),
        tool_list(problem, line),
        *(OutputReport(problem, line).sheets() if problem.stops else ()),
        assumptions(problem, costs.assumptions),
    ]
    shown = [sheet for sheet in shown if sheet.rows]
    for tab, sheet in zip(st.tabs([sheet.title for sheet in shown]), shown, strict=True):
        with tab:
            show_sheet(sheet, most_rows=200)
