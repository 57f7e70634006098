"""What a line really makes, as tables and sentences, for the pages, the exports and the terminal."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Estimate, Output
from linedesign.output.losses import Loss, Losses, losses
from linedesign.output.rates import output
from linedesign.output.rule import share_text
from linedesign.output.simulation import MOST_PLACES, TOLERANCE
from linedesign.studies.figures import output_at
from linedesign.studies.words import listed
from linedesign.tables.cells.units import MINUTE, project_unit
from linedesign.views.documents.line_tables import Cell, LineTable, priced, table_of, timed

_MOST_STEPS, _MOST_THINGS = 6, 8


class Step(NamedTuple):
    """A bar of the waterfall, in parts. A total starts at 0."""

    label: str
    start: Fraction
    end: Fraction
    is_total: bool = False


@dataclass(frozen=True)
class OutputReport:
    """For a problem with stops. The line may break rules."""

    problem: Problem
    line: Line

    @cached_property
    def output(self) -> Output:
        return output(self.problem, self.line)

    @cached_property
    def losses(self) -> Losses:
        return losses(self.problem, self.line)

    @property
    def hour(self) -> Fraction | None:
        """In the project's time unit, if that says how long an hour is."""
        unit = project_unit(self.problem.settings.time_unit, "time")
        return 60 * self.problem.settings.units_per_minute if unit and unit.basis == MINUTE.basis else None

    @property
    def span_name(self) -> str:
        """What `parts_at` counts."""
        if self.problem.settings.period:
            return "Parts a period"
        return "Parts an hour" if self.hour else "Parts in 1,000 time units"

    def parts_at(self, time_a_part: Fraction) -> Fraction:
        return self._span * self.problem.settings.availability / time_a_part if time_a_part else Fraction(0)

    @property
    def _span(self) -> Fraction:
        return self.problem.settings.period or self.hour or Fraction(1000)

    @property
    def headline(self) -> str:
        time, needs = self.losses.time_a_part, self.output.demand_needs
        mix = ""
        if len(self.problem.products) > 1:
            mix = " in the demand's mix" if all(each.demand for each in self.problem.products) else " in an even mix"
        text = f"With its stops the line makes {self.parts_text(time)} {self.span_name.lower()}{mix}"
        if self.problem.settings.period and self.hour and time.value:
            text += f", or {readable(self.hour / time.value, places=1)} in an hour of running"
        text += "."
        return f"{text} The demand needs {share_text(needs)}." if needs else text

    def parts_text(self, time: Estimate) -> str:
        """Such as `198,200 ± 400`."""
        value, most, least = map(self.parts_at, time)
        places = 0 if value >= 1000 else 1
        if time.is_exact:
            return readable(value if places else Fraction(int(value)), places=places)
        doubt = max(most - value, value - least)
        return f"{readable(round(value, places))} ± {readable(max(round(doubt, places), Fraction(1, 10**places)))}"

    @property
    def caveats(self) -> list[str]:
        """What a reader must know before relying on the figures."""
        found = []
        if examples := [each.name for each in self.problem.stops if each.illustrative]:
            found.append(f"Illustrative stops, with invented figures: {listed(examples)}. Put in your own.")
        return found + self.simulation_caveats

    @property
    def simulation_caveats(self) -> list[str]:
        found = []
        if self.output.is_unfinished:
            found.append("The simulation has not run to its end. The wider interval reached so far is given.")
        elif any(places > MOST_PLACES for places in self.line.buffers.values()):
            found.append(f"No buffer is simulated with more than {MOST_PLACES:,} places, so the line may make more.")
        elif any(
            max(t.high - t.value, t.value - t.low) > TOLERANCE * t.value for t in self.output.time_a_part.values()
        ):
            found.append(
                f"Some stops are so rare and long that the simulation reached its limit before it was within "
                f"{TOLERANCE:.1%}. Its wider interval is given."
            )
        return found

    @property
    def waterfall(self) -> list[Step]:
        """The parts that the stops cost are shared among them by their time."""
        found, availability = self.losses, self.problem.settings.availability
        running, lost = self.parts_at(found.beat), sum(found.on_one_transfer.values(), Fraction(0))
        steps = [Step("Ideal", Fraction(0), running / availability, True)]
        if availability < 1:
            steps.append(Step("Not available", steps[-1].end, running))
        rows = sorted(((stop.name, time) for stop, time in found.on_one_transfer.items() if time), key=lambda r: -r[1])
        if len(rows) > _MOST_STEPS:
            rows[_MOST_STEPS - 1 :] = [("Other stops", sum((time for _, time in rows[_MOST_STEPS - 1 :]), Fraction(0)))]
        rigid, real = self.parts_at(found.beat + lost), self.parts_at(found.time_a_part.value)
        for name, time in rows:
            steps.append(Step(name, steps[-1].end, steps[-1].end - (running - rigid) * time / lost))
        if self.line.buffers:
            steps.append(Step("Won back by buffers", rigid, real))
        return [*steps, Step("Real", Fraction(0), real, True)]

    def sheets(self) -> list[LineTable]:
        return [self.products(), self.steps(), self.costliest(), self.sections()]

    def products(self) -> LineTable:
        problem, rows = self.problem, []
        for product in problem.products:
            time = self.output.time_a_part[product.name]
            row: dict[str, Cell] = {
                "Product": product.name,
                "Demand": product.demand,
                timed(problem, "Time a part"): time.value,
                "95% interval": None if time.is_exact else f"{readable(time.low)} to {readable(time.high)}",
                "Parts an hour of running": round(self.hour / time.value, 1) if self.hour and time.value else None,
                "Parts a period, made alone": output_at(problem.working_time, time.value),
            }
            rows.append(row)
        return table_of("Real output", rows)

    def steps(self) -> LineTable:
        places = 0 if self.waterfall[0].end >= 1000 else 1
        rows = [(each.label, round(each.end - each.start, places)) for each in self.waterfall]
        return LineTable("From ideal to real", ("Step", self.span_name), rows, places)

    def costliest(self) -> LineTable:
        rows: list[dict[str, Cell]] = [
            {
                "Stop": each.stop.name,
                "Station": each.station,
                "At": _thing(each),
                "Stops in 1,000 parts": each.stops * 1000,
                timed(self.problem, "Time lost a part"): each.time,
            }
            for each in self.losses.things[:_MOST_THINGS]
        ]
        return table_of("Costliest stops", rows)

    def sections(self) -> LineTable:
        problem, rows = self.problem, []
        for stations, *times in self.losses.sections:
            shares = (round(100 * each / (sum(times) or 1), 1) for each in times)
            places = self.line.buffers.get(stations.stop - 1)
            row: dict[str, Cell] = {
                "Stations": f"{stations.start} to {stations.stop - 1}" if len(stations) != 1 else str(stations.start),
                timed(problem, "Beat"): times[0],
                **dict(zip(("Working (%)", "Stopped (%)", "Starved (%)", "Blocked (%)"), shares, strict=True)),
                "Places behind it": places,
                priced(problem, "Buffer bought new"): problem.settings.cost_of_buffer(places) or None,
            }
            rows.append(row)
        return table_of("Sections", rows)


def _thing(loss: Loss) -> str:
    match loss.stop.at:
        case "station":
            return "the station"
        case "turret":
            return f"{loss.thing} turret".strip()
        case "head":
            return f"head {loss.thing}"
        case "tool":
            return f"tools of {loss.thing}"
