"""A process plan on its own page, and on the Import page."""

import re

import pytest

from linedesign.samples import PUMP_COVER
from linedesign.tables.files import read_tables
from linedesign.tables.table import Tables
from tests.app_pages import fill, press, words
from tests.tables.test_process_plans import PLAN

DEMAND = {"Demand": "100000", "Working hours": "2000"}


def pasted(app, text):
    page = app("start", Tables.empty())
    assert not page.text_area[0].set_value(text).run().exception
    return page


def test_no_project_is_made_until_the_demand_is_right(app, workspace):
    page = press(pasted(app, PLAN), "Design the line")
    assert "Give the demand and the working hours" in words(page.error)
    press(fill(page, DEMAND | {"Demand": "many"}), "Design the line")
    assert "“many”" in words(page.error)
    assert len(workspace.store.projects()) == 1


def test_a_changed_price_loses_its_mark(app, workspace):
    page = fill(pasted(app, PLAN), DEMAND | {"Cost (EUR)": "9,500", "Station cost (EUR)": "50000"})
    assert not page.error
    project = press(page, "Design the line").session_state["project"]
    assert workspace.store.open(project).tables.head_types.column("cost")[0] == "9500"
    assert "Large drilling head and Tapping head. Put in" in (said := words(app("heads", project).markdown))
    assert "the station" not in said


@pytest.mark.parametrize("text", ["hello", ",,\n,,", "a\tb\n1\t2", "Stroke,Feed\n"])
def test_what_is_no_plan_is_refused(app, text):
    assert "cannot be read yet" in words(pasted(app, text).error)


def test_the_sample_plan_comes_with_the_demand_for_its_two_products(app):
    page = press(app("start", Tables.empty()), "Try a sample plan")
    assert "The takt is **81 s**" in words(page.markdown)


def test_what_was_not_recognised_is_said_above_the_operations(app):
    page = pasted(app, "Op,Xyz,Stroke,Feed,Overrun\n1,Kx,10,100,2\n2,Ky,10,100,2\n")
    assert "special unit" in words(page.warning) and "Overrun" in words(page.warning)
    assert "**Not read:** Xyz" in words(page.caption)


def test_a_guess_must_be_confirmed_and_stays_so_when_a_row_is_mended(app, workspace):
    text = PLAN.replace("Feed", "Előtolás (mm/min)")
    page = press(fill(pasted(app, text), DEMAND), "Design the line")
    assert "It starts with: 800; 180; 400" in words(page.warning) and len(workspace.store.projects()) == 1
    press(page, "The guess is right").text_area[0].set_value(text.replace("180", "190")).run()
    press(page, "Design the line")
    assert len(workspace.store.projects()) == 2


def test_what_was_typed_outlasts_a_refused_row(app):
    page = fill(pasted(app, PLAN), DEMAND | {"Station cost (EUR)": "50000"})
    page.radio[0].set_value("side").run()
    assert "cannot be read yet" in words(page.text_area[0].set_value(PLAN.replace("180", "fast")).run().error)
    page.text_area[0].set_value(PLAN).run()
    typed = {each.label: each.value for each in page.text_input}
    assert (typed["Demand"], typed["Station cost (EUR)"], page.radio[0].value) == ("100000", "50000", "side")


def test_a_demand_that_could_be_eighty_or_eighty_thousand_is_asked_about(app, workspace):
    page = press(fill(pasted(app, PLAN), DEMAND | {"Demand": "80.000"}), "Design the line")
    assert "Write 80000 or 80.0000" in words(page.error) and len(workspace.store.projects()) == 1


def test_a_second_click_opens_the_project_of_the_first(app, workspace):
    page = press(fill(pasted(app, PLAN), DEMAND), "Design the line")
    first = page.session_state["project"]
    press(page.switch_page("pages/start.py").run(), "Design the line")
    assert (page.session_state["project"], len(workspace.store.projects())) == (first, 2)


def test_each_pasted_plan_gets_a_name_of_its_own(app, workspace):
    for text in (PLAN, PLAN, f"Pump cover, rev C\n\n{PLAN}".replace(",", "\t")):
        press(fill(pasted(app, text), DEMAND), "Design the line")
    assert {"Process plan", "Process plan 2", "Pump cover"} <= {each.name for each in workspace.store.projects()}


@pytest.mark.parametrize(
    "text",
    ["Op,Kind,Stroke,Feed,Xyz\n1,drill,10,100,Kx\n", "Op,Kind,Stroke,Travel,Feed\n1,drill,10,12,100\n"],
    ids=["a note", "a refusal"],
)
def test_advice_names_the_place_on_this_page(app, text):
    page = pasted(app, text)
    said = words([*page.caption, *page.error])
    assert " under Change the reading" in said and "Import page" not in said


def test_a_plan_with_times_that_import_takes_for_a_task_table_is_one_click_from_a_plan(app):
    page = app("import", Tables.empty())
    plan = b"Operation,Side,Kind,Time\n1,top,mill,20\n2,top,drill,10\n"
    page.file_uploader[0].set_value([("cover.csv", plan, "text/csv")]).run()
    assert "The takt is **72 s**" in words(fill(press(page, "Start from it as a process plan"), DEMAND).markdown)


def test_the_import_page_takes_a_plan_for_a_plan(app):
    page = app("import", Tables.empty())
    page.file_uploader[0].set_value([("cover.csv", PLAN.encode(), "text/csv")]).run()
    assert next(each for each in page.selectbox if each.label == "Taken for").value == "plan"
    assert "The takt is **72 s**" in words(fill(page, DEMAND).markdown)


def test_the_settings_show_phrases_for_the_words_of_a_file(app):
    page = app("settings", read_tables(PUMP_COVER.path))
    shown = [option for box in page.selectbox for option in box.options] + [box.help for box in page.selectbox]
    assert "By side, on units and turrets" in shown
    assert not [text for text in shown if re.search(r"^(each|shared|skip|run|mixed)\b|\w_\w", text)]
