"""Which of a source's sheets is taken for what."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.labels import split_heading, stem, table_named
from linedesign.tables.cells.meanings import FEEDS
from linedesign.tables.edits import says_3
from linedesign.tables.formats.sheet import Sheet, Source, column_letters, heading_key, refusal
from linedesign.tables.matching import headings
from linedesign.tables.matching.arc_sheets import arcs_for
from linedesign.tables.matching.choices import NO_HEADER, PROCESS_PLAN, TASKS, Choice, flag_or_page, targets
from linedesign.tables.matching.contents import is_time
from linedesign.tables.matching.header import known_in, survey
from linedesign.tables.matching.matcher import choose, completed
from linedesign.tables.matching.required import missing_columns
from linedesign.tables.matching.whole_sheet import read_as
from linedesign.tables.schema import PLAN, TABLES
from linedesign.tables.versions import columns_of_format_3, is_filled

# Headings that tell a table whatever its sheet is called. Others could as well be a result or a note.
_TELLTALE = {
    "line": {"setting", "value"},
    "products": {"product", "demand"},
    "operations": {"operation", "products"},
    "precedence": {"before", "after"},
    "blocks": {"block", "operations", "time", "cost"},
}


def likeliest(sheet: Sheet) -> Choice:
    """The table that a sheet on its own is most like, such as a price list with two columns."""
    hint = headings.table_hinted(sheet.name)
    readings = (choose(role, sheet) for role in ("blocks", *TABLES))
    return completed(max(readings, key=lambda choice: len(choice.columns) + (choice.role == hint)))


def propose(source: Source, role: str | None = None) -> tuple[Choice, ...]:
    """A choice for each table that the source seems to hold, or for its task table or plan and for their arcs.

    `role` is `tasks` or `plan` if the user says which it is.
    """
    sheets = [sheet for sheet in source.sheets if not sheet.is_blank]
    return _as_told(role, sheets) if role and sheets else _as_it_seems(sheets)


def _as_told(role: str, sheets: Sequence[Sheet]) -> tuple[Choice, ...]:
    readings = [read_as(role, sheet) for sheet in sheets]
    fitting = [each for each in readings if not (each.sheet.hidden or missing_columns(each))]
    return _with_arcs(fitting or [max(readings, key=lambda each: (not each.sheet.hidden, len(each.columns)))], sheets)


def _as_it_seems(sheets: Sequence[Sheet]) -> tuple[Choice, ...]:
    choices: dict[str, Choice] = {}
    for fit in (_named, _hinted, _unnamed, _hidden):
        free = [sheet for sheet in sheets if all(sheet is not each.sheet for each in choices.values())]
        for role in TABLES:
            fitting = [] if role in choices else list(filter(None, (fit(role, sheet) for sheet in free)))
            if fitting:
                choices[role] = _one_of(fitting)
    choices = {role: completed(choice) for role, choice in choices.items()}
    order = choices.get("precedence")
    if order and set(order.columns) - {"product"} == {"operation"} and not _has_our_name(order):
        del choices["precedence"]  # A list of operations on a sheet called Sequence gives no arcs.
    types = choices.get("head_types")
    if not ("line" in choices and _is_marked_3(choices["line"])):
        version = 2 if types and any(map(any, types.rows[types.header + 1 :])) else 1
        choices = {role: _as_in_format(version, each) for role, each in choices.items() if TABLES[role].since < 3}
    has_heads = types or ("blocks" in choices and "cost" in choices["blocks"].columns)
    if not has_heads and len(choices) <= 2 and (whole := _whole_project(sheets, choices)):
        return whole
    return tuple(choices[role] for role in TABLES if role in choices)


def _whole_project(sheets: Sequence[Sheet], others: Mapping[str, Choice]) -> tuple[Choice, ...]:
    """A sheet with a time in every row is a task table unless the user says otherwise."""
    visible = [sheet for sheet in sheets if not sheet.hidden and not sheet.fault]
    plans = [each for sheet in visible if _is_like_plan(each := read_as(PROCESS_PLAN, sheet))]
    tasks = _task_table(visible, others)
    is_complete = bool(tasks) and not missing_columns(tasks[0])
    twin = next((each for each in plans if is_complete and each.sheet is tasks[0].sheet), None)
    if twin and (_has_every_time(twin) or not {"stroke", *FEEDS} & set(twin.columns)):
        message = (
            "This looks like a process plan, but it gives times, so it is read as a task table: no heads are built."
        )
        remedy = flag_or_page("To build heads, ", "give --as plan", "take it for a process plan")
        return tasks[0].noting(Fault(message, remedy)), *tasks[1:]
    return _with_arcs(plans, sheets) if plans and (twin or not is_complete) else tasks


def _is_like_plan(choice: Choice) -> bool:
    has = {"kind" if each == "tool" else each for each in choice.columns}
    told = has & {"side", "kind", "spindles", "stroke", "speed", "cutting_speed", *FEEDS}
    if told & set(FEEDS) and "time" not in known_in(TASKS, choice.sheet, choice.headings):
        return True  # Else any column of numbers beside the feeds could pass for the tasks' times.
    return len(told) > 1 and bool(told & {"stroke", *FEEDS} or {"side", "kind"} <= told)


def _has_every_time(plan: Choice) -> bool:
    return "time" in plan.columns and all(map(is_filled, plan.contents.cells(plan.columns["time"])))


def _with_arcs(rivals: list[Choice], sheets: Sequence[Sheet]) -> tuple[Choice, ...]:
    whole = _one_of(rivals)
    arcs = arcs_for(whole, [sheet for sheet in sheets if not sheet.hidden])
    return (whole, _one_of(arcs)) if arcs else (whole,)


def _task_table(visible: Sequence[Sheet], others: Mapping[str, Choice]) -> tuple[Choice, ...]:
    readings = [each for sheet in visible if not _is_catalogue(each := read_as(TASKS, sheet))]
    fitting = [each for each in readings if not missing_columns(each)]
    best = [each for each in fitting if each.indices("time", "user", "name")]
    best = best or [each for each in fitting if each.has_neighbours]
    if not best and (len(visible) == 1 or not set(others) - {"operations", "precedence"}):
        # Perhaps not a task table, but then its refusal says most: which headings were found, and which are missing.
        with_arcs = [each for each in fitting if arcs_for(each, visible)]
        best = with_arcs or [each for each in readings if len(visible) == 1 or "operation" in each.columns][:1]
        if len(visible) > 1 and not with_arcs and not ("operations" in others or "precedence" in others):
            return ()
    return _with_arcs(best, visible) if best else ()


def _is_catalogue(choice: Choice) -> bool:
    """A list of heads that lacks its costs. A heading such as ID is no proof of one."""
    named = any(headings.called(choice.sheet, each, at) for at, each in enumerate(choice.headings))
    found = {vocabulary.COLUMN_NAMES["blocks"].get(split_heading(each)[0]) for each in choice.headings}
    return {"block", "operations"} <= found and not (choice.has_neighbours or named)


def _is_marked_3(line: Choice) -> bool:
    """The value stands beside the setting's name, or below it where the settings are side by side."""
    rows = list(headings.top_rows(line.rows, 200).values())
    for row, below in zip(rows, [*rows[1:], ()], strict=False):
        for at, cell in enumerate(row):
            if vocabulary.SETTING_NAMES.get(vocabulary.key(cell)) == "format_version":
                values = row[line.columns["value"] :] if "value" in line.columns else below[at:]
                return any(map(says_3, values[:1]))
    return False


def _as_in_format(version: int, choice: Choice) -> Choice:
    """In an earlier format, a heading that is only like a later column's name is the user's own, and is kept."""
    later = {each.name for each in TABLES[choice.role].columns if each.since > version}
    exact = (*(PLAN if choice.role == "operations" else ()), *columns_of_format_3(choice.role))
    readings = tuple(
        each
        for each in choice.readings
        if each.column not in later
        or each.evidence == "user"
        or each.column == (choice.heading(each.at) if each.column in exact else choice.heading(each.at).casefold())
    )
    return replace(choice, readings=readings, doubts=tuple(each for each in choice.doubts if each.column not in later))


def _named(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or table_named(sheet.name) != role:
        return None
    choice = choose(role, sheet)
    if TABLES[role].since > 1:
        return choice if _has_later_shape(choice) else None
    # A sheet called Parameters or Parts may be about something else.
    return choice if _as_in_format(1, choice).columns or sheet.fault or _has_our_name(choice) else None


def _has_later_shape(choice: Choice) -> bool:
    """In format 1, a user may have a sheet of their own under the name of a later table."""
    if choice.role == "times":
        return len(choice.columns) == 3 and not _TELLTALE["blocks"] <= set(choose("blocks", choice.sheet).columns)
    if choice.role == "stages":
        return "stage" in choice.columns
    if choice.role == "stops":
        return {"stop", "at"} <= set(choice.columns) or {"mtbf", "duration"} <= set(choice.columns)
    named = "head_type" in choice.columns and choice.headings[choice.columns["head_type"]] == "head_type"
    return named or {"head_type", "cost"} <= set(choice.columns)


def _hinted(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or headings.is_superseded(sheet.name) or table_named(sheet.name):
        return None
    choice = choose(role, sheet) if headings.table_hinted(sheet.name) == role else None
    return choice if choice and len(choice.columns) >= (1 if role.endswith("clusions") else 2) else None


def _unnamed(role: str, sheet: Sheet) -> Choice | None:
    if sheet.hidden or role not in _TELLTALE or headings.is_superseded(sheet.name):
        return None
    choice = choose(role, sheet)
    columns = {"demand" if column == "cycle_time" else column for column in choice.columns}
    is_line = role == "blocks" and {"station", "position"} <= set(choose("layout", sheet).columns)
    return choice if _TELLTALE[role] <= columns and choice.header != NO_HEADER and not is_line else None


def _hidden(role: str, sheet: Sheet) -> Choice | None:
    needed = TABLES[role].required and table_named(sheet.name) == role
    return choose(role, sheet) if needed else None


def _has_our_name(choice: Choice) -> bool:
    return vocabulary.key(stem(choice.sheet.name)) == vocabulary.key(choice.role)


def _one_of(rivals: list[Choice]) -> Choice:
    rivals = [each for each in rivals if _has_our_name(each)] or rivals
    first = rivals[0]
    if len(rivals) == 1:
        return first
    message = f"Both {first.sheet.name} and {rivals[1].sheet.name} could be this table."
    remedy = "Remove or rename one, or choose the sheet on the Import page."
    if first.role in (TASKS, PROCESS_PLAN):
        remedy = flag_or_page("To say which, ", "give --sheet NAME", "choose the sheet")
    doubt = Fault(message, remedy, first.role)
    return replace(first, doubts=(*first.doubts, doubt))


def with_sheet(source: Source, name: str) -> Source:
    """With only the sheet or file of this name, and any that is called after arcs."""
    chosen = [sheet for sheet in source.sheets if heading_key(name) in map(heading_key, (sheet.name, stem(sheet.name)))]
    if not chosen:
        remedy = f"It has {headings.quoted(sheet.name for sheet in source.sheets)}."
        raise refusal(f'There is no sheet called "{name}".', remedy, source.name)
    others = [sheet for sheet in source.sheets if sheet is not chosen[0] and not sheet.is_blank]
    arcs = [sheet for sheet in others if headings.table_hinted(sheet.name) == "precedence"]
    skipped = (*source.other_files, *(sheet.name for sheet in others if sheet not in arcs))
    return replace(source, sheets=(replace(chosen[0], hidden=False), *arcs), other_files=skipped)


def with_columns(source: Source, given: Mapping[str, str]) -> Source:
    """`given` says which column each heading stands for, in whichever sheet it is."""
    known = {word for words in vocabulary.COLUMN_NAMES.values() for word in words}
    for heading, name in given.items():
        if vocabulary.key(name) not in known | headings.IGNORING:
            remedy = f"For a task table write one of {_choosable(TASKS)}; for a project, one of its columns."
            raise refusal(f'--column "{heading}={name}": there is no column called "{name}".', remedy)
    called = {heading_key(heading): vocabulary.key(name) for heading, name in given.items()}
    sheets = (
        [replace(sheet, called=_with_letters(sheet, called)) for sheet in source.sheets] if given else source.sheets
    )
    return replace(source, sheets=tuple(sheets))


def _with_letters(sheet: Sheet, called: Mapping[str, str]) -> dict[str, str]:
    """A key such as `b` is that column's letter, unless it is a heading."""
    rows = headings.top_rows(sheet.rows).values()
    typed = {heading_key(cell) for row in rows if not any(map(is_time, row)) for cell in row}
    letters = {f"{headings.BY_LETTER}{key}": name for key, name in called.items() if key not in typed}
    return {key: name for key, name in called.items() if key in typed or len(key) > 1} | letters


def check_columns(source: Source, choices: Sequence[Choice], given: Mapping[str, str]) -> None:
    """Refuse what the user said about a heading if it had no effect."""
    if faults := list(_unused(source, choices, given)):
        raise InputError(faults)


def _unused(source: Source, choices: Sequence[Choice], given: Mapping[str, str]) -> Iterator[Fault]:
    for heading, name in given.items():
        places = [(choice, at) for choice in choices for at in _indices_of(choice, heading)]
        flag = f'--column "{heading}={name}"'
        if not places:
            found = [f"{each.sheet.name} has {headings.quoted(each.headings)}" for each in choices]
            yield Fault(f"{flag}: no table has this heading.", f"{'; '.join(found or survey(source.sheets))}.")
        elif vocabulary.key(name) not in headings.IGNORING and not any(
            each.at == at for choice, at in places for each in choice.readings
        ):
            choice = places[0][0]
            yield Fault(f"{flag}: {choice.sheet.name} cannot use it so.", f"Name each once: {_choosable(choice.role)}.")


def _indices_of(choice: Choice, heading: str) -> list[int]:
    width = max(map(len, headings.top_rows(choice.rows).values()), default=0)
    headed = [at for at, each in enumerate(choice.headings) if heading_key(each) == heading_key(heading)]
    return headed or [at for at in range(width) if column_letters(at) == heading.strip().upper()]


def _choosable(role: str) -> str:
    return names.join_names(
        "task" if (role, each) == (TASKS, "operation") else each for each in (*targets(role), headings.IGNORE)
    )
