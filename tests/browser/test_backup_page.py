from playwright.sync_api import expect

from linedesign.tables.edits import set_setting
from linedesign.tables.table import Tables


def test_a_deleted_project_comes_back_from_the_download_and_a_wrong_file_is_refused(visitor):
    store, tables = visitor.server.store, set_setting(Tables.empty(), "name", "Lost *by* mistake")
    lost = store.create(tables)
    backup = visitor.open("projects", Tables.empty()).download("Download all projects")
    store.delete(lost)

    visitor.click("Restore a backup")
    dialog = visitor.page.get_by_role("dialog")
    dialog.locator("input[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"a,b"})
    visitor.click("Restore")
    expect(dialog).to_contain_text("This is not a backup")

    dialog.locator("input[type=file]").set_input_files(backup)
    expect(dialog).not_to_contain_text("This is not a backup")
    visitor.settle()
    visitor.click("Restore")
    expect(visitor.main).to_contain_text("Restored (1): Lost *by* mistake")
    assert store.open(lost).tables == tables


def test_deleting_the_open_project_opens_another_and_makes_none(visitor):
    store = visitor.server.store
    store.create(Tables.empty())
    others = {each.id for each in store.projects()}
    doomed = visitor.open("projects", Tables.empty()).project
    visitor.main.locator(f".st-key-delete-{doomed} button").click()
    visitor.click("Delete for good")
    visitor.wait_until(lambda: f"project={doomed}" not in visitor.page.evaluate("location.href"))
    expect(visitor.main.locator(f".st-key-saved-{doomed}")).to_have_count(0)
    visitor.settle()
    assert {each.id for each in store.projects()} == others and visitor.project in others
