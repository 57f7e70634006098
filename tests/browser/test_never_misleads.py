"""What a page says of a line is true of the present data, and can be read."""

import re
from fractions import Fraction

import openpyxl
from playwright.sync_api import expect

from linedesign.samples import GEARBOX
from linedesign.studies.curve import Curve
from linedesign.tables.edits import set_cell
from linedesign.tables.files import load
from linedesign.workspace.saved_line import Design
from linedesign.workspace.stored_curve import curve_key, keep_curve
from tests.tables_of import tables_of
from tests.views.test_steps_and_copies import family

FILE_WORDS = re.compile(r"\b(auto|mip|skip|period_use|cycle_time|move_cost)\b")
CUT_SHORT = """main => [...main.querySelectorAll("[data-testid=stMetric] *, button *")]
    .filter(each => getComputedStyle(each).textOverflow === "ellipsis" && each.scrollWidth > each.clientWidth)
    .map(each => each.textContent)"""


def expect_plain_and_whole(visitor):
    """In a narrow window."""
    visitor.page.set_viewport_size({"width": 900, "height": 768})
    visitor.wait_until(lambda: visitor.main.evaluate("main => main.clientWidth") < 700)
    assert visitor.main.evaluate(CUT_SHORT) == []
    assert not FILE_WORDS.search(visitor.main.inner_text())
    visitor.page.set_viewport_size({"width": 1366, "height": 768})


def test_an_adopted_takt_is_judged_by_the_present_demand_and_undone_with_its_line(visitor):
    main, store = visitor.open().main, visitor.server.store
    expect(main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    expect(visitor.button("Stop")).to_be_hidden()
    expect(main.get_by_text("Time in the cycle (s)")).to_be_in_viewport(ratio=1)
    expect_plain_and_whole(visitor)

    # As after a sweep that was stopped at once: only the slider's own solve can reach this curve.
    problem = load(GEARBOX.path)
    keep_curve(store, visitor.project, curve_key(problem), Curve.blank(problem, Fraction(36), Fraction(91)))
    visitor.go("What-if")
    expect(visitor.button("Carry on")).to_be_visible()
    for _ in range(6):
        main.get_by_role("slider").press("ArrowLeft")
    expect(main.locator(".gantt-legend", has_text="Takt 54 s")).to_be_visible()
    expect(main.get_by_text("This line is proven cheapest.")).to_be_visible()
    expect(visitor.button("Stop")).to_be_hidden()
    ticks = {
        tick.text_content(): tick.bounding_box() for tick in main.locator("[class*=st-key-curve-] .xtick text").all()
    }
    at_40, at_60 = (ticks[takt]["x"] + ticks[takt]["width"] / 2 for takt in ("40", "60"))
    assert abs(main.get_by_label("The slider's takt").bounding_box()["x"] - (0.3 * at_40 + 0.7 * at_60)) < 3
    expect_plain_and_whole(visitor)
    visitor.click("Adopt")
    expect(visitor.page.get_by_text("The takt now counts instead of the demand")).to_be_visible()

    store.save(visitor.project, visitor.tables, set_cell(visitor.tables, "products", 2, "demand", "150000"), "More")
    visitor.go("Line")
    expect(main.get_by_text("With the new data it falls short of the demand")).to_be_visible()
    expect(visitor.metric("Demand needs")).to_have_text("124.2%")
    visitor.click("Solve")
    expect(main.get_by_text("falls short of the demand; proven cheapest")).to_be_visible()
    visitor.go("Scenarios")
    visitor.click("Keep scenario")
    expect(main.get_by_text("Falls short of the demand")).to_be_visible()
    visitor.go("Export")
    expect(main.get_by_role("alert")).to_contain_text("clear the cycle time of 5-speed, 6-speed, AWD")
    expect_plain_and_whole(visitor)
    report = visitor.download("Download internal report").read_text(encoding="utf-8")
    assert "proven cheapest, but falls short of the demand" in report
    assert not FILE_WORDS.search(re.sub("(?s)<style>.*?</style>|<[^>]*>", " ", report))
    steps = openpyxl.load_workbook(visitor.download("Download workbook"))["Cost curve"].values
    assert [row[4].split()[0] for row in steps if row[2] == 747_600] == ["proven"]

    visitor.go("Line")
    for button, shown in (("Undo", "89.7%"), ("Undo", "99.6%"), ("Redo", "89.7%")):
        visitor.click(button)
        expect(visitor.metric("Demand needs")).to_have_text(shown)
        expect(main.get_by_text("proven cheapest", exact=True)).to_be_visible()

    visitor.click("Mark as installed")
    visitor.wait_until(lambda: visitor.tables.installed.rows)
    visitor.go("Reconfigure")
    visitor.click("Find the cheapest change")
    expect(main.get_by_text("First give the cost of moving a head")).to_be_visible()
    main.get_by_role("spinbutton", name="Cost of moving one head").fill("1500")
    visitor.click("Find the cheapest change")
    expect(main.get_by_role("spinbutton")).to_be_hidden()
    assert set(visitor.tables.installed.column("move_cost")) == {"1500"}
    expect(visitor.metric("Heads disturbed")).to_be_visible()
    expect_plain_and_whole(visitor)


def test_one_products_gantt_marks_an_operation_that_the_product_does_not_have(visitor):
    problem, line = family()
    store, tables = visitor.server.store, tables_of(problem)
    store.keep_design(project := store.create(tables), Design(tables, line))
    visitor.open("", project).choose("Product", "P")
    expect(visitor.main.get_by_test_id("stPlotlyChart")).to_contain_text("A ∅ 1 (not on this product: 2)")


def test_a_held_key_leaves_the_slider_and_its_result_in_agreement(visitor):
    visitor.open("what_if", GEARBOX.path)
    visitor.click("Demand and station cost")
    slider = visitor.main.get_by_role("slider", name="Change in all demand")
    slider.focus()
    for _ in range(20):
        visitor.page.keyboard.down("ArrowRight")
        visitor.page.wait_for_timeout(30)  # A keyboard's rate.
    visitor.page.keyboard.up("ArrowRight")
    expect(slider).to_have_value("20")
    expect(visitor.main.get_by_text("Demand for 5-speed 93,600;")).to_be_visible()

    visitor.click("Takt by product")
    expect(visitor.main.get_by_role("slider", name="Takt of AWD")).to_be_visible()

    visitor.go("Projects")
    visitor.click("Start an empty project")
    expect(visitor.main.get_by_role("combobox", name="Use of the period")).to_have_value("Shared by the products")
