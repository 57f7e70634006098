"""Every step of the Analysis page on the projects that the chapter does not cover."""

import pytest

from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX_HYBRID
from linedesign.tables.edits import set_setting
from linedesign.tables.files import read_tables
from tests.problems import block, plan_problem, planned
from tests.tables_of import tables_of


@pytest.mark.parametrize(
    ("sample", "setting", "said"),
    [
        (GEARBOX_HYBRID, ("name", "Hybrid"), "does not handle an installed line"),
        (CHAPTER_EXAMPLE, ("partial_blocks", "yes"), "does not handle partly used heads"),
        (CHAPTER_EXAMPLE, ("transfer_time", "20"), "There is no program to write"),
    ],
)
def test_every_step_runs_and_the_last_says_why_there_is_no_model(app, sample, setting, said):
    page = app("analysis", set_setting(read_tables(sample.path), *setting))
    for step in page.segmented_control(key="analysis-step").options:
        page.segmented_control(key="analysis-step").set_value(step).run()
        assert not page.exception, step
    assert any(said in each.value for each in page.info)


@pytest.mark.parametrize("catalogue", [[], [block("Both", "1 2", 7, 10)]])
def test_a_plan_has_a_step_for_its_built_heads(app, catalogue):
    plan = plan_problem([planned("1", "L", time=5), planned("2", "R", time=6)], blocks=catalogue)
    page, said = app("analysis", tables_of(plan)), ""
    steps = page.segmented_control(key="analysis-step").options
    for step in steps:
        page.segmented_control(key="analysis-step").set_value(step).run()
        assert not page.exception, step
        said += " ".join(each.value for each in (*page.markdown, *page.info))
    assert any("Circuits" in step for step in steps) == bool(catalogue)
    assert "Heads worth building: 2." in said and "does not handle built heads" in said
