"""The process plan: sides, kinds, and what an operation needs so that a head can be built for it."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from linedesign.model.numbers import readable
from linedesign.model.problem import HeadType, Operation
from linedesign.tables.cells import names
from linedesign.tables.cells.measures import USUAL, is_usual
from linedesign.tables.checking.findings import Cell, Findings, Row
from linedesign.tables.checking.values import Cells
from linedesign.tables.schema import MEASURES, TABLES
from linedesign.tables.versions import is_filled

_NUMBERS: tuple[str, ...] = ("time", "stroke", "feed", "min_feed", "diameter", "cutting_speed", "speed", "power")
_NUMBERS += ("feed_per_rev", "feed_per_tooth", "tool_life")
_TOLERANCE = Fraction(1, 20)
"""By this share two feeds or two speeds of one operation may differ, as planners round them."""


class Spellings:
    """Sides or kinds. No table lists them, so `Left` and `left` would otherwise pass for two."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._first: dict[str, str] = {}
        self._reported: set[str] = set()

    def __contains__(self, name: str) -> bool:
        return names.folded(name) in self._first

    @property
    def known(self) -> Collection[str]:
        return self._first.values()

    def copy(self) -> "Spellings":
        """One that can learn further names without this one's doing so."""
        other = Spellings(self._findings)
        other._first = dict(self._first)
        return other

    def one(self, cell: Cell) -> str:
        if not is_filled(cell.text):
            return ""
        if objection := names.objection(names.clean(cell.text)):
            self._findings.fault(cell, objection[0], f"Give one {cell.column} for each operation.")
        return self._spelt(cell, names.clean(cell.text))

    def listed(self, cell: Cell) -> tuple[str, ...]:
        listed = names.split_names(cell.text, self.known) if is_filled(cell.text) else []
        return tuple(dict.fromkeys(self._spelt(cell, name) for name in listed))

    def _spelt(self, cell: Cell, name: str) -> str:
        first = self._first.setdefault(names.folded(name), name)
        if first != name and name not in self._reported:
            self._reported.add(name)
            self._findings.warn(cell, f"{name} is read as {first}.", "If they are two things, rename one.")
        return first


def with_plan(operation: Operation, row: Row, cells: Cells, kinds: Spellings, findings: Findings) -> Operation:
    """With its kind and its cutting data, and the feed that results from them."""
    given: dict[str, Any] = {name: cells.number(row[name]) for name in _NUMBERS}
    given |= {name: cells.count(row[name]) or 1 for name in ("spindles", "passes")}
    operation = replace(
        operation, kind=kinds.one(row["kind"]), tool=row["tool"].text, teeth=cells.count(row["teeth"]), **given
    )
    _question_unusual(operation, row, findings)
    speeds = [each for each in (operation.speed, operation.speed_from_cutting_speed) if each]
    if _differ(speeds):
        message = f"The cutting speed and the diameter give {readable(speeds[1])} revolutions a minute, not this."
        findings.warn(row["speed"], message, "This speed counts. Correct one of the three, or clear it.")
    feeds = _feeds(operation)
    if _differ(feeds.values()):
        low, high = (readable(pick(feeds.values())) for pick in (min, max))
        message = f"This row has two feeds: {low} and {high} mm a minute."
        findings.fault(row[next(iter(feeds))], message, "Correct one, or clear it.")
    return replace(operation, feed=next(iter(feeds.values()), None))


def _question_unusual(operation: Operation, row: Row, findings: Findings) -> None:
    for column in TABLES["operations"].columns:
        value = getattr(operation, column.name) if column.kind in USUAL else None
        if value and column.name != "min_feed" and not is_usual(value, column.kind):
            message = f"This is {readable(value, MEASURES[column.kind])}, which is far from usual."
            findings.warn(row[column.name], message, "Check its unit, and that it is in the right column.")


def _feeds(operation: Operation) -> dict[str, Fraction]:
    """Each feed a minute that can be had, by the column that it comes from. The first one counts."""
    speed = operation.spindle_speed or 0
    feeds = {
        "feed": operation.feed,
        "feed_per_rev": (operation.feed_per_rev or 0) * speed,
        "feed_per_tooth": (operation.feed_per_tooth or 0) * (operation.teeth or 0) * speed,
    }
    return {column: Fraction(feed) for column, feed in feeds.items() if feed}


def _differ(values: Collection[Fraction]) -> bool:
    return bool(values) and max(values) > min(values) * (1 + _TOLERANCE)


def _lack_of_feed(operation: Operation, row: Row) -> tuple[Cell, str] | None:
    """Why a feed a revolution or a tooth gives no feed a minute. A faulty cell is reported as itself."""
    filled = {column for column in (*_NUMBERS, "teeth") if is_filled(row[column].text)}
    if operation.feed or "feed" in filled or not filled & {"feed_per_rev", "feed_per_tooth"}:
        return None
    if "speed" not in filled and "cutting_speed" not in filled:
        return row["speed"], "the spindle speed, or a cutting speed and a diameter"
    if "speed" not in filled and "diameter" not in filled:
        return row["diameter"], "the diameter beside the cutting speed"
    if "feed_per_rev" not in filled and "teeth" not in filled:
        return row["teeth"], "the number of teeth"
    if operation.spindle_speed == 0:
        return row["cutting_speed"], "a spindle speed of at least one revolution a minute"
    return None


def check_buildable(
    operation: Operation, row: Row, head_types: Iterable[HeadType], findings: Findings, *, has_block: bool
) -> None:
    """Without a block the operation depends on its plan. With one, a half-filled plan is only doubtful."""
    given = [column for column in ("time", "stroke", "feed") if is_filled(row[column].text)]
    if "feed" not in given and any(is_filled(row[each].text) for each in ("feed_per_rev", "feed_per_tooth")):
        given.append("feed")
    if has_block and not given:
        return
    report = findings.warn if has_block else findings.fault
    otherwise = "" if has_block else ", or add a head of the catalogue that performs it"
    if lack := _lack_of_feed(operation, row):
        report = findings.warn if "time" in given else report
        report(lack[0], f"The feed of {operation.name} needs {lack[1]}.", "Fill that in, or give the feed a minute.")
    elif "time" not in given and len(given) < 2:
        missing = {"stroke": "feed", "feed": "stroke"}[given[0]] if given else "time"
        message = f"No head can be built for {operation.name}: it has no {missing}."
        report(row[missing], message, f"Give it a time, or a stroke and a feed{otherwise}.")
    elif "stroke" in given and "feed" not in given:
        findings.warn(row["feed"], f"{operation.name} has a stroke but no feed.", "Give the feed, or clear the stroke.")
    carried = {kind for each in head_types for kind in each.kinds or (operation.kind,)}
    if operation.kind not in carried:
        what = "this kind" if operation.kind else "an operation without a kind"
        remedy = f"Write one of {names.join_names(sorted(carried)[:12])}, or add it to a head type's kinds{otherwise}."
        report(row["kind"], f"No head can be built for {operation.name}: no head type carries {what}.", remedy)
