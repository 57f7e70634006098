"""The workbook's cost a part: live formulas over its inputs, so that a controller can change the interest."""

from fractions import Fraction

from linedesign.model.quotation import CostAPart
from linedesign.studies.quotation.cost_a_part import capital_share, parts_a_period
from linedesign.tables.formats.writers import Formula, Value, Worksheet
from linedesign.views.documents.cost_tables import PARTS_OF_A_COST, CostReport
from linedesign.views.documents.handover import labelled

TITLE = "Cost a part"


def cost_sheet(report: CostReport) -> Worksheet:
    """Column B is the line, and column C the machining centres. A formula holds no text of the user's."""
    problem, line, own, others = report.problem, report.line, report.on_line, report.centres
    costing, currency = problem.settings.costing, problem.settings.currency
    lacking: list[list[Value]] = [[labelled(each.message)] for each in report.lacking]
    if own is None:
        table = report.comparison()
        return Worksheet(TITLE, ("Item", *table.columns[1:]), [*table.rows, *lacking])
    parts, share = parts_a_period(problem), capital_share(costing)

    def note(text: str, *settings: str) -> str:
        return text + " (illustrative)" * any(each in costing.illustrative for each in settings)

    def same(row: int, value: Fraction) -> Formula:
        return Formula(f"=B{row}", value)

    assert costing.write_off
    rows: list[list[Value]] = [
        ["Write-off", costing.write_off, same(2, costing.write_off), note("Input: periods", "write_off")],
        ["Interest", costing.interest, same(3, costing.interest), note("Input: a period; 0.06 is 6%", "interest")],
        ["Parts a period", parts, same(4, parts), "Input: the machines below stay the same"],
        [
            "Running cost, whatever the size",
            costing.running_cost,
            same(5, costing.running_cost),
            note(f"Input: {currency} a period", "running_cost"),
        ],
        ["Stations or centres", len(line.stations) + line.extra_copies, others.count if others else None, "Input"],
        [
            "Running cost of each",
            costing.station_running_cost,
            costing.cnc_running_cost,
            note(f"Input: {currency} a period", "station_running_cost", "cnc_running_cost"),
        ],
        ["Price of a centre", None, costing.cnc_cost, note(f"Input: {currency}", "cnc_cost")],
        [
            "Investment",
            report.investment,
            Formula("=C6*C8", others.cost) if others else None,
            f"Input for the line: {currency}",
        ],
        ["Share of it that a period bears", *(Formula(_annuity(column), share) for column in "BC"), ""],
    ]
    labels = (*PARTS_OF_A_COST.values(), "Cost a part")
    units = [f"{currency} a part".strip()] * len(labels)
    units[2] = f"Input: {units[2]}, from the stops"
    on_centres = others.cost_a_part if others else None
    rows += map(list, zip(labels, _costs("B", own), _costs("C", on_centres or own), units, strict=True))
    header = ["Item", "This line", "Machining centres", "Unit"]
    if on_centres is None:
        header, rows = header[:2] + header[3:], [row[:2] + row[3:] for row in rows]
    return Worksheet(TITLE, header, [*rows, [], *lacking])


def _annuity(column: str) -> str:
    periods, interest = f"{column}2", f"{column}3"
    return f"=IF({interest}=0,1/{periods},{interest}/(1-(1+{interest})^(-{periods})))"


def _costs(column: str, cost: CostAPart) -> list[Value]:
    capital, running, total = (text.replace("#", column) for text in ("=#10*#9/#4", "=(#5+#6*#7)/#4", "=#11+#12+#13"))
    return [Formula(capital, cost.capital), Formula(running, cost.running), cost.stops, Formula(total, cost.total)]
