"""The lines that were solved for other volumes: kept with the project, for as long as the data that shaped them."""

import hashlib
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.studies.quotation.break_even import BreakEven, Solved
from linedesign.views.documents.cost_tables import CostReport
from linedesign.views.documents.handover import Handover
from linedesign.workspace.store import Store
from linedesign.workspace.stored_curve import problem_key

_KIND = "break_even"
_MOST_KEPT = 12


def break_even_key(problem: Problem) -> str:
    """The interest and the other costs a part are not in it: they change no line."""
    facts = (problem_key(problem), [each.demand for each in problem.products], problem.settings.period_use)
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def known_break_even(store: Store, project: str, handover: Handover) -> BreakEven | None:
    """With the handover's own line at the demand. None if that breaks a rule, or if there is nothing to compare."""
    problem = handover.problem
    if handover.violations or not CostReport(problem, handover.line).can_compare:
        return None
    stored = store.document(project, f"{_KIND}/{break_even_key(problem)}") or []
    solved = {Fraction(volume): Solved(status, line and Line.from_json(line)) for volume, status, line in stored}
    study = BreakEven(problem, solved)
    return study.with_volume(study.demand, Solved(handover.verdict.status, handover.line))


def keep_break_even(store: Store, project: str, study: BreakEven) -> None:
    stored = [[str(volume), status, line and line.to_json()] for volume, (status, line) in study.solved.items()]
    store.keep_recent(project, _KIND, break_even_key(study.problem), stored, _MOST_KEPT)
