"""Every number of a project: read in the light of its column, brought to one unit, and held to its range."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.errors import Phrase, Term
from linedesign.model.numbers import decimal_text
from linedesign.tables import limits
from linedesign.tables.cells.measures import measure_unit
from linedesign.tables.cells.numerals import Mark, Numeral, UnreadableError, marks_used, numeral
from linedesign.tables.cells.units import HOUR, MINUTE, SECOND, Unit, is_pieces, project_unit, unit_named
from linedesign.tables.checking.findings import Cell, Findings, set_advice
from linedesign.tables.schema import MEASURES, Column

Entry = tuple[Cell, Column]

_POSITIVE: tuple[str, ...] = ("cycle_time", "period", "availability", "feed", "diameter", "cutting_speed", "speed")
_POSITIVE += ("feed_per_rev", "feed_per_tooth", "tool_life", "mtbf", "parts", "duration")
_POSITIVE += ("write_off", "cnc_availability", "cnc_feed_factor")
_LEAST_MM_OF_A_MACHINE = 100
_SCALED_TIMES = ("time", "transfer_time", "extra_time", "index_time")
_HUNDREDS = re.compile(r"\d{3}|\d+\.\d{3},")
_EXAMPLES = {
    "time": "12.5, 12.5 s, 2 min or 8 h",
    "money": "1250 or 1250 EUR",
    **{kind: f"12 or 12 {unit}" for kind, unit in MEASURES.items()},
    "feed": "300 or 300 mm/min; a feed a revolution has a column of its own",
}
_NEAR = 7
"""The two readings of 1:30 are 60 times apart, so at most one is within this factor of any value."""


@dataclass(frozen=True)
class _Amount:
    cell: Cell
    column: Column
    value: Fraction
    unit: Unit | None
    clock: bool = False


class Quantities:
    """`values` has the number in each cell that could be read, in the project's units."""

    def __init__(self, columns: Iterable[Sequence[Entry]], labels: Mapping[str, str], findings: Findings):
        self.labels = dict(labels)
        """The project's unit for `time` and for `money`: as it is set, or else as the cells state it."""
        self.values: dict[Cell, Fraction] = {}
        self._findings = findings
        amounts = [amount for entries in columns for amount in self._read_column(entries)]
        bases = {kind: self._base_unit(kind, amounts) for kind in self.labels}
        of_plan = [each for each in amounts if each.cell.table != "line"]
        self._doubt_plain_travel([each for each in of_plan if each.column.kind in ("length", "feed")])
        rounded = []
        for amount in amounts:
            try:
                exact = _in_range(_converted(amount, bases.get(amount.column.kind)), amount)
            except UnreadableError as error:
                findings.fault(amount.cell, *error.args)
                continue
            self.values[amount.cell] = _rounded(exact, amount.column)
            if self.values[amount.cell] != exact:
                rounded.append(amount)
        if rounded:
            self._report_rounding(rounded)

    def _report_rounding(self, amounts: list[_Amount]) -> None:
        ways = {"time": "times are rounded up to", "money": "prices are rounded to the nearest, at"}
        kinds = dict.fromkeys(each.column.kind for each in amounts)
        how = " and ".join(f"{ways[kind]} {limits.ROUNDED_DECIMALS[kind]} decimals" for kind in kinds)
        first = amounts[0].cell
        count = "One cell has" if len(amounts) == 1 else f"{len(amounts):,} cells have"
        message = (
            f"{count} over {limits.DECIMALS} decimals. Such {how}: this one to {decimal_text(self.values[first])}."
        )
        remedy = "Times that fill a cycle exactly may then not fit; in a smaller unit they can be exact."
        self._findings.warn(first, message, remedy if "time" in kinds else "")

    def _read_column(self, entries: Sequence[Entry]) -> list[_Amount]:
        parsed = []
        for cell, column in entries:
            try:
                written = numeral(cell.text)
                parsed.append((cell, column, written, self._unit(written, column)))
            except UnreadableError as error:
                self._findings.fault(cell, *error.args)
        marks = marks_used(written for _, _, written, _ in parsed)
        hundreds = "," in marks and any(_HUNDREDS.match(written.digits) for _, _, written, _ in parsed)
        amounts, undecided = [], []
        for cell, column, written, unit in parsed:
            try:
                if not written.is_clock:
                    mark = self._decimal_mark((cell, column), written, marks, hundreds) if written.two_ways else "."
                    amounts.append(_Amount(cell, column, written.value(mark), unit))
                elif len(readings := _clock_readings(written, column, unit)) == 1:
                    amounts.append(_Amount(cell, column, readings[0], SECOND, clock=True))
                else:
                    undecided.append((cell, column, readings))
            except UnreadableError as error:
                self._findings.fault(cell, *error.args)
        self._doubt_whole_minutes([cell for cell, column, _, _ in parsed if column.name == "time"])
        return amounts + self._decide_clocks(undecided, amounts) if undecided else amounts

    def _doubt_plain_travel(self, amounts: list[_Amount]) -> None:
        plain = [each.cell for each in amounts if not each.unit]
        if plain and any(each.unit and each.unit.size != 1 for each in amounts):
            self._findings.warn(plain[0], "Strokes and feeds without a unit are read as mm, and mm a minute.")

    def _doubt_whole_minutes(self, cells: list[Cell]) -> None:
        if len(cells) > 1 and all(cell.text.count(":") == 2 and cell.text.endswith(":00") for cell in cells):
            message = "Every time is whole minutes. A spreadsheet takes a typed 1:30 for an hour and a half."
            self._findings.warn(cells[0], message, "If 90 s were meant, type 0:01:30 or 90 s.")

    def _unit(self, written: Numeral, column: Column) -> Unit | None:
        label = self.labels.get(column.kind, "")
        if not written.unit:
            return None
        if column.name == "tool_life":
            if unit_named(written.unit, "") != MINUTE:
                raise UnreadableError(
                    "A tool life is in minutes of cutting.", "Write one number, such as 45 or 45 min."
                )
            return None
        unit = measure_unit(written.unit, column.kind) if column.kind in MEASURES else unit_named(written.unit, label)
        if unit and unit.kind == column.kind:
            return unit
        if written.unit.casefold() == label.casefold() or (column.kind == "number" and is_pieces(written.unit)):
            return None
        example = _EXAMPLES.get(column.kind, "12")
        raise UnreadableError(
            f'This is not a number, or "{written.unit}" is not a unit for {column.name}.',
            f"Write one number, such as {example}.",
        )

    def _decimal_mark(self, entry: Entry, written: Numeral, marks: set[Mark], has_hundreds: bool) -> Mark:
        """For digits such as 1,250 or 1.250."""
        cell, column = entry
        own, whole = written.shown_mark, written.as_thousands
        if marks == {own}:
            return own
        # One pasted 1,5 must not turn a time of 10.001 into 10001.
        pasted = own == "." and column.name == "time" and not has_hundreds
        if len(marks) == 1 and not pasted:
            self._findings.warn(cell, f"Read as {whole}, going by the rest of the column.")
            return next(iter(marks))
        if marks or own == "," or (written.unit and column.kind == "money"):
            raise UnreadableError(*written.ambiguity())
        if column.kind in ("money", "number", "feed", "speed"):
            self._findings.warn(cell, "The point is read as a decimal point.", f"If {whole} is meant, write that.")
        return own

    def _decide_clocks(
        self, undecided: list[tuple[Cell, Column, tuple[Fraction, ...]]], amounts: list[_Amount]
    ) -> list[_Amount]:
        """Read 1:30 as m:ss or as h:mm, whichever alone brings such cells near the rest of their column."""
        base = project_unit(self.labels["time"], "time")
        # The settings share a column, but a period says nothing about a transfer time.
        others = [each for each in amounts if each.cell.table != "line" and each.value]
        seconds = [each.value * unit.size for each in others if (unit := each.unit or base)]
        low, high = min(seconds, default=Fraction(0)) / _NEAR, max(seconds, default=Fraction(0)) * _NEAR
        near = [way for way in (0, 1) if any(low <= readings[way] <= high for _, _, readings in undecided)]
        if len(near) == 1:
            return [_Amount(cell, column, each[near[0]], SECOND, True) for cell, column, each in undecided]
        for cell, _, _ in undecided:
            self._findings.fault(
                cell,
                "This is ambiguous: it could be minutes and seconds, or hours and minutes.",
                Phrase(f"Write {cell.text} min or {cell.text} h", Term("aside", ", or choose on the Import page"), "."),
            )
        return []

    def _base_unit(self, kind: str, amounts: list[_Amount]) -> Unit | None:
        """The unit of the numbers that state none."""
        if named := project_unit(self.labels[kind], kind):
            return named
        own = [each for each in amounts if each.column.kind == kind and each.value]
        stated = sorted((each for each in own if each.unit), key=lambda each: each.cell.table != "blocks")
        bare = [each for each in own if not each.unit]
        if not stated or not (base := stated[0].unit):
            return None
        setting = "time_unit" if kind == "time" else "currency"
        if bare and not _can_share_unit(stated, bare):
            self._findings.fault(
                stated[0].cell,
                Phrase("This has a unit, but ", _place(bare[0].cell), " has none, so the two cannot be compared."),
                set_advice(setting, " to the unit of the plain numbers."),
            )
        elif bare and kind == "time":
            message = Phrase(
                f"Times without a unit are taken to be in {base.name}, as in ", _place(stated[0].cell), "."
            )
            self._findings.warn(bare[0].cell, message, set_advice(setting, " to say so."))
        self.labels[kind] = self.labels[kind] or base.name
        return base


def _can_share_unit(stated: list[_Amount], bare: list[_Amount]) -> bool:
    """Plain numbers may take the one unit that is stated, if all the heads have it or it is the usual one."""
    units = {each.unit for each in stated if each.unit}
    usual = all(unit == SECOND or (unit.kind == "money" and unit.size == 1) for unit in units)
    if stated[0].column.kind == "money":
        return usual
    heads_have_it = all(each.cell.table not in ("blocks", "times") for each in bare)
    clock_elsewhere = any(each.clock and each.cell.table not in ("blocks", "times") for each in stated)
    return len(units) == 1 and (heads_have_it or (usual and not clock_elsewhere))


def _place(cell: Cell) -> Phrase:
    return Phrase(f"row {cell.row} of ", Term("table", cell.table))


def _clock_readings(written: Numeral, column: Column, unit: Unit | None) -> tuple[Fraction, ...]:
    if column.kind != "time":
        raise UnreadableError("This is a time of day or a duration, not a number.", "Write a number.")
    readings = written.clock_readings()
    if unit is None:
        return readings
    return readings[-1:] if unit == HOUR else readings[:1]


def _converted(amount: _Amount, base: Unit | None) -> Fraction:
    unit = amount.unit
    if unit is None or not amount.value:
        return amount.value
    if base is None:
        return amount.value * unit.size
    if unit.basis != base.basis:
        setting = "currency" if unit.kind == "money" else "time unit"
        raise UnreadableError(
            f"This is in {unit.name}, but the project's {setting} is {base.name}, and no rate is known.",
            f"Convert it to {base.name}.",
        )
    return amount.value * unit.size / base.size


def _in_range(value: Fraction, amount: _Amount) -> Fraction:
    name, kind = amount.column.name, amount.column.kind
    largest = limits.LARGEST_BLOCK_TIME if name in _SCALED_TIMES else limits.LARGEST_NUMBER
    if abs(value.numerator) > largest * value.denominator:
        raise UnreadableError(
            Phrase("The ", amount.cell.term, " is out of range."), f"The limit is {largest:,}; use a larger unit."
        )
    least = 0 if name in ("stage", "buffer", "max_buffer") else 1
    if kind == "count" and (value.denominator != 1 or value < least):
        message = Phrase("The ", amount.cell.term, f" must be a whole number, {least} or more.")
        raise UnreadableError(message, "Correct it.")
    if name in _POSITIVE and value <= 0:
        raise UnreadableError(Phrase("The ", amount.cell.term, " must be more than 0."), "Correct it.")
    if value.numerator < 0 and name != "removal_cost":
        raise UnreadableError(Phrase("The ", amount.cell.term, " cannot be negative."), "Write 0 or more.")
    if kind == "share" and value > 1:
        raise UnreadableError(Phrase("The ", amount.cell.term, " is at most 1."), "Write a share such as 0.85, or 85%.")
    if name == "offer_margin" and value == 1:
        message = Phrase("The ", amount.cell.term, " is a share of the price, so it is below 100%.")
        raise UnreadableError(message, "For twice the cost, write 50%.")
    if name in ("station_pitch", "unit_length") and value < _LEAST_MM_OF_A_MACHINE:
        message = Phrase("The ", amount.cell.term, f" is in mm, and at least {_LEAST_MM_OF_A_MACHINE}.")
        raise UnreadableError(message, "Write a length such as 2400, or 2.4 m.")
    if not _is_scaled(amount.column) and 10**limits.FINE_DECIMALS % amount.value.denominator:
        message = Phrase("The ", amount.cell.term, f" has more than {limits.FINE_DECIMALS} decimals.")
        raise UnreadableError(message, "Round it.")
    return value


def _is_scaled(column: Column) -> bool:
    return column.kind == "money" or column.name in _SCALED_TIMES


def _rounded(value: Fraction, column: Column) -> Fraction:
    """A time goes up, so that a line which fits the rounded times fits the true ones."""
    if not _is_scaled(column) or not 10**limits.DECIMALS % value.denominator:
        return value
    scale = 10 ** limits.ROUNDED_DECIMALS[column.kind]
    if column.kind == "money":
        return Fraction(round(value * scale), scale)
    # Past 14 digits a calculated number is noise: 0.30000000000000004 is 0.3, and must not go up.
    return Fraction(math.ceil(Fraction(f"{float(value):.14g}") * scale), scale)
