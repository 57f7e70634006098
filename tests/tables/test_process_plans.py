"""One sheet of operations with strokes and feeds, read as a whole project."""

import io
from fractions import Fraction
from itertools import pairwise

import pytest
import xlsxwriter

from linedesign.tables.cells.tools import kind_in
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.files import project_bytes, read_upload, with_cycle_time
from tests.table_files import workbook
from tests.tables.task_files import planned, reading, refusal_of, said_of

PLAN = "Op,Side,Kind,Holes,Stroke,Feed\n10,top,mill,1,200,800\n20,top,drill,4,25,180\n30,top,tap,4,20,400\n"


def operations_of(file, **options):
    operations = reading(file, **options).require().operations
    return [(each.name, each.side, each.kind, each.spindles, each.stroke, each.feed) for each in operations]


def arcs_of(file, **options):
    return " ".join(sorted(f"{arc.before}>{arc.after}" for arc in reading(file, **options).require().arcs))


def one_drill(headings, cells):
    return f"Op;Side;Kind;{headings}\n1;top;drill;{cells}\n"


@pytest.mark.parametrize(
    "file",
    [
        PLAN,
        "Feed rate (mm/min)\tDepth mm\tNumber of holes\tTool\tFace\tNo.\n800\t200\t1\tFace mill Ø80\ttop\t10\n"
        "180\t25\t4\tTap drill 6.8\ttop\t20\n400\t20\t4\tM8 tap\ttop\t30\n",
        "Arbeitsplan Gehäuse\n\nAG;Seite;Verfahren;Anzahl;Hub [mm];f [mm/U];n [1/min]\n10;top;Fräsen;1;200;0,8;1.000\n"
        "20;top;Bohren;4;25;0,15;1.200\n30;top;Gewindeschneiden;4;20;1,250;320\n",
        "No,Operation,Side,Tool no,Spindles,Hole depth,Stroke,Feed,Cutting speed (m/min),RPM\n"
        "10,Mill the drilled face,top,T1,1,2,200,800,90,350\n20,Drill holes,top,T2,4,18,25,0.15,25,1200\n"
        "30,Tap holes,top,T3,4,15,20,1.25,8,320\nTotal,,,,9,,,,,\n",
        "Op,Side,Kind,Holes,Stroke,Feed,Speed\n,,,,cm,mm/rev,rpm\n10,top,mill,1,20,0.8,1000\n"
        "20,top,drill,4,2.5,0.15,1200\n30,top,tap,4,2,1.25,320\n",
        workbook({"Sheet1": [line.split(",") for line in PLAN.splitlines()], "Notes": [["Revision", "C"]]}),
        {"operations.csv": PLAN},
    ],
    ids=["plain", "synonyms", "german", "mixed feeds", "row of units", "workbook", "called operations"],
)
def test_the_same_plan_in_many_forms(file):
    assert operations_of(file) == [
        ("10", "top", "mill", 1, 200, 800),
        ("20", "top", "drill", 4, 25, 180),
        ("30", "top", "tap", 4, 20, 400),
    ]


@pytest.mark.parametrize(
    "headings",
    [
        "Op,Approach dir.,Cutter,Holes,Stroke,Feed",
        "Op,Tool approach direction,Cutter type,Holes,Stroke,Feed",
        "Op,Approach from,Tooling,Holes,Stroke,Feed",
        "AG,Anfahrrichtung,Werkzeug,Anzahl,Hub,Vorschub",
    ],
)
def test_a_direction_is_the_side_and_a_cutter_the_kind(headings):
    plan = headings + PLAN[PLAN.index("\n") :]
    assert operations_of(plan) == operations_of(PLAN)
    assert "not read" not in said_of(plan)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Approach (mm)", "3"), ("Approach dir.", "-Z"), ("Cutter length", "90"), ("Cutter", "Tap"), ("Feed dir.", "X")],
)
def test_a_heading_that_only_resembles_a_column_does_not_displace_it(heading, cell):
    plan = one_drill(f"{heading};Depth;Feed", f"{cell};30;200")
    assert operations_of(plan) == [("1", "top", "drill", 1, 30, 200)]


def ordered(heading, *cells):
    return "".join(f"{row},{cell}\n" for row, cell in zip(PLAN.splitlines(), (heading, *cells), strict=True))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *((each, ("", "10", "20")) for each in ("After op", "Previous operation", "Follows op no.", "Nach Vorgang")),
        *((each, ("20", "30", "")) for each in ("Next op", "Before operation", "Op after")),
    ],
)
def test_a_heading_that_speaks_of_another_operation_gives_the_order(heading, cells):
    assert arcs_of(ordered(heading, *cells)) == "10>20 20>30"


def test_an_order_whose_direction_is_unclear_is_refused_and_not_dropped():
    assert "its cells name other tasks" in refusal_of(ordered("Next op", "20", "30", "10"))


@pytest.mark.parametrize(
    ("headings", "cells", "stroke", "feed"),
    [
        ("Depth (in);Feed (ipm)", "2;10", "50.8", "254"),
        ("Depth in inches;IPR;RPM", "2;.005;1,000", "50.8", "127"),
        ("stroke_mm;feed_m_min", "30;1.2", "30", "1200"),
        ("Stroke;Feed mm/s", "30;5", "30", "300"),
        ("Stroke;Feed per rev;Spindle speed", "30;0.2;900", "30", "180"),
        ("Stroke;Feed (mm/min);Spindle speed", "30;0.2 mm/rev;900 rpm", "30", "180"),
        ("Stroke;Feed per tooth;Table feed", "30;0.1;600", "30", "600"),
        ("Stroke;Feed/rev;rpm;Feed/min", "30;0.2;900;182", "30", "182"),
        ("Depth of cut;Cut length;Feed", "2;200;600", "200", "600"),
        ("Stroke;Feed", "30;1.200", "30", "1200"),
    ],
)
def test_strokes_and_feeds_are_converted(headings, cells, stroke, feed):
    assert operations_of(one_drill(headings, cells))[0][4:] == (Fraction(stroke), Fraction(feed))


@pytest.mark.parametrize(
    ("headings", "cells", "said"),
    [
        ("Stroke;Feed", "30;0.2", "could be a feed a revolution"),
        ("Stroke;Feed;rpm", "30;1.250;300", "could be a feed a revolution"),
        ("Stroke;Feed (mm/rev)", "30;0.2", "needs the spindle speed"),
        ("Stroke;Feed (mm/rev);Speed (m/min)", "30;0.2;80", "needs the diameter"),
        ("Stroke;Feed (mm/rev);Speed", "30;0.2;80 m/min", "needs the diameter"),
        ("Stroke;Feed (mm/tooth);rpm", "30;0.1;900", "number of teeth"),
        ("Stroke (in);Feed", "2;10", "has inches"),
        ("Stroke;Feed (ipm)", "2;10", "has inches"),
        ("Stroke (rev);Feed", "900;100", '"rev" is not a unit'),
        ("Stroke;Feed (mm/h)", "30;9000", '"mm/h" is not a unit'),
        ("Stroke;Feed/rev;rpm;Feed/min", "30;0.2;900;300", "two feeds: 180 and 300"),
        ("Stroke;Feed", ";180", "column Stroke: No head can be built for 1: it has no stroke. Give it"),
        ("Stroke;Feed", "30;0", 'column Feed, value "0": This must be more than 0'),
    ],
)
def test_what_could_be_misread_is_refused_in_its_row(headings, cells, said):
    refusal = refusal_of(one_drill(headings, cells))
    assert refusal.startswith("list.csv, row 2, column ")
    assert said in refusal


def test_the_words_for_a_tool_are_kept():
    plan = "Op,Tool,Stroke,Feed,Remark\n1,Drill Ø8,20,200,deep\n"
    assert reading(plan).require().operations[0].description == "Drill Ø8"
    assert read_upload("plan.csv", plan.replace("Remark", "Description").encode()).operations.column("tool") == (
        "Drill Ø8",
    )


def test_units_in_number_formats_count():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Op", "Kind", "RPM", "Stroke", "Feed"])
        sheet.write_row(1, 0, [10, "drill", 1000])
        sheet.write(1, 3, 1.125, book.add_format({"num_format": '0.000 "in"'}))
        sheet.write(1, 4, 0.005, book.add_format({"num_format": '0.000 "in/rev"'}))
    assert operations_of(stream.getvalue())[0][4:] == (Fraction("28.575"), 127)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Rough bore drilled hole", "bore"),
        ("M8 tap drill", "drill"),
        ("Tap drilled holes", "tap"),
        ("Counter-boring", "spot-face"),
        ("Gewindebohrer M8", "tap"),
        ("T12", ""),
    ],
)
def test_a_kind_is_told_by_the_first_word_that_names_one(text, kind):
    assert kind_in(text) == kind


def test_other_faults_have_their_row_and_remedy():
    assert "row 3, column Side: This operation has no side" in refusal_of(PLAN.replace("20,top", "20,"))
    assert "No column was found for feed" in refusal_of(PLAN.replace("Feed", "Előtolás"))
    assert operations_of(PLAN.replace("Feed", "Előtolás"), columns={"Előtolás": "feed"}) == operations_of(PLAN)


def test_what_is_assumed_is_said():
    said = said_of(PLAN)
    assert '"Stroke" has no unit, and is read in mm.' in said
    assert '"Feed" has no unit, and is read in mm/min' in said
    assert "no order is assumed" in said
    assert "not the depth of cut" in said_of(PLAN.replace("Stroke", "Depth"))


def test_a_plan_with_some_times_is_a_plan_and_one_with_all_stays_a_task_table_and_says_so():
    some = "Op,Side,Kind,Stroke,Feed,Time (min)\n1,top,mill,,,0.5\n2,top,drill,25,180,\n"
    assert [each.time for each in reading(some).require().operations] == [30, None]
    every = some.replace("180,\n", "180,0.2\n")
    assert not reading(every).require().head_types
    assert "looks like a process plan" in said_of(every)


def test_the_order_comes_from_predecessors_or_on_request_from_the_rows():
    by_side = (
        "Op,Side,Kind,Stroke,Feed\nA,top,mill,9,99\nB,top,mill,9,99\nX,left,drill,9,99\n"
        "C,top,drill,9,99\nD,top,drill,9,99\nE,top,tap,9,99\n"
    )
    assert arcs_of(by_side) == ""
    assert arcs_of(by_side, in_order=True) == "A>B B>C B>D C>E D>E"
    assert [row[1:3] for row in planned(by_side, order="side").precedence.rows] == [*pairwise("ABCDE")]
    assert arcs_of({"plan.csv": by_side, "arcs.csv": "before,after\nA,X\n"}, in_order=True) == "A>X"
    by_feature = (
        "Op,Side,Feature,Kind,Stroke,Feed\nA,top,face,mill,9,99\nB,top,bolt,drill,9,99\nC,top,bolt,tap,9,99\n"
        "D,top,dowel,drill,9,99\nE,top,dowel,ream,9,99\n"
    )
    assert arcs_of(by_feature, in_order=True) == "A>B A>D B>C D>E"
    assert arcs_of("Op,Kind,Stroke,Feed,Preceded by\nA,drill,9,99,-\nB,tap,9,99,A\n") == "A>B"


def test_each_product_keeps_its_own_chain_and_all_share_the_period():
    plan = "Op,Kind,Stroke,Feed,Variant\nA,mill,9,99,\nB,drill,9,99,Basic\nC,bore,9,99,Plus\nD,tap,9,99,all\n"
    assert arcs_of(plan, in_order=True) == "A>B A>C B>D C>D"
    assert reading(plan).require().settings.period_use == "shared"


@pytest.mark.parametrize("form", ["zip", "xlsx"])
def test_example_prices_are_marked_through_saving_until_they_change(form):
    tables = with_cycle_time(read_upload("plan.csv", PLAN.replace("30,top,tap,4,20,400\n", "").encode()), 60)
    tables = read_upload(f"saved.{form}", project_bytes(tables, form))
    marked = ("the station", "a unit", "a turret", "Milling unit", "Drilling head", "Large drilling head")
    assert validate(tables).require().settings.illustrative == marked
    tables = set_cell(set_setting(tables, "station_cost", "50000"), "head_types", 2, "cost", "17000")
    assert validate(tables).require().settings.illustrative == (*marked[1:3], *marked[4:])
