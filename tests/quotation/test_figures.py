"""Each formula against a case that is worked out by hand."""

from fractions import Fraction

import pytest

import linedesign
from linedesign.model.quotation import Offer
from linedesign.output.rule import check
from linedesign.studies.quotation.centres import centres, lacking_for_centres
from linedesign.studies.quotation.cost_a_part import cost_a_part, lacking_for_cost
from linedesign.studies.quotation.examples import with_example_costing
from linedesign.studies.quotation.offer import asking_price
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.files import load, write_tables
from linedesign.tables.schema import COSTING
from linedesign.tables.versions import upgraded
from linedesign.workspace.stored_curve import problem_key
from tests.problems import block, simple_problem
from tests.quotation.cases import LINE, ROWS, SHARE, flange, flange_tables
from tests.tables_of import tables_of


def test_the_cost_a_part():
    assert check(flange(), LINE) == ()
    cost = cost_a_part(flange(), LINE)
    assert cost.capital == pytest.approx(SHARE * 43500 / 80000)
    assert cost.running == Fraction(20000 + 3 * 5000, 80000)
    # Five drills at 20 in 1,000 parts; three stations that jam once in 36,000 s, at 100, for a beat of 30 s.
    assert cost.stops == Fraction("0.1") + Fraction("0.25")
    assert cost.total == cost.capital + cost.running + cost.stops


def test_without_interest_with_a_period_for_each_and_with_a_broken_write_off():
    assert cost_a_part(flange(interest="", period_use="each"), LINE).capital == Fraction(43500, 2 * 60000)
    # 21% for half a period is 10%, so the one payment is 0.21 ÷ (1 − 1 ÷ 1.1) = 2.31.
    assert cost_a_part(flange(interest="21%", write_off="0.5"), LINE).capital == pytest.approx(2.31 * 43500 / 80000)
    assert cost_a_part(flange(write_off="1000000000"), LINE).capital == pytest.approx(0.1 * 43500 / 80000)


def test_stops_are_a_mean_by_demand():
    problem = flange(stops=["stop,at,only,parts,duration,cost", "Taps,tool,M8,100,1,6"])
    assert cost_a_part(problem, LINE).stops == centres(problem).cost_a_part.stops == Fraction(2 * 6, 100) / 4


def test_the_machining_centres():
    found = centres(flange())
    # Two clampings 20; big 4 + (1 + 12); small 4 + 4 × (1 + 3); M6 4 + 4 × (1 + 3); wash 30; M8 4 + 2 × (1 + 2.25).
    assert found.time_a_part == {"A": 107, "B": Fraction("117.5")}
    assert found.load == Fraction("109.625") / 36
    assert (found.count, found.cost) == (4, 168000)
    assert found.cost_a_part.capital == pytest.approx(SHARE * 168000 / 80000)
    assert found.cost_a_part.running == Fraction(20000 + 4 * 3000, 80000)
    assert found.cost_a_part.stops == Fraction("0.1")


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        ({"cnc_availability": "0.82"}, 3),  # The mean of 109.625 s fits in 3 × 36.9 s, though B's 117.5 s does not.
        ({"cnc_availability": "0.4", "period_use": "each"}, 5),  # A: 107 ÷ 24.
        ({"products": ["product,cycle_time", "A,107", "B,58.75"], "cnc_availability": "0.1"}, 2),
        ({"products": ["product,cycle_time", "A,107", "B,58.74"]}, 3),
        ({"products": ["product,cycle_time", "A,5000", "B,5000"]}, 1),
    ],
)
def test_there_are_as_many_centres_as_the_takts_need(changes, count):
    assert centres(flange(**changes)).count == count


def test_a_centre_is_loaded_at_least_once_and_times_follow_the_time_unit():
    problem = flange(stages=["stage"], time_unit="min", cnc_tool_change="0", cnc_move_time="0", cnc_load_time="30 s")
    assert centres(problem).time_a_part["A"] == Fraction("0.5") + 3 * Fraction("0.2") + 30


def test_what_is_missing_is_named_with_its_place():
    problem = flange(write_off="", cnc_cost="", products=["product,demand,cycle_time", "A,1,50", "B,,50"])
    assert cost_a_part(problem, LINE) is centres(problem) is None
    places = [(each.table, each.row, each.setting) for each in lacking_for_cost(problem) + lacking_for_centres(problem)]
    assert places == [("line", None, "write_off"), ("products", 3, ""), ("line", None, "cnc_cost")]


def test_a_catalogue_has_centres_only_once_each_operation_has_a_time():
    tables = set_setting(upgraded(tables_of(simple_problem([block("H", "a b", 6, 10)]))), "cnc_cost", "7")
    tables = set_cell(tables, "operations", 2, "time", "8")
    (lacking,) = lacking_for_centres(validate(tables).require())
    assert (lacking.table, lacking.row) == ("operations", 3)
    assert centres(validate(set_cell(tables, "operations", 3, "time", "4")).require()).cost == 2 * 7


@pytest.mark.parametrize(
    ("stated", "margin", "cost", "price"),
    [(None, "0.2", 80000, 100000), (None, "0.2", 278150, 347700), (5, "0.2", 9, 5), (None, "0.2", -4, None)],
)
def test_the_price(stated, margin, cost, price):
    assert asking_price(Offer(offer_price=stated, offer_margin=Fraction(margin)), Fraction(cost)) == price


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [
        ("write_off", "0", "more than 0"),
        ("interest", "6", "at most 1"),
        ("cnc_availability", "0", "more than 0"),
        ("cnc_feed_factor", "0", "more than 0"),
        ("offer_margin", "100%", "below 100%"),
        ("offer_price", "-1", "negative"),
        ("station_pitch", "2.4", "in mm"),
    ],
)
def test_a_bad_setting_is_refused(setting, value, words):
    (fault,) = validate(flange_tables(**{setting: value})).faults
    assert (fault.setting, fault.value) == (setting, value) and words in fault.message


def test_a_quotation_changes_no_line_and_outdates_none():
    other = flange(**dict.fromkeys(COSTING, ""), offer_customer="Someone", offer_margin="5%")
    assert other == flange() and problem_key(other) == problem_key(flange())


def test_a_customers_name_does_not_make_a_users_own_column_count(tmp_path):
    tables = set_setting(tables_of(simple_problem([block("H", "a", 6, 10)])), "format_version", "")
    tables = tables.with_table("installed", tables.installed.of("installed", [{"block": "H", "station": "1"}]))
    tables = set_setting(set_cell(tables, "installed", 2, "copies", "3"), "offer_customer", "Someone")
    write_tables(tables, tmp_path / "p.zip")
    assert validate(tables).require().installed[0].copies == load(tmp_path / "p.zip").installed[0].copies == 1


@pytest.mark.parametrize("name", ["folder", "p.xlsx"])
def test_the_settings_and_their_marks_outlive_a_file(tmp_path, name):
    offer = {"offer_customer": "=A, B & Co", "offer_number": "0012", "offer_date": "1.2.2027", "unit_length": "1.5 m"}
    blank = flange_tables(**dict.fromkeys(COSTING, "") | {"write_off": "5"}, **offer)
    tables = set_setting(with_example_costing(blank, flange()), "cnc_cost", "199000")
    write_tables(tables, tmp_path / name)
    settings = load(tmp_path / name).settings
    assert settings.offer == Offer("", "=A, B & Co", "0012", "1.2.2027", unit_length=1500)
    assert (settings.costing.write_off, settings.costing.interest) == (5, Fraction("0.06"))
    assert set(COSTING) - set(settings.costing.illustrative) == {"write_off", "cnc_cost", "cnc_availability"}


def test_examples_fit_a_period_that_is_a_shift():
    blank = flange_tables(**dict.fromkeys(COSTING, ""), period="8 h")
    costing = validate(with_example_costing(blank, validate(blank).require())).require().settings.costing
    assert (costing.write_off, costing.running_cost, costing.interest) == (4000, 180, Fraction("0.00012"))


def test_a_solve_gives_both_in_its_json():
    answer = linedesign.solve(problem := flange(stops=ROWS["stops"][:1]), time_limit=60).to_dict()
    assert answer["cost_a_part"]["capital"] == pytest.approx(SHARE * answer["cost"] / 80000)
    assert list(answer["cost_a_part"]) == ["total", "capital", "running", "stops"]
    assert answer["machining_centres"] == centres(problem).to_dict()
    assert (answer["machining_centres"]["count"], answer["machining_centres"]["time_a_part"]["B"]) == (4, 117.5)
