"""`linedesign convert`."""

import argparse

from linedesign.cli.terminal import Exit, checked, load_tables, say
from linedesign.model.errors import Fault, InputError
from linedesign.tables.files import is_part_of, write_tables
from linedesign.tables.schema import TABLES


def run(arguments: argparse.Namespace) -> int:
    targets = (arguments.out, *(arguments.out / f"{name}.csv" for name in TABLES))
    if own := next((path for path in targets if is_part_of(arguments.project, path)), None):
        raise InputError([Fault(f"Writing {own} would replace the project's own data.", "Choose another name.")])
    tables = load_tables(arguments)
    checked(tables)
    write_tables(tables, arguments.out)
    say(f"Wrote {arguments.out}")
    return Exit.DONE
