"""Every step of the Analysis page on the projects that the chapter does not cover."""

import pytest

from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX_HYBRID
from linedesign.tables.edits import set_setting
from linedesign.tables.files import read_tables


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
