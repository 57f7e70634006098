import json
from pathlib import Path

import pytest

from linedesign.tables.files import write_tables
from tests.quotation.cases import flange_tables


def test_one_solve_writes_both_reports_and_the_layout_and_check_gives_the_same_figures(run):
    write_tables(flange_tables(stops=["stop"], offer_margin="20%"), "flange")
    files = "--out in.html --out line.csv --out line.json --out floor.dxf --customer-report offer.html"
    solved = run(f"solve flange --break-even --json {files}")
    assert solved.status == 0 and "a margin of" in solved.err
    assert solved.json["break_even"] == json.loads(Path("line.json").read_text())["break_even"]
    assert {each["parts"]: each["cost"] for each in solved.json["break_even"]["volumes"]}[80000] == solved.json["cost"]
    assert "The volumes that were solved" in Path("in.html").read_text(encoding="utf-8")
    assert "STATIONS" in Path("floor.dxf").read_text(encoding="utf-8")
    checked = run("check flange line.csv --json --customer-report again.html")
    assert all(checked.json[key] == solved.json[key] for key in ("cost_a_part", "machining_centres"))
    assert Path("again.html").read_bytes() == Path("offer.html").read_bytes()
    assert "The same work takes 4 machining centres" in run("check flange line.csv").out


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("solve example --break-even", "needs the setting write_off"),
        ("solve example --customer-report offer.pdf", "Use .html."),
        ("solve example --out a.html --customer-report ./a.html", "both reports"),
        ("check example line.csv --out line.csv", "would replace the line"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_solve(run, command, words):
    answer = run(command)
    assert (answer.status, answer.out) == (2, "") and words in answer.err


def test_a_line_that_breaks_a_rule_is_not_offered_and_a_missing_price_is_named(run):
    Path("bad.csv").write_text("station,block\n1,B1\n")
    answer = run("check example bad.csv --customer-report offer.html")
    assert answer.status == 3 and "cannot be offered" in answer.err and not Path("offer.html").exists()
    assert "set offer_price or offer_margin" in run("solve example --customer-report offer.html").err
