"""A process plan in the terminal, and conflicts cited in the user's own file."""

from linedesign.cli import main
from linedesign.samples import PUMP_COVER
from linedesign.tables.edits import set_setting
from linedesign.tables.files import read_tables, write_tables
from linedesign.tables.formats.sources import open_path
from tests.tables.test_process_plans import PLAN


def test_a_plan_is_solved_with_example_prices_that_the_workbook_marks_too(tmp_path, capsys):
    (plan := tmp_path / "cover.csv").write_text(PLAN)
    assert main(["solve", str(plan)]) == 2
    assert "--cycle-time" in capsys.readouterr().err
    assert main(["solve", str(plan), "--cycle-time", "60", "--in-order", "--out", str(out := tmp_path / "a.xlsx")]) == 0
    printed, said = capsys.readouterr()
    assert "assumed: A tap comes back" in said
    assert "162,100 EUR, proven cheapest" in printed
    assert "Illustrative prices" in printed
    assert any("Illustrative prices" in cell for row in open_path(out).sheets[0].rows for cell in row)


def test_a_task_lists_conflict_is_cited_in_its_own_file(tmp_path, capsys):
    (tasks := tmp_path / "lid.csv").write_text("Lid assembly\n\nStep;Minutes;Predecessors\na;5;\nb;50;a\nc;4;b\n")
    assert main(["solve", str(tasks), "--cycle-time", "20"]) == 3
    printed = capsys.readouterr().out
    assert "lid.csv, row 5, column Step" in printed
    assert "allows 20 min (cycle time)" in printed
    assert "blocks" not in printed


def test_a_setting_in_a_conflict_goes_by_its_name(tmp_path, capsys):
    write_tables(set_setting(read_tables(PUMP_COVER.path), "max_stations", "1"), tmp_path / "cover")
    assert main(["solve", str(tmp_path / "cover")]) == 3
    printed = capsys.readouterr().out
    assert "setting max_stations" in printed
    assert "line, row" not in printed
