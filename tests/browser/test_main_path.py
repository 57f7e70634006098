import json
import re
import signal

from playwright.sync_api import expect

from linedesign.cli import main
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.samples import GEARBOX, PUMP_COVER
from linedesign.tables.edits import set_cell
from linedesign.tables.files import read_tables
from linedesign.tables.table import Tables
from tests.browser.server import Server


def test_edit_a_cost_solve_slide_and_download_a_line_that_check_accepts(visitor, capsys):
    visitor.open("projects", Tables.empty())
    visitor.choose("Sample", PUMP_COVER.title)
    expect(visitor.main.get_by_text(PUMP_COVER.note)).to_be_visible()
    visitor.click("Copy the sample")
    expect(visitor.metric("Cost")).to_have_text("189,300 EUR")

    visitor.go("Spindle heads")
    # Only M01 mills the joint face, so every line pays for it.
    visitor.edit_cell(visitor.tables.blocks.column("block").index("M01"), 3, "15 800,00 €")
    visitor.go("Line")
    expect(visitor.main.get_by_text("Outdated.")).to_be_visible()
    visitor.click("Solve")
    expect(visitor.metric("Cost")).to_have_text("190,300 EUR")
    expect(visitor.main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    expect(visitor.main.get_by_text("Outdated.")).to_be_hidden()
    saved = visitor.tables

    visitor.go("What-if")
    visitor.main.get_by_role("slider").press("Home")
    expect(visitor.metric("Cost")).to_have_text("252,700 EUR")
    assert visitor.tables == saved

    visitor.go("Line")
    line = visitor.download("Download CSV")
    # The copy is numbered if another test's is on the same server.
    assert re.fullmatch(r"Pump_cover_illustrative(_\d+)?\.line\.csv", line.name)
    visitor.go("Projects")
    project = visitor.download("Download as a workbook")
    assert main(["check", str(project), str(line), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == 190300

    row = visitor.main.locator(f".st-key-saved-{visitor.project}")
    row.get_by_role("button", name="Rename").click()
    visitor.page.get_by_role("textbox", name="New name").fill("Cover *2*")
    visitor.click("Save the name")
    expect(row).to_contain_text("Cover *2*")
    row.get_by_role("button", name="Duplicate").click()
    expect(visitor.main.get_by_text("Cover *2* (copy)")).to_be_visible()
    deleted = visitor.project
    row.get_by_role("button", name="Delete").click()
    visitor.click("Delete for good")
    expect(row).to_be_hidden()
    assert visitor.server.store.open(deleted) is None
    assert read_tables(PUMP_COVER.path).blocks != saved.blocks


def test_every_page_opens_by_its_address_and_a_new_visitor_gets_the_solved_sample(new_visitor, tmp_path):
    """No page sets anything up for another, so one fresh server serves for all; the Line page comes last."""
    with Server(tmp_path, streamlit_run=True) as server:
        visitor, project = new_visitor(server), server.store.create(read_tables(PUMP_COVER.path))
        for address in filter(None, PAGES):
            visitor.open(address, project)
            expect(visitor.main.get_by_role("heading", level=1)).to_have_text(PAGES[address].title)
            expect(visitor.page.locator(".st-key-navigation a")).to_have_count(8)
        visitor.page.context.clear_cookies()
        visitor.open()
        expect(visitor.metric("Cost")).to_contain_text("EUR")
        assert visitor.project != project
        assert visitor.tables == read_tables(GEARBOX.path)

        visitor.go("What-if")  # Ctrl-C in mid-sweep must leave no traceback, which the fixture looks for.
        expect(visitor.main.get_by_text("Working out the curve:")).to_be_visible()
        server.process.send_signal(signal.SIGINT)
        visitor.wait_until(lambda: server.process.poll() == 0)
        visitor.page.close()


def test_a_user_s_text_stays_text(visitor):
    texts = [
        f"![x]({visitor.server.url}/x.png)",
        "<img src=x> **bold** `code` $a$",
        "_i_ ~~s~~ &amp; \\ :red[r] :material/home:",
        ":smile: :+1: :streamlit: :100:",
        "www.example.com a@example.com",
        "a -> b -- c <= d <-> e ~= f",
    ]
    tables = read_tables(PUMP_COVER.path)
    for row, text in enumerate(texts, 2):
        tables = set_cell(tables, "blocks", row, "cost", text)
    alert = visitor.open("heads", tables).main.get_by_role("alert")
    expect(alert).to_contain_text("6 problems")
    shown = alert.inner_text().replace("\u2060", "")
    assert [text for text in texts if text not in shown] == []
    expect(alert.locator("a, img, code, em, del")).to_have_count(0)
