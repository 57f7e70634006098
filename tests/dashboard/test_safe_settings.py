"""A real server, started by a user whose own Streamlit settings turn every guard off."""

import http.client
import json
import os
import subprocess
import sys
import tomllib
from contextlib import closing

import pytest
from streamlit import config

from linedesign.samples import bundled_files
from linedesign.solvers.runtime.compilation import cache_folder
from tests.browser.server import Server

FOREIGN, PROXY = "elsewhere.example", "lines.example.com"
CARELESS = {
    "global.developmentMode": True,
    "server.address": "127.0.0.2",
    "server.allowedHosts": ["*"],
    "server.baseUrlPath": "other",
    "server.customComponentBaseUrlPath": "other",
    "server.enableCORS": False,
    "server.corsAllowedOrigins": [f"http://{FOREIGN}"],
    "server.enableXsrfProtection": False,
    "server.xsrfCookieSameSite": "none",
    "server.xsrfCookiePartitioned": True,
    "server.trustedUserHeaders": '{"X-User": "email"}',
    "server.unsafeMetricsUserAttributes": ["email"],
    "server.enableAgentApi": True,
    "server.enableStaticServing": True,
    "server.scriptHealthCheckEnabled": True,
    "server.maxUploadSize": 5000,
    "server.maxMessageSize": 5000,
    "server.maxWidgetStateSize": 5000,
    "browser.serverAddress": FOREIGN,
    "browser.gatherUsageStats": True,
    "client.allowedOrigins": [f"http://{FOREIGN}"],
    "client.showErrorDetails": "full",
}
# No value of ours could undo these.
BEYOND_OUTRANKING = {"server.sslCertFile": "missing.pem", "server.sslKeyFile": "missing.key"}
STOP_OUTSIDE_CALLS = """
import sys

def stop(event, arguments):
    host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0] if event == "socket.connect" else None
    if host not in (None, "127.0.0.1"):
        print("Outside call to", host, file=sys.stderr, flush=True)
        raise OSError("Stopped by the test.")

sys.addaudithook(stop)
print("Watching for outside calls.", file=sys.stderr, flush=True)
"""


def write_config(folder, options):
    (folder / ".streamlit").mkdir(parents=True)
    (folder / ".streamlit" / "config.toml").write_text("".join(f"{k} = {json.dumps(v)}\n" for k, v in options.items()))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home, work = tmp_path_factory.mktemp("home"), tmp_path_factory.mktemp("work")
    for folder in (home, work):
        write_config(folder, CARELESS | BEYOND_OUTRANKING)
    (home / "sitecustomize.py").write_text(STOP_OUTSIDE_CALLS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NUMBA_CACHE_DIR", str(cache_folder().parent))  # Another home would mean compiling again.
        patch.setenv("HOME", str(home))
        patch.setenv("PYTHONPATH", str(home), prepend=os.pathsep)
        for name, value in CARELESS.items():
            patch.setenv(config.get_config_options()[name].env_var, str(value[0] if isinstance(value, list) else value))
        patch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", f"* {PROXY}")
        started = Server(work)
    with started:
        assert "Watching for outside calls" in started.log.read_text()
        yield started


def ask(server, path, method="GET", **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request(method, path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        return response.status, response.headers, response.read()


@pytest.mark.parametrize(
    ("host", "origin", "status"),
    [
        ("127.0.0.1:8501", "http://127.0.0.1:8501", 101),
        (PROXY, f"https://{PROXY}", 101),
        ("127.0.0.1:8501", f"http://{FOREIGN}", 403),
        (PROXY, f"http://{FOREIGN}", 403),
        (FOREIGN, f"http://{FOREIGN}", 403),
    ],
)
def test_only_the_dashboard_s_own_pages_connect_and_nobody_outside_is_asked(server, host, origin, status):
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec_WebSocket_Version": "13"}
    key = "A" * 22 + "=="
    assert ask(server, "/_stcore/stream", Host=host, Origin=origin, Sec_WebSocket_Key=key, **upgrade)[0] == status
    assert "Outside call" not in server.log.read_text()


def test_a_foreign_page_can_neither_read_nor_steer_nor_upload(server):
    _, headers, body = ask(server, "/_stcore/host-config", Origin=f"http://{FOREIGN}")
    assert "Access-Control-Allow-Origin" not in headers
    assert json.loads(body)["allowedOrigins"] == []
    assert ask(server, "/_stcore/upload_file/session/file", "PUT")[0] == 403


def test_under_streamlit_run_our_file_outranks_the_user_s_files(tmp_path):
    write_config(tmp_path, CARELESS)
    ours = tomllib.loads((bundled_files() / ".streamlit" / "config.toml").read_text())
    script = f"""
import json
from streamlit import config
config._main_script_path = {str(bundled_files() / "app.py")!r}
print(json.dumps({{name: config.get_option(name) for name in {list(CARELESS)}}}))
"""
    used = json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path))
    for name, careless in CARELESS.items():
        section, option = name.split(".")
        expected = {} if option == "trustedUserHeaders" else ours[section][option]
        assert used[name] == expected != careless, name
