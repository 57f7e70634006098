"""The yardsticks must be right, or the comparison means nothing."""

from unittest import mock

import pytest

from benchmarks import ablation, compare, figures, generate, generate_plans, options, peer
from linedesign import load, solve


@pytest.mark.parametrize("kind", generate.KINDS)
def test_a_generated_project_depends_on_its_seed_alone(kind):
    assert generate.tables(kind, 30, seed=1) == generate.tables(kind, 30, seed=1) != generate.tables(kind, 30, seed=2)


@pytest.mark.parametrize("folder", ["catalogues", "hard", "plans", "output"])
def test_each_project_to_measure_on_has_a_reference_cost(folder):
    names = {project.stem for project in compare.projects(figures.PROJECTS / folder, "*")}
    assert names == set(compare.best_costs(figures.PROJECTS / folder)) != set()


@pytest.mark.parametrize("name", ablation.SWITCHES)
def test_each_switch_names_a_part_and_projects_that_exist(name):
    try:
        ablation.switch_off(name)
    finally:
        mock.patch.stopall()
    assert all(any(options.PROJECTS.glob(f"*/{each.split('+')[0]}.zip")) for each in ablation.SWITCHES[name].projects)


def test_auto_and_the_cp_sat_peer_prove_the_reference_cost(capsys):
    figures.beside_the_peer("catalogues", ("housing_0025_1", 120, True))
    row = capsys.readouterr().out.splitlines()[-1]
    assert row.count("| +0.00% | proven in") == 2


@pytest.mark.parametrize("kind", ["doubled", "clamped"])
def test_auto_and_the_compact_model_prove_the_same_cost_of_a_plan(kind, tmp_path):
    """The compact model lists no heads and shares no search with `auto`: a witness beyond brute force's size."""
    generate.write(generate_plans.tables(kind, 9, seed=1), tmp_path)
    ours, theirs = solve(load(tmp_path), time_limit=120), peer.solve(load(tmp_path), 120, 0, lambda _: None)
    assert (ours.status, ours.cost) == (theirs.status, theirs.cost) == ("optimal", ours.bound)
