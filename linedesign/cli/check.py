"""`linedesign check`."""

import argparse
from pathlib import Path

from linedesign.cli.printing import print_line
from linedesign.cli.terminal import Exit, load_problem, print_json, say, warn
from linedesign.model.errors import Fault, InputError
from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.problem import Problem
from linedesign.tables.line_file import read_line
from linedesign.views.documents.handover import Handover


def run(arguments: argparse.Namespace) -> int:
    problem = load_problem(arguments)
    handover = Handover(problem, read_line_file(problem, arguments.line), known_as=arguments.project.resolve().stem)
    if arguments.json:
        violations = [each.to_dict() for each in handover.violations]
        answer: dict[str, object] = {"cost": json_number(handover.figures.price.total), "violations": violations}
        if problem.all_stages or problem.stops or handover.line.buffers:
            answer |= {key: value for key, value in handover.verdict.to_dict().items() if key in ("stations", "output")}
        print_json(answer)
        if shortfall := handover.figures.period_warning:
            warn(f"warning: {shortfall}")
    else:
        say(handover.title)
        print_line(handover, handover.status if handover.violations else handover.flagged("valid: it breaks no rule"))
    return Exit.INFEASIBLE if handover.violations else Exit.DONE


def read_line_file(problem: Problem, path: Path) -> Line:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError([Fault(f"{path} cannot be read: {error.strerror}.", "Give the line's CSV file.")]) from error
    return read_line(problem, path.name, data)
