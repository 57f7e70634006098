"""What a new project from a plan assumes, so that its first line is one that can be built."""

import pytest

from linedesign.model.errors import InputError
from linedesign.tables.checking.assumed import assumptions
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.files import project_bytes, read_upload
from tests.tables.task_files import planned, reading, said_of

HEADER = "Op,Side,Feature,Tool,Stroke,Feed"
CASE = [
    "10,bottom,foot,Rough mill,200,600",
    "20,bottom,foot,Finish mill,200,900",
    "30,top,bore,Rough boring bar,40,150",
    "40,left,bolts,Drill 6.8,20,200",
    "50,left,bolts,Tap M8,16,400",
    "60,top,bore,Fine boring head,40,90",
    "70,-,,Washer,,",
]


def plan(rows=CASE, heading="", cells=()):
    lines = [f"{HEADER},Time", *(f"{row},{'30' * ('Washer' in row)}" for row in rows)]
    extra = [heading, *cells] if heading else [""] * len(lines)
    return "".join(f"{line}{',' * bool(heading)}{cell}\n" for line, cell in zip(lines, extra, strict=True))


def stages_of(problem):
    return {each.name: problem.stages_for([each.name]) for each in problem.operations}


def test_it_works_by_side_with_priced_units_and_no_mill_on_a_turret():
    problem = reading(plan()).require()
    settings = problem.settings
    assert (settings.activation, settings.max_sides_per_station, settings.heads_mix_products) == ("by_side", 3, False)
    assert settings.min_feed_share >= 0.5 and settings.unit_cost and settings.turret_cost
    assert [each.on_turret for each in problem.head_types if "mill" in each.kinds] == [False]


def test_clampings_leave_a_face_to_lie_on_and_finishing_follows_roughing():
    problem = reading(plan(), in_order=True).require()
    assert [(each.number, each.sides, each.new_clamping) for each in problem.stages] == [
        (10, ("bottom",), True),
        (11, ("bottom",), False),
        (20, ("top", "left"), True),
        (21, ("top", "left"), False),
    ]
    stages = stages_of(problem)
    assert [stages[name] for name in ("10", "20", "30", "40", "60")] == [[10], [11], [20], [20, 21], [21]]
    assert {arc.before for arc in problem.arcs if arc.after == "70"} == {"20", "50", "60"}


def test_the_part_is_turned_only_as_often_as_the_order_needs():
    rows = [f"{at},{side},f{at},Drill,9,99" for at, side in enumerate(["top", "bottom"] * 3)]
    assert len(reading(plan(rows), in_order=True).require().stages) == 2
    chained = reading(plan(rows[:3], "Predecessors", ["", "0", "1"])).require()
    assert [each.sides for each in chained.stages] == [("top",), ("bottom",), ("top",)]
    assert stages_of(chained) == {"0": [10], "1": [20], "2": [30]}


def test_no_clamping_reaches_six_faces():
    rows = [f"{at},{side},f{at},Drill,9,99" for at, side in enumerate("ABCDEF")]
    assert [len(each.sides) for each in reading(plan(rows)).require().stages] == [5, 1]


def test_the_user_may_change_the_clampings_but_must_reach_every_side():
    problem = validate(planned(plan(), clampings=(("left", "bottom"), ("Top",)))).require()
    assert [each.sides for each in problem.stages if each.new_clamping] == [("bottom", "left"), ("top",)]
    with pytest.raises(InputError, match=r"row 5.*No clamping reaches"):
        planned(plan(), clampings=(("bottom",), ("top",)))


@pytest.mark.parametrize(
    ("heading", "cells", "stages"),
    [
        ("Clamping", ["10", "10", "20", "30", "30", "20", "30"], [10, 11, 20, 30, 30, 21, 30]),
        ("Aufspannung", ["1", "", "2", "", "", "", ""], [10, 11, 20, 20, 20, 21, 20]),
        ("Set-up", ["OP20", "OP20", "OP30", "OP10", "OP10", "OP30", "OP30"], [20, 21, 30, 10, 10, 31, 30]),
        ("stage", ["0", "1", "1", "", "", "2", ""], [0, 1, 1, None, None, 2, None]),
    ],
)
def test_a_column_of_clampings_gives_the_stages(heading, cells, stages):
    assert [each.stage for each in reading(plan(CASE, heading, cells)).require().operations] == stages


def test_numbered_stages_are_clamped_anew_only_for_a_new_side():
    problem = reading(plan(CASE, "stage", ["1", "2", "3", "3", "", "4", ""])).require()
    assert [each.new_clamping for each in problem.all_stages] == [True, False, True, False]
    assert stages_of(problem)["50"] == [3, 4]  # Not while the part lies on its left.
    assert "to reach: bottom; then top, left" in " ".join(problem.settings.assumptions)


@pytest.mark.parametrize("features", ["aaab", "    "])
@pytest.mark.parametrize("in_order", [False, True])
def test_the_drills_of_one_hole_never_share_a_head(features, in_order):
    tools = ["Centre drill", "Pilot drill 6", "Drill 18", "Spot drill"]
    rows = [f"{at},top,{features[at].strip()},{tool},9,99" for at, tool in enumerate(tools)]
    text = plan(rows) if features.strip() else plan(rows).replace(",Feature", "").replace("top,,", "top,")
    problem = reading(text, in_order=in_order).require()
    ordered = {(arc.before, arc.after) for arc in problem.arcs}
    ordered |= {(a, d) for a, b in ordered for c, d in ordered if b == c}
    apart = {each.operations for each in problem.exclusions if each.scope == "head"}
    assert {("0", "1"), ("0", "2"), ("1", "2")} <= ordered | apart
    assert not ordered & apart and ("0", "3") not in apart


def test_a_tap_has_two_passes_unless_the_plan_says_otherwise():
    assert reading(plan()).require().operation_named["50"].travel == 32
    given = plan(CASE, "Passes", ["2", "1", "1", "1", "1", "1", ""])
    assert [each.travel for each in reading(given).require().operations][:5] == [400, 200, 40, 20, 16]
    assert "return stroke is not counted (row 6)" in said_of(given)


def test_each_assumption_is_stored_until_it_is_changed():
    tables = read_upload("saved.xlsx", project_bytes(planned(plan(), order="feature"), "xlsx"))
    said = " ".join(assumptions(tables))
    topics = (
        "by side",
        "at most 3 units",
        "Milling unit",
        "two passes",
        "plan's rows",
        "later stage",
        "bottom; then top",
    )
    assert [each for each in topics if each not in said] == []
    assert "assumed" not in str(validate(tables).warnings)
    tables = set_cell(set_setting(tables, "max_sides_per_station", "2"), "operations", 6, "passes", "1")
    said = " ".join(assumptions(tables))
    assert [each for each in topics if each not in said] == ["at most 3 units", "two passes"]


def test_a_bare_plan_assumes_nothing():
    problem = reading(plan(CASE, "Clamping", "1122222"), bare_plan=True).require()
    assert (problem.settings.activation, problem.settings.min_feed_share, problem.all_stages) == ("mixed", 0, ())
    assert {each.passes for each in problem.operations} == {1}


def test_every_operation_gets_a_head_type_that_can_carry_it():
    text = "Op,Kind,Holes,Stroke,Feed\n1,broach,1,90,3000\n2,drill,30,9,99\n"
    types = {each.name: each.max_spindles for each in reading(text).require().head_types}
    assert types == {"Drilling head": 8, "Large drilling head": 30, "Special unit for broach": 1}
    assert "special unit (row 2)" in said_of(text)


def test_cutting_data_stay_in_the_project_and_a_change_gives_another_feed():
    tables = planned("Op,Tool,Ø (mm),z,Length of cut,Vc (m/min),fz (mm)\n1,Face mill,100,8,200,157,0.1\n")
    feeds = [
        validate(set_cell(tables, "operations", 2, column, text)).require().operations[0].feed
        for column, text in (("teeth", "8"), ("teeth", "4"), ("diameter", "50"), ("cutting_speed", "78.5"))
    ]
    assert [round(each) for each in feeds] == [400, 200, 799, 200]
