"""What a solve found, and what it proved."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from linedesign.model.conflict import Conflict
from linedesign.model.errors import SolverError
from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.quotation import Centres, CostAPart

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Estimate(NamedTuple):
    """A figure and its 95% interval. All three are one fraction where a formula gave it."""

    value: Fraction
    low: Fraction
    high: Fraction

    @property
    def is_exact(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True)
class Output:
    """What a line makes with its stops and buffers."""

    time_a_part: Mapping[str, Estimate] = field(hash=False)
    """For each product, the mean time between two finished parts when it alone is made."""
    demand_needs: Estimate | None
    """The share of the working time. None without a demand and a period."""
    is_unfinished: bool = False
    """Whether a simulation was stopped before its end, so that the intervals are wider."""

    @property
    def falls_short(self) -> bool:
        """A simulated line is judged by the upper end of its interval."""
        return self.demand_needs is not None and self.demand_needs.high > 1

    @property
    def is_undecided(self) -> bool:
        """It counts as falling short, but a finished simulation might show that it does not."""
        return (
            self.is_unfinished and self.demand_needs is not None and self.demand_needs.low <= 1 < self.demand_needs.high
        )

    def to_dict(self) -> dict[str, Any]:
        needs, times = self.demand_needs, self.time_a_part
        return {
            "demand_needs": json_number(needs.value) if needs else None,
            "time_a_part": {name: json_number(each.value) for name, each in times.items()},
            "demand_needs_interval": _interval(needs) if needs else None,
            "time_a_part_interval": {name: _interval(each) for name, each in times.items()},
        }


def _interval(estimate: Estimate) -> list[float | None]:
    return [json_number(estimate.low), json_number(estimate.high)]


@dataclass(frozen=True)
class Result:
    """`optimal` and `infeasible` are proven. A line, if there is one, has passed the checker."""

    status: Status
    line: Line | None = None
    cost: Fraction | None = None
    bound: Fraction | None = None
    """No valid line costs less."""
    seconds: float = 0.0
    method: str = "auto"
    notes: tuple[str, ...] = ()
    """Sentences for the user, such as which heads were too slow for this solve."""
    conflict: Conflict | None = None
    failure: str | None = None
    """If the solver could not start or broke down: why, and what to do. The status is `unknown` or `feasible`."""
    stages: tuple[int | None, ...] = ()
    """The stage of each station of the line, if the problem has stages."""
    output: Output | None = field(default=None, compare=False)
    """What the line makes, if the problem has stops."""
    cost_a_part: CostAPart | None = field(default=None, compare=False)
    """Of the line, if there is a write-off and each product has a demand."""
    machining_centres: Centres | None = field(default=None, compare=False)
    """The same plan on machining centres, if they have a price and each operation can be timed."""

    @property
    def gap(self) -> Fraction | None:
        """The line costs at most this share more than the cheapest. None where the bound gives no share."""
        if self.cost is None or self.bound is None:
            return None
        if self.cost == self.bound:
            return Fraction(0)
        return (self.cost - self.bound) / self.bound if self.bound > 0 else None

    def raise_if_failed(self) -> None:
        """For callers that would otherwise take a failure for a lack of time."""
        if self.failure:
            raise SolverError(self.failure)

    def to_dict(self) -> dict[str, Any]:
        """The object that `linedesign solve --json` prints."""
        stations = self.line.to_json(self.stages) if self.line else []
        for station in stations if self.output else ():
            station.setdefault("buffer", None)
        return {
            "status": self.status,
            "cost": json_number(self.cost),
            "bound": json_number(self.bound),
            "seconds": round(self.seconds, 3),
            "method": self.method,
            "stations": stations,
            "notes": list(self.notes),
            **({"output": self.output.to_dict()} if self.output else {}),
            **({"cost_a_part": self.cost_a_part.to_dict()} if self.cost_a_part else {}),
            **({"machining_centres": self.machining_centres.to_dict()} if self.machining_centres else {}),
            **({"failure": self.failure} if self.failure else {}),
            **(self.conflict.to_dict() if self.conflict else {}),
        }
