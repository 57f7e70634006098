"""What a machine builder needs to quote for each built head."""

from dataclasses import dataclass

from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.built_again import as_built
from linedesign.views.documents.line_tables import Cell, LineTable, priced, timed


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
    """One for each built head, in the order of the line, also once it has joined the catalogue."""
    return [
        HeadSheet(head, _facts(problem, head, placement, number, step, station.copies), _operations(problem, head))
        for number, station in enumerate(line.stations, 1)
        for placement, step in zip(station, station.step_numbers, strict=True)
        if (head := as_built(problem, placement))
    ]


def overview(sheets: list[HeadSheet]) -> LineTable:
    """A row for each sheet."""
    rows = [(sheet.head.name, *sheet.facts.values()) for sheet in sheets]
    return LineTable("Built heads", ("Head", *(sheets[0].facts if sheets else ())), rows).without_blank_columns()


def _facts(
    problem: Problem, head: BuiltHead, placement: Placement, station: int, step: int, copies: int
) -> dict[str, Cell]:
    block = placement.as_block(problem)
    return {
        "Head type": head.head_type.name,
        "Station": station,
        "Step": step,
        "Side": ", ".join(head.sides),
        "Spindles": head.spindles,
        "Stroke (mm)": head.stroke,
        "Feed (mm/min)": head.feed,
        timed(problem, "Approach and return"): head.head_type.extra_time,
        timed(problem, "Time in all"): head.time,
        "Operations that set it": ", ".join(each.name for each in head.pacing_operations),
        priced(problem, "Price of one"): block.cost if block else head.price,
        "Quantity": copies,
    }


def _operations(problem: Problem, head: BuiltHead) -> LineTable:
    pacing = head.pacing_operations
    rows = [
        (
            each.name,
            each.description,
            each.kind,
            each.spindles,
            each.stroke,
            each.feed,
            each.min_feed,
            each.time,
            "yes" if each in pacing else "",
        )
        for each in head.operations
    ]
    cutting = ("Stroke (mm)", "Feed (mm/min)", "Least feed (mm/min)", timed(problem, "Time"))
    columns = ("Operation", "Description", "Kind", "Spindles", *cutting, "Sets the time")
    return LineTable("Operations", columns, rows).without_blank_columns()
