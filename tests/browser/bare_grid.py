"""The real grid, outbox and store, without Streamlit: the test says when edits arrive and when a tab is redrawn."""

from linedesign.dashboard.frame.page import Page, Tab
from linedesign.dashboard.grid.grid_component import HTML, SCRIPT, STYLE, grid_data
from linedesign.dashboard.outbox.delivery import deliver

_PASTE = """([text, html]) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    clipboardData.setData("text/html", html);
    document.querySelector("textarea").dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""
_SELECT = """([row, column]) => document.querySelector("tbody").rows[row].cells[column + 1]
    .dispatchEvent(new MouseEvent("mousedown", { bubbles: true }))"""
_SCREEN = (
    """[...document.querySelector("tbody").rows].map((row) => [...row.cells].slice(1).map((c) => c.textContent))"""
)


class BareGrid:
    """One tab that shows one table."""

    def __init__(self, context, workspace, project, table, **view):
        self.workspace, self.project, self.table, self.view = workspace, project, table, view
        self.tab, self.page, self.errors = Tab(), context.new_page(), []
        self.page.on("pageerror", self.errors.append)
        self.page.set_content(f"<style>{STYLE}</style>{HTML}")
        self.page.add_script_tag(content=SCRIPT.replace("export default function", "window.draw = function"))
        self.redraw()

    @property
    def tables(self):
        return self.workspace.store.open(self.project).tables

    @property
    def screen(self):
        """The texts of every row that is drawn, also of the blank ones."""
        return self.page.evaluate(_SCREEN)

    def select(self, row, column):
        self.page.evaluate(_SELECT, [row, column])

    def press(self, *keys):
        """A text in a list is typed."""
        for key in keys:
            if isinstance(key, list):
                self.page.keyboard.insert_text(*key)
            else:
                self.page.keyboard.press(key)

    def paste(self, text, html=""):
        self.page.evaluate(_PASTE, [text, html])

    def send(self):
        deliver(self.workspace, self.tab, self.page.evaluate("JSON.parse(JSON.stringify(outbox.edits))"))
        assert not self.errors and not self.tab.errors

    def answer(self):
        """What the server would send now. It may reach the tab later."""
        page = Page("", self.workspace, self.workspace.store.open(self.project), self.tab)
        self.tab.receipts.seen = page.tables
        return grid_data(page, self.table, 2000, **self.view)

    def redraw(self, answer=None):
        script = "(data) => { outbox.forget(data.done); draw({ data, parentElement: document.body }); }"
        self.page.evaluate(script, answer or self.answer())

    def settle(self):
        self.send()
        self.redraw()
