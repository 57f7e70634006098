"""Find the changes after which a line exists, and price them."""

from itertools import chain

from linedesign.model.conflict import Repair
from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.model.problem import Problem
from linedesign.solvers import contradicts_itself
from linedesign.studies.figures import FALLS_SHORT, figures
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import Core
from linedesign.studies.why_not.change import Change
from linedesign.studies.why_not.changes import candidate_changes, last_resorts
from linedesign.studies.why_not.shrinking import find_core

MOST_REPAIRS = 6
# Rules that plainly contradict each other are mostly a slip, so a quick answer is worth more than exact prices.
_SECONDS_TO_PRICE_A_SLIP = 0.4


def checked_repairs(problem: Problem, core: Core, prober: Prober) -> tuple[Repair, ...]:
    """The cheapest first. A change that no solve has confirmed is not offered."""
    working = working_changes(problem, core, prober.share(0.8))
    pricing = prober.share(0.6)  # A proof of the least cost would take all the time that it is given.
    if contradicts_itself(problem) and not problem.must_make_demand:
        pricing = pricing.within(_SECONDS_TO_PRICE_A_SLIP)
    repairs = [
        _priced(change, line, pricing.share(1 / (len(working) - index))) for index, (change, line) in enumerate(working)
    ]
    return tuple(sorted(repairs, key=lambda repair: repair.cost))


def working_changes(problem: Problem, core: Core, prober: Prober) -> list[tuple[Change, Line]]:
    """Single changes, if any is enough; else one for this conflict, one for the next, and so on."""
    done: Change | None = None
    while not prober.spent:
        working, lacking = _try_each(problem, core, prober)
        if working:
            return [(done.then(change) if done else change, line) for change, line in working]
        # Only a change that lifts this conflict is a step forward.
        step = next((change for change in lacking if change.lifts), None)
        if step is None:
            break
        done = done.then(step) if done else step
        problem = step.problem
        core = find_core(problem, prober.share(0.5))
    return []


def _try_each(problem: Problem, core: Core, prober: Prober) -> tuple[list[tuple[Change, Line]], list[Change]]:
    """The changes that give a line, and those that are proven not to."""
    working: list[tuple[Change, Line]] = []
    lacking: list[Change] = []
    reserve = last_resorts(problem, core)
    # The reserve is tried if nothing else has worked. A change that is left undecided joins it.
    for change in chain(candidate_changes(problem, core, prober), reserve):
        in_reserve = change in reserve
        if in_reserve and working:
            break
        result = prober.any_line(change.problem, max(1, prober.left / (1 if in_reserve else 3)))
        if result.line:
            working.append((change, result.line))
        elif result.status == "infeasible":
            lacking.append(change)
        elif not in_reserve:
            reserve.append(change)
        if len(working) == MOST_REPAIRS or prober.spent:
            break
    return working, lacking


def _priced(change: Change, line: Line, prober: Prober) -> Repair:
    if change.problem.must_make_demand:
        result = prober.line_that_makes_demand(change.problem, line)
    else:
        result = prober.cheapest_line(change.problem, line)
    line = result.line or line
    # This longer solve often finds a line within a limit that the short ones left undecided.
    change = change.cut_to(line) if change.cut_to else change
    cost = price(change.problem, line).total
    short = f" The line then {FALLS_SHORT}." * figures(change.problem, line).falls_short
    return Repair(change.text + short, change.edits, cost, result.status == "optimal", (change.problem, line))
