"""The engineer stays in charge: drag, pin, re-solve, read the work order; and apply a repair."""

from fractions import Fraction

from playwright.sync_api import expect

from linedesign.model.problem import Inclusion
from linedesign.tables.edits import add_row
from tests.problems import block, simple_problem
from tests.studies.test_why_not import problem_with_hasty_solves
from tests.tables_of import explained, tables_of

MARKUP = "<img src=x>"
HEADS = [
    block("Mill", "1", 6, 100),
    block("Drill", "2", 4, 100),
    block(MARKUP, "3", 5, 100),
    block("Ream", "4", 5, 100),
]


def project(**more):
    arcs = ["12", "23", "34"]
    return tables_of(simple_problem(HEADS, 10, arcs, 1000, time_unit="s", currency="EUR", **more))


def station(visitor, number):
    return visitor.page.get_by_role("region", name=f"Station {number}", exact=True)


def heads(visitor, number):
    return station(visitor, number).locator(".head b")


def head(visitor, name):
    return visitor.page.locator(f'.head[data-head="{name}"]')


def test_drag_a_head_see_the_broken_rule_pin_re_solve_and_read_the_work_order(visitor):
    visitor.open("board", project())
    visitor.click("Re-solve")
    expect(visitor.main).to_contain_text("Cost 2,400 EUR")
    expect(heads(visitor, 2)).to_have_text([MARKUP, "Ream"])
    visitor.go("Reconfigure")
    visitor.click("Mark as installed")
    expect(visitor.main).to_contain_text("The installed line still does the job.")
    expect(visitor.main).to_contain_text("Nothing has to change.")

    visitor.go("Board")
    expect(visitor.main).to_contain_text("proven cheapest")
    head(visitor, "Drill").drag_to(head(visitor, MARKUP), target_position={"x": 40, "y": 3})
    expect(heads(visitor, 2)).to_have_text(["Drill", MARKUP, "Ream"])
    expect(visitor.main).to_contain_text("Station 2 needs 14 s for P, whose cycle time is 10 s.")
    expect(station(visitor, 2)).to_contain_text("14 / 10 s")

    # The same without a mouse; the head keeps the focus from one move to the next.
    head(visitor, "Drill").focus()
    visitor.page.keyboard.press("ArrowDown")
    expect(visitor.main).to_contain_text("Operation 2 must not come after 3")
    expect(head(visitor, "Drill")).to_be_focused()
    visitor.reload()
    expect(heads(visitor, 2)).to_contain_text([MARKUP, "Drill", "Ream"])

    head(visitor, "Drill").press("Enter")
    visitor.click("Fix here")
    expect(head(visitor, "Drill")).to_contain_text("fixed to station 2")
    visitor.click("Re-solve around the pins")
    expect(visitor.main).to_contain_text("The pins cost 1,000 EUR (proven)")
    expect(visitor.main).to_contain_text("Keeps every rule")
    expect(heads(visitor, 1)).to_have_text(["Mill"])

    visitor.go("Reconfigure")
    expect(visitor.main).to_contain_text("The installed line no longer does the job.")
    expect(visitor.metric("Cost of the change")).to_have_text("1,000 EUR")
    expect(visitor.metric("Saving")).to_have_text("2,400 EUR")
    expect(visitor.metric("Heads disturbed")).to_have_text("1 of 4")
    order = visitor.page.locator(".st-key-work-order")
    expect(order).to_contain_text("Add new station")
    expect(order).to_contain_text("from old station 1 to new station")


def test_follow_a_cause_to_its_row_and_apply_a_repair(visitor):
    tables = project(inclusions=[Inclusion(("1", "2")), Inclusion(("2", "3"))])
    store = visitor.server.store
    store.keep_design(saved := store.create(tables), explained(tables))
    visitor.open("why_not", saved)
    expect(visitor.main).to_contain_text("but their heads need at least 15 s and P allows 10 s")
    visitor.main.get_by_role("link", name="Operations 2 and 3 must share a station").click()
    expect(visitor.cell(0, 1, "inclusions")).to_have_text("2, 3")

    visitor.go("Why not?")
    repair = visitor.main.get_by_test_id("stHorizontalBlock").filter(has_text="Lengthen the takt of P to 15 s")
    expect(repair).to_contain_text("2,400 EUR")
    repair.locator("button:visible").click()
    expect(visitor.main).to_contain_text("A valid line exists, at 2,400 EUR")
    assert Fraction(visitor.tables.products.column("cycle_time")[0]) == 15


def test_why_not_names_every_takt_that_must_change_and_no_row_for_a_setting(visitor):
    tables = project(max_stations=1)
    for name in ("Q", "R"):
        tables = add_row(tables, "products", {"product": name, "cycle_time": "12" if name == "Q" else "30"})
    tables = tables.with_table("operations", tables.operations.with_column("products", [""] * 4))
    store = visitor.server.store
    store.keep_design(saved := store.create(tables), explained(tables))
    visitor.open("why_not", saved)
    expect(visitor.main).to_contain_text("The takts of P and Q each leave no line, so lengthening one is not enough")
    expect(visitor.main).to_contain_text("The line may have at most 1 station (Line settings)")
    expect(visitor.main).not_to_contain_text("the others can be met")
    expect(visitor.main).not_to_contain_text("line, row")


def test_a_repair_allows_only_the_stations_that_its_line_needs(visitor, monkeypatch):
    store, tables = visitor.server.store, tables_of(problem_with_hasty_solves(monkeypatch))
    store.keep_design(saved := store.create(tables), explained(tables))
    visitor.open("why_not", saved)
    repair = visitor.main.get_by_test_id("stHorizontalBlock").filter(has_text="instead of 2.")
    expect(repair).to_contain_text("Allow one more station: 3 instead of 2.")
    repair.locator("button:visible").click()
    expect(visitor.main).to_contain_text("A valid line exists")
    assert visitor.tables.setting("max_stations") == "3"
