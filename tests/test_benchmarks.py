"""The yardsticks must be right, or the comparison means nothing."""

import pytest

from benchmarks import generate, trial
from linedesign import load, solve


@pytest.mark.parametrize("kind", generate.KINDS)
def test_a_generated_project_depends_on_its_seed_alone(kind):
    assert generate.tables(kind, 30, seed=1) == generate.tables(kind, 30, seed=1) != generate.tables(kind, 30, seed=2)


def test_the_cp_sat_peer_proves_the_same_optimum(tmp_path):
    generate.write(generate.tables("prismatic", 20, seed=1), tmp_path)
    ours, peer = solve(load(tmp_path), time_limit=120), trial.run(tmp_path, "cpsat", time_limit=120)
    assert (ours.status, peer.status, peer.cost) == ("optimal", "optimal", ours.cost)
