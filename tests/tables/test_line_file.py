from dataclasses import replace

import pytest

from linedesign.model.checker import check
from linedesign.model.errors import InputError
from linedesign.model.line import Line, Placement
from linedesign.tables.line_file import read_line
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from tests.problems import block, simple_problem

PROBLEM = simple_problem(
    [block("=A", "007 -1", 1.125, 5), block("Total", "-1 Ø8", 2, 5), block("1.10", "3", 3, 5)],
    partial_blocks=True,
)
LINE = Line.of_blocks(PROBLEM, [["=A", "Total"], ["1.10"]])


@pytest.mark.parametrize(
    "text",
    [
        "station,block\n1,=A\n1,Total\n2,1.10\n",
        "Our line\n\nKopf;Station;Pos.\n1.10;Station 2;1\nTotal;S1;2\n'=A;1,0;1\n;Summe;\n",
    ],
)
def test_station_and_block_are_enough_and_position_gives_the_order(text):
    assert read_line(PROBLEM, "a.csv", text.encode()) == LINE


@pytest.mark.parametrize(("form", "semicolons"), [("csv", False), ("csv", True), ("xlsx", False)])
def test_our_exports_read_back_with_partly_used_heads_and_broken_rules(form, semicolons):
    partly = replace(LINE, stations=((LINE.stations[0][0], Placement("Total", ("Ø8",))), LINE.stations[1]))
    assert not check(PROBLEM, partly)
    for line in (partly, LINE, Line((LINE.stations[0], (), LINE.stations[1]))):
        data = export(Handover(PROBLEM, line), form, semicolons=semicolons)
        assert read_line(PROBLEM, f"a.{form}", data) == line


def test_a_station_that_is_left_out_is_kept_for_the_checker():
    assert read_line(PROBLEM, "a.csv", b"station,block\n2,1.10\n").stations == ((), LINE.stations[1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("block\n1.10\n", "station and block"),
        ("station,block\n1,1.1\n", "row 2.*Did you mean 1.10"),
        ("station,block\n0,1.10\n", "number of a station"),
        ("station,block\n999999999,1.10\n", "number of a station"),
        ("station,block\n,1.10\n", "number of a station"),
        ("station,block,operations\n1,1.10,4\n", "no such operation"),
        ("station,position,block\n1,1,1.10\n1,1,Total\n", "position twice"),
    ],
)
def test_a_line_that_cannot_be_read_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_line(PROBLEM, "a.csv", text.encode())
