"""What differs on Windows, each with its cause simulated. None of this has run on Windows itself."""

import errno
import subprocess
import sys
from types import SimpleNamespace

import pytest

from linedesign import load
from linedesign.cli import main
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.solvers.published import mip_model
from linedesign.solvers.runtime import compiler, failures, worker_pool
from linedesign.studies.analysis import Analysis
from linedesign.workspace.workspace import DATA_DIR_VARIABLE, where_work_is_saved
from tests.sabotage import python, shadow


def test_no_library_finds_the_workers_pipe_on_standard_input(new_workers, monkeypatch, tmp_path):
    """As it loads, numpy's runtime looks at standard input, and there waits behind any thread that reads it."""
    code = "import os\nSEEN = os.fstat(0)\ndef is_null(): return os.path.samestat(SEEN, os.stat(os.devnull))"
    shadow(monkeypatch, tmp_path, "peeking", code)
    worker_pool.acquire("peeking").release()
    assert worker_pool.run_apart("peeking:is_null")


def test_the_compiler_gets_no_window_and_no_ctrl_c_and_leaves_the_users_folder_free(monkeypatch, tmp_path):
    started = {}
    windows = SimpleNamespace(
        CREATE_NO_WINDOW=0x8000000, CREATE_NEW_PROCESS_GROUP=0x200, Popen=lambda _, **options: started.update(options)
    )
    monkeypatch.setattr(worker_pool, "subprocess", windows)
    monkeypatch.setattr(worker_pool, "sys", SimpleNamespace(platform="win32", path=sys.path, executable="python.exe"))
    compiler.start(tmp_path)
    assert (started["creationflags"], started["cwd"]) == (0x8000200, tmp_path)
    assert started["stdin"] == started["stdout"] == started["stderr"] == subprocess.DEVNULL


def test_a_crash_at_the_start_names_the_visual_c_runtime(monkeypatch):
    monkeypatch.setattr(failures, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(failures, "signal", SimpleNamespace())  # It has no SIGKILL.
    text = str(failures.Failure.of_process(3221225477, has_begun=False))
    assert "0xC0000005" in text
    assert "Visual C++" in text


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_does_not_skip_the_file(tmp_path, monkeypatch, flags):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with (tmp_path / "pipe").open("w") as pipe:
        monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=write, fileno=pipe.fileno))
        assert main(["solve", str(CHAPTER_EXAMPLE.path), "--out", str(tmp_path / "line.csv"), *flags]) == 0
    assert "B12" in (tmp_path / "line.csv").read_text(encoding="utf-8")


def test_commands_need_neither_utf_8_nor_what_only_unix_has(tmp_path):
    (tmp_path / "tasks.csv").write_text("task,time,predecessors\nWałek Ø8,4,\n孔,7,Wałek Ø8\n", encoding="utf-8")
    code = """
import os, signal, sys, warnings
for name in ("fork", "getuid", "register_at_fork", "sched_getaffinity", "killpg"):
    delattr(os, name)
del signal.SIGKILL
sys.modules.update(fcntl=None, resource=None, termios=None)
warnings.filterwarnings("error", category=EncodingWarning, module="linedesign")
from linedesign.cli import main
os.chdir(sys.argv[1])
for command in ("solve --out line.html", "solve --out line.csv", "check line.csv", "analyse", "convert copy"):
    name, *rest = command.split()
    assert main([name, "tasks.csv", *rest, "--cycle-time", "10"]) == 0
"""
    finished = python(code, tmp_path, PYTHONIOENCODING="ascii", PYTHONWARNDEFAULTENCODING="1")
    assert finished.returncode == 0, finished.stderr
    assert "Wałek Ø8" in (tmp_path / "line.csv").read_text(encoding="utf-8")


def test_highs_is_given_no_path_that_holds_the_users_name(tmp_path, monkeypatch):
    """python-mip encodes a path as UTF-8, and Windows reads it in its own code page."""
    (home := tmp_path / "Müller").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(home))
    write = mip_model.mip.Model.write
    monkeypatch.setattr(mip_model.mip.Model, "write", lambda model, path: write(model, path.encode("ascii").decode()))
    analysis = Analysis(load(CHAPTER_EXAMPLE.path))
    assert b"Binaries" in mip_model.file_content(analysis.head_index, analysis.windows("exact"), "lp")


def test_the_data_folder_is_named_where_store_python_really_keeps_it(tmp_path, monkeypatch):
    real = tmp_path / "Packages" / "PythonSoftwareFoundation.Python.3.13_x" / "LocalCache" / "linedesign"
    real.mkdir(parents=True)
    (tmp_path / "linedesign").symlink_to(real)
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path / "linedesign"))
    place, warning = where_work_is_saved().splitlines()
    assert place == f"Projects are saved in {real}"
    assert "uninstalled" in warning
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path))
    assert where_work_is_saved() == f"Projects are saved in {tmp_path}"
