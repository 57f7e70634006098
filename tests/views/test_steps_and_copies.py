"""Every view and export of a line with built heads, steps and copies."""

import csv
import io
from dataclasses import replace
from fractions import Fraction

import openpyxl

from linedesign.model.line import Line, Station
from linedesign.model.problem import Operation, Product
from linedesign.studies.figures import figures
from linedesign.tables.line_file import read_line
from linedesign.views.charts.gantt import gantt
from linedesign.views.charts.plan.plan_view import drawn_stations, plan_view
from linedesign.views.charts.plan.spots import spots_of_sides
from linedesign.views.charts.yamazumi import yamazumi
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from tests.housing import LEFT, LINE, RIGHT, TOP, housing
from tests.problems import block, plan_problem, planned, simple_problem

PROBLEM = housing()


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def family():
    """Only Q has operation 2, and head A is slower on it."""
    problem = simple_problem([replace(block("A", "1 2", 4, 1), times=(("Q", Fraction(6)),)), block("B", "3", 3, 1)])
    products = tuple(Product(name, cycle_time=Fraction(10)) for name in "PQ")
    operations = (Operation("1", ("P", "Q")), Operation("2", ("Q",)), Operation("3", ("P",)))
    problem = replace(problem, products=products, operations=operations)
    return problem, Line.of_blocks(problem, ["AB"])


def csv_rows(problem, line, *columns):
    rows = csv.DictReader(io.StringIO(export(Handover(problem, line), "csv").decode()))
    return [tuple(row[name] for name in columns) for row in rows]


def test_the_gantt_stacks_a_step_and_gives_each_copy_a_takt():
    drawn = traces(figure := gantt(PROBLEM, LINE))
    assert (drawn["Bottleneck"].base, drawn["Bottleneck"].x, drawn["Bottleneck"].y) == ((2, 2), (7, 5), (0.5, 1.5))
    assert drawn["Idle"].x == (1, 3)
    assert drawn["Takt 10 s, times the copies"].x == (10, 10, 20, 20)
    assert "Breaks a rule" not in drawn
    assert figure.layout.yaxis.ticktext[1] == "<b>Station 2 ×2</b>"


def test_the_yamazumi_counts_a_step_once_and_divides_by_the_copies():
    stacks = traces(yamazumi(PROBLEM, LINE))["P"]
    assert sorted(zip(stacks.x, stacks.base, stacks.y, strict=True)) == [(1, 0, 2), (1, 2, 7), (2, 0, 1), (2, 1, 7.5)]


def test_one_products_gantt_has_its_own_times_and_marks_what_it_lacks():
    for_p, for_q = (traces(gantt(*family(), product))["Bottleneck"] for product in "PQ")
    assert (for_p.x, for_p.text[0]) == ((4, 3), "<b>A ∅</b> 1 (not on this product: 2)")
    assert (for_q.x, for_q.text) == ((6,), ("<b>A</b> 1, 2",))


def test_the_figures_count_every_copy():
    found = figures(PROBLEM, LINE)
    assert found.cost_split == {"Stations": 300, "Spindle heads": 550, "Splitting the flow": 30}
    assert (found.station_count, found.head_count) == ("2 (3 with copies)", "3 (4 with copies)")
    assert (found.utilisation, found.products[0].bottlenecks) == (Fraction(9 + 17, 30), (1,))


def test_the_csv_times_each_head_and_reads_back():
    assert csv_rows(PROBLEM, LINE, "copies", "step", "head_type", "start", "end", "station_time") == [
        ("1", "1", "Drill head", "2", "9", "9"),
        ("1", "1", "Drill head", "2", "7", "9"),
        ("2", "1", "Any head", "2", "17", "17"),
    ]
    for semicolons in (False, True):
        assert read_line(PROBLEM, "line.csv", export(Handover(PROBLEM, LINE), "csv", semicolons=semicolons)) == LINE
    assert read_line(PROBLEM, "line.xlsx", export(Handover(PROBLEM, LINE), "xlsx")) == LINE


def test_the_csv_of_a_family_is_timed_for_the_product_that_stays_longest():
    assert csv_rows(*family(), "start", "end", "station_time", "timed_for") == [
        ("0", "4", "7", "P"),
        ("4", "7", "7", "P"),
    ]


def test_a_built_head_has_a_sheet_to_quote_from():
    handover = Handover(PROBLEM, LINE)
    book = openpyxl.load_workbook(io.BytesIO(export(handover, "xlsx")))
    facts = {row[0]: row[1] for row in book["Head H1"].values}
    names = (
        "Side",
        "Spindles",
        "Stroke (mm)",
        "Feed (mm/min)",
        "Time in all (s)",
        "Operations that set it",
        "Price of one",
    )
    assert [facts[name] for name in names] == ["left", 4, 20, 200, 7, "deep, slow", 90]
    assert {row[0]: row[1] for row in book["Head H3"].values}["Quantity"] == 2
    report = export(handover, "html").decode()
    for part in ("H1: Drill head", "deep, slow", "Plan view", "Up to 2, taking parts in turn", "run in steps"):
        assert part in report


def test_a_head_whose_name_fits_no_tab_still_gets_one():
    line = Line([[replace(LEFT, block="a/b"), replace(RIGHT, block="x"), replace(TOP, block="X")]])
    book = openpyxl.load_workbook(io.BytesIO(export(Handover(PROBLEM, line), "xlsx")))
    assert book.sheetnames[-3:] == ["Head no. 1", "Head x", "Head no. 3"]


def test_the_plan_view_puts_heads_on_their_sides_and_draws_each_copy():
    first, second = drawn_stations(PROBLEM, LINE)
    assert [(side.spot, side.heads[0].work) for side in first.sides] == [("far", "drill ×4"), ("near", "drill ×1")]
    assert (first.is_bottleneck, second.cycle_time, second.sides[0].spot) == (True, Fraction(17, 2), "over")
    assert plan_view(PROBLEM, LINE).count("H3</b>") == 2
    assert "✕ Station 1" in plan_view(PROBLEM, Line([Station(copies=2)]))


def test_sides_in_the_users_own_words_take_the_free_spots_and_stay_text():
    sides = ["<b>A", "Links", "", "фланец", "oben", "x", "y"]
    problem = plan_problem([planned(str(number), side, time=1) for number, side in enumerate(sides)])
    assert list(spots_of_sides(problem).values()) == ["near", "far", "ahead", "behind", "over", "far", "near"]
    html = plan_view(problem, Line([[replace(LEFT, operations=("0",), head_type="Unit")]]))
    assert "&lt;b&gt;A" in html and "<b>A" not in html
