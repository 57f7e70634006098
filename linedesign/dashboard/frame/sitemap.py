"""The pages, in the order of the navigation. An address is permanent, and names a script in pages/."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    address: str
    group: str
    title: str
    icon: str
    intro: str

    @property
    def script(self) -> str:
        return f"pages/{self.address}.py" if self.address else "app.py"


# fmt: off
_ENTRIES = (
    Entry("", "", "Line", "view_timeline",
          "The cheapest row of stations that makes every product within its takt (cycle time). "
          "Each station holds spindle heads, also called blocks, that run in turn or at once."),
    Entry("settings", "Data", "Settings", "tune", "What holds for the whole line."),
    Entry("products", "Data", "Products", "category",
          "The variants that the line makes. Give each a demand, or its takt (cycle time) directly."),
    Entry("operations", "Data", "Operations", "list_alt",
          "The machining steps, and the products that need each."),
    Entry("precedence", "Data", "Precedence", "account_tree",
          "Which operations must not come later than which others. One head may do both at once."),
    Entry("heads", "Data", "Spindle heads", "precision_manufacturing",
          "A spindle head, or block, performs all its operations at once. "
          "List the heads to choose from, or the types to build them from."),
    Entry("rules", "Data", "Rules", "rule", "What must share a station, and what may not."),
    Entry("analysis", "Study", "Analysis", "hub",
          "How the products merge into one family, and which heads cannot be used."),
    Entry("what_if", "Study", "What-if", "stairs",
          "What another takt, demand or kind of station would mean. Your data changes only if you adopt one."),
    Entry("board", "Study", "Board", "drag_indicator",
          "Arrange the heads yourself, see which rules that breaks, and pin what must stay."),
    Entry("reconfigure", "Study", "Reconfigure", "swap_horiz",
          "The cheapest change to a line that is already installed."),
    Entry("why_not", "Study", "Why not?", "troubleshoot",
          "When no line exists: the rows that cannot hold together, and repairs that work."),
    Entry("scenarios", "Keep and share", "Scenarios", "compare",
          "Keep the data and the line under a name, and compare them side by side."),
    Entry("export", "Keep and share", "Export", "download",
          "Hand the line over as a table, a workbook or a report."),
    Entry("import", "Keep and share", "Import", "upload_file",
          "Read a workbook or a table of your own, and see what was taken for what before it is used."),
    Entry("projects", "Keep and share", "Projects", "folder_open",
          "Start, open, copy and download projects. Every edit is saved as you make it."),
)
# fmt: on

PAGES = {entry.address: entry for entry in _ENTRIES}
PAGE_OF_TABLE = {
    "line": "settings",
    "products": "products",
    "operations": "operations",
    "precedence": "precedence",
    "blocks": "heads",
    "head_types": "heads",
    "times": "heads",
    "inclusions": "rules",
    "exclusions": "rules",
    "installed": "reconfigure",
}
