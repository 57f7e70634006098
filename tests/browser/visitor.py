"""One person at the dashboard, in real Chromium."""

import re
import shutil
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from linedesign.dashboard.frame.sitemap import SECTIONS
from linedesign.tables.files import read_tables
from linedesign.tables.table import Tables

PATIENCE_MS = 90_000
_QUIET = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]
_IDLE = '[data-testid="stApp"][data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]'


def launch_chromium(playwright):
    """The system's Chromium if there is one, else Playwright's own."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    # Without a graphics card, emulating one takes a fifth of the time.
    return playwright.chromium.launch(executable_path=path, args=_QUIET)


def _named(title):
    """A link's text, perhaps with its count of problems."""
    return re.compile(rf"^{re.escape(title)}\s*\d*$")


class Visitor:
    """A tab. Visitors made from one context share cookies, as two tabs of one browser do."""

    def __init__(self, context, server):
        self.server, self.page = server, context.new_page()
        self.outside_requests = []
        self.page.emulate_media(reduced_motion="reduce")
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("request", lambda request: self._note(request.url))
        self.page.on("websocket", lambda socket: self._note(socket.url))

    @property
    def project(self):
        """The id in the address."""
        return parse_qs(urlsplit(self.page.evaluate("location.href")).query)["project"][0]

    @property
    def tables(self):
        """As they are saved now."""
        return self.server.store.open(self.project).tables

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")

    def open(self, address="", project=None):
        """`project` is an id, or tables or their path to make a new one of. Without it: a new visitor's."""
        if isinstance(project, Path):
            project = read_tables(project)
        if isinstance(project, Tables):
            project = self.server.store.create(project)
        self.page.goto(f"{self.server.url}/{address}" + (f"?project={project}" if project else ""))
        self.settle()
        return self

    def reload(self):
        self.page.reload()
        self.settle()

    def go(self, title):
        """Follow the navigation to the page with this title."""
        section = next(each for each in SECTIONS if title in (entry.title for entry in each.entries))
        first = section.entries[0].title
        if not self.page.locator(".st-key-tabs").get_by_text(_named(title)).count() or title == first:
            self._follow("navigation", section.title, first)
        if title != first:
            self._follow("tabs", title, title)

    def _follow(self, place, label, title):
        self.page.locator(f".st-key-{place}").get_by_text(_named(label)).click()
        expect(self.main.get_by_role("heading", name=title, exact=True, level=1)).to_be_visible()
        self.settle()

    def settle(self):
        """Wait until the page is drawn, and fail if it raised."""
        expect(self.main.get_by_role("heading", level=1).first).to_be_visible()
        expect(self.page.locator(_IDLE)).to_be_attached()
        assert self.page.get_by_test_id("stException").count() == 0, self.server.log.read_text()

    def button(self, label):
        # A button with a tooltip is in the page twice, and its icon is part of its name.
        text = self.page.get_by_text(label, exact=True)
        return self.page.locator("button:visible").filter(has=text).first

    def click(self, label):
        self.button(label).click()

    def choose(self, label, option):
        """From a drop-down. A scroll closes its list, and the browser reports one only with the next frame."""
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.focus()
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        box.press("ArrowDown")
        self.page.get_by_role("option", name=option, exact=True).click()

    def download(self, label):
        with self.page.expect_download() as started:
            self.click(label)
        path = Path(started.value.path()).parent / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def metric(self, label):
        found = self.page.get_by_test_id("stMetric").filter(has=self.page.get_by_text(label, exact=True))
        return found.get_by_test_id("stMetricValue").first

    def grid(self, table=None):
        scope = self.page.locator(f".st-key-table-{table}") if table else self.main
        return scope.locator(".grid").first

    def cell(self, row, column, table=None):
        """`row` counts the grid's rows from 0, and `column` the table's columns from 0."""
        return self.grid(table).locator("tbody tr").nth(row).locator("td").nth(column)

    def select_cell(self, row, column, table=None):
        self.cell(row, column, table).click()

    def type_in_cell(self, row, column, text, table=None):
        """Leaves the cell open."""
        self.select_cell(row, column, table)
        self.page.keyboard.insert_text(text)

    def paste(self, row, column, rows, table=None):
        """Through the clipboard, as from a spreadsheet."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.select_cell(row, column, table)
        text = "".join("\t".join(cells) + "\r\n" for cells in rows)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+v")

    def edit_cell(self, row, column, text, table=None):
        """Returns once the server has had the edit."""
        store, project = self.server.store, self.project
        before = store.open(project), store.set_aside(project)
        self.type_in_cell(row, column, text, table)
        self.page.keyboard.press("Enter")
        self.wait_until(lambda: (store.open(project), store.set_aside(project)) != before)
        self.settle()

    def wait_until(self, condition):
        """For what the page does not show, such as the store's contents."""
        for _ in range(PATIENCE_MS // 25):
            if condition():
                return
            self.page.wait_for_timeout(25)
        raise AssertionError("The condition never held.")

    def _note(self, url):
        parts = urlsplit(url)
        if parts.scheme not in ("data", "blob") and parts.netloc != urlsplit(self.server.url).netloc:
            self.outside_requests.append(url)
