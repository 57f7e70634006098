"""A line as tables. The workbook, the report, the terminal and the pages all show these."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.line import Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import Curve
from linedesign.studies.figures import idle_spindles, output_at, percent
from linedesign.views.documents.handover import Handover

Cell = str | int | Fraction | None


@dataclass(frozen=True)
class LineTable:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def texts(self) -> list[list[str]]:
        """The rows as people read them."""
        return [
            [cell if isinstance(cell, str) else "" if cell is None else readable(cell) for cell in row]
            for row in self.rows
        ]

    def is_numeric(self, column: int) -> bool:
        return not any(isinstance(row[column], str) and row[column] for row in self.rows)

    def without_blank_columns(self) -> "LineTable":
        kept = [index for index in range(len(self.columns)) if any(row[index] not in ("", None) for row in self.rows)]
        return LineTable(self.title, [self.columns[i] for i in kept], [[row[i] for i in kept] for row in self.rows])


def summary(handover: Handover) -> LineTable:
    figures, currency = handover.figures, handover.problem.settings.currency
    rows: list[tuple[str, Cell, str]] = [
        ("Project", handover.title, ""),
        ("Status", handover.status, ""),
        *(("Broken rule", each.text, "") for each in handover.violations),
        (handover.problem.cost_label, figures.price.total, currency),
        *((f"of which {name.lower()}", cost, currency) for name, cost in figures.cost_split.items()),
        ("Lower bound", handover.verdict.bound, currency),
        ("Stations", figures.stations, ""),
        ("Spindle heads", figures.heads, ""),
        ("Utilisation", _percentage(figures.utilisation), "%"),
        ("Working time that the whole demand needs", _percentage(figures.period_share), "%"),
        ("Warning", figures.period_warning, ""),
        *(("Note", note, "") for note in handover.verdict.notes),
    ]
    return LineTable("Summary", ("Item", "Value", "Unit"), [row for row in rows if row[1] is not None])


def stations(handover: Handover) -> LineTable:
    problem, products = handover.problem, handover.figures.products
    rows = [
        (
            number,
            ", ".join(each.block for each in station),
            max(product.loads[number - 1] for product in products),
            ", ".join(product.name for product in products if number in product.bottlenecks),
            station.price_of_heads(problem),
            " ".join(each.text for each in handover.violations if number in each.stations),
        )
        for number, station in enumerate(handover.line.stations, 1)
    ]
    columns = (
        "Station",
        "Heads in order",
        timed(problem, "Longest load"),
        "Bottleneck for",
        priced(problem, "Price of heads"),
        "Broken rules",
    )
    return LineTable("Stations", columns, rows).without_blank_columns()


def head_cells(problem: Problem, placement: Placement) -> tuple[Cell, ...]:
    """Name, operations, time, price, idle spindles and description."""
    block = placement.as_block(problem)
    time, cost, description = (block.time, block.cost, block.description) if block else (None, None, "")
    idle = ", ".join(idle_spindles(problem, placement))
    return placement.block, ", ".join(placement.operations), time, cost, idle, description


def bill_of_heads(handover: Handover, described: bool = True) -> LineTable:
    problem = handover.problem
    rows = [(station, position, *head_cells(problem, each)) for station, position, each in handover.line.placements()]
    columns = (
        "Station",
        "Position",
        "Head",
        "Operations",
        timed(problem, "Time"),
        priced(problem, "Price"),
        "Idle spindles",
        "Description",
    )
    return LineTable("Bill of heads", columns if described else columns[:-1], rows).without_blank_columns()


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
    return LineTable("Loads", ("Station", *(timed(handover.problem, each.name) for each in products)), rows)


def products(handover: Handover) -> LineTable:
    problem = handover.problem
    rows = [
        (each.name, each.demand, each.takt, each.achieved, each.output, _percentage(each.utilisation))
        for each in handover.figures.products
    ]
    columns = (
        "Product",
        "Demand",
        timed(problem, "Takt"),
        timed(problem, "Achieved cycle time"),
        "Output if made alone",
        "Utilisation (%)",
    )
    return LineTable("Products", columns, rows).without_blank_columns()


def work(handover: Handover) -> LineTable:
    steps = handover.work_order.steps if handover.work_order else ()
    rows = [(step.action, step.text, step.cost) for step in steps]
    return LineTable("Work order", ("Action", "What to do", priced(handover.problem, "Cost")), rows)


def cost_curve(problem: Problem, curve: Curve | None) -> LineTable:
    rows = (
        [
            (
                step.cycle_time,
                output_at(problem.working_time, step.cycle_time),
                step.cost,
                len(step.line.stations),
                "proven" if curve.proven(step) else "not proven",
            )
            for step in curve.steps
        ]
        if curve
        else []
    )
    columns = (timed(problem, "From takt"), "Output up to", priced(problem, "Cost"), "Stations", "Proof")
    return LineTable("Cost curve", columns, rows).without_blank_columns()


def assumptions(problem: Problem) -> LineTable:
    settings = problem.settings
    sharing = (
        "The products share the period" if settings.period_use == "shared" else "Each product has the whole period"
    )
    available = f"{percent(settings.availability)} available"
    idle = "runs all the same" if settings.idle_blocks == "run" else "is skipped and takes no time"
    rows = {
        "Line": "Paced, with no buffers. A station's heads run in turn; a head's operations run at once.",
        "Data": f"{len(problem.operations)} operations, {len(problem.blocks)} heads in the catalogue, "
        f"{len(problem.inclusions)} inclusions, {len(problem.exclusions)} exclusions",
        "Station cost": readable(settings.station_cost, settings.currency),
        "Most stations": str(settings.max_stations or "No limit"),
        "Most heads on a station": str(settings.max_blocks_per_station or "No limit"),
        "Transfer time": readable(settings.transfer_time, settings.time_unit),
        "Period": f"{readable(settings.period, settings.time_unit)}, {available}. {sharing}."
        if settings.period
        else "",
        "A head that a product does not need": idle.capitalize(),
        "Partly used heads": "Allowed" if settings.partial_blocks else "Not allowed",
        "Required heads": _listed(each.name for each in problem.blocks if each.use == "must"),
        "Banned heads": _listed(each.name for each in problem.blocks if each.use == "never"),
        "Fixed heads": _listed(f"{each.name} on station {each.station}" for each in problem.blocks if each.station),
        "Installed line": f"{len(problem.installed)} heads on {len(problem.installed_stations)} stations; "
        "only the change is priced"
        if problem.installed
        else "",
        "Not priced": "Tools, labour, energy, floor space and downtime",
    }
    return LineTable("Assumptions", ("Item", "Assumption"), [row for row in rows.items() if row[1]])


def timed(problem: Problem, heading: str) -> str:
    return with_unit(heading, problem.settings.time_unit)


def priced(problem: Problem, heading: str) -> str:
    return with_unit(heading, problem.settings.currency)


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def _percentage(share: Fraction | None) -> Fraction | None:
    return None if share is None else round(share * 100, 1)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names)
