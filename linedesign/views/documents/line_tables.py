"""A line as tables. The workbook, the report, the terminal and the pages all show these."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model.line import Placement, Station
from linedesign.model.numbers import readable
from linedesign.model.problem import HeadType, Problem, Settings
from linedesign.studies.curve import Curve, CurveStep
from linedesign.studies.figures import (
    figures,
    idle_spindles,
    illustrative_note,
    output_at,
    percent,
    sides_text,
    times_by_product,
)
from linedesign.studies.takts import rounded_down, rounded_up
from linedesign.studies.words import counted
from linedesign.views.documents.handover import Handover
from linedesign.views.solver_words import notes_of

Cell = str | int | Fraction | None
_ACTIVATION = {
    "sequential": "A station's heads run in turn",
    "parallel": "A station's heads all start together, each on its own side",
    "mixed": "A station's heads run in steps, and those of a step start together on different sides",
}


@dataclass(frozen=True)
class LineTable:
    """A titled table whose numbers are still exact."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    places: int = 2
    """The decimals that are shown."""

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
        ("Stations", found.stations, ""),
        ("Stations with their copies", found.stations_with_copies if has_copies else None, ""),
        ("Spindle heads", found.heads, ""),
        ("Spindle heads with their copies", found.heads_with_copies if has_copies else None, ""),
        ("Utilisation", _percentage(found.utilisation), "%"),
        ("Working time that the whole demand needs", _percentage(found.period_share), "%"),
        ("Warning", handover.shortfall, ""),
        *(("Note", note, "") for note in notes_of(handover.verdict)),
    ]
    return LineTable("Summary", ("Item", "Value", "Unit"), [row for row in rows if row[1] is not None])


def stations(handover: Handover) -> LineTable:
    problem, products = handover.problem, handover.figures.products
    rows = [
        (
            number,
            station.copies if handover.line.extra_copies else None,
            heads_in_order(station),
            max(product.loads[number - 1] for product in products),
            ", ".join(product.name for product in products if number in product.bottlenecks),
            station.price_of_heads(problem),
            " ".join(each.text for each in handover.violations if number in each.stations),
        )
        for number, station in enumerate(handover.line.stations, 1)
    ]
    columns = (
        "Station",
        "Copies",
        "Heads in order",
        timed(problem, "Longest load" + " ÷ copies" * bool(handover.line.extra_copies)),
        "Bottleneck for",
        priced(problem, "Price of heads" + " for one copy" * bool(handover.line.extra_copies)),
        "Broken rules",
    )
    return LineTable("Stations", columns, rows).without_blank_columns()


def heads_in_order(station: Station) -> str:
    """Such as `A + B, C`, where A and B start together."""
    return ", ".join(" + ".join(head.block for head in step) for step in station.steps)


def head_cells(problem: Problem, placement: Placement) -> tuple[Cell, ...]:
    """Name, operations, time, price, idle spindles and description."""
    block = placement.as_block(problem)
    time, cost, description = (block.time, block.cost, block.description) if block else (None, None, "")
    if built := placement.built_head(problem):
        description = built.head_type.description
    idle = ", ".join(idle_spindles(problem, placement))
    return placement.block, ", ".join(placement.operations), time, cost, idle, description


def bill_of_heads(handover: Handover, described: bool = True) -> LineTable:
    """Steps, copies, types and sides have a column only in a line that has any."""
    problem, line = handover.problem, handover.line
    has_steps = any(len(station.steps) < len(station) for station in line.stations)
    rows = []
    for number, position, head in line.placements():
        station = line.stations[number - 1]
        name, performed, time, cost, idle, description = head_cells(problem, head)
        row: dict[str, Cell] = {
            "Station": number,
            "Copies": station.copies if line.extra_copies else None,
            "Position": position,
            "Step": station.step_numbers[position - 1] if has_steps else None,
            "Head": name,
            "Head type": head.head_type,
            "Side": sides_text(problem, head),
            "Operations": performed,
            timed(problem, "Time"): time,
            "Times by product": times_by_product(problem, head),
            priced(problem, "Price of one" if line.extra_copies else "Price"): cost,
            "Idle spindles": idle,
            "Description": description if described else None,
        }
        rows.append(row)
    columns = list(rows[0]) if rows else []
    return LineTable("Bill of heads", columns, [list(row.values()) for row in rows]).without_blank_columns()


def timing(handover: Handover) -> LineTable:
    """When each head works on each product, counted from the start of the transfer."""
    problem = handover.problem
    rows = [
        (product, number, run.step, run.placement.block, run.start, run.end)
        for product in problem.cycle_times
        for number, station in enumerate(handover.line.stations, 1)
        for run in station.schedule(problem, product)
    ]
    columns = ("Product", "Station", "Step", "Head", timed(problem, "Start"), timed(problem, "End"))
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
    columns = (timed(problem, "From takt"), "Output up to", priced(problem, "Cost"), "Stations", "Proof", "Demand")
    # Rounded to 13.12, a takt of 13.125 would be one that the line does not keep.
    return LineTable("Cost curve", columns, rows, places=9).without_blank_columns()


def _proof_of_step(problem: Problem, curve: Curve, step: CurveStep) -> str:
    if curve.proven(step):
        return "proven"
    if until := curve.cheapest_until(step):
        return f"proven cheapest up to {readable(rounded_down(until), problem.settings.time_unit, 9)}"
    return "not proven"


def assumptions(problem: Problem) -> LineTable:
    settings = problem.settings
    sharing = (
        "The products share the period" if settings.period_use == "shared" else "Each product has the whole period"
    )
    available = f"{percent(settings.availability)} available"
    idle = "runs all the same" if settings.idle_blocks == "run" else "is skipped and takes no time"
    rows = {
        "Line": f"Paced, with no buffers. {_ACTIVATION[settings.activation]}; a head's operations run at once.",
        "Data": f"{len(problem.operations)} operations, {len(problem.blocks)} heads in the catalogue, "
        + f"{len(problem.head_types)} head types, " * bool(problem.head_types)
        + f"{len(problem.inclusions)} inclusions, {len(problem.exclusions)} exclusions",
        "Station cost": readable(settings.station_cost, settings.currency),
        "Copies of a station": f"Up to {settings.max_copies}, taking parts in turn, each with all its heads. Dividing "
        f"and joining the flow costs {readable(settings.split_cost, settings.currency)} and takes no time."
        if settings.max_copies > 1
        else "",
        "Built heads": "All spindles of a head advance together, over its longest stroke at its slowest feed. "
        "Whether spindles and heads have room, and the power that they need, is checked only as far as the "
        "exclusions and the spindle limits say."
        if problem.head_types
        else "",
        **{f"Head type {each.name}": _head_type_terms(problem, each) for each in problem.head_types},
        "Heads with times by product": _listed(each.name for each in problem.blocks if each.times),
        "Sides kept off one station": "; ".join(_listed(each.sides) for each in problem.exclusions if each.sides),
        "Most stations": str(settings.max_stations or "No limit"),
        "Most heads on a station": str(settings.max_blocks_per_station or "No limit"),
        "Transfer time": readable(settings.transfer_time, settings.time_unit),
        "Period": f"{_period_text(settings)}, {available}. {sharing}." if settings.period else "",
        "A head that a product does not need": idle.capitalize(),
        "Partly used heads": "Allowed" if settings.partial_blocks else "Not allowed",
        "Required heads": _listed(each.name for each in problem.blocks if each.use == "must"),
        "Banned heads": _listed(each.name for each in problem.blocks if each.use == "never"),
        "Fixed heads": _listed(f"{each.name} on station {each.station}" for each in problem.blocks if each.station),
        "Installed line": f"{len(problem.installed)} heads on {len(problem.installed_stations)} stations; "
        "only the change is priced"
        if problem.installed
        else "",
        "Heads that move for free": _listed(each.block for each in problem.installed if not each.move_cost),
        "Not priced": "Tools, labour, energy, floor space and downtime",
    }
    return LineTable("Assumptions", ("Item", "Assumption"), [row for row in rows.items() if row[1]])


def _period_text(settings: Settings) -> str:
    """In hours where the time unit is too small to think of a year in."""
    assert settings.period
    if settings.time_unit not in ("s", "min"):
        return readable(settings.period, settings.time_unit)
    return readable(settings.period / (3600 if settings.time_unit == "s" else 60), "h")


def _head_type_terms(problem: Problem, head_type: HeadType) -> str:
    currency, unit = problem.settings.currency, problem.settings.time_unit
    terms = [
        f"{readable(head_type.cost, currency)} and {readable(head_type.spindle_cost, currency)} a spindle",
        f"at most {counted(head_type.max_spindles, 'spindle')}" if head_type.max_spindles else "",
        f"{readable(head_type.extra_time, unit)} to approach and return",
        f"for {_listed(head_type.kinds) or 'any kind of operation'}",
    ]
    return "; ".join(filter(None, terms))


def timed(problem: Problem, heading: str) -> str:
    """The heading with the time unit."""
    return with_unit(heading, problem.settings.time_unit)


def priced(problem: Problem, heading: str) -> str:
    """The heading with the currency."""
    return with_unit(heading, problem.settings.currency)


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def _percentage(share: Fraction | None) -> Fraction | None:
    return None if share is None else round(share * 100, 1)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names)
