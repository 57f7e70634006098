"""The customer's report. It is written from a `Quotation` alone, which holds no internal price, bound or margin."""

import re
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property

from linedesign.model.errors import Fault, InputError
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.figures import Figures, figures, sides_text
from linedesign.studies.layout import as_built, clamped_anew, stages_of
from linedesign.studies.quotation.break_even import BreakEven, of_one_line
from linedesign.studies.quotation.cost_a_part import parts_a_period
from linedesign.studies.quotation.offer import without_prices
from linedesign.studies.reconfiguration.work_order import NUMBERING, work_order
from linedesign.studies.words import counted
from linedesign.views.charts.break_even import break_even_chart
from linedesign.views.charts.flat_gantt import flat_gantt
from linedesign.views.charts.plan.floor_plan import floor_plan
from linedesign.views.charts.plan.plan_view import plan_view
from linedesign.views.documents.assumptions import assumptions_for_customer, period_length
from linedesign.views.documents.cost_tables import CostReport, break_even_text
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.line_tables import Cell, LineTable, table_of, timed
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.markup import render


@dataclass(frozen=True)
class Quotation:
    """All that a customer is told."""

    problem: Problem
    """Without prices."""
    line: Line
    title: str
    price: Fraction | None
    price_is_illustrative: bool
    work: tuple[str, ...]
    """What is done to an installed line."""

    @classmethod
    def of(cls, handover: Handover) -> "Quotation":
        """The only place that sees the builder's side. Raises `InputError` for a line that breaks a rule."""
        if handover.violations:
            message = f"A line that breaks a rule cannot be offered. {handover.violations[0].text}"
            raise InputError([Fault(message, "Mend the line, or design it again.")])
        problem, price = handover.problem, handover.asking_price
        work: tuple[str, ...] = ()
        is_derived = price is not None and problem.settings.offer.offer_price is None
        is_illustrative = is_derived and bool(problem.settings.illustrative)
        if problem.installed:
            # Prices choose which stations are used again. Whether an old head is sold is the builder's affair.
            unsold = tuple(replace(each, removal_cost=Fraction(0)) for each in problem.installed)
            changes = work_order(replace(problem, installed=unsold), handover.line).changes
            work = tuple(re.sub("^Buy ", "Supply ", step.text) for step in changes)
        return cls(without_prices(problem), handover.line, handover.title, price, is_illustrative, work)

    @cached_property
    def figures(self) -> Figures:
        return figures(self.problem, self.line)

    @cached_property
    def costs(self) -> CostReport | None:
        """On the price. There are none for a line that cannot make the parts over which they would be spread."""
        if self.price is None or self.figures.falls_short:
            return None
        report = CostReport(self.problem, self.line, self.price)
        return report if report.on_line or report.centres else None

    @cached_property
    def break_even(self) -> BreakEven | None:
        """Of the line on offer. Lines for other volumes would show the builder's costs."""
        if self.price is None or not (self.costs and self.costs.can_compare):
            return None
        demand = parts_a_period(self.problem)
        most = max(demand, Fraction(demand // (self.figures.period_share or 1)))
        return of_one_line(self.problem, self.line, self.price, most)

    @property
    def examples(self) -> list[str]:
        """What still rests on invented figures, and so keeps the offer a draft."""
        found = {
            "the price": self.price_is_illustrative,
            "the output": any(each.illustrative for each in self.problem.stops),
            "the cost a part": self.costs and self.problem.settings.costing.illustrative,
        }
        return [name for name, is_example in found.items() if is_example]

    def demand(self) -> LineTable:
        problem, found = self.problem, self.figures
        stops = "with stops" if problem.stops else "without stops"
        rows: list[dict[str, Cell]] = [
            {
                "Part": each.name,
                "Operations": sum(each.name in operation.products for operation in problem.operations),
                "Demand a period": each.demand,
                timed(problem, "Takt needed"): each.takt,
                timed(problem, "Cycle time of the line"): each.achieved,
                f"{found.output_label} a period, {stops}".replace("mix a", "mix, a"): output,
            }
            for each, output in zip(found.products, found.outputs, strict=True)
        ]
        return table_of("The part and the demand", rows)

    def supply(self) -> list[str]:
        """What the price buys."""
        problem, line, found = self.problem, self.line, self.figures
        if problem.installed:
            return list(self.work) or ["The installed line needs no change."]
        heads = [(as_built(problem, head), station.copies) for station in line.stations for head in station]
        spindles = sum(head.spindles * copies for head, copies in heads if head) if all(h for h, _ in heads) else 0
        copies = f", of which {line.extra_copies} {'is a copy' if line.extra_copies == 1 else 'are copies'} in parallel"
        items = [
            f"{counted(found.stations_with_copies, 'station')}{copies * bool(line.extra_copies)}",
            f"{counted(found.units, 'machining unit')}, {found.turrets or 'none'} with a turret" * bool(found.units),
            counted(found.heads_with_copies, "spindle head")
            + f", with {counted(spindles, 'spindle')}" * bool(spindles),
            f"Fixtures for {counted(1 + sum(clamped_anew(problem, line)), 'clamping')}" * bool(problem.stages),
            *(f"A buffer of {counted(places, 'place')} behind station {at}" for at, places in line.buffers.items()),
        ]
        return list(filter(None, items))

    def clampings(self) -> LineTable:
        """A row for each stage that has a station; without stages, the one clamping."""
        problem, line = self.problem, self.line
        rows: dict[tuple[int, int | None], list[int]] = {}
        stages, anew = stages_of(problem, line), clamped_anew(problem, line)
        for number, stage in enumerate(stages, 1):
            rows.setdefault((1 + sum(anew[:number]), stage.number if stage else None), []).append(number)
        cells: list[dict[str, Cell]] = []
        for (clamping, stage_number), stations in rows.items():
            done = [name for at in stations for head in line.stations[at - 1] for name in head.operations]
            stage = stages[stations[0] - 1]
            cells.append(
                {
                    "Clamping": clamping,
                    "Stage": stage_number,
                    "Description": stage.description if stage else "",
                    "Sides worked": ", ".join(sorted(problem.sides_of(done))),
                    "Stations": ", ".join(map(str, stations)),
                }
            )
        return table_of("Clampings", cells)

    def operations(self) -> LineTable:
        """In the order of the line."""
        problem = self.problem
        rows: list[dict[str, Cell]] = [
            {
                "Station": station,
                "Head": head.block,
                "Side": each.side or sides_text(problem, head),
                "Operation": each.name,
                "Work": each.description or each.tool or each.kind,
                "Diameter (mm)": each.diameter,
                "Spindles": each.spindles if each.feed or each.kind else None,
                "Only for": ", ".join(each.products) * (len(each.products) < len(problem.products)),
            }
            for station, _, head in self.line.placements()
            for each in map(problem.operation_named.__getitem__, head.operations)
        ]
        return table_of("Operations", rows)

    @property
    def floor(self) -> str:
        """Only where the user has given both lengths: their defaults are no promise to a customer."""
        if not {"station_pitch", "unit_length"} <= set(self.problem.settings.rows):
            return ""
        plan = floor_plan(self.problem, self.line)
        length, width, pitch = (
            readable(Fraction(each) / 1000, "m", 1) for each in (plan.length, plan.width, plan.pitch)
        )
        return f"At a pitch of {pitch}, the line takes about {length} × {width}, without guards, cabinets and access."


def customer_report(quotation: Quotation) -> str:
    """One HTML file with no scripts and no links."""
    problem, line, study = quotation.problem, quotation.line, quotation.break_even
    offer = problem.settings.offer
    return render(
        "documents/customer_report.html.jinja",
        quotation=quotation,
        settings=problem.settings,
        offer=offer,
        date=offer.offer_date or date.today().isoformat(),
        period=period_length(problem.settings),
        numbering=NUMBERING,
        real=OutputReport(problem, line) if problem.stops else None,
        plan=plan_view(problem, line),
        gantt=flat_gantt(problem, line),
        break_even=study and break_even_text(study),
        chart=study and break_even_chart(study, "This line, at its price"),
        assumptions=assumptions_for_customer(problem),
        also_included=_items(offer.offer_scope),
        terms=_items(offer.offer_terms),
        exclusions=_items(offer.offer_exclusions),
    )


def _items(text: str) -> list[str]:
    return [each.strip() for each in text.replace("\n", ";").split(";") if each.strip()]
