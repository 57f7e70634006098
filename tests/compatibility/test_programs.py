"""What programs and bookmarks made for release 1.0.0 rely on."""

import runpy
import sys
from pathlib import Path

from linedesign.cli.arguments import parse
from linedesign.dashboard.frame.sitemap import PAGES
from linedesign.samples import bundled_files

ADDRESSES = (
    *("", "settings", "products", "operations", "precedence", "heads", "rules", "analysis", "what_if", "board"),
    *("reconfigure", "why_not", "scenarios", "export", "import", "projects"),
)


def test_a_program_for_the_first_release_runs_unchanged(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["program", str(bundled_files() / "sample_data")])
    runpy.run_path(str(Path(__file__).with_name("first_release_program.py")))
    assert (tmp_path / "tasks.csv").exists(), "The program did not reach its end."


def test_the_flags_that_need_a_server_are_still_taken():
    flags = ["--port", "8600", "--host", "::1", "--no-browser", "--data-dir", "work", "--cycle-time", "20"]
    for command in (["app", "a.xlsx"], ["a.xlsx"], []):
        found = parse([*command, *flags])
        assert (found.port, found.host, found.no_browser, found.data_dir) == (8600, "::1", True, Path("work"))
    scheduler = "tcp://127.0.0.1:8786"
    assert parse(["sweep", "a.xlsx", "--from", "1", "--to", "2", "--scheduler", scheduler]).scheduler == scheduler


def test_every_page_is_at_its_old_address():
    for address in ADDRESSES:
        assert PAGES[address].script == (f"pages/{address}.py" if address else "app.py")
        assert (bundled_files() / PAGES[address].script).is_file()
