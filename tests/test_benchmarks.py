"""The yardsticks must be right, or the comparison means nothing."""

import pytest

from benchmarks import compare, figures, generate


@pytest.mark.parametrize("kind", generate.KINDS)
def test_a_generated_project_depends_on_its_seed_alone(kind):
    assert generate.tables(kind, 30, seed=1) == generate.tables(kind, 30, seed=1) != generate.tables(kind, 30, seed=2)


@pytest.mark.parametrize("folder", ["catalogues", "hard", "plans", "output"])
def test_each_project_to_measure_on_has_a_reference_cost(folder):
    names = {project.stem for project in compare.projects(figures.PROJECTS / folder, "*")}
    assert names == set(compare.best_costs(figures.PROJECTS / folder)) != set()


def test_auto_and_the_cp_sat_peer_prove_the_reference_cost(capsys):
    figures.beside_the_peer("catalogues", ("housing_0025_1", 120, True))
    row = capsys.readouterr().out.splitlines()[-1]
    assert row.count("| +0.00% | proven in") == 2
