"""Workbooks after a real spreadsheet has opened and saved them. Run by `make libreoffice-test`."""

import io
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from linedesign import InputError, Line, load
from linedesign.samples import SAMPLES
from linedesign.tables.files import project_bytes, read_tables, read_upload, template_bytes
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.line_file import read_line
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import Handover
from linedesign.workspace.store import FILE_NAME, Store
from linedesign.workspace.stored_curve import stored_curve
from tests.tables.test_saving import random_tables

FIXTURES = Path(__file__).parents[1] / "fixtures"
PROJECTS = {
    **{f"sample_{each.path.name}": read_tables(each.path) for each in SAMPLES},
    **{each.parent.name: read_tables(each) for each in FIXTURES.glob("format_*/project")},
    **{f"odd_names_{seed}": random_tables(seed) for seed in range(12)},
}
HEADER = ["Task", "Time", "Predecessors"]


@pytest.fixture(scope="module")
def handovers(tmp_path_factory):
    """Between them: a cost curve, a work order, built heads, steps, copies, broken rules and a name like a formula."""
    found = []
    for database in sorted(FIXTURES.glob(f"format_*/{FILE_NAME}")):
        shutil.copy(database, folder := tmp_path_factory.mktemp("store"))
        store = Store(folder)
        for project in store.projects():
            for design in (store.design(project.id), *(each.design for each in store.scenarios(project.id))):
                if design and design.line:
                    curve = stored_curve(store, project.id, design.problem)
                    found.append(Handover(design.problem, design.line, design.result, curve))
    problem = load(FIXTURES / "format_1" / "project")
    return [*found, Handover(problem, Line.of_blocks(problem, [["B1"], ["=B5", "B3"]]))]


def task_table(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def hide_a_row(sheet):
    sheet.row_dimensions[3].hidden = True


def filter_a_row_out(sheet):
    sheet.auto_filter.ref = "A1:C4"
    sheet.auto_filter.add_filter_column(0, ["A", "C"])
    hide_a_row(sheet)


def in_format(pattern):
    def change(sheet):
        sheet["B2"].number_format = pattern

    return change


def with_a_stored_zero():
    """XlsxWriter stores 0 as the result of a formula."""
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, ["A", 6], ["B", "=B2/2", "A"]]):
            sheet.write_row(number, 0, row)
    return stream.getvalue()


THREE = [HEADER, ["A", 6], ["B", 2, "A"], ["C", 5, "B"]]
UNIT_FORMATS = ['0.0 "min"', '0.0" min"', r"0.0\ \m\i\n", 'General" min"', '#,##0.00 "min";[Red]-0.00 "min"', '0 "min"']
TASK_TABLES = {
    "no_result": task_table([HEADER, ["A", 6], ["B", "=B2/2", "A"]]),
    "true_zero": task_table([HEADER, ["A", "=2*3"], ["B", "=B2-6", "A"]]),
    "stored_zero": with_a_stored_zero(),
    "error": task_table([HEADER, ["A", 6], ["B", 3, '=VLOOKUP("x",A1:A2,1,0)']]),
    "hidden": task_table(THREE, hide_a_row),
    "filtered": task_table(THREE, filter_a_row_out),
    "merged": task_table(
        [["Product", *HEADER], ["Basic", "A", 6], [None, "B", 2, "A"], ["Plus", "C", 5]],
        lambda sheet: sheet.merge_cells("A2:A3"),
    ),
    **{
        f"unit_{at}": task_table([["Task", "Time (s)", "Predecessors"], ["A", 1.5], ["B", 20, "A"]], in_format(pattern))
        for at, pattern in enumerate(UNIT_FORMATS)
    },
}


@pytest.fixture(scope="module")
def originals(tmp_path_factory, handovers):
    folder = tmp_path_factory.mktemp("workbooks")
    books = {
        "blank": template_bytes(),
        **{name: project_bytes(tables, "xlsx") for name, tables in PROJECTS.items()},
        **{f"line_{at}": export(each, "xlsx") for at, each in enumerate(handovers)},
        **TASK_TABLES,
    }
    for name, data in books.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    return folder


@pytest.fixture(scope="module", params=["xlsx", "ods", "xls"])
def saved(request, originals):
    """Gives the path of a workbook as LibreOffice has saved it."""
    assert shutil.which("soffice"), "Install LibreOffice Calc: on Debian, apt-get install libreoffice-calc."
    kind, profile = request.param, f"-env:UserInstallation={(originals / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", originals / kind]
    subprocess.run([*command, *originals.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return lambda name: originals / kind / f"{name}.{kind}"


def cells(path):
    return {
        (sheet.name, row, column): cell
        for sheet in open_bytes(path.name, path.read_bytes()).sheets
        for row, values in enumerate(sheet.rows)
        for column, cell in enumerate(values)
        if cell
    }


@pytest.mark.parametrize("name", ["blank", *PROJECTS])
def test_a_project_reads_back_the_same(saved, originals, name):
    original = originals / f"{name}.xlsx"
    assert cells(saved(name)) == cells(original)
    assert read_tables(saved(name)) == read_tables(original)
    assert read_tables(saved(name)).notes == read_upload(original.name, original.read_bytes()).notes


def test_a_line_s_workbook_keeps_every_cell_and_reads_back_as_that_line(saved, originals, handovers):
    assert len(handovers) > 5
    for at, handover in enumerate(handovers):
        path, original = saved(f"line_{at}"), originals / f"line_{at}.xlsx"
        assert cells(path) == cells(original)
        line = Line(station for station in handover.line.stations if station)
        assert read_line(handover.problem, path.name, path.read_bytes()) == line


def times(path):
    return [block.time for block in load(path, 100).blocks]


def doubts(path):
    return [note for note in read_tables(path).notes if "calculated" in note.message]


def test_a_formula_without_a_result_is_refused_until_a_spreadsheet_has_saved_it(saved, originals):
    with pytest.raises(InputError, match="calculated"):
        times(originals / "no_result.xlsx")
    assert (times(saved("no_result")), doubts(saved("no_result"))) == ([6, 3], [])


def test_a_stored_zero_that_libreoffice_passes_off_as_a_result_is_doubted(saved):
    assert (times(saved("stored_zero")), len(doubts(saved("stored_zero")))) == ([6, 0], 1)


def test_a_zero_among_other_results_is_not_doubted(saved):
    assert (times(saved("true_zero")), doubts(saved("true_zero"))) == ([6, 0], [])


def test_a_formula_s_error_is_no_blank(saved):
    with pytest.raises(InputError, match="#N/A"):
        times(saved("error"))


@pytest.mark.parametrize("name", ["hidden", "filtered"])
def test_a_hidden_row_is_read_with_a_warning(saved, name):
    assert times(saved(name)) == [6, 2, 5]
    assert any("hidden" in str(note) for note in read_tables(saved(name)).notes)


@pytest.mark.parametrize("at", range(len(UNIT_FORMATS)))
def test_a_unit_in_the_number_format_counts(saved, at):
    assert times(saved(f"unit_{at}")) == [90, 20]


def test_a_merged_cell_counts_for_each_of_its_rows(saved):
    assert [each.products for each in load(saved("merged"), 100).operations] == [("Basic",), ("Basic",), ("Plus",)]
