"""What a machine builder needs to quote for each built head."""

from dataclasses import dataclass

from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.layout import as_built, mounting, stages_of
from linedesign.views.documents.line_tables import Cell, LineTable, priced, table_of, timed


@dataclass(frozen=True)
class HeadSheet:
    head: BuiltHead
    facts: dict[str, Cell]
    """By heading. Every sheet of a line has the same headings."""
    operations: LineTable

    @property
    def title(self) -> str:
        return f"{self.head.name}: {self.head.head_type.name}"

    def texts(self) -> dict[str, str]:
        """The facts that it has, as people read them."""
        given = {name: fact for name, fact in self.facts.items() if fact is not None and fact != ""}
        return {name: fact if isinstance(fact, str) else readable(fact) for name, fact in given.items()}


def head_sheets(problem: Problem, line: Line) -> list[HeadSheet]:
    """One for each built or fixed head, in the order of the line."""
    sheets = []
    for number, (station, stage) in enumerate(zip(line.stations, stages_of(problem, line), strict=True), 1):
        mounted = mounting(problem, station)
        for placement, step in zip(station, station.step_numbers, strict=True):
            if head := as_built(problem, placement):
                unit, turn = mounted.get(placement, (None, None))
                facts: dict[str, Cell] = {
                    "Head type": head.head_type.name,
                    "Station": number,
                    "Stage": stage.number if stage else None,
                    "Step": None if unit else step,
                    "Turn on turret": turn if unit and unit.is_turret else None,
                    **_terms(problem, head, placement),
                    "Quantity": station.copies,
                }
                sheets.append(HeadSheet(head, facts, _operations(problem, head)))
    return sheets


def overview(sheets: list[HeadSheet]) -> LineTable:
    """A row for each sheet."""
    rows = [(sheet.head.name, *sheet.facts.values()) for sheet in sheets]
    return LineTable("Built heads", ("Head", *(sheets[0].facts if sheets else ())), rows).without_blank_columns()


def _terms(problem: Problem, head: BuiltHead, placement: Placement) -> dict[str, Cell]:
    block = placement.as_block(problem)
    has_passes = any(each.passes > 1 for each in problem.operations)
    return {
        "Side": ", ".join(head.sides),
        "Spindles": head.spindles,
        "Stroke of all passes (mm)" if has_passes else "Stroke (mm)": head.stroke,
        "Feed (mm/min)": head.feed,
        "Power": head.power or None,
        timed(problem, "Approach and return"): head.head_type.extra_time,
        timed(problem, "Time in all"): head.time,
        "Operations that set it": ", ".join(each.name for each in head.pacing_operations),
        priced(problem, "Price of one"): block.cost if block else head.price,
    }


def _operations(problem: Problem, head: BuiltHead) -> LineTable:
    pacing = head.pacing_operations
    rows: list[dict[str, Cell]] = [
        {
            "Operation": each.name,
            "Description": each.description,
            "Kind": each.kind,
            "Tool": each.tool,
            "Spindles": each.spindles,
            "Diameter (mm)": each.diameter,
            "Speed (rpm)": each.spindle_speed,
            "Stroke (mm)": each.stroke,
            "Passes": each.passes if each.passes > 1 else None,
            "Feed (mm/min)": each.feed,
            "Least feed (mm/min)": each.least_feed(problem.settings) or None,
            "Power a spindle": each.power,
            timed(problem, "Time"): each.time,
            "Sets the time": "yes" if each in pacing else "",
        }
        for each in head.operations
    ]
    return table_of("Operations", rows)
