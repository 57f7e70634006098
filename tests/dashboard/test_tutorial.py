"""The tutorial's plan goes through the pages, which must show every figure that it prints in bold."""

import re
from pathlib import Path

from linedesign.tables.table import Tables
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from tests.app_pages import fill, press, words

_, *_PARTS = re.split(
    r"^## (\d|Next).*$", (Path(__file__).parents[2] / "docs/tutorial.md").read_text("utf-8"), flags=re.M
)
STEPS = dict(zip(_PARTS[::2], _PARTS[1::2], strict=True))


def figures(step):
    return re.findall(r"\*\*(\+?\d[^*]*)\*\*", STEPS[step])


def cost_and_stations(page):
    count = page.metric[1].value
    return words(page.metric[:1]), f"{count} station{'s' * (count != '1')}"


def test_the_tutorial_comes_out_as_it_says(app, finish, workspace):
    page = app("start", Tables.empty())
    page.text_area[0].set_value(STEPS["1"].split("```text\n")[1].split("```")[0])
    press(page, "Read the plan")
    assert figures("1") == [page.dataframe[-1].value["Feed (mm/min)"][0]]

    fill(page, dict(re.findall(r"^\| (.+) \| (\d+) \|$", STEPS["2"], re.M)))
    assert f"The takt is **{figures('2')[0]}**" in words(page.markdown)

    project = press(page, "Design the line").session_state["project"]
    page = finish(app("", project))
    assert figures("3") == [*cost_and_stations(page)]
    assert "proven cheapest" in words(page.caption)

    takt, cost, count, change = figures("4")
    page = app("what_if", project)
    page.segmented_control[0].set_value("Demand and station cost").run()
    page.slider[0].set_value(20.0)
    assert cost_and_stations(finish(page)) == (cost, count)
    assert page.metric[0].delta.replace("\\", "") == change

    press(page, "Adopt")
    assert set(app("products", project).dataframe[-1].value["Takt"]) == {takt}
    design = workspace.store.design(project)
    report = export(Handover(design.problem, design.line, design.result), "html").decode()
    assert cost in report
    assert "Illustrative prices" in report
