"""A workbook in a language that we do not know, and a supplier's price list."""

from playwright.sync_api import expect

from tests.table_files import tables_of, workbook

POLISH = {
    "Ustawienia": [["station_cost", 100]],
    "Wyroby": [["Wyrób", "Takt"], ["Korpus", 20]],
    "Głowice": [
        ["Katalog głowic"],
        [],
        ["Cena", "Głowica", "Zabiegi", "Czas", "Dostawca"],
        [1250, "G1", "1; 2", "9,5", "Zakład 1"],
        [170, "G2", 3, 8, "Zakład 2"],
    ],
}


def upload(visitor, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    visitor.main.locator("input[type=file]").set_input_files(file)
    expect(visitor.main.get_by_role("heading", name="What was taken for what")).to_be_visible()
    visitor.settle()


def pick(visitor, label, option):
    """Returns once the server has drawn the inputs anew, which gives them new keys."""
    inputs = visitor.main.locator("[class*=st-key-role-]")
    drawn = inputs.get_attribute("class")
    visitor.choose(label, option)
    expect(visitor.main.locator(f'[class="{drawn}"]')).to_have_count(0)
    visitor.settle()


def test_a_workbook_with_foreign_headers_is_imported_by_mapping_its_columns(visitor):
    visitor.open("import", tables_of())
    before = visitor.project
    assert visitor.download("Download a blank workbook").suffix == ".xlsx"
    upload(visitor, "korpus.xlsx", workbook(POLISH))
    for sheet, table, columns in [
        ("Wyroby", "Products", {"Product": "A: Wyrób"}),
        ("Ustawienia", "Line settings", {}),
        ("Głowice", "Spindle heads", {"Head": "B: Głowica", "Operations": "C: Zabiegi", "Time": "D: Czas"}),
    ]:
        pick(visitor, "Sheet or file", sheet)
        pick(visitor, "Taken for", table)
        for column, heading in columns.items():
            pick(visitor, column, heading)
    expect(visitor.main.get_by_text("The column cost is missing")).to_be_visible()
    pick(visitor, "Cost", "A: Cena")
    expect(visitor.main.get_by_text("Read without a problem")).to_be_visible()
    expect(visitor.main.get_by_text("Skipped as a title above the header")).to_be_visible()
    visitor.click("Open as a new project")
    expect(visitor.main).to_contain_text("1,520")
    assert visitor.project != before
    assert visitor.tables.blocks.column("Dostawca") == ("Zakład 1", "Zakład 2")
    assert visitor.server.store.open(before).tables == tables_of()


def test_a_foreign_task_list_with_a_time_for_each_model_is_solved_and_drawn(visitor):
    """Each model fits two stations. With the longer time of each task for both, four would be needed."""
    rows = [
        ["Feladat", "Idő Alap", "Idő Extra", "Előzmény"],
        ["fúrás", 12, 7, "-"],
        ["marás", 8, 13, "fúrás"],
        ["mosás", 9, 11, "marás"],
        ["mérés", 10, 5, "mosás"],
        ["Total", 39, 36],
    ]
    visitor.open("import", tables_of())
    upload(visitor, "sor.xlsx", workbook({"Munka1": rows}))
    expect(visitor.main.get_by_text("does not say the cycle time")).to_be_visible()
    visitor.main.get_by_label("Cycle time", exact=True).fill("20")
    visitor.page.keyboard.press("Enter")
    expect(visitor.main.get_by_text("Read without a problem")).to_be_visible()
    expect(visitor.main.get_by_text("Read as a family of 2 products: Alap, Extra")).to_be_visible()
    visitor.click("The guess is right")
    visitor.settle()
    visitor.click("Open as a new project")
    expect(visitor.metric("Stations")).to_have_text("2")
    expect(visitor.main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    expect(visitor.main.get_by_test_id("stPlotlyChart").first).to_contain_text("marás")
    visitor.go("Spindle heads")
    visitor.click("Times by product")
    visitor.edit_cell(0, 2, "6", "times")
    assert visitor.tables.times.rows[0] == ("fúrás", "Extra", "6")


def test_a_price_list_is_imported_and_undone(visitor):
    visitor.open("import", tables_of())
    visitor.main.get_by_text("One table of this project").click()
    upload(visitor, "prices.csv", b"Kopf;Preis\nB2;1.199,50\n")
    expect(visitor.main.get_by_text("1 row to change")).to_be_visible()
    visitor.click("Import the table")
    expect(visitor.button("Undo the import")).to_be_visible()
    assert visitor.tables.blocks.column("cost") == ("1250", "1199.50")
    visitor.click("Undo the import")
    visitor.wait_until(lambda: visitor.tables == tables_of())
