"""From tables to a problem, or to everything that is wrong with them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.errors import Fault, InputError
from linedesign.model.problem import (
    Block,
    Exclusion,
    Inclusion,
    InstalledBlock,
    Operation,
    Problem,
    Product,
    Settings,
)
from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.numerals import is_plain
from linedesign.tables.checking.findings import Cell, Findings, Row, in_order
from linedesign.tables.checking.precedence import listed_products, read_arcs
from linedesign.tables.checking.values import Cells, is_given
from linedesign.tables.schema import FORMAT_VERSION, SETTINGS, TABLES, NameKind
from linedesign.tables.table import Tables, newer_format

_ZERO = Fraction(0)


@dataclass(frozen=True)
class Validation:
    problem: Problem | None
    """None if there is any fault."""
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    sketch: Problem
    """For drawing graphs only, never for solving: what could be read, with stand-ins for faulty numbers.
    A product's arcs may form a cycle here, and any table may be empty."""

    def require(self) -> Problem:
        """The problem, or an InputError with all the faults."""
        if self.problem is None:
            raise InputError(self.faults)
        return self.problem


def validate(tables: Tables) -> Validation:
    if refusals := out_of_reach(tables):
        return Validation(None, refusals, (), Problem(Settings(_ZERO), (), (), ()))
    findings = Findings()
    sketch = _Reading(Cells(tables, findings), findings).problem()
    warnings = (*tables.notes, *in_order(findings.warnings))
    return Validation(None if findings.faults else sketch, in_order(findings.faults), warnings, sketch)


def out_of_reach(tables: Tables) -> tuple[Fault, ...]:
    """Why these tables cannot be opened even as a draft: a newer format, or a size beyond the limits."""
    version = tables.setting("format_version")
    major = version.partition(".")[0]
    if major.isdecimal() and (len(major) > 9 or int(major) > FORMAT_VERSION):
        row = next(row for row, each in tables.line.records() if each["setting"].strip() == "format_version")
        return (newer_format(version[:20], row),)
    return tuple(
        _too_many(name, len(table.rows))
        for name, table in tables.items()
        if len(table.rows) > limits.ENTRIES.get(name, limits.ROWS)
    )


def _too_many(table: str, count: int) -> Fault:
    most = limits.ENTRIES.get(table, limits.ROWS)
    return Fault(f"There are {count:,} entries; the limit is {most:,}.", "Split the project.", table)


class _Reading:
    """Each table in turn. A name with a faulty row is still known, so that one fault is reported once."""

    def __init__(self, cells: Cells, findings: Findings) -> None:
        self.cells, self.rows, self.findings = cells, cells.rows, findings

    def problem(self) -> Problem:
        settings = self.cells.settings()
        products = self._products(settings)
        family = tuple(product.name for product in products)
        operations = {each.name: each for each in self._operations(family)}
        blocks = {each.name: each for each in self._blocks(operations, settings)}
        self._warn_of_unperformed(operations, blocks.values())
        return Problem(
            settings,
            products,
            tuple(operations.values()),
            tuple(blocks.values()),
            read_arcs(self.rows["precedence"], family, operations, self.findings),
            tuple(self._inclusions(operations)),
            tuple(self._exclusions(blocks, operations)),
            tuple(self._installed(blocks)),
        )

    def _named_rows(self, table: str, kind: NameKind) -> Iterator[tuple[str, int, Row]]:
        """The first row of each name."""
        seen: dict[str, int] = {}
        for row in self.rows[table]:
            cell = row[kind]
            name = names.clean(cell.text)
            if name in seen:
                message = f"This {kind} is also in row {seen[name]}."
                self.findings.fault(cell, message, "Rename or delete one of the two.")
            elif cell.text:
                if objection := names.objection(name):
                    self.findings.fault(cell, *objection)
                seen[name] = cell.row or 0
                yield name, seen[name], row

    def _listed(self, cell: Cell, kind: NameKind, known: Collection[str]) -> tuple[str, ...]:
        if cell.text and not names.split_names(cell.text, known):
            self.findings.fault(cell, f"The list names no {kind}.", "Name at least one.")
        # With nothing known, the missing table is the fault.
        return self.findings.known_names(cell, kind, known) if known else ()

    def _products(self, settings: Settings) -> tuple[Product, ...]:
        products = []
        for name, number, row in self._named_rows("products", "product"):
            demand, cycle_time = self.cells.number(row["demand"]), self.cells.number(row["cycle_time"])
            self._check_pace(name, row, demand)
            if vocabulary.TOTAL.fullmatch(name):
                self.findings.warn(row["product"], "This is read as a product.", "If it is a total, delete it.")
            if cycle_time is None and not (demand and settings.period):
                cycle_time = Fraction(1)  # A stand-in: there is a fault.
            products.append(Product(name, demand or None, cycle_time, number))
        return tuple(products)

    def _check_pace(self, name: str, row: Row, demand: Fraction | None) -> None:
        column = TABLES["products"].column
        period = self.cells.setting_cells.get("period", Cell("line", None, "", ""))
        if is_given(row["cycle_time"], column("cycle_time")):
            return
        if not is_given(row["demand"], column("demand")):
            message = f"{name} has neither a demand nor a cycle time."
            remedy = "Fill in one of the two, or give --cycle-time on the command line."
            self.findings.fault(row["cycle_time"], message, remedy)
        elif demand == 0:
            message = "A demand of 0 gives no cycle time."
            self.findings.fault(row["demand"], message, "Give a demand or a cycle time, or delete the product.")
        elif not is_given(period, SETTINGS["period"]):
            message = "The period is missing, so a demand gives no cycle time."
            self.findings.fault(period, message, "Set period in the line table, or give each cycle_time.")

    def _operations(self, family: tuple[str, ...]) -> Iterator[Operation]:
        if not self.rows["operations"]:
            yield from (Operation(name, family) for name in self._operations_of_blocks())
        for name, number, row in self._named_rows("operations", "operation"):
            own = listed_products(row["products"], family, self.findings)
            yield Operation(name, own or family, row["description"].text, number)

    def _operations_of_blocks(self) -> list[str]:
        """With no list to check them against, whatever looks like a spoilt list is refused."""
        found: dict[str, Cell] = {}
        for row in self.rows["blocks"]:
            for name in names.split_names(row["operations"].text):
                found.setdefault(name, row["operations"])
        if len(found) > limits.ENTRIES["operations"]:
            self.findings.faults.append(_too_many("operations", len(found)))
            return []
        for name, cell in found.items():
            parts = names.loose_parts(name)
            if self.findings.spoilt(cell, name, found):
                continue
            if name in names.DASHES or (len(parts) > 1 and all(p in found or p.isdigit() for p in parts)):
                remedy = "Separate operations by commas. If it is one name, add an operations table."
                self.findings.fault(cell, "This may not be the name of one operation.", remedy, name)
            elif objection := names.objection(name):
                self.findings.fault(cell, *objection)
        for name, cell in found.items():
            if is_plain(name) and (number := f"{float(name):.15g}") != name and number in found:
                message = f"{name} and {number} are read as two operations."
                self.findings.warn(cell, message, "If they are one, format the column as text and retype it.")
        return list(found)

    def _blocks(self, operations: Collection[str], settings: Settings) -> Iterator[Block]:
        use, number_in = TABLES["blocks"].column("use"), self.cells.number
        for name, number, row in self._named_rows("blocks", "block"):
            block = Block(
                name,
                self._listed(row["operations"], "operation", operations),
                number_in(row["time"]) or _ZERO,
                number_in(row["cost"]) or _ZERO,
                self.cells.choice(row["use"], use),
                self.cells.count(row["station"]),
                row["description"].text,
                number,
            )
            if block.station and block.use == "never":
                message = f"Head {name} is both banned and fixed to a station, so no line exists."
                self.findings.warn(row["station"], message, "Clear one of the two cells.")
            elif block.station and block.station > (settings.max_stations or block.station):
                message = f"The line has at most {settings.max_stations} stations, so no line exists."
                self.findings.warn(row["station"], message, "Choose an earlier station, or raise max_stations.")
            yield block

    def _warn_of_unperformed(self, operations: dict[str, Operation], blocks: Collection[Block]) -> None:
        performed = {name for block in blocks for name in block.operations}
        for name, operation in operations.items():
            if blocks and name not in performed and operation.row:
                cell = Cell("operations", operation.row, "operation", name)
                self.findings.warn(cell, "No head performs this operation, so no line exists.", "Add a head for it.")

    def _inclusions(self, operations: Collection[str]) -> Iterator[Inclusion]:
        for row in self.rows["inclusions"]:
            cell = row["operations"]
            if len(names.split_names(cell.text, operations)) == 1:
                self.findings.warn(cell, "A set of one operation binds nothing.", "List the whole set in one cell.")
            yield Inclusion(self._listed(cell, "operation", operations), row["product"].text, cell.row or 0)

    def _exclusions(self, blocks: Collection[str], operations: Collection[str]) -> Iterator[Exclusion]:
        sides: tuple[tuple[NameKind, Collection[str]], ...] = (("block", blocks), ("operation", operations))
        for row in self.rows["exclusions"]:
            given = [
                (cell, kind, known)
                for kind, known in sides
                if (cell := row[f"{kind}s"]).text and (cell.text in known or cell.text not in names.DASHES)
            ]
            if len(given) != 1:
                message = f"The row has {'both blocks and' if given else 'neither blocks nor'} operations."
                self.findings.fault(row["blocks"], message, "Fill exactly one of the two columns.")
                continue
            cell, kind, known = given[0]
            members = self._listed(cell, kind, known)
            if len(members) == len(names.split_names(cell.text, known)) == 1:
                message = f"A set of one forbids this {kind} on every station."
                self.findings.warn(cell, message, "List the whole set in one cell.")
            exclusion = Exclusion(blocks=members) if kind == "block" else Exclusion(operations=members)
            yield replace(exclusion, row=cell.row or 0)

    def _installed(self, blocks: Collection[str]) -> Iterator[InstalledBlock]:
        for name, number, row in self._named_rows("installed", "block"):
            if blocks and name not in blocks:
                self.findings.unknown(row["block"], name, "block", blocks)
            move, removal = (self.cells.number(row[each]) or _ZERO for each in ("move_cost", "removal_cost"))
            yield InstalledBlock(name, self.cells.count(row["station"]) or 1, move, removal, number)
