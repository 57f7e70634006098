"""`linedesign solve`."""

import argparse
import json
import os
from importlib import import_module
from pathlib import Path

from linedesign.cli.check import read_line_file
from linedesign.cli.printing import print_conflict, print_line
from linedesign.cli.terminal import Exit, checked, exit_for, load_tables, print_json, say, warn
from linedesign.model.checker import check
from linedesign.model.errors import Fault, InputError, SolverError
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.figures import proof
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.solve_or_explain import design
from linedesign.tables.cells.labels import table_named
from linedesign.tables.files import is_part_of
from linedesign.tables.formats.safe_writing import write_files
from linedesign.tables.table import Tables
from linedesign.views.documents.handover import FORMATS, Handover


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        _refuse_bad_destination(arguments.out, arguments.project)
    tables = load_tables(arguments)
    problem = checked(tables)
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
    if arguments.json:
        print_json(result.to_dict())
        if handover and (shortfall := handover.figures.period_warning):
            warn(f"warning: {shortfall}")
    else:
        _print_result(problem, result, handover, tables, arguments.workers)
    if arguments.out and not _write(arguments.out, result, handover):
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


def _refuse_bad_destination(out: Path, project: Path) -> None:
    """Before the solve, so that a long one is not wasted."""
    if out.suffix.lower()[1:] not in FORMATS:
        fault = Fault(f"--out {out} has no known extension.", f"Use .{', .'.join(FORMATS)}.")
    elif out.is_dir() or not out.parent.is_dir():
        fault = Fault(f"--out {out} is not a file in an existing folder.", "Create the folder, or choose another name.")
    elif not os.access(out if out.exists() else out.parent, os.W_OK):
        fault = Fault(f"--out {out} is read-only.", "Choose another name or folder.")
    elif is_part_of(project, out):
        table = table_named(out.name) if project.is_dir() else None
        part = f"the project's {table} table" if table else "the project's data"
        fault = Fault(f"--out {out} would replace {part}.", "Choose another name or folder.")
    else:
        return
    raise InputError([fault])


def _write(out: Path, result: Result, handover: Handover | None) -> bool:
    """The answer is printed by now, so a failure is reported beside it, and not in its place."""
    kind = out.suffix.lower()[1:]
    if handover:
        # The writers take longer to import than a small project takes to solve.
        data = import_module("linedesign.views.documents.exports").export(handover, kind)
    elif kind == "json":
        data = json.dumps(result.to_dict(), indent=2).encode()
    else:
        warn(f"warning: there is no line, so {out} was not written.")
        return True
    try:
        write_files({out: data})
    except OSError as error:
        warn(f"error: {out} cannot be written: {error.strerror}. Close it, or choose another name.")
        return False
    warn(f"Wrote {out}")
    return True
