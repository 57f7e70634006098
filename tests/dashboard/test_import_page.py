from tests.table_files import CLEAN, heads, tables_of, zipped

CSV = "text/csv"


def named(widgets, label):
    return next(each for each in widgets if each.label == label)


def uploaded(app, *files, one_table=False):
    page = app("import", tables_of())
    if one_table:
        page.radio[0].set_value("One table of this project")
    page.file_uploader[0].set_value(list(files)).run()
    assert not page.exception
    return page


def test_a_file_that_cannot_be_read_changes_nothing(app, workspace):
    page = uploaded(app, ("a.xlsx", b"not a workbook", "application/zip"))
    assert "damaged" in page.error[0].value
    assert [workspace.store.open(each.id).tables for each in workspace.store.projects()] == [tables_of()]


def test_several_csv_files_are_one_project_and_a_question_is_answered_by_an_option(app):
    files = CLEAN | {"blocks": heads(costs=("1,250", "170"))}
    page = uploaded(app, *((f"{name}.csv", text.encode(), CSV) for name, text in files.items()))
    assert "ambiguous" in page.warning[0].value
    named(page.selectbox, "Number style").set_value("1,250.5 (decimal point)").run()
    assert "Read without a problem" in page.success[0].value


def test_a_doubt_between_two_columns_is_settled_by_choosing_one(app):
    blocks = "block,operations,time,Preis,Kosten\nB1,1;2;3,9,x,5\n"
    page = uploaded(app, ("a.zip", zipped(blocks=blocks), "application/zip"))
    assert "could be the column cost" in page.error[0].value
    named(page.selectbox, "Sheet or file").set_value(4).run()
    named(page.selectbox, "Cost").set_value(4).run()
    assert "Read without a problem" in page.success[0].value


def test_inputs_that_a_slow_browser_still_shows_do_not_take_back_a_choice(app):
    page = uploaded(app, ("a.csv", b"block,operations,x,y\nB1,1,5,6\n", CSV), one_table=True)
    for each in (*page.selectbox, *page.number_input):
        each.set_value(each.value)  # Only a value that was set can be sent again after the next run.
    old_time = named(page.selectbox, "Time").set_value(2)
    old_time.run()
    old_time.run()
    assert not page.exception
    assert named(page.selectbox, "Time").value == 2


def test_the_header_row_can_be_changed(app, workspace):
    page = uploaded(app, ("a.csv", b"block,cost\nB1,5\nblock,time\nB2,7\n", CSV), one_table=True)
    named(page.number_input, "Header row").set_value(3).run()
    named(page.button, "Import the table").click().run()
    blocks = workspace.store.open(page.session_state["project"]).tables.blocks
    assert (blocks.column("time"), blocks.column("cost")) == (("9.5", "7"), ("1250", "170"))


def test_a_table_that_brings_new_faults_needs_consent(app):
    page = uploaded(app, ("a.csv", b"block,cost\nB1,on request\n", CSV), one_table=True)
    assert "1 new problem" in page.warning[0].value
    assert named(page.button, "Import the table").disabled
    named(page.checkbox, "Import it all the same").check().run()
    assert not named(page.button, "Import the table").disabled


def test_what_a_task_table_leaves_open_is_settled_on_the_page(app, workspace):
    page = uploaded(app, ("a.csv", b"Task,Walk time,Run time\nA,1,6\nB,2,7\n", CSV))
    assert "each could be" in page.error[0].value
    assert "--column" not in page.error[0].value.replace("\\", "").replace("\u2060", "")
    named(page.multiselect, "Time").set_value([2]).run()
    assert "cycle time" in page.warning[0].value
    named(page.text_input, "Cycle time").set_value("10").run()
    named(page.checkbox, "Each task follows the one above it").check().run()
    named(page.button, "Open as a new project").click().run()
    (tables,) = [
        each for one in workspace.store.projects() if (each := workspace.store.open(one.id).tables) != tables_of()
    ]
    assert (tables.blocks.column("time"), tables.precedence.rows) == (("6", "7"), (("", "A", "B"),))


def test_a_sheet_of_arcs_can_be_chosen_beside_a_task_table(app):
    files = ("a.csv", b"Task,Time\nA,6\nB,7\nC,1\n", CSV), ("b.csv", b"p,q\nA,B\nC,B\n", CSV)
    page = uploaded(app, *files)
    named(page.text_input, "Cycle time").set_value("10").run()
    named(page.selectbox, "Sheet or file").set_value(1).run()
    named(page.selectbox, "Taken for").set_value("precedence").run()
    named(page.selectbox, "Before").set_value(0).run()
    named(page.selectbox, "After").set_value(1).run()
    assert "Precedence: 2 rows" in page.success[0].value
