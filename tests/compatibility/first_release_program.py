"""A user's program, written for release 1.0.0 and seen to run on it. Never edit it to make it pass.

Run it in an empty folder, with the path of sample_data as its argument.
"""

import contextlib
import csv
import dataclasses
import io
import json
import pickle
import sys
import threading
from fractions import Fraction
from pathlib import Path

import openpyxl

import linedesign
from linedesign import InputError, Line, Problem, Result, load, solve
from linedesign.cli import main
from linedesign.model.checker import check
from linedesign.model.conflict import Cause, Conflict, Edit, Repair
from linedesign.model.errors import Fault
from linedesign.model.line import Placement, Station
from linedesign.model.loads import station_time
from linedesign.model.pricing import price
from linedesign.model.problem import Arc, Block, Exclusion, Inclusion, InstalledBlock, Operation, Product, Settings

SAMPLES = Path(sys.argv[1])
CHAPTER, PUMP = SAMPLES / "chapter_example", SAMPLES / "pump_cover"
BEST = [["B1"], ["B9", "B12"]]


def names(line):
    return [[head.block for head in station] for station in line.stations]


def command(*arguments, status=0):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main([str(each) for each in arguments]) == status, arguments
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


def has(found, keys):
    assert set(keys.split()) <= set(found), set(keys.split()) - set(found)


# The library
has(linedesign.__all__, "InputError Line Problem Result load solve")
problem, heard = load(str(CHAPTER)), []
result = solve(problem, method="auto", time_limit=60, seed=1, start=None, progress=heard.append, stop=threading.Event())
assert isinstance(problem, Problem) and isinstance(result, Result) and isinstance(result.line, Line)
assert (result.status, result.cost, result.bound, result.gap, result.method) == ("optimal", 1425, 1425, 0, "auto")
assert isinstance(result.cost, Fraction) and result.seconds >= 0 and isinstance(result.notes, tuple)
assert result.conflict is None and heard and all(isinstance(each, Result) for each in heard)
assert names(result.line) == BEST
assert result.line.stations[0] == (Placement("B1", ("1", "3", "6", "13")),) == Station(result.line.stations[0])
assert result.line == Line.of_blocks(problem, BEST) == Line(stations=tuple(map(tuple, result.line.stations)))
assert result.line == Line.from_json([{"blocks": each["blocks"]} for each in result.to_dict()["stations"]])
assert [(station, position) for station, position, _ in result.line.placements()] == [(1, 1), (2, 1), (2, 2)]
assert pickle.loads(pickle.dumps(result)) == result and len({result.line, Line.of_blocks(problem, BEST)}) == 1
assert dataclasses.asdict(result)["line"]["stations"][1][1]["block"] == "B12"
assert dataclasses.astuple(result.line)[0][0][0][:2] == ("B1", ("1", "3", "6", "13"))
assert check(problem, result.line) == () and price(problem, result.line).total == 1425
assert check(problem, dataclasses.replace(result.line, stations=result.line.stations[::-1]))[0].rule == "precedence"
assert station_time(problem, tuple(result.line.stations[1]), "P1") == 21
assert set(load(path=CHAPTER, cycle_time=30).cycle_times.values()) == {30}

for method in ("auto", "mip", "published"):
    assert solve(problem, method, 60, start=result.line).cost == 1425
first = solve(problem, first_line=True)
assert first.status in ("feasible", "optimal") and check(problem, first.line) == ()
known = solve(problem, start=result.line, known_bound=Fraction(1425), first_line=True)
assert (known.status, known.bound) == ("optimal", 1425)

by_hand = Problem(
    Settings(Fraction(100), 3, 2),
    (Product("P", None, Fraction(10)),),
    (Operation("a", ("P",)), Operation("b", ("P",))),
    (Block("A", ("a",), Fraction(4), Fraction(7)), Block("B", ("b",), Fraction(5), Fraction(9), "must")),
    (Arc("a", "b", ("P",)),),
    (Inclusion(("a", "b")),),
    (),
    (InstalledBlock("A", 1),),
)
assert solve(by_hand).cost == 9
conflict = solve(dataclasses.replace(by_hand, exclusions=(Exclusion(("A", "B"), (), 2),))).conflict
assert isinstance(conflict, Conflict) and conflict.summary and conflict.irreducible
assert Cause("exclusions", 2, "").table in {each.table for each in conflict.causes}
assert isinstance(conflict.repairs[0], Repair) and isinstance(conflict.repairs[0].edits[0], Edit)

try:
    load("no such project")
except InputError as error:
    (fault,) = error.faults
    assert isinstance(fault, Fault) and (fault.table, fault.row) == ("no such project", None)
    assert fault.message and fault.remedy and isinstance(error, ValueError)
else:
    raise AssertionError("A missing project was loaded.")

# The commands
found = command("solve", CHAPTER, "--method", "mip", "--time-limit", 60, "--seed", 1, "--out", "best.csv", "--json")
has(found, "status cost bound stations seconds method notes")
assert (found["status"], found["cost"], found["bound"]) == ("optimal", 1425, 1425)
assert found["stations"][0]["blocks"][0]["operations"] == ["1", "3", "6", "13"]
header, row, *_ = csv.reader(Path("best.csv").read_text(encoding="utf-8-sig").splitlines())
assert header[:8] == ["station", "position", "block", "operations", "time", "cost", "idle_spindles", "description"]
assert row[:6] == ["1", "1", "B1", "1, 3, 6, 13", "9", "250"]
for kind in ("json", "xlsx", "html"):
    assert "1,425" in command("solve", CHAPTER, "--start", "best.csv", "--out", f"best.{kind}")
assert json.loads(Path("best.json").read_text(encoding="utf-8"))["cost"] == 1425
assert "1,425" in Path("best.html").read_text(encoding="utf-8")
sheets = {sheet.title: next(sheet.values) for sheet in openpyxl.load_workbook("best.xlsx")}
has(sheets, "Summary Stations Loads Products Assumptions")
assert sheets["Bill of heads"] == ("Station", "Position", "Head", "Operations", "Time (t.u.)", "Price (m.u.)")
assert sheets["Operation to station"] == ("Operation", "Station", "Position", "Head", "Products")

found = command("solve", CHAPTER, "--cycle-time", 5, "--json", status=3)
has(found, "conflict conflict_summary conflict_irreducible repairs")
assert (found["status"], found["cost"], found["stations"]) == ("infeasible", None, [])
has(found["conflict"][0], "table row text")
has(found["repairs"][0], "text cost status edits")
has(found["repairs"][0]["edits"][0], "action table row cells")
has(command("solve", "nowhere", "--json", status=2)["errors"][0], "text table row column value message remedy")

found = command("check", CHAPTER, "best.csv", "--json")
assert (found["cost"], found["violations"]) == (1425, [])
found = command("check", CHAPTER, "best.csv", "--cycle-time", 20, "--json", status=3)
has(found["violations"][0], "text rule stations blocks")

found = command("sweep", PUMP, "--from", 20, "--to", 26, "--time-limit", 90, "--json")
assert [(each["cycle_time"], each["cost"]) for each in found["steps"]] == [(23, 251700), (25, 250300)]
assert (found["status"], found["no_line_below"]) == ("optimal", 23)
has(found["steps"][0], "stations bound status")

found = command("analyse", CHAPTER, "--json")
has(found, "cycle_times macro_operations arcs redundant_arcs inclusions exclusions split_blocks circuits")
has(found, "circuits_complete ruled_out obstacle least_stations station_windows model_size")
has(found["published"], "refusal circuit_blocks unusable_blocks undecided_blocks exact last_station_blocks")
has(found["ruled_out"][0], "block exact rule text")
has(found["exclusions"], "blocks operations")
has(found["model_size"]["exact"], "blocks variables constraints complete")
assert found["published"]["blocks"] == ["B1", "B9", "B12"]

for out in ("copy", "copy.zip", "copy.xlsx"):
    command("convert", CHAPTER, out)
    assert load(out) == problem
assert len(list(Path("copy").glob("*.csv"))) == 8
Path("tasks.csv").write_text('task,time,predecessors\nA,6,-\nB,2,A\nC,5,"A, B"\n')
assert command("solve", "tasks.csv", "--cycle-time", 8, "--json")["cost"] == 2
