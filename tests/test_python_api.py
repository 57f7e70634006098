import re

from linedesign.samples import bundled_files
from linedesign.tables.files import read_tables, write_tables

MANUAL = (bundled_files() / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_examples_of_the_manual_run_in_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_tables(read_tables(bundled_files() / "sample_data" / "chapter_example"), "project.xlsx")
    (code,) = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    exec(code, {})
