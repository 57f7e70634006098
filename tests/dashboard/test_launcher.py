import socket

import pytest
from streamlit import config, net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from linedesign.cli import app
from linedesign.cli.arguments import parse
from linedesign.dashboard.frame import launcher
from linedesign.model.errors import InputError
from linedesign.workspace.workspace import DATA_DIR_VARIABLE


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Launches up to the point where Streamlit would listen, and gives the flags that it would get."""
    commands = []
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path))
    monkeypatch.setattr(config, "get_config_files", config.get_config_files)  # Launching replaces it.
    monkeypatch.setattr(launcher.streamlit_cli, "main", lambda command, **_: commands.append(command))

    def run(**arguments):
        assert launcher.launch(open_browser=False, **arguments) == 0
        return commands.pop()

    return run


def test_the_defaults_are_safe(launch, capsys):
    flags = launch(port=0)
    assert "--server.address=127.0.0.1" in flags
    assert {"--server.allowedHosts=localhost", "--server.allowedHosts=*"} & set(flags) == {
        "--server.allowedHosts=localhost"
    }
    assert capsys.readouterr().err == ""


def test_another_host_warns_that_there_is_no_login(launch, monkeypatch, capsys):
    monkeypatch.setattr(launcher, "_free_port", lambda host, port: 8501)
    assert "--server.address=0.0.0.0" in launch(host="0.0.0.0")
    assert "no login" in capsys.readouterr().err


def test_a_proxy_s_name_can_be_allowed(launch, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "lines.example.com")
    assert "--server.allowedHosts=lines.example.com" in launch(port=0)


def test_a_wildcard_host_is_ignored_on_loopback(launch, monkeypatch, capsys):
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "*")
    assert "--server.allowedHosts=*" not in launch(port=0)
    assert "is ignored" in capsys.readouterr().err


def test_a_foreign_origin_is_refused_without_asking_anyone_for_our_address(launch, monkeypatch):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: asked.append(True))
    launch(port=0)
    assert not is_url_from_allowed_origins("http://elsewhere.example")
    assert asked == []


def test_a_port_in_use_and_a_missing_project_are_refused_in_words(launch, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="another --port"):
        launch(port=taken.getsockname()[1])
    with pytest.raises(InputError, match="nowhere"):
        app.run(parse([str(tmp_path / "nowhere.xlsx")]))
