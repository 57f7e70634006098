"""Sheets that once gave a wrong line without a word, or a refusal that led the wrong way."""

import io

import pytest
import xlsxwriter

from tests.tables.task_files import reading, refusal_of, said_of, tasks_of

TIMES = {"A": 6, "B": 2, "C": 5, "D": 9}
LETTERS = {"Product": (TIMES, "A>B A>C B>D C>D")}
HEADER = "Task,Time,Predecessors\n"
EARLIER = 'A,6,\nB,2,A\nC,5,A\nD,9,"B, C"\n'
LATER = 'A,6,"B, C"\nB,2,D\nC,5,D\nD,9,\n'
PLAN = "Op,Side,Kind,Stroke,Feed\n10,left,mill,200,800\n"


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("Must precede", LATER),
        ("Must precede", EARLIER),
        ("Is predecessor of", LATER),
        ("Vorgänger von", LATER),
        ("Prerequisite for", LATER),
        ("Successor of", EARLIER),
    ],
)
def test_a_heading_that_turns_its_word_round_does_not_reverse_the_line(heading, rows):
    assert tasks_of(f"Task,Time,{heading}\n{rows}") == LETTERS


def test_a_line_that_runs_against_the_rows_is_remarked_on():
    file = f"Task,Time,Precedence\n{LATER}"
    assert '--column "Precedence=successors"' in said_of(file)
    assert tasks_of(file, columns={"Precedence": "successors"}) == LETTERS
    assert "upwards" not in said_of(HEADER + EARLIER)


def test_the_word_end_is_no_successor():
    assert tasks_of("Task,Time,Next\n1,6,2\n2,2,3\n3,5,End\n")["Product"][1] == "1>2 2>3"


@pytest.mark.parametrize("cell", ["B y C", "B e C", "B、C", "B，C"])
def test_lists_in_other_languages(cell):
    assert tasks_of(HEADER + EARLIER.replace("B, C", cell)) == LETTERS


@pytest.mark.parametrize("heading", ["Pieces per hour", "Capacity/hr", "UPH", "Stück/Std"])
def test_a_rate_is_no_time(heading):
    assert f'"{heading}" is a rate' in refusal_of(f"Task,{heading},Predecessors\n{EARLIER}")


@pytest.mark.parametrize("heading", ["Zeit/min", "min/piece", "Minutes per piece"])
def test_a_time_with_a_stroke_in_its_heading_is_no_rate(heading):
    assert tasks_of(f"Task,{heading},Predecessors\n{EARLIER}") == LETTERS


def test_a_header_that_is_repeated_on_each_page_keeps_the_first_page():
    assert tasks_of(HEADER + EARLIER.replace("C,5", f"{HEADER}C,5")) == LETTERS


@pytest.mark.parametrize("row", ["Takt time,60,", "Demand,100,", "Station 1,,"])
def test_a_figure_or_a_section_above_the_tasks_is_no_task(row):
    assert tasks_of(f"{HEADER}{row}\n{EARLIER}") == LETTERS


def test_the_load_of_a_numbered_station_is_no_task():
    file = "Task,Time\nPick,5\nPlace,7\nStation 1,12\nScrew,9\nTest,8\nStation 2,17\n"
    assert list(tasks_of(file)["Product"][0]) == ["Pick", "Place", "Screw", "Test"]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (f"Task,te (min/100 Stk),Predecessors\n{EARLIER}", "for many pieces"),
        (f"Task,Time (mm.ss),Predecessors\n{EARLIER}", "read as decimals"),
        ("Task,Time,Frequency\nA,5,4\nB,20,1\nC,3,6\n", "not multiplied"),
        (f"{HEADER}{EARLIER}Tiempo de ciclo,30,\n", 'Tiempo de ciclo": This row is unlike'),
        (f"{HEADER}{EARLIER}CT,30,\n", 'CT": This row is unlike'),
        ("Task,Time\nPick part,5\nPlace part,20\nScrew,3\nBottleneck,20\n", 'Bottleneck": This row is unlike'),
        (f"{PLAN}20,left face,drill,25,180\n", 'The sides are "left", "left face"'),
        ("Task,Time\nA,5 s\nB,20 s\n", "Put the unit in the heading"),
        (f"{PLAN}20,left,Drill and tap M6,25,180\n", "drill and tap, and is read as one drill"),
        (
            "Op,Side,Kind,Stroke,Feed,Overrun\n10,top,mill,200,800,3\n",
            "Overrun: This looks as if",
        ),
    ],
)
def test_what_may_change_the_answer_is_said(file, words):
    assert words in said_of(file)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("Task,Min,Max\nA,10,30\nB,20,45\nC,2,5\n", '"Min", "Max": each could be'),
        ("Task,Time,A,B,C\nA,5,0,1,1\nB,20,0,0,1\nC,3,0,0,0\n", "a matrix of tasks"),
        ("Task,Time,,Task,Time\nA,5,,D,4\nB,20,,E,7\nC,3,,F,8\n", "side by side"),
        (f"{HEADER}1,5,\n2,20,\n3,3,\n4,9,1-3\n", "a range, or a list"),
        (f"{PLAN}20,left/right,drill,25,180\n", "more than one side"),
        ("Task,Time\nA,5\nB,20\nC,4\n\nOp,Duration\nE,3\nF,9\n", "Another table of tasks starts in row 1"),
        ("Task,Time A,Time B,Pred A,Pred B\n1,5,6,,\n2,9,2,1,\n3,3,4,,1\n", "one product's order"),
        ("Task,Time,Following task\n1,5,2\n2,9,3\n3,3,4\n4,2,F\n", '"Following task": its cells name other tasks'),
        (f"{PLAN}20,both,drill,25,180\n", "more than one side"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(file, words):
    assert words in refusal_of(file)


def test_a_task_that_is_called_finish_is_not_the_end_of_the_line():
    assert '"finish": There is no such operation' in refusal_of(f"{HEADER}Finish,6,\nPack,2,finish\n")


def test_an_operation_called_0_is_kept_in_a_second_column_of_predecessors():
    files = {
        "line.csv": "setting,value\nstation_cost,1\n",
        "products.csv": "product,cycle_time\nP,9\n",
        "blocks.csv": "block,operations,time,cost\nA,0,1,1\nB,1,1,1\nC,2,1,1\n",
        "precedence.csv": "operation,predecessors,Predecessor 2\n0,,\n1,,\n2,1,0\n",
    }
    assert {(arc.before, arc.after) for arc in reading(files).require().arcs} == {("0", "2"), ("1", "2")}


def test_the_way_out_of_two_equal_headings_names_a_letter():
    file = "Task,Time,Time\nA,5,6\nB,20,21\nC,3,4\n"
    assert '"B", "C": each could be' in refusal_of(file)
    assert tasks_of(file, columns={"B": "time"}) == {"Product": ({"A": 5, "B": 20, "C": 3}, "")}


def test_a_row_in_struck_out_type_is_read_and_named():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for at, row in enumerate([("Task", "Time"), *TIMES.items()]):
            sheet.write_row(at, 0, row, struck if row[0] == "C" else None)
    assert "struck out were read too: 4." in said_of(data.getvalue())


@pytest.mark.parametrize(
    "file",
    [
        "AG;Seite;Bearbeitung;Weg [mm];vf [mm/min]\n10;A;Planfräsen;120;480\n20;A;Gewindekernloch bohren;25;360\n"
        "30;A;Gewindebohren M10;18;450\n",
        "No;Cara;Herramienta;Carrera (mm);Avance (mm/min)\n10;A;Fresa;120;480\n20;A;Broca;25;360\n30;A;Macho;18;450\n",
        "Op;Side;Kind;Stroke;Feed\n10;A;Mill;120;480\n20;A;Thread hole drilling;25;360\n30;A;Tap;18;450\n",
    ],
)
def test_a_plans_kinds_in_other_words(file):
    found = [(each.kind, each.stroke, each.feed) for each in reading(file).require().operations]
    assert found == [("mill", 120, 480), ("drill", 25, 360), ("tap", 18, 450)]
