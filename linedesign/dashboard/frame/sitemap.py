"""The pages, in the order of the navigation. An address is permanent, and names a script in pages/."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PageEntry:
    address: str
    title: str
    icon: str
    intro: str

    @property
    def script(self) -> str:
        return f"pages/{self.address}.py" if self.address else "app.py"


@dataclass(frozen=True)
class Section:
    """A step of the work. The sidebar leads to its first page, and its pages are tabs of each other."""

    title: str
    icon: str
    entries: tuple[PageEntry, ...]


# fmt: off
SECTIONS = (
    Section("Start", "flag", (
        PageEntry("start", "Process plan", "playlist_add",
              "From a list of operations to a line. The heads are built for you."),
        PageEntry("import", "Import", "upload_file",
              "Read a workbook or a table of your own, and see what was taken for what before it is used."),
        PageEntry("projects", "Projects", "folder_open",
              "Start, open, copy and download projects. Every edit is saved as you make it."),
    )),
    Section("Part and demand", "category", (
        PageEntry("products", "Products", "category",
              "The variants that the line makes. Give each a demand, or its takt (cycle time) directly."),
        PageEntry("stops", "Stops", "build",
              "Breakdowns and tool changes. With them, the line is designed to really make the demand."),
        PageEntry("settings", "Settings", "tune", "What holds for the whole line."),
    )),
    Section("Operations and order", "account_tree", (
        PageEntry("operations", "Operations", "list_alt",
              "The machining steps, the products that need each, and the stages in which the part is clamped."),
        PageEntry("precedence", "Precedence", "account_tree",
              "Which operations must not come later than which others. One head may do both at once."),
    )),
    Section("Heads and rules", "precision_manufacturing", (
        PageEntry("heads", "Spindle heads", "precision_manufacturing",
              "A spindle head, or block, performs all its operations at once. "
              "List the heads to choose from, or the types to build them from."),
        PageEntry("rules", "Rules", "rule", "What must share a station, and what may not."),
    )),
    Section("Line", "view_timeline", (
        PageEntry("", "Line", "view_timeline",
              "The cheapest row of stations that makes every product within its takt (cycle time). "
              "Each station holds spindle heads, also called blocks, that run in turn or at once."),
        PageEntry("board", "Board", "drag_indicator",
              "Arrange the heads yourself, see which rules that breaks, and pin what must stay."),
        PageEntry("why_not", "Why not?", "troubleshoot",
              "When no line exists: the rows that cannot hold together, and repairs that work."),
        PageEntry("export", "Export", "download",
              "Write the offer for the customer, and the report and the workbook for yourself."),
    )),
    Section("What-if", "stairs", (
        PageEntry("what_if", "What-if", "stairs",
              "What another takt, demand or kind of station would mean. Your data changes only if you adopt one."),
        PageEntry("scenarios", "Scenarios", "compare",
              "Keep the data and the line under a name, and compare them side by side."),
    )),
    Section("Reconfigure", "swap_horiz", (
        PageEntry("reconfigure", "Reconfigure", "swap_horiz",
              "The cheapest change to a line that is already installed."),
    )),
    Section("Analysis", "hub", (
        PageEntry("analysis", "Analysis", "hub",
              "How the products merge into one family, and which heads cannot be used."),
    )),
)
# fmt: on

PAGES = {entry.address: entry for section in SECTIONS for entry in section.entries}
SECTION_OF = {entry.address: section for section in SECTIONS for entry in section.entries}
PAGE_OF_TABLE = {
    "line": "settings",
    "products": "products",
    "operations": "operations",
    "stages": "operations",
    "precedence": "precedence",
    "blocks": "heads",
    "head_types": "heads",
    "times": "heads",
    "inclusions": "rules",
    "exclusions": "rules",
    "installed": "reconfigure",
    "stops": "stops",
}
