"""The whole answer to "why not?": the conflict, its story and the repairs."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace

from linedesign.model.conflict import Conflict
from linedesign.model.problem import Problem
from linedesign.studies.probing.prober import Prober
from linedesign.studies.probing.rules import Core, rows_of
from linedesign.studies.why_not.causes import cause_of
from linedesign.studies.why_not.repairs import checked_repairs
from linedesign.studies.why_not.shrinking import find_core
from linedesign.studies.why_not.summary import summarise
from linedesign.studies.why_not.whole_project import what_else_must_change


def explain(
    problem: Problem,
    time_limit: float,
    *,
    seed: int = 0,
    progress: Callable[[Conflict], None] = lambda conflict: None,
    stop: threading.Event | None = None,
    workers: int | None = None,
) -> Conflict:
    """Explain a problem that is proven to have no line. Given no time, the conflict is all its rules."""
    prober = Prober(time.monotonic() + time_limit, stop or threading.Event(), seed, workers)
    conflict = None
    try:
        core = find_core(problem, prober.share(0.6))
        progress(conflict := _in_words(problem, core, prober.share(0.3)))
        conflict = replace(conflict, repairs=checked_repairs(problem, core, prober))
        if not core.irreducible and not prober.spent:
            progress(conflict)
            core = find_core(problem, prober.share(0.9), core)
            conflict = replace(_in_words(problem, core, prober), repairs=conflict.repairs)
    except KeyboardInterrupt:
        prober.stop.set()
    return conflict or _in_words(problem, find_core(problem, prober), prober)


def _in_words(problem: Problem, core: Core, prober: Prober) -> Conflict:
    summary = summarise(problem, core, prober.share(0.5)) + what_else_must_change(problem, core, prober)
    if not core.irreducible:
        summary += " The search ended before this set was cut down, so some of its rows may play no part."
    surest_first = rows_of(sorted(core.rules, key=lambda rule: rule not in core.needed))
    # Rows that were tried only together are not each proven to be needed.
    irreducible = core.irreducible and len(surest_first) == len(core.rules)
    return Conflict(tuple(cause_of(problem, rule) for rule in surest_first), irreducible, summary)
