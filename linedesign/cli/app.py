"""`linedesign app`, the default command."""

import argparse

from linedesign.cli.terminal import load_tables, warn
from linedesign.dashboard.frame import visit
from linedesign.dashboard.frame.launcher import launch


def run(arguments: argparse.Namespace) -> int:
    """New visitors get a copy of the project; its files are never changed."""
    if arguments.project:
        tables = load_tables(arguments)
        for note in tables.notes:
            warn(f"warning: {note}")
        visit.welcome_with(tables, arguments.project.resolve().stem)
    return launch(arguments.port, arguments.host, not arguments.no_browser, arguments.data_dir)
