import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from linedesign.cli import arguments
from linedesign.cli import solve as solve_command
from linedesign.cli.writing import write_all
from linedesign.model.result import Result
from linedesign.samples import GEARBOX
from linedesign.solvers import supervisor
from linedesign.tables.files import write_tables
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from tests.bracket import LINE as BRACKET_LINE
from tests.bracket import bracket
from tests.tables.test_safe_writing import room_for
from tests.tables_of import tables_of


def heads(stations):
    return [[each["block"] for each in station["blocks"]] for station in stations]


def test_solve_prints_the_line_for_people_and_for_programs(run):
    answer = run("solve example --json --seed 3")
    assert (answer.status, answer.json["status"], answer.json["cost"]) == (0, "optimal", 1425)
    assert heads(answer.json["stations"]) == [["B1"], ["B9", "B12"]]
    assert "1,425 m.u." in answer.err
    text = run("solve example").out
    for part in ("reconstructed", "1,425 m.u., proven cheapest", "2, 5, 10, 11, 12", "cannot make all of it"):
        assert part in text


def test_an_infeasible_project_exits_with_3_and_says_why(run):
    answer = run("solve example --cycle-time 10 --json --out none.csv")
    assert (answer.status, answer.json["cost"], answer.json["stations"]) == (3, None, [])
    assert answer.json["conflict"]
    assert not Path("none.csv").exists()
    assert "Repairs" in run("solve example --cycle-time 10").out


def test_no_line_in_time_exits_with_4(run):
    answer = run("solve example --method mip --time-limit 0.000001 --json")
    assert (answer.status, answer.json["status"]) == (4, "unknown")


def test_out_goes_by_extension_and_the_csv_can_be_checked_and_started_from(run):
    for kind, opening in {"csv": b"station,", "xlsx": b"PK", "html": b"<!doctype", "json": b"{"}.items():
        assert run(f"solve example --out best.{kind}").status == 0
        assert Path(f"best.{kind}").read_bytes().startswith(opening)
    assert json.loads(Path("best.json").read_text())["cost"] == 1425
    assert run("check example best.csv --json").json == {"cost": 1425, "violations": []}
    assert run("solve example --start best.csv --time-limit 0.000001 --json").json["cost"] == 1425


def test_a_full_disk_leaves_the_file_that_out_would_replace(tmp_path, capsys):
    (out := tmp_path / "line.json").write_text("old")
    with room_for(10):
        assert not write_all({out: "json"}, Result("unknown"), None)
    assert out.read_text() == "old"
    assert "cannot be written" in capsys.readouterr().err


def test_check_gives_each_stations_stage_and_names_an_unnamed_project_by_its_file(run):
    write_tables(tables_of(bracket()), "bracket.zip")
    Path("line.csv").write_bytes(export(Handover(bracket(), BRACKET_LINE), "csv"))
    answer = run("check bracket.zip line.csv --json").json
    assert (answer["cost"], [station["stage"] for station in answer["stations"]]) == (581, [10, 20])
    text = run("check bracket.zip line.csv").out
    assert text.startswith("bracket\n") and "Units and turrets" in text and "On its back" in text


def test_check_prices_a_broken_line_and_exits_with_3(run):
    Path("mine.csv").write_text("station,block\n1,B1\n1,B9\n2,B12\n")
    answer = run("check example mine.csv --json")
    assert (answer.status, answer.json["cost"]) == (3, 1425)
    text = run("check example mine.csv").out
    assert {each["rule"] for each in answer.json["violations"]} == {"inclusion", "exclusion"}
    assert all(each["text"] in text for each in answer.json["violations"])
    assert "not used" in run("solve example --start mine.csv").err


def test_sweep_gives_the_staircase_or_the_reason_that_there_is_none(run):
    answer = run("sweep example --from 5 --to 40 --json")
    steps = [(step["cycle_time"], step["cost"], step["status"]) for step in answer.json["steps"]]
    assert (answer.status, steps, answer.json["no_line_below"]) == (0, [(21, 1425, "optimal")], 21)
    assert "No line exists below a cycle time of 21 t.u." in run("sweep example --from 5 --to 40").out
    none = run("sweep example --from 5 --to 10 --json")
    assert (none.status, none.json["steps"], bool(none.json["conflict"])) == (3, [], True)


def test_a_task_table_works_in_every_command(run):
    Path("tasks.csv").write_text("task,time,predecessors\nA,0.1,\nB,0.2,A\nC,0.3,B\n")
    assert run("solve tasks.csv").status == 2
    assert run("solve tasks.csv --cycle-time 0.3 --json --out best.csv").json["cost"] == 2
    assert run("check tasks.csv best.csv --cycle-time 0.3").status == 0
    assert run("analyse tasks.csv --cycle-time 0.3").status == 0
    assert [step["cycle_time"] for step in run("sweep tasks.csv --from 0.1 --to 1 --json").json["steps"]] == [
        0.3,
        0.6,
    ]
    assert run("convert tasks.csv tasks.xlsx --cycle-time 0.6").status == 0
    assert run("convert tasks.xlsx tasks.xlsx").status == 2
    assert run("solve tasks.xlsx --json").json["cost"] == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve nowhere", "nowhere"),
        ("solve", "PROJECT"),
        ("slove example", "Did you mean solve?"),
        ("solve example --time-limit nan", "nan"),
        ("solve example --cycle-time 1e999999", "1e999999"),
        ("solve example --cycle-time 0", "0"),
        ("solve example --out best.pdf", ".xlsx"),
        ("solve example --out missing/best.csv", "folder"),
        ("solve example --out example/line.csv", "would replace the project's line table"),
        ("check example nowhere.csv", "nowhere.csv"),
        ("sweep example --from 30 --to 20", "Swap"),
    ],
)
def test_bad_input_exits_with_2_and_json_stays_one_object(run, line, words):
    answer = run(f"{line} --json")
    assert answer.status == 2
    assert words in answer.err
    assert words in answer.json["errors"][0]["text"]


def test_the_dashboard_is_the_default_command():
    parsed = arguments.parse(["plant.xlsx", "--port", "8600"])
    assert (parsed.command, parsed.project, parsed.port, parsed.host) == (
        "app",
        Path("plant.xlsx"),
        8600,
        "127.0.0.1",
    )
    assert arguments.parse([]).command == "app"


def test_ctrl_c_gives_the_best_line_so_far(run, monkeypatch):
    def interrupt_at_the_first_line(_, result):
        if result.line:
            raise KeyboardInterrupt

    monkeypatch.setattr(solve_command._Progress, "__call__", interrupt_at_the_first_line)
    answer = run("solve example --method mip --json")
    assert (answer.status, answer.json["cost"]) == (0, 1425)


def test_solve_loads_none_of_the_dashboards_libraries():
    code = (
        "import sys; from linedesign.cli import main; main(['solve', sys.argv[1], '--time-limit', '0.01']); "
        "sys.exit(', '.join({'streamlit', 'pandas', 'plotly', 'numba', 'mip'} & set(sys.modules)) or 0)"
    )
    finished = subprocess.run([sys.executable, "-c", code, GEARBOX.path], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr


@pytest.mark.parametrize("name", ["Heads.csv", "supplier_offer.csv"])
def test_out_never_replaces_a_table_under_another_name(run, name):
    table = Path("example/blocks.csv").rename(f"example/{name}")
    before = table.read_bytes()
    assert run(f"solve example --out {table}").status == 2
    assert table.read_bytes() == before
    assert [run("solve example --out example/best.csv").status for _ in range(2)] == [0, 0]


def test_out_never_replaces_the_workbook_in_a_folder(run):
    assert run("convert example plant/data.xlsx").status == 0
    assert run("solve plant --out plant/data.xlsx").status == 2


def test_convert_never_replaces_its_source(run):
    Path("operations.csv").write_text(tasks := "task,time,predecessors\nA,1,\nB,2,A\n")
    assert run("convert operations.csv . --cycle-time 3").status == 2
    assert Path("operations.csv").read_text() == tasks


def test_a_name_too_long_for_a_file_is_bad_input(run):
    assert run(f"solve example --out {'x' * 300}.csv").status == 2
    assert run(f"convert example {'x' * 300}.ods").status == 2


def test_a_closed_pipe_does_not_make_a_broken_line_pass(run):
    Path("broken.csv").write_text("station,block\n1,B1\n")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "linedesign", "check", "example", "broken.csv"]
    finished = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (finished.returncode, finished.stderr) == (3, b"")


def test_every_command_takes_columns_by_name_and_tasks_in_order(run):
    """In order, 6 and 7 are kept from the 4 and the 3 that would fill their stations."""
    Path("list.csv").write_text("Task,Aa,Bb\nA,6,1\nB,7,9\nC,4,4\nD,3,2\n")
    flags = "list.csv --column Aa=time --in-order"
    assert run("solve list.csv --cycle-time 10").status == 2
    assert run("solve list.csv --cycle-time 10 --column Aa=time --json").json["cost"] == 2
    assert run(f"solve {flags} --cycle-time 10 --json --out line.csv").json["cost"] == 3
    assert run(f"sweep {flags} --from 10 --to 10 --json").json["steps"][0]["cost"] == 3
    for command in (f"check {flags} line.csv", f"analyse {flags}", f"convert {flags} out"):
        assert run(f"{command} --cycle-time 10").status == 0
    assert arguments.parse(["app", *flags.split()]).column == [("Aa", "time")]
    assert "Czas=time" in run("solve list.csv --column Aa").err


def test_workers_reach_every_solve(run, monkeypatch):
    asked, lanes = [], supervisor._lanes
    monkeypatch.setattr(supervisor, "_lanes", lambda method, workers: asked.append(workers) or lanes(method, workers))
    assert run("solve example --workers 1 --json").json["cost"] == 1425
    assert run("sweep example --from 23 --to 24 --workers 1").status == 0
    assert set(asked) == {1}
    assert "from 1 to 64" in run("solve example --workers 0").err
