"""Each command with a HiGHS that cannot be loaded."""

import json
from pathlib import Path

import pytest

from tests.sabotage import python

pytestmark = pytest.mark.usefixtures("no_highs")
WHY = "error: The solver could not start: HiGHS cannot be loaded"


@pytest.mark.parametrize("command", ["solve example", "sweep example --from 20 --to 30"])
def test_it_says_why_once_and_has_an_exit_status_of_its_own(run, command):
    answer = run(f"{command} --workers 1")
    assert answer.status == 5
    assert answer.err.splitlines()[-1].startswith(WHY)
    assert (answer.out + answer.err).count("highs.so'") == 1
    assert "solver failed" in answer.out
    assert "longer" not in answer.out
    assert "Traceback" not in answer.err

    answer = run(f"{command} --workers 1 --json")
    assert (answer.status, answer.json["status"]) == (5, "unknown")
    assert f"error: {answer.json['failure']}".startswith(WHY)


def test_a_starting_line_is_written_but_does_not_hide_the_failure(run):
    Path("line.csv").write_text("station,block\n1,B1\n2,B9\n2,B12\n")
    assert run("solve example --method published --start line.csv --out line.json").status == 5
    written = json.loads(Path("line.json").read_text())
    assert (written["status"], written["cost"]) == ("feasible", 1425)
    assert "HiGHS" in written["failure"]


def test_what_needs_no_solver_loads_none(run):
    code = """
import pkgutil, sys, linedesign
from linedesign.cli import main
for each in pkgutil.walk_packages(linedesign.__path__, "linedesign."):
    if not each.name.startswith("linedesign.solvers"):
        __import__(each.name)
assert main(["analyse", "example"]) == main(["convert", "example", "copy.zip"]) == 0
assert not {"mip", "numba"} & sys.modules.keys()
"""
    finished = python(code)
    assert finished.returncode == 0, finished.stderr
