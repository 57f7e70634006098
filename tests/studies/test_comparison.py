from dataclasses import replace
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.studies.comparison import DataDifference, HeadChanges, differences, head_changes
from tests.problems import block, simple_problem

BLOCKS = [block(name, name.lower(), 1, 10) for name in "ABCD"]
BASE = simple_problem(BLOCKS, arcs=[("a", "b")])


def test_the_order_of_rows_is_no_difference():
    assert differences([BASE, simple_problem(BLOCKS[::-1], arcs=[("a", "b")])]) == []


def test_each_difference_has_a_value_for_each_scenario():
    dearer = simple_problem([replace(BLOCKS[0], cost=Fraction("10.5")), *BLOCKS[1:]], arcs=[("a", "b")])
    other = simple_problem([*BLOCKS, block("E", "a", 1, 1)], max_stations=3)
    assert set(differences([BASE, dearer, other])) == {
        DataDifference("line", "", "max_stations", ("", "", "3")),
        DataDifference("blocks", "A", "cost", ("10", "10.5", "10")),
        DataDifference("blocks", "E", "", ("no", "no", "yes")),
        DataDifference("precedence", "a → b", "", ("all products", "all products", "no")),
    }


def test_a_new_first_station_does_not_move_the_heads_behind_it():
    base = Line.of_blocks(BASE, [["A", "B"], ["C"]])
    assert head_changes(BASE, base, Line.of_blocks(BASE, [["D"], ["A", "B"]])) == HeadChanges(("D",), ("C",), ())
    assert head_changes(BASE, base, Line.of_blocks(BASE, [["A", "B", "C"]])) == HeadChanges((), (), ("C",))
