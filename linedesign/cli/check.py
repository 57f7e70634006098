"""`linedesign check`."""

import argparse
from pathlib import Path

from linedesign.cli.printing import print_line, warn_beside_json
from linedesign.cli.terminal import Exit, load_problem, print_json, say
from linedesign.cli.writing import wanted_files, write_all
from linedesign.model.errors import Fault, InputError
from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.problem import Problem
from linedesign.tables.line_file import read_line
from linedesign.views.documents.handover import Handover


def run(arguments: argparse.Namespace) -> int:
    files = wanted_files(arguments)
    if any(each.resolve() == arguments.line.resolve() for each in files):
        raise InputError([Fault(f"--out would replace the line {arguments.line}.", "Choose another name.")])
    problem = load_problem(arguments)
    handover = Handover(problem, read_line_file(problem, arguments.line), known_as=arguments.project.resolve().stem)
    if arguments.json:
        violations = [each.to_dict() for each in handover.violations]
        answer: dict[str, object] = {"cost": json_number(handover.figures.price.total), "violations": violations}
        keys = ["output", "cost_a_part", "machining_centres"]
        keys += ["stations"] * bool(problem.all_stages or problem.stops or handover.line.buffers)
        print_json(answer | {key: value for key, value in handover.verdict.to_dict().items() if key in keys})
        warn_beside_json(handover)
    else:
        say(handover.title)
        print_line(handover, handover.status if handover.violations else handover.flagged("valid: it breaks no rule"))
    if not write_all(files, handover.verdict, handover):
        return Exit.BAD_INPUT
    return Exit.INFEASIBLE if handover.violations else Exit.DONE


def read_line_file(problem: Problem, path: Path) -> Line:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError([Fault(f"{path} cannot be read: {error.strerror}.", "Give the line's CSV file.")]) from error
    return read_line(problem, path.name, data)
