"""What is handed over with a line: its data, its proof status and the rules that it breaks."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from linedesign.model.checker import Violation
from linedesign.model.errors import Term, reworded
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.output.rule import check
from linedesign.studies.curve import Curve
from linedesign.studies.figures import FALLS_SHORT, Figures, figures, idle_spindles, percent, proof
from linedesign.studies.quotation.break_even import BreakEven
from linedesign.studies.quotation.offer import asking_price
from linedesign.studies.reconfiguration.work_order import WorkOrder, work_order
from linedesign.studies.solve_or_explain import with_costs_a_part
from linedesign.tables.schema import SETTINGS

FORMATS = ("csv", "xlsx", "html", "json", "dxf")
CUSTOMER = "customer.html"
"""The customer's report. The format `html` is the internal one."""
UNTITLED = "Untitled project"


@dataclass(frozen=True)
class Handover:
    """A line with all that the exports say about it."""

    problem: Problem
    line: Line
    result: Result | None = None
    """The solve of this very problem that gave the line. None for a hand-made or outdated line."""
    curve: Curve | None = None
    known_as: str = UNTITLED
    """What the dashboard or the terminal calls a project whose tables give no name."""
    break_even: BreakEven | None = None
    """The lines for other volumes, if any were solved."""

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        return check(self.problem, self.line)

    @cached_property
    def figures(self) -> Figures:
        return figures(self.problem, self.line)

    @cached_property
    def work_order(self) -> WorkOrder | None:
        return work_order(self.problem, self.line) if self.problem.installed else None

    @property
    def title(self) -> str:
        return self.problem.settings.name or self.known_as

    @cached_property
    def verdict(self) -> Result:
        """The solve's result where it vouches for this line at this cost; else one that claims nothing."""
        result, cost, stages = self.result, self.figures.price.total, self.line.stages(self.problem)
        if not result or (result.line, result.cost) != (self.line, cost) or self.violations:
            result = Result("unknown" if self.violations else "feasible", self.line, cost, method="")
        return with_costs_a_part(self.problem, replace(result, stages=stages, output=self.figures.output))

    @property
    def asking_price(self) -> Fraction | None:
        return asking_price(self.problem.settings.offer, self.figures.price.total)

    @property
    def price_text(self) -> str:
        """What the customer is asked, and what that leaves. For the builder only; blank without a price."""
        price, cost, currency = self.asking_price, self.figures.price.total, self.problem.settings.currency
        if price is None:
            return ""
        text = f"The customer's price is {readable(price, currency)}"
        if price < cost:
            return f"{text}, which is {readable(cost - price, currency)} below the cost."
        share = f", or {percent((price - cost) / price)} of the price" if price else ""
        return f"{text}: a margin of {readable(price - cost, currency)}{share}."

    @property
    def status(self) -> str:
        if count := len(self.violations):
            return f"NOT VALID: breaks {count} rule{'s' * (count > 1)}"
        return self.flagged(proof(self.verdict, self.problem.settings.currency))

    def flagged(self, praise: str) -> str:
        """Whatever is said for the line, with the warning that must go with it."""
        return f"{praise}, but {FALLS_SHORT}" if self.figures.falls_short else praise

    @property
    def shortfall(self) -> str | None:
        """The figures' warning for a reader who knows the settings by their labels."""
        warning = self.figures.period_warning
        return warning and labelled(warning)

    def to_dict(self) -> dict[str, Any]:
        """The object of `linedesign solve --json`, plus idle spindles, the work order, a shortfall and broken rules."""
        answer = self.verdict.to_dict()
        for station, placements in zip(answer["stations"], self.line.stations, strict=True):
            for entry, placement in zip(station["blocks"], placements, strict=True):
                if idle := idle_spindles(self.problem, placement):
                    entry["idle_spindles"] = list(idle)
        if self.work_order:
            answer["work_order"] = [step.to_dict() for step in self.work_order.steps]
        if self.break_even:
            answer["break_even"] = self.break_even.to_dict()
        if self.shortfall:
            answer["shortfall"] = self.figures.period_warning
        if self.violations:
            answer |= {"status": "invalid", "violations": [each.to_dict() for each in self.violations]}
        return answer


def labelled(text: str) -> str:
    """With each setting called by its label."""
    return reworded(text, _label)


def _label(term: Term) -> str | Term:
    return f"“{SETTINGS[term.name].label}”" if term.kind == "setting" else term
