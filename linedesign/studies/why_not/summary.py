"""One or two sentences that say how the causes of a conflict work against each other."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations

import networkx as nx

from linedesign.family.buildable import Buildable
from linedesign.model.building_rules import unbuildable_blocks
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.probing.chains import path_against_pins
from linedesign.studies.probing.prober import Prober, groups_without_head, operations_without_head
from linedesign.studies.probing.rules import Core, Kind, Rule, rows_of
from linedesign.studies.probing.threshold import LIMITS, least_cycle_time, least_limit
from linedesign.studies.takts import rounded_down
from linedesign.studies.why_not.causes import cause_of, heads_for, lowered, operations_text, place, seconds
from linedesign.studies.words import counted, listed

# A phrase of more characters, or a list of more rows, gives way to a count: the causes have the detail.
LONGEST = 60
MOST_ROWS = 8
_ROWS_OF: dict[Kind, str] = {
    "pin": "pin",
    "inclusion": "inclusion",
    "arc": "precedence rule",
    "exclusion": "exclusion",
    "stage": "stage rule",
    "reach": "side limit",
    "turret": "turret rule",
    "power": "power limit",
    "cycle_time": "cycle time",
}


def summarise(problem: Problem, core: Core, prober: Prober) -> str:
    """The first telling that fits the conflict."""
    story = _Story(problem, core, prober)
    tellings = (_no_head, _unbuildable, _wrong_way, _one_head, _unfinished, _too_many, _too_slow, _pins, _circuit)
    text = next((text for tell in tellings if (text := tell(story))), None) or _no_cover(story)
    text += _units_at_once(story)
    starts_with_name = text.startswith(tuple(f"{product.name} allows" for product in problem.products))
    return text if starts_with_name else text[0].upper() + text[1:]


@dataclass(frozen=True)
class _Story:
    problem: Problem
    core: Core
    prober: Prober

    @cached_property
    def alone(self) -> Problem:
        return self.core.alone(self.problem)

    @property
    def work(self) -> str:
        """The operations that the conflict is about."""
        names = self.alone.operation_named
        if self.core.whole_job:
            return f"the {len(names)} operations"
        text = operations_text(names)
        return text if len(names) < 3 or len(text) <= LONGEST else f"the {len(names)} operations concerned"

    def rules(self, *kinds: str) -> list[Rule]:
        return [rule for rule in self.core.rules if rule.kind in kinds or rule.setting in kinds]

    def only(self, *kinds: str) -> bool:
        """Whether there are rules of these kinds, and beside the operations no others."""
        return bool(self.rules(*kinds)) and len(self.rules("operation", *kinds)) == len(self.core.rules)

    def place(self, rules: Iterable[Rule]) -> str:
        return place(self.problem, rules)

    def premises(self, without: Iterable[Rule] = ()) -> str:
        """The rules as one clause, each with its row."""
        skipped = set(without)
        clauses = []
        kinds: tuple[Kind, ...] = (*_ROWS_OF, "setting")
        for kind in kinds:
            rules = rows_of(rule for rule in self.rules(kind) if rule not in skipped)
            spelled = [self._clause(rule) for rule in rules]
            if len(rules) > 2 and len("".join(spelled)) > 3 * LONGEST and kind in _ROWS_OF:
                rows = self.place(rules) if len(rules) <= MOST_ROWS else ""
                clauses.append(f"{counted(len(rules), _ROWS_OF[kind])} apply{rows}")
            else:
                clauses += spelled
        return listed(clauses, most=len(clauses))

    def _clause(self, rule: Rule) -> str:
        text = cause_of(self.problem, rule).text
        # A cycle time's sentence starts with the product's name, whose case is the user's.
        return (text if rule.kind == "cycle_time" else lowered(text)) + self.place([rule])


def _no_head(story: _Story) -> str | None:
    if not (names := operations_without_head(story.alone)):
        return None
    names += [name for name in operations_without_head(story.problem) if name not in names]
    others = f" Nor does any perform {operations_text(names[1:])}." if names[1:] else ""
    first = operations_text(names[:1]) + story.place(story.rules("operation"))
    if story.problem.head_types:
        others = f" Nor can one be built for {operations_text(names[1:])}." if names[1:] else ""
        return f"No head can be built for {first}: {Buildable(story.problem).why_none(names[:1])}.{others}"
    return f"No head in the catalogue performs {first}.{others}"


def _unbuildable(story: _Story) -> str | None:
    reasons = unbuildable_blocks(story.alone)
    for rule in story.rules("pin"):
        block = story.problem.blocks[rule.index]
        if block.required and block.name in reasons:
            pinned = cause_of(story.problem, rule).text + story.place([rule])
            return f"{pinned}, but can no longer be built: {reasons[block.name]}."
    return None


def _units_at_once(story: _Story) -> str:
    """No row says this, so where an arc of the conflict joins two sides it is said beside them."""
    alone = story.alone
    crosses = any(len(alone.sides_of([arc.before, arc.after])) > 1 for arc in alone.arcs)
    if alone.settings.activation != "by_side" or not crosses:
        return ""
    return " A station's units work at once, so an operation that waits for another side needs a later station."


def _wrong_way(story: _Story) -> str | None:
    path = path_against_pins(story.alone) if story.only("pin", "arc") else []
    if len(path) < 2:
        return None
    arcs = story.rules("arc")
    return (
        f"{story.premises(without=arcs)}, but precedence leads from the later head to the earlier one: "
        f"{' → '.join(path)}{story.place(arcs)}."
    )


def _unfinished(story: _Story) -> str | None:
    """Of rules that may not all be needed, blame none, unless the station limit is proven to be needed."""
    if story.core.irreducible or not story.premises():
        return None
    if any(rule in story.core.needed for rule in story.rules("max_stations")):
        return None
    return f"No line performs {story.work} while {story.premises()}."


def _too_many(story: _Story) -> str | None:
    limits = next(filter(None, map(story.rules, LIMITS)), None)
    if not limits or (story.rules("cycle_time") and not story.rules("max_stations")):
        return None
    setting = limits[0].setting
    least = int(least_limit(story.alone, setting, story.prober).at_least)
    noun, where = LIMITS[setting]
    need = counted(least, noun) + (f" on one {where}" if where else "")
    limit = f"the limit is {getattr(story.problem.settings, setting)}{story.place(limits)}"
    premises = story.premises(without=limits)
    given = f" This assumes that {premises}." if premises else ""
    return f"It takes at least {need} to perform {story.work}, but {limit}.{given}"


def _too_slow(story: _Story) -> str | None:
    if not (rules := story.rules("cycle_time")):
        return None
    problem, premises = story.problem, story.premises(without=rules)
    names = [problem.products[rule.index].name for rule in rules]
    own = not story.core.whole_job and not story.rules("operation") and story.only("cycle_time", "inclusion")
    heads = "their heads" if own else f"the heads for {story.work}"
    most = problem.settings.max_copies
    copies = f" even with {most} copies of a station" if most > 1 else ""
    if len(names) > 1:
        allowed = listed(f"{name}'s {seconds(problem, problem.cycle_times[name])}" for name in names)
        clash = f"{heads} cannot keep to {allowed} at once{story.place(rules)}{copies}"
    else:
        least, limit = (
            least_cycle_time(story.alone, names, story.prober).at_least,
            problem.cycle_times[names[0]],
        )
        places = 3 if least - limit >= Fraction(2, 1000) else 9
        allowed = f"{names[0]} allows {seconds(problem, limit, places)}{story.place(rules)}"
        need = seconds(problem, rounded_down(least, places), 9) + (f" a part{copies}" if copies else "")
        clash = f"{heads} need at least {need}{' and' if premises else ', but'} {allowed}"
    return (f"{premises}, but {clash}." if premises else f"{clash}.") + _slow_stroke(story)


def _slow_stroke(story: _Story) -> str:
    """Where the time of a built head comes from, if the conflict is about one operation."""
    problem, names = story.problem, list(story.alone.operation_named)
    heads = Buildable(problem).heads(names) if len(names) == 1 else []
    if not heads:
        return ""
    head = min(heads, key=lambda each: each.time)
    operation, head_type = head.operations[0], head.head_type
    own = head.time - head_type.extra_time
    source = "The operation"
    if own != operation.time and operation.stroke is not None and operation.feed:
        passes = f" in {operation.passes} passes" if operation.passes > 1 else ""
        source = f"A stroke of {readable(operation.stroke)}{passes} at a feed of {readable(operation.feed)}"
    row = f" (operations, row {operation.row})" if operation.row else ""
    text = f" {source} takes {seconds(problem, own)}{row}"
    if head_type.extra_time:
        row = f" (head_types, row {head_type.row})" if head_type.row else ""
        text += f", and {head_type.name} adds {seconds(problem, head_type.extra_time)}{row}"
    return f"{text}."


def _pins(story: _Story) -> str | None:
    if not story.only("pin"):
        return None
    pinned = [story.problem.blocks[rule.index] for rule in story.rules("pin")]
    names = {block.name for block in pinned if block.use == "never"}
    if len(pinned) == 2 and not names and not story.problem.settings.partial_blocks:
        shared = [name for name in pinned[0].operations if name in pinned[1].operations]
        if shared:
            return f"{story.premises()}, but both perform {operations_text(shared)}."
    for operation in story.alone.operation_named:
        banned = {block.name for block in heads_for(story.problem, operation)} <= names
        if banned and not Buildable(story.problem).heads([operation]):
            return f"{story.premises()}, and no other head performs {operations_text([operation])}."
    if any(block.station not in (None, 1) for block in pinned):
        return f"{story.premises()}, but no choice of the other heads completes a line with no empty station."
    return None


def _one_head(story: _Story) -> str | None:
    """Operations that one head must perform, and none can."""
    about_heads = story.only("arc", "inclusion", "power", "min_feed_share", "heads_mix_products")
    groups = groups_without_head(story.alone) if about_heads else []
    if not groups:
        return None
    work, lack = operations_text(groups[0]), "no head in the catalogue does"
    if story.problem.head_types:
        lack = f"none can be built: {Buildable(story.alone).why_none(groups[0])}"
    if story.rules("inclusion"):
        return f"{story.premises()}. So one head must perform {work}, but {lack}."
    return (
        f"The products order {work} in contrary ways{story.place(story.rules('arc'))}, so one head must "
        f"perform them together (a macro-operation), but {lack}."
    )


def _circuit(story: _Story) -> str | None:
    """Show the circle on one choice of heads that does cover the operations."""
    if not story.only("arc") or story.problem.head_types:
        return None
    line = story.prober.any_line(replace(story.alone, arcs=())).line
    if line is None:
        return None
    head_of = {name: each.block for _, _, each in line.placements() for name in each.operations}
    pairs = ((head_of[arc.before], head_of[arc.after]) for arc in story.alone.arcs)
    circle = nx.find_cycle(nx.DiGraph([pair for pair in pairs if pair[0] != pair[1]]))
    example = listed(f"{edge[0]} before {edge[1]}" for edge in circle)
    return (
        f"{story.premises()}. Whichever heads perform {story.work}, they would have to wait for each "
        f"other in a circle (a circuit), such as {example}."
    )


def _no_cover(story: _Story) -> str:
    if premises := story.premises():
        count = len(story.core.rules) - len(story.rules("operation"))
        them = {1: "that", 2: "both"}.get(count, "all of that")
        return f"{premises}, but no line for {story.work} can keep to {them}."
    kept = story.alone.operation_named.keys()
    heads = [block for block in story.problem.blocks if kept & set(block.operations)]
    overlaps = (
        f" {one.name} and {other.name}, for one, both perform {operations_text(shared)}."
        for one, other in combinations(heads, 2)
        if (shared := [name for name in one.operations if name in other.operations and name in kept])
    )
    return (
        f"No choice of heads performs each of {story.work} exactly once{story.place(story.core.rules)}: "
        f"the heads that could do them overlap.{next(overlaps, '')}"
    )
