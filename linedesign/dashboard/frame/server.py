"""What is set up once for the whole server, by the launcher or else by the first page."""

import atexit
import threading
from pathlib import Path

from streamlit import net_util

from linedesign import solvers
from linedesign.workspace.workspace import Workspace, data_folder

_SECONDS_TO_STOP = 3
_workspaces: dict[Path, Workspace] = {}
_setting_up = threading.Lock()


def workspace() -> Workspace:
    folder = data_folder()
    with _setting_up:
        if folder not in _workspaces:
            forbid_address_lookups()
            _workspaces[folder] = Workspace(folder)
            # This runs before the solver's workers are killed, which a job would report as a failure.
            atexit.register(_workspaces[folder].jobs.stop_all, _SECONDS_TO_STOP)
            solvers.warm_up()
        return _workspaces[folder]


def forbid_address_lookups() -> None:
    """Streamlit asks outside services for this machine's address, at start and on seeing a foreign origin."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
