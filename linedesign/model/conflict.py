"""Why no line exists."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Cause:
    """One of the user's rows, said in words."""

    table: str
    row: int
    text: str


@dataclass(frozen=True)
class Conflict:
    """Rows and settings that cannot hold together."""

    causes: tuple[Cause, ...]
    irreducible: bool

    def to_dict(self) -> dict[str, Any]:
        """The keys that a conflict adds to a result's JSON."""
        causes = [{"table": cause.table, "row": cause.row, "text": cause.text} for cause in self.causes]
        return {"conflict": causes, "conflict_irreducible": self.irreducible}
