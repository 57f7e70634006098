"""`linedesign solve`."""

import argparse
from dataclasses import replace
from pathlib import Path

from linedesign.cli.check import read_line_file
from linedesign.cli.printing import print_conflict, print_line, warn_beside_json
from linedesign.cli.terminal import Exit, checked, exit_for, load_tables, print_json, say, warn
from linedesign.cli.writing import wanted_files, write_all
from linedesign.model.checker import check
from linedesign.model.errors import InputError, SolverError
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.figures import proof
from linedesign.studies.quotation.break_even import SECONDS_A_VOLUME, BreakEven, Solved, solve_volumes
from linedesign.studies.quotation.centres import lacking_for_centres
from linedesign.studies.quotation.cost_a_part import lacking_for_cost
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.solve_or_explain import design
from linedesign.tables.table import Tables
from linedesign.views.documents.handover import Handover


def run(arguments: argparse.Namespace) -> int:
    files = wanted_files(arguments)
    tables = load_tables(arguments)
    problem = checked(tables)
    if arguments.break_even and (lacking := [*lacking_for_cost(problem), *lacking_for_centres(problem)]):
        raise InputError(lacking)
    start = _starting_line(problem, arguments.start) if arguments.start else None
    result = design(
        problem,
        arguments.method,
        arguments.time_limit,
        seed=arguments.seed,
        start=start,
        progress=_Progress(problem),
        workers=arguments.workers,
    )
    name = arguments.project.resolve().stem
    handover = Handover(problem, result.line, result, known_as=name) if result.line else None
    if handover and arguments.break_even and not result.failure:
        handover = replace(handover, break_even=_break_even(handover, arguments))
    if arguments.json:
        study = handover.break_even if handover else None
        print_json(result.to_dict() | ({"break_even": study.to_dict()} if study else {}))
        if handover:
            warn_beside_json(handover)
    else:
        _print_result(problem, result, handover, tables, arguments.workers)
    if not write_all(files, result, handover):
        return Exit.BAD_INPUT
    return exit_for(result.status, result.failure)


class _Progress:
    """Says each note once, and each better line or bound."""

    def __init__(self, problem: Problem) -> None:
        self.currency = problem.settings.currency
        self.said: set[str] = set()

    def __call__(self, result: Result) -> None:
        news = list(result.notes)
        if result.status == "infeasible":
            news.append("No line exists. Looking for the cause and for repairs.")
        elif result.cost is not None:
            news.append(f"{readable(result.cost, self.currency)}, {proof(result, self.currency)}")
        for text in news:
            if text not in self.said:
                self.said.add(text)
                warn(f"{result.seconds:6.1f} s  {text}")


def _break_even(handover: Handover, arguments: argparse.Namespace) -> BreakEven:
    """Ctrl-C or a failure of the solver ends it with the volumes that are solved."""
    study = BreakEven(handover.problem)
    study = study.with_volume(study.demand, Solved(handover.verdict.status, handover.line))

    def note(found: BreakEven) -> None:
        nonlocal study
        study = found
        warn(f"Solved for {readable(list(found.solved)[-1])} parts a period.")

    try:
        solve_volumes(study, min(arguments.time_limit, SECONDS_A_VOLUME), progress=note, workers=arguments.workers)
    except (SolverError, KeyboardInterrupt) as error:
        warn(str(error) or "Interrupted.")
    if study.next_volume():
        warn("warning: the break-even is not complete.")
    return study


def _starting_line(problem: Problem, path: Path) -> Line:
    line = read_line_file(problem, path)
    if violations := check(problem, line):
        warn(f"warning: the starting line is not used, because it breaks a rule. {violations[0].text}")
    return line


def _print_result(
    problem: Problem, result: Result, handover: Handover | None, tables: Tables, workers: int | None
) -> None:
    if problem.settings.name:
        say(problem.settings.name)
    if problem.installed:
        try:
            say(standing(problem, workers=workers).verdict)
        except SolverError as error:
            warn(f"warning: the installed line was not checked. {error}")
    if handover:
        print_line(handover, f"{handover.status} ({result.method}, {result.seconds:.1f} s)")
    elif result.status == "infeasible":
        say("No valid line exists.")
    elif result.conflict:
        say("No line was found that makes the demand.")
    elif result.failure:
        say("No line was found, because the solver failed.")
    else:
        say(
            "No line was found, and none is ruled out. Try a longer --time-limit"
            + ", or --method auto" * (result.method != "auto")
            + "."
        )
    if result.conflict:
        print_conflict(result.conflict, problem.settings.currency, tables)
    for note in result.notes:
        if note != result.failure:
            say(f"Note: {note}")
