"""A small part on stations that work by side: a turret, a second clamping, and a head for one product only."""

from dataclasses import replace
from fractions import Fraction

from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import HeadType, Product, Stage
from tests.problems import plan_problem, planned, with_rows

TYPES = [
    HeadType("Miller", Fraction(90), ("mill",), on_turret=False),
    HeadType("Driller", Fraction(50), ("drill", "tap"), Fraction(10), max_power=Fraction(6)),
]
OPERATIONS = [
    planned("face", "top", "mill", "PQ", time=9),
    planned("hole", "left", "drill", "PQ", spindles=2, stroke=20, feed=300, power=2),
    planned("thread", "left", "tap", "Q", spindles=2, stroke=15, feed=300, passes=2),
    planned("port", "front", "drill", "PQ", time=5),
]
STAGES = [Stage(10, ("top", "left"), Fraction(11)), Stage(20, ("front",), Fraction(13), description="On its back")]
FACE = Placement("H1", ("face",), "Miller")  # 9 s and 90
HOLE = Placement("H2", ("hole",), "Driller")  # 4 s and 70
THREAD = Placement("H3", ("thread",), "Driller")  # 6 s and 70
PORT = Placement("H4", ("port",), "Driller")  # 5 s and 60
LINE = Line([Station.of_steps([[FACE, HOLE], [THREAD]]), [PORT]])


def bracket(**more):
    """By default `LINE` is the cheapest: 200 for stations, 290 for heads, 67 for units and 24 for stages."""
    usual = {
        "activation": "by_side",
        "max_heads_per_side": 3,
        "max_sides_per_station": 3,
        "unit_cost": Fraction(20),
        "turret_cost": Fraction(7),
        "index_time": Fraction(3, 2),
        "transfer_time": Fraction(2),
        "heads_mix_products": False,
        "stages": STAGES,
    }
    problem = plan_problem(OPERATIONS, TYPES, arcs=[("hole", "thread")], **usual | more)
    products = tuple(Product(name, cycle_time=Fraction(20)) for name in "PQ")
    return with_rows(replace(problem, products=products, arcs=(replace(problem.arcs[0], products=("Q",)),)))
