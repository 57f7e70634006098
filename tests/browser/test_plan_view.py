"""Only a browser can tell where the plan view's heads end up."""

from itertools import combinations

from playwright.sync_api import expect

from linedesign.model.line import Line, Placement
from linedesign.views.charts.plan.plan_view import plan_view
from linedesign.workspace.saved_line import Design
from tests.bracket import LINE, bracket
from tests.housing import TYPES
from tests.problems import plan_problem, planned
from tests.tables_of import tables_of


def test_on_a_crowded_station_no_head_covers_another(browser):
    sides = ["front", "back", "top", "top", "top", "bottom"] * 2
    problem = plan_problem([planned(str(at), side, "chamfer", time=1) for at, side in enumerate(sides)], TYPES)
    heads = [Placement(f"H{at}", (str(at),), "Any head") for at in range(len(sides))]
    with browser.new_context(viewport={"width": 700, "height": 700}) as context:
        (page := context.new_page()).set_content(plan_view(problem, Line([heads[:6], heads[6:]])))
        boxes = [each.bounding_box() for each in page.locator(".pv-head").all()]

    def overlap(one, other, start, length):
        return max(one[start], other[start]) < min(one[start] + one[length], other[start] + other[length])

    assert len(boxes) == len(sides)
    assert not any(overlap(*two, "x", "width") and overlap(*two, "y", "height") for two in combinations(boxes, 2))


def test_the_dashboard_draws_the_machine_with_its_transfer_in_one_line(visitor):
    """`st.html` would strip the drawing in silence."""
    store, tables = visitor.server.store, tables_of(bracket())
    store.keep_design(project := store.create(tables), Design(tables, LINE))
    page = visitor.open("", project).page
    expect(page.locator("svg .pv-box")).to_have_count(4)
    first, turntable, second = (each.bounding_box() for each in page.locator(".pv-rail").all())
    assert first["x"] < turntable["x"] < second["x"]
    assert abs(first["y"] - turntable["y"]) < 1 and abs(second["y"] - turntable["y"]) < 1
