"""Other ways to lay a table out, turned into ours: matrices, lists of neighbours, settings side by side."""

from collections.abc import Collection, Sequence

from linedesign.model.errors import InputError
from linedesign.tables.cells import links, names, vocabulary
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.cells.words import LAG, LINK_TYPE
from linedesign.tables.checking.findings import Cell
from linedesign.tables.matching.choices import NEIGHBOURS
from linedesign.tables.matching.contents import MARKED, UNMARKED
from linedesign.tables.rows.extraction import Entry, Extract, Record


def fold_matrix(found: Extract, column: str, known: Collection[str]) -> None:
    """Turn columns marked with x, one for each operation or product, into one column of lists."""
    if column in found.columns:
        return
    folded = [each for each in found.own_columns if _is_matrix_column(found, each, known)]
    if found.role == "operations" and not any(names.clean(each) in known for each in folded):
        return
    for number, record in found.records.items():
        record[column] = names.join_names(marked_columns(found, number, folded))
        for each in folded:
            del record[each]
        if found.role == "operations" and not record[column]:
            found.refuse(number, "", "No product is marked.", "Mark one with x.")
    found.raise_faults()
    if folded:
        found.columns = [*(each for each in found.columns if each not in set(folded)), column]
        found.note(None, f"Read as a matrix: {len(folded)} columns of marks give the {column}.")


def marked_columns(found: Extract, number: int, keys: Sequence[str]) -> list[str]:
    """Of these columns of marks, those that the row has an x in."""
    record = found.records[number]
    for key in keys:
        if (cell := record[key].casefold()) not in MARKED and cell not in UNMARKED:
            found.refuse(number, key, "This is not a mark.", "Write x, or leave it blank.", record[key])
    return [key for key in keys if record[key].casefold() in MARKED]


def _is_matrix_column(found: Extract, column: str, known: Collection[str]) -> bool:
    if names.clean(column) in known:
        return True
    cells = [cell for record in found.records.values() if (cell := record[column].casefold()) not in UNMARKED]
    return bool(cells) and 2 * sum(cell in MARKED for cell in cells) >= len(cells)


def join_lists(found: Extract) -> None:
    """Make one column out of several of predecessors, or of successors."""
    known = {names.clean(record.get("operation", "")) for record in found.records.values()}
    for column in (each for each in found.choice.columns if found.keys(each)[1:]):
        keys = found.keys(column)
        for record in found.records.values():
            cells = [record.pop(key) for key in keys]
            listed = [cell for cell in cells if cell and not names.means_nothing([cell], known)]
            record[column] = names.join_names(listed) or cells[0]
        found.columns = [each for each in found.columns if each not in keys[1:]]


def check_links(found: Extract, known: Collection[str]) -> None:
    """Refuse a lag, or a link that is not finish to start, in a list or in a column of its own."""
    lists = found.list_keys
    own = found.own_columns if lists else []
    lags = [each for each in own if LAG.any_in(each) and "time" not in vocabulary.key(each).replace("lagtime", "")]
    types = [each for each in own if LINK_TYPE.any_in(each)]
    for number, record in found.records.items():
        objections = [(key, each) for key in lists for each in links.objections(record[key], known)]
        objections += [(key, links.lag_objection(record[key])) for key in lags]
        objections += [(key, links.type_objection(each)) for key in types for each in names.split_names(record[key])]
        for key, objection in objections:
            if objection:
                found.refuse(number, key, objection, links.REMEDY, record[key])
        for key in lists:
            if any(links.is_range(name, known) for name in links.linked_names(record[key], known)):
                remedy = "Write each name, with commas between them."
                found.refuse(number, key, "This could be a range, or a list.", remedy, record[key])


def tidy_links(found: Extract, known: Collection[str]) -> None:
    """For the arcs beside a task table or a plan: leave plain names in one column of each kind, or refuse the sheet."""
    check_links(found, known)
    found.raise_faults()
    for record in found.records.values():
        for key in found.list_keys:
            record[key] = names.join_names(links.linked_names(record[key], known)) or record[key]
    join_lists(found)


def arc_entry(number: int, operation: str, column: str, listed: str, others: Record, key: str = "") -> Entry:
    """A row of precedence for an operation's predecessors or successors. `key` says which column, if it has several."""
    end, own = ("before", "after") if column == "predecessors" else ("after", "before")
    return Entry(number, {**others, end: listed, own: operation}, {end: key or column, own: "operation"})


def take_arcs(found: Extract) -> list[Entry]:
    """Remove the predecessors and successors of each operation, and give them as rows of precedence."""
    arcs = []
    for number, record in found.records.items():
        operation = record.get("operation", "")
        lists = {column: record.pop(column, "") for column in NEIGHBOURS}
        rest = {}
        if found.role == "precedence":
            rest = {column: cell for column, cell in record.items() if column != "operation"}
            if not any(lists.values()) and any(record[column] for column in found.own_columns):
                lists["predecessors"] = "{}"  # No arc, but the user's own cells are kept.
        arcs += [arc_entry(number, operation, column, listed, rest) for column, listed in lists.items() if listed]
    found.columns = [column for column in found.columns if column not in NEIGHBOURS]
    return arcs


def name_settings(found: Extract) -> dict[int, str]:
    """Give each setting our name for it. Returns the unit that each row's own name stated."""
    if "setting" not in found.columns and "value" not in found.columns:
        if len(found.records) > 1:
            cell = Cell("line", list(found.records)[1], "", "")
            raise InputError([cell.fault("The settings have more than one row of values.", "Keep one.")])
        values = next(iter(found.records.values()), {})
        found.records = {row: {"setting": name, "value": values[name]} for row, name in enumerate(values, 2)}
        found.columns = ["setting", "value"]
    units = {}
    for number, record in found.records.items():
        word, units[number] = split_heading(record.get("setting", ""))
        if word in vocabulary.SETTING_NAMES:
            record["setting"] = vocabulary.SETTING_NAMES[word]
    return units
