"""`linedesign app`, the default command."""

import argparse

from linedesign.dashboard.frame.launcher import launch


def run(arguments: argparse.Namespace) -> int:
    browser = not arguments.no_browser
    return launch(arguments.project, arguments.port, arguments.host, browser, arguments.data_dir, arguments.cycle_time)
