"""Stops on the pages, and that what is proven with them stays off the cost curve."""

from fractions import Fraction

import pytest

from linedesign.output import rates, simulation
from linedesign.output.rule import check
from linedesign.studies.curve import Curve
from linedesign.studies.figures import figures
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.workspace import simulations
from linedesign.workspace.example_stops import with_example_stops
from linedesign.workspace.past_solves import with_findings
from linedesign.workspace.saved_line import Design
from tests.app_pages import press, words
from tests.output.lines import prices_of_buffers, row_of_stations, stop, with_demand
from tests.tables_of import tables_of

BREAKDOWNS = (stop("station", 100, parts=100),)


def project(takt, stops=BREAKDOWNS, **settings):
    return tables_of(with_demand(row_of_stations([10] * 4, stops, time_unit="s", **settings)[0], takt))


@pytest.fixture
def solved(app, finish):
    return lambda tables: finish(press(app("", tables), "Solve"))


def test_example_stops_are_illustrative_until_a_figure_is_changed(app, finish, workspace):
    page = app("stops", project(30, ()))
    assert "leaves out breakdowns" in words(page.info)
    finish(press(page, "Add example stops"))
    assert "Transfer or fixture, Spindle or slide and Tool change" in words(page.warning)
    tables = workspace.store.open(page.session_state["project"]).tables
    problem = validate(edits.set_cell(tables, "stops", 2, "duration", "9 min")).require()
    assert [each.illustrative for each in problem.stops] == [False, True, True]
    assert problem.settings.illustrative == ("a buffer", "a buffer's place")


def test_a_solve_that_another_button_starts_has_the_time_limit_of_the_line_page(app, workspace, monkeypatch):
    limits = []
    monkeypatch.setattr(type(workspace), "solve", lambda *arguments: limits.append(arguments[4]))
    page = app("", project(30, ()))
    page.number_input(key="time_limit").set_value(7).run()
    press(page.switch_page("pages/stops.py").run().run(), "Add example stops")
    assert limits == [7]


def test_the_examples_leave_the_users_own_buffers_alone():
    settings = validate(with_example_stops(project(30, (), max_buffer=7))).require().settings
    assert (settings.max_buffer, settings.buffer_cost) == (7, 0)


def test_the_line_page_shows_the_output_with_more_stops(solved):
    page = solved(project(14))
    assert "makes 1,000 parts a period, or 257.1 in an hour of running. The demand needs 100% of" in words(
        page.markdown
    )
    next(each for each in page.toggle if "half as often again" in each.label).set_value(True).run()
    assert "makes 875 parts a period" in words(page.info)


def test_why_not_says_what_can_be_made_and_its_repair_gives_a_line(app, finish, solved):
    page = solved(project(13))
    assert "No line was found that makes the demand" in words(page.error)
    page = app("why_not", page.session_state["project"])
    assert "92.8% of the demand" in words(page.error)
    assert "A valid line exists" in words(finish(press(page, "Apply")).success)


@pytest.mark.parametrize("takt", [20.5, 10.5], ids=["a bound", "no line"])
def test_a_proof_about_the_demand_is_none_about_the_takt(solved, workspace, takt):
    tables = project(takt)
    name, problem = solved(tables).session_state["project"], validate(tables).require()
    assert workspace.store.design(name).result.status in ("optimal", "infeasible")
    curve = with_findings(workspace.store, name, problem, Curve(Fraction(10), Fraction(30), Fraction(1)))
    assert (curve.bounds, curve.impossible) == ((), None)


@pytest.mark.parametrize("address", ["board", "export", "what_if", "scenarios", "reconfigure", "settings"])
def test_the_other_pages_take_a_line_with_buffers(app, finish, solved, address):
    page = finish(app(address, solved(project(13, **prices_of_buffers())).session_state["project"]))
    assert not page.error


@pytest.mark.parametrize("address", ["", "board", "export"])
def test_a_long_simulation_leaves_the_page_free_and_can_be_stopped(app, finish, workspace, monkeypatch, address):
    """The simulation here ends only when it is halted, until `endless` is cleared."""
    problem, line = row_of_stations([10] * 4, (stop("station", 9000 + len(address), parts=10**5),), max_buffer=9)
    tables = tables_of(with_demand(problem, "10.5"))
    endless, simulate = [True], rates.simulate
    monkeypatch.setattr(simulations, "PATIENCE", 0)
    monkeypatch.setattr(simulation, "MOST_PASSAGES", 10**15)
    monkeypatch.setattr(
        rates, "simulate", lambda p, n, seed, _, halted: simulate(p, n, seed, -1 if endless else 1, halted)
    )
    project = workspace.store.create(tables)
    workspace.store.keep_design(project, Design(tables, line.with_buffers({2: 5})))

    page = app(address, project)
    assert "Simulating the stops" in words(page.markdown)
    for kind in workspace.jobs.active_kinds(project):
        workspace.jobs.find(project, kind).stop()
    assert "The simulation was stopped" in words(finish(page).warning)
    assert ("wider interval reached so far is given" in words(page.warning)) == (address != "export")
    endless.clear()
    assert "reached so far" not in words(finish(press(page, "Simulate to the end")).warning)


def test_an_unfinished_simulation_is_judged_by_the_upper_end_of_its_interval():
    problem, line = row_of_stations([10] * 4, BREAKDOWNS, max_buffer=9)
    with rates.answered_by(lambda _: simulation.Simulated(12.5, 12.1, 13.5, (0, 0), halted_after=1)):
        (violation,) = check(with_demand(problem, 13), line.with_buffers({2: 5}))
        assert "is unfinished" in figures(with_demand(problem, 13), line.with_buffers({2: 5})).period_warning
        assert not check(with_demand(problem, "13.5"), line.with_buffers({2: 5}))
    assert violation.text.startswith("The unfinished simulation does not show") and "to 103.9%" in violation.text


def test_a_line_whose_output_is_only_reported_is_judged_by_the_upper_end_too():
    problem, line = row_of_stations([10] * 4, BREAKDOWNS, max_buffer=9)
    problem = with_demand(problem, 13).with_common_cycle_time(Fraction(10))
    with rates.answered_by(lambda _: simulation.Simulated(12.98, 12.95, 13.01, (0, 0))):
        found = figures(problem, line.with_buffers({2: 5}))
    assert not problem.must_make_demand and found.period_share < 1
    assert found.falls_short and "By the upper end" in found.period_warning
