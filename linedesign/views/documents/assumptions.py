"""What a line was designed under, for the person who signs for it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from linedesign.model.numbers import readable
from linedesign.model.problem import Activation, HeadType, Problem, Settings, Stage
from linedesign.studies.figures import percent
from linedesign.studies.words import counted, listed
from linedesign.views.documents.line_tables import LineTable

_ACTIVATION: dict[Activation, str] = {
    "sequential": "A station's heads run in turn",
    "parallel": "A station's heads all start together, each on its own side",
    "mixed": "A station's heads run in steps, and those of a step start together on different sides",
    "by_side": "A station has one unit on each side that it works, and its units work at once",
}
WITHOUT_STOPS = "The output leaves out breakdowns and tool changes, except as far as the availability stands for them."
HOW_STOPS_COME = (
    "Stops come at random (a Poisson process), and their lengths are exponential. Nothing wears while it stands, a "
    "stop of one copy stops its whole section, and no part is scrapped. Each product is taken to be made alone, with "
    "no time to change over. A line with buffers is simulated, with a 95% confidence interval."
)
_HOW_HEADS_WORK = (
    "All spindles of a head advance together, over its longest stroke at its slowest feed. A stroke is all the travel "
    "at the feed: nothing is added for a tool's point or an overrun. Operations that are ordered, one before the "
    "other, are kept on separate heads."
)


def assumptions(problem: Problem, more: Mapping[str, str] | None = None) -> LineTable:
    """Only those that bear on this problem, and after them any `more`."""
    settings = problem.settings
    rows = {
        "Line": _pacing(settings),
        **_stops(problem),
        **_buffers(settings),
        "Assumed for the plan, not given in it": " ".join(settings.assumptions),
        "Order": _order(problem),
        "Data": _data(problem),
        "Station cost": readable(settings.station_cost, settings.currency),
        **_copies(settings),
        **(_units(settings) if settings.activation == "by_side" else {}),
        **{f"Stage {stage.number}": _stage_terms(problem, stage) for stage in problem.all_stages},
        **(_built_heads(problem) if problem.head_types else {}),
        "Heads with times by product": _all(each.name for each in problem.blocks if each.times),
        "Sides kept off one station": "; ".join(_all(each.sides) for each in problem.exclusions if each.sides),
        "Most stations": str(settings.max_stations or "No limit"),
        "Most heads on a station": str(settings.max_blocks_per_station or "No limit"),
        "Transfer time": readable(settings.transfer_time, settings.time_unit),
        "Period": _period(settings),
        "A head that a product does not need": "Runs all the same"
        if settings.idle_blocks == "run"
        else "Is skipped and takes no time",
        "Partly used heads": "Allowed" if settings.partial_blocks else "Not allowed",
        **_pins(problem),
        **(_installed(problem) if problem.installed else {}),
        "Not priced": "The line's cost leaves out tools, labour, energy, floor space and downtime",
        **(more or {}),
    }
    return _table(rows)


def assumptions_for_customer(problem: Problem) -> LineTable:
    """Those on which the cycle time and the output rest. None speaks of a price, or of the choices that were open."""
    settings = problem.settings
    has_turrets = settings.activation == "by_side" and settings.max_heads_per_side > 1
    extras = sorted({each.extra_time for each in problem.head_types})
    extra = " to ".join(dict.fromkeys(readable(each, settings.time_unit) for each in extras[:1] + extras[-1:]))
    built = f"Their times are calculated from the plan, with {extra} to approach and return. {_HOW_HEADS_WORK}"
    rows = {
        "Line": _pacing(settings),
        "Period": _period(settings),
        "Transfer time": readable(settings.transfer_time, settings.time_unit)
        if settings.transfer_time
        else "None is allowed for: moving and clamping the part would add to every cycle.",
        "Turrets": f"{readable(settings.index_time, settings.time_unit)} to index before each head." * has_turrets,
        "Heads": built * any(each.feed for each in problem.operations) * bool(problem.head_types),
        "Passes": _passes(problem),
        "Assumed for the plan, not given in it": " ".join(settings.assumptions),
        "Order": _order(problem),
        "Variants": "No time is allowed for changing over." * (len(problem.products) > 1),
        **_stops(problem),
        "Room": "The layout is schematic. It does not show that units, spindles and fixtures clear each other.",
    }
    return _table(rows)


def _table(rows: dict[str, str]) -> LineTable:
    return LineTable("Assumptions", ("Item", "Assumption"), [row for row in rows.items() if row[1]])


def _order(problem: Problem) -> str:
    """A plan without one gives a cheap line that cannot work."""
    is_open = problem.head_types and len(problem.operations) > 1 and not problem.arcs
    return "None is given, so any operation may come first: a tap may precede its drill." if is_open else ""


def _pacing(settings: Settings) -> str:
    paced = "Paced, with no buffers" if settings.max_buffer is None else "Paced from each buffer to the next"
    return f"{paced}. {_ACTIVATION[settings.activation]}; a head's operations run at once."


def _stops(problem: Problem) -> dict[str, str]:
    settings = problem.settings
    rows = {"Stops": HOW_STOPS_COME if problem.stops else WITHOUT_STOPS}
    for stop in problem.stops:
        often = "after each tool's life"
        if stop.parts or stop.mtbf:
            time = _span(settings, stop.mtbf or Fraction(0)) + " of cutting" * (stop.at == "tool")
            often = f"once in {readable(stop.parts, 'parts') if stop.parts else time}"
        things = f"{stop.at} of {_all(stop.only)}" if stop.only else stop.at
        duration = _span(settings, stop.duration)
        cost = f", at {readable(stop.cost, settings.currency)}" if stop.cost else ""
        rows[f"Stop: {stop.name}"] = (
            f"Each {things}, {often}, for {duration}{cost}" + " (illustrative)" * stop.illustrative
        )
    return rows


def _span(settings: Settings, time: Fraction) -> str:
    """In whole hours or minutes, if it is that."""
    seconds = {"s": 1, "min": 60}.get(settings.time_unit, 0) * time
    whole = (readable(seconds / size, unit) for unit, size in (("h", 3600), ("min", 60)) if seconds % size == 0)
    return (seconds and next(whole, "")) or readable(time, settings.time_unit)


def _buffers(settings: Settings) -> dict[str, str]:
    if settings.max_buffer is None:
        return {}
    return {
        "Buffers": f"Up to {counted(settings.max_buffer, 'place')}, at "
        f"{readable(settings.buffer_cost, settings.currency)} and "
        f"{readable(settings.buffer_place_cost, settings.currency)} a place. Parts pass them in no time."
    }


def _data(problem: Problem) -> str:
    counts = [f"{len(problem.operations)} operations", f"{len(problem.blocks)} heads in the catalogue"]
    if problem.head_types:
        counts.append(f"{len(problem.head_types)} head types")
    return _all([*counts, f"{len(problem.inclusions)} inclusions", f"{len(problem.exclusions)} exclusions"])


def _copies(settings: Settings) -> dict[str, str]:
    if settings.max_copies == 1:
        return {}
    return {
        "Copies of a station": f"Up to {settings.max_copies}, taking parts in turn, each with all its heads. Dividing "
        f"and joining the flow costs {readable(settings.split_cost, settings.currency)} and takes no time."
    }


def _units(settings: Settings) -> dict[str, str]:
    most = settings.max_sides_per_station
    limit = f"At most {most} on a station" if most else "Any number on a station"
    turrets = "None: a unit carries one head."
    if settings.max_heads_per_side > 1:
        turrets = (
            f"A unit may carry up to {settings.max_heads_per_side} heads on a turret, which costs "
            f"{readable(settings.turret_cost, settings.currency)} more and takes "
            f"{readable(settings.index_time, settings.time_unit)} to index before each head that runs."
        )
    return {
        "Units": f"{limit}, at {readable(settings.unit_cost, settings.currency)} each. "
        "Whether they have room beside each other is not checked.",
        "Turrets": turrets,
    }


def _stage_terms(problem: Problem, stage: Stage) -> str:
    own = [each.name for each in problem.operations if each.stage == stage.number]
    terms = [
        stage.description,
        "a new clamping" if stage.new_clamping else "the same clamping",
        f"reaches {_all(stage.sides) or 'all sides'}",
        f"must do {listed(own)}" if own else "",
        f"costs {readable(stage.cost, problem.settings.currency)}" if stage.cost else "",
    ]
    return "; ".join(filter(None, terms))


def _built_heads(problem: Problem) -> dict[str, str]:
    settings = problem.settings
    least_feed = "An operation may run at any lower feed, unless it has a least feed of its own."
    if settings.min_feed_share:
        least_feed = (
            f"No operation runs below {percent(settings.min_feed_share)} of its feed, "
            "unless it has a least feed of its own."
        )
    products = "A head may carry operations of different products."
    if not settings.heads_mix_products:
        products = "All operations of a head are for the same products."
    return {
        "Built heads": f"{_HOW_HEADS_WORK} "
        "Whether spindles and heads have room, and the power that they need, is checked only as far as the "
        "exclusions and the limits of the head types say.",
        "Least feed": least_feed if any(each.feed for each in problem.operations) else "",
        "Products on a head": products if len(problem.products) > 1 else "",
        "Passes": _passes(problem),
        **{f"Head type {each.name}": _head_type_terms(settings, each) for each in problem.head_types},
    }


def _passes(problem: Problem) -> str:
    alike = defaultdict(list)
    for operation in problem.operations:
        if operation.passes > 1:
            alike[operation.passes].append(operation.name)
    counts = "; ".join(f"{passes} for {_operations(names)}" for passes, names in sorted(alike.items()))
    sentences = [f"The stroke counts once for each pass, and a tap's return is a pass: {counts}."] if counts else []
    taps = [
        each.name for each in problem.operations if each.kind.casefold() == "tap" and each.stroke and each.passes == 1
    ]
    if taps:
        sentences.append(f"No return at the feed is counted for a tap with one pass: {_all(taps)}.")
    return " ".join(sentences)


def _operations(names: list[str]) -> str:
    return f"operation{'s' * (len(names) > 1)} {listed(names)}"


def _head_type_terms(settings: Settings, head_type: HeadType) -> str:
    currency = settings.currency
    terms = [
        f"{readable(head_type.cost, currency)} and {readable(head_type.spindle_cost, currency)} a spindle",
        f"at most {counted(head_type.max_spindles, 'spindle')}" if head_type.max_spindles else "",
        f"a power of at most {readable(head_type.max_power)}" if head_type.max_power is not None else "",
        f"{readable(head_type.extra_time, settings.time_unit)} to approach and return",
        f"for {_all(head_type.kinds) or 'any kind of operation'}",
        "never on a turret" if settings.activation == "by_side" and not head_type.on_turret else "",
    ]
    return "; ".join(filter(None, terms))


def period_length(settings: Settings) -> str:
    """In hours where the time unit is too small to think of a year in. Blank without a period."""
    if settings.period and settings.time_unit in ("s", "min"):
        return readable(settings.period / (3600 if settings.time_unit == "s" else 60), "h")
    return readable(settings.period, settings.time_unit) if settings.period else ""


def _period(settings: Settings) -> str:
    if not (length := period_length(settings)):
        return ""
    use = "The products share the period" if settings.period_use == "shared" else "Each product has the whole period"
    return f"{length}, {percent(settings.availability)} available. {use}."


def _pins(problem: Problem) -> dict[str, str]:
    blocks = problem.blocks
    return {
        "Required heads": _all(each.name for each in blocks if each.use == "must"),
        "Banned heads": _all(each.name for each in blocks if each.use == "never"),
        "Heads fixed to a station": _all(f"{each.name} on station {each.station}" for each in blocks if each.station),
    }


def _installed(problem: Problem) -> dict[str, str]:
    return {
        "Installed line": f"{len(problem.installed)} heads on {len(problem.installed_stations)} stations; "
        "only the change is priced",
        "Heads that move for free": _all(each.block for each in problem.installed if not each.move_cost),
    }


def _all(names: Iterable[str]) -> str:
    return ", ".join(names)
