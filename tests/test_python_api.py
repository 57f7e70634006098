import re
import shutil
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import linedesign
from linedesign import InputError, Line, line_frame, load, load_frames, read_frames, write_frames
from linedesign.samples import OIL_PUMP_HOUSING, SAMPLES, bundled_files
from linedesign.tables.files import read_tables

MANUAL = (bundled_files() / "docs" / "python.md").read_text(encoding="utf-8")
FIXTURES = Path(__file__).with_name("fixtures")
pytestmark = pytest.mark.filterwarnings("ignore:.*Kept as your own")


def project(**columns):
    blocks = {"block": ["A", "B"], "operations": ["a", "b"], "time": [1, 2], "cost": [10, 20]} | columns
    return {
        "line": pd.DataFrame({"setting": ["station_cost", "time_unit"], "value": [100, "s"]}),
        "products": pd.DataFrame({"product": ["P"], "cycle_time": [100]}),
        "blocks": pd.DataFrame(blocks),
    }


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_examples_of_the_manual_run_in_order(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(bundled_files() / "sample_data", "sample_data")
    exec("".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)), {})
    assert capsys.readouterr().out.startswith("blocks 4 time ")
    assert all(name in MANUAL for name in linedesign.__all__ if name.islower())


@pytest.mark.parametrize(
    "path", [*(each.path for each in SAMPLES), *sorted(FIXTURES.glob("format_*/*.xlsx"))], ids=lambda path: path.name
)
def test_a_project_is_the_same_problem_after_a_trip_through_frames(path, tmp_path):
    frames = read_frames(path)
    write_frames(frames, tmp_path / "copy.zip")
    assert load_frames(frames) == load(tmp_path / "copy.zip") == load(path)


def test_names_stay_text_and_columns_of_one_s_own_are_kept(tmp_path):
    frames = read_frames(FIXTURES / "format_1" / "project")
    assert list(frames["operations"]["operation"]) == ["007", "1.10", "NA", "Ø8"]
    assert list(frames["blocks"]["time"]) == [9.5, 8, 12.25, 3, 10.001]
    assert frames["blocks"]["station"].isna().sum() == 4
    write_frames(frames, tmp_path / "copy")
    assert read_tables(tmp_path / "copy").blocks == read_tables(FIXTURES / "format_1" / "project").blocks


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        ([0.1 + 0.2, 10.001], ["0.3", "10.001"]),
        (np.array([0.1, 10.001], dtype="float32"), ["0.1", "10.001"]),
        (pd.array([0.1, 1e-7], dtype="Float32"), ["0.1", "0.0000001"]),
        (pd.array([3, 4], dtype="Int64"), ["3", "4"]),
        (pd.Categorical([3.5, 4]), ["3.5", "4"]),
        ([Decimal("123456789.123456789"), Fraction(1, 8)], ["123456789.123456789", "0.125"]),
        ([Decimal("1E+1"), "1.5 min"], ["10", "90"]),
        ([1.125, "2,5"], ["1.125", "2.5"]),
        (pd.to_timedelta([1.5, 90], unit="s"), ["1.5", "90"]),
    ],
)
def test_numbers_are_read_exactly_and_come_back_so(given, exact, tmp_path):
    write_frames(project(time=given), tmp_path / "saved")
    for frames in (project(time=given), read_frames(tmp_path / "saved")):
        assert [each.time for each in load_frames(frames).blocks] == list(map(Fraction, exact))


def test_a_column_that_blanks_made_floats_still_gives_whole_names_and_counts():
    first, second = load_frames(project(block=[7.0, 8], operations=[1.0, [2, 3.0]], station=[2, None])).blocks
    assert (first.name, first.operations, first.station) == ("7", ("1",), 2)
    assert (second.operations, second.station) == (("2", "3"), None)


@pytest.mark.parametrize("bad", [np.nan, None, pd.NA, pd.NaT, Decimal("NaN"), np.inf, -1, True, "ask", {"a": 1}])
def test_a_missing_or_wrong_number_is_the_fault_that_it_is_in_a_file(bad, tmp_path):
    frames = project(cost=[10, bad])
    write_frames(frames, tmp_path / "bad.xlsx")
    with pytest.raises(InputError) as from_frames:
        load_frames(frames)
    with pytest.raises(InputError) as from_file:
        load(tmp_path / "bad.xlsx")
    assert from_frames.value.faults == from_file.value.faults
    assert [(each.table, each.row, each.column) for each in from_frames.value.faults] == [("blocks", 3, "cost")]


@pytest.mark.parametrize(
    ("frames", "words"),
    [
        (project() | {"apart": pd.DataFrame({"heads": ["A, B"]})}, "apart: This is not a table"),
        (project() | {"exclusions": [{"blocks": "A, B"}]}, "exclusions: This is a list"),
        (project()["blocks"], "in a dict"),
    ],
)
def test_what_is_no_table_is_refused_and_not_skipped(frames, words):
    with pytest.raises(InputError, match=words):
        load_frames(frames)


def test_one_frame_can_be_a_task_table_and_what_is_skipped_is_a_warning():
    tasks = pd.DataFrame({"task": [1, 2, "Total"], "Czas": [6, 2.5, 8.5], "predecessors": [None, 1, None]})
    with pytest.warns(UserWarning, match="row 4"):
        problem = load_frames({"tasks": tasks}, Fraction(80, 3), columns={"Czas": "time"})
    assert [(each.before, each.after) for each in problem.arcs] == [("1", "2")]
    assert (len(problem.blocks), set(problem.cycle_times.values())) == (2, {Fraction(80, 3)})


def test_a_line_is_a_frame_of_plain_numbers():
    problem = load_frames(project(time=[1.5, 2]))
    frame = line_frame(problem, Line.of_blocks(problem, [["B", "A"]]))
    assert frame[["station", "block", "start", "end"]].to_numpy().tolist() == [[1, "B", 0, 2], [1, "A", 2, 3.5]]
    assert (frame["station"].dtype, frame["cost"].dtype) == (int, float)
    with pytest.raises(ValueError, match="no line"):
        line_frame(problem, None)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_frames_take_the_options_of_load():
    path = OIL_PUMP_HOUSING.path / "operations.csv"
    bare = linedesign.load(path, 60, bare_plan=True)
    assert bare != linedesign.load(path, 60)
    assert linedesign.load_frames(linedesign.read_frames(path, 60, read_as="plan", bare_plan=True)) == bare
    frame = pd.read_csv(path, dtype=str)
    assert linedesign.load_frames({"plan": frame}, 60, bare_plan=True).settings.activation == bare.settings.activation
