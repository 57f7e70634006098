"""The tutorial's plan goes through the pages, which must show every figure that it prints in bold."""

import re
from pathlib import Path

from linedesign.dashboard.frame.page import Page, Tab
from linedesign.dashboard.line.export_page import handover_now
from linedesign.tables.table import Tables
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import CUSTOMER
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

    what_if, page = page, press(app("", project), "Add example costs")
    on_line, centres, on_centres, volume = figures("5")
    shown = words(finish(press(page, "Find the break-even")).markdown)
    for part in (f"costs {on_line} on this line", f"takes {centres},", f"costs {on_centres}.", f"at about {volume}"):
        assert part in shown

    typed = dict(re.findall(r"^\| (.+) \| (.+) \|$", STEPS["6"], re.M)[1:])
    fill(app("export", project), typed)
    opened = Page("export", workspace, workspace.store.open(project), Tab())
    offer, internal = (export(handover_now(opened, opened.design), kind).decode() for kind in (CUSTOMER, "html"))
    price, a_part = figures("6")
    for part in (f"Price<b>{price}<", f"Cost a part<b>{a_part}<", "Draft.", typed["Customer"], "<li>Foundations"):
        assert part in offer
    for part in (figures("3")[0], on_line, "Illustrative prices"):
        assert part in internal and part not in offer
    assert all("The order is taken from the plan" in each and volume in each for each in (offer, internal))

    what_if.run().slider[0].set_value(20.0)
    press(finish(what_if), "Adopt")
    assert set(app("products", project).dataframe[-1].value["Takt"]) == {takt}
    assert cost_and_stations(app("", project)) == (cost, count)
