"""From tables to a problem, or to everything that is wrong with them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.building_rules import fixed_head, unbuildable_blocks
from linedesign.model.errors import Fault, InputError, Phrase, Term
from linedesign.model.problem import (
    Block,
    HeadType,
    Operation,
    Problem,
    Product,
    Settings,
)
from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.numerals import is_plain
from linedesign.tables.checking.assumed import assumptions, illustrative_costing, illustrative_prices
from linedesign.tables.checking.findings import Cell, Findings, Row, in_order, set_advice
from linedesign.tables.checking.plan import Spellings, check_buildable, with_plan
from linedesign.tables.checking.precedence import listed_products, read_arcs
from linedesign.tables.checking.rule_tables import RuleTables
from linedesign.tables.checking.stages import check_stages, read_stages
from linedesign.tables.checking.stops import with_stops
from linedesign.tables.checking.values import Cells, is_fixed, is_given
from linedesign.tables.schema import FORMAT_VERSION
from linedesign.tables.table import Tables, newer_format
from linedesign.tables.versions import is_filled, reads_plan, shows_format_2

_ZERO = Fraction(0)


@dataclass(frozen=True)
class Validation:
    """The problem if there is no fault, and all faults and warnings."""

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
    """It never raises: every fault is in the answer."""
    if refusals := out_of_reach(tables):
        return Validation(None, refusals, (), Problem(Settings(_ZERO), (), (), ()))
    findings = Findings()
    sketch = _Reading(tables, findings).problem()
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

    def __init__(self, tables: Tables, findings: Findings) -> None:
        self.tables, self.findings = tables, findings
        self.cells = Cells(tables, findings)
        self.rows = self.cells.rows
        self._reads_plan = reads_plan(tables)
        self.kinds = Spellings(findings)
        # In format 1 a column called side is the user's own, and may hold anything.
        self.sides = Spellings(findings if shows_format_2(tables) else Findings())

    def problem(self) -> Problem:
        examples, assumed = tuple(illustrative_prices(self.tables, self.cells)), tuple(assumptions(self.tables))
        settings = replace(self.cells.settings(), illustrative=examples, assumptions=assumed)
        costing = replace(settings.costing, illustrative=tuple(illustrative_costing(self.tables, self.cells)))
        settings = replace(settings, costing=costing)
        products = self._products(settings)
        family = tuple(product.name for product in products)
        operations = {each.name: each for each in self._operations(family)}
        head_types = tuple(self._head_types())
        blocks = {each.name: each for each in self._blocks(operations, settings, [each.name for each in head_types])}
        # With no block and no head type, the missing table is the one fault.
        catalogue = blocks if blocks or head_types else None
        self._add_times(blocks, catalogue, family)
        self._check_performed(operations, blocks.values(), head_types)
        self._check_settings(settings, operations.values())
        self._check_copies()
        # The stages and the exclusions each ask which sides the operations have.
        stages = tuple(read_stages(self.cells, self.sides.copy(), self.findings))
        rules = RuleTables(self.cells, self.findings, operations or None, catalogue, shows_format_2(self.tables))
        problem = Problem(
            settings,
            products,
            tuple(operations.values()),
            tuple(blocks.values()),
            read_arcs(self.rows["precedence"], family, operations, self.findings),
            tuple(rules.inclusions()),
            tuple(rules.exclusions(self.sides)),
            rules.installed(),
            head_types,
            stages,
        )
        check_stages(problem, self.findings)
        return with_stops(self._with_fixed_heads(problem), self.cells, self.findings)

    def _with_fixed_heads(self, problem: Problem) -> Problem:
        """Each with the time, and perhaps the price, that today's plan gives it."""
        if not any(block.fixed for block in problem.blocks):
            return problem
        rows = {row["block"].row: row for row in self.rows["blocks"]}
        blocks = []
        for block in problem.blocks:
            if block.fixed and (head := fixed_head(problem, block)):
                block = replace(block, time=head.time, cost=block.cost if rows[block.row]["cost"].text else head.price)
            blocks.append(block)
        for name, reason in unbuildable_blocks(problem).items():
            message = f"Head {name} can no longer be built, so it cannot be used: {reason}."
            remedy = "Change the plan back, delete the head, or give it a time and a cost of its own."
            self.findings.warn(rows[problem.block_named[name].row]["head_type"], message, remedy)
        return replace(problem, blocks=tuple(blocks))

    def _check_copies(self) -> None:
        filled = [
            (row, each) for row, cells in self.tables.installed.records() if is_filled(each := cells.get("copies", ""))
        ]
        if filled and not shows_format_2(self.tables):
            remedy = set_advice("max_copies", " if it says how many times each station is built.")
            cell = Cell("installed", filled[0][0], "copies", filled[0][1])
            self.findings.warn(cell, "The column copies is kept as your own, and is not read.", remedy)

    def _products(self, settings: Settings) -> tuple[Product, ...]:
        products = []
        for name, number, row in self.cells.named_rows("products", "product"):
            demand, cycle_time = self.cells.number(row["demand"]), self.cells.number(row["cycle_time"])
            self._check_pace(name, row, demand)
            if vocabulary.TOTAL.fullmatch(name):
                self.findings.warn(row["product"], "This is read as a product.", "If it is a total, delete it.")
            if cycle_time is None and not (demand and settings.period):
                cycle_time = Fraction(1)  # A stand-in: there is a fault.
            products.append(Product(name, demand or None, cycle_time, number))
        return tuple(products)

    def _check_pace(self, name: str, row: Row, demand: Fraction | None) -> None:
        period = self.cells.setting("period")
        if is_given(row["cycle_time"]):
            return
        if not is_given(row["demand"]):
            message = f"{name} has neither a demand nor a cycle time."
            remedy = Phrase("Fill in one of the two", Term("flag", ", or give --cycle-time on the command line"), ".")
            self.findings.fault(row["cycle_time"], message, remedy)
        elif demand == 0:
            message = "A demand of 0 gives no cycle time."
            self.findings.fault(row["demand"], message, "Give a demand or a cycle time, or delete the product.")
        elif not is_given(period):
            message = "The period is missing, so a demand gives no cycle time."
            self.findings.fault(period, message, set_advice("period", ", or give each product a cycle time."))

    def _operations(self, family: tuple[str, ...]) -> Iterator[Operation]:
        if not self.rows["operations"]:
            yield from (Operation(name, family) for name in self._operations_of_blocks())
        for name, number, row in self.cells.named_rows("operations", "operation"):
            own = listed_products(row["products"], family, self.findings)
            operation = Operation(name, own or family, row["description"].text, number, self.sides.one(row["side"]))
            if row["stage"].text:
                operation = replace(operation, stage=self.cells.count(row["stage"]))
            if self._reads_plan:
                operation = with_plan(operation, row, self.cells, self.kinds, self.findings)
            yield operation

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

    def _blocks(self, operations: Collection[str], settings: Settings, types: Collection[str]) -> Iterator[Block]:
        for name, number, row in self.cells.named_rows("blocks", "block"):
            block = Block(
                name,
                self.findings.listed(row["operations"], "operation", operations or None),
                self.cells.number(row["time"]) or _ZERO,
                self.cells.number(row["cost"]) or _ZERO,
                self.cells.choice(row["use"]),
                self.cells.count(row["station"]),
                row["description"].text,
                number,
                head_type=names.clean(row["head_type"].text) if is_filled(row["head_type"].text) else None,
                fixed=is_fixed(row),
            )
            if block.head_type and block.head_type not in types and not block.fixed:
                self.findings.unknown(row["head_type"], block.head_type, "head_type", types)
            if block.station and block.use == "never":
                message = f"Head {name} is both banned and fixed to a station, so no line exists."
                self.findings.warn(row["station"], message, "Clear one of the two cells.")
            elif block.station and block.station > (settings.max_stations or block.station):
                message = f"The line has at most {settings.max_stations} stations, so no line exists."
                self.findings.warn(
                    row["station"], message, set_advice("max_stations", " higher, or choose an earlier station.")
                )
            yield block

    def _head_types(self) -> Iterator[HeadType]:
        for name, number, row in self.cells.named_rows("head_types", "head_type"):
            cost, each, extra = (self.cells.number(row[c]) or _ZERO for c in ("cost", "spindle_cost", "extra_time"))
            any_kind = names.means_all(row["kinds"].text) and row["kinds"].text not in self.kinds
            kinds = () if any_kind else self.kinds.listed(row["kinds"])
            most = self.cells.count(row["max_spindles"])
            power = self.cells.number(row["max_power"])
            on_turret = self.cells.choice(row["on_turret"]) != "no"
            yield HeadType(name, cost, kinds, each, most, extra, row["description"].text, number, power, on_turret)

    def _add_times(self, blocks: dict[str, Block], catalogue: Collection[str] | None, family: tuple[str, ...]) -> None:
        seen: dict[tuple[str, str], int | None] = {}
        for row in self.rows["times"]:
            block, product = (names.clean(row[column].text) for column in ("block", "product"))
            if block and catalogue is not None and block not in catalogue:
                self.findings.unknown(row["block"], block, "block", catalogue)
            if product and family and product not in family:
                self.findings.unknown(row["product"], product, "product", family)
            if seen.setdefault((block, product), row["time"].row) != row["time"].row:
                message = f"{block} also has a time for {product} in row {seen[block, product]}."
                self.findings.fault(row["time"], message, "Keep one of the two.")
            elif block in blocks and product in family and (time := self.cells.number(row["time"])) is not None:
                blocks[block] = replace(blocks[block], times=(*blocks[block].times, (product, time)))

    def _check_performed(
        self, operations: dict[str, Operation], blocks: Collection[Block], head_types: Collection[HeadType]
    ) -> None:
        performed = {name for block in blocks for name in block.operations}
        rows = {row["operation"].row: row for row in self.rows["operations"]}
        for name, operation in operations.items():
            if head_types and operation.row:
                check_buildable(operation, rows[operation.row], head_types, self.findings, has_block=name in performed)
            elif blocks and name not in performed and operation.row:
                cell = Cell("operations", operation.row, "operation", name)
                self.findings.warn(cell, "No head performs this operation, so no line exists.", "Add a head for it.")

    def _check_settings(self, settings: Settings, operations: Collection[Operation]) -> None:
        if self.cells.units_per_minute is None and any(each.stroke and each.feed for each in operations):
            message = "A feed is a stroke a minute, and the time unit does not say how long a minute is."
            self.findings.fault(self.cells.setting("time_unit"), message, set_advice("time_unit", " to s or min."))
        if settings.activation != "sequential" and operations and not any(each.side for each in operations):
            effect = "each station has one unit" if settings.activation == "by_side" else "any heads may run at once"
            message = f"No operation names a side, so {effect}."
            self.findings.warn(self.cells.setting("activation"), message, "Give each operation its side.")
