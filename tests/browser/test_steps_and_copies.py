"""Heads that work at once and copies of a station: what they save, and arranging them by hand."""

from playwright.sync_api import expect

from linedesign.workspace.saved_line import Design
from tests.housing import LINE, housing
from tests.problems import plan_problem, planned
from tests.tables_of import tables_of


def test_each_option_lowers_the_cost_and_is_adopted(visitor):
    """No two heads fit in a takt in turn. Those on three sides can start together, and any three fit in two takts."""
    sides = ["left", "right", "top", "left", "left"]
    operations = [planned(str(number), side, time=6) for number, side in enumerate(sides)]
    problem = plan_problem(operations, cycle_time=10, arcs=["03", "34"], station_cost=1000)
    visitor.open("what_if", tables_of(problem))
    expect(visitor.metric("Cost")).to_have_text("5,300")
    visitor.click("Steps and copies")
    expect(visitor.main).to_contain_text("Saves 2,000 (proven): the line costs 3,300.")
    expect(visitor.main).to_contain_text("Saves 820 (proven): the line costs 4,480.")
    visitor.main.get_by_text("Heads work at once").click()
    expect(visitor.metric("Cost")).to_have_text("3,300")
    visitor.click("Adopt")
    expect(visitor.main).to_contain_text("In use. Saves 2,000")
    expect(visitor.main).to_contain_text("Saves 700 (proven)")
    visitor.main.get_by_text("Stations may have copies").click()
    expect(visitor.metric("Cost")).to_have_text("2,600")
    visitor.click("Adopt")
    expect(visitor.main).to_contain_text("In use. Saves 700")
    visitor.go("Line")
    visitor.click("Plan view")
    expect(visitor.main.locator(".pv-title b")).to_have_text(["Station 1 ×2"])
    expect(visitor.main.locator(".pv-copy .pv-head")).to_have_count(5)


def test_steps_copies_and_operations_are_changed_on_the_board(visitor):
    store, tables = visitor.server.store, tables_of(housing())
    store.keep_design(project := store.create(tables), Design(tables, LINE))
    page = visitor.open("board", project).page
    together = page.locator(".step .head b")

    def head(name):
        return page.locator(f'.head[data-head="{name}"]')

    def operation(name):
        return page.locator(".operation").get_by_text(name, exact=True)

    head("H2").press("ArrowDown")
    expect(visitor.main).to_contain_text("Station 1 needs 14 s")
    head("H2").press("Shift+ArrowUp")
    expect(together).to_have_text(["H1", "H2"])
    head("H2").drag_to(head("H3"), source_position={"x": 60, "y": 8})
    expect(together).to_have_text(["H3", "H2"])
    expect(visitor.main).to_contain_text("Cost 940")

    more = page.get_by_role("button", name="One copy more of station 1")
    more.press("Enter")
    expect(visitor.main).to_contain_text("Cost 1,160")
    expect(more).to_be_focused()
    page.get_by_role("button", name="One copy fewer of station 1").click()
    expect(visitor.main).to_contain_text("Cost 940")

    operation("slow").drag_to(page.get_by_role("button", name="Add a station at the end"))
    expect(head("H4")).to_contain_text("Drill head · left")
    expect(head("H1")).to_contain_text("5 s")
    operation("quick").drag_to(head("H4"))
    expect(head("H4").locator(".operation")).to_have_text(["slow", "quick"])
    expect(visitor.main).to_contain_text("Keeps every rule")
