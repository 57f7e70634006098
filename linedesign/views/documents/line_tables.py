"""A line as tables. The workbook, the report, the terminal and the pages all show these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.line import Placement, Station
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve, CurveStep
from linedesign.studies.figures import (
    figures,
    idle_spindles,
    illustrative_note,
    output_at,
    sides_text,
    times_by_product,
)
from linedesign.studies.layout import mounting, stages_of, unit_name, units_of
from linedesign.studies.reconfiguration.work_order import KEPT_ORDERS, NUMBERING
from linedesign.studies.takts import rounded_down, rounded_up
from linedesign.views.documents.handover import Handover
from linedesign.views.solver_words import notes_of

Cell = str | int | Fraction | None


@dataclass(frozen=True)
class LineTable:
    """A titled table whose numbers are still exact."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    places: int = 2
    """The decimals that are shown."""
    note: str = ""
    """What a reader must know first."""

    def texts(self) -> list[list[str]]:
        """The rows as people read them."""
        return [
            [
                cell if isinstance(cell, str) else "" if cell is None else readable(cell, places=self.places)
                for cell in row
            ]
            for row in self.rows
        ]

    def is_numeric(self, column: int) -> bool:
        return not any(isinstance(row[column], str) and row[column] for row in self.rows)

    def without_blank_columns(self) -> "LineTable":
        kept = [index for index in range(len(self.columns)) if any(row[index] not in ("", None) for row in self.rows)]
        return replace(
            self, columns=[self.columns[i] for i in kept], rows=[[row[i] for i in kept] for row in self.rows]
        )


def summary(handover: Handover) -> LineTable:
    found, currency = handover.figures, handover.problem.settings.currency
    has_copies = handover.line.extra_copies > 0
    rows: list[tuple[str, Cell, str]] = [
        ("Project", handover.title, ""),
        ("Status", handover.status, ""),
        ("Prices", illustrative_note(handover.problem) or None, ""),
        *(("Broken rule", each.text, "") for each in handover.violations),
        (handover.problem.cost_label, found.price.total, currency),
        *((f"of which {name.lower()}", cost, currency) for name, cost in found.cost_split.items()),
        ("Lower bound", handover.verdict.bound, currency),
        ("Customer's price", handover.asking_price, currency),
        ("Stations", found.stations, ""),
        ("Stations with their copies", found.stations_with_copies if has_copies else None, ""),
        ("Units", found.units or None, ""),
        ("Units with a turret", found.turrets if found.units else None, ""),
        ("Buffers", len(handover.line.buffers) or None, ""),
        ("Spindle heads", found.heads, ""),
        ("Spindle heads with their copies", found.heads_with_copies if has_copies else None, ""),
        ("Utilisation", _percentage(found.utilisation), "%"),
        ("Working time that the whole demand needs", _percentage(found.period_share), "%"),
        ("Warning", handover.shortfall, ""),
        ("Work order", NUMBERING if handover.work_order else None, ""),
        *(("Note", note, "") for note in notes_of(handover.verdict)),
    ]
    return LineTable("Summary", ("Item", "Value", "Unit"), [row for row in rows if row[1] is not None])


def stages(handover: Handover) -> LineTable:
    """A reconfiguration does not pay for its stages."""
    problem, of_stations = handover.problem, handover.line.stages(handover.problem)
    rows = [
        (
            stage.number,
            stage.description,
            ", ".join(stage.sides) or "all",
            "yes" if stage.new_clamping else "no",
            ", ".join(str(number) for number, own in enumerate(of_stations, 1) if own == stage.number) or "none",
            stage.cost if problem.cost_of_stages else None,
        )
        for stage in problem.all_stages
    ]
    columns = ("Stage", "Description", "Sides reached", "New clamping", "Stations", priced(problem, "Cost"))
    return LineTable("Stages", columns, rows).without_blank_columns()


def stations(handover: Handover) -> LineTable:
    problem, line, products = handover.problem, handover.line, handover.figures.products
    each_copy = " for one copy" if line.extra_copies else ""
    rows: list[dict[str, Cell]] = [
        {
            "Station": number,
            "Copies": station.copies if line.extra_copies else None,
            "Stage": stage.number if stage else None,
            "Heads in order": heads_in_order(problem, station),
            timed(problem, "Longest load ÷ copies" if line.extra_copies else "Longest load"): max(
                product.loads[number - 1] for product in products
            ),
            "Bottleneck for": ", ".join(product.name for product in products if number in product.bottlenecks),
            priced(problem, f"Price of heads{each_copy}"): station.price_of_heads(problem),
            priced(problem, f"Price of units{each_copy}"): station.with_copies(1).cost_of_units(problem) or None,
            "Places in the buffer behind it": station.buffer,
            priced(problem, "Price of the buffer"): problem.settings.cost_of_buffer(station.buffer) or None,
            "Broken rules": " ".join(each.text for each in handover.violations if number in each.stations),
        }
        for number, (station, stage) in enumerate(zip(line.stations, stages_of(problem, line), strict=True), 1)
    ]
    return table_of("Stations", rows)


def heads_in_order(problem: Problem, station: Station) -> str:
    """Such as `A + B, C`, where A and B start together; or `left turret: A, B; top unit: C`."""
    if units := units_of(problem, station):
        return "; ".join(f"{unit_name(unit)}: {', '.join(head.block for head in unit.heads)}" for unit in units)
    return ", ".join(" + ".join(head.block for head in step) for step in station.steps)


def head_cells(problem: Problem, placement: Placement) -> tuple[Cell, ...]:
    """Name, operations, time, price, idle spindles and description."""
    block = placement.as_block(problem)
    time, cost, description = (block.time, block.cost, block.description) if block else (None, None, "")
    if built := placement.built_head(problem):
        description = built.head_type.description
    elif block and block.fixed:
        description = description or f"Built as {block.head_type}"
    idle = ", ".join(idle_spindles(problem, placement))
    return placement.block, ", ".join(placement.operations), time, cost, idle, description


def bill_of_heads(handover: Handover, described: bool = True) -> LineTable:
    """Stages, steps, turns, copies, types and sides have a column only in a line that has any."""
    problem, line = handover.problem, handover.line
    has_steps = any(len(station.steps) < len(station) for station in line.stations)
    rows = []
    for number, (station, stage) in enumerate(zip(line.stations, stages_of(problem, line), strict=True), 1):
        mounted = mounting(problem, station)
        places = list(enumerate(station, 1))
        if mounted:
            places.sort(key=lambda place: mounted[place[1]][0].side)
        for position, head in places:
            name, performed, time, cost, idle, description = head_cells(problem, head)
            unit, turn = mounted.get(head, (None, None))
            row: dict[str, Cell] = {
                "Station": number,
                "Copies": station.copies if line.extra_copies else None,
                "Stage": stage.number if stage else None,
                "Position": None if unit else position,
                "Step": station.step_numbers[position - 1] if has_steps and not unit else None,
                "Head": name,
                "Head type": head.head_type,
                "Side": sides_text(problem, head),
                "Turn on turret": turn if unit and unit.is_turret else None,
                "Operations": performed,
                timed(problem, "Time"): time,
                "Times by product": times_by_product(problem, head),
                priced(problem, "Price of one" if line.extra_copies else "Price"): cost,
                "Idle spindles": idle,
                "Description": description if described else None,
            }
            rows.append(row)
    return table_of("Bill of heads", rows)


def timing(handover: Handover) -> LineTable:
    """When each head works on each product, counted from the start of the transfer."""
    problem = handover.problem
    rows = [
        (product, number, run.step, run.placement.block, run.start, run.end)
        for product in problem.cycle_times
        for number, station in enumerate(handover.line.stations, 1)
        for run in station.schedule(problem, product)
    ]
    step = "Turn" if problem.settings.activation == "by_side" else "Step"
    columns = ("Product", "Station", step, "Head", timed(problem, "Start"), timed(problem, "End"))
    return LineTable("Timing", columns, rows)


def operations(handover: Handover) -> LineTable:
    places: dict[str, list[tuple[Cell, ...]]] = {}
    for station, position, placement in handover.line.placements():
        for name in placement.operations:
            places.setdefault(name, []).append((station, position, placement.block))
    family = handover.problem.products
    rows = [
        (
            each.name,
            *place,
            "all" if len(each.products) == len(family) else ", ".join(each.products),
            each.description,
        )
        for each in handover.problem.operations
        for place in places.get(each.name, [(None, None, "NOT PERFORMED")])
    ]
    columns = ("Operation", "Station", "Position", "Head", "Products", "Description")
    return LineTable("Operation to station", columns, rows).without_blank_columns()


def loads(handover: Handover) -> LineTable:
    products = handover.figures.products
    rows: list[list[Cell]] = [
        [index + 1, *(each.loads[index] for each in products)] for index in range(handover.figures.stations)
    ]
    shared = " ÷ copies" * bool(handover.line.extra_copies)
    return LineTable("Loads", ("Station", *(timed(handover.problem, each.name + shared) for each in products)), rows)


def products(handover: Handover) -> LineTable:
    problem, found = handover.problem, handover.figures
    rows = [
        (each.name, each.demand, each.takt, each.achieved, output, _percentage(each.utilisation))
        for each, output in zip(found.products, found.outputs, strict=True)
    ]
    columns = (
        "Product",
        "Demand",
        timed(problem, "Takt"),
        timed(problem, "Achieved cycle time"),
        found.output_label,
        "Utilisation (%)",
    )
    return LineTable("Products", columns, rows).without_blank_columns()


def work(handover: Handover) -> LineTable:
    steps = handover.work_order.steps if handover.work_order else ()
    rows = [(step.action, step.text, step.cost) for step in steps]
    note = NUMBERING if handover.problem.settings.activation == "parallel" else f"{NUMBERING} {KEPT_ORDERS}"
    return LineTable("Work order", ("Action", "What to do", priced(handover.problem, "Cost")), rows, note=note)


def cost_curve(problem: Problem, curve: Curve | None) -> LineTable:
    rows = (
        [
            (
                rounded_up(step.cycle_time),
                output_at(problem.working_time, step.cycle_time),
                step.cost,
                len(step.line.stations),
                _proof_of_step(problem, curve, step),
                "falls short" * figures(problem, step.line).falls_short,
            )
            for step in curve.steps
        ]
        if curve
        else []
    )
    up_to = "Output without stops, up to" if problem.stops else "Output up to"
    columns = (timed(problem, "From takt"), up_to, priced(problem, "Cost"), "Stations", "Proof", "Demand")
    # Rounded to 13.12, a takt of 13.125 would be one that the line does not keep.
    return LineTable("Cost curve", columns, rows, places=9).without_blank_columns()


def _proof_of_step(problem: Problem, curve: Curve, step: CurveStep) -> str:
    if curve.proven(step):
        return "proven"
    if until := curve.cheapest_until(step):
        return f"proven cheapest up to {readable(rounded_down(until), problem.settings.time_unit, 9)}"
    return "not proven"


def timed(problem: Problem, heading: str) -> str:
    """The heading with the time unit."""
    return with_unit(heading, problem.settings.time_unit)


def priced(problem: Problem, heading: str) -> str:
    """The heading with the currency."""
    return with_unit(heading, problem.settings.currency)


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def table_of(title: str, rows: list[dict[str, Cell]]) -> LineTable:
    """The rows have the same headings. Those that none fills are left out."""
    return LineTable(title, list(rows[0]) if rows else [], [list(row.values()) for row in rows]).without_blank_columns()


def _percentage(share: Fraction | None) -> Fraction | None:
    return None if share is None else round(share * 100, 1)
