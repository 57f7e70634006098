"""The whole check of a line: the checker's rules, and that it makes the demand."""

import math
from fractions import Fraction

from linedesign.model import checker
from linedesign.model.checker import Violation
from linedesign.model.line import Line
from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Problem
from linedesign.model.result import Estimate
from linedesign.output.rates import output


def check(problem: Problem, line: Line) -> tuple[Violation, ...]:
    """Every rule that the line breaks. A valid line gives none."""
    violations = checker.check(problem, line)
    if problem.must_make_demand and (made := output(problem, line)).demand_needs and made.falls_short:
        verdict = "With its stops the line does not make the demand"
        if made.is_undecided:
            verdict = "The unfinished simulation does not show that the line makes the demand"
        text = f"{verdict}, which needs {share_text(made.demand_needs)}."
        return (*violations, Violation("output", text))
    return violations


def share_text(needs: Estimate) -> str:
    """Such as `99.7% of the working time (simulated: 99.5% to 99.9%)`. Above 100% never reads as 100%."""
    if needs.is_exact:
        return (
            f"{_percent(needs.value, math.ceil(needs.value * 1000) if needs.value > 1 else None)} of the working time"
        )
    low, high = _percent(needs.low, math.floor(needs.low * 1000)), _percent(needs.high, math.ceil(needs.high * 1000))
    return f"{_percent(needs.value)} of the working time (simulated: {low} to {high})"


def _percent(share: Fraction, thousandths: int | None = None) -> str:
    return f"{decimal_text(share * 100 if thousandths is None else Fraction(thousandths, 10), 1)}%"
