"""Every command and its arguments."""

import argparse
import difflib
import math
from collections.abc import Callable
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from linedesign.model.errors import Fault, InputError
from linedesign.solvers import METHODS, MOST_WORKERS
from linedesign.tables.files import read_cycle_time

_COMMANDS = {
    "app": "Start the dashboard. This is the default command.",
    "solve": "Design the cheapest line.",
    "analyse": "Show the merged graph, macro-operations, circuits, reductions and bounds.",
    "check": "Price a line and list every rule that it breaks.",
    "sweep": "Compute the least cost against a cycle time common to all products.",
    "convert": "Write a project as a folder, a .zip or an .xlsx.",
}
_PROJECT = "a folder of CSV files, a zip, a workbook, a process plan, a task table, or an .alb or .IN2 file"
_STATUSES = (
    "exit status: 0 done; 2 bad input or usage; 3 proven infeasible, or a rule is broken; 4 out of time with no line; "
    "5 the solver failed"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError([Fault(f"{message}.", f"See `{self.prog} --help`.")])


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        print(f"linedesign {version('linedesign')}")
        parser.exit()


def parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="linedesign",
        description="Design and reconfigure modular machining lines at least cost.",
        epilog=_STATUSES,
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    commands = {
        name: subparsers.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in _COMMANDS.items()
    }
    for name, command in commands.items():
        command.add_argument(
            "project", metavar="PROJECT", type=Path, nargs="?" if name == "app" else None, help=_PROJECT
        )
        _reading_arguments(command)
    _app_arguments(commands["app"])
    _solve_arguments(commands["solve"])
    _sweep_arguments(commands["sweep"])
    for name in ("solve", "check"):
        _file_arguments(commands[name])
    commands["check"].add_argument("line", metavar="LINE.csv", type=Path, help="needs the columns station and block")
    commands["convert"].add_argument("out", metavar="OUT", type=Path, help="a folder, a .zip or an .xlsx")
    for name in ("app", "solve", "analyse", "check", "convert"):
        commands[name].add_argument(
            "--cycle-time",
            metavar="T",
            type=_cycle_time,
            help="replaces every product's; a task table or a process plan needs it",
        )
    for name in ("solve", "sweep"):
        text = "processes for each solve; default: the machine's cores, up to 8"
        commands[name].add_argument("--workers", metavar="N", type=_whole(1, MOST_WORKERS), help=text)
    for name in ("solve", "analyse", "check", "sweep"):
        commands[name].add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    return parser.parse_args(_with_command(words))


def _with_command(words: list[str]) -> list[str]:
    if words and words[0] in (*_COMMANDS, "-h", "--help", "--version"):
        return words
    if words and (close := difflib.get_close_matches(words[0], _COMMANDS, 1, 0.7)) and not Path(words[0]).exists():
        raise InputError([Fault(f'There is no command or project "{words[0]}".', f"Did you mean {close[0]}?")])
    return ["app", *words]


def _reading_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    text = "say what a heading, or a column's letter, stands for: task, time, predecessors, product, ignore; repeatable"
    add("--column", metavar="HEADING=NAME", type=_column, action="append", default=[], help=text)
    add("--in-order", action="store_true", help="make each task of a table without predecessors follow the one above")
    add("--as", dest="read_as", choices=("plan", "tasks"), help="say whether a sheet is a process plan or a task table")
    add("--sheet", metavar="NAME", help="read this sheet of a workbook, or this file of a folder")
    add("--bare-plan", action="store_true", help="for a process plan, assume no units, turrets, stages or tap's return")


def _app_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--port", metavar="N", type=_whole(1, 65535), help="default: the first free port from 8501")
    add(
        "--host",
        metavar="H",
        default="127.0.0.1",
        help="default: 127.0.0.1, this computer only; there is no login",
    )
    add("--no-browser", action="store_true", help="do not open a browser")
    add(
        "--data-dir",
        metavar="DIR",
        type=Path,
        help="where projects are saved; default: your user data folder",
    )


def _solve_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--method", choices=METHODS, default="auto", help="default: auto")
    add("--time-limit", metavar="S", type=_seconds, default=30.0, help="in seconds; default: 30")
    add("--seed", metavar="N", type=_whole(0, 2**31 - 1), default=0, help="default: 0")
    add("--start", metavar="LINE.csv", type=Path, help="a line to improve on")
    add("--break-even", action="store_true", help="also solve other volumes, to compare with machining centres")


def _file_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    text = "also write the line as .csv, .xlsx, .json, .dxf or .html, which is the internal report; repeatable"
    add("--out", metavar="FILE", type=Path, action="append", default=[], help=text)
    add("--customer-report", metavar="FILE.html", type=Path, help="also write the report without internal prices")


def _sweep_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--from", dest="low", metavar="T", type=_cycle_time, required=True, help="the shortest cycle time")
    add("--to", dest="high", metavar="T", type=_cycle_time, required=True, help="the longest cycle time")
    add(
        "--time-limit",
        metavar="S",
        type=_seconds,
        default=60.0,
        help="in seconds, for the whole sweep; default: 60",
    )
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster; needs the extra [cluster]")


def _column(text: str) -> tuple[str, str]:
    heading, _, name = (part.strip() for part in text.rpartition("="))
    if not (heading and name):
        raise argparse.ArgumentTypeError(f'"{text}" is not a heading and a name, such as "Czas=time"')
    return heading, name


def _seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f'"{text}" is not a number above 0, such as 30 or 2.5')
    return value


def _cycle_time(text: str) -> Fraction:
    try:
        return read_cycle_time(text)
    except InputError as error:
        fault = error.faults[0]
        raise argparse.ArgumentTypeError(f'"{text}": {fault.message} {fault.remedy}'.rstrip(". ")) from error


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f'"{text}" is not a whole number from {least} to {most}')
        return int(text)

    return read
