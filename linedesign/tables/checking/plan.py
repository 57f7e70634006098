"""The process plan: sides, kinds, and what an operation needs so that a head can be built for it."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from linedesign.model.problem import HeadType, Operation
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, Row
from linedesign.tables.checking.values import Cells
from linedesign.tables.versions import is_filled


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


def with_plan(operation: Operation, row: Row, cells: Cells, kinds: Spellings) -> Operation:
    time, stroke, feed, min_feed = (cells.number(row[each]) for each in ("time", "stroke", "feed", "min_feed"))
    kind, spindles = kinds.one(row["kind"]), cells.count(row["spindles"]) or 1
    return replace(operation, kind=kind, spindles=spindles, time=time, stroke=stroke, feed=feed, min_feed=min_feed)


def check_buildable(
    operation: Operation, row: Row, head_types: Iterable[HeadType], findings: Findings, *, has_block: bool
) -> None:
    """Without a block the operation depends on its plan. With one, a half-filled plan is only doubtful."""
    given = [column for column in ("time", "stroke", "feed") if is_filled(row[column].text)]
    if has_block and not given:
        return
    report = findings.warn if has_block else findings.fault
    otherwise = "" if has_block else ", or add a head of the catalogue that performs it"
    if "time" not in given and len(given) < 2:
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
