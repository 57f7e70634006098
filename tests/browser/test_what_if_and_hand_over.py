import json
import re

import openpyxl
from playwright.sync_api import expect

from linedesign.cli import main
from linedesign.samples import PUMP_COVER
from linedesign.solvers import solve
from linedesign.tables.files import load, read_tables
from linedesign.workspace.saved_line import Design


def solved_project(server):
    tables = read_tables(PUMP_COVER.path)
    project = server.store.create(tables)
    result = solve(load(PUMP_COVER.path), time_limit=90)
    assert result.status == "optimal"
    server.store.keep_design(project, Design.solved(tables, result))
    return project


def test_slide_click_a_step_adopt_compare_and_download(visitor, server):
    visitor.open("scenarios", solved_project(server))
    saved = visitor.tables
    visitor.main.get_by_role("textbox").fill("Today *")
    visitor.click("Keep scenario")
    expect(visitor.main.get_by_text("Today *", exact=True)).to_be_visible()

    visitor.go("What-if")
    steps = visitor.main.locator("[class*=st-key-curve-]:not([class*=-live]) .scatterlayer .trace").nth(1)
    expect(steps).to_be_attached()
    slider = visitor.main.get_by_role("slider")
    expect(slider).to_have_value(re.compile(r"^41"))
    slider.press("Home")
    expect(visitor.metric("Cost")).to_have_text("251,700 EUR")
    visitor.settle()
    # The second step starts at 25 s. Each step has five points; this click is between two of them.
    marker = steps.locator(".point").nth(5).bounding_box()
    visitor.page.mouse.click(marker["x"] + 17, marker["y"] + 4, delay=50)
    expect(visitor.metric("Cost")).to_have_text("250,300 EUR")
    expect(visitor.main.locator(".gantt-legend", has_text="Takt 25 s")).to_be_visible()
    expect(slider).to_have_value("25")
    assert visitor.tables == saved

    visitor.click("Adopt")
    expect(visitor.main.get_by_text("The saved data", exact=True)).to_be_visible()
    assert visitor.tables.products.column("cycle_time") == ("25",)

    visitor.go("Scenarios")
    visitor.main.get_by_role("textbox").fill("Faster")
    visitor.click("Keep scenario")
    rows = visitor.main.get_by_role("row")
    expect(rows.filter(has_text="Cost")).to_contain_text("250,300 EUR (+61,000)")
    expect(rows.filter(has_text="Cover: Cycle time")).to_contain_text("25")
    expect(rows.filter(has_text="Heads added")).to_contain_text("B0")

    visitor.go("Export")
    line = visitor.download("Download CSV")
    assert main(["check", str(PUMP_COVER.path), str(line), "--cycle-time", "25"]) == 0
    assert json.loads(visitor.download("Download JSON").read_text())["cost"] == 250300
    assert "Cost curve" in openpyxl.load_workbook(visitor.download("Download workbook")).sheetnames
    report = visitor.download("Download internal report").read_text(encoding="utf-8")

    visitor.go("Scenarios")
    visitor.click("Restore")
    visitor.wait_until(lambda: visitor.tables == saved)

    visitor.page.goto("about:blank")
    visitor.page.set_content(report)
    expect(visitor.page.get_by_text("proven cheapest")).to_be_visible()
    expect(visitor.page.get_by_role("img", name="Least cost against takt")).to_be_visible()
