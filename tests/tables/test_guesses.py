"""A guess never passes for a fact, and a unit is known whole or not at all."""

import io
import random
from fractions import Fraction

import pytest
import xlsxwriter

from linedesign import load
from linedesign.cli import main
from linedesign.model.errors import InputError
from linedesign.tables.cells.measures import measure_unit
from linedesign.tables.cells.tools import diameter_in, holes_in, is_finishing, kind_in
from linedesign.tables.files import read_upload
from linedesign.tables.formats.archives import zip_bytes
from tests.table_files import workbook
from tests.tables.task_files import reading, refusal_of, said_of, tasks_of

PLAN = {
    "Op": ["1", "2", "3", "4"],
    "Side": ["top", "top", "left", "left"],
    "Tool": ["Face mill", "Drill", "Reamer", "Boring bar"],
    "Depth (mm)": ["180", "24", "16", "40"],
    "Feed (mm/rev)": ["1.5", "0.15", "0.6", "0.2"],
    "Speed (rpm)": ["400", "1200", "500", "800"],
}
TASKS = {"Task": ["1", "2", "3", "4"], "Time (s)": ["12", "7", "30", "9"], "Predecessors": ["", "1", "1", "2 3"]}
TEMPTING = [
    "T", "S", "F", "Z", "Tool no", "Order qty", "Lot", "Part length (mm)", "Tool length", "Blank length",
    "Peck depth (mm)", "Depth of cut (mm)", "Setup time (min)", "Rüstzeit", "Tool life (min)", "Lead time",
    "Dwell (s)", "Minimum diameter", "Min Z", "Plunge feed (mm/min)", "Rapid feed", "Feed override (%)", "Step over",
    "Coolant pressure", "Hole tolerance", "Machine", "Cost per part", "Workers", "Priority", "Side clearance",
    "Spindle load", "Bauteillänge", "Hubzahl",
]  # fmt: skip


def sheet(columns):
    return "".join(";".join(row) + "\n" for row in (columns, *zip(*columns.values(), strict=True)))


def cuts_of(file, **options):
    return [(each.spindles, each.travel, each.feed) for each in reading(file, **options).require().operations]


@pytest.mark.parametrize("columns", [PLAN, TASKS, {"Task": TASKS["Task"], "Time": TASKS["Time (s)"]}])
def test_irrelevant_columns_with_tempting_names_give_the_same_problem_or_a_refusal(columns):
    rng, problem, read = random.Random(1), reading(sheet(columns)).require(), 0
    for heading in TEMPTING * 2:
        cells = rng.choice([["", "1", "1", "2"], [str(rng.randint(5, 90)) for _ in range(4)], ["6"] * 4])
        mixed = dict(rng.sample([*columns.items(), (heading, cells)], len(columns) + 1))
        validation = _unless_refused(sheet(mixed))
        assert validation is None or validation.problem == problem, sheet(mixed)
        assert validation is None or heading in "".join(map(str, validation.warnings))
        read += validation is not None
    assert read > 1.8 * len(TEMPTING)


def _unless_refused(text):
    try:
        validation = reading(text)
    except InputError:
        return None
    return validation if validation.problem else None


@pytest.mark.parametrize(("lacking", "word"), [("Depth (mm)", "stroke"), ("Time (s)", "time")])
def test_a_heading_with_another_meaning_never_stands_in_for_a_required_column(lacking, word):
    columns = {heading: cells for heading, cells in (PLAN if word == "stroke" else TASKS).items() if heading != lacking}
    for heading in (each for each in TEMPTING if each not in ("T", "S", "F", "Bauteillänge", "Hubzahl")):
        assert _unless_refused(sheet(columns | {heading: ["18", "7", "25", "11"]})) is None, heading


SCALED = {
    "Depth (mm)": {"cm": 10, "in": "25.4", "µm": "0.001", "thou": "0.0254", "0.1 mm": "0.1", "x100 mm": 100, "dm": 100},
    "Feed (mm/rev)": {
        "µm/rev": "0.001", "1/100 mm/U": "0.01", "0,01 mm/tr": "0.01", "thou/rev": "0.0254", "ipr": "25.4",
        "mm·rev-1": 1, "10^-3 mm/rev": "0.001", "mils/rev": "0.0254", "mm/100 rev": "0.01",
    },
    "Speed (rpm)": {"x1000 rpm": 1000, "1/s": 60, "min⁻¹": 1, "s-1": 60, "rpm/10": 10, "krpm": 1000, "100 rpm": 100},
}  # fmt: skip


@pytest.mark.parametrize("form", ["{} ({})", "{} [{}]", "{}, {}", "{} {}", "{} in {}"])
def test_a_scaled_unit_gives_the_same_cuts_or_a_refusal(form):
    cuts, read = cuts_of(sheet(PLAN)), 0
    for heading, units in SCALED.items():
        for unit, size in units.items():
            cells = [f"{float(Fraction(cell) / Fraction(size)):.7f}" for cell in PLAN[heading]]
            columns = {each: own for each, own in PLAN.items() if each != heading}
            if validation := _unless_refused(sheet(columns | {form.format(heading.split()[0], unit): cells})):
                found = [number for each in validation.problem.operations for number in (each.travel, each.feed)]
                assert found == pytest.approx([number for cut in cuts for number in cut[1:]], rel=1e-4), unit
                read += 1
    assert read >= 14


@pytest.mark.parametrize(
    ("text", "kind", "size"),
    [
        ("mm·s-1", "feed", 60),
        ("m·min⁻¹", "cutting_speed", 1),
        ("SFM", "cutting_speed", "0.3048"),
        ("мм/об", "feed_per_rev", 1),
    ],
)
def test_units_as_handbooks_write_them(text, kind, size):
    assert measure_unit(text, kind).size == Fraction(size)


@pytest.mark.parametrize(("text", "kind"), [("mm/m", "feed"), ("mm/tooth", "feed_per_rev"), ("m·min-1", "speed")])
def test_a_unit_is_not_known_by_a_part_of_it(text, kind):
    assert measure_unit(text, kind) is None


def test_a_guess_is_named_in_python_and_in_the_terminal_until_the_user_says_so(tmp_path, capsys, recwarn):
    (path := tmp_path / "a.csv").write_text(sheet(TASKS).replace("Time (s)", "Allowed"))
    with pytest.warns(UserWarning, match="Allowed: A guess"):
        guessed = load(path, 60)
    assert load(path, 60, columns={"Allowed": "time"}) == guessed
    assert not recwarn
    assert main(["analyse", str(path), "--cycle-time", "60"]) == 0
    assert 'say so with --column "Allowed=time"' in capsys.readouterr().err


def test_a_kind_is_guessed_only_where_nothing_else_says_what_the_work_is():
    text = sheet(PLAN).replace("Tool", "Szerszám")
    assert [each.kind for each in reading(text).require().operations] == ["mill", "drill", "ream", "bore"]
    assert "Szerszám: A guess" in said_of(text)
    assert "A guess" not in said_of(sheet(PLAN | {"Szerszám": ["Tap"] * 4}))


def test_a_speed_is_guessed_only_where_the_feed_needs_it():
    text = sheet(PLAN).replace("Speed (rpm)", "Fordulat (1/min)")
    assert cuts_of(text) == cuts_of(sheet(PLAN))
    assert "A guess: this column is read as the speed" in said_of(text)
    a_minute = reading(text.replace("mm/rev", "m/min"))
    assert {each.speed for each in a_minute.require().operations} == {None}
    assert "Fordulat (1/min): This looks as if" in str(list(map(str, a_minute.warnings)))


@pytest.mark.parametrize(
    ("headings", "cells", "cut"),
    [
        ("Depth;Feed;Cuts", "Face mill;90;300;3", (1, 270, 300)),
        ("Length of cut;Feed;Depth (cm)", "Drill;;300;3", (1, 30, 300)),
        ("Depth;Feed;Flutes;Dia;rpm", "Drill;30;200;two;small;auto", (1, 30, 200)),
        ("Depth;Feed", "Drill 14x Ø6.8;-21;200", (14, 21, 200)),
        ("Depth;Feed (ipm)", 'Drill;1 1/4";10', (1, "31.75", 254)),
        ("Depth;Feed (mm/min)", "Drill;30;140-220", (1, 30, 220)),
        ("Depth;Feed (mm/min);Pitch;rpm", "Tap;18;;1.5;400", (1, 36, 600)),
        ("Depth;Feed;Dia;Speed", "Drill;35;0.2;10;22", (1, 35, 140)),
        ("Depth;f (mm/U);vc (m·min-1)", "Bohrer Ø10;35;0,2;22", (1, 35, 140)),
        ("Depth (mm);fz (mm);z;n (1/min)", "Messerkopf;200;0,125;8;1.200", (1, 200, 1200)),
        ("Fräsweg (mm);Vorschub je Schneide (mm);Schneiden;Drehzahl", "Fräser;100;0,05;4;3000", (1, 100, 600)),
        ("Stroke;Feed;Feed unit;Teeth;RPM", "End mill;100;0.05;mm/tooth;4;3000", (1, 100, 600)),
        ("Depth;Feed (mm/min);Unit", "Drill;20;150;mm", (1, 20, 150)),
        ("Depth;Unit;Feed (mm/min)", "Drill;2;cm;150", (1, 20, 150)),
        ("Depth;Unit;Feed (mm/min)", "Drill;20;U3;150", (1, 20, 150)),
        ("Stroke (mm);Feed/flute (mm);Flutes;RPM", "End mill;100;0.05;4;3000", (1, 100, 600)),
    ],
)
def test_what_planners_write(headings, cells, cut):
    assert cuts_of(f"Op;Tool;{headings}\n1;{cells}\n") == [tuple(map(Fraction, cut))]


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Depth;Feed (mm/rev);rpm", "Drill;30;15;900", "No tool advances 15 mm/rev"),
        ("Depth;Feed (mm/min);rpm", "Tap;30;1.5;400", "pitch"),
        ("Depth;Feed", "Face mill;2.5;600", "depth of cut"),
        ("Depth;Feed", "Drill;THRU;200", "through hole"),
        ("Depth;Feed", "Drill;20-25;200", "range"),
        ("Depth;Feed (mm/rev);Dia;Speed", "Face mill;200;1.5;100;180", "spindle speed or a cutting speed"),
        ("Depth;Feed", 'Drill;20;"180\n150"', "two numbers"),
    ],
)
def test_an_implausible_value_is_questioned_with_its_row(headings, cells, words):
    refusal = refusal_of(f"Op;Tool;{headings}\n1;{cells}\n")
    assert "row 2" in refusal and words in refusal


@pytest.mark.parametrize(
    ("text", "kind", "holes"),
    [
        ("Spot facer", "spot-face", ""),
        ("Stufenbohrer 8,5 x 20", "drill", ""),
        ("Tapping size drill, 6 holes", "drill", "6"),
        ("Tap 4xM10x1.5", "tap", "4"),
        ("Tap M8 holes", "tap", ""),
        ("Gewindefräser M20", "mill", ""),
        ("Drill Ø 8 holes 5xD", "drill", ""),
        ("Chamfer 2x45° (3x)", "chamfer", "3"),
    ],
)
def test_tools_by_their_shop_names_and_holes_in_words(text, kind, holes):
    assert (kind_in(text), holes_in(text)) == (kind, holes)


def test_a_diameter_in_words_is_read_whole_and_in_millimetres_or_not_at_all():
    assert [diameter_in(each) for each in ("Drill Ø8,5, deep", "Tap M10x1.5", "Ø8 in flange")] == ["8.5", "10", "8"]
    assert not any(map(diameter_in, ("Ø8.5/11", "Ø1.2500", "Ø1-1/4", 'Ø0.5"', "D0.5 in", "Ø2 cm")))
    assert "needs the diameter" in refusal_of("Tool,Depth (in),IPR,SFM\nDrill D0.375,1,0.006,100\n")
    tap = reading("Tool,Dia (in),Depth (in),IPR,SFM\nTap,M8,1,0.05,30\n").require().operations[0]
    assert round(tap.feed) == 462  # At 364 rpm: a metric thread is in millimetres under any heading.


def test_a_bore_to_a_fit_is_finishing():
    assert is_finishing("bore", "Bore Ø72 H7") and not is_finishing("bore", "Rough bore for Ø72 H7")


def test_holes_and_passes_in_words_that_are_not_counted_are_named():
    rows = ["Drill 6 holes", "Drill four holes", "Drill 2 x 4 holes", "Drill a hole", "Mill in 3 passes"]
    said = said_of("Description,Stroke,Feed\n" + "".join(f"{row},20,200\n" for row in rows))
    assert "several holes, but only one is counted (rows 3, 4)" in said
    assert "several passes, but only one is counted (row 6)" in said


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("Op,Tool,Delik sayısı,Stroke,Feed\n1,Drill,4,20,200\n2,Tap,6,20,200\n", "Delik sayısı: These may be numbers"),
        ("Op,Description,Stroke,Feed\n1,Drill six holes,20,200\n", "several holes"),
        ("Op,Tool,Fläche,Stroke,Feed\n1,Drill,oben,20,200\n2,Tap,links,20,200\n", "Fläche: These look like sides"),
    ],
)
def test_a_count_or_side_that_is_not_read_is_named_in_python_too(tmp_path, plan, words):
    (path := tmp_path / "plan.csv").write_text(plan, encoding="utf-8")
    with pytest.warns(UserWarning, match=words):
        load(path, 60)


@pytest.mark.parametrize("ditto", ["Same", "as above", "s.o."])
def test_a_ditto_in_words_is_no_further_side(ditto):
    read = reading(f"Op,Side,Tool,Stroke,Feed\n1,top,Drill,20,200\n2,{ditto},Tap,15,400\n")
    assert [each.side for each in read.require().operations] == ["top", "top"]
    assert "The sides are" not in "".join(map(str, read.warnings))


ABC = {"Product": ({"A": 6, "B": 2, "C": 5}, "A>B B>C")}


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("| Task | Time | After |\n|---|--:|:--|\n| A | 6 | |\n| B | 2 | A |\n| C | 5 | B |\n", {}),
        ("|**Task**|Time|After|Note|\n|:-:|-|-|-|\n|`A`|6||3/8\" \\| a|\n|B|2|A| \" |\n|C|**5**|B| \" |\n", {}),
        ("Seq,Task,Time\n30,C,5\n10,A,6\n20,B,2\n", {"in_order": True}),
        ("Order,Task,Time\n3,C,5\n1,A,6\n2,B,2\n", {"in_order": True}),
        ("Task,Time per batch,Batch size\nA,60,10\nB,8,4\nC,5,1\n", {"in_order": True}),
        ("Task,Time,Lot size\nA,60,10\nB,8,4\nC,5,1\n", {"in_order": True, "columns": {"Lot size": "batch"}}),
        ("Task,Setup (s),Run per piece (s),Lot size\nA,900,6,50\nB,800,2,50\nC,70,5,50\n", {"in_order": True}),
        ("Task,te (s/100 Stk)\nA,600\nB,200\nC,500\n", {"in_order": True}),
        ("Task,Zeit je 12 Stück (s)\nA,72\nB,24\nC,60\n", {"in_order": True}),
        ("Tehtävä,Kesto (s),Edeltäjät\nA,6,\nB,2,A\nC,5,B\n", {}),
        ("Task,Time,Predecessors\nA,6,\nB,2,1\nC,5,2\n", {}),
        ("Task,Time,Predecessors\nA,6,\nB,2,A-FS\nC,5,B-FS\n", {}),
        ('Task\tTime\tRemark\nA\t6\tdry\nB\t2\t"\nC\t5\t"\n', {"in_order": True}),
        ({"after.csv": "Task,Predecessor\nB,A\nC,B\n", "work.csv": "Task,Time\nA,6\nB,2\nC,5\n"}, {}),
        (workbook({"Lid": [["Task", "Time"], ["X", 1]], "Base": [["Task", "Time"], ["A", 6], ["B", 2], ["C", 5]]}),
         {"sheet": "base", "in_order": True}),
    ],
)  # fmt: skip
def test_task_tables_as_planners_write_them(file, options):
    assert tasks_of(file, **options) == ABC


def test_names_as_planners_write_them():
    commas = 'Task,Time,Predecessors\n"Mill, rough",1m 20s,\n"Drill 8,5",45 s,"Mill, rough"\n'
    assert tasks_of(commas) == {"Product": ({"Mill rough": 80, "Drill 8.5": 45}, "Mill rough>Drill 8.5")}
    steps = "Op,Description,Time,Predecessors\n10,centre,3,\n10,drill,9,\n20,tap,4,10\n"
    assert tasks_of(steps) == {"Product": ({"10.1": 3, "10.2": 9, "20": 4}, "10.1>10.2 10.1>20 10.2>20")}
    assert list(tasks_of("Seq,Operation,Time\n10,Turn,2\n20,Drill,4\n30,Turn,1\n")["Product"][0]) == ["10", "20", "30"]
    assert list(tasks_of("Task,Job,Time\na,Shaft,4\nb,Shaft,1\nc,Bush,3\nd,Bush,2\n")) == ["Shaft", "Bush"]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("Task,Time,Batch size\nA,60,10\nB,8,4\n", "whole batch"),
        ("Task,Time,Predecessors\nA,6,\nB,2,2\nC,5,3\n", "row number"),
        ("Task,Short,Long,Predecessors\nN,6,9,\nT,4,2,N\nS,9,1,T\n", '"Short", "Long": each could be the time'),
        ("Task,Time,Not together\nA,6,\nB,2,A\nC,5,\nD,4,C\n", '"Not together": its cells name other tasks'),
        ("Task,Time,Alternative\nA,6,\nB,2,A\nC,5,\nD,4,C\n", "choose the predecessors or confirm the reading"),
        ("Op,Antal hål,Djup (mm),Matning (mm/min)\n1,6,30,180\n2,4,20,400\n3,1,9,90\n", "found for stroke"),
        ("All dimensions in inches\nOp,Tool,Depth,Feed\n1,Drill,0.75,8\n2,Drill,1.5,10\n", "The plan has inches"),
        ("Op,Tool,Depth,Feed,Unit\n1,Drill,0.75,8,inch\n", "The plan has inches"),
        ("Op,Tool,Length,Depth,Feed\n1,Drill,117,20,180\n", '"Length", "Depth": each could be'),
        ("Op,Description,T\n10,Drill,21\n20,Ream,34\n30,Tap,47\n", "No column was found for time"),
        ("Op,Side to cut,Tool,Depth,Feed\n1,top,Drill,20,180\n", "may be the column side"),
        ("Op,Holes drilled,Tool,Depth,Feed\n1,6,Drill,20,180\n", "may be the column spindles"),
        ("Hole,X,Y,Dia\nA1,15,18,8.5\nA2,95,18,8.5\nB1,55,45,14\n", "hole table"),
        ("Tag,X Loc,Y Loc,Size\nA1,10,20,Ø6.8 THRU\nA2,30,20,Ø6.8 THRU\n", "hole table"),
        ("Dag,Pers,Duration (min)\n01.03.2024,M1,12\n02.03.2024,M2,5\n03.03.2024,M1,25\n", "log of stops"),
        ("Maschine,Dauer (min),Grund\nM1,35,Bruch\nM2,12,Späne\nM3,50,Pumpe\n", "log of stops"),
        ("%\nN10 G21 G90\nN20 T1 M6\nN30 G81 X20. Y20. Z-22. F240.\nN40 M30\n", "NC program"),
        ({"a.docx": zip_bytes({"word/document.xml": b"<w/>"})}, "Word document"),
        ({"a.csv": "Task,Time\nA,1\n", "b.csv": "Task,Time\nB,1\n"}, "--sheet NAME"),
    ],
)
def test_what_is_unclear_or_something_else_is_told_so(file, words):
    assert words in refusal_of(file)


def test_the_user_may_say_what_a_sheet_is():
    timed = sheet(PLAN | {"Time": ["20", "8", "4", "15"]})
    assert not reading(timed).require().head_types
    assert cuts_of(timed, read_as="plan") == cuts_of(sheet(PLAN))
    assert "column was found for time" in refusal_of(sheet(PLAN), read_as="tasks")


def test_a_plan_as_other_programs_write_it():
    text = sheet(PLAN | {"Clamping": ["1", "1", "2", "2"], "Holes": ["1", "30", "2", "1"]})
    wide = text.replace(" (", "（").replace(")", "）")
    decimals = sheet(PLAN | {"Clamping": ["1.0", "1.0", "2.0", "2.0"], "Holes": ["1.0", "30.0", "2.0", "1.0"]})
    for other in (wide, decimals, f"```csv\n{text}```\n"):
        assert reading(other).require() == reading(text).require()


def test_a_variant_that_only_the_first_row_names_leaves_the_other_in_place():
    assert len(reading(sheet(PLAN | {"Variant": ["Plus", "", "", ""]})).require().products) == 2


def test_struck_out_text_and_hidden_columns_are_left_out_and_named():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        page = book.add_worksheet()
        page.write_row(0, 0, ["Op", "Tool", "Depth", "Feed", "Stroke"])
        page.write_row(1, 0, [10, "Drill", 24, None, 12])
        page.write_rich_string(1, 3, book.add_format({"font_strikeout": True}), "180", " 150")
        page.set_column(4, 4, options={"hidden": True})
    assert cuts_of(stream.getvalue()) == [(1, 24, 150)]
    assert "struck out" in (said := said_of(stream.getvalue())) and "Stroke: This column is hidden" in said


def test_an_ods_file_s_comments_hidden_columns_and_struck_out_text():
    def text(*words):
        return "".join(
            f'<table:table-cell office:value-type="string"><text:p>{w}</text:p></table:table-cell>' for w in words
        )

    style = '<style:style style:name="T1" style:family="text"><a style:text-line-through-style="solid"/></style:style>'
    name = '<text:span text:style-name="T1">Z</text:span>A'
    comment = "<office:annotation><text:p>measured</text:p></office:annotation>"
    time = '<table:table-cell office:value-type="float" office:value="0.5">'
    time += f"{comment}<text:p>0.5 min</text:p></table:table-cell>"
    rows = "".join(
        f"<table:table-row>{row}</table:table-row>"
        for row in (text("Task", "Time (s)", "Duration"), text(name) + time + text("7"))
    )
    rows = f'<table:table-column/><table:table-column/><table:table-column table:visibility="collapse"/>{rows}'
    content = f'<office:body>{style}<table:table table:name="a">{rows}</table:table></office:body>'
    parts = {"mimetype": b"application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": b"<m/>"}
    tables = read_upload("a.ods", zip_bytes(parts | {"content.xml": content.encode()}))
    assert tables.blocks.column("time") == ("0.5 min",) and tables.blocks.column("block") == ("A",)
