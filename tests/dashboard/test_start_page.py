"""A process plan on its own page, and on the Import page."""

import re

import pytest

from linedesign.samples import PUMP_COVER
from linedesign.tables.edits import set_setting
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


def test_an_unknown_kind_is_mended_in_the_examples_and_a_changed_price_loses_its_mark(app, workspace):
    page = fill(pasted(app, PLAN.replace("mill", "broach")), DEMAND)
    assert "row 2, column Kind" in words(page.error)
    fill(page, {"Kinds": "drill, broach", "Cost (EUR)": "9,500", "Station cost (EUR)": "50000"})
    assert not page.error
    project = press(page, "Design the line").session_state["project"]
    assert workspace.store.open(project).tables.head_types.column("cost")[0] == "9500"
    assert "Large drilling head and Tapping head. Put in" in (said := words(app("heads", project).markdown))
    assert "the station" not in said


@pytest.mark.parametrize("text", ["hello", ",,\n,,", "a\tb\n1\t2", "Stroke,Feed\n"])
def test_what_is_no_plan_is_refused(app, text):
    assert "cannot be read yet" in words(pasted(app, text).error)


def test_the_sample_plan_has_two_products(app):
    page = press(app("start", Tables.empty()), "Try a sample plan")
    fill(page, {"Demand for Standard": "120000", "Demand for Heavy": "40000", "Working hours": "3200"})
    assert "The takt is **72 s**" in words(page.markdown)


def test_the_import_page_takes_a_plan_for_a_plan(app):
    page = app("import", Tables.empty())
    page.file_uploader[0].set_value([("cover.csv", PLAN.encode(), "text/csv")]).run()
    assert next(each for each in page.selectbox if each.label == "Taken for").value == "plan"
    assert "The takt is **72 s**" in words(fill(page, DEMAND).markdown)


def test_the_settings_show_phrases_for_the_words_of_a_file(app):
    page = app("settings", set_setting(read_tables(PUMP_COVER.path), "period_use", "each"))
    shown = [option for box in page.selectbox for option in box.options] + [box.help for box in page.selectbox]
    assert "Shared by the products" in shown
    assert not [text for text in shown if re.search(r"^(each|shared|skip|run|mixed)\b|\w_\w", text)]
