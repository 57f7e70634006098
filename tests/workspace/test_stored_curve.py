from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from linedesign import load
from linedesign.studies.curve import Curve
from linedesign.tables.table import Tables
from linedesign.workspace.store import Store
from linedesign.workspace.stored_curve import curve_key, keep_curve, stored_curve

PROBLEM = load(Path(__file__).parents[1] / "fixtures" / "format_1" / "project")
CURVE = Curve(Fraction(10), Fraction(20), Fraction(1), bounds=((Fraction(15), Fraction(7, 2)),))
KEY_IN_FORMAT_1 = "88dd6a87dfc7f89db2bd48fb4d37252d22a3f673184877908e874f3c5e1623cf"


def with_settings(**changes):
    return replace(PROBLEM, settings=replace(PROBLEM.settings, **changes))


def with_first_block(**changes):
    return replace(PROBLEM, blocks=(replace(PROBLEM.blocks[0], **changes), *PROBLEM.blocks[1:]))


def kept_under(key, tmp_path):
    store = Store(tmp_path)
    project = store.create(Tables.empty(), "Project")
    keep_curve(store, project, key, CURVE)
    return lambda problem: stored_curve(store, project, problem)


def test_words_and_takts_do_not_discard_the_curve(tmp_path):
    curve_for = kept_under(curve_key(PROBLEM), tmp_path)
    assert curve_for(with_first_block(description="Renewed", row=99)) == CURVE
    assert curve_for(with_settings(name="Other", period=Fraction(5))) == CURVE
    assert curve_for(PROBLEM.with_common_cycle_time(Fraction(3))) == CURVE


@pytest.mark.parametrize("key", [curve_key(PROBLEM), KEY_IN_FORMAT_1], ids=["today", "format-1"])
def test_the_curve_holds_until_something_that_shapes_it_changes(key, tmp_path):
    curve_for = kept_under(key, tmp_path)
    assert curve_for(PROBLEM) == CURVE
    assert curve_for(with_first_block(cost=Fraction(1))) is None
    assert curve_for(with_first_block(times=((PROBLEM.products[0].name, Fraction(1)),))) is None
    assert curve_for(with_settings(max_copies=2)) is None
