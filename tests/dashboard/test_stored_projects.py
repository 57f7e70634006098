from pathlib import Path

from linedesign.workspace.backup import restore
from tests.app_pages import words


def test_the_first_release_s_scenario_without_a_line_is_listed(app, workspace):
    restore(workspace.store, (Path(__file__).parents[1] / "workspace" / "format_1.sqlite").read_bytes())
    page = app("scenarios", workspace.store.projects()[0].id)
    assert [each.value for each in page.checkbox] == [True, False]
    assert "No line" in words(page.caption)
