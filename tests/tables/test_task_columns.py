"""The columns of a task table are found by their headings or their cells, or the refusal shows the way out."""

import pytest

from linedesign.model.errors import InputError
from linedesign.tables.formats.sources import open_uploads
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.matching.proposal import propose
from tests.table_files import workbook
from tests.tables.task_files import reading, refusal_of, said_of, tasks_of

ROWS = 'A,6,\nB,2,A\nC,5,A\nD,9,"B, C"\n'
HEADER = "Task,Time,Predecessors\n"
TIMES = {"A": 6, "B": 2, "C": 5, "D": 9}
LETTERS = {"Product": (TIMES, "A>B A>C B>D C>D")}
NUMBERS = {"Product": ({"1": 6, "2": 2, "3": 5, "4": 9}, "1>2 1>3 2>4 3>4")}
UNORDERED = "Task,Time\nA,6\nB,2\nC,5\nD,9\n"
ARCS = "A,B\nA,C\nB,D\nC,D\n"


@pytest.mark.parametrize(
    "header",
    [
        "Task,SMV,Predecessor IDs",
        "Op code,SAM,Immediate Predecessor Task(s)",
        "taskId,durationSec,dependsOn",
        "task_name,proc_time,preds",
        "Nr.,Vorgabezeit te,Vorgänger-Nr.",
        "Element No.,Std. time,Must be preceded by",
        "Activity,Seconds,Prerequisites",
        "ID,Tiempo,Predecesoras",
    ],
)
def test_headings_are_matched_by_their_words(header):
    assert tasks_of(f"{header}\n{ROWS}") == LETTERS
    assert "A guess" not in said_of(f"{header}\n{ROWS}")


@pytest.mark.parametrize(
    ("heading", "unit"), [("durationSec", "s"), ("Minutes", "min"), ("Time", ""), ("Std time", "")]
)
def test_a_unit_among_the_words_is_the_time_unit(heading, unit):
    assert reading(f"Task,{heading},Predecessors\n{ROWS}").require().settings.time_unit == unit


INFERRED = {
    "unknown language": (f"Feladat,Idő,Előzmény\n{ROWS}", LETTERS, "Előzmény"),
    "another script": (f"作业,秒数,紧前\n{ROWS}", LETTERS, "紧前"),
    "unknown time": (f"Task,Allowed,Predecessors\n{ROWS}", LETTERS, "Allowed"),
    "unknown predecessors": (f"Task,Time,After\n{ROWS}", LETTERS, "After"),
    "a previous task": (f"Task,Task length,Previous task\n{ROWS}", LETTERS, "Previous task"),
    "a count": (
        "Task,Time,No. of predecessors,List of predecessors\n1,6,0,\n2,2,1,1\n3,5,1,1\n4,9,2,2 3\n",
        NUMBERS,
        "No. of",
    ),
    "numbers only": ('Lp,Elő,Idő\n1,-,6\n2,1,2\n3,1,5\n4,"2,3",9\n', NUMBERS, "Idő"),
    "names beside numbers": (
        'Leírás,Jel,Idő,Elő\nfit lid,1,6,\nwipe,2,2,1\ntest,3,5,1\npack,4,9,"2,3"\n',
        NUMBERS,
        "Jel",
    ),
    "successors": ('Feladat,Idő,Követő\nA,6,"B,C"\nB,2,D\nC,5,D\nD,9,\n', LETTERS, "the successors"),
    "a title": (f"Sor 4,,\n,,\nFeladat,Idő,Előzmény\n{ROWS}", LETTERS, "Sor 4"),
    "no header": (ROWS, LETTERS, "No header"),
    "no header, a title": ("Product:,Lid\nCycle time,20\n\n" + ROWS, LETTERS, "Cycle time"),
    "numbers and names, no order": (
        "ID,Task,Time\nA,cut,6\nB,cut,2\nC,weld,5\nD,pack,9\n",
        {"Product": (TIMES, "")},
        "no order",
    ),
    "across, in two rows": ("Feladat,A,B,C,D\nIdő,6,2,5,9\n", {"Product": (TIMES, "")}, "no order"),
    "no header, spaces": ("1 6 0\n2 2 1\n3 5 1\n4 9 2 3\n", NUMBERS, "No header"),
    "second, unheaded": ("Task,Time,Predecessors,\nA,6,,\nB,2,A,\nC,5,A,\nD,9,B,C\n", LETTERS, "column D"),
    "second, beyond the header": (HEADER + "A,6\nB,2,A\nC,5,A\nD,9,B,C\n", LETTERS, "column D"),
    "second, oddly headed": ("Task,Time,Predecessors,Also\n1,6,,\n2,2,1,\n3,5,1,\n4,9,2,3\n", NUMBERS, "Also"),
    "the takt beside each task": (
        "Task,Allowed,Cycle time,Predecessors\nA,6,20,\nB,2,20,A\nC,5,20,A\nD,9,20,B C\n",
        LETTERS,
        "Cycle time",
    ),
    "derived columns": (
        "Task,Time,Cumulative time,Station,Predecessors\n1,6,6,1,\n2,2,8,1,1\n3,5,13,1,1\n4,9,22,2,2 3\n",
        NUMBERS,
        '"Cumulative time", "Station"',
    ),
    "components": (
        "Task,Part,Time,Predecessors\nA,base,6,\nB,lid,2,A\nC,knob,5,A\nD,lid,9,B C\n",
        LETTERS,
        "column Part",
    ),
    "across, unknown language": ('Feladat,A,B,C,D\nIdő,6,2,5,9\nElőzmény,,A,A,"B,C"\n', LETTERS, "Előzmény"),
}


@pytest.mark.parametrize("form", INFERRED)
def test_what_is_inferred_or_left_unread_is_said(form):
    text, tasks, words = INFERRED[form]
    assert tasks_of(text) == tasks
    assert words in said_of(text)


PLAIN = {
    "numbered columns": ("Task,Time,Pred 1,Pred 2,Pred 3\nA,6,-,-,\nB,2,A,-,\nC,5,,A,\nD,9,B,C,\n", LETTERS),
    "one heading twice": ("Task,Time,Predecessor,Predecessor\n1,6,0,0\n2,2,1,0\n3,5,1,0\n4,9,2,3\n", NUMBERS),
    "across": ('Task,A,B,C,D\nTime,6,2,5,9\nPredecessors,,A,A,"B,C"\n', LETTERS),
    "across, numbers": ('Task,1,2,3,4\nPredecessors,-,1,1,"2,3"\nTime,6,2,5,9\n', NUMBERS),
    "spaces": ("task time predecessors\n1 6 0\n2 2 1\n3 5 1\n4 9 2, 3\n", NUMBERS),
    "spaces, long headings": ("Task ID Time Immediate predecessors\n1 6 0\n2 2 1\n3 5 1\n4 9 2,3\n", NUMBERS),
    "spaces, a comment for a header": ("# task time predecessors\n1 6 0\n2 2 1\n3 5 1\n4 9 2,3\n", NUMBERS),
    "aligned": (
        "Task  Task time  Preceded by\nA     6\nB     2          A\nC     5          A\nD     9          B, C\n",
        LETTERS,
    ),
    "links": ('ID,Name,Duration,Predecessors\n1,a,6,\n2,b,2,1FS\n3,c,5,1 fs+0 days\n4,d,9,"2EA;3 (FS)"\n', NUMBERS),
    "spaces that do not break": ("task\u00a0time predecessors\n1\u00a06 0\n2 2 1\n3\u00a05 1\n4 9\u00a02,3\n", NUMBERS),
    "and": (HEADER + "A,6,nil\nB,2,A\nC,5,A\nD,9,B and C\n", LETTERS),
    "arcs in a file": ({"tasks.csv": UNORDERED, "links.csv": "From,To\n" + ARCS}, LETTERS),
    "arcs as lists": ({"a.csv": UNORDERED, "b.csv": "Task,Predecessor IDs\nA,\nB,A\nC,A\nD,B;C\n"}, LETTERS),
    "arcs, unknown language": ({"a.csv": UNORDERED, "b.csv": "Előbb,Utóbb\n" + ARCS}, LETTERS),
    "arcs, later task first": ({"a.csv": UNORDERED, "b.csv": "Feladat,Elő\nA,-\nB,A\nC,A\nD,B C\n"}, LETTERS),
    "arcs without a header": ({"tasks.csv": UNORDERED, "precedence.csv": ARCS}, LETTERS),
    "arcs in both": ({"a.csv": HEADER + "A,6,\nB,2,A\nC,5,A\nD,9,\n", "b.csv": "before,after\nB,D\nC,D\n"}, LETTERS),
    "numbered arcs": ({"a.csv": "id,time\n1,6\n2,2\n3,5\n4,9\n", "b.csv": "i,j\n1,2\n1,3\n2,4\n3,4\n"}, NUMBERS),
    "no end mark": ({"a.IN2": "4\n6\n2\n5\n9\n1,2\n1,3\n2,4\n3,4\n"}, NUMBERS),
    "a number of stations": (
        {
            "a.alb": "<number of stations>\n2\n<task times>\n1 6\n2 2\n3 5\n4 9\n"
            "<precedence relations>\n1,2\n1,3\n2,4\n3,4\n<end>"
        },
        NUMBERS,
    ),
}


@pytest.mark.parametrize("form", PLAIN)
def test_a_task_table_in_any_form(form):
    text, tasks = PLAIN[form]
    assert tasks_of(text) == tasks


def test_numbers_that_a_program_wrote_with_a_point_are_still_found_in_a_list():
    assert tasks_of('Jel,Idő,Elő\n1.0,6,\n2.0,2,1.0\n3.0,5,"1, 2"\n')["Product"][1] == "1.0>2.0 1.0>3.0 2.0>3.0"


def test_arcs_on_a_second_sheet():
    sheets = {
        name: [line.split(",") for line in text.split()]
        for name, text in (("Work", UNORDERED), ("Order", "Predecessor,Successor\n" + ARCS))
    }
    assert tasks_of(workbook(sheets | {"Notes": [["Ask the supplier"]]})) == LETTERS


def test_without_predecessors_no_order_is_assumed_unless_it_is_asked_for():
    assert tasks_of(UNORDERED) == {"Product": (TIMES, "")}
    assert "no order is assumed" in said_of(UNORDERED)
    assert tasks_of(UNORDERED, in_order=True) == {"Product": (TIMES, "A>B B>C C>D")}
    assert tasks_of(HEADER + ROWS, in_order=True) == LETTERS
    assert "no effect" in said_of(HEADER + ROWS, in_order=True)


def test_a_unit_beside_each_time_is_read():
    assert tasks_of("Task,Time (s),Unit\nA,30,s\nB,1.5,min\n") == {"Product": ({"A": 30, "B": 90}, "")}


TWO_NUMBERS = "Feladat,Idő,Költség,Előzmény\nA,6,50,\nB,2,70,A\nC,5,20,A\nD,9,40,B C\n"
REFUSED = {
    "two unknown numbers": (TWO_NUMBERS, '"Idő", "Költség": each could be', '--column "HEADING=time"'),
    "two kinds of time": ("Task,Walk time,Run time\nA,1,2\nB,3,4\n", '"Walk time", "Run time"', "--column"),
    "a time study": ("Task,Basic time,Standard time\nA,1,2\nB,3,4\n", "each could be", "--column"),
    "models and their total": ("Task,Time A,Time B,Total time\nK,1,2,3\nL,3,4,7\n", "each could be", "--column"),
    "an order under another heading": ("Task,Time,Together with\nA,1,B\nB,3,\n", '"Together with"', "--column"),
    "readings": ("Task,Time 1,Time 2\nA,1,2\nB,3,4\n", "each could be", "--column"),
    "foreign kinds of time": ("Zadanie,Czas ustawienia,Czas pracy\nA,1,2\nB,3,4\nC,5,9\n", "each could be", "--column"),
    "a plain time and a model's": ("Task,Time,Time model Plus\nA,1,2\nB,3,4\n", "Time model Plus", "--column"),
    "no time": (
        "Task,Who,Predecessors\nA,Ann,\nB,Bo,A\n",
        'for time. The headings are "Task", "Who", "Predecessors"',
        "Import page",
    ),
    "marks": ("Task,Time,Basic,Plus\nA,1,x,x\nB,3,,x\n", '"Basic", "Plus"', '--column "HEADING=product"'),
    "a matrix of arcs": ("Task,Time,A,B,C\nA,1,0,1,1\nB,3,0,0,1\nC,3,0,0,0\n", '"B", "C"', "--column"),
    "parts": ("Part,Task,Time\nlid,A,1\nlid,B,3\nbase,C,3\n", '"Part"', '--column "HEADING=product"'),
    "arcs beside the tasks": ("Task,Time,,From,To\nA,6,,A,B\nB,2,,A,C\nC,5,,,\n", '"From", "To"', "of their own"),
    "a lag": (HEADER + "1,6,\n2,2,1FS+2 days\n", "row 3, column Predecessors", "lag +2 days"),
    "a link type": (HEADER + "1,6,\n2,2,1SS\n", "row 3", "SS (start to start)"),
    "a column of lags": (
        {"a.csv": UNORDERED, "b.csv": "From,To,Lag\nA,B,0\nB,C,2\n"},
        "b.csv, row 3, column Lag",
        "lag 2",
    ),
    "a column of types": ({"a.csv": UNORDERED, "b.csv": "From,To,Type\nA,B,FS\nB,C,FF\n"}, "b.csv, row 3", "FF"),
    "an unread sheet of arcs": (
        {"a.csv": UNORDERED, "precedence.csv": ",A,B\nA,,x\nB,,\n"},
        "precedence",
        "No column was found for before, after",
    ),
    "a decimal comma among commas": (HEADER + "1,2,5,\n2,3,5,1\n3,4,1\n4,2,3\n5,1,4\n", "row 3", "has 4 cells"),
    "an unreadable time": (
        "Study\nOp,SMV,Pred\nA,6,\nB,soon,A\n",
        'list.csv, row 4, column SMV, value "soon"',
        "number",
    ),
    "an unknown predecessor": (
        "Task,Time,Pred 1,Pred 2\nA,6,,\nB,2,A,X\n",
        'row 3, column Pred 2, value "X"',
        "add it to list.csv",
    ),
    "across": ("Task,A,B,C\nTime,6,?,5\nPredecessors,,A,A\n", 'list.csv, row 2, column C, value "?"', "number"),
    "a model's time": ("Task,Time A,Time B\nK,6,1\nL,2,-3\n", "list.csv, row 3, column Time B", "negative"),
    "a task twice": (HEADER + "A,6,\nA,2,\n", "row 3, column Task", "also in row 2"),
    "a benchmark's time": ({"a.alb": "<task times>\n\n1 6\n2 x\n<end>"}, "a.alb, row 4", "number"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_a_refusal_is_placed_in_the_users_file_and_shows_the_way_out(form):
    text, *words = REFUSED[form]
    refusal = refusal_of(text)
    assert [each for each in words if each not in refusal] == []
    assert [each for each in ("station_cost", "blocks") if each in refusal] == []


@pytest.mark.parametrize("columns", [{"idő": "Time"}, {"Költség": "ignore"}, {"B": "time", "Feladat": "task"}])
def test_a_column_is_named_by_its_heading_or_its_letter(columns):
    assert tasks_of(TWO_NUMBERS, columns=columns) == LETTERS
    assert "Költség" in said_of(TWO_NUMBERS, columns=columns)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Ido": "time"}, 'list.csv has "Feladat", "Idő"'),
        ({"Idő": "tiem"}, "task, time"),
        ({"Idő": "cost"}, "cannot use it"),
    ],
)
def test_a_name_for_a_column_never_goes_unused(columns, words):
    assert words in refusal_of(TWO_NUMBERS, columns=columns)


def test_times_in_several_units_need_the_heading_s_unit_as_a_task_table_has_no_settings():
    rows = "A,1.5 min,\nB,20 s,A\n"
    assert 'as in "Time (s)"' in refusal_of(HEADER + rows)
    assert tasks_of("Task,Time (s),Predecessors\n" + rows) == {"Product": ({"A": 90, "B": 20}, "A>B")}


def test_arcs_are_read_beside_a_column_of_the_users_own_called_operation():
    """It must not make the sheet pass for a list of operations without predecessors."""
    files = {"tasks.csv": "task,time\nA,1\nB,2\nC,3\n", "precedence.csv": "before,after,operation\nA,B,x\nB,C,y\n"}
    assert tasks_of(files)["Product"][1] == "A>B B>C"


def test_arcs_and_lists_chosen_in_one_sheet_are_refused():
    """The Import page lets the user choose both, and reading either would lose the other."""
    files = {"tasks.csv": b"task,time\nA,1\nB,2\nC,3\n", "precedence.csv": b"before,after,task,pred\nA,B,C,B\n"}
    tasks, arcs = propose(source := open_uploads(files))
    with pytest.raises(InputError, match="The order is given in two ways"):
        assemble(source, [tasks, arcs.with_column("operation", [2]).with_column("predecessors", [3])])
