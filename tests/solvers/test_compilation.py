"""First use, and a cache or a compiler that fails. tests/conftest.py has the real kernels compiled the same way."""

import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from linedesign import load, solve
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.solvers.runtime import compilation, compiler
from linedesign.solvers.runtime.engine import COMPILING_NOTE, NOT_COMPILED_NOTE, Engine
from tests.compiling import wait_for_the_compiler, wait_until
from tests.sabotage import CHECKOUT, CRASH, python, shadow

TINY = SimpleNamespace(name="double", plain="plain", compiled="compiled")
TINY_JOB = "tests.solvers.tiny_kernel:compile_it"
DAMAGE = {
    "an empty index": ("*.nbi", lambda file: file.write_bytes(b"")),
    "a garbled index": ("*.nbi", lambda file: file.write_bytes(file.read_bytes()[::-1])),
    "empty code": ("*.nbc", lambda file: file.write_bytes(b"")),
    "one wrong byte of code": ("*.nbc", lambda file: file.write_bytes(file.read_bytes().replace(b"ELF", b"ELK", 1))),
    "missing code": ("*.nbc", lambda file: file.unlink()),
}


@pytest.fixture
def cache(monkeypatch, tmp_path):
    """An empty one. `suite` is the folder with the real kernels."""
    suite = compilation.cache_folder()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler, "JOB", TINY_JOB)
    compilation.cache_folder.cache_clear()
    yield SimpleNamespace(root=tmp_path / "cache", suite=suite)
    compilation.cache_folder.cache_clear()


def first_burst():
    """Which form of the tiny kernel a new solve runs, and what it says."""
    notes = []
    return Engine(SimpleNamespace(note=notes.append)).burst(TINY)[0], notes


@pytest.mark.parametrize(("pattern", "damage"), DAMAGE.values(), ids=DAMAGE)
def test_damage_beside_the_ready_marker_is_noticed(cache, pattern, damage):
    folder = shutil.copytree(cache.suite, compilation.cache_folder(), dirs_exist_ok=True)
    assert compilation.is_compiled("expand")
    (file,) = folder.glob(f"*/*.expand-{pattern}")
    damage(file)
    assert not compilation.is_compiled("expand")
    assert compilation.is_compiled("anneal")


def test_a_solve_with_a_damaged_cache_answers_without_waiting_for_the_compiler(cache, new_workers):
    folder = shutil.copytree(cache.suite, compilation.cache_folder(), dirs_exist_ok=True)
    for index in folder.rglob("*.nbi"):
        index.write_bytes(b"")
    with compiler.lock(folder):  # As if another process were at it.
        result = solve(load(CHAPTER_EXAMPLE.path), time_limit=120)
    assert (result.status, result.cost, result.notes) == ("optimal", 1425, (COMPILING_NOTE,))


def test_the_compiler_outlives_its_command_and_later_mends_a_damaged_cache(cache):
    code = (
        "from linedesign.solvers.runtime import compilation, compiler; "
        f"compiler.JOB = {TINY_JOB!r}; compilation.compile_in_background()"
    )
    assert python(code).returncode == 0
    assert not wait_for_the_compiler(TINY.name)
    assert first_burst() == ("compiled", [])

    (index,) = cache.root.rglob("*.nbi")
    index.write_bytes(b"")
    assert first_burst() == ("plain", [COMPILING_NOTE])
    assert not wait_for_the_compiler(TINY.name)
    loaded = python(
        "from tests.solvers.tiny_kernel import KERNEL; print(KERNEL.compiled(4), len(KERNEL.compiled.stats.cache_hits))"
    )
    assert loaded.stdout.split() == ["8", "1"]


def test_a_compilation_that_fails_or_crashes_is_reported_and_tried_again(cache, monkeypatch, tmp_path):
    folder, notes = compilation.cache_folder(), []
    shadow(monkeypatch, tmp_path, "full_disk", "def job(): raise OSError('No space left on device')")
    shadow(monkeypatch, tmp_path, "crashing", f"def job(): exec({CRASH!r})")
    monkeypatch.setattr(compiler, "JOB", "full_disk:job")
    engine = Engine(SimpleNamespace(note=notes.append))
    engine.burst(TINY)
    assert "No space left" in wait_for_the_compiler(TINY.name)
    assert engine.burst(TINY)[0] == "plain"
    assert notes == [COMPILING_NOTE, f"{NOT_COMPILED_NOTE} {compiler.last_failure(folder)}"]

    monkeypatch.setattr(compiler, "JOB", "crashing:job")
    assert first_burst() == ("plain", notes[1:])
    wait_until(lambda: "crashed" in compiler.last_failure(folder))
    wait_for_the_compiler(TINY.name)

    monkeypatch.setattr(compiler, "JOB", TINY_JOB)
    first_burst()
    wait_until(lambda: not compiler.last_failure(folder))
    assert first_burst() == ("compiled", [])


def test_a_compiler_that_is_killed_leaves_no_lock(tmp_path):
    code = "import pathlib, sys\nfrom linedesign.solvers.runtime.compiler import lock\n"
    code += "with lock(pathlib.Path(sys.argv[1])): print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, tmp_path], cwd=CHECKOUT, **pipes) as holder:
        holder.stdout.readline()
        with compiler.lock(tmp_path) as is_free:
            assert not is_free
        holder.kill()
    with compiler.lock(tmp_path) as is_free:
        assert is_free


def test_the_cache_moves_when_its_usual_place_cannot_be_written(cache, monkeypatch, tmp_path):
    cache.root.touch()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = compilation.cache_folder()
    assert folder.is_dir()
    assert folder.parent.parent == tmp_path
