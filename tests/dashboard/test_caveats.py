"""What a page must say beside a cost, and which solves must reach the curve."""

from fractions import Fraction

import pytest

from linedesign.model.line import Line
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.studies.probing import prober
from linedesign.studies.table_changes import mark_installed, with_move_cost
from linedesign.tables.edits import set_cell, set_setting
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.stored_curve import curve_key, keep_curve
from tests.app_pages import press, words
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

PROBLEM = simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20)], 10, station_cost=100)
TABLES = tables_of(PROBLEM)
APART = Line.of_blocks(PROBLEM, ["A", "B"])
PROOF = Result("optimal", APART, Fraction(230), Fraction(230))


@pytest.fixture
def solved(workspace):
    def create(tables):
        project, problem = workspace.store.create(tables), validated(tables).require()
        workspace.store.keep_design(project, Design.solved(tables, PROOF))
        keep_curve(workspace.store, project, curve_key(problem), Curve.blank(problem, Fraction(5), Fraction(20)))
        return project

    return create


def test_a_blank_move_cost_is_mentioned_and_a_typed_zero_is_not(app):
    installed = mark_installed(TABLES, APART)
    assert "No move cost is given for 2 installed heads" in words(app("", installed).markdown)
    assert "move cost" not in words(app("", with_move_cost(installed, Fraction(0))).markdown)


def test_a_cycle_time_that_hides_the_demand_is_flagged_and_can_be_cleared(app, solved, workspace):
    project = solved(set_cell(set_setting(TABLES, "period", "100"), "products", 2, "demand", "20"))
    assert "needs 120% of the working time" in words(app("why_not", project).warning)
    page = press(app("products", project), "Let the demand set the takt")
    assert validated(workspace.store.open(project).tables).require().cycle_times == {"P": 5} and not page.warning


def test_a_what_if_is_on_the_curve_while_its_solve_still_runs(app, solved, workspace):
    project, slower = solved(TABLES), set_cell(TABLES, "products", 2, "cycle_time", "12")
    page = app("what_if", project)
    together = Result("feasible", Line.of_blocks(PROBLEM, [["A", "B"]]), Fraction(130))

    def work(progress, stop):
        progress(together)
        stop.wait()
        return together

    workspace.jobs.start(project, "what_if", work, tag=slower)
    page.slider[0].set_value(12.0).run()
    next(each for each in page.number_input if each.label == "Budget").set_value(150.0).run()
    assert "within 150: 130 for 1 station at 12" in words(page.markdown)


def test_the_workers_of_the_line_page_also_search_for_causes_and_repairs(app, finish, monkeypatch):
    asked, solve = [], prober.solve

    def noting(*arguments, workers=None, **more):
        asked.append(workers)
        return solve(*arguments, workers=workers, **more)

    monkeypatch.setattr(prober, "solve", noting)
    page = app("", set_cell(TABLES, "products", 2, "cycle_time", "5"))
    page.number_input("workers").set_value(1)
    finish(press(page, "Solve"))
    assert set(asked) == {1}
