"""What a solve found, and what it proved."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from linedesign.model.conflict import Conflict
from linedesign.model.errors import SolverError
from linedesign.model.line import Line
from linedesign.model.numbers import json_number

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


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
        return {
            "status": self.status,
            "cost": json_number(self.cost),
            "bound": json_number(self.bound),
            "seconds": round(self.seconds, 3),
            "method": self.method,
            "stations": self.line.to_json(self.stages) if self.line else [],
            "notes": list(self.notes),
            **({"failure": self.failure} if self.failure else {}),
            **(self.conflict.to_dict() if self.conflict else {}),
        }
