"""A line as cards, one for each station: the plain data that the board draws."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from linedesign.model.checker import check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.numbers import readable
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.studies.figures import idle_spindles, sides_text, times_by_product
from linedesign.studies.hand_edits import unit_by_unit
from linedesign.studies.layout import clamped_anew, mounting, stages_of, unit_name
from linedesign.studies.reconfiguration.work_order import WorkItem, WorkOrder
from linedesign.studies.takts import against_takt
from linedesign.studies.why_not.causes import pin_text

Card = dict[str, Any]
# With more products than this, a card shows those that load its station most.
MOST_LOADS = 4


def station_cards(problem: Problem, line: Line, marks: Mapping[str, str] | None = None) -> list[Card]:
    """`marks` gives a word to show on some heads, by name."""
    of_station, of_head = defaultdict(list), defaultdict(list)
    for violation in check(problem, line):
        for number in violation.stations:
            of_station[number].append(violation.text)
        for name in violation.blocks:
            of_head[name].append(violation.text)
    cards = []
    stages, anew = stages_of(problem, line), clamped_anew(problem, line)
    for number, station in enumerate(unit_by_unit(problem, line).stations, 1):
        mounted, stage = mounting(problem, station), stages[number - 1]
        heads = [
            {
                **_head(problem, each),
                "step": step,
                "unit": unit_name(mounted[each][0]) if mounted else "",
                "faults": of_head[each.block],
                "mark": (marks or {}).get(each.block, ""),
            }
            for each, step in zip(station, station.step_numbers, strict=True)
        ]
        card = {
            "title": f"Station {number}",
            "stage": "" if stage is None else f"Stage {stage.number}{', clamped anew' if anew[number - 1] else ''}",
            "mark": "" if station.buffer is None else f"buffer {station.buffer}",
            "copies": station.copies,
            "faults": of_station[number],
            "loads": _loads(problem, station),
            "heads": heads,
        }
        cards.append(card)
    return cards


def cards_before(problem: Problem, installed: Line, order: WorkOrder | None) -> list[Card]:
    """The installed line under its own station numbers, with what the work order does to it."""
    steps = order.changes if order else ()
    words = {"move": "move to new station {0.new_station}", "remove": "remove", "remove copy": "remove a copy"}
    retired = {step.old_station for step in steps if step.action == "retire station"}
    cards = station_cards(problem, installed, _marks(steps, words))
    title = "Old station" if order else "Station"
    return [
        {**card, "title": f"{title} {number}", "mark": "retire" if number in retired else ""}
        for number, card in zip(problem.installed_stations, cards, strict=True)
    ]


def cards_after(problem: Problem, line: Line, order: WorkOrder) -> list[Card]:
    """The new line, marked with what the work order buys and moves."""
    marks = _marks(order.steps, {"move": "move from old station {0.old_station}", "buy": "buy"})
    for step in order.steps:
        if step.action == "buy" and any(entry.block == step.block for entry in problem.installed):
            marks[step.block] += " more"
    cards = station_cards(problem, line, marks)
    for number, (card, origin) in enumerate(zip(cards, price(problem, line).origins, strict=True), 1):
        card |= {"title": f"New station {number}", "mark": f"old {origin}" if origin else "added"}
        if origin and card["copies"] > problem.installed_copies[origin]:
            card["mark"] = f"duplicate {card['mark']}"
    return cards


def _marks(steps: Iterable[WorkItem], words: Mapping[str, str]) -> dict[str, str]:
    """For each head, the words for all that is done to it."""
    marks = defaultdict(list)
    for step in steps:
        if step.action in words:
            marks[step.block].append(words[step.action].format(step))
    return {block: ", ".join(each) for block, each in marks.items()}


def _loads(problem: Problem, station: Station) -> list[dict[str, Any]]:
    takts = problem.cycle_times
    times = {product: station.cycle_time(problem, product) for product in takts}
    busiest = sorted(takts, key=lambda product: -times[product] / takts[product])[:MOST_LOADS]
    return [
        {
            "product": product,
            "text": " / ".join(against_takt(time, takts[product], problem.settings.time_unit)),
            "share": float(time / takts[product]),
            "over": time > takts[product],
        }
        for product, time in times.items()
        if product in busiest
    ]


def _head(problem: Problem, placement: Placement) -> dict[str, Any]:
    block, settings, known = (
        placement.as_block(problem),
        problem.settings,
        problem.operation_named,
    )
    described = (f"{name} {known[name].description}" if name in known else name for name in placement.operations)
    price_tag = f"{readable(block.cost, settings.currency)} {block.description}" if block else ""
    return {
        "name": placement.block,
        "time": readable(block.time, settings.time_unit) if block else "",
        "about": " · ".join(
            filter(
                None,
                (
                    block.head_type if block else placement.head_type,
                    sides_text(problem, placement),
                    times_by_product(problem, placement),
                ),
            )
        ),
        "built": placement.head_type is not None,
        "operations": list(placement.operations),
        "idle": ", ".join(idle_spindles(problem, placement)),
        "pin": pin_text(block) if block and (block.use or block.station) else "",
        "details": "\n".join(each.strip() for each in (price_tag, *described)),
    }
