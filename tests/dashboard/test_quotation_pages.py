from linedesign.dashboard.line.cost_panel import BREAK_EVEN
from linedesign.tables.edits import set_setting
from linedesign.tables.schema import COSTING
from linedesign.workspace.saved_line import Design
from tests.app_pages import fill, press, words
from tests.quotation.cases import LINE, flange_tables


def project_with_line(workspace, **changes):
    project = workspace.store.create(tables := flange_tables(**changes))
    workspace.store.keep_design(project, Design(tables, LINE))
    return project


def links(page):
    return {each.proto.label.replace("\\", ""): each.proto.query_string for each in page.get("page_link")}


def test_a_missing_input_is_linked_and_examples_are_marked_until_they_are_changed(app, workspace):
    project = project_with_line(workspace, **dict.fromkeys(COSTING, ""))
    page = app("", project)
    assert "setting=write_off" in links(page)["A cost a part needs the setting “Write-off (periods)”."]
    assert "invented figures: write-off" in words(press(page, "Add example costs").markdown)

    settings = app("settings", project)
    settings.query_params["setting"] = "cnc_cost"
    assert settings.run().text_input[0].label == "Price of a centre (EUR)"
    fill(settings, {r"Write\-off (periods)": "1", "Interest a period": "0"})
    page = app("", project)
    assert "invented figures: running cost" in words(page.markdown) and not page.warning
    assert "| Capital, a part | 0.54 EUR |" in words(page.markdown)


def test_the_break_even_is_kept_follows_other_costs_and_ends_with_the_data(app, finish, workspace):
    project = project_with_line(workspace, stops=["stop"])
    assert "The line pays at" in words(finish(press(app("", project), "Find the break-even")).markdown)
    job = workspace.jobs.find(project, BREAK_EVEN)
    fill(app("settings", project), {"Price of a centre (EUR)": "1", "Running cost a centre (EUR)": "0"})
    assert "No line that was worked out pays" in words(app("", project).markdown)
    assert workspace.jobs.find(project, BREAK_EVEN) is job
    fill(app("settings", project), {"Station cost (EUR)": "1"})
    assert "worked out" not in words((page := app("", project)).markdown)
    assert "first design one" in words(page.caption)


def test_a_slip_in_the_offer_is_shown_beside_it_and_holds_back_the_customers_report(app, workspace):
    def can_send():
        return not page.get("download_button")[0].proto.disabled

    page = fill(app("export", project_with_line(workspace)), {"Margin": "20"})
    assert words(page.error).startswith("Margin:") and not can_send()
    assert "54,380 EUR: a margin of 10,880 EUR" in words(fill(page, {"Margin": "20%"}).markdown) and can_send()
    assert "3,500 EUR below the cost" in words(fill(page, {"Price (EUR)": "40,000"}).warning)


def test_restoring_a_scenario_keeps_the_offer_but_not_a_price_stated_for_another_line(app, workspace):
    project = project_with_line(workspace, offer_customer="Buyer", offer_price="9", station_cost="5")
    workspace.store.keep_scenario(project, "Old", Design(set_setting(flange_tables(), "offer_customer", "B"), LINE))
    page = app("scenarios", project)
    assert "1.10 EUR a part" in words(page.caption)
    press(page, "Restore")
    tables = workspace.store.open(project).tables
    assert [tables.setting(each) for each in ("station_cost", "offer_customer", "offer_price")] == [
        "10000",
        "Buyer",
        "",
    ]
