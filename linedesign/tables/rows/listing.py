"""The names of a task table's or a plan's rows, as planners write them: with commas, shared by steps, or by number."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from linedesign.tables.cells import links, names
from linedesign.tables.cells.numerals import is_plain
from linedesign.tables.matching.choices import NEIGHBOURS, PROCESS_PLAN, Guess
from linedesign.tables.rows.extraction import Extract, Record


def tidy_names(found: Extract) -> None:
    """Give each row a name that a project can use, in the lists of predecessors too."""
    if "operation" in found.columns:
        _remove_commas(found)
        _number_steps(found)
    else:
        found.note(None, "No column names the operations, so they are numbered from 1.")
        for position, record in enumerate(found.records.values(), 1):
            record["operation"] = str(position)
    _name_numbered_rows(found)


def in_sequence(found: Extract, numbers: list[int]) -> list[int]:
    """These rows in the order of their sequence column, or else as they are listed."""
    if "sequence" not in found.columns:
        return numbers
    places = {number: found.records[number]["sequence"] for number in numbers}
    if all(map(is_plain, places.values())) and len(set(places.values())) == len(places):
        return sorted(numbers, key=lambda number: float(places[number]))
    found.note(
        None,
        "This column does not give each row a number of its own, so the order of the rows counts.",
        value=found.title("sequence"),
    )
    return numbers


def _remove_commas(found: Extract) -> None:
    renamed, rows = {}, []
    for number, record in found.records.items():
        if re.search("[,;]", name := record["operation"]):
            renamed[name] = record["operation"] = names.clean(re.sub("[,;]", " ", re.sub(r"(?<=\d),(?=\d)", ".", name)))
            rows.append(number)
    if not renamed:
        return
    found.note(None, f"A name cannot have a comma, so it is written without{found.in_rows(rows)}.")
    typed = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, sorted(renamed, key=len, reverse=True)))})(?!\w)")
    for record in found.records.values():
        for key in found.list_keys:
            record[key] = typed.sub(lambda each: renamed[each[0]], record[key])


def _number_steps(found: Extract) -> None:
    """The steps of operation 20 become 20.1 and 20.2. In a task table, only if their descriptions tell them apart."""
    groups: defaultdict[str, dict[int, Record]] = defaultdict(dict)
    name = ""
    for number, record in found.records.items():
        continues = found.role == PROCESS_PLAN and record.get("stroke")
        name = names.clean(record["operation"]) or (name if continues else "")
        groups[name][number] = record
    if found.role != PROCESS_PLAN:
        is_routing = "products" in found.columns
        groups = defaultdict(dict, {name: rows for name, rows in groups.items() if _are_steps(rows) and not is_routing})
    known = {names.clean(record["operation"]) for record in found.records.values()}
    shared = {name: rows for name, rows in groups.items() if name and len(rows) > 1}
    steps = {name: [f"{name}.{step}" for step in range(1, len(rows) + 1)] for name, rows in shared.items()}
    if not shared:
        return
    for record in found.records.values():
        for key in found.list_keys:
            listed = links.linked_names(record[key], known)
            if steps.keys() & set(listed) and not links.objections(record[key], known):
                others = (each for each in listed if each != names.clean(record["operation"]))
                record[key] = names.join_names(step for each in others for step in steps.get(each, [each]))
    for name, rows in shared.items():
        for step, record in enumerate(rows.values()):
            record["operation"] = steps[name][step]
            for column in (each for each in NEIGHBOURS if each in found.columns):
                beside = steps[name][step + 1 : step + 2] if column == "successors" else steps[name][:step][-1:]
                record[column] = names.join_names([*links.linked_names(record[column], ()), *beside])
    where = found.in_rows(sorted(number for rows in shared.values() for number in rows))
    found.note(None, f"Rows that share a name are read as its steps, such as {next(iter(steps.values()))[1]}{where}.")


def _are_steps(rows: Mapping[int, Record]) -> bool:
    descriptions = Counter(record.get("description", "") for record in rows.values())
    return "" not in descriptions and len(descriptions) == len(rows)


def _name_numbered_rows(found: Extract) -> None:
    """Planning programs export predecessors as the numbers of rows, and leave out the column with those numbers."""
    listed = [names.clean(record["operation"]) for record in found.records.values()]
    if any(map(is_plain, listed)):
        return
    by_number = {str(position): name for position, name in enumerate(listed, 1)}
    cells = [(number, key, record[key]) for number, record in found.records.items() for key in found.list_keys]
    used = {name for _, _, cell in cells for name in links.linked_names(cell, by_number)}
    if not used or not all(map(str.isdecimal, used)):
        return
    # Only a 1 proves that the count starts at the first task, and not at the top of the sheet.
    if (
        "1" not in used
        or not used <= by_number.keys()
        or any(links.objections(cell, by_number) for _, _, cell in cells)
    ):
        number, key, cell = next(each for each in cells if links.linked_names(each[2], by_number))
        remedy = "Add a column headed ID with each task's number, or write the tasks' names."
        found.refuse(number, key, "This seems to be a row number, but it is not clear of which row.", remedy, cell)
        return
    for number, key, cell in cells:
        found.records[number][key] = names.join_names(by_number[each] for each in links.linked_names(cell, by_number))
    found.notes.append(Guess(f"A guess: the lists give row numbers, and 1 is {listed[0]}.", table=found.role))
