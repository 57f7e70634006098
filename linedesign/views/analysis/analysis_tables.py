"""The analysis as rows of text, header first, for the page and for the terminal."""

from collections import defaultdict
from collections.abc import Iterable

from linedesign.family.circuits import Circuit, circuit_arcs
from linedesign.family.screening import Rule
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.analysis import MOST_HEADS_COUNTED, Analysis, Stage

TextTable = list[list[str]]

RULE_NAMES: dict[Rule, str] = {
    "banned": "Banned",
    "split": "Splits a macro-operation",
    "too_slow": "Too slow",
    "gap": "Skips an operation",
    "excluded": "Breaks an exclusion",
    "no_cover": "In no exact cover",
    "circuit": "Circuit rule",
}
STAGE_NAMES: dict[Stage, str] = {
    "before": "Before reductions and bounds",
    "exact": "After the exact steps",
    "published": "After the published steps",
}
NOT_MEASURED = "The catalogue is too large for the chapter's program to be measured."


def products(analysis: Analysis) -> TextTable:
    problem = analysis.problem
    rows = [
        [
            product,
            readable(cycle_time, problem.settings.time_unit),
            str(sum(product in each.products for each in problem.operations)),
            str(sum(product in each.products for each in problem.arcs)),
        ]
        for product, cycle_time in problem.cycle_times.items()
    ]
    return [["Product", "Takt", "Operations", "Arcs"], *rows]


def arcs(analysis: Analysis) -> TextTable:
    """The merged graph without its redundant arcs."""
    family, later = analysis.family, defaultdict(list)
    for before, after in family.arcs:
        later[before].append(family.label(after))
    return [["Operation", "Directly before"], *([family.label(n), ", ".join(later[n])] for n in later)]


def macro_operations(analysis: Analysis) -> str:
    return listed((" + ".join(unit) for unit in analysis.family.macro_operations), 60)


def redundant_arcs(analysis: Analysis) -> list[str]:
    return [" → ".join(map(analysis.family.label, arc)) for arc in analysis.family.redundant_arcs]


def station_rules(analysis: Analysis) -> TextTable:
    kinds = {
        "Operations that share a station": analysis.inclusions,
        "Operations that share a head": analysis.head_inclusions,
        "Heads not all on one station": analysis.block_exclusions,
        "Operations not all on one station": analysis.operation_exclusions,
        "Operations not all on one head": analysis.head_exclusions,
        "Sides not all on one station": analysis.side_exclusions,
    }
    rows = [[kind, ", ".join(each)] for kind, sets in kinds.items() for each in sets]
    return [["Rule", "Set"], *rows, *_stage_rules(analysis.problem)]


def _stage_rules(problem: Problem) -> TextTable:
    """The operations that some stage may not do, by those that may."""
    alike = defaultdict(list)
    for name in problem.operation_named:
        if len(stages := problem.stages_for([name])) < len(problem.all_stages):
            alike[tuple(stages)].append(name)
    return [[f"Operations in stage {' or '.join(map(str, each))}", ", ".join(alike[each])] for each in sorted(alike)]


def carriers(analysis: Analysis) -> TextTable:
    """For each operation, the head types that can carry it, or why none can."""
    problem, rows = analysis.problem, []
    for unit, each in enumerate(analysis.carriers):
        plan = [problem.operation_named[name] for name in each.operations]
        rows.append(
            [
                analysis.family.label(unit),
                ", ".join(sorted(problem.sides_of(each.operations))),
                ", ".join(dict.fromkeys(step.kind for step in plan if step.kind)),
                str(sum(step.spindles for step in plan)),
                readable(min(head.time for head in each.heads), problem.settings.time_unit) if each.heads else "",
                ", ".join(head.head_type.name for head in each.heads) or f"None: {each.why_none}",
            ]
        )
    return [["Operation", "Side", "Kind", "Spindles", "Least time", "Head types that can carry it"], *rows]


def built_heads_summary(analysis: Analysis) -> str:
    """How many heads the solvers choose from."""
    count = analysis.heads_worth_building
    if count is None:
        return f"The heads that can be built are too many to count; counting stops at {MOST_HEADS_COUNTED:,}."
    return (
        f"Heads worth building: {count:,}. Any other breaks a rule by itself, misses a takt, "
        "or is no cheaper and no faster than one of these for the same operations."
    )


def circuit_steps(analysis: Analysis, circuit: Circuit) -> TextTable:
    label = analysis.family.label
    rows = [
        [*analysis.names((first, second)), f"{label(before)} → {label(after)}"]
        for first, second, before, after in circuit_arcs(analysis.head_index, circuit)
    ]
    return [["Head", "Must run before", "Because of the arc"], *rows]


def ruled_out(analysis: Analysis) -> TextTable:
    rows = [
        [
            each.block,
            "Exact" if each.exact else "Published only",
            RULE_NAMES[each.published.rule] if each.published else "Keeps it",
            " ".join(removal.reason for removal in each.removals),
        ]
        for each in analysis.ruled_out
    ]
    return [["Head", "Removal", "Published method", "Why"], *rows]


def ruled_out_summary(analysis: Analysis) -> str:
    exact = sum(each.exact is not None for each in analysis.ruled_out)
    text = f"Exact rules remove {exact:,} of {len(analysis.problem.blocks):,} heads: no valid line uses them."
    if analysis.problem.head_types:
        return f"{text} Heads can be built here, so the circuit rule and the exact covers do not apply."
    if analysis.problem.settings.partial_blocks:
        return f"{text} Heads may be partly used here, so the circuit rule and the exact covers do not apply."
    if analysis.reductions.guessed:
        text += (
            f" The published method removes {len(analysis.ruled_out) - exact:,} more, by its circuit rule"
            " or as a result of it. That may lose the cheapest line, so it proves nothing here."
        )
    else:
        text += " Every removal of the published method is exact here."
    if undecided := analysis.reductions.by_cover.undecided.bit_count():
        text += f" The search for exact covers left {undecided:,} undecided, and they stay."
    return text


def unit_windows(analysis: Analysis, stage: Stage) -> TextTable:
    windows = analysis.windows(stage).units
    rows = ([analysis.family.label(unit), _span(window)] for unit, window in enumerate(windows))
    return [["Operation", "Stations"], *rows]


def block_windows(analysis: Analysis, stage: Stage) -> TextTable:
    windows = analysis.windows(stage)
    last = set(windows.last_blocks)
    rows = (
        [analysis.problem.blocks[block].name, _span(window), "yes" if block in last else "no"]
        for block, window in windows.blocks.items()
    )
    return [["Head", "Stations", "In R*"], *rows]


def last_blocks_summary(analysis: Analysis, stage: Stage) -> str:
    names = listed(analysis.names(analysis.windows(stage).last_blocks))
    return f"R*, the chapter's candidates for the last station: {names}."


def sizes(analysis: Analysis) -> TextTable:
    rows = [
        [
            STAGE_NAMES[stage],
            f"{size.blocks:,}",
            f"{size.variables:,}",
            f"{'' if size.complete else 'over '}{size.constraints:,}",
        ]
        for stage, size in analysis.sizes.items()
    ]
    return [["Model", "Heads", "Variables", "Constraints"], *rows]


def program_name(analysis: Analysis) -> str:
    if len(analysis.problem.products) == 1:
        return "the single-product program of section 1.3.2"
    return "the family program (1)–(10) of section 3.1"


def kept_blocks(analysis: Analysis) -> str:
    steps = analysis.reductions
    if steps.guessed and not steps.published_blocks:
        return "none, so the method tries again without the circuit rule"
    return listed(analysis.head_index.names(steps.published_blocks))


def listed(names: Iterable[str], most: int = 12) -> str:
    every = list(names)
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest or "none"


def _span(window: range) -> str:
    if not window:
        return "none"
    return str(window[0]) if len(window) == 1 else f"{window[0]} to {window[-1]}"
