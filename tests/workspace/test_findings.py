from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.result import Result
from linedesign.studies.curve import Curve
from linedesign.studies.solve_or_explain import design
from linedesign.views.documents.line_tables import cost_curve
from linedesign.workspace.past_solves import keep_finding, known_curve, with_proof_from_curve
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Store
from linedesign.workspace.stored_curve import curve_key, keep_curve
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

TABLES = tables_of(simple_problem([block("A", "1", 6, 10), block("B", "2", 6, 20)], 10, station_cost=100))
PROBLEM = validated(TABLES).require()
APART = Line.of_blocks(PROBLEM, ["A", "B"])
COST = Fraction(230)


def project_with_blank_curve(store):
    keep_curve(
        store, project := store.create(TABLES), curve_key(PROBLEM), Curve.blank(PROBLEM, Fraction(5), Fraction(20))
    )
    return project


def test_a_proof_reaches_the_curve_and_the_line_only_as_far_as_it_holds(tmp_path):
    project = project_with_blank_curve(store := Store(tmp_path))
    design = Design.solved(TABLES, Result("feasible", APART, COST, Fraction(130)))
    for takt, status in ((5, "feasible"), (11, "optimal")):
        proof = Result("optimal", APART, COST, COST) if takt > 5 else Result("infeasible")
        keep_finding(store, project, PROBLEM.with_common_cycle_time(Fraction(takt)), proof)
        assert with_proof_from_curve(store, project, design).result.status == status
    curve = known_curve(store, project, PROBLEM)
    assert [row[-1] for row in cost_curve(PROBLEM, curve).rows] == ["proven cheapest up to 11"]
    assert curve.result_at(Fraction(12)).status == "feasible"


def test_a_scenario_feeds_the_curve_unless_its_line_breaks_a_rule_or_its_prices_differ(tmp_path):
    project = project_with_blank_curve(store := Store(tmp_path))
    cheaper = tables_of(simple_problem(PROBLEM.blocks, 10, station_cost=1))
    store.keep_scenario(project, "Broken", Design(TABLES, Line.of_blocks(PROBLEM, ["A"])))
    store.keep_scenario(project, "Cheaper", Design(cheaper, APART))
    assert not known_curve(store, project, PROBLEM).steps
    store.keep_scenario(project, "Valid", Design(TABLES, APART))
    assert [step.cost for step in known_curve(store, project, PROBLEM).steps] == [COST]


def test_a_repair_that_lengthens_the_takt_feeds_the_curve_before_it_is_applied(tmp_path):
    project, too_fast = project_with_blank_curve(store := Store(tmp_path)), PROBLEM.with_common_cycle_time(Fraction(5))
    keep_finding(store, project, too_fast, design(too_fast))
    known = known_curve(store, project, PROBLEM).result_at(Fraction(6))
    assert (known.status, known.cost) == ("optimal", COST)


def test_only_the_documents_that_were_written_last_stay(tmp_path):
    project = (store := Store(tmp_path)).create(TABLES)
    store.keep_document(project, "other", 0)
    for key in "abac":
        store.keep_recent(project, "kind", key, key, most=2)
    assert [store.document(project, name) for name in ("other", "kind/a", "kind/b", "kind/c")] == [0, "a", None, "c"]
