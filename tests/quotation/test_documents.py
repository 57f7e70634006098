import html
import io
import re
from dataclasses import replace
from fractions import Fraction

import ezdxf
import openpyxl
import pytest
from ezdxf.addons.drawing import Frontend, RenderContext, layout, svg

from linedesign.model.errors import InputError
from linedesign.model.line import Line, Station
from linedesign.model.result import Result
from linedesign.samples import OIL_PUMP_HOUSING
from linedesign.studies.curve import Curve
from linedesign.studies.quotation.break_even import BreakEven, Solved
from linedesign.studies.quotation.centres import centres
from linedesign.studies.quotation.cost_a_part import cost_a_part
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import add_row, set_cell, set_setting
from linedesign.tables.files import load, read_tables
from linedesign.tables.schema import COSTING, OFFER, SETTINGS, TABLES
from linedesign.views.documents import side_by_side
from linedesign.views.documents.exports import export
from linedesign.views.documents.handover import CUSTOMER, Handover
from linedesign.views.documents.head_sheets import head_sheets, not_in_plan, slow_tools
from linedesign.views.documents.tool_list import tool_list
from tests.quotation.cases import DRILLS, LINE, SHARE, TAPS, flange, flange_tables

WASH = LINE.stations[1][0]
BY_SIDE = {"activation": "by_side", "max_heads_per_side": "2", "max_buffer": "9", "stops": ["stop"]}
BUFFERED = Line([Station([DRILLS, TAPS], buffer=7), Station([WASH], copies=2)])


def page(handover, kind=CUSTOMER):
    return export(handover, kind).decode()


def words(markup):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", markup, flags=re.S)).split())


def records(table):
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def priced(first, installed, **offer):
    """A handover in which every sum of money that the schema knows, but for the customer's own, is another."""
    tables = flange_tables(activation="by_side", max_heads_per_side="2", max_buffer="9", **offer)
    tables = add_row(tables, "blocks", {"block": "Washer", "operations": "wash", "time": "30"})
    if installed:
        tables = add_row(tables, "installed", {"block": "Washer", "station": "1"})
    amounts = iter(range(first, 10**6, 1013))
    for name, setting in SETTINGS.items():
        if setting.kind == "money" and name not in (*COSTING, *OFFER):
            tables = set_setting(tables, name, str(next(amounts)))
    for name, schema in TABLES.items():
        for column in (each.name for each in schema.columns if each.kind == "money"):
            for row in tables[name].numbers:
                tables = set_cell(tables, name, row, column, str(next(amounts)))
    for name in ("blocks", "head_types"):
        tables = set_cell(tables, name, 2, "description", f"Bought at {first}")
    problem = validate(tables).require()
    line = Line([Station([DRILLS, TAPS], buffer=7), Station([replace(WASH, block="Washer", head_type=None)], copies=2)])
    cost = Handover(problem, line).figures.price.total
    result = Result("feasible", line, cost, cost - first, notes=(f"Note {first}",))
    curve = Curve.blank(problem, Fraction(20), Fraction(40)).with_result(problem, Fraction(40), result)
    study = BreakEven(problem, {Fraction(each): Solved("optimal", line) for each in (40000, 80000)})
    return Handover(problem, line, result, curve, break_even=study)


@pytest.mark.parametrize("installed", [False, True])
def test_the_customers_report_is_the_same_file_whatever_the_prices_the_bound_and_the_margin(installed):
    """So nothing in it, be it text, chart data, a tooltip or a comment, can tell of them."""
    derived = priced(11117, installed, offer_margin="23%")
    stated = priced(23459, installed, offer_margin="41%", offer_price=str(derived.asking_price))
    assert stated.figures.price.total != derived.figures.price.total
    assert page(stated) == page(derived)
    assert page(stated, "html") != page(derived, "html")
    assert "Cost a part against volume" in page(stated) and "buffer of 7 places" in page(stated)
    assert not re.search(r"margin|bound|cheapest|proven", words(page(derived)), re.I)
    assert not re.search(r"<script|<link|src=|href=|url\(|@import", page(derived) + page(derived, "html"))


def test_the_customers_report_has_the_offer_and_a_cost_a_part_on_the_price():
    offer = {"offer_customer": "Buyer Ltd", "offer_number": "Q-7", "offer_date": "3 May", "offer_price": "84000"}
    text = words(page(Handover(flange(**offer, offer_exclusions="Tools; Foundations", offer_terms="Net 30"), LINE)))
    assert float(SHARE * 84000 + 35000) / 80000 == 1.0425
    for part in (
        *("Customer Buyer Ltd", "Offer number Q-7", "Date 3 May", "Price 84,000 EUR", "Cost a part 1.04 EUR"),
        *("Not included Tools Foundations", "Terms Net 30", "3 stations, of which 1 is a copy", "4 machining centres"),
        *("The part and the demand", "Layout", "Clampings", "Cycle chart", "Real output", "Assumptions"),
        "leaves out what favours centres",
    ):
        assert part in text
    assert "Draft" not in text


def test_an_offer_says_what_is_open_invented_or_short_and_an_invalid_line_has_none():
    assert "To be agreed" in (text := words(page(Handover(flange(), LINE)))) and "Cost a part" not in text
    tables = flange_tables(offer_margin="10%")
    marked = set_cell(tables, "head_types", 2, "note", "Illustrative at 1000")
    assert "Draft. Illustrative" in words(page(Handover(validate(marked).require(), LINE)))
    short = flange(offer_price="1", products=["product,demand,cycle_time", "A,90000,40", "B,20000,40"])
    assert "does not make the whole demand" in (text := words(page(Handover(short, LINE)))) and "Capital" not in text
    with pytest.raises(InputError, match="cannot be offered"):
        page(Handover(flange(), Line([[DRILLS]])))


@pytest.mark.parametrize("kind", ["html", CUSTOMER])
def test_both_reports_list_every_assumption_of_a_plan(tmp_path, kind):
    rows = "No.,Face,Tool,Depth,Feed (mm/min)\n1,top,Centre drill,3,100\n2,top,Drill 6.8,20,100\n3,top,Tap M8,9,400\n"
    (path := tmp_path / "plan.csv").write_text(rows)
    texts = []
    for in_order in (True, False):
        problem = validate(read_tables(path, Fraction(60), in_order=in_order)).require()
        types = {"1": "Drilling head", "2": "Drilling head", "3": "Tapping head"}
        line = Line([[replace(DRILLS, block=f"H{n}", operations=(n,), head_type=each)] for n, each in types.items()])
        texts.append(words(page(Handover(problem, line), kind)))
        assert all(each in texts[-1] for each in problem.settings.assumptions)
    assert "The order is taken from the plan's rows" in texts[0] and "kept on separate heads" in texts[0]
    assert "final drill of a hole never share a head" in texts[1] and "a tap may precede its drill" in texts[1]


def test_a_head_sheet_has_what_the_common_feed_makes_of_each_spindle():
    drills, taps, _ = sheets = head_sheets(flange(), LINE)

    def figures(row):
        names = ("Feed (mm/min)", "Speed (rpm)", "Feed (mm/rev)", "Power (kW)")
        return [float(row[f"{name}, {how}"]) for name in names for how in ("planned", "on head")]

    big, small = records(drills.operations)
    assert [small[each] for each in ("Spindle no.", "Tool", "Diameter (mm)", "Stroke (mm)", "Passes")] == [
        *("2–5", "Drill 5", 5, 20, 1)
    ]
    assert figures(small) == [200, 100, 2000, 2000, 0.1, 0.05, 1, 0.5]
    assert (big["Remarks"], small["Remarks"]) == ("sets the feed and the stroke", "▼ only 50% of its feed")
    assert [drills.narrow_rows()[1][each] for each in ("Speed (rpm)", "Feed (mm/rev)")] == ["2,000", "0.1 → 0.05"]
    # A tap that kept its speed would cut another thread.
    assert figures(records(taps.operations)[1]) == [400, 300, 320, 240, 1.25, 1.25, 0.8, 0.6]
    assert slow_tools(sheets).startswith("Far below the planned feed: small on H1.")
    bare = validate(set_cell(flange_tables(), "operations", 2, "power", "")).require()
    assert not not_in_plan(sheets) and "lacks a power for 1 operation" in not_in_plan(head_sheets(bare, LINE))
    assert "Spindles 2–5: Drill 5 (operation small) ▼ only 50%" in words(page(Handover(flange(), LINE), "html"))


def test_the_tool_list_counts_like_tools_over_heads_and_copies():
    tables = set_cell(set_cell(flange_tables(), "operations", 2, "tool", "Drill 5"), "operations", 2, "diameter", "5")
    line = Line(
        [Station([replace(DRILLS, operations=("big",))], copies=2), [replace(TAPS, operations=("small", "M8"))]]
    )
    rows = records(tool_list(validate(tables).require(), line))
    assert [(each["Tool"], each["Quantity"], each["Heads"], each["Pitch (mm)"]) for each in rows] == [
        ("Drill 5", 2 + 4, "H1, H2", None),
        ("Tap M8", 2, "H2", 1.25),
    ]


def calculated(sheet, address):
    """A cell as a spreadsheet would work it out."""
    value = sheet[address].value
    if not str(value).startswith("="):
        return value
    formula = re.sub(r"[A-Z]\d+", lambda cell: f"({calculated(sheet, cell[0])})", value[1:]).replace("^", "**")
    return eval(re.sub(r"^IF\((.*)=0,(.*),(.*)\)$", r"\2 if \1 == 0 else \3", formula))


@pytest.mark.parametrize("interest", ["0.1", "0.04", "0"])
def test_the_workbooks_formulas_follow_a_changed_interest(interest):
    data = export(Handover(flange(), LINE), "xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Cost a part"]
    rows = {cell.value: cell.row for cell in sheet["A"]}
    stored = openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Cost a part"]
    for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
        assert stored[cell.coordinate].value == pytest.approx(calculated(sheet, cell.coordinate))
    sheet[f"B{rows['Interest']}"] = float(interest)
    changed = flange(interest=interest)
    for column, cost in (("B", cost_a_part(changed, LINE)), ("C", centres(changed).cost_a_part)):
        assert calculated(sheet, f"{column}{rows['Cost a part']}") == pytest.approx(cost.total)


def test_the_workbook_says_which_input_is_missing():
    def cells(**changes):
        book = openpyxl.load_workbook(io.BytesIO(export(Handover(flange(**changes), LINE), "xlsx")))
        return str(list(book["Cost a part"].values))

    assert "Write-off (periods)" in cells(write_off="") and "4 centres" in cells(write_off="")
    assert "Price of a centre”" in cells(cnc_cost="") and "=B11+B12+B13" in cells(cnc_cost="")


def drawing(handover):
    return ezdxf.read(io.StringIO(export(handover, "dxf").decode()))


def test_the_dxf_reads_back_to_scale_on_its_layers_and_is_drawn():
    found = drawing(Handover(flange(**BY_SIDE, station_pitch="3 m", unit_length="2000"), BUFFERED))
    assert not found.audit().has_errors and found.units == ezdxf.units.MM

    def boxes(layer):
        corners = (list(zip(*each.vertices(), strict=True)) for each in space.query(f'LWPOLYLINE[layer=="{layer}"]'))
        return [(round((min(xs) + max(xs)) / 2), round(max(ys) - min(ys))) for xs, ys in corners]

    space = found.modelspace()
    assert [x for x, _ in boxes("STATIONS")] == [1500, 7500, 7500]
    assert [x for x, _ in boxes("BUFFERS")] == [4500]
    assert [length for _, length in boxes("UNITS")] == [2000] * 3
    labels = [each.dxf.text for each in space.query('TEXT[layer=="LABELS"]')]
    assert {"Station 2, copy 2", "top turret", "H1, H2", "7 places"} < set(labels)
    assert "Assumed: station pitch 3,000 mm, unit length 2,000 mm." in labels
    backend = svg.SVGBackend()
    Frontend(RenderContext(found), backend).draw_layout(space)
    assert backend.get_string(layout.Page(297, 210)).count("<path") >= len(space.query("LWPOLYLINE"))


def test_users_text_stays_text():
    text = '=1+1 "</style><b>x</b> %%c \\U+0041 ^J Ø'
    tables = flange_tables(**dict.fromkeys([each for each in OFFER if SETTINGS[each].kind == "text"], text), name=text)
    tables = set_setting(set_cell(tables, "operations", 2, "tool", text), "offer_price", "9")
    handover = Handover(validate(set_setting(tables, "currency", "=<b>x")).require(), LINE)
    for kind in ("html", CUSTOMER):
        assert "<b>x" not in page(handover, kind) and text in words(page(handover, kind))
    book = openpyxl.load_workbook(io.BytesIO(export(handover, "xlsx")))
    formulas = {cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"}
    assert formulas and all(re.fullmatch(r"=(IF|[BC]\d+|[-+*/^(),=01])+", each) for each in formulas)
    shown = [each.plain_text() for each in drawing(handover).modelspace().query("TEXT")]
    assert text.replace(" ", "") in [each.replace(" ", "") for each in shown]


def test_scenarios_compare_the_cost_a_part_and_its_inputs():
    scenarios = {"Now": Handover(flange(), LINE), "Free": Handover(flange(interest="0"), LINE)}
    assert ("Cost a part", "1.10 EUR", "1.06 EUR") in side_by_side.results(scenarios).rows
    assert side_by_side.inputs(scenarios).rows == [("Line settings", "Interest a period", "0.1", "0")]


def test_the_sample_starts_from_examples():
    from_file = load(OIL_PUMP_HOUSING.path).settings.costing
    assert set(from_file.illustrative) == set(COSTING) - {"cnc_availability"}
