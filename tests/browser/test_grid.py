from playwright.sync_api import expect

from linedesign.samples import PUMP_COVER
from linedesign.tables.table import Table
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

TABLES = tables_of(simple_problem([block(f"H{name}", name, 6, 10) for name in "abc"], arcs=[("a", "b"), ("b", "c")]))


def test_a_pasted_list_with_a_row_inserted_rewires_nothing(visitor):
    """The new row lands on b, which the list no longer has under that name: by position, that is a rename."""
    visitor.open("operations", TABLES)
    visitor.paste(0, 0, [["a"], ["new"], ["b2"], ["c"]])
    expect(visitor.page.get_by_role("dialog")).to_contain_text("2 rows added.")
    assert visitor.tables == TABLES
    visitor.click("Paste")
    expect(visitor.cell(1, 0)).to_have_text("b")
    expect(visitor.cell(2, 0)).to_have_text("new")
    assert visitor.tables.with_table("operations", TABLES.operations) == TABLES


def test_a_paste_wider_than_the_table_keeps_its_columns_and_its_header_is_no_row(visitor):
    visitor.open("products", TABLES)
    header = ["Customer", "Takt", "Variant", "Qty", "<b>Plant</b>"]
    visitor.paste(1, 0, [header, ["Acme", "30", "Q", "500", "North"]])
    expect(visitor.page.get_by_role("dialog")).to_contain_text("1 row added.")
    visitor.click("Paste")
    expect(visitor.grid().get_by_role("columnheader", name="<b>Plant</b>")).to_be_visible()
    assert visitor.tables.products.rows[1:] == (("Q", "500", "30", "Acme", "North"),)

    visitor.paste(2, 3, [["Apex", "South", "too wide"]])
    expect(visitor.page.get_by_role("dialog")).to_contain_text("1 pasted column will be left out")
    visitor.click("Cancel")
    expect(visitor.page.get_by_role("dialog")).to_be_hidden()
    assert len(visitor.tables.products.rows) == 2


def test_five_hundred_heads_are_sorted_filtered_and_edited_by_keyboard(visitor):
    heads = [{"block": f"H{n}", "operations": "abc"[n % 3], "time": "6", "cost": str(n)} for n in range(500)]
    tables = TABLES.with_table("blocks", Table.of("blocks", heads))
    visitor.open("heads", tables)
    grid, keys = visitor.grid(), visitor.page.keyboard
    for _ in ("ascending", "descending"):
        grid.get_by_role("button", name="Cost").click()
    grid.get_by_role("searchbox").fill("h4")
    expect(grid).to_contain_text("111 of 500 rows")
    expect(visitor.cell(0, 0)).to_have_text("H499")

    visitor.select_cell(0, 1)
    keys.type("<i>x")
    for key in ["Tab", "Tab", "Tab", "m", "u", "Alt+ArrowDown", "Enter"]:
        keys.press(key)
    expect(visitor.cell(0, 4)).to_have_text("Must be used")
    expect(visitor.cell(0, 1)).to_have_attribute("aria-invalid", "true")
    keys.press("ArrowUp")
    expect(grid.locator(".message")).to_contain_text("“<i>x”: There is no such operation")
    visitor.wait_until(lambda: visitor.tables.blocks.rows[-1][:5] == ("H499", "<i>x", "6", "499", "must"))

    keys.press("Enter")
    keys.press("ControlOrMeta+a")
    keys.type("a, ")
    grid.get_by_role("option", name="c", exact=True).click()
    for key in [
        "Enter",
        "Shift+ArrowRight",
        "Shift+ArrowDown",
        "ControlOrMeta+c",
        "ArrowDown",
        "ArrowDown",
        "ControlOrMeta+v",
    ]:
        keys.press(key)
    expect(visitor.cell(3, 1)).to_have_text("a")
    assert visitor.tables.blocks.column("operations")[-5:] == ("c", "a", "c", "a", "a, c")

    for key in ("ControlOrMeta+ArrowDown", "Shift+Space", "Delete"):
        keys.press(key)
    visitor.wait_until(lambda: {*tables.blocks.column("block")} - {*visitor.tables.blocks.column("block")} == {"H4"})
    keys.type("9\n")  # The undo follows an edit that has had no answer yet.
    for _ in range(6):
        keys.press("ControlOrMeta+z")
    visitor.wait_until(lambda: visitor.tables == tables)


def test_a_copied_name_is_no_formula_in_a_spreadsheet_and_comes_back_as_it_was(visitor):
    visitor.open("heads", PUMP_COVER.path)
    visitor.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visitor.edit_cell(0, 6, "=A1")
    for key in ("ArrowUp", "ControlOrMeta+c", "ArrowDown", "ControlOrMeta+v"):
        visitor.page.keyboard.press(key)
    assert visitor.page.evaluate("navigator.clipboard.readText()") == "'=A1"
    visitor.wait_until(lambda: visitor.tables.blocks.column("description")[:2] == ("=A1", "=A1"))
