import csv
import io
import json
import re
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from linedesign.model.line import Line, Placement
from linedesign.model.problem import InstalledBlock
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.tables.line_file import read_line
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import FORMATS, Handover
from tests.problems import block, simple_problem

BLOCKS = [block("A", "face hole", 4.5, 10), block("B", "hole thread", 5, 20), block("Old", "face", 9, 5)]
PROBLEM = simple_problem(BLOCKS, arcs=[("face", "thread")], partial_blocks=True, currency="EUR")
A, B = Placement("A", ("face", "hole")), Placement("B", ("thread",))
LINE = Line(((A, B),))
PROOF = Result("optimal", LINE, Fraction(130), Fraction(130))


def workbook(handover):
    return openpyxl.load_workbook(io.BytesIO(export(handover, "xlsx")))


def text_of(handover, kind):
    if kind == "xlsx":
        return "\n".join(str(row) for sheet in workbook(handover) for row in sheet.values)
    return export(handover, kind).decode("utf-8-sig")


@pytest.mark.parametrize("semicolons", [False, True])
def test_the_csv_reads_back_as_the_same_line(semicolons):
    data = export(Handover(PROBLEM, LINE, PROOF), "csv", semicolons=semicolons)
    header, first, second = csv.reader(io.StringIO(data.decode()), delimiter=";" if semicolons else ",")
    assert header[:7] == ["station", "position", "block", "operations", "time", "cost", "idle_spindles"]
    assert first[:6] == ["1", "1", "A", "face, hole", "4,5" if semicolons else "4.5", "10"]
    assert second[6] == "hole"
    assert read_line(PROBLEM, "line.csv", data) == LINE


def test_the_workbook_has_each_table_with_numbers_as_numbers():
    book = workbook(Handover(PROBLEM, LINE, PROOF))
    assert {"Summary", "Stations", "Bill of heads", "Operation to station", "Loads"} <= set(book.sheetnames)
    summary = {item: value for item, value, _ in book["Summary"].values}
    assert (summary["Cost"], summary["Status"]) == (130, "proven cheapest")
    assert list(book["Loads"].values)[1] == (1, 9.5)
    assert list(book["Operation to station"].values)[3][:4] == ("thread", 1, 2, "B")


@pytest.mark.parametrize("kind", FORMATS)
def test_every_export_flags_broken_rules_and_claims_no_proof(kind):
    """One rule concerns two heads, and the other no head at all."""
    line = Line(((B, Placement("A", ("face",))),))
    text = text_of(Handover(PROBLEM, line, replace(PROOF, line=line)), kind)
    assert "Operation face must not come after thread" in text
    assert "No head performs operation hole." in text
    assert "proven cheapest" not in text
    assert "optimal" not in text


@pytest.mark.parametrize("kind", [each for each in FORMATS if each != "dxf"])
def test_every_export_shows_idle_spindles_and_the_work_order(kind):
    problem = replace(PROBLEM, installed=(InstalledBlock("Old", 1, removal_cost=Fraction(-3)),))
    text = text_of(Handover(problem, LINE), kind)
    assert "Remove Old from old station 1" in text
    assert "Buy B" in text
    assert re.search("idle.spindles", text, re.IGNORECASE)


def test_a_proof_for_other_prices_is_not_passed_on():
    dearer = replace(PROBLEM, settings=replace(PROBLEM.settings, station_cost=Fraction(200)))
    answer = json.loads(export(Handover(dearer, LINE, PROOF), "json"))
    assert (answer["status"], answer["cost"], answer["bound"]) == ("feasible", 230, None)


def test_the_report_is_self_contained_and_has_the_curve_if_there_is_one():
    curve = Curve.blank(PROBLEM, Fraction(5), Fraction(12)).with_result(PROBLEM, Fraction(12), PROOF)
    report = text_of(Handover(PROBLEM, LINE, PROOF, curve), "html")
    for part in ("proven cheapest", "Cycle chart", "Assumptions", "Cost curve", "not proven"):
        assert part in report
    assert not re.search(r"<script|<link|src=|href=|url\(", report)
    assert "Cost curve" not in text_of(Handover(PROBLEM, LINE, PROOF), "html")


def test_names_stay_text():
    problem = simple_problem([block("=1+1", "<b>bore</b>", 1, 1)], name="<i>Mine</i>", currency="<u>")
    handover = Handover(problem, line := Line.of_blocks(problem, [["=1+1"]]))
    assert not re.search("<b>bore|<i>Mine|<u>", text_of(handover, "html"))
    assert all(cell.data_type != "f" for sheet in workbook(handover) for row in sheet for cell in row)
    assert ",=" not in text_of(handover, "csv")
    assert read_line(problem, "line.csv", export(handover, "csv")) == line
