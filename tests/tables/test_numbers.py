from fractions import Fraction

import pytest

from linedesign.model.errors import InputError
from linedesign.tables import edits
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import read_cycle_time
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.notation import Style
from linedesign.tables.matching.proposal import propose
from tests.table_files import CLEAN, fault_of, faults_of, heads, problem_of, tables_of, warnings_of, zipped

SECONDS = CLEAN["line"] + "time_unit,s\n"


def first_time(**files):
    return problem_of(**files).blocks[0].time


@pytest.mark.parametrize(
    "cell",
    [
        *("1250.5", "1250,5", "1,250.50", "1.250,50", "1 250,5", "1\u00a0250,5", "1\u202f250.5", "1’250.5"),
        *("€ 1,250.50", "1.250,50\u00a0€", "EUR1250.5", "+1250.5", "1.2505E+03", "１２５０．５", "1.2505 k€"),
    ],
)
def test_a_cost_in_any_notation(cell):
    line = CLEAN["line"] + "currency,EUR\n"
    assert problem_of(line=line, blocks=heads(costs=(cell, "1"))).blocks[0].cost == Fraction("1250.5")


@pytest.mark.parametrize("cell", ["-60", "−60", "(60)", "60-", "-€60", "€ -60", "-60,-"])
def test_a_resale_in_any_notation(cell):
    assert problem_of(installed=f'block,station,removal_cost\nB1,1,"{cell}"\n').installed[0].removal_cost == -60


@pytest.mark.parametrize(
    "cell",
    [
        *("NaN", "inf", "1e999999", "1e-999999", "9" * 5000, "1e10", "-", "n/a", "#DIV/0!"),
        *(
            "=A1",
            "8-10",
            "8 10",
            "1,2,3",
            "1.2.3",
            "12,34.5",
            "about 9",
            "9 kg",
            "9 €",
            "9%",
            "1/2",
            "²",
            "٣",
        ),
        *("2026-03-01", "01.03.2026", "0:75", "TRUE", "1_000"),
    ],
    ids=lambda cell: cell[:12],
)
def test_what_cannot_be_read_is_refused_and_never_zero(cell):
    fault = fault_of(blocks=heads((cell, "8")))
    assert (fault.table, fault.row, fault.column) == ("blocks", 2, "time")


@pytest.mark.parametrize(
    ("cell", "other", "value"),
    [
        ("1,250", "0,5", "1.25"),
        ("1,250", "0.5", "1250"),
        ("1,250", "1,000,000", "1250"),
        ("1.250", "0,5", "1250"),
        ("1.250", "0.5", "1.25"),
        ("10.001", "8", "10.001"),
        ("0,250", "8", "0.25"),
    ],
)
def test_the_column_decides_a_mark_before_three_digits(cell, other, value):
    assert problem_of(blocks=heads(costs=(cell, other))).blocks[0].cost == Fraction(value)


@pytest.mark.parametrize("cell", ["1,250", "1.250 €"])
def test_or_else_it_is_asked_about(cell):
    assert "Write 1250 or 1.2500" in fault_of(blocks=heads(costs=(cell, "8"))).remedy


def test_a_pasted_decimal_comma_does_not_make_a_head_a_thousand_times_slower():
    assert "ambiguous" in fault_of(blocks=heads(("10.001", "1,5"))).message
    assert first_time(blocks=heads(("1.250", "980,5"))) == 1250


def test_a_point_in_a_file_with_semicolons_is_not_taken_for_a_decimal_point_unasked():
    blocks = "block;operations;time;cost\nB1;1, 2;{};4.120\nB2;3;8;170\n"
    assert "ambiguous" in fault_of(blocks=blocks.format("9")).message
    assert problem_of(blocks=blocks.format("9,5")).blocks[0].cost == 4120
    assert problem_of(blocks=blocks.format("9.5")).blocks[0].cost == Fraction("4.12")


def test_the_users_answer_settles_it():
    source = open_bytes("a.zip", zipped(line=SECONDS, blocks=heads(("1:30", "0:45"), ("1,250", "2.500"))))
    for style, time, costs in [(Style(".", "min"), 90, [1250, 2.5]), (Style(",", "h"), 5400, [1.25, 2500])]:
        blocks = validate(assemble(source, propose(source), style)).require().blocks
        assert (blocks[0].time, [each.cost for each in blocks]) == (time, costs)


def test_a_computed_number_reads_the_same_beside_a_decimal_comma():
    tables = edits.set_cell(tables_of(blocks=heads(("9", "0,5"))), "blocks", 2, "time", number_cell(Fraction("10.125")))
    assert validate(tables).require().blocks[0].time == Fraction("10.125")


@pytest.mark.parametrize(
    ("times", "header", "seconds"),
    [
        (("0:01:30", "8"), "time", 90),
        (("1:30,5", "8"), "time", 90.5),
        (("1:30", "0:00:45"), "time", 90),
        (("1:30", "45"), "time", 90),
        (("1:30", "2:10:00"), "time", 5400),
        (("1:30", "0:45"), "Time (mm:ss)", 90),
        (("45", "0:45"), "Time (mm:ss)", 45),
        (("1:30", "0:45"), "Time (h)", 5400),
        (("1,5 min", "8"), "time", 90),
        (("1.5", "8"), "Zeit in Min.", 90),
        (("1.5", "8"), "time_min", 90),
        (("150", "8"), "Time [1/100 min]", 90),
    ],
)
def test_times_are_converted_to_the_projects_unit(times, header, seconds):
    assert first_time(line=SECONDS, blocks=heads(times, header=f"{header},cost")) == seconds


def test_a_column_of_times_with_one_colon_is_asked_about():
    faults = faults_of(line=SECONDS, blocks=heads(("1:30", "0:45")))
    assert [each.row for each in faults if "hours and minutes" in each.message] == [2, 3]


def test_units_that_differ_between_tables_are_converted():
    problem = problem_of(
        line="setting,value,unit\nstation_cost,2,k€\nPeriod (h),8,\ntransfer_time,0.05,min\nAvailability (%),50,\n",
        products="product,demand,Takt (min)\nP1,720,\nP2,,0.5\n",
        blocks=heads(header="Time (s),Cost [EUR]"),
    )
    assert problem.cycle_times == {"P1": 20, "P2": 30}
    settings = problem.settings
    assert (settings.station_cost, settings.transfer_time) == (2000, 3)
    assert (settings.time_unit, settings.currency) == ("s", "EUR")


def test_a_row_of_units_under_the_header_is_read():
    blocks = "block,operations,time,cost\n-,-,min,€\nB1,1;2,0.25,1\nB2,3,0.1,1\n"
    assert first_time(line=SECONDS, blocks=blocks) == 15


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"line": CLEAN["line"] + "period,8 h\n"}, "Set time_unit"),
        ({"products": "product,Takt (min)\nP1,1\n"}, "Set time_unit"),
        ({"line": SECONDS + "period,250 days\n"}, "Convert it to s"),
        ({"line": CLEAN["line"] + "time_unit,days\n", "blocks": heads(("1 h", "0"))}, "Convert it to days"),
        ({"blocks": heads(costs=("$5", "5 €"))}, "This is in EUR"),
        (
            {"line": CLEAN["line"] + "currency,THB\n", "blocks": heads(costs=("5", "5 €"))},
            "Convert it to THB",
        ),
        ({"blocks": heads(header="time,Cost (k€)")}, "Set currency"),
        ({"blocks": heads(header="Time (1/10 s),cost")}, "not a unit that we know"),
        ({"products": "product,Demand (1000),cycle_time\nP1,5,20\n"}, "not a unit that we know"),
    ],
)
def test_or_refused_but_never_mixed(files, words):
    assert words in str(fault_of(**files))


def test_what_was_assumed_about_numbers_is_said():
    assert "taken to be in s" in warnings_of(blocks=heads(("0:00:09", "0:00:08")))
    assert "Read as 1250" in warnings_of(blocks=heads(costs=("1,250", "0.5")))
    assert "hour and a half" in warnings_of(line=SECONDS, blocks=heads(("1:30:00", "0:45:00")))


def test_a_cycle_time_given_as_an_argument():
    assert {read_cycle_time(each) for each in (2.1, "2,1", "2.1", Fraction(21, 10))} == {Fraction(21, 10)}
    for bad in (0, -1, float("nan"), float("inf"), "", "fast", "2 min", Fraction(0), True):
        with pytest.raises(InputError):
            read_cycle_time(bad)


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        ("0.533333333333333", "0.533334"),
        ("32 s", "0.533334"),
        ("0.30000000000000004", "0.3"),
        ("0.0000000001", "0.000001"),
    ],
)
def test_a_calculated_time_is_rounded_up_and_a_price_to_the_nearest_with_one_warning(cell, time):
    files = {
        "line": CLEAN["line"] + "time_unit,min\n",
        "blocks": heads((cell, "0.123456789"), ("33.3333333333", "0.123456789")),
    }
    first, second = problem_of(**files).blocks
    assert (first.time, first.cost) == (Fraction(time), Fraction("33.3333"))
    assert second.time == second.cost == Fraction("0.123456789")
    assert warnings_of(**files).count("rounded up") == 1
