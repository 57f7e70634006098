"""Stops, tool lives and buffers in a project's files, and in the files of a line."""

import json
from fractions import Fraction

import pytest

from linedesign.cli import main
from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.studies import hand_edits
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import write_tables
from linedesign.tables.line_file import read_line
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.documents.side_by_side import results
from tests import table_files
from tests.output.lines import prices_of_buffers, row_of_stations, stop, with_demand
from tests.table_files import fault_of, problem_of, warnings_of
from tests.tables_of import tables_of

LINE = "setting,value\nstation_cost,100\nformat_version,3\ntime_unit,s\n"
OPERATIONS = "operation,kind,time,spindles,tool_life\n1,drill,5,4,45 min\n2,tap,,,\n3,tap,,,\n"


def project(*rows, **files):
    stops = "\n".join(["stop,at,only,mtbf,parts,duration", "Jam,station,,40 h,,15 min", *rows, ""])
    return {"line": LINE, "operations": OPERATIONS, "stops": stops, **files}


def test_stops_are_read_in_the_projects_unit_and_bring_the_operations_plan_with_them():
    problem = problem_of(**project('"Drills, worn",tool,"Drill, 2",,,90'))
    jam, drills = problem.stops
    assert (jam.mtbf, jam.duration, drills.name, drills.only) == (144_000, 900, "Drills, worn", ("drill", "2"))
    assert (problem.operations[0].tool_life, problem.operations[0].spindles) == (45, 4)


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("X,head,,100,,0", "duration", "more than 0"),
        ("X,head,,0,,5", "mtbf", "more than 0"),
        ("X,head,,,-3,5", "parts", "more than 0"),
        ("X,head,,100,50,5", "parts", "both"),
        ("X,head,,,,5", "mtbf", "how often"),
        ("X,head,B9,100,,5", "only", "no such head type or head"),
        ("X,tool,dril,100,,5", "only", "Did you mean drill?"),
        ("X,station,B1,100,,5", "only", "every station"),
        ("X,belt,,100,,5", "at", "station or turret or head or tool."),
        ("Jam,head,,100,,5", "stop", "also in row 2"),
    ],
)
def test_a_bad_stop_is_refused_with_its_row(row, column, words):
    fault = fault_of(**project(row))
    assert (fault.table, fault.row, fault.column) == ("stops", 3, column)
    assert words in str(fault)


def test_a_row_that_stops_nothing_is_questioned():
    assert "has a life" in warnings_of(**project("X,tool,tap,,,5"))
    assert "has a cutting time" in warnings_of(**project("X,tool,tap,100,,5"))


def test_before_format_3_stops_do_not_count_and_a_warning_says_so():
    files = project(line="setting,value\nstation_cost,100\n")
    assert problem_of(**files).stops == ()
    assert "stops" in warnings_of(**files)


def test_an_installed_station_has_one_buffer():
    fault = fault_of(**project(line=LINE + "max_buffer,9\n", installed="block,station,buffer\nB1,1,0\nB2,1,\n"))
    assert (fault.row, fault.column) == (3, "buffer")


def test_a_rename_reaches_only_the_stops_that_speak_of_that_kind_of_thing():
    blocks = 'block,operations,time,cost\n1,"1, 2",9,1\nB2,3,8,1\n'
    tables = table_files.tables_of(**project("H,head,1,,9,5", "T,tool,1,,9,5", blocks=blocks))
    renamed = validate(edits.rename(tables, "operation", "1", "first")).require()
    assert [each.only for each in renamed.stops] == [(), ("1",), ("first",)]


@pytest.fixture
def buffered():
    problem, line = row_of_stations([10] * 4, [stop("station", 100, parts=100)], **prices_of_buffers())
    return with_demand(problem, 13), line.with_buffers({1: 0, 2: 30})


def test_buffers_survive_files_and_hand_edits(buffered):
    problem, line = buffered
    assert read_line(problem, "line.csv", export(Handover(problem, line), "csv")) == line
    assert Line.from_json(line.to_json()) == line != line.with_buffers({})
    assert hand_edits.move_head(line, (2, 1), (1, 1)).buffers == line.buffers
    assert hand_edits.start_together(line, (2, 1), (1, 1)).buffers == line.buffers


@pytest.mark.parametrize("cells", [("x", ""), ("-1", ""), ("3", "4")])
def test_a_lines_bad_buffer_is_refused(buffered, cells):
    with pytest.raises(InputError, match="column buffer"):
        read_line(buffered[0], "line.csv", "station,block,buffer\n1,B1,{}\n1,B2,{}\n".format(*cells).encode())


def test_the_waterfall_leads_from_the_ideal_output_to_the_real_one(buffered):
    ideal, lost, won, real = OutputReport(*buffered).waterfall
    assert (ideal.end, lost.start, lost.end, won.start) == (1300, 1300, Fraction(13_000, 14), lost.end)
    assert won.end == real.end > 1000


def test_the_report_and_the_scenarios_give_the_real_output_and_price_the_buffers(buffered):
    problem, line = buffered
    report = export(Handover(problem, line), "html").decode()
    assert all(words in report for words in ("Buffers: 70", "Won back by buffers", "Poisson", "30 places", "±"))
    compared = results({"rigid": Handover(problem, line.with_buffers({})), "buffered": Handover(problem, line)})
    assert next(row[1] for row in compared.rows if row[0] == "Parts a period, with stops") == "928.6"


def test_the_commands_solve_for_the_demand_and_a_given_takt_only_warns(buffered, tmp_path, capfd):
    write_tables(tables_of(buffered[0]), project := tmp_path / "project")

    def run(*words):
        status = main([words[0], str(project), *map(str, words[1:]), "--json"])
        out, err = capfd.readouterr()
        return status, json.loads(out), err

    _, solved, _ = run("solve", "--out", tmp_path / "line.csv")
    status, checked, _ = run("check", tmp_path / "line.csv")
    assert (status, checked["output"], checked["stations"]) == (0, solved["output"], solved["stations"])
    assert 0.98 < solved["output"]["demand_needs"] < 1
    status, paced, err = run("solve", "--cycle-time", 10, "--out", tmp_path / "line.csv")
    assert (status, paced["output"]["time_a_part"], paced["stations"][1]["buffer"]) == (0, {"P": 14}, None)
    assert "needs 107.7% of the working time" in err
    assert "falls short of the demand at these takts: 10 and 20" in run("sweep", "--from", 10, "--to", 20)[2]
    status, checked, _ = run("check", tmp_path / "line.csv")
    assert (status, [each["rule"] for each in checked["violations"]]) == (3, ["output"])
