"""Totals, summaries and footers are no tasks; a task that only looks like one stays; a table may be a family."""

import pytest

from tests.table_files import workbook
from tests.tables.task_files import refusal_of, said_of, tasks_of

HEADER = "Task,Time,Predecessors\n"
FIRST, SECOND = "A,6,\nB,2,A\n", "C,5,A\nD,9,B C\n"
LETTERS = {"Product": ({"A": 6, "B": 2, "C": 5, "D": 9}, "A>B A>C B>D C>D")}

NO_TASKS = {
    "Total base": FIRST + "Total base,8,\n" + SECOND + "Tube subtotal,14,\nGrand total,22,\n",
    "Zwischensumme": FIRST + "Zwischensumme Deckel,8,\n" + SECOND,
    "Base frame": FIRST + "Base frame,8,\n" + SECOND,
    "Lid group": "Base group,8,\n" + FIRST + "Lid group,14,\n" + SECOND,
    "Összesen": FIRST + SECOND + "Összesen,22,\n",
    'value "22"': FIRST + SECOND + ",22,\n",
    "Lid assembly": FIRST + "Lid assembly,,\n" + SECOND,
    "Cycle time": FIRST + SECOND + "\nCycle time,20,\nLine efficiency,85%,\nPrepared by:,A. N.,\nPage 1 of 1,,\n",
    "Total work content": FIRST + SECOND + "Total work content,22,\nNumber of stations,2,\n",
    "Remarks": FIRST + SECOND + ",0,\n,,Remarks:\n",
}


@pytest.mark.parametrize("label", NO_TASKS)
def test_a_row_that_is_no_task_is_skipped_and_named(label):
    assert tasks_of(HEADER + NO_TASKS[label]) == LETTERS
    assert label in said_of(HEADER + NO_TASKS[label])


@pytest.mark.parametrize(
    "rows",
    [
        "cut,4\nbend,3\nFrame,7\nweld,5\ngrind,6\nJoint,11\n",
        "Frame,7\ncut,4\nbend,3\nJoint,11\nweld,5\ngrind,6\n",
        "cut,4\nbend,3\nweld,5\ngrind,6\nWhole frame,18\n",
        "cut,4\nbend,3\nTube subtotal,7.02\nweld,5\ngrind,6\n",
    ],
)
def test_sums_among_tasks_that_are_named_in_words(rows):
    assert tasks_of("Task,Time\n" + rows) == {"Product": ({"cut": 4, "bend": 3, "weld": 5, "grind": 6}, "")}


def test_a_sum_that_may_be_chance_stays_a_task_with_a_warning():
    text = HEADER + "Group,8,\n" + FIRST + SECOND
    assert "Group" in tasks_of(text)["Product"][0]
    assert "If it is a total" in said_of(text)


def test_a_numbered_total_and_the_blank_lines_of_a_form():
    text = "No,Description,Time\n1,cut,4\n2,bend,3\n3,Total frame,7\n4,weld,5\n5,,\n6,,0\n"
    assert list(tasks_of(text)["Product"][0]) == ["1", "2", "4"]


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (FIRST + "C,8,\n", "C"),
        (FIRST + "Total check,8,B\n", "Total check"),
        ("Total,8,\nA,6,Total\nB,2,A\n", "Total"),
        (FIRST + "Check total length,3,\n", "Check total length"),
        (FIRST + "pack the box,3,\n", "pack the box"),
        ("cut,4,\nbend,3,\nweld,7,\ngrind,6,\n", "weld"),
        ("4,6,\n4.1,2,4\n5,3,4.1\n", "4"),
        ("cut,4,\nbend,3,\ncheck,2,\nsign,1,\n", "sign"),
    ],
)
def test_a_task_that_only_looks_like_a_total_stays(rows, name):
    assert name in tasks_of(HEADER + rows)["Product"][0]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (FIRST + "Total base,11,\n" + SECOND, "not the sum"),
        (FIRST + "C,,\n", "row 4, column Time"),
        ("cut,4,\nbend,,\nweld,3,\n", "row 3, column Time"),
        (FIRST + ",3,B\n", "name is blank"),
        (FIRST + ",3,\n", "name is blank"),
        (FIRST + SECOND + "pack it,soon,\n", "row 6, column Time"),
    ],
)
def test_a_row_that_may_be_a_task_is_never_dropped(rows, words):
    assert words in refusal_of(HEADER + rows)


@pytest.mark.parametrize(
    "text",
    [
        "Task;WBS;Time;Predecessors\nA;1;6;\nGroup;2;5;A\nB;2,1;2;\nC;2,2;5;\nD;3;9;Group\n",
        "Task,WBS,Time,Predecessors\nA,1,6,\nGroup,2,5,A\nB,2.1,2,\nC,2.2,5,\nD,3,9,Group\n",
        "Task,Outline level,Time,Predecessors\nAll,1,20,\nA,2,6,\nGroup,2,5,A\nB,3,2,\nC,3,5,\nD,2,9,Group\n",
    ],
)
def test_an_outlines_summary_passes_its_links_to_its_tasks(text):
    assert tasks_of(text) == LETTERS
    assert "Group" in said_of(text)


def test_tasks_that_are_named_by_their_outline_numbers():
    text = HEADER + "1,8,\n1.1,6,\n1.2,2,1.1\n2,5,1\n"
    assert tasks_of(text) == {"Product": ({"1.1": 6, "1.2": 2, "2": 5}, "1.1>1.2 1.1>2 1.2>2")}


FAMILY = {"Basic": ({"K": 6, "L": 2, "N": 9}, "K>L L>N"), "Plus": ({"K": 7, "M": 5, "N": 9}, "K>M M>N")}
TIMED = "K,6,7,\nL,2,,K\nM,-,5,K\nN,9,9,L M\n"
ROUTING = "{},K,6,\n{},L,2,K\n{},N,9,L\n{},K,7,\n{},M,5,K\n{},N,9,M\n"


@pytest.mark.parametrize(
    "text",
    [
        "Task,Time (Basic),Time (Plus),Predecessors\n" + TIMED,
        "Task,Basic time [s],Plus time [s],Predecessors\n" + TIMED + "Total,17,21,\n",
        "Task,Model Basic,Model Plus,Predecessors\n" + TIMED,
        "Vorgang,Zeit Modell Basic,Zeit Modell Plus,Vorgänger\n" + TIMED,
        "Feladat,Idő Basic,Idő Plus,Előzmény\n" + TIMED,
        "Task,Time,,Predecessors\n,Basic,Plus,\n" + TIMED,
        ",Time,,\nTask,Basic,Plus,Predecessors\n" + TIMED,
        "Task,K,L,M,N\nTime Basic,6,2,,9\nTime Plus,7,,5,9\nPredecessors,,K,K,L M\n",
        "Product,Operation,Time,Predecessors\n" + ROUTING.format(*["Basic"] * 3, *["Plus"] * 3),
        "Part no,Operation,Time,Predecessors\n" + ROUTING.format("Basic", "", "", "Plus", "", ""),
        "Termék,Task,Time,Predecessors\n" + ROUTING.format(*["Basic"] * 3, *["Plus"] * 3),
        "Task,Model,Time,Predecessors\nK,Basic,6,\nK,Plus,7,\nL,Basic,2,K\nM,Plus,5,K\nN,both,9,L M\n",
    ],
)
def test_a_family_with_a_time_for_each_product(text):
    assert tasks_of(text) == FAMILY


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Products", ('"A, B"', "A", "B", "")),
        ("Applies to models", ("A/B", "A only", "b", "all")),
        ("Model", ("AB", "A", "B", "A + B")),
        ("Model A,Model B", ("1,1", "1,0", "0,1", "1,1")),
        ("A,B", ("x,x", "x,", ",x", "x,x")),
    ],
)
def test_a_family_whose_tasks_say_which_products_need_them(headings, cells):
    text = f"Task,Time,Predecessors,{headings}\n" + "K,6,,{}\nL,2,K,{}\nM,5,K,{}\nN,9,L M,{}\n".format(*cells)
    found = {name.upper(): tasks for name, tasks in tasks_of(text).items()}
    assert found == {"A": FAMILY["Basic"], "B": ({"K": 6, "M": 5, "N": 9}, "K>M M>N")}


def test_a_routing_in_order_chains_each_product_by_itself():
    text = "Product,Step,Operation,Time\nBasic,1,K,6\nPlus,1,K,7\nBasic,2,L,2\nPlus,2,M,5\nBasic,3,N,9\nPlus,3,N,9\n"
    assert tasks_of(text, in_order=True) == FAMILY


def test_columns_named_as_times_are_a_family_and_each_keeps_its_unit():
    assert tasks_of("Task,Basic,Plus,Predecessors\n" + TIMED, columns={"Basic": "time", "Plus": "time"}) == FAMILY
    assert tasks_of("Task,Time A (s),Time B (min)\nK,30,0.25\nL,2,2\n") == {
        "A": ({"K": 30, "L": 2}, ""),
        "B": ({"K": 15, "L": 120}, ""),
    }


def test_a_merged_heading_and_a_time_merged_across_two_models():
    def merge(book):
        page, plain = book.worksheets()[0], book.add_format()
        for cells, text in (("A1:A2", "Task"), ("B1:C1", "Time"), ("D1:D2", "Predecessors"), ("B6:C6", 9)):
            page.merge_range(cells, text, plain)

    rows = [
        [],
        [None, "Basic", "Plus"],
        ["K", 6, 7],
        ["L", 2, None, "K"],
        ["M", None, 5, "K"],
        ["N", None, None, "L, M"],
    ]
    assert tasks_of(workbook({"Sheet1": rows}, merge)) == FAMILY


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("K,6,Basic\nL,2,\nM,5,Plus\nN,9,\n", "product above it, or all"),
        ("K,6,Basic\nL,2,all except Basic\n", "not a list"),
    ],
)
def test_products_that_could_be_meant_in_two_ways_are_refused(rows, words):
    assert words in refusal_of("Task,Time,Model\n" + rows)
