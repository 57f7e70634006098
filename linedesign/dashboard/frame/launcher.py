"""Start the dashboard's server, with safe settings whatever Streamlit's own configuration says."""

import ipaddress
import os
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path

from streamlit import config as streamlit_config
from streamlit.web import cli as streamlit_cli

from linedesign.dashboard.frame import server
from linedesign.model.errors import Fault, InputError
from linedesign.samples import bundled_files
from linedesign.workspace.workspace import DATA_DIR_VARIABLE, where_work_is_saved

LOOPBACK = "127.0.0.1"
_PORTS = range(8501, 8601)
_ALLOWED_HOSTS_VARIABLE = "STREAMLIT_SERVER_ALLOWED_HOSTS"


def launch(
    port: int | None = None,
    host: str = LOOPBACK,
    open_browser: bool = True,
    data_dir: Path | None = None,
) -> int:
    """Serve until Ctrl-C."""
    port = _free_port(host, port)
    if data_dir:
        os.environ[DATA_DIR_VARIABLE] = str(data_dir.resolve())
    server.workspace()
    if warning := no_login_warning(host):
        print(warning, file=sys.stderr)
    local = "localhost" if _is_wildcard(host) else host
    url = f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}"
    print(f"linedesign is at {url}\n{where_work_is_saved()}\nPress Ctrl-C to stop.", flush=True)
    if open_browser:
        threading.Thread(target=_open_when_up, args=(local, port, url), daemon=True).start()
    flags = _flags(host, port)
    _ignore_other_settings()
    streamlit_cli.main(["run", str(bundled_files() / "app.py"), *flags], standalone_mode=False)
    return 0


def _ignore_other_settings() -> None:
    """Leave Streamlit only our own config.toml. Outranking the user's would miss every option that we do not know."""
    for name in [name for name in os.environ if name.startswith("STREAMLIT_")]:
        del os.environ[name]
    streamlit_config.get_config_files = lambda file_name: [str(bundled_files() / ".streamlit" / file_name)]


def _flags(host: str, port: int) -> list[str]:
    return [
        f"--server.address={host}",
        f"--server.port={port}",
        "--server.headless=true",
        *(f"--server.allowedHosts={each}" for each in _allowed_hosts(host)),
        "--logger.hideWelcomeMessage=true",
    ]


def _allowed_hosts(host: str) -> list[str]:
    """Checking the Host header keeps other web sites from reaching a local server by DNS rebinding."""
    named = os.environ.get(_ALLOWED_HOSTS_VARIABLE, "").split()
    if not _is_loopback(host):
        return named or ["*"]
    if "*" in named:
        named = [each for each in named if each != "*"]
        message = f"Warning: the * in {_ALLOWED_HOSTS_VARIABLE} is ignored, as it would let any web site in."
        print(message, "Name your proxy's host instead.", file=sys.stderr)
    return list(dict.fromkeys(["localhost", LOOPBACK, "::1", host, *named]))


def no_login_warning(host: str) -> str | None:
    if _is_loopback(host):
        return None
    return (
        f"Warning: linedesign has no login. Anyone who can reach {host} can read, change and delete every "
        "project. Keep the default host and put a proxy with a login in front: see docs/dashboard.md."
    )


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _is_wildcard(host: str) -> bool:
    address = _address(host)
    return address.is_unspecified if address else not host


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in _PORTS if wanted is None else [wanted]:
        try:
            with socket.create_server((host, port), family=family) as probe:
                return int(probe.getsockname()[1])
        except (OSError, OverflowError) as error:
            reason = error
    message = f"The dashboard cannot listen on {host}, port {port}: {reason}."
    raise InputError([Fault(message, "Choose another --port or --host.")])


def _open_when_up(host: str, port: int, url: str) -> None:
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.1)
        else:
            webbrowser.open(url)
            return
