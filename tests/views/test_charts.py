import re
from fractions import Fraction

import pytest

from linedesign.model.line import Line, Placement
from linedesign.model.result import Result
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.studies.curve import Curve
from linedesign.tables.files import load
from linedesign.views.charts.cards import station_cards
from linedesign.views.charts.flat_gantt import flat_gantt
from linedesign.views.charts.gantt import gantt
from linedesign.views.charts.staircase import staircase
from linedesign.views.charts.timeline import lay_out
from linedesign.views.charts.yamazumi import yamazumi
from tests.housing import LINE, housing
from tests.problems import block, simple_problem


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_heads_follow_the_transfer_in_order_and_the_bottleneck_stands_out():
    blocks = [block("A", "1", 2, 1), block("B", "2", 3, 1), block("C", "3", 4, 1)]
    problem = simple_problem(blocks, transfer_time=Fraction(1))
    line = Line.of_blocks(problem, [["B", "A"], ["C"]])
    drawn = traces(gantt(problem, line))
    assert (drawn["Bottleneck"].base, drawn["Bottleneck"].x) == ((1, 4), (3, 2))
    assert [list(each) for each in drawn["Spindle head"].customdata] == [["C", 2]]
    assert drawn["Idle"].x == (4, 5)
    assert set(drawn["Takt 10"].x) == {10}
    stacks = traces(yamazumi(problem, line))["P"]
    assert sum(height for station, height in zip(stacks.x, stacks.y, strict=True) if station == 1) == 6


def test_a_station_has_a_lane_for_each_set_of_heads_that_a_product_runs():
    problem = load(CHAPTER_EXAMPLE.path)
    line = Line(((Placement("B1", ("1",)), Placement("B2", ("13",))),))
    lanes = lay_out(problem, line).lanes
    assert [(lane.products, lane.load, lane.takt) for lane in lanes] == [
        (("P1", "P2"), 9, 23),
        (("P3",), 17, 21),
    ]
    assert [(lane.products, lane.takt) for lane in lay_out(problem, line, "P2").lanes] == [((), 25)]


def test_idle_spindles_and_broken_rules_are_marked_and_names_stay_text():
    problem = simple_problem([block("<b>A", "1 2", 6, 1), block("B", "2", 6, 1)], partial_blocks=True)
    line = Line(((Placement("<b>A", ("1",)), Placement("B", ("2",))),))
    figure = gantt(problem, line)
    assert traces(figure)["Bottleneck"].text == ("<b>&lt;b&gt;A ◐</b> 1 (idle: 2)",)
    assert "Station 1 needs 12" in traces(figure)["Breaks a rule"].hovertext[0]
    assert "✕" in figure.layout.yaxis.ticktext[0]


def test_a_line_with_unknown_heads_or_none_is_still_drawn():
    problem = simple_problem([block("A", "1", 2, 1)])
    assert "✕" in gantt(problem, Line(((Placement("Gone", ("1",)),), ()))).layout.yaxis.ticktext[1]
    assert gantt(problem, Line(())).layout.yaxis.ticktext == ()


def test_the_staircase_marks_unproven_steps_and_can_be_shown_against_output():
    problem = simple_problem([block("A", "1", 4, 1)], period=Fraction(100))
    found = Result("feasible", Line.of_blocks(problem, [["A"]]), Fraction(101))
    curve = Curve.blank(problem, Fraction(2), Fraction(10)).with_result(problem, Fraction(10), found)
    figure = staircase(problem, curve.with_result(problem, Fraction(3), Result("infeasible")), by_output=True)
    step = traces(figure)["Not fully proven"]
    assert (step.x[0], step.x[2], step.customdata[0][0]) == (25, 17.5, "4")
    assert [note.text for note in figure.layout.annotations] == ["No line exists", "Saved takt"]


def test_the_staircase_marks_both_ends_of_takts_that_differ():
    """With a mark at the shortest alone, the curve seemed to contradict the cost of the project's line."""
    problem = load(CHAPTER_EXAMPLE.path)
    layout = staircase(problem, Curve.blank(problem, Fraction(10), Fraction(30))).layout
    assert [shape.x0 for shape in layout.shapes if shape.type == "line"] == [21, 25]


def test_the_flat_layout_places_heads_in_time_and_names_stay_text():
    problem = simple_problem([block("<i>A", "1", 2, 1), block("B", "2", 9, 1)], transfer_time=Fraction(1))
    html = flat_gantt(problem, Line.of_blocks(problem, [["<i>A", "B"]]))
    assert re.findall(r'gantt-step" style="width: ([\d.]+)%', html) == ["16.667", "75.0"]
    assert "--allowed: 83.333%" in html and "Breaks a rule" in html and "<i>A" not in html


def test_the_bar_of_a_built_head_says_what_it_does_and_from_which_side():
    assert lay_out(housing(), LINE).lanes[1].bars[0].summary == "tap, top: thread"


@pytest.mark.parametrize(
    ("time", "takt", "text"),
    [
        ("68.84", "68.8449", "68.84 / 68.84"),
        ("68.84", "68.85", "68.84 / 68.85"),
        ("68.84", "68.8396", "68.84 / 68.8396"),
    ],
)
def test_a_card_shows_by_its_digits_whether_a_station_fits(time, takt, text):
    problem = simple_problem([block("A", "1", time, 1)], takt)
    assert station_cards(problem, Line.of_blocks(problem, ["A"]))[0]["loads"][0]["text"] == text


def test_a_task_is_not_named_twice_on_its_bar():
    problem = simple_problem([block("1", "1", 9, 0)])
    assert traces(gantt(problem, Line.of_blocks(problem, ["1"])))["Bottleneck"].text == ("<b>1</b>",)
