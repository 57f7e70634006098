"""Sheets and columns that would be misread if they were taken at their word: each gets a doubt or a note."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from linedesign.model.errors import Fault
from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.meanings import HINT, OTHER, Meaning
from linedesign.tables.cells.models import labels_of
from linedesign.tables.cells.words import Words, is_rate, words_of
from linedesign.tables.formats.sheet import heading_key
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import NEIGHBOURS, TASKS, Choice, Unused, flag_or_page
from linedesign.tables.matching.contents import is_time
from linedesign.tables.matching.header import known_in

_CLOCK_AS_DECIMAL = re.compile(r"\b(mm?|min)[.,](ss|sec|sek)\b", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-](19|20)\d\d\b")
_REPEATS = Words(
    "frequency freq qty quantity occurrences repeats repetitions wiederholungen häufigkeit anzahl fréquence frecuencia"
)
_STOPS = Words(
    "downtime breakdown stoppage outage mtbf mttr stillstand* ausfall* störung* störgrund* panne arrêt parada avería"
)
_CAUSES = Words("reason cause fault failure alarm grund ursache motif motivo causa")
_A_BATCH, _A_PIECE = Words("batch lot los lote lotto"), Words("piece pc part unit each stück* stk te pièce pieza")
_SIDES = Words(
    "top bottom left right front back rear oben unten links rechts vorn vorne hinten dessus dessous gauche droite "
    "arriba abajo izquierda derecha sopra sotto sinistra destra"
)
_HARMLESS = ("", "operation", "description", "tool", "feature", "outline")
"""An unread column that is like one of these could not have changed the line."""


def with_lookalikes(choice: Choice, meanings: Mapping[int, Meaning]) -> Choice:
    """A sheet of another kind, or in a layout that we do not read, has only that doubt, as any other would mislead."""
    bare = replace(choice, doubts=())
    if doubtful := something_else(bare) or _side_by_side(bare) or _table_above(bare) or _matrix(bare) or _rate(bare):
        return doubtful
    choice = _order_for_each_product(choice) or _unread_order(choice, meanings) or choice
    choice = (
        _with_batch_checked(choice)
        if choice.role == TASKS
        else _with_hints_checked(_with_codes_checked(choice), meanings)
    )
    return _with_unused_named(_with_direction_checked(choice), meanings)


def _not_named(choice: Choice, column: str) -> tuple[int, ...]:
    return choice.indices(column, "name", "guess")


def something_else(choice: Choice) -> Choice | None:
    """A hole table or a log of stops, with the doubt that says so."""
    if choice.indices("time", "user") or choice.has_neighbours or {"stroke", "feed"} <= set(choice.columns):
        return None
    words = {word.casefold() for heading in choice.headings[:60] for word in words_of(heading)}
    has_time = bool(choice.indices("time", "name"))
    if {"x", "y"} <= words and not has_time:
        message = "This looks like a hole table: it says where the holes are, but not how they are made."
        return choice.doubting(
            message, "Write a process plan: a row for each tool, with its side, holes, depth and feed."
        )
    is_of_work = has_time and choice.indices("operation", "name", "user")
    guessed_names = [cell for at in choice.indices("operation", "guess") for cell in choice.contents.filled(at)]
    is_by_date = bool(guessed_names) and all(map(_DATE.match, guessed_names))
    has_stops, has_causes = (any(word in each for word in words) for each in (_STOPS, _CAUSES))
    if is_by_date or (has_stops and not is_of_work) or (has_causes and has_time):
        message = "This looks like a log of stops, and not like the work on a part."
        return choice.doubting(
            message, flag_or_page("If it is a task table, ", 'name its time with --column "HEADING=time"', "confirm it")
        )
    return None


def _side_by_side(choice: Choice) -> Choice | None:
    keys = [heading_key(each) for each in choice.headings]
    own = [at for column in ("operation", "time") for at in _not_named(choice, column)[:1]]
    if len(own) < 2 or not all(choice.heading(at) and keys.count(keys[at]) > 1 for at in own):
        return None
    message = f"{headings.quoted(map(choice.title, own))} each stand twice, as in two tables side by side."
    return choice.doubting(message, "Move the second table below the first, or delete it.")


def _table_above(choice: Choice) -> Choice | None:
    """Its rows would be skipped as titles."""
    above = headings.top_rows(choice.title_rows)
    timed = [index for index, row in above.items() if any(map(is_time, row))]
    for index, row in above.items():
        is_header = index not in timed and {"operation", "time"} <= known_in(choice.role, choice.sheet, row)
        if is_header and {index + 1, index + 2} <= set(timed) and not choice.turned:
            message = f"Another table of tasks starts in row {index + 1}, headed {headings.quoted(row)}."
            return choice.doubting(message, "Give both the same headings, or delete one.")
    return None


def _matrix(choice: Choice) -> Choice | None:
    if choice.has_neighbours or "operation" not in choice.columns:
        return None
    tasks = set(choice.contents.filled(choice.columns["operation"]))
    headed = [at for at, heading in enumerate(choice.headings) if heading in tasks]
    free = [at for at in headed if not headings.called(choice.sheet, choice.heading(at), at)]
    if 2 * len(headed) <= max(len(tasks), 2) or not any(map(choice.contents.has_marks, free)):
        return None
    question = (
        "a matrix of tasks does not say which one comes first. List the predecessors in one column, such as A, B."
    )
    return choice.with_column("products", ()).asking("predecessors", headed, question)


def _rate(choice: Choice) -> Choice | None:
    rates = [at for at in choice.unused() if is_rate(choice.heading(at))]
    if choice.role != TASKS or "time" in choice.columns or not rates:
        return None
    message = f'No column was found for time: "{choice.title(rates[0])}" is a rate.'
    start = "Add a column with the time for one piece. If another column has it, "
    remedy = flag_or_page(start, 'give --column "HEADING=time"', "choose it")
    return choice.doubting(f"{message} The headings are {headings.quoted(choice.headings)}.", remedy, "time")


def _order_for_each_product(choice: Choice) -> Choice | None:
    """Several columns of predecessors bind every product, which `Pred A` beside `Time A` does not mean."""
    times = choice.indices("time")
    products = set(labels_of([choice.heading(at) for at in times])) - {""} if len(times) > 1 else set()
    lists = [at for column in NEIGHBOURS for at in _not_named(choice, column)]
    own = [at for at in lists if any(set(words_of(each)) <= set(words_of(choice.heading(at))) for each in products)]
    question = "each seems to be one product's order. For that, write a row for each product and task."
    return choice.asking("predecessors", own, question) if len(own) > 1 else None


def _unread_order(choice: Choice, meanings: Mapping[int, Meaning]) -> Choice | None:
    """The cells name tasks, but too loosely for a guess, or under a heading that means something else."""
    if choice.doubts or "operation" not in choice.columns:
        return None
    contents, names_at, unused = choice.contents, choice.columns["operation"], choice.unused()
    ends = {vocabulary.COLUMN_NAMES["precedence"].get(vocabulary.key(choice.heading(at))): at for at in unused}
    pair = [ends[end] for end in ("before", "after") if end in ends and contents.hits(ends[end], names_at)]
    if len(pair) == 2:
        return choice.asking("predecessors", pair, "these look like arcs, which need a sheet or file of their own.")
    for at in () if choice.has_neighbours else unused:
        speaks_of_order = meanings[at].column == "order" and 2 * contents.hits(at, names_at) > len(contents.filled(at))
        is_other = meanings[at].rank == OTHER and not contents.is_plain(at)
        if speaks_of_order or (is_other and contents.order(at, names_at) in NEIGHBOURS):
            return choice.asking("predecessors", [at], "its cells name other tasks.")
    return None


def _with_direction_checked(choice: Choice) -> Choice:
    """Tasks are nearly always listed from first to last, so a heading that implies the reverse may be misunderstood."""
    for column, other, usual in zip(NEIGHBOURS, NEIGHBOURS[::-1], ("earlier", "later"), strict=True):
        for at in _not_named(choice, column) if "operation" in choice.columns else ():
            counts = choice.contents.references(at, choice.columns["operation"])
            if not counts[usual] and counts["earlier"] + counts["later"] > 1:
                message = f"By its heading this is read as the {column}, so the line runs from the last row upwards."
                remedy = flag_or_page(f"If they are the {other}, ", f"give {choice.flag(at, other)}", "change it")
                choice = choice.noting(Fault(message, remedy, heading=choice.title(at)))
    return choice


def _with_batch_checked(choice: Choice) -> Choice:
    """A time beside a batch size may be for the batch or for a piece. Only its heading or the user can tell."""
    times = " ".join(map(choice.heading, choice.indices("time")))
    if _CLOCK_AS_DECIMAL.search(times):
        message = "The times are read as decimals: 1.30 is not a minute and a half."
        choice = choice.noting(Fault(message, "Write minutes and seconds as 1:30."))
    for at in choice.indices("batch", "name"):
        if _A_BATCH.any_in(times):
            continue
        if _A_PIECE.any_in(times) or set(choice.contents.filled(at)) <= {"1"} or not choice.contents.is_plain(at):
            return choice.with_column("batch", ())
        return choice.asking("batch", [at], "if each time is for a whole batch, it must be divided by this.")
    return choice


def _with_codes_checked(choice: Choice) -> Choice:
    """`Setup` may head minutes, and `Qty` the parts of an order."""
    contents = choice.contents
    for at in choice.indices("stage", "name"):
        cells = contents.filled(at)
        is_number = all(map(is_time, cells)) and not set(cells) <= set("123456")
        if is_number and vocabulary.key(choice.heading(at)) == "setup" and not contents.is_code(at):
            choice = choice.asking("stage", [at], "this could be the number of a clamping, or a time.")
    for at in choice.indices("spindles", "name"):
        is_vague = _REPEATS.any_in(choice.heading(at)) and len(words_of(choice.heading(at))) == 1
        if is_vague and contents.is_constant(at) and contents.filled(at)[0] != "1":
            choice = choice.asking("spindles", [at], "this could count the holes of each row, or the parts.")
    return choice


def _with_hints_checked(choice: Choice, meanings: Mapping[int, Meaning]) -> Choice:
    """These columns are optional, and so never guessed. As a line without them is wrong, the user is asked."""
    for at in choice.unused():
        (column, rank), cells = meanings[at], choice.contents.filled(at)
        if rank != HINT or column in choice.columns:
            continue
        are_counts = column in ("spindles", "passes") and _are_counts(cells)
        if cells and (
            are_counts or (column == "side" and len(set(cells)) <= 6 and not choice.contents.has_numbers(at))
        ):
            choice = choice.asking(column, [at], f"this may be the column {column}.")
    return choice


def _may_count_holes(choice: Choice, at: int) -> bool:
    """By its cells alone, for a plan with a heading in a language that we do not know."""
    if choice.role == TASKS or {"spindles", "passes"} <= set(choice.columns) or choice.contents.is_code(at):
        return False
    cells = choice.contents.filled(at)
    return _are_counts(cells) and bool(set(cells) - {"1"}) and not vocabulary.bracketed(choice.heading(at))


def _are_sides(cells: Sequence[str]) -> bool:
    return 2 * sum(cell in _SIDES for cell in cells) > len(cells)


def _are_counts(cells: Sequence[str]) -> bool:
    return all(cell.isdecimal() and len(cell) < 3 for cell in cells)


def _with_unused_named(choice: Choice, meanings: Mapping[int, Meaning]) -> Choice:
    remedy = flag_or_page("If it must count, ", "name it with --column HEADING=NAME", "choose it")
    for at in choice.unused():
        like, rank = meanings[at]
        if at in choice.sheet.hidden_columns and not choice.turned:
            message = "This column is hidden, and is not read."
        elif _REPEATS.any_in(choice.heading(at)) and not choice.contents.is_constant(at):
            message = "The work is not multiplied by this column."
        elif like not in _HARMLESS and (rank < HINT or like not in choice.columns or choice.contents.has_numbers(at)):
            message = f"This looks as if it had to do with the {like.replace('_', ' ')}, and is not read."
        elif choice.role != TASKS and "side" not in choice.columns and _are_sides(choice.contents.filled(at)):
            message = "These look like sides of the part, and are not read."
        elif meanings[at] == Meaning() and _may_count_holes(choice, at):
            message = "These may be numbers of holes or of passes, and are not read."
        else:
            continue
        choice = choice.noting(Unused(message, remedy, heading=choice.title(at)))
    return choice
