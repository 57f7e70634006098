"""One browser and one server for each test process. A test fails on any exception or outside request."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.server import Server
from tests.browser.visitor import PATIENCE_MS, Visitor, launch_chromium

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright, launch_chromium(playwright) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def new_visitor(browser):
    """Makes a visitor of a server; `beside` another, it is a second tab of that one's browser."""
    visitors, log_starts = [], {}

    def make(server, beside=None):
        context = beside.page.context if beside else browser.new_context(viewport={"width": 1366, "height": 768})
        log_starts.setdefault(server, len(server.log.read_bytes()))
        visitors.append(Visitor(context, server))
        return visitors[-1]

    yield make
    for context in {each.page.context for each in visitors}:
        context.close()
    assert [url for each in visitors for url in each.outside_requests] == []
    for server, start in log_starts.items():
        log = server.log.read_bytes()[start:].decode(errors="replace")
        assert "Traceback" not in log, log


@pytest.fixture
def visitor(new_visitor, server):
    return new_visitor(server)
