"""Columns that would be misread if they were taken at their word: each gets a doubt or a note."""

import re
from dataclasses import replace

from linedesign.model.errors import Fault
from linedesign.tables.cells.heading_words import Words, is_rate, words_of
from linedesign.tables.formats.sheet import heading_key
from linedesign.tables.importing import headings
from linedesign.tables.importing.choices import NEIGHBOURS, Choice, flag_or_page
from linedesign.tables.importing.contents import Contents, is_time
from linedesign.tables.tasks.header import known_in
from linedesign.tables.tasks.models import labels_of

_FOR_A_LOT = re.compile(r"(/|\b(per|pro|par|je|for) ) ?1[.,]?00+", re.IGNORECASE)
_CLOCK_AS_DECIMAL = re.compile(r"\b(mm?|min)[.,](ss|sec|sek)\b", re.IGNORECASE)
_ORDER = Words("follow* next previous prior after before succe* prece* predec* prereq* vorgäng* nachfolg*")
_REPEATS = Words("frequency freq qty quantity occurrences repetitions häufigkeit anzahl fréquence frecuencia")


def with_lookalikes(choice: Choice, contents: Contents) -> Choice:
    """A table in a layout that we do not read has only that doubt, as any other would mislead."""
    bare = replace(choice, doubts=())
    if doubtful := _side_by_side(bare) or _table_above(bare) or _matrix(bare, contents) or _rate(bare, contents):
        return doubtful
    choice = _order_for_each_product(choice) or unread_order(choice, contents) or choice
    return with_direction_checked(_with_measure_noted(choice, contents), contents)


def with_direction_checked(choice: Choice, contents: Contents) -> Choice:
    """Tasks are nearly always listed from first to last, so a heading that implies the reverse may be misunderstood."""
    for column, other, usual in zip(NEIGHBOURS, NEIGHBOURS[::-1], ("earlier", "later"), strict=True):
        for at in _not_named(choice, column) if "operation" in choice.columns else ():
            counts = contents.references(at, choice.columns["operation"])
            if not counts[usual] and counts["earlier"] + counts["later"] > 1:
                message = f"By its heading this is read as the {column}, so the line runs from the last row upwards."
                remedy = flag_or_page(f"If they are the {other}, ", f"give {choice.flag(at, other)}", "change it")
                choice = _noted(choice, at, message, remedy)
    return choice


def _not_named(choice: Choice, column: str) -> list[int]:
    return [at for at in choice.indices(column) if not headings.called(choice.sheet, choice.heading(at), at)]


def _noted(choice: Choice, at: int, message: str, remedy: str) -> Choice:
    return replace(choice, notes=(*choice.notes, Fault(message, remedy, choice.role, heading=choice.title(at))))


def _side_by_side(choice: Choice) -> Choice | None:
    keys = [heading_key(each) for each in choice.headings]
    own = [at for column in ("operation", "time") for at in _not_named(choice, column)[:1]]
    if len(own) < 2 or not all(choice.heading(at) and keys.count(keys[at]) > 1 for at in own):
        return None
    message = f"{headings.quoted(map(choice.title, own))} each stand twice, as in two tables side by side."
    return choice.doubting(message, "Move the second table below the first, or delete it.")


def _table_above(choice: Choice) -> Choice | None:
    """Its rows would be skipped as titles."""
    above = headings.top_rows(choice.rows[: max(choice.header - choice.stacked, 0)])
    timed = [index for index, row in above.items() if any(map(is_time, row))]
    for index, row in above.items():
        is_header = index not in timed and {"operation", "time"} <= known_in(choice.role, choice.sheet, row)
        if is_header and {index + 1, index + 2} <= set(timed) and not choice.turned:
            message = f"Another table of tasks starts in row {index + 1}, headed {headings.quoted(row)}."
            return choice.doubting(message, "Give both the same headings, or delete one.")
    return None


def _order_for_each_product(choice: Choice) -> Choice | None:
    """Several columns of predecessors bind every product, which `Pred A` beside `Time A` does not mean."""
    times = choice.indices("time")
    products = set(labels_of([choice.heading(at) for at in times])) if len(times) > 1 else set()
    lists = [at for column in NEIGHBOURS for at in _not_named(choice, column)]
    own = [
        at for at in lists if any(set(words_of(each)) <= set(words_of(choice.heading(at))) for each in products - {""})
    ]
    if len(own) < 2:
        return None
    message = f"{headings.quoted(map(choice.title, own))}: each seems to be one product's order."
    start = "Write a row for each product and task, with a column headed Product. If all bind every product, "
    flag = f"name each as in {choice.flag(own[0], 'predecessors')}"
    return choice.doubting(message, flag_or_page(start, flag, "confirm this reading"), "predecessors")


def unread_order(choice: Choice, contents: Contents) -> Choice | None:
    """The heading speaks of an order and the cells name tasks, but too loosely for it to be inferred."""
    if choice.has_neighbours or choice.doubts or "operation" not in choice.columns:
        return None
    for at in choice.unused(contents):
        names_tasks = 2 * contents.hits(at, choice.columns["operation"]) > len(contents.filled(at))
        if _ORDER.any_in(choice.heading(at)) and names_tasks:
            flags = f"give {choice.flag(at, 'predecessors')}, =successors or =ignore"
            remedy = flag_or_page("To say what they are, ", flags, "choose the columns")
            return choice.doubting(f'"{choice.title(at)}": its cells name other tasks.', remedy, "predecessors")
    return None


def _matrix(choice: Choice, contents: Contents) -> Choice | None:
    if choice.has_neighbours or "operation" not in choice.columns:
        return None
    tasks = set(contents.filled(choice.columns["operation"]))
    headed = [at for at, heading in enumerate(choice.headings) if heading in tasks]
    marked = [
        at for at in headed if contents.has_marks(at) and not headings.called(choice.sheet, choice.heading(at), at)
    ]
    if not marked or 2 * len(headed) <= max(len(tasks), 2):
        return None
    message = f"{headings.quoted(map(choice.title, headed))}: a matrix of tasks does not say which one comes first."
    start = "Replace it by one column headed Predecessors, with lists such as A, B. If it is no order, "
    flag = f"leave each column out as in {choice.flag(marked[0], headings.IGNORE)}"
    return choice.doubting(message, flag_or_page(start, flag, "confirm this reading"))


def _rate(choice: Choice, contents: Contents) -> Choice | None:
    rates = [at for at in choice.unused(contents) if is_rate(choice.heading(at))]
    if "time" in choice.columns or not rates:
        return None
    message = f'No column was found for time: "{choice.title(rates[0])}" is a rate.'
    start = "Add a column with the time for one piece. If another column has it, "
    remedy = flag_or_page(start, 'give --column "HEADING=time"', "choose it")
    return choice.doubting(f"{message} The headings are {headings.quoted(choice.headings)}.", remedy, "time")


def _with_measure_noted(choice: Choice, contents: Contents) -> Choice:
    for at in choice.indices("time"):
        if _FOR_A_LOT.search(choice.heading(at)):
            message = "These times seem to be for many pieces, and are not divided."
            choice = _noted(choice, at, message, "Give the cycle time for as many, or write the time for one piece.")
        elif _CLOCK_AS_DECIMAL.search(choice.heading(at)):
            message = "These are read as decimals: 1.30 is not a minute and a half."
            choice = _noted(choice, at, message, "Write minutes and seconds as 1:30.")
    for at in choice.unused(contents):
        varies = contents.has_times(at) and not contents.is_constant(at)
        if varies and _REPEATS.any_in(choice.heading(at)):
            remedy = "If a task is done several times for one piece, write its whole time."
            choice = _noted(choice, at, "The times are not multiplied by this column.", remedy)
    return choice
