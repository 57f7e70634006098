"""Whatever we write, we read back unchanged."""

import csv
import io
import json
import random
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from linedesign.model.errors import InputError
from linedesign.model.problem import Block, InstalledBlock
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import (
    load,
    project_bytes,
    read_tables,
    read_upload,
    template_bytes,
    write_tables,
)
from linedesign.tables.formats.writers import csv_bytes
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.tables.table import Table, Tables
from tests.table_files import heads, tables_of

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format_1"
FORMS = [("zip", False), ("zip", True), ("xlsx", False)]
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=A1", "{=A1}", '=HYPERLINK("x")']
NAMES = [
    *FORMULAS,
    *("007", "7", "1.10", "1e3", "NA", "TRUE", "Ø8", "头", "0", "-", "-5", "'a", 'a "b"', "a|b", "x", "time"),
    *(
        "**a**",
        "![a](b)",
        "<b>a</b>",
        "<r><t>a</t></r>",
        "a -> b",
        "_x000D_",
        "sep=",
        "http://a.example",
        "(a)",
    ),
]
NUMBERS = ["0", "7", "0.1", "10.001", "1.50", "999.125", "123456789.123456789", "0.000000001", "1250"]


def random_tables(seed):
    rng = random.Random(seed)
    products, operations, blocks = (rng.sample(NAMES, rng.randint(2, 5)) for _ in range(3))

    def some(names):
        return ", ".join(rng.sample(names, 2))

    def text():
        return rng.choice([*NAMES, "", "a, b; c", "two\nlines", "a\tb", "Total", "1,5"])

    rows = {
        "line": [
            {"setting": "station_cost", "value": rng.choice(NUMBERS)},
            {"setting": "name", "value": text()},
        ],
        "products": [{"product": name, "cycle_time": rng.choice(NUMBERS[1:])} for name in products],
        "operations": [{"operation": name, "description": text()} for name in operations],
        "precedence": [{"product": rng.choice(["", *products]), "before": operations[0], "after": operations[1]}],
        "blocks": [
            {
                "block": name,
                "operations": some(operations),
                "time": rng.choice(NUMBERS),
                "cost": rng.choice(NUMBERS),
            }
            for name in blocks
        ],
        "inclusions": [{"operations": some(operations)}],
        "exclusions": [{"blocks": some(blocks)}, {"operations": some(operations)}],
        "installed": [{"block": blocks[0], "station": "1", "removal_cost": rng.choice(["-1.125", "-60", ""])}],
    }
    own = rng.sample(["supplier", "Price", "Time (old)", "=note", "ID", "Größe; Maß"], 2)
    return Tables.of(
        {name: Table.of(name, [row | {c: text() for c in own} for row in each]) for name, each in rows.items()}
    )


def read_back(tables, form, semicolons):
    return read_upload(f"a.{form}", project_bytes(tables, form, semicolons=semicolons))


@pytest.mark.parametrize("seed", range(30))
def test_random_projects_with_awkward_text_and_own_columns(seed):
    tables = random_tables(seed)
    assert validate(tables).faults == ()
    assert Tables.from_json(json.loads(json.dumps(tables.to_json()))) == tables
    for form in FORMS:
        assert read_back(tables, *form) == tables


@pytest.mark.parametrize("seed", range(15))
def test_half_finished_projects(seed):
    rng, tables = random.Random(seed), random_tables(seed)
    for name in [name for name, table in tables.items() if table.rows]:
        mistake = rng.choice(["", "", "?", "#REF!", "about 9", "a;b"])
        tables = edits.set_cell(
            tables, name, 2, rng.choice([c.name for c in TABLES[name].columns if c.since == 1]), mistake
        )
    tables = edits.drop_rows(tables, rng.choice(list(TABLES)), range(9))
    tables = Tables.of(
        {name: edits.add_row(tables, name, {"note": "to do"})[name] for name in TABLES if TABLES[name].since == 1}
    )
    assert validate(tables).faults
    for form in FORMS:
        assert read_back(tables, *form) == tables


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "costs", [("1,250", "0.5"), ("1.250", "0,5"), ("1,250", "0,5"), ("1.125", "2,5 €"), ("1.1250 €", "2")]
)
def test_numbers_in_other_notations_keep_their_values(costs, form):
    tables = tables_of(blocks=heads(costs=costs))
    assert validate(read_back(tables, *form)).require() == validate(tables).require()


@pytest.mark.parametrize("name", ["folder", "rev 1.2", "a.zip", "new/a.XLSX"])
def test_saving_over_an_earlier_project_leaves_nothing_of_it(name, tmp_path):
    write_tables(random_tables(1), tmp_path / name)
    write_tables(tables_of(), tmp_path / name)
    assert read_tables(tmp_path / name) == tables_of()


@pytest.mark.parametrize("name", ["a.ods", "a.csv", "file/a.zip"])
def test_a_place_that_cannot_be_written_is_an_input_error(name, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError):
        write_tables(tables_of(), tmp_path / name)


def test_no_name_is_a_live_formula():
    cells = next(csv.reader(io.StringIO(csv_bytes([[*FORMULAS, "\t=A1", -5]]).decode())))
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == ["-5"]
    tables = Tables.of({"blocks": Table.of("blocks", [{"block": n, "time": n, "cost": "5"} for n in FORMULAS])})
    page = openpyxl.load_workbook(io.BytesIO(project_bytes(tables, "xlsx")))["blocks"]
    assert [[cell.data_type for cell in page[column][1:]] for column in "ACD"] == [[t] * len(FORMULAS) for t in "ssn"]


def test_csv_for_excel():
    written = csv_bytes([["Ø8", Fraction(3, 2), "1.10", None]], semicolons=True)
    assert written == "\ufeffØ8;1,5;1.10;\r\n".encode()


def test_the_template_has_a_note_on_each_column_and_works_once_filled():
    book = openpyxl.load_workbook(io.BytesIO(template_bytes()))
    for name, table in TABLES.items():
        assert all(each.help in cell.comment.text for each, cell in zip(table.columns, book[name][1], strict=False))
    assert [cell.value for cell in book["line"]["A"][1:]] == list(SETTINGS)
    book["line"]["B3"] = 100
    book["products"].append(["P", None, 10])
    book["blocks"].append(["B1", "1, 2", 9, 5])
    book.save(filled := io.BytesIO())
    validation = validate(read_upload("a.xlsx", filled.getvalue()))
    assert (validation.require().settings.station_cost, validation.warnings) == (100, ())


@pytest.mark.parametrize("name", ["project", "project.xlsx"])
def test_projects_saved_in_format_1_open_for_ever(name):
    """Never write these fixtures again: they stand for the files that users have."""
    problem = load(FORMAT_1 / name)
    working_time = Fraction("483000.5") * Fraction("0.85")
    assert problem.cycle_times == {"P1": working_time / 2100, "Größe 2": working_time / 19320, "P3": 22.5}
    assert problem.blocks[0] == Block("B1", ("007", "1.10"), Fraction("9.5"), 12500, "must", 1, "Big head")
    assert problem.blocks[4] == Block("=B5", ("1.10",), Fraction("10.001"), 4000)
    assert problem.installed[0] == InstalledBlock("B1", 1, 1200, -3000)
    assert (len(problem.arcs), len(problem.inclusions), len(problem.exclusions)) == (3, 2, 2)
    assert (problem.settings.partial_blocks, problem.settings.transfer_time) == (True, 1.5)
    assert read_tables(FORMAT_1 / name).blocks.column("supplier")[4] == "In-house"


def test_a_table_that_cannot_be_written_leaves_the_others_as_they_were(tmp_path):
    (tmp_path / "line.csv").write_text("earlier")
    (tmp_path / "installed.csv").mkdir()
    with pytest.raises(InputError, match="installed"):
        write_tables(tables_of(), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"line.csv", "installed.csv"}
    assert (tmp_path / "line.csv").read_text() == "earlier"
