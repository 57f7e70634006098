from fractions import Fraction

from linedesign.dashboard.text import plain
from linedesign.samples import CHAPTER_EXAMPLE, PUMP_COVER
from linedesign.tables.edits import set_cell
from linedesign.workspace.saved_line import validated


def labelled(widgets, label):
    return next(each for each in widgets if each.label.startswith(plain(label)))


def text(test):
    return " ".join(each.value for each in [*test.markdown, *test.warning, *test.caption]).replace("\\", "")


def test_the_curve_answers_the_slider_and_the_questions_without_a_solve(app, finish, workspace):
    test = finish(app("what_if", PUMP_COVER.path))
    project = test.session_state["project"]
    assert "can grow by 6.1%" in text(test)
    assert "The next faster line costs 1,000 EUR more" in text(test)
    labelled(test.slider, "Takt for all").set_value(30.0).run()
    assert (test.metric[0].value, test.metric[0].delta) == (plain("223,500 EUR"), plain("+34,200 EUR"))
    assert workspace.jobs.find(project, "what_if") is None
    labelled(test.number_input, "Budget").set_value(221000.0)
    labelled(test.number_input, "Most stations").set_value(4)
    assert "within 221,000 EUR: 220,300 EUR for 4 stations at 32 s" in text(finish(test))
    assert "on at most 4 stations: 223,500 EUR for 4 stations at 29 s" in text(test)


def test_demand_and_station_cost_re_solve_and_change_the_data_only_when_adopted(app, finish, workspace):
    test = app("what_if", PUMP_COVER.path)
    project, store = test.session_state["project"], workspace.store
    saved = store.open(project).tables
    test.segmented_control[0].set_value("Demand and station cost").run()
    labelled(test.slider, "Demand for Cover").set_value(180000.0)
    labelled(test.slider, "Station cost").set_value(40000.0)
    assert finish(test).metric[0].value == plain("260,300 EUR")
    assert store.open(project).tables == saved
    labelled(test.button, "Adopt").click().run()
    problem = validated(store.open(project).tables).require()
    assert (problem.products[0].demand, problem.settings.station_cost) == (180000, 40000)
    assert store.design(project).answers(problem)
    assert store.design(project).result.cost == Fraction(260300)
    assert labelled(test.button, "Adopt").disabled


def test_a_takt_with_no_line_says_why(app, finish):
    test = finish(app("what_if", CHAPTER_EXAMPLE.path))
    labelled(test.slider, "Takt for all").set_value(20.0)
    assert "must share a station" in text(finish(test))
    assert labelled(test.button, "Adopt").disabled


def test_the_curve_outlives_a_change_of_demand_but_not_one_of_price(app, finish, workspace):
    project, store = finish(app("what_if", PUMP_COVER.path)).session_state["project"], workspace.store
    first = workspace.jobs.find(project, "sweep")
    for table, column, kept in (("products", "demand", True), ("blocks", "cost", False)):
        tables = store.open(project).tables
        store.save(project, tables, set_cell(tables, table, 2, column, "150000"), "Edit")
        app("what_if", project)
        assert (workspace.jobs.find(project, "sweep") is first) == kept
