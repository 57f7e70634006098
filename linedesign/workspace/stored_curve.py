"""A project's cost curve: kept with the project, for as long as the data that shapes it stays the same."""

import hashlib
import json
from dataclasses import Field, fields, is_dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve, CurveStep
from linedesign.workspace.store import Store

_DOCUMENT = "cost_curve"
# The curve is drawn over all takts, so whatever only sets the takt does not shape it. Nor do words.
_NOT_SHAPING = {
    "Settings": {"period", "availability", "period_use", "name", "currency", "time_unit"},
    "Product": {"demand", "cycle_time"},
    "Operation": {"description"},
    "Block": {"description"},
    "HeadType": {"description"},
    "Stage": {"description"},
    "Inclusion": {"product"},
}
_FORMAT_1_LAST_FIELD = {"Problem": "installed", "Settings": "rows"}
"""For any other class it is `row`."""


def stored_curve(store: Store, project: str, problem: Problem) -> Curve | None:
    """None if there is none, or if it was made for other data."""
    text = store.document_text(project, _DOCUMENT)
    if text is None:
        return None
    key, curve = _parsed(text)
    return curve if key == curve_key(problem) or key == _format_1_key(problem) else None


@lru_cache(maxsize=8)
def _parsed(text: str) -> tuple[str, Curve]:
    stored = json.loads(text)
    steps = (
        CurveStep(Fraction(time), Fraction(cost), Line.from_json(line), _stages(line))
        for time, cost, line in stored["steps"]
    )
    return stored["data"], Curve(
        low=Fraction(stored["low"]),
        high=Fraction(stored["high"]),
        tick=Fraction(stored["tick"]),
        steps=tuple(steps),
        bounds=tuple((Fraction(time), Fraction(cost)) for time, cost in stored["bounds"]),
        impossible=Fraction(stored["impossible"]) if stored["impossible"] else None,
    )


def _stages(stations: list[dict[str, Any]]) -> tuple[int | None, ...]:
    return tuple(each["stage"] for each in stations if "stage" in each)


def keep_curve(store: Store, project: str, key: str, curve: Curve) -> None:
    """`key` is the `curve_key` of the problem that it was made for."""
    stored = {
        "data": key,
        "low": str(curve.low),
        "high": str(curve.high),
        "tick": str(curve.tick),
        "steps": [[str(step.cycle_time), str(step.cost), step.line.to_json(step.stages)] for step in curve.steps],
        "bounds": [[str(time), str(cost)] for time, cost in curve.bounds],
        "impossible": str(curve.impossible or ""),
    }
    store.keep_document(project, _DOCUMENT, stored)


@lru_cache(maxsize=32)
def curve_key(problem: Problem) -> str:
    """Problems with the same key have the same curve."""
    return hashlib.sha256(ascii(_shaping(problem)).encode()).hexdigest()


def problem_key(problem: Problem) -> str:
    """Problems with the same key have the same cheapest line."""
    facts: tuple[object, ...] = (curve_key(problem), [*problem.cycle_times.items()])
    if problem.must_make_demand:
        facts += ([each.demand for each in problem.products], problem.settings.period_use)
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def _shaping(value: Any) -> object:
    """A field at its default is left out, so a field that is added later changes the key only where it is used."""
    if isinstance(value, tuple):
        return [_shaping(each) for each in value]
    if not is_dataclass(value):
        return str(value)
    ignored = _NOT_SHAPING.get(type(value).__name__, ())
    used = (each for each in fields(value) if each.compare and each.name not in ignored and _is_set(value, each))
    return {each.name: _shaping(getattr(value, each.name)) for each in used}


def _is_set(record: Any, field: Field[Any]) -> bool:
    return bool(getattr(record, field.name) != field.default)


def _format_1_key(problem: Problem) -> str:
    """The key under which format 1 stored the curve: a hash of the problem's `repr`, with the fields of that time."""
    settings = replace(
        problem.settings,
        period=None,
        availability=Fraction(1),
        period_use="each",
        name="",
        rows={},
        units_per_minute=Fraction(60),
    )
    products = tuple(replace(each, demand=None, cycle_time=None) for each in problem.products)
    # A user's own column "side" is now read. It matters only with later fields, which keep the key from matching.
    operations = tuple(replace(each, side="") for each in problem.operations)
    as_then = replace(problem, settings=settings, products=products, operations=operations)
    return hashlib.sha256(_format_1_text(as_then).encode()).hexdigest()


def _format_1_text(value: Any) -> str:
    """A later field shows only if it is set, and so keeps the old key from matching."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_format_1_text, value))}{',' * (len(value) == 1)})"
    if not is_dataclass(value):
        return ascii(value)
    name, every = type(value).__name__, fields(value)
    last = [each.name for each in every].index(_FORMAT_1_LAST_FIELD.get(name, "row"))
    shown = (*every[: last + 1], *(each for each in every[last + 1 :] if each.compare and _is_set(value, each)))
    return f"{name}({', '.join(f'{each.name}={_format_1_text(getattr(value, each.name))}' for each in shown)})"
