"""Every view and export of a line whose stations work by side."""

import csv
import io
import json
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Stage
from linedesign.model.result import Result
from linedesign.studies.analysis import Analysis
from linedesign.studies.curve import Curve
from linedesign.studies.figures import figures
from linedesign.studies.layout import clamped_anew
from linedesign.tables.line_file import read_line
from linedesign.views.analysis.analysis_tables import station_rules
from linedesign.views.charts.cards import station_cards
from linedesign.views.charts.flat_gantt import flat_gantt
from linedesign.views.charts.gantt import gantt
from linedesign.views.charts.plan.plan_view import drawn_stations, plan_view
from linedesign.views.charts.timeline import lay_out
from linedesign.views.charts.yamazumi import yamazumi
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.workspace.saved_line import result_from_json, result_to_json
from tests.bracket import HOLE, LINE, STAGES, THREAD, bracket
from tests.brute_force import valid_lines
from tests.problems import plan_problem, planned, workshop_problem

PROBLEM = bracket()


def test_the_gantt_has_a_lane_for_each_side_and_indexes_before_each_head_of_a_turret():
    figure = gantt(PROBLEM, LINE)
    drawn = {trace.name: trace for trace in figure.data}
    assert figure.layout.yaxis.ticktext == ("left turret · Q", "top unit", "front unit")
    assert [each.text for each in figure.layout.annotations] == ["<b>Station 1</b>", "<b>Station 2</b>"]
    assert (drawn["Turret indexes"].base, drawn["Turret indexes"].x) == ((2, 7.5), (1.5, 1.5))
    assert (drawn["Bottleneck"].base, drawn["Bottleneck"].x) == ((3.5, 9), (4, 6))
    assert drawn["Idle"].x == (5, 9, 13)
    assert flat_gantt(PROBLEM, LINE).count('<div class="gantt-index"') == 2


def test_a_product_that_skips_heads_keeps_its_lane_if_its_takt_is_shorter():
    lanes = lay_out(PROBLEM.with_cycle_times({"P": Fraction(8)}), LINE).lanes
    assert [(lane.name, lane.load) for lane in lanes[:2]] == [("left turret · P", 7.5), ("left turret · Q", 15)]


def test_the_yamazumi_stacks_each_products_slowest_unit():
    stacks = {trace.name: trace for trace in yamazumi(PROBLEM, LINE).data}
    heights = {name: [y for x, y in zip(stacks[name].x, stacks[name].y, strict=True) if x == 1] for name in "PQ"}
    assert heights == {"P": [2, 9], "Q": [2, 5.5, 7.5]}


@pytest.mark.parametrize("seed", range(20))
def test_the_views_of_any_line_show_every_head_and_agree_with_the_model(seed):
    problem = workshop_problem(seed, built=seed % 2, stations=True, size=4, by_side=True)
    for line in list(valid_lines(problem))[:: 1 + seed][:4]:
        layout, found = lay_out(problem, line), figures(problem, line)
        assert {bar.block for lane in layout.lanes for bar in lane.bars} == {h.block for *_, h in line.placements()}
        for station, lane in zip(line.stations, layout.slowest_lanes(), strict=True):
            shares = (station.cycle_time(problem, name) / takt for name, takt in problem.cycle_times.items())
            assert lane.load / lane.allowed == max(shares)
        assert sum(found.cost_split.values()) == found.price.total
        assert read_line(problem, "line.csv", export(Handover(problem, line), "csv")) == line


def test_the_plan_view_has_units_turrets_and_the_new_clamping():
    first, second = drawn_stations(PROBLEM, LINE)
    units = [(side.name, side.spot, [(head.step, head.work) for head in side.heads]) for side in first.sides]
    assert units == [
        ("left turret", "far", [(1, "drill ×2"), (2, "tap ×2")]),
        ("top unit", "over", [(None, "mill ×1")]),
    ]
    assert (first.is_clamped_anew, second.is_clamped_anew) == (False, True)
    assert (second.is_across, second.sides[0].spot) == (True, "near")
    html = plan_view(PROBLEM, LINE)
    assert html.count("The part is clamped anew") == 1 and "Stage 20 · On its back" in html


def test_a_clamping_counts_even_if_its_stage_has_no_station():
    finishing = replace(STAGES[1], new_clamping=False)
    assert clamped_anew(bracket(stages=[STAGES[0], finishing]), LINE) == [False, False]
    assert clamped_anew(bracket(stages=[STAGES[0], Stage(15, ("top",)), finishing]), LINE) == [False, True]


def test_the_plan_view_lists_more_units_than_it_can_draw_and_names_stay_text():
    """The dashboard shows it unsanitised."""
    sides = [f'"><b>{number}' for number in range(7)]
    stages = [Stage(1, description='"><b>stage')]
    problem = plan_problem(
        [planned(side, side, "<b>kind", time=1) for side in sides], activation="by_side", stages=stages
    )
    line = Line([[Placement(f"<b>{at}", (side,), "Unit") for at, side in enumerate(sides)], []])
    spots = [side.spot for side in drawn_stations(problem, line)[0].sides]
    assert len(set(spots)) == 7 and None in spots
    html = plan_view(problem, line)
    assert html.count('class="pv-list"') == 7
    assert not any(f"<b>{word}" in html for word in (*"0123456", "kind", "stage"))


def test_the_cards_list_heads_unit_by_unit():
    first, second = station_cards(PROBLEM, LINE)
    assert [(head["unit"], head["name"]) for head in first["heads"]] == [
        ("left turret", "H2"),
        ("left turret", "H3"),
        ("top unit", "H1"),
    ]
    assert (first["stage"], second["stage"]) == ("Stage 10", "Stage 20, clamped anew")


def test_the_analysis_says_which_stages_may_do_an_operation():
    assert station_rules(Analysis(PROBLEM))[1:] == [
        ["Operations in stage 10", "face, hole, thread"],
        ["Operations in stage 20", "port"],
    ]


def test_the_parts_of_the_cost_include_units_and_stages():
    found = figures(PROBLEM, LINE)
    assert found.cost_split == {"Stations": 200, "Spindle heads": 290, "Units and turrets": 67, "Stages": 24}
    assert found.unit_count == "3, 1 with a turret"


def test_the_csv_ends_with_stage_side_and_buffer():
    header, *rows = csv.reader(io.StringIO(export(Handover(PROBLEM, LINE), "csv").decode()))
    assert header[-4:] == ["timed_for", "stage", "side", "buffer"]
    assert [row[-3:-1] for row in rows] == [["10", "top"], ["10", "left"], ["10", "left"], ["20", "front"]]


def test_without_steps_a_files_order_gives_the_turns():
    text = "station,block,head_type,operations\n1,H2,Driller,hole\n1,H3,Driller,thread\n1,H1,Miller,face\n"
    (station,) = read_line(PROBLEM, "line.csv", text.encode()).stations
    assert [[head.block for head in step] for step in station.steps] == [["H2", "H1"], ["H3"]]


def test_the_workbook_reads_back_and_a_head_sheet_has_turn_passes_and_power():
    data = export(Handover(PROBLEM, LINE), "xlsx")
    line = read_line(PROBLEM, "line.xlsx", data)
    assert not check(PROBLEM, line) and (HOLE, THREAD) in [unit.heads for unit in line.stations[0].units(PROBLEM)]
    book = openpyxl.load_workbook(io.BytesIO(data))
    hole, thread = ({row[0]: row[1] for row in book[f"Head {name}"].values} for name in ("H2", "H3"))
    assert (hole["Stage"], hole["Turn on turret"], hole["Planned power (kW)"]) == (10, 1, 4)
    assert (thread["Turn on turret"], thread["Stroke of all passes (mm)"], thread["Time in all (s)"]) == (2, 30, 6)
    assert list(book["Stages"].values)[2] == (20, "On its back", "front", "yes", "2", 13)


def test_the_report_states_each_assumption():
    report = export(
        Handover(bracket(min_feed_share=Fraction(3, 5), assumptions=("The order is guessed.",)), LINE), "html"
    ).decode()
    for words in (
        "The order is guessed.",
        "one unit on each side",
        "At most 3 on a station, at 20 each",
        "up to 3 heads on a turret, which costs 7 more and takes 1.5 s to index",
        "never on a turret",
        "All operations of a head are for the same products",
        "below 60% of its feed",
        "return is a pass: 2 for operation thread",
        "a power of at most 6",
        "On its back; a new clamping; reaches front; costs 13",
    ):
        assert words in report


def test_the_report_names_a_tap_whose_return_is_not_counted():
    taps = tuple(replace(each, kind="tap", passes=1) if each.name == "thread" else each for each in PROBLEM.operations)
    assert "a tap with one pass: thread" in dict(assumptions(replace(PROBLEM, operations=taps)).rows)["Passes"]
    assert "one pass:" not in dict(assumptions(PROBLEM).rows)["Passes"]


def test_stages_stay_in_the_json_of_a_line_by_hand_a_saved_one_and_a_curve():
    by_hand = Handover(PROBLEM, LINE)
    saved = result_from_json(json.loads(json.dumps(result_to_json(by_hand.verdict))))
    found = Result("feasible", LINE, Fraction(581))
    curve = Curve.blank(PROBLEM, Fraction(10), Fraction(20)).with_result(PROBLEM, Fraction(20), found)
    answers = [by_hand.to_dict(), saved.to_dict(), curve.to_dict()["steps"][0], curve.result_at(20).to_dict()]
    assert [[station["stage"] for station in each["stations"]] for each in answers] == [[10, 20]] * 4
