"""docs/project-format.md says what the code does."""

import re
from pathlib import Path

from linedesign.model.checker import check
from linedesign.tables import limits
from linedesign.tables.files import load
from linedesign.tables.line_file import read_line
from linedesign.tables.schema import SETTINGS, TABLES
from tests.table_files import CLEAN, heads, problem_of

MANUAL = (Path(__file__).parents[2] / "docs" / "project-format.md").read_text(encoding="utf-8")
TASK_TABLES = (Path(__file__).parents[2] / "docs" / "task-tables.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"`(\w+\.csv)`\n\n```csv\n(.*?)```", MANUAL + TASK_TABLES, re.DOTALL))


def section(title):
    return re.split(r"\n##", MANUAL.partition(f"# {title}\n")[2])[0]


def test_each_table_lists_exactly_the_schemas_columns():
    for name, table in TABLES.items():
        columns = [*table.columns, *(SETTINGS.values() if name == "line" else ())]
        assert re.findall(r"^\| (\**)`(\w+)`\** \| (.*) \|$", section(name), re.MULTILINE) == [
            ("**" * each.required, each.name, each.help + f" Default: `{each.default}`." * bool(each.default))
            for each in columns
        ]
        assert ("This table is required" in section(name)) == table.required


def test_the_examples_load(tmp_path):
    (folder := tmp_path / "project").mkdir()
    for name, text in EXAMPLES.items():
        ((folder if Path(name).stem in TABLES else tmp_path) / name).write_text(text)
    problem = load(folder)
    assert (problem.cycle_times, len(problem.arcs)) == ({"Cover": 30}, 3)
    assert check(problem, read_line(problem, "result.csv", EXAMPLES["result.csv"].encode())) == ()
    assert len(load(tmp_path / "tasks.csv", 10).arcs) == 3
    assert load(tmp_path / "family.csv", 10).blocks[0].times == (("Plus", 7),)


def test_the_example_numbers_have_their_stated_values():
    rows = re.findall(r"^\| (`.*`) \| ([\d.]+)( seconds)? \|$", section("Cells"), re.MULTILINE)
    assert len(rows) == 2
    for cells, value, is_time in rows:
        for cell in re.findall("`(.*?)`", cells):
            blocks = heads(times=(cell, "1")) if is_time else heads(costs=(cell, "1"))
            block = problem_of(line=CLEAN["line"] + "time_unit,s\n", blocks=blocks).blocks[0]
            assert (block.time if is_time else block.cost) == float(value)


def test_the_limits_are_stated():
    stated = {int(each.replace(",", "")) for each in re.findall(r"\d[\d,]*\d|\d", section("Limits"))}
    assert stated == {
        *(
            limits.FILE_BYTES >> 20,
            limits.UNPACKED_BYTES >> 20,
            limits.ARCHIVE_MEMBERS,
            *limits.ENTRIES.values(),
        ),
        *(limits.ROWS, limits.CELLS, limits.FILLED_WORKBOOK_CELLS, limits.NAME_LENGTH, limits.CELL_LENGTH),
        *(limits.LARGEST_BLOCK_TIME, limits.LARGEST_NUMBER, limits.DECIMALS, limits.FINE_DECIMALS),
    }
