"""Only a browser can tell where the plan view's heads end up."""

from itertools import combinations

from linedesign.model.line import Line, Placement
from linedesign.views.charts.plan.plan_view import plan_view
from tests.housing import TYPES
from tests.problems import plan_problem, planned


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
