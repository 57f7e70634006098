"""`linedesign convert`."""

import argparse

from linedesign.cli.terminal import Exit, checked, say
from linedesign.model.errors import Fault, InputError
from linedesign.tables.files import read_tables, write_tables


def run(arguments: argparse.Namespace) -> int:
    if arguments.out.resolve() == arguments.project.resolve():
        raise InputError([Fault(f"{arguments.out} is the project itself.", "Choose another name.")])
    tables = read_tables(arguments.project, arguments.cycle_time)
    checked(tables)
    write_tables(tables, arguments.out)
    say(f"Wrote {arguments.out}")
    return Exit.DONE
