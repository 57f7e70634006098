"""A line together with the data that it was made for, and how both are stored without rounding."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from linedesign.model.conflict import Cause, Conflict, Edit, Repair
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.tables.checking.validation import Validation, validate
from linedesign.tables.table import Tables


@dataclass(frozen=True)
class Design:
    """A line, or the proof that there is none, with the tables that it was made for."""

    tables: Tables
    """Always valid."""
    line: Line | None
    """None if the solve found none."""
    result: Result | None = None
    """None for a hand-made line, which may break rules."""

    @classmethod
    def solved(cls, tables: Tables, result: Result) -> "Design":
        return cls(tables, result.line, result)

    @property
    def problem(self) -> Problem:
        return validated(self.tables).require()

    def answers(self, problem: Problem | None) -> bool:
        """Whether it was made for this problem. The project's name and the descriptions do not count."""
        return problem is not None and _without_words(problem) == _without_words(self.problem)

    def to_json(self) -> dict[str, Any]:
        return {"tables": self.tables.to_json(), **self.answer_to_json()}

    def answer_to_json(self) -> dict[str, Any]:
        return {
            "line": _line_to_json(self.line),
            "result": result_to_json(self.result) if self.result else None,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Design":
        return cls.from_answer(Tables.from_json(stored["tables"]), stored)

    @classmethod
    def from_answer(cls, tables: Tables, stored: dict[str, Any]) -> "Design":
        result = result_from_json(stored["result"]) if stored["result"] else None
        return cls(tables, _line_from_json(stored["line"]), result)


def validated(tables: Tables) -> Validation:
    """`validate`, remembered: every run of a page asks again."""
    return _validated(tables, tuple(table.numbers for _, table in tables.items()))


@lru_cache(maxsize=64)
def _validated(tables: Tables, _numbers: object) -> Validation:
    # Tables that differ only in their row numbers are equal, but their faults are not.
    return validate(replace(tables, notes=()))


def _without_words(problem: Problem) -> Problem:
    return replace(
        problem,
        settings=replace(problem.settings, name=""),
        operations=tuple(replace(each, description="") for each in problem.operations),
        blocks=tuple(replace(each, description="") for each in problem.blocks),
        head_types=tuple(replace(each, description="") for each in problem.head_types),
        stages=tuple(replace(each, description="") for each in problem.stages),
    )


def result_to_json(result: Result) -> dict[str, Any]:
    """Unlike `Result.to_dict`, this reads back exactly."""
    return {
        "status": result.status,
        "line": _line_to_json(result.line),
        "cost": None if result.cost is None else str(result.cost),
        "bound": None if result.bound is None else str(result.bound),
        "seconds": result.seconds,
        "method": result.method,
        "notes": list(result.notes),
        "conflict": _conflict_to_json(result.conflict) if result.conflict else None,
        "stages": list(result.stages),
    }


def result_from_json(stored: dict[str, Any]) -> Result:
    return Result(
        status=stored["status"],
        line=_line_from_json(stored["line"]),
        cost=None if stored["cost"] is None else Fraction(stored["cost"]),
        bound=None if stored["bound"] is None else Fraction(stored["bound"]),
        seconds=stored["seconds"],
        method=stored["method"],
        notes=tuple(stored["notes"]),
        conflict=_conflict_from_json(stored["conflict"]) if stored["conflict"] else None,
        stages=tuple(stored.get("stages", ())),
    )


def _line_to_json(line: Line | None) -> list[dict[str, Any]] | None:
    return None if line is None else line.to_json()


def _line_from_json(stored: list[dict[str, Any]] | None) -> Line | None:
    return None if stored is None else Line.from_json(stored)


def _conflict_to_json(conflict: Conflict) -> dict[str, Any]:
    return {
        "causes": [[each.table, each.row, each.text] for each in conflict.causes],
        "irreducible": conflict.irreducible,
        "summary": conflict.summary,
        "repairs": [
            [each.text, [edit.to_dict() for edit in each.edits], str(each.cost), each.optimal]
            for each in conflict.repairs
        ],
    }


def _conflict_from_json(stored: dict[str, Any]) -> Conflict:
    repairs = tuple(
        Repair(text, tuple(Edit(**edit) for edit in edits), Fraction(cost), optimal)
        for text, edits, cost, optimal in stored["repairs"]
    )
    causes = tuple(Cause(*each) for each in stored["causes"])
    return Conflict(causes, stored["irreducible"], stored["summary"], repairs)
