"""The cost a part and the comparison with machining centres, as tables and sentences."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from linedesign.model.errors import Fault
from linedesign.model.line import Line
from linedesign.model.numbers import decimal_text, readable
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.model.quotation import Centres, CostAPart
from linedesign.studies.figures import figures
from linedesign.studies.quotation.break_even import BreakEven, Point
from linedesign.studies.quotation.centres import centres, clampings, lacking_for_centres
from linedesign.studies.quotation.cost_a_part import cost_a_part, lacking_for_cost, parts_a_period
from linedesign.studies.words import counted, listed
from linedesign.tables.schema import COSTING, SETTINGS
from linedesign.views.documents.line_tables import Cell, LineTable, priced, table_of

LEFT_OUT = (
    "The comparison leaves out what favours centres: they can be bought one by one as demand grows, take a changed "
    "part more easily, and can be used again or sold afterwards. It also leaves out programming, changeovers, handling "
    "between machines, scrap, stock and tax. Tools are taken to last as long on a centre as on the line."
)
PARTS_OF_A_COST = {"capital": "Capital", "running": "Running", "stops": "Tools and repairs"}
_CAPITAL = "Capital is the investment with its interest, in equal shares over the write-off. Each figure is rounded."
_PROOFS = {"optimal": "proven cheapest", "feasible": "not proven", "infeasible": "no line exists"}


@dataclass(frozen=True)
class CostReport:
    """The line may break rules, and any input may be missing."""

    problem: Problem
    line: Line
    price: Fraction | None = None
    """For the customer: it counts in place of the line's cost, and what the stops cost is not shown."""

    @cached_property
    def on_line(self) -> CostAPart | None:
        return cost_a_part(self.problem, self.line, self.price)

    @cached_property
    def centres(self) -> Centres | None:
        return centres(self.problem)

    @property
    def can_compare(self) -> bool:
        return self.on_line is not None and self.centres is not None

    @property
    def investment(self) -> Fraction:
        return price(self.problem, self.line).total if self.price is None else self.price

    @property
    def lacking(self) -> list[Fault]:
        return [*lacking_for_cost(self.problem), *lacking_for_centres(self.problem)]

    @property
    def is_wanted(self) -> bool:
        """Whether any of its inputs is given."""
        return any(name in self.problem.settings.rows for name in COSTING) or bool(self.on_line or self.centres)

    @property
    def examples_note(self) -> str:
        """To be shown with its figures while any input is still an example. Blank if none is."""
        labels = [SETTINGS[name].label.lower() for name in self.problem.settings.costing.illustrative]
        return f"Illustrative, with invented figures: {listed(labels)}." if labels else ""

    def money(self, value: Fraction, with_currency: bool = True) -> str:
        """A sum for one part, always with the same decimals: two, or more where a part costs very little."""
        least = abs(self.on_line.total) if self.on_line else 1
        places = next((places for places in (2, 3, 4) if least * 10**places >= 100), 5)
        return f"{float(value):,.{places}f} {self.problem.settings.currency * with_currency}".strip()

    @property
    def headline(self) -> str:
        """Blank if there is no figure."""
        own, others, currency = self.on_line, self.centres, self.problem.settings.currency
        text = ""
        if own:
            basis = ", counting only the change to the installed line" * bool(self.problem.installed)
            parts = readable(parts_a_period(self.problem))
            text = f"At {parts} parts a period, a part costs {self.money(own.total)} on this line{basis}."
            if figures(self.problem, self.line).falls_short:
                text += " It cannot make the whole demand, so that figure is too low."
        if others:
            text += f" The same work takes {counted(others.count, 'machining centre')}"
            text += f", for {readable(others.cost, currency)}"
        if own and others and others.cost_a_part:
            more = others.cost_a_part.total - own.total
            amount = readable(_three_digits(abs(more) * parts_a_period(self.problem)), currency)
            text += f", on which a part costs {self.money(others.cost_a_part.total)}. "
            text += f"So the line costs about {amount} {'less' if more >= 0 else 'more'} in each period"
        return (text + "." * bool(others)).strip()

    def comparison(self) -> LineTable:
        """A column for the line, and one for the centres if they can be counted."""
        problem, settings, others = self.problem, self.problem.settings, self.centres
        machines = len(self.line.stations) + self.line.extra_copies
        columns = {"This line": self._column(counted(machines, "station"), self.investment, self.on_line)}
        if others:
            columns["Machining centres"] = self._column(
                counted(others.count, "centre"), others.cost, others.cost_a_part
            )
            for name, time in others.time_a_part.items():
                label = "Time a part on one centre" + f": {name}" * (len(problem.products) > 1)
                columns["Machining centres"][label] = readable(time, settings.time_unit, 1)
        items = dict.fromkeys(item for column in columns.values() for item in column) if self.on_line or others else {}
        rows = [(item, *(column.get(item, "") for column in columns.values())) for item in items]
        return LineTable("Cost a part", ("", *columns), rows)

    def _column(self, machines: str, investment: Fraction, cost: CostAPart | None) -> dict[str, str]:
        cells = {"Machines": machines, "Investment": readable(investment, self.problem.settings.currency)}
        if cost:
            shown = (name for name in PARTS_OF_A_COST if name != "stops" or self.price is None)
            cells |= {f"{PARTS_OF_A_COST[name]}, a part": self.money(getattr(cost, name)) for name in shown}
            cells["Cost a part"] = self.money(cost.total)
        return cells

    def inputs(self) -> LineTable:
        """All that the figures rest on, but for the stops."""
        settings = self.problem.settings
        values = {name: getattr(settings.costing, name) for name in COSTING}
        values["cnc_availability"] = values["cnc_availability"] or settings.availability
        units = {"money": settings.currency, "time": settings.time_unit}
        rows = []
        for name, value in values.items():
            setting = SETTINGS[name]
            if self.centres if name.startswith("cnc_") else self.on_line:
                text = readable(value, units.get(setting.kind, ""))
                text = f"{decimal_text(100 * value, 4)}%" if setting.kind == "share" else text
                rows.append((setting.label, text + " (illustrative)" * (name in settings.costing.illustrative)))
        return LineTable("What the cost a part rests on", ("Input", "Value"), rows)

    @property
    def assumptions(self) -> dict[str, str]:
        """The inputs and the caveats, for a list of assumptions."""
        return {row[0]: row[1] for row in self.inputs().texts()} | {"Cost a part": " ".join(self.caveats)}

    @property
    def caveats(self) -> list[str]:
        """What the figures leave out."""
        problem, found = self.problem, []
        if self.on_line and self.price is not None:
            found.append(f"The cost a part leaves out the blank, tools and repairs. {_CAPITAL}")
        elif self.on_line:
            unpriced = " No stop has a cost, so tools and repairs count as 0." * (not self.on_line.stops)
            found.append(f"The cost a part is on the line's own cost, with no margin, and without the blank.{unpriced}")
            found.append(_CAPITAL)
        if self.centres:
            loads = counted(clampings(problem), "clamping")
            found.append(f"Each centre has one spindle, and makes whole parts in {loads}. {LEFT_OUT}")
        if self.centres and problem.stops and problem.settings.costing.cnc_availability is None:
            found.append("The line bears its stops, but the centres only the general availability, which favours them.")
        return found


def break_even_text(study: BreakEven) -> str:
    """From which volume the line pays. It speaks only of the range that was worked out."""
    points, paying = study.points, study.paying
    if len(points) < 2:
        return ""
    low, high = readable(points[0].volume), readable(points[-1].volume)
    if not paying:
        return f"No line that was worked out pays, from {low} to {high} parts a period."
    first, last = readable(paying[0].volume), readable(paying[-1].volume)
    text = f"The line pays at {first} parts a period, the least that was worked out"
    if below := study.below:
        text = f"The line starts to pay at about {first} parts a period ({_why_not(below)})"
    text += f", and at each volume worked out from there to {last}." if len(paying) > 1 else "."
    if beyond := [each for each in points if each.volume > paying[-1].volume]:
        text += f" But {_why_not(beyond[0])}."
    if any(each.status == "feasible" for each in points) and study.investment is None:
        text += " Not every line is proven cheapest, so a line may pay sooner."
    if any(each.line_pays and each.volume < paying[0].volume for each in points):
        text += " It also pays at some lower volumes, where the last centre is little used."
    return text


def _why_not(point: Point) -> str:
    fact = "no line exists" if point.status == "infeasible" else "no line was found"
    return f"at {readable(point.volume)}, {'centres are cheaper' if point.line else fact}"


def break_even_table(study: BreakEven) -> LineTable:
    """A row for each volume that was solved."""
    problem = study.problem
    rows: list[dict[str, Cell]] = [
        {
            "Parts a period": each.volume,
            "Stations": len(each.line.stations) + each.line.extra_copies if each.line else None,
            priced(problem, "Cost of the line"): each.investment,
            "Proof": _PROOFS.get(each.status, "no line found"),
            priced(problem, "A part on the line"): each.on_line,
            "Centres": each.centres,
            priced(problem, "A part on centres"): each.on_centres,
            "Cheaper": "line" if each.line_pays else "not known" if each.status == "unknown" else "centres",
        }
        for each in study.points
    ]
    return table_of("Break-even", rows)


def _three_digits(value: Fraction) -> Fraction:
    return Fraction(f"{float(value):.3g}")
