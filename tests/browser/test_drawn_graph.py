"""The precedence graph is drawn with the mouse or the keyboard, and each change is an edit of the table."""

import psutil
from playwright.sync_api import expect

from linedesign.tables.table import Table, Tables

TABLES = Tables.of(
    {
        "products": Table.of("products", [{"product": name, "cycle_time": "10"} for name in "PQ"]),
        "operations": Table.of("operations", [{"operation": name} for name in "abcd"]),
        "precedence": Table.of(
            "precedence",
            [{"before": "a", "after": "b, c", "why": "datum"}, {"product": "Q", "before": "b", "after": "d"}],
        ),
    }
)


def test_draw_and_delete_arcs(visitor):
    visitor.open("precedence", TABLES)
    graph, keyboard = visitor.main.locator(".viewer"), visitor.page.keyboard

    def node(name):
        return graph.get_by_role("button", name=name, exact=True)

    def expect_arcs(*pairs):
        for before, after in pairs:
            expect(graph.get_by_label(f"{before} → {after}")).to_be_attached()
        expect(graph.locator(".edge")).to_have_count(len(pairs))

    expect_arcs("ab", "ac", "bd")
    node("d").click()
    node("a").click()
    expect_arcs("ab", "ac", "bd", "da")
    expect(graph.get_by_role("status")).to_contain_text("form a cycle")
    expect(visitor.main.get_by_role("alert")).to_contain_text("The operations of Q form a cycle")
    visitor.click("Undo")
    expect_arcs("ab", "ac", "bd")
    assert visitor.tables == TABLES

    visitor.choose("Product", "P")
    expect_arcs("ab", "ac")
    expect(visitor.cell(0, 2)).to_have_text("b, c")
    expect(visitor.cell(1, 2)).to_have_text("")
    graph.get_by_label("a → c").locator("polygon").click()
    expect(graph.get_by_role("status")).to_contain_text("The arc a → c is chosen")
    keyboard.press("Delete")
    expect(visitor.page.get_by_text("Deleted the arc a")).to_be_visible()
    expect_arcs("ab")
    keyboard.press("ControlOrMeta+z")
    expect_arcs("ab", "ac")
    graph.get_by_label("a → c").locator("polygon").click()
    graph.get_by_role("button", name="Delete arc").click()
    expect_arcs("ab")
    assert visitor.tables.precedence.rows == (("", "a", "b", "datum"), ("Q", "b", "d", ""), ("Q", "a", "c", "datum"))

    node("a").focus()
    server = psutil.Process(visitor.server.process.pid)
    server.suspend()  # The second edit is made before the first is answered.
    try:
        for key in ("Enter", "ArrowRight", "Delete", "Enter", "ArrowLeft", "Enter"):
            keyboard.press(key)
    finally:
        server.resume()
    expect_arcs("ba")
    expect(node("a")).to_be_focused()
    visitor.click("Undo")
    expect_arcs()

    visitor.click("Undo")
    expect_arcs("ab")
    visitor.edit_cell(0, 2, "d")
    assert visitor.tables.precedence.rows[:2] == (("P", "a", "d", "datum"), ("Q", "a", "b", "datum"))


def test_a_large_graph_opens_readable_and_pans_and_zooms(visitor):
    names = [f"operation {number}" for number in range(120)]
    arcs = [{"before": names[number // 2], "after": names[number]} for number in range(1, 120)]
    tables = TABLES.with_table("operations", Table.of("operations", [{"operation": name} for name in names]))
    visitor.open("precedence", tables := tables.with_table("precedence", Table.of("precedence", arcs)))
    window, mouse = visitor.main.locator(".window"), visitor.page.mouse
    expect(window.locator(".node")).to_have_count(120)
    label, frame = window.locator("#n0 text"), window.bounding_box()
    opened = label.bounding_box()
    assert opened["height"] >= 12 and frame["width"] > 1000
    mouse.move(x := opened["x"] + 5, y := opened["y"] + 5)
    mouse.down()
    mouse.move(x + 60, y + 60, steps=3)
    mouse.up()
    assert max(round(label.bounding_box()[axis] - opened[axis]) for axis in "xy") == 60
    expect(window.locator('[aria-pressed="true"]')).to_have_count(0)
    visitor.click("Fit")
    assert all(window.locator("svg").bounding_box()[side] <= frame[side] for side in ("width", "height"))
    assert visitor.tables == tables
