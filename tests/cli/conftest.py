import json
import shutil
from types import SimpleNamespace

import pytest

from linedesign.cli import main
from linedesign.samples import CHAPTER_EXAMPLE


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds a copy of the chapter's example, as `example`."""
    shutil.copytree(CHAPTER_EXAMPLE.path, tmp_path / "example")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")

    def command(line):
        status = main(line.split())
        out, err = capfd.readouterr()
        return SimpleNamespace(status=status, out=out, err=err, json=json.loads(out) if "--json" in line else None)

    return command
