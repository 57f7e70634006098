import datetime
import io
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest

from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import read_tables, read_upload
from linedesign.tables.formats.archives import zip_bytes
from tests.table_files import workbook

FIXTURES = Path(__file__).parents[1] / "fixtures"
SHEETS = {
    "Line": [["setting", "value"], ["station_cost", 100], ["time_unit", "s"]],
    "Products": [["product", "cycle_time"], ["P1", 100], ["P2", 100]],
    "Blocks": [["block", "operations", "time", "cost", "station"], ["B1", 7, 9, 1], ["B2", "8, 9", 8, 1]],
}


def validated(finish=lambda book: None, **sheets):
    return validate(read_upload("a.xlsx", workbook(SHEETS | sheets, finish)))


def written(cell, value, pattern=None):
    def finish(book):
        book.get_worksheet_by_name("Blocks").write(cell, value, pattern and book.add_format({"num_format": pattern}))

    return validated(finish)


@pytest.mark.parametrize("name", ["planning.xls", "planning.ods"])
def test_other_workbook_formats_with_times_errors_merged_cells_and_a_hidden_sheet(name):
    tables = read_tables(FIXTURES / name)
    assert [(each.row, each.column, each.value) for each in validate(tables).faults] == [(2, "station", "#REF!")]
    problem = validate(edits.set_cell(tables, "blocks", 2, "station", "")).require()
    blocks = [(each.operations, each.time, each.cost) for each in problem.blocks]
    assert blocks == [(("7",), 90, Fraction("0.3")), (("007", "Ø8"), 9.5, 20)]
    assert problem.cycle_times == {"P1": 100, "P2": 100}
    assert [arc.products for arc in problem.arcs] == [("P1",), ("P1",)]
    assert not problem.exclusions


def test_numbers_are_read_as_excel_shows_them():
    block = written("C2", 0.1 + 0.2).require().blocks[0]
    assert (block.operations, block.time) == (("7",), Fraction("0.3"))


def test_a_number_cell_is_not_reread_by_a_decimal_comma_typed_below_it():
    blocks = [SHEETS["Blocks"][0], ["B1", 7, 10.001, 1], ["B2", 8, "1,5", 1]]
    assert [str(each.time) for each in validated(Blocks=blocks).require().blocks] == ["10001/1000", "3/2"]


@pytest.mark.parametrize(
    ("seconds", "pattern"), [(90, "h:mm:ss"), (9.5, "mm:ss.0"), (59, "mm:ss"), (144_000, "[h]:mm:ss")]
)
def test_time_cells(seconds, pattern):
    assert written("C2", seconds / 86_400, pattern).require().blocks[0].time == seconds


def test_a_percentage_cell_under_a_heading_in_percent():
    line = [*SHEETS["Line"], ["Availability (%)", 0.85]]
    assert validated(Line=line).require().settings.availability == Fraction("0.85")


def test_a_list_that_became_a_date_is_reported():
    (fault,) = written("B2", datetime.date(2009, 8, 7), "d.m.yy").faults
    assert (fault.row, fault.value, "into a date" in fault.message) == (2, "2009-08-07", True)


@pytest.mark.parametrize(("result", "shown"), [("#REF!", "#REF!"), ("", "#UNCALCULATED!")])
def test_a_formula_without_a_result_is_not_a_blank(result, shown):
    validation = validated(lambda book: book.get_worksheet_by_name("Blocks").write_formula("E2", "=Z9", None, result))
    assert [(each.column, each.value) for each in validation.faults] == [("station", shown)]


def test_merged_cells_and_hidden_and_unrelated_sheets():
    def finish(book):
        book.get_worksheet_by_name("Exclusions").hide()
        page = book.get_worksheet_by_name("Vorrang")
        page.merge_range("A1:C1", "Order of work", book.add_format())
        page.merge_range("A3:A4", "P2", book.add_format())

    validation = validated(
        finish,
        Vorrang=[[], ["product", "before", "after"], [None, 7, 8], [None, 8, 9]],
        Exclusions=[["blocks"], ["B1, B2"]],
        Parameters=[["Spindle speed", 1200]],
    )
    problem = validation.require()
    assert [arc.products for arc in problem.arcs] == [("P2",), ("P2",)]
    assert not problem.exclusions
    assert "Exclusions was skipped: it is hidden." in map(str, validation.warnings)


@pytest.mark.parametrize(
    ("pattern", "seconds"), [('0.0 "min"', 90), ("0.0\\ \\m\\i\\n", 90), ('0.0" h";-0.0', 5400), ('0.0 "x"', 1.5)]
)
def test_a_unit_in_the_number_format_is_read(pattern, seconds):
    assert written("C2", 1.5, pattern).require().blocks[0].time == seconds


@pytest.mark.parametrize(("pattern", "cost"), [('0 "k€"', 9000), ('0,"k€"', 9), ("[$€-407] #,##0", 9), ('"$"0', 9)])
def test_a_prices_format_counts_if_it_says_thousands(pattern, cost):
    def finish(book):
        book.get_worksheet_by_name("Blocks").write("D2", 9, book.add_format({"num_format": pattern}))

    validation = validated(finish, Line=[*SHEETS["Line"], ["currency", "EUR"]])
    assert validation.require().blocks[0].cost == cost
    assert any("one currency" in each.message for each in validation.warnings) == pattern.startswith('"$"')


def with_prefixes(data):
    """As some libraries write it: <x:c> for <c>."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for name in (name for name in parts if "worksheets/" in name):
        parts[name] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[name]).replace(b"xmlns=", b"xmlns:x=")
    return zip_bytes(parts)


@pytest.mark.parametrize("rewrite", [bytes, with_prefixes])
@pytest.mark.parametrize("result", [0, ""])
def test_a_formula_that_was_never_calculated_is_refused(result, rewrite):
    data = workbook(
        SHEETS, lambda book: book.get_worksheet_by_name("Blocks").write_formula("D2", "=45*2", None, result)
    )
    (fault,) = validate(read_upload("a.xlsx", rewrite(data))).faults
    assert (fault.row, fault.column, "never calculated" in fault.message) == (2, "cost", True)


def test_a_formula_that_was_calculated_to_be_zero_is_zero_and_doubted_if_all_are():
    def finish(book):
        book.get_worksheet_by_name("Blocks").write_formula("D2", "=1-1", None, 0)
        book.set_calc_mode("manual")  # Which, like a spreadsheet's own file, asks for no calculation on loading.

    def with_another_result(book):
        finish(book)
        book.get_worksheet_by_name("Blocks").write_formula("D3", "=1+1", None, 2)

    assert validated(finish).require().blocks[0].cost == 0
    assert ["Every formula" in each.message for each in validated(finish).warnings] == [True]
    assert validated(with_another_result).warnings == ()


@pytest.mark.parametrize("rewrite", [bytes, with_prefixes])
def test_hidden_rows_are_read_and_named(rewrite):
    data = workbook(SHEETS, lambda book: book.get_worksheet_by_name("Blocks").set_row(2, options={"hidden": True}))
    validation = validate(read_upload("a.xlsx", rewrite(data)))
    assert len(validation.require().blocks) == 2
    assert [each.message for each in validation.warnings] == ["Rows that are hidden or filtered out were read too: 3."]


@pytest.mark.parametrize("header", [["product", None, "before", "after"], [None, "product", "before", "after"]])
def test_a_cell_merged_over_two_columns_and_two_rows_is_filled_down(header):
    def finish(book):
        book.get_worksheet_by_name("Precedence").merge_range("A2:B3", "P2", book.add_format())

    problem = validated(finish, Precedence=[header, [None, None, 7, 8], [None, None, 8, 9]]).require()
    assert [arc.products for arc in problem.arcs] == [("P2",), ("P2",)]


def ods_with(row):
    """The fixture with one more head."""
    with zipfile.ZipFile(FIXTURES / "planning.ods") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    xml = parts["content.xml"]
    end = xml.index(b"</table:table-row>", xml.index(b">B2<")) + len(b"</table:table-row>")
    parts["content.xml"] = xml[:end] + row.encode() + xml[end:]
    return read_upload("a.ods", zip_bytes(parts))


def test_an_ods_file_with_a_hidden_row_a_unit_in_a_format_and_an_uncalculated_formula():
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    time = '<table:table-cell office:value-type="float" office:value="1.5"><text:p>1,5 min</text:p></table:table-cell>'
    cost = '<table:table-cell table:formula="of:=45*2"/>'
    tables = ods_with(
        f'<table:table-row table:visibility="filter">{text.format("B9")}{text.format(7)}{time}{cost}</table:table-row>'
    )
    assert (tables.blocks.column("time")[-1], tables.blocks.column("cost")[-1]) == ("1.5 min", "#UNCALCULATED!")
    assert any("filtered out" in each.message for each in tables.notes)


def test_an_error_as_libreoffice_marks_it_in_an_ods_file_is_no_blank():
    error = (
        '<table:table-cell table:formula="of:=NA()" office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
    )
    name = '<table:table-cell office:value-type="string"><text:p>B9</text:p></table:table-cell>'
    assert ods_with(f"<table:table-row>{name}{error}</table:table-row>").blocks.column("operations")[-1] == "#N/A"
