"""A line's cost beside that of another course: doing without the pins or an option, or building from nothing."""

from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.model.result import Result


@dataclass(frozen=True)
class CostDifference:
    """How much more one problem's cheapest line costs than another's."""

    found: Fraction
    """Between the two lines that were found."""
    least: Fraction | None
    most: Fraction | None
    """What the bounds prove. None where a solve proved no bound."""

    @classmethod
    def between(cls, dearer: Result, cheaper: Result) -> "CostDifference | None":
        """None unless both have a line."""
        if dearer.cost is None or cheaper.cost is None:
            return None
        least = None if dearer.bound is None else dearer.bound - cheaper.cost
        most = None if cheaper.bound is None else dearer.cost - cheaper.bound
        return cls(dearer.cost - cheaper.cost, least, most)

    def proof(self, currency: str) -> str:
        if self.least is None or self.most is None:
            return "between the lines found; not proven"
        if self.least == self.most:
            return "proven"
        return f"proven to lie between {readable(self.least)} and {readable(self.most, currency)}"


def pinned_heads(problem: Problem) -> list[Block]:
    """Those that are required, banned or fixed to a station."""
    return [block for block in problem.blocks if block.use or block.station]


def without_pins(problem: Problem) -> Problem:
    """The same problem with every head free."""
    return replace(problem, blocks=tuple(replace(block, use=None, station=None) for block in problem.blocks))


def cost_of_pins(pinned: Result, free: Result) -> CostDifference | None:
    """`free` must have started from the pinned line."""
    return _cost_of_restriction(pinned, free)


def _cost_of_restriction(restricted: Result, free: Result) -> CostDifference | None:
    """A restriction never saves money."""
    difference = CostDifference.between(restricted, free)
    return difference and replace(difference, least=max(Fraction(0), difference.least or Fraction(0)))


def saving_text(without: Result, with_it: Result, currency: str) -> str:
    """What an option saves, claiming only what is proven. It must allow every line that is valid without it."""
    if with_it.cost is None:
        return "No valid line exists with it." if with_it.status == "infeasible" else "No line was found with it."
    cost = readable(with_it.cost, currency)
    saving = _cost_of_restriction(without, with_it)
    if saving is None:
        none = "no valid line exists" if without.status == "infeasible" else "no line was found"
        return f"With it a line costs {cost}. Without it, {none}."
    if saving.found > 0:
        return f"Saves {readable(saving.found, currency)} ({saving.proof(currency)}): the line costs {cost}."
    if saving.most == 0:
        return "Saves nothing (proven)."
    limit = "" if saving.most is None else f" It can save at most {readable(saving.most, currency)}."
    return f"No saving was found, but none is ruled out.{limit}"
