"""The files that `solve` and `check` write beside their answer."""

import argparse
import json
import os
from importlib import import_module
from pathlib import Path

from linedesign.cli.terminal import warn
from linedesign.model.errors import Fault, InputError
from linedesign.model.result import Result
from linedesign.studies.quotation.offer import NO_PRICE
from linedesign.tables.cells.labels import table_named
from linedesign.tables.files import is_part_of
from linedesign.tables.formats.safe_writing import write_files
from linedesign.views.documents.handover import CUSTOMER, FORMATS, Handover


def wanted_files(arguments: argparse.Namespace) -> dict[Path, str]:
    """Each with its kind. A bad one is refused before the solve, so that a long one is not wasted."""
    files = {}
    for out in arguments.out:
        _refuse_bad_destination("--out", out, FORMATS, arguments.project)
        files[out] = out.suffix.lower()[1:]
    if out := arguments.customer_report:
        _refuse_bad_destination("--customer-report", out, ("html",), arguments.project)
        if any(each.resolve() == out.resolve() for each in files):
            raise InputError([Fault(f"{out} is named for both reports.", "Give each a name of its own.")])
        files[out] = CUSTOMER
    return files


def write_all(files: dict[Path, str], result: Result, handover: Handover | None) -> bool:
    """The answer is printed by now, so a failure is reported beside it, and not in its place."""
    written = [_write(out, kind, result, handover) for out, kind in files.items()]
    return all(written)


def _refuse_bad_destination(flag: str, out: Path, kinds: tuple[str, ...], project: Path) -> None:
    if out.suffix.lower()[1:] not in kinds:
        fault = Fault(f"{flag} {out} has no known extension.", f"Use .{', .'.join(kinds)}.")
    elif out.is_dir() or not out.parent.is_dir():
        fault = Fault(
            f"{flag} {out} is not a file in an existing folder.", "Create the folder, or choose another name."
        )
    elif not os.access(out if out.exists() else out.parent, os.W_OK):
        fault = Fault(f"{flag} {out} is read-only.", "Choose another name or folder.")
    elif is_part_of(project, out):
        table = table_named(out.name) if project.is_dir() else None
        part = f"the project's {table} table" if table else "the project's data"
        fault = Fault(f"{flag} {out} would replace {part}.", "Choose another name or folder.")
    else:
        return
    raise InputError([fault])


def _write(out: Path, kind: str, result: Result, handover: Handover | None) -> bool:
    if handover and kind == CUSTOMER and handover.violations:
        warn(f"warning: a line that breaks a rule cannot be offered, so {out} was not written.")
        return True
    if handover:
        if kind == CUSTOMER:
            warn(handover.price_text or f"warning: {NO_PRICE.message}")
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
