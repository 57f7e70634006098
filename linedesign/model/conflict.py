"""Why no line exists, and which changes to the tables would give one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.problem import Problem


@dataclass(frozen=True)
class Cause:
    """One of the user's rows, said in words."""

    table: str
    row: int
    text: str


@dataclass(frozen=True)
class Edit:
    """A change to one row of a table. For `setting`, `cells` maps each setting's name to its value."""

    action: Literal["set", "setting", "add", "drop"]
    table: str
    row: int | None = None
    cells: Mapping[str, str] = field(default_factory=dict, hash=False)

    def to_dict(self) -> dict[str, Any]:
        return {"action": self.action, "table": self.table, "row": self.row, "cells": dict(self.cells)}


@dataclass(frozen=True)
class Repair:
    """Edits after which a solve found a valid line, and what that line costs."""

    text: str
    edits: tuple[Edit, ...]
    cost: Fraction
    optimal: bool
    """Whether no cheaper line exists after these edits."""
    found: tuple[Problem, Line] | None = field(default=None, compare=False, repr=False)
    """The problem after the edits, and the line. Neither is stored."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "cost": json_number(self.cost),
            "status": "optimal" if self.optimal else "feasible",
            "edits": [edit.to_dict() for edit in self.edits],
        }


@dataclass(frozen=True)
class Conflict:
    """Rows and settings that cannot hold together, whatever the other rules say."""

    causes: tuple[Cause, ...]
    irreducible: bool
    """Whether it is proven that every cause is needed for this conflict. The project may have others."""
    summary: str = ""
    repairs: tuple[Repair, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The keys that a conflict adds to a result's JSON."""
        return {
            "conflict": [{"table": each.table, "row": each.row, "text": each.text} for each in self.causes],
            "conflict_irreducible": self.irreducible,
            "conflict_summary": self.summary,
            "repairs": [repair.to_dict() for repair in self.repairs],
        }
