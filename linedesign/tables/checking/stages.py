"""The stages, and the operations that none of them can take."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from linedesign.model.errors import Phrase, Term
from linedesign.model.problem import Operation, Problem, Stage
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings
from linedesign.tables.checking.plan import Spellings
from linedesign.tables.checking.values import Cells


def read_stages(cells: Cells, sides: Spellings, findings: Findings) -> Iterator[Stage]:
    """Call it once `sides` has those of the operations."""
    used, seen = tuple(sides.known), dict[int, int]()
    for row in cells.rows["stages"]:
        number, at = cells.count(row["stage"]), row["stage"].row or 0
        if number is None:
            continue
        if seen.setdefault(number, at) != at:
            findings.fault(row["stage"], f"This stage is also in row {seen[number]}.", "Renumber or delete one.")
            continue
        reaches_all = names.means_all(row["sides"].text) and row["sides"].text not in sides
        reached = () if reaches_all else sides.listed(row["sides"])
        if unused := [side for side in reached if side not in used]:
            findings.warn(row["sides"], f"No operation is worked from {names.join_names(unused)}.")
        is_new = cells.choice(row["new_clamping"]) != "no"
        yield Stage(number, reached, cells.number(row["cost"]) or Fraction(0), is_new, row["description"].text, at)


def check_stages(problem: Problem, findings: Findings) -> None:
    """Each operation needs a stage that reaches it, and that is not after all those of one that it precedes."""
    if not problem.all_stages:
        return
    _warn_of_unlisted_stages(problem, findings)
    possible = {each.name: problem.stages_for([each.name]) for each in problem.operations}
    for operation in problem.operations:
        if not possible[operation.name]:
            which = "No stage reaches" if operation.stage is None else f"Stage {operation.stage} does not reach"
            remedy = Phrase("Add the side to a stage in ", Term("table", "stages"), ", or correct this row.")
            findings.fault(_cell(operation), f"{which} the side {operation.side} of {operation.name}.", remedy)
    for name, earlier in _latest_forerunners(problem, possible).items():
        if possible[name] and possible[earlier][0] > possible[name][-1]:
            message = (
                f"{name} cannot be after stage {possible[name][-1]}, but it follows {earlier}, "
                f"which cannot be before stage {possible[earlier][0]}."
            )
            first, second = problem.operation_named[earlier], problem.operation_named[name]
            if first.stage is None and second.stage is None:
                # No cell is wrong: the clampings do not suit the order. The solver then shows that no line exists.
                findings.warn(_cell(second), f"{message} So no line exists.", "Let another stage reach its side.")
            else:
                findings.fault(_cell(second), message, "Change a stage, or the precedence.")


def _warn_of_unlisted_stages(problem: Problem, findings: Findings) -> None:
    """Beside stages that reach only some sides, one that reaches all is likely a slip, and lifts their limits."""
    known = {None, *(each.number for each in problem.stages)}
    for operation in problem.operations if any(each.sides for each in problem.stages) else ():
        if operation.stage not in known:
            known.add(operation.stage)
            message = f"Stage {operation.stage} is not listed, so it is a new clamping that reaches every side."
            findings.warn(_cell(operation), message, Phrase("Add it to ", Term("table", "stages"), ", or correct it."))


def _cell(operation: Operation) -> Cell:
    return Cell("operations", operation.row or None, "stage", "" if operation.stage is None else str(operation.stage))


def _latest_forerunners(problem: Problem, possible: dict[str, list[int]]) -> dict[str, str]:
    """For each operation that follows any, the one before it whose lowest stage is the highest."""
    followers = defaultdict(list)
    for arc in problem.arcs:
        followers[arc.before].append(arc.after)
    found: dict[str, str] = {}
    for start in sorted(filter(possible.__getitem__, possible), key=lambda name: -possible[name][0]):
        pending = [start]
        while pending:
            fresh = [name for name in followers[pending.pop()] if name not in found]
            found |= dict.fromkeys(fresh, start)
            pending += fresh
    return found
