"""Inclusions, exclusions and the installed line."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.problem import Exclusion, Inclusion, InstalledBlock, Scope
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.checking.findings import Cell, Findings, Row
from linedesign.tables.checking.plan import Spellings
from linedesign.tables.checking.values import Cells
from linedesign.tables.schema import NameKind
from linedesign.tables.versions import is_filled, says_head


@dataclass(frozen=True)
class RuleTables:
    """`operations` and `blocks` are None where their table is missing."""

    cells: Cells
    findings: Findings
    operations: Collection[str] | None
    blocks: Collection[str] | None
    is_format_2: bool

    def inclusions(self) -> Iterator[Inclusion]:
        for row in self.cells.rows["inclusions"]:
            cell = row["operations"]
            if len(names.split_names(cell.text, self.operations or ())) == 1:
                self.findings.warn(cell, "A set of one operation binds nothing.", "List the whole set in one cell.")
            members = self.findings.listed(cell, "operation", self.operations)
            yield Inclusion(members, row["product"].text, cell.row or 0, self._scope(row["scope"]))

    def exclusions(self, sides: Spellings) -> Iterator[Exclusion]:
        lists: dict[NameKind, Collection[str] | None] = {"block": self.blocks, "operation": self.operations}
        used = tuple(sides.known)
        for row in self.cells.rows["exclusions"]:
            given = [
                kind
                for kind, known in lists.items()
                if is_filled(text := row[f"{kind}s"].text) or text in (known or ())
            ]
            if len(given) == 1:
                yield self._exclusion(row, given[0], lists[given[0]])
            elif not given and is_filled(row["sides"].text):
                yield self._side_exclusion(row, sides, used)
            else:
                message = f"The row has {'both blocks and operations' if given else 'no blocks, operations or sides'}."
                self.findings.fault(row["blocks"], message, "Fill exactly one of the three columns.")

    def _exclusion(self, row: Row, kind: NameKind, known: Collection[str] | None) -> Exclusion:
        cell, scope = row[f"{kind}s"], self._scope(row["scope"])
        members = self.findings.listed(cell, kind, known)
        if len(members) == len(names.split_names(cell.text, known or ())) == 1:
            self.findings.warn(
                cell, f"A set of one forbids this {kind} on every station.", "List the whole set in one cell."
            )
        if is_filled(row["sides"].text):
            message = f"The sides are not read, as the row also has {kind}s."
            self.findings.warn(row["sides"], message, "To exclude them, give them a row of their own.")
        if kind == "operation":
            return Exclusion(operations=members, row=cell.row or 0, scope=scope)
        if scope == "head":
            self._refuse_head_scope(row["scope"])
        return Exclusion(blocks=members, row=cell.row or 0)

    def _side_exclusion(self, row: Row, sides: Spellings, used: Collection[str]) -> Exclusion:
        cell = row["sides"]
        members = sides.listed(cell)
        if not members or len(members) < len(names.split_names(cell.text, used)):
            self.findings.fault(cell, "The list names no side, or one side twice.", "Name each side once.")
        elif len(members) == 1:
            self.findings.warn(
                cell, "A set of one forbids this side on every station.", "List the whole set in one cell."
            )
        for side in (each for each in members if each not in used):
            remedy = (
                f"The operations have {names.join_names(list(used)[:12])}." if used else "Give each operation its side."
            )
            self.findings.warn(cell, f"No operation is worked from {side}, so this row binds nothing.", remedy)
        if self._scope(row["scope"]) == "head":
            self._refuse_head_scope(row["scope"])
        return Exclusion(sides=members, row=cell.row or 0)

    def _refuse_head_scope(self, cell: Cell) -> None:
        report = self.findings.fault if self.is_format_2 else self.findings.warn
        report(
            cell,
            "Only operations can be kept off one head, so this scope is not read.",
            "Clear it, or list operations.",
        )

    def _scope(self, cell: Cell) -> Scope:
        """Any other text is no fault: in format 1 the column is the user's own."""
        if says_head(cell.text):
            return "head"
        if is_filled(cell.text) and vocabulary.CHOICES.get(vocabulary.key(cell.text)) != "station":
            self.findings.warn(
                cell, "This is not a scope, so the row speaks of a station.", "Write head if that is meant."
            )
        return "station"

    def installed(self) -> tuple[InstalledBlock, ...]:
        entries: list[InstalledBlock] = []
        first_on: dict[int, InstalledBlock] = {}
        for name, number, row in self.cells.named_rows("installed", "block"):
            if self.blocks is not None and name not in self.blocks:
                self.findings.unknown(row["block"], name, "block", self.blocks)
            move, removal = (self.cells.number(row[each]) or Fraction(0) for each in ("move_cost", "removal_cost"))
            station, copies = (self.cells.count(row[each]) or 1 for each in ("station", "copies"))
            buffer = self.cells.count(row["buffer"])
            entries.append(InstalledBlock(name, station, move, removal, number, copies, buffer))
            if (first := first_on.setdefault(station, entries[-1])).copies != copies:
                message = f"Row {first.row} gives station {station} another number of copies: {first.copies}."
                self.findings.fault(row["copies"], message, "Write the same number in all of a station's rows.")
            if first.buffer != buffer:
                other = "no buffer" if first.buffer is None else f"another buffer: {first.buffer}"
                message = f"Row {first.row} gives station {station} {other}."
                self.findings.fault(row["buffer"], message, "Write the same in all of a station's rows.")
        return tuple(entries)
