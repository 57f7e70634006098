"""The command line. Each command is a module with `run(arguments)`, loaded on demand for a fast start."""

import io
import sys
from collections.abc import Sequence
from dataclasses import asdict
from importlib import import_module

from linedesign.cli.arguments import parse
from linedesign.cli.terminal import Exit, print_json, warn
from linedesign.model.errors import Fault, InputError
from linedesign.solvers import warm_up


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name such as Ø8 must not end the run on a terminal that cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = parse(words)
        if arguments.command == "solve" and arguments.method == "auto":
            warm_up(
                arguments.workers
            )  # The workers start while this process imports the command and reads the project.
        status: int = import_module(f"linedesign.cli.{arguments.command}").run(arguments)
    except InputError as error:
        return _refuse(error.faults, "--json" in words)
    except OSError as error:
        if not error.filename:
            raise
        # Merely asking about a path can fail: its name is too long, or its folder is closed to the user.
        return _refuse([Fault(f"{error.strerror}.", "Check the path.", str(error.filename))], "--json" in words)
    except KeyboardInterrupt:
        warn("Interrupted.")
        return Exit.INTERRUPTED
    return status


def _refuse(faults: Sequence[Fault], as_json: bool) -> int:
    for fault in faults:
        warn(f"error: {fault}")
    if as_json:
        print_json({"errors": [{"text": str(fault), **asdict(fault)} for fault in faults]})
    return Exit.BAD_INPUT
