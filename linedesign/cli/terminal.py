"""What the commands share: loading, printing and exit statuses. Answers go to stdout, all else to stderr."""

import argparse
import errno
import json
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Collection, Sequence
from enum import IntEnum
from itertools import zip_longest
from typing import TextIO

from linedesign.model.problem import Problem
from linedesign.model.result import Status
from linedesign.tables.files import read_tables
from linedesign.tables.importing.origins import validate_file
from linedesign.tables.matching.choices import PROCESS_PLAN
from linedesign.tables.table import Tables

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_NARROWEST_WRAPPED_COLUMN = 28
# The second is what Windows says.
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)


class Exit(IntEnum):
    DONE = 0
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_LINE_IN_TIME = 4
    SOLVER_FAILED = 5
    INTERRUPTED = 130


def exit_for(status: Status, failure: str | None = None) -> Exit:
    """A failure of the solver is said here, last, where it is seen."""
    if failure:
        warn(f"error: {failure}")
        return Exit.SOLVER_FAILED
    return {"infeasible": Exit.INFEASIBLE, "unknown": Exit.NO_LINE_IN_TIME}.get(status, Exit.DONE)


def load_problem(arguments: argparse.Namespace) -> Problem:
    return checked(load_tables(arguments))


def load_tables(arguments: argparse.Namespace) -> Tables:
    return read_tables(
        arguments.project,
        arguments.cycle_time,
        columns=dict(arguments.column),
        in_order=arguments.in_order,
        read_as=arguments.read_as,
        sheet=arguments.sheet,
        bare_plan=arguments.bare_plan,
    )


def checked(tables: Tables) -> Problem:
    """Print the warnings and what is assumed for a process plan, and raise the faults."""
    validation = validate_file(tables)
    for warning in validation.warnings:
        warn(f"warning: {warning}")
    problem = validation.require()
    if (PROCESS_PLAN, None) in tables.origins:
        for each in problem.settings.assumptions:
            warn(f"assumed: {each}")
    return problem


def say(text: str = "") -> None:
    _print(_CONTROL_CHARACTERS.sub(" ", text), sys.stdout)


def warn(text: str) -> None:
    _print(_CONTROL_CHARACTERS.sub(" ", text), sys.stderr)


def print_json(answer: object) -> None:
    _print(json.dumps(answer), sys.stdout)


def _print(text: str, stream: TextIO) -> None:
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise
        # The reader, such as `head`, has left. The command goes on, for its files and its exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_table(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> None:
    """Aligned columns; those in `right` to the right. The widest is wrapped to fit the terminal."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    excess = sum(widths) + 2 * len(widths) - shutil.get_terminal_size((120, 24)).columns
    if excess > 0 and (widest := max(widths)) > _NARROWEST_WRAPPED_COLUMN:
        widths[widths.index(widest)] = max(widest - excess, _NARROWEST_WRAPPED_COLUMN)
    for row in rows:
        wrapped = (textwrap.wrap(cell, width or 1) for cell, width in zip(row, widths, strict=True))
        for parts in zip_longest(*wrapped, fillvalue=""):
            cells = (
                part.rjust(widths[index]) if index in right else part.ljust(widths[index])
                for index, part in enumerate(parts)
            )
            say(f"  {'  '.join(cells)}".rstrip())
