from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.solvers import solve
from linedesign.tables.edits import set_cell
from linedesign.tables.files import load, read_tables
from linedesign.workspace.saved_line import Design


def test_an_outdated_line_is_judged_by_the_present_data_and_is_not_kept_as_a_scenario(app, workspace):
    tables = read_tables(CHAPTER_EXAMPLE.path)
    project = workspace.store.create(set_cell(tables, "products", 2, "cycle_time", "20"))
    assert "no line yet" in app("export", project).info[0].value
    workspace.store.keep_design(project, Design.solved(tables, solve(load(CHAPTER_EXAMPLE.path))))
    page = app("export", project)
    assert "has changed" in page.warning[0].value
    assert "Station 2 needs 21" in page.error[0].value
    assert not any("proven cheapest" in each.value for each in page.markdown)
    assert "first design a line" in app("scenarios", project).info[0].value
