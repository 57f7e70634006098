"""Files call tables, columns and settings by their names. The pages call them by their labels in the schema."""

from dataclasses import replace

from linedesign.dashboard.text import plain
from linedesign.model.errors import Fault, Term, reworded
from linedesign.model.result import Result
from linedesign.studies.why_not.causes import with_places
from linedesign.tables.schema import SETTINGS, TABLES

ON_IMPORT, ON_START = "on the Import page", "under Change the reading"
"""Where the reading of a file is changed. The readers' remedies name the first."""
CHOICE_PHRASES = {
    "period_use": {"each": "All of it for every product", "shared": "Shared by the products"},
    "idle_blocks": {"skip": "Take no time", "run": "Run all the same"},
    "partial_blocks": {"no": "Not allowed", "yes": "Allowed"},
    "activation": {
        "sequential": "One after another",
        "parallel": "All at once",
        "mixed": "In steps, sides at once",
        "by_side": "By side, on units and turrets",
    },
    "heads_mix_products": {"yes": "Allowed", "no": "Not allowed"},
}
"""For each setting that is a choice: what the pages say for the words of a file."""
CHOICE_HELP = {
    "period_use": "Whether the total demand must fit in the period, or only the demand of one product at a time.",
    "idle_blocks": "What heads do when they have no work on the product at their station.",
    "partial_blocks": "Whether a head may perform only some of its operations, at its full time and cost.",
    "activation": "How a station's heads work. Those that work at once must be on different sides of the part.",
    "heads_mix_products": "Whether one built head may carry tools that not the same products need.",
}


def in_page_words(text: str) -> str:
    """For a page of the open project, where advice on reading a file has no place."""
    return reworded(text, lambda term: "" if term.kind in ("aside", "flag") else _label(term))


def while_importing(fault: Fault, where: str = ON_IMPORT) -> str:
    """With its place in the user's file, and with advice that names `where` its reading is changed."""

    def words(term: Term) -> str:
        return "" if term.kind == "flag" else term.name if term.kind == "aside" else _label(term)

    remedy = reworded(fault.remedy, words).replace(ON_IMPORT, where)
    return str(replace(fault, message=reworded(fault.message, words), remedy=remedy))


def no_line_verdict(result: Result) -> str:
    """In Markdown, for a result that has a conflict. Only a proof says that there is no line."""
    if result.status == "infeasible":
        return "**No valid line exists.**"
    return "**No line was found that makes the demand.**"


def with_table_labels(text: str) -> str:
    """For a conflict or a repair, which cites tables by their names in files."""
    return with_places(text, lambda table, rows: f"{TABLES[table].label}, {rows}")


def _label(term: Term) -> str:
    if term.kind == "setting":
        return f"“{SETTINGS[term.name].label}”"
    if term.kind == "table":
        return "Settings" if term.name == "line" else f"the {TABLES[term.name].label} table"
    return _column_label(term.table, term.name).lower()


def _column_label(table: str, column: str) -> str:
    columns = TABLES[table].columns if table in TABLES else ()
    return next((each.label for each in columns if each.name == column), column)


def fault_place(fault: Fault) -> str:
    """Where in its table. A setting goes by its label, as the form shows no rows."""
    place = [f"Row {fault.row}" if fault.row else "", _column_label(fault.table, fault.column)]
    if fault.setting:
        place = [SETTINGS[fault.setting].label]
    return ", ".join(filter(None, [*place, fault.value and f"“{fault.value}”"]))


def fault_text(fault: Fault) -> str:
    return f"{in_page_words(fault.message)} {in_page_words(fault.remedy)}"


def fault_markdown(fault: Fault) -> str:
    place = fault_place(fault)
    return (f"**{plain(place)}:** " if place else "") + plain(fault_text(fault))
