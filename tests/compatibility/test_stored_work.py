"""What users have stored opens whole. Never write the fixtures again: they stand for those users' files."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from linedesign import load, solve
from linedesign.model.checker import check
from linedesign.model.pricing import price
from linedesign.tables.files import read_tables
from linedesign.tables.line_file import read_line
from linedesign.workspace.backup import restore
from linedesign.workspace.board_draft import Draft
from linedesign.workspace.earlier_line import earlier_line
from linedesign.workspace.past_lines import past_line
from linedesign.workspace.saved_line import validated
from linedesign.workspace.store import FILE_NAME, Store
from linedesign.workspace.stored_curve import stored_curve
from tests.compatibility.contents import contents, known_then, project_contents

FORMATS = sorted((Path(__file__).parents[1] / "fixtures").glob("format_*"))
FORMAT_2 = FORMATS[1]
# Two new stations, and three drill units with 3, 1 and 2 spindles.
LEAST_COST = 2 * 20000 + 3 * 4000 + 6 * Fraction("250.5")


def as_first_read(folder):
    return json.loads((folder / "contents.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_project_files_hold_every_cell_and_mean_the_same_problem(folder):
    for name, then in as_first_read(folder)["files"].items():
        now = {"tables": contents(read_tables(folder / name)), "problem": contents(load(folder / name))}
        assert known_then(now, then) == then, name


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
@pytest.mark.parametrize("way", ["opened", "restored"])
def test_a_database_holds_every_revision_line_scenario_curve_and_draft(folder, way, tmp_path):
    if way == "opened":
        shutil.copy(folder / FILE_NAME, tmp_path)
    store, projects = Store(tmp_path), as_first_read(folder)["projects"]
    if way == "restored":
        restore(store, (folder / FILE_NAME).read_bytes())
    assert [each.id for each in store.projects()] == list(projects)
    for project, then in projects.items():
        problem = validated(store.open(project).tables).problem
        curve = problem and stored_curve(store, project, problem)
        now = project_contents(store, project, curve, earlier_line(store, project), Draft(store, project))
        assert known_then(now, then) == then


def test_columns_of_one_s_own_with_names_from_format_2_change_no_answer(tmp_path):
    shutil.copy(FORMATS[0] / FILE_NAME, tmp_path)
    store = Store(tmp_path)
    (then,) = filter(None, (earlier_line(store, each.id) for each in store.projects()))
    problem = load(FORMATS[0] / "own_columns.xlsx")
    assert then.answers(problem)
    assert (then.result.status, then.result.cost) == ("optimal", solve(problem, "mip").cost)


def test_the_files_of_format_2_use_every_rule_that_it_brought():
    problem = load(FORMAT_2 / "project")
    assert load(FORMAT_2 / "project.zip") == load(FORMAT_2 / "project.xlsx") == problem
    assert read_tables(FORMAT_2 / "project").setting("format_version") == "2"
    settings, drill, hole = problem.settings, problem.head_types[0], problem.operation_named["1.10"]
    assert (settings.activation, settings.max_copies, settings.split_cost) == ("mixed", 2, 3000)
    assert (drill.cost, drill.spindle_cost, drill.max_spindles, drill.extra_time) == (4000, 250.5, 4, 1)
    assert (hole.side, hole.kind, hole.stroke, hole.feed, hole.min_feed) == ("left", "drill", 20, 300, 150)
    assert [problem.blocks[0].time_for(product) for product in ("Short", "Long")] == [20, 26]
    assert [each.scope for each in (*problem.inclusions, *problem.exclusions)] == ["head", "head", "station"]
    assert (problem.exclusions[1].sides, problem.installed[0].copies) == (("top", "back"), 2)
    assert solve(problem, "mip").cost == LEAST_COST


def test_a_stored_line_of_format_2_keeps_its_built_heads_steps_and_copies(tmp_path):
    shutil.copy(FORMAT_2 / FILE_NAME, tmp_path)
    store, problem = Store(tmp_path), load(FORMAT_2 / "project")
    project = store.open(store.projects()[0].id)
    design = store.design(project.id)
    line = design.line
    assert design.answers(problem)
    assert line == past_line(store, project).line == read_line(problem, "a.csv", (FORMAT_2 / "line.csv").read_bytes())
    assert [(station.copies, station.step_numbers) for station in line.stations] == [
        (2, (1, 1)),
        (1, (1,)),
        (1, (1, 1)),
    ]
    assert [head.head_type for _, _, head in line.placements()] == [None, None, *["Drill unit"] * 3]
    assert (check(problem, line), price(problem, line).total, design.result.bound) == ((), LEAST_COST, LEAST_COST)
