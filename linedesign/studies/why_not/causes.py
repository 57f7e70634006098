"""Each rule in the user's words, with the table and row that it came from."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from fractions import Fraction

from linedesign.family.buildable import Buildable
from linedesign.model.conflict import Cause
from linedesign.model.numbers import readable
from linedesign.model.problem import Arc, Block, Exclusion, Problem
from linedesign.studies.probing.prober import usable_blocks
from linedesign.studies.probing.rules import Rule, rows_of
from linedesign.studies.words import counted, listed
from linedesign.tables.schema import SETTINGS, TABLES

_PLACE = re.compile(rf"\(({'|'.join(TABLES)}), (rows? \d[\d, ]*(?:and [\d,]+(?: more)?)?)\)")


def cause_of(problem: Problem, rule: Rule) -> Cause:
    """For a rule of one row."""
    match rule.kind:
        case "setting":
            return Cause("line", problem.settings.rows.get(rule.setting, 0), _setting(problem, rule.setting))
        case "cycle_time":
            product = problem.products[rule.index]
            allowed = seconds(problem, problem.cycle_times[product.name])
            source = "" if product.cycle_time is not None else ", for its demand"
            most = problem.settings.max_copies
            copies = f", or {most} times that with {most} copies" if most > 1 else ""
            return Cause("products", product.row, f"{product.name} allows {allowed} on each station{source}{copies}")
        case "pin":
            block = problem.blocks[rule.index]
            return Cause("blocks", block.row, f"Head {block.name} is {pin_text(block)}")
        case "inclusion":
            inclusion = problem.inclusions[rule.index]
            text = f"Operations {listed(map(quoted, inclusion.operations))} must share a {inclusion.scope}"
            return Cause("inclusions", inclusion.row, text)
        case "arc":
            return _precedence(problem, problem.arcs[rule.index : rule.index + rule.size])
        case "exclusion":
            exclusion = problem.exclusions[rule.index]
            return Cause("exclusions", exclusion.row, _exclusion(exclusion))
        case "stage":
            operation = problem.operations[rule.index]
            return Cause(
                "operations", operation.row, f"Operation {quoted(operation.name)} is in stage {operation.stage}"
            )
        case "reach":
            stage = problem.stages[rule.index]
            return Cause("stages", stage.row, f"Stage {stage.number} reaches only {listed(map(quoted, stage.sides))}")
        case "turret":
            head_type = problem.head_types[rule.index]
            return Cause("head_types", head_type.row, f"A head of type {head_type.name} is never on a turret")
        case "power":
            head_type = problem.head_types[rule.index]
            power = readable(head_type.max_power or 0, places=9)
            return Cause("head_types", head_type.row, f"A head of type {head_type.name} has a power of at most {power}")
        case "operation":
            return _operation(problem, rule.index)


def _exclusion(exclusion: Exclusion) -> str:
    names = exclusion.blocks or exclusion.operations or exclusion.sides
    subject = "Heads" if exclusion.blocks else "Operations" if exclusion.operations else "Sides"
    if exclusion.sides:
        verb = f"{'both' if len(names) == 2 else 'all'} be worked on one station"
    else:
        verb = f"share a {exclusion.scope}" if len(names) == 2 else f"all be on one {exclusion.scope}"
    return f"{subject} {listed(map(quoted, names))} may not {verb}"


def _setting(problem: Problem, name: str) -> str:
    settings = problem.settings
    heads = counted(settings.max_blocks_per_station or 0, "head")
    return {
        "max_stations": f"The line may have at most {counted(settings.max_stations or 0, 'station')}",
        "max_blocks_per_station": f"A station holds at most {heads}",
        "transfer_time": f"Each transfer takes {seconds(problem, settings.transfer_time)}",
        "idle_blocks": "Every head runs for every product",
        "activation": "All heads of a station start together, each on its own side",
        "max_sides_per_station": f"A station has at most {counted(settings.max_sides_per_station or 0, 'unit')}",
        "max_heads_per_side": f"A turret carries at most {settings.max_heads_per_side} heads"
        if settings.max_heads_per_side > 1
        else "A unit carries one head, and no turret",
        "index_time": f"A turret takes {seconds(problem, settings.index_time)} to bring up each head",
        "heads_mix_products": "All operations of a built head are for the same products",
        "min_feed_share": f"No operation runs below {readable(100 * settings.min_feed_share, places=7)}% of its feed",
    }[name]


def _precedence(problem: Problem, arcs: Sequence[Arc]) -> Cause:
    before, after = (dict.fromkeys(quoted(getattr(arc, end)) for arc in arcs) for end in ("before", "after"))
    products = dict.fromkeys(name for arc in arcs for name in arc.products)
    whose = "" if len(products) == len(problem.products) else f" for {listed(products)}"
    subject = f"Operations {listed(before)} come" if len(before) > 1 else f"Operation {listed(before)} comes"
    return Cause("precedence", arcs[0].row, f"{subject} before {listed(after)}{whose}")


def pin_text(block: Block) -> str:
    """Such as `required` or `fixed to station 2`. The head must have a pin."""
    fixed = f"fixed to station {block.station}"
    if block.use == "never":
        return f"banned and {fixed}" if block.station else "banned"
    return fixed if block.station else "required"


def _operation(problem: Problem, index: int) -> Cause:
    operation = problem.operations[index]
    heads = heads_for(problem, operation.name)
    offers = [each.name for each in heads]
    offers += [f"a head of type {each.head_type.name}" for each in Buildable(problem).heads([operation.name])]
    none = "no head" if problem.head_types else "no head in the catalogue"
    offer = f"only {listed(offers, 'or', most=8)}" if offers else none
    text = f"Operation {quoted(operation.name)} must be performed, and {offer} can do it"
    if operation.row or not heads:
        return Cause("operations", operation.row, text)
    return Cause("blocks", heads[0].row, text)  # Without an operations table, the catalogue names them.


def heads_for(problem: Problem, operation: str) -> list[Block]:
    return [block for block in usable_blocks(problem) if operation in block.operations]


def seconds(problem: Problem, time: Fraction, places: int = 3) -> str:
    return readable(time, problem.settings.time_unit, places)


def operations_text(names: Collection[str]) -> str:
    return f"operation{'s' * (len(names) > 1)} {listed(map(quoted, names))}"


def quoted(name: str) -> str:
    """So that a name of several words is not read as part of the sentence."""
    return f"“{name}”" if " " in name else name


def lowered(text: str) -> str:
    return text[0].lower() + text[1:]


def place(problem: Problem, rules: Iterable[Rule]) -> str:
    """` (precedence, rows 3 and 9)`, for rules of one table; empty if they come from no file.

    A setting goes by its name, as the dashboard shows no rows for the settings.
    """
    each_row = rows_of(rules)
    if labels := [f"“{SETTINGS[rule.setting].label}”" for rule in each_row if rule.setting]:
        return f" (setting {listed(labels)})"
    known = [cause for rule in each_row if (cause := cause_of(problem, rule)).row]
    rows = list(dict.fromkeys(str(cause.row) for cause in known))
    return f" ({known[0].table}, row{'s' * (len(rows) > 1)} {listed(rows)})" if rows else ""


def with_places(text: str, cite: Callable[[str, str], str]) -> str:
    """The text with other words for what `place` cites. `cite` gets the table, and words such as `rows 3 and 9`."""
    return _PLACE.sub(lambda found: f"({cite(found[1], found[2])})", text)
