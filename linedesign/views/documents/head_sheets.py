"""What a machine builder needs to quote for each built head."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import readable
from linedesign.model.problem import Operation, Problem
from linedesign.studies.figures import percent
from linedesign.studies.layout import as_built, mounting, stages_of
from linedesign.studies.spindles import FAR_BELOW, as_planned, feed_share, on_head, runs_far_below
from linedesign.studies.words import counted, listed
from linedesign.views.documents.line_tables import Cell, LineTable, priced, table_of, timed

HOW_SPINDLES_RUN = (
    "All spindles of a head advance at its common feed, the least that any is planned for. A tap keeps its pitch and "
    "turns slower; any other tool keeps its speed and takes less a revolution. Power is that of one spindle. On "
    "the head it is estimated in proportion to the feed, and a thin chip takes somewhat more: size drives by the "
    f"planned power. ▼ marks a tool below {percent(FAR_BELOW)} of its planned feed."
)
_CUT = {
    "Feed (mm/min)": ("feed", 1),
    "Speed (rpm)": ("speed", 0),
    "Feed (mm/rev)": ("feed_per_rev", 3),
    "Power (kW)": ("power", 2),
}
"""For each heading, the figure of a `Cut` and its decimals."""
_BETWEEN = ", "
_WORDS = ("Spindle no.", "Operation", "Tool", "Remarks")


@dataclass(frozen=True)
class HeadSheet:
    head: BuiltHead
    facts: dict[str, Cell]
    """By heading. Every sheet of a line has the same headings."""
    operations: LineTable

    @property
    def title(self) -> str:
        return f"{self.head.name}: {self.head.head_type.name}"

    @property
    def slow(self) -> list[Operation]:
        """Those that run far below their planned feed."""
        return [each for each in self.head.operations if runs_far_below(each, self.head.feed)]

    def heading_groups(self) -> list[tuple[str, list[str]]]:
        """The headings of the figures in two rows: a figure, and below it `planned` and `on head`."""
        groups: dict[str, list[str]] = {}
        for column in self.operations.columns:
            figure, _, how = column.partition(_BETWEEN)
            if figure in _CUT:
                groups.setdefault(figure, []).append(how)
            elif column not in _WORDS:
                groups[column] = []
        return list(groups.items())

    def rows_in_two(self) -> Iterator[tuple[dict[str, str], dict[str, str]]]:
        """Each operation's words, and its figures, by heading."""
        for row in self.operations.texts():
            cells = dict(zip(self.operations.columns, row, strict=True))
            yield {name: cells.pop(name) for name in _WORDS if name in cells}, cells

    def narrow_rows(self) -> list[dict[str, str]]:
        """For a screen: the words first, and each figure in one cell, as `planned → on head` if the two differ."""
        rows = []
        for words, cut in self.rows_in_two():
            for title, below in self.heading_groups():
                texts = [cut[f"{title}{_BETWEEN}{how}"] for how in below] or [cut[title]]
                words[title] = " → ".join(dict.fromkeys(texts))
            rows.append(words)
        return rows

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


def slow_tools(sheets: list[HeadSheet]) -> str:
    """A warning that names them all. Blank if there are none."""
    slow = [f"{each.name} on {sheet.head.name}" for sheet in sheets for each in sheet.slow]
    if not slow:
        return ""
    return f"Far below the planned feed: {listed(slow)}. Such a tool may rub. A higher least feed prevents that."


def not_in_plan(sheets: list[HeadSheet]) -> str:
    """Which figures the sheets lack, and what would give them. Blank if they lack none."""
    cutting = [each for sheet in sheets for each in sheet.head.operations if each.feed]
    lacking = {
        "a diameter": sum(not each.diameter for each in cutting),
        "a spindle speed": sum(not as_planned(each).speed for each in cutting),
        "a power": sum(not each.power for each in cutting),
    }
    counts = [f"{what} for {counted(count, 'operation')}" for what, count in lacking.items() if count]
    return f"The plan lacks {listed(counts)}: give them under Operations." if counts else ""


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
        "Planned power (kW)": head.power or None,
        "Most power of its type (kW)": head.head_type.max_power,
        timed(problem, "Approach and return"): head.head_type.extra_time,
        timed(problem, "Time in all"): head.time,
        "Operations that set it": ", ".join(each.name for each in head.pacing_operations),
        priced(problem, "Price of one"): block.cost if block else head.price,
    }


def _pacing(head: BuiltHead, operation: Operation) -> str:
    if operation.time == head.time - head.head_type.extra_time:
        return "sets the time"
    what = {"the feed": operation.feed == head.feed, "the stroke": operation.travel == head.stroke}
    return f"sets {listed(name for name, is_set in what.items() if is_set)}"


def _operations(problem: Problem, head: BuiltHead) -> LineTable:
    """A row for the like spindles of each operation, numbered through the head."""
    rows: list[dict[str, Cell]] = []
    for each, last in zip(head.operations, accumulate(each.spindles for each in head.operations), strict=True):
        planned, real, share = as_planned(each), on_head(each, head.feed), feed_share(each, head.feed)
        remarks = [
            f"▼ only {percent(share)} of its feed" if share and runs_far_below(each, head.feed) else "",
            _pacing(head, each) if len(head.operations) > 1 and each in head.pacing_operations else "",
        ]
        row: dict[str, Cell] = {
            "Spindle no.": f"{last - each.spindles + 1}–{last}" if each.spindles > 1 else str(last),
            "Operation": each.name,
            "Tool": " · ".join(dict.fromkeys(filter(None, (each.tool, each.description)))) or each.kind,
            "Diameter (mm)": each.diameter,
            "Stroke (mm)": each.stroke,
            "Passes": each.passes if each.stroke else None,
            timed(problem, "Time"): each.time,
            "Least feed (mm/min)": round(each.least_feed(problem.settings), 1) or None,
        }
        for heading, (name, places) in _CUT.items():
            for cut, how in ((planned, "planned"), (real, "on head")):
                value = getattr(cut, name)
                row[f"{heading}{_BETWEEN}{how}"] = value and round(value, places)
        rows.append(row | {"Remarks": "; ".join(filter(None, remarks))})
    return replace(table_of("Operations", rows), places=3)
