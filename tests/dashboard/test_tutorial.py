"""The tutorial's tables go through the pages, which must show every figure that it prints in bold."""

import re
from pathlib import Path

from linedesign.tables.edits import add_row, as_new_project, set_setting
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.tables.table import Tables
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from tests.app_pages import press, words

_, *_PARTS = re.split(r"^#+ (.*)$", (Path(__file__).parents[2] / "docs/tutorial.md").read_text("utf-8"), flags=re.M)
SECTIONS = dict(zip(_PARTS[::2], _PARTS[1::2], strict=True))


def rows(heading):
    lines = [line for line in SECTIONS[heading].splitlines() if line.startswith("| ")]
    header, *body = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [dict(zip(header, row, strict=True)) for row in body]


def figures(heading):
    return re.findall(r"\*\*(\+?\d[^*]*)\*\*", SECTIONS[heading])


def typed_tables():
    tables, settings = as_new_project(Tables.empty()), {each.label: name for name, each in SETTINGS.items()}
    for row in rows("Settings"):
        tables = set_setting(tables, settings[row["Setting"]], row["Value"])
    for table in (each for each in TABLES.values() if each.label in SECTIONS):
        columns = {each.label: each.name for each in table.columns}
        for row in rows(table.label):
            tables = add_row(tables, table.name, {columns[label]: text for label, text in row.items()})
    return tables


def cost_and_stations(page):
    return words(page.metric[:1]), f"{page.metric[1].value} stations"


def test_the_tutorial_comes_out_as_it_says(app, finish, workspace):
    project = workspace.store.create(typed_tables())
    assert set(app("products", project).dataframe[1].value["Takt"]) == set(figures("Products"))

    page = finish(press(app("", project), "Solve"))
    slowest = page.dataframe[0].value["Achieved cycle time"][0]
    assert figures("2. Solve") == [*cost_and_stations(page), slowest]
    assert "proven cheapest" in words(page.caption)
    stations = workspace.store.design(project).line.stations
    assert [{each.block for each in station} for station in stations] == [{"M1", "D1"}, {"T1", "B1"}]

    headroom, takt, cost, count, change = figures("3. Ask what 20% more demand costs")
    page = finish(app("what_if", project))
    assert f"can grow by {headroom}" in words(page.markdown)
    page.segmented_control[0].set_value("Demand and station cost").run()
    page.slider[0].set_value(20.0)
    assert cost_and_stations(finish(page)) == (cost, count)
    assert page.metric[0].delta.replace("\\", "") == change

    press(page, "Adopt")
    assert set(app("products", project).dataframe[1].value["Takt"]) == {takt}
    design = workspace.store.design(project)
    assert cost in export(Handover(design.problem, design.line, design.result), "html").decode()
