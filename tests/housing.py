"""A small part with three sides, and a line for it with built heads, a shared step and a copied station."""

from fractions import Fraction

from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import HeadType
from tests.problems import plan_problem, planned

TYPES = [
    HeadType("Drill head", Fraction(50), ("drill",), Fraction(10), extra_time=Fraction(1)),
    HeadType("Any head", Fraction(200)),
]
OPERATIONS = [
    planned("deep", "left", spindles=2, stroke=20, feed=300),
    planned("slow", "left", stroke=5, feed=200),
    planned("quick", "left", stroke=5, feed=400),
    planned("cross", "right", time=4),
    planned("thread", "top", "tap", time=15),
]
LEFT = Placement("H1", ("deep", "slow", "quick"), "Drill head")  # 7 s and 90
RIGHT = Placement("H2", ("cross",), "Drill head")  # 5 s and 60
TOP = Placement("H3", ("thread",), "Any head")  # 15 s and 200
LINE = Line([Station.of_steps([[LEFT, RIGHT]]), Station([TOP], copies=2)])


def housing(cycle_time=10, **more):
    """By default `LINE` is valid, and costs 880."""
    usual = {"activation": "mixed", "max_copies": 2, "split_cost": Fraction(30), "transfer_time": Fraction(2)}
    return plan_problem(OPERATIONS, TYPES, cycle_time, [("deep", "thread")], **usual | more)
