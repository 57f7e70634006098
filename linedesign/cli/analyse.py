"""`linedesign analyse`: the chapter's steps on a project."""

import argparse
import shutil
import textwrap
from collections.abc import Collection

from linedesign.cli.terminal import Exit, load_problem, print_json, print_table, say
from linedesign.family.reductions import circuit_text
from linedesign.studies.analysis import Analysis
from linedesign.views.analysis import analysis_tables as tables

_MOST_ROWS = 40
_MOST_CIRCUITS = 10


def run(arguments: argparse.Namespace) -> int:
    analysis = Analysis(load_problem(arguments))
    if arguments.json:
        print_json(analysis.to_dict())
        return Exit.DONE
    say(analysis.problem.settings.name or str(arguments.project))
    steps = {
        "Products": _products,
        "Merged graph": _merged_graph,
        "Inclusions and exclusions": _station_rules,
    }
    if analysis.problem.head_types:
        steps |= {"Built heads": _built_heads}
    if analysis.problem.blocks:
        steps |= {"Circuits": _circuits, "Heads ruled out": _ruled_out}
    steps |= {"Station windows": _windows, "Model": _model}
    for number, (title, step) in enumerate(steps.items(), 1):
        say(f"\n{number}. {title}")
        step(analysis)
    if analysis.obstacle:
        say(f"\nNo line exists. {analysis.obstacle} `linedesign solve` names the rows to blame.")
    return Exit.DONE


def _products(analysis: Analysis) -> None:
    _table(tables.products(analysis), right=(1, 2, 3))


def _merged_graph(analysis: Analysis) -> None:
    macros = tables.macro_operations(analysis)
    _text(f"Macro-operations (ordered in contrary ways, so done by one head): {macros}")
    _text(f"Redundant arcs: {tables.listed(tables.redundant_arcs(analysis))}")
    _table(tables.arcs(analysis), "There is no arc.")


def _station_rules(analysis: Analysis) -> None:
    _table(tables.station_rules(analysis))


def _built_heads(analysis: Analysis) -> None:
    _text(tables.built_heads_summary(analysis))
    _table(tables.carriers(analysis), right=(3, 4))


def _circuits(analysis: Analysis) -> None:
    circuits = analysis.circuits
    if not circuits.blocks:
        _text("None in the catalogue." if analysis.problem.head_types else "None.")
        return
    _text("The heads of a circuit each need the one before to run first, so no line uses them all in full.")
    rows = [["Circuit", "Made by the arcs"]]
    for circuit in circuits.shortest[:_MOST_CIRCUITS]:
        arcs = dict.fromkeys(row[-1] for row in tables.circuit_steps(analysis, circuit)[1:])
        rows.append([circuit_text(analysis.head_index, circuit), tables.listed(arcs)])
    _table(rows, "They are too long to list.")
    if not circuits.complete or len(circuits.shortest) > _MOST_CIRCUITS:
        _text(f"These are the shortest. In all, {circuits.blocks.bit_count():,} heads lie on a circuit.")


def _ruled_out(analysis: Analysis) -> None:
    _text(tables.ruled_out_summary(analysis))
    _table(tables.ruled_out(analysis), "")
    if not analysis.problem.head_types:
        _text(f"The published steps keep: {tables.kept_blocks(analysis)}")


def _windows(analysis: Analysis) -> None:
    _text(f"Every valid line has at least m* = {analysis.windows('exact').least_stations} stations.")
    _table(tables.unit_windows(analysis, "exact"))
    if not (analysis.problem.settings.partial_blocks or analysis.problem.head_types):
        _text(f"After the published steps, m* = {analysis.windows('published').least_stations}:")
        _table(tables.block_windows(analysis, "published"))
        _text(tables.last_blocks_summary(analysis, "published"))


def _model(analysis: Analysis) -> None:
    if analysis.refusal:
        _text(analysis.refusal)
    elif not analysis.sizes:
        _text(tables.NOT_MEASURED)
    if analysis.sizes:
        _text(f"The size of {tables.program_name(analysis)}:")
        _table(tables.sizes(analysis), right=(1, 2, 3))


def _table(table: tables.TextTable, if_empty: str = "None.", right: Collection[int] = ()) -> None:
    count = len(table) - 1
    if not count:
        _text(if_empty)
        return
    print_table(table[: 1 + _MOST_ROWS], right)
    if count > _MOST_ROWS:
        _text(f"… and {count - _MOST_ROWS:,} more. --json and the dashboard's Analysis page go on.")


def _text(text: str) -> None:
    width = max(40, shutil.get_terminal_size((120, 24)).columns)
    for line in textwrap.wrap(text, width, initial_indent="  ", subsequent_indent="  "):
        say(line)
