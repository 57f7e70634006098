from dataclasses import replace
from fractions import Fraction

import pytest

from linedesign.family.merge import merge
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.pricing import price
from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX, GEARBOX_HYBRID, OIL_PUMP_HOUSING, SAMPLES, bundled_files
from linedesign.solvers import solve
from linedesign.studies.curve import Curve
from linedesign.studies.layout import clamped_anew
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.sweep import sweep
from linedesign.studies.what_if import takt_scale
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import load, read_tables


def test_every_sample_folder_is_listed():
    folders = {path for path in (bundled_files() / "sample_data").iterdir() if path.is_dir()}
    assert folders == {sample.path for sample in SAMPLES}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_sample_has_a_line_and_its_name_says_how_far_to_trust_it(sample):
    """The name goes wherever the project goes: the terminal, the dashboard and every report."""
    problem = validate(read_tables(sample.path)).require()
    assert solve(problem, time_limit=90, first_line=True).line
    for word in ("reconstructed", "derived") if sample is CHAPTER_EXAMPLE else ("illustrative",):
        assert word in problem.settings.name
        assert word in sample.note.lower()


def test_the_gearbox_has_a_macro_operation_and_a_block_circuit():
    problem = load(GEARBOX.path)
    (macro,) = merge(problem).macro_operations
    assert set(macro) == {"Finish bore Ø72 input", "Finish bore Ø62 layshaft"}
    for first, second in (("C06", "C07"), ("C07", "C06")):
        before, after = (problem.block_named[name].operations for name in (first, second))
        assert any(arc.before in before and arc.after in after for arc in problem.arcs)


def test_the_gearbox_changes_cost_at_least_four_times_over_the_slider():
    problem = load(GEARBOX.path)
    scale = takt_scale(problem)
    low, high = Fraction(58), Fraction(66)
    assert scale.low <= low < high <= scale.high
    curve = sweep(problem, Curve.blank(problem, low, high), 120)
    assert sum(map(curve.proven, curve.steps)) >= 5


def test_the_hybrid_joins_the_cheapest_gearbox_line_which_then_falls_short():
    gearbox, hybrid = load(GEARBOX.path), load(GEARBOX_HYBRID.path)
    stations = [[each.block for each in hybrid.installed if each.station == n] for n in hybrid.installed_stations]
    installed = Line.of_blocks(gearbox, stations)
    assert not check(gearbox, installed)
    cheapest = solve(gearbox, time_limit=120)
    assert (cheapest.status, cheapest.cost) == ("optimal", price(gearbox, installed).total)
    assert len(hybrid.products) == 4
    assert standing(hybrid).does_the_job is False


def test_the_oil_pump_housings_line_can_be_built_and_needs_a_copy_at_the_fast_end_of_its_curve():
    problem = load(OIL_PUMP_HOUSING.path)
    line = solve(problem, time_limit=90, first_line=True).line
    units = [station.units(problem) for station in line.stations]
    turrets = [unit for own in units for unit in own if unit.is_turret]
    assert max(map(len, units)) <= 3 and sum(clamped_anew(problem, line)) == 1
    assert turrets and all(head.head_type != "Milling unit" for unit in turrets for head in unit.heads)
    fast = problem.with_common_cycle_time(takt_scale(problem).low)
    assert solve(fast, time_limit=90, first_line=True).line.extra_copies
    assert solve(replace(fast, settings=replace(fast.settings, max_copies=1)), time_limit=90).status == "infeasible"


def test_the_oil_pump_housings_operations_are_a_process_plan_on_their_own():
    plan, project = load(OIL_PUMP_HOUSING.path / "operations.csv", 60), load(OIL_PUMP_HOUSING.path)
    assert len(plan.operations) == 45
    assert [each.products for each in plan.operations] == [each.products for each in project.operations]
    assert [(each.kind, each.feed) for each in plan.operations] == [
        (each.kind, each.feed) for each in project.operations
    ]
    assert [(arc.before, arc.after) for arc in plan.arcs] == [(arc.before, arc.after) for arc in project.arcs]
