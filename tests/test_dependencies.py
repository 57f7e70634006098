"""The versions that are installed, and each part of a dependency that we use beyond its public interface.

If one of these fails after an upgrade, it names the code of ours that must follow.
"""

import inspect
import re
import tomllib
from pathlib import Path

import mip
import numpy as np
import pytest
import streamlit
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from streamlit.web.server import server_util

import linedesign
from linedesign.solvers.plain.beam.passes import EXPAND
from linedesign.solvers.runtime import compilation, highs
from tests.lanes import Heard
from tests.problems import block, simple_problem

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIRED = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}
PINS = re.findall(r"^(\S+)==(\S+)$", (ROOT / ".ci" / "constraints.txt").read_text(encoding="utf-8"), re.MULTILINE)
TESTED = {canonicalize_name(name): Version(version) for name, version in PINS}


def text_of(folder, *patterns):
    files = (file for pattern in patterns for file in folder.rglob(pattern))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def test_each_dependency_has_a_tested_version_within_its_bounds():
    assert [name for name, allowed in REQUIRED.items() if TESTED[name] not in allowed] == []


@pytest.mark.parametrize("name", ["highsbox", "mip", "numba", "streamlit"])
def test_a_dependency_whose_insides_we_use_stops_before_its_next_release(name):
    assert f"{TESTED[name].major}.{TESTED[name].minor + 1}" not in REQUIRED[name]


def test_every_install_that_we_advise_uses_the_tested_versions():
    texts = (ROOT / "README.md").read_text(encoding="utf-8"), text_of(ROOT / "docs", "*.md")
    texts += (ROOT / "Makefile").read_text(encoding="utf-8"), text_of(ROOT / "linedesign", "*.py")
    installs = re.findall(r"pip install.*", "\n".join(texts))
    assert len(installs) >= 3
    assert [each for each in installs if not re.search(r" (-c|--constraint) \.ci/constraints\.txt", each)] == []


def test_python_mip_has_the_private_parts_that_solvers_highs_uses():
    solver = highs.new_model().solver
    setters = [f"_set_{kind}_option_value" for kind in ("bool", "int", "double", "string")]
    assert [name for name in (*setters, "_get_int_info_value", "_model") if not hasattr(solver, name)] == []


def test_highs_gives_its_callback_the_fields_that_solvers_highs_reads():
    rng, model = np.random.default_rng(0), highs.new_model()
    taken, values = [model.add_var(var_type=mip.BINARY) for _ in range(20)], rng.integers(50, 99, 20).tolist()
    for weights in rng.integers(20, 99, (4, 20)).tolist():
        model += mip.xsum(weight * each for weight, each in zip(weights, taken, strict=True)) >= 500
    model.objective = mip.minimize(mip.xsum(value * each for value, each in zip(values, taken, strict=True)))
    solutions, bounds, iterations = [], [], []
    outcome = highs.optimise(model, Heard(), solutions.append, bounds.append, on_iterations=iterations.append)
    # The last solution and the last count come after the solve, and not from the callback.
    assert round(np.dot(solutions[-2], values)) == outcome.bound, "mip_solution"
    assert 0.8 * outcome.bound < bounds[-1] <= outcome.bound, "mip_dual_bound"
    assert 0 < iterations[-2] <= iterations[-1], "mip_total_lp_iterations"


def test_numba_keeps_and_names_its_files_as_auto_compilation_expects():
    """A second .nbc would mean a call with other types, whose compilation would hold up a solve."""
    assert Path(EXPAND.compiled.stats.cache_path).parent == compilation.cache_folder()
    assert [file.suffix for file in compilation._files(EXPAND.name)] == [".nbc", ".nbi"]


def test_streamlit_calls_the_functions_that_dashboard_frame_replaces():
    origins = inspect.getsource(server_util)
    assert "net_util.get_external_ip" in origins
    assert "net_util.get_internal_ip" in origins
    assert 'get_config_files("config.toml")' in inspect.getsource(streamlit.config.get_config_options)


def test_streamlit_has_the_ids_and_classes_that_our_styles_and_scripts_look_for():
    ours = text_of(ROOT / "linedesign" / "dashboard", "*.css", "*.js", "*.py")
    theirs = text_of(Path(streamlit.__file__).parent / "static", "*.js")
    wanted = set(re.findall(r'data-testid="(\w+)"', ours))
    assert len(wanted) > 10
    assert wanted - set(re.findall(r"""["'`](st[A-Z]\w+)["'`]""", theirs)) == set()
    assert "st-key-" in theirs


def test_a_highspy_that_happens_to_be_installed_is_not_loaded(new_workers, monkeypatch, tmp_path):
    """python-mip prefers it to the HiGHS that we test."""
    (tmp_path / "highspy.py").write_text("open(__file__ + '.loaded', 'w').close()\n")
    monkeypatch.syspath_prepend(tmp_path)
    result = linedesign.solve(simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20)]), "mip", workers=1)
    assert result.status == "optimal"
    assert not (tmp_path / "highspy.py.loaded").exists()
