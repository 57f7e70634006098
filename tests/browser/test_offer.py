"""What needs a browser: typing that a click or a reload overtakes, and the width of the paper."""

import pytest

from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import CUSTOMER, Handover
from linedesign.workspace.saved_line import Design
from tests.quotation.cases import LINE, flange, flange_tables

A4_LESS_MARGINS = 680
"""In CSS pixels. Letter is wider."""


def test_what_was_just_typed_is_in_the_download_and_outlives_a_reload(visitor, server):
    project = server.store.create(tables := flange_tables())
    server.store.keep_design(project, Design(tables, LINE))
    visitor.open("export", project)
    visitor.main.get_by_role("textbox", name="Customer").press_sequentially("Buyer Ltd")
    visitor.reload()
    visitor.wait_until(lambda: visitor.tables.setting("offer_customer") == "Buyer Ltd")
    visitor.settle()
    visitor.main.get_by_role("textbox", name="Price").press_sequentially("84000")
    report = visitor.download("Download customer's report").read_text(encoding="utf-8")
    assert "Buyer Ltd" in report and "84,000 EUR" in report
    visitor.settle()
    visitor.main.get_by_role("textbox", name="Station pitch").press_sequentially("3100")
    assert "station pitch 3,100 mm" in visitor.download("Download DXF layout").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["html", CUSTOMER])
def test_nothing_in_a_report_is_wider_than_the_paper(browser, kind):
    with browser.new_page(viewport={"width": A4_LESS_MARGINS, "height": 900}) as page:
        page.emulate_media(media="print")
        page.set_content(export(Handover(flange(offer_price="12345678"), LINE), kind).decode())
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_LESS_MARGINS + 1
