"""How long the editing pages take to answer, in Chromium.

    python -m benchmarks.pages [PROJECT]

PROJECT is by default the gearbox sample; `benchmarks.generate` makes larger ones.
For each page: the time from a click in the navigation until the page is drawn, and from Enter in a cell until
the edit is saved and the page shows it. The first visit, which loads the browser's code, is reported apart.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from linedesign.dashboard.frame.sitemap import PAGES, SECTIONS
from linedesign.samples import GEARBOX
from tests.browser.server import Server
from tests.browser.visitor import Visitor, launch_chromium

ROUNDS = 5
# For each page, the column of its first row that is edited. Each edit makes a fault, or mends it again.
EDITED_COLUMN = {"settings": None, "products": 1, "operations": 1, "precedence": 1, "heads": 3, "rules": 1}
_DRAWN = """([title, faulty]) => document.querySelector('[data-test-script-state="notRunning"]')
    && document.querySelector('h1')?.innerText === title
    && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
    && Boolean(document.querySelector('[data-testid="stAlertContentError"]')) === faulty"""


def seconds_until_drawn(visitor: Any, action: Callable[[], object], title: str, faulty: bool) -> float:
    began = time.perf_counter()
    action()
    visitor.page.wait_for_function(_DRAWN, arg=[title, faulty])
    return time.perf_counter() - began


def time_opening(visitor: Any, title: str) -> float:
    section = next(each for each in SECTIONS if title in (entry.title for entry in each.entries))
    link = visitor.page.locator(".st-key-navigation").get_by_text(section.title, exact=True)
    if title != section.entries[0].title:
        visitor.go(section.entries[0].title)
        link = visitor.page.locator(".st-key-tabs").get_by_text(title, exact=True)
    visitor.page.wait_for_timeout(500)  # A click that closely follows an edit is held back on purpose.
    return seconds_until_drawn(visitor, link.click, title, faulty=False)


def time_edit(visitor: Any, title: str, column: int | None) -> float:
    if column is None:
        visitor.main.get_by_role("textbox", name="Station cost").fill("no such thing")
    else:
        visitor.type_in_cell(0, column, "no such thing")
    seconds = seconds_until_drawn(visitor, lambda: visitor.page.keyboard.press("Enter"), title, faulty=True)
    seconds_until_drawn(visitor, lambda: visitor.click("Undo"), title, faulty=False)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("project", type=Path, nargs="?", default=GEARBOX.path, help="valid, with a row in each table")
    project = parser.parse_args().project
    times: dict[str, list[tuple[float, float]]] = {address: [] for address in EDITED_COLUMN}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        context = launch_chromium(playwright).new_context(viewport={"width": 1366, "height": 768})
        visitor = Visitor(context, server).open("projects", project)
        for _ in range(ROUNDS + 1):
            for address, column in EDITED_COLUMN.items():
                title = PAGES[address].title
                times[address].append((time_opening(visitor, title), time_edit(visitor, title, column)))
    print("| Page | First visit (s) | Open, median (s) | Edit, median (s) | Slowest later (s) |")
    print("|---|---|---|---|---|")
    for address, (first, *later) in times.items():
        opening, editing = zip(*later, strict=True)
        figures = (first[0], statistics.median(opening), statistics.median(editing), max(*opening, *editing))
        print(f"| {PAGES[address].title} | {' | '.join(f'{each:.2f}' for each in figures)} |")


if __name__ == "__main__":
    main()
