"""The Board, Reconfigure and Why not? pages, through their inputs."""

from dataclasses import replace

import pytest

from linedesign.model.line import Line
from linedesign.model.problem import Inclusion, InstalledBlock
from linedesign.tables.table import Table, Tables
from linedesign.workspace.saved_line import Design
from tests.app_pages import press
from tests.problems import block, simple_problem
from tests.tables_of import explained, tables_of

HEADS = [block("A", "1", 6, 10), block("B", "2", 4, 10), block("C", "3", 5, 10), block("D", "2 3", 7, 50)]


@pytest.fixture
def board(app, workspace):
    def run(**more):
        problem = simple_problem(HEADS, arcs=["12", "23"], **more)
        project = workspace.store.create(tables := tables_of(problem))
        workspace.store.keep_design(project, Design(tables, Line.of_blocks(problem, ["AB", "C"])))
        return app("board", project)

    return run


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def choose(page, label, value):
    assert not labelled(page.selectbox, label).set_value(value).run().exception


def text(elements):
    return " ".join(each.value for each in elements).replace("\\", "").replace("\u2060", "")


def adopted(page, workspace):
    press(page, "Use as the project's line")
    kept = workspace.store.design(page.session_state["project"])
    assert kept.result is None
    return ["".join(each.block for each in station) for station in kept.line.stations]


def test_heads_are_moved_swapped_taken_off_and_added_without_a_mouse(board, workspace):
    page = board()
    choose(page, "Spindle head", "B")
    choose(page, "Position", 1)
    assert "Operation 1 must not come after 2" in text(page.error)
    choose(page, "Station", 3)
    assert adopted(page, workspace) == ["A", "C", "B"]
    choose(page, "Swap it for", "D")
    press(page, "Swap")
    assert "Operation 3 is performed more than once" in text(page.error)
    assert "Cost 370" in text(page.markdown)
    press(page, "Take off the line")
    choose(page, "From the catalogue", "B")
    choose(page, "To station", 1)
    press(page, "Add the head")
    assert adopted(page, workspace) == ["AB", "C", ""]
    press(page, "Step back")
    assert "No head performs operation 2" in text(page.error)


def test_inputs_that_a_slow_browser_still_shows_do_not_move_a_head_of_a_newer_line(board, workspace):
    """While a solve runs, the browser sends all its inputs with each poll, also those that the page has dropped."""
    page = board()
    choose(page, "Spindle head", "B")
    old_inputs = [labelled(page.selectbox, "Station").set_value(1), labelled(page.selectbox, "Position").set_value(2)]
    project = page.session_state["project"]
    design = workspace.store.design(project)
    (a, b), (c,) = design.line.stations
    workspace.store.keep_design(project, replace(design, line=Line([[a], [b, c]])))
    page.run()
    old_inputs[0].run()
    assert (labelled(page.selectbox, "Station").value, labelled(page.selectbox, "Position").value) == (2, 1)


def test_the_operations_of_a_partly_used_head_can_be_chosen(board):
    page = board(partial_blocks=True)
    choose(page, "Spindle head", "C")
    choose(page, "Swap it for", "D")
    press(page, "Swap")
    assert page.multiselect[0].value == ["3"] and not page.error
    page.multiselect[0].set_value(["2", "3"]).run()
    assert "Operation 2 is performed more than once" in text(page.error)


def test_a_ban_is_saved_in_the_catalogue_and_flagged_at_once(board, workspace):
    page = board()
    choose(page, "Spindle head", "B")
    press(page, "Ban")
    assert workspace.store.open(page.session_state["project"]).tables.blocks.column("use")[1] == "never"
    assert "Head B is banned" in text(page.error)
    press(page, "Release")
    assert not page.error


def test_an_uploaded_line_replaces_the_board_and_a_bad_file_does_not(board, workspace):
    page = board()
    page.file_uploader[0].set_value(("line.csv", b"station,block\n1,D\n2,A\n", "text/csv")).run()
    assert "Operation 1 must not come after 2" in text(page.error)
    page.file_uploader[0].set_value(("bad.csv", b"station,block\n1,Z\n", "text/csv")).run()
    assert "bad.csv was not loaded" in text(page.error)
    assert adopted(page, workspace) == ["D", "A"]


def test_a_line_with_a_head_that_left_the_catalogue_can_be_mended(app, workspace):
    problem = simple_problem(HEADS)
    project = workspace.store.create(tables_of(simple_problem(HEADS[:3])))
    workspace.store.keep_design(project, Design(tables_of(problem), Line.of_blocks(problem, ["A", "D"])))
    page = app("board", project)
    assert "not in the catalogue" in text(page.error)
    choose(page, "Spindle head", "D")
    press(page, "Take off the line")
    assert "not in the catalogue" not in text(page.error)


def test_repairs_are_not_offered_once_their_rows_have_other_numbers(app, workspace):
    tables = tables_of(simple_problem(HEADS[:3], inclusions=[Inclusion(("1", "3"))]))
    answer = explained(tables)
    moved = replace(tables, inclusions=Table(tables.inclusions.columns, tables.inclusions.rows, (7,)))
    for now, offered in ((tables, True), (moved, False)):
        workspace.store.keep_design(project := workspace.store.create(now), answer)
        assert any(each.label == "Apply" for each in app("why_not", project).button) == offered


def test_the_verdict_on_the_installed_line_needs_no_solve(app):
    installed = [InstalledBlock("A", 10), InstalledBlock("C", 10), InstalledBlock("B", 20)]
    page = app("reconfigure", tables_of(simple_problem(HEADS, installed=installed)))
    assert "no longer does the job.** Station 1 needs 11" in text(page.warning)


@pytest.mark.parametrize("address", ["board", "reconfigure", "why_not"])
def test_an_empty_project_is_told_what_to_do(app, address):
    assert app(address, Tables.empty()).info


def test_searching_for_longer_replaces_a_hasty_explanation(app, workspace):
    tables = tables_of(simple_problem(HEADS[:3], arcs=["12"], inclusions=[Inclusion(("1", "3"))]))
    workspace.store.keep_design(project := workspace.store.create(tables), explained(tables, seconds=0))
    page = app("why_not", project)
    assert "may play no part" in text(page.error)
    press(page, "Search for longer")
    assert workspace.jobs.find(project, "why-not").wait(600)
    assert "their heads need at least 11" in text(page.run().error)
    assert labelled(page.button, "Apply")
