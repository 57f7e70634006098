import threading
from dataclasses import replace
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.problem import Product
from linedesign.model.quotation import Costing
from linedesign.output.rule import check
from linedesign.studies.quotation.break_even import BreakEven, Solved, of_one_line, solve_volumes
from linedesign.studies.quotation.centres import centres
from linedesign.views.charts.break_even import break_even_chart
from linedesign.views.documents.cost_tables import break_even_text
from tests.problems import block, simple_problem


def two_heads(centre=100, demand=1000, **more):
    """A line costs 150 up to 1,000 parts and 250 up to 2,000; a centre makes 500. A period writes everything off."""
    costing = Costing(write_off=Fraction(1), cnc_cost=Fraction(centre), **more)
    problem = simple_problem([block("A", "a", 5, 20), block("B", "b", 5, 30)], period=Fraction(10000), costing=costing)
    operations = tuple(replace(each, time=Fraction(10)) for each in problem.operations)
    return replace(problem, operations=operations, products=(Product("P", Fraction(demand)),))


def test_each_volume_has_its_own_cheapest_line_and_the_line_pays_once_a_second_centre_is_needed():
    heard = []
    study = solve_volumes(BreakEven(two_heads()), 60, progress=heard.append)
    assert len(heard) == len(study.points) and study.next_volume() is None
    for point in study.points:
        assert check(study.at_volume(point.volume), point.line) == ()
        assert point.on_line == (150 if point.volume <= 1000 else 250) / point.volume
        assert point.on_centres == centres(study.at_volume(point.volume)).cost_a_part.total
    assert (study.below.volume, study.paying[0].volume, study.paying[-1].volume) == (500, 510, 2000)
    assert "starts to pay at about 510 parts a period (at 500, centres are cheaper)" in break_even_text(study)
    assert break_even_chart(study, "Lines").count("<circle") == 1 + sum(each.volume >= 250 for each in study.points)


def test_a_line_that_never_pays_is_tried_until_none_exists():
    study = solve_volumes(BreakEven(two_heads(centre=10)), 60)
    assert (study.points[-1].volume, study.points[-1].status, study.to_dict()["pays_from"]) == (
        4000,
        "infeasible",
        None,
    )
    assert break_even_text(study) == "No line that was worked out pays, from 100 to 4,000 parts a period."
    assert "No line at 4,000 parts" in break_even_chart(study, "Lines")


def test_stop_keeps_what_is_solved_and_the_rest_can_be_carried_on():
    stop = threading.Event()
    study = solve_volumes(BreakEven(two_heads()), 60, progress=lambda _: stop.set(), stop=stop)
    assert (list(study.solved), study.next_volume()) == ([1000], 500)


def test_a_volume_at_which_the_centres_are_just_full_is_not_passed_over():
    """A line is cheaper at 1,400 and at 2,100, but the one for 2,100 would lose to the 3 centres that make 1,500."""
    problem = two_heads(centre=70, demand=1400)
    small, large = (Solved("optimal", Line.of_blocks(problem, each)) for each in ([["A", "B"]], [["A"], ["B"]]))
    tried = dict.fromkeys((140, 350, 700, 1000, 1010, 1050, 1400), small) | dict.fromkeys((2100, 2800), large)
    study = BreakEven(problem, {Fraction(volume): each for volume, each in tried.items()})
    assert (study.paying[0].volume, study.next_volume()) == (1010, 1500)


def test_a_typed_takt_shortens_as_the_volume_grows():
    problem = two_heads().with_common_cycle_time(Fraction(12))
    assert BreakEven(problem).at_volume(Fraction(2000)).cycle_times == {"P": 6}


def test_one_line_at_its_price_is_taken_no_further_than_it_can_go():
    problem = two_heads(demand=1600)
    study = of_one_line(problem, Line.of_blocks(problem, [["A"], ["B"]]), Fraction(350), Fraction(2000))
    assert (study.below.volume, study.paying[0].volume, study.points[-1].volume) == (1500, 1510, 2000)
    assert {each.investment for each in study.points} == {350}
