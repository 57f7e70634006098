"""The wheel must work on its own, away from the checkout.

It installs every dependency afresh, which is slow, so `make wheel-test` names this file and `make test` does not.
"""

import json
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

from playwright.sync_api import expect

from linedesign.solvers.runtime import compiler
from linedesign.solvers.runtime.engine import COMPILING_NOTE
from tests.browser.server import Server
from tests.compiling import wait_until

CHECKOUT = Path(__file__).parents[2]


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def install(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, CHECKOUT, cwd=folder)
    venv.create(folder / "env", with_pip=True)
    scripts = sysconfig.get_path("scripts", "venv", vars={"base": folder / "env"})
    python, pinned = Path(scripts) / Path(sys.executable).name, CHECKOUT / ".ci" / "constraints.txt"
    run(python, "-m", "pip", "install", "--quiet", "--constraint", pinned, *folder.glob("*.whl"), cwd=folder)
    return python


def test_the_installed_wheel_solves_and_serves_its_pages_samples_and_theme(tmp_path, new_visitor, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    python = install(tmp_path)
    bundled = Path(run(python, "-c", "from linedesign.samples import *; print(bundled_files())", cwd=tmp_path))
    assert bundled.is_relative_to(tmp_path)

    example = bundled / "sample_data" / "chapter_example"
    solved = run(python.with_name("linedesign"), "solve", example, "--json", "--out", "line.xlsx", cwd=tmp_path)
    assert json.loads(solved)["cost"] == 1425
    assert json.loads(solved)["notes"] == [COMPILING_NOTE]

    def notes():
        return json.loads(run(python.with_name("linedesign"), "solve", example, "--json", cwd=tmp_path))["notes"]

    # The compiler goes on after the command, and later mends what a power cut can leave.
    wait_until(lambda: any((tmp_path / "cache").glob("*/anneal.ready")))
    assert notes() == []
    (index,) = (tmp_path / "cache").rglob("*.expand-*.nbi")
    index.write_bytes(b"")
    assert notes() == [COMPILING_NOTE]

    def is_mended():
        with compiler.lock(index.parents[1], seconds=600):
            pass  # Waits for a compiler that is at work.
        return not notes()

    wait_until(is_mended)

    with Server(tmp_path, python=python) as server:
        visitor = new_visitor(server).open()
        expect(visitor.main.get_by_test_id("stPlotlyChart").first).to_be_visible()
        for title in ("Analysis", "Board", "Export", "Import"):
            visitor.go(title)
        theme = tomllib.loads((bundled / ".streamlit" / "config.toml").read_text(encoding="utf-8"))["theme"]["light"]
        red, green, blue = bytes.fromhex(theme["primaryColor"].removeprefix("#"))
        visitor.go("Line")
        expect(visitor.button("Solve")).to_have_css("background-color", f"rgb({red}, {green}, {blue})")
