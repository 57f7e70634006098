"""Pages run without a browser, by Streamlit's AppTest."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from linedesign.dashboard.frame import server
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.samples import bundled_files
from linedesign.tables.files import read_tables
from linedesign.tables.table import Tables
from linedesign.workspace.workspace import DATA_DIR_VARIABLE


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    """The one that the pages of this test use."""
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path / "data"))
    opened = server.workspace()
    yield opened
    for project in opened.store.projects():
        opened.jobs.abandon(project.id)


@pytest.fixture
def app(workspace):
    """Runs a page on a project: an id, or tables or their path. Its id is `.session_state["project"]`."""

    def run(address, project=None):
        if isinstance(project, Path):
            project = read_tables(project)
        if isinstance(project, Tables):
            project = workspace.store.create(project)
        test = AppTest.from_file(bundled_files() / "app.py", default_timeout=90)
        if project:
            test.query_params["project"] = project
        if address:
            test.switch_page(PAGES[address].script)
        test.run()
        assert not test.exception
        return test

    return run


@pytest.fixture
def finish(workspace):
    """Runs the page again until it has no job left."""

    def run(test):
        project = test.run().session_state["project"]
        while kinds := workspace.jobs.active_kinds(project):
            for kind in kinds:
                assert workspace.jobs.find(project, kind).wait(90)
            test.run()
        assert not test.run().exception
        return test

    return run
