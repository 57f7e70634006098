"""The sheets and columns that were not read. Each is named, as it might have changed the answer."""

from collections.abc import Iterator, Sequence

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import table_named
from linedesign.tables.checking.assumed import ASSUMED, NOTE
from linedesign.tables.formats.delimited import CODE_PAGES
from linedesign.tables.formats.sheet import Source
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import WHOLE_PROJECTS, Choice, Unused, flag_or_page
from linedesign.tables.rows.extraction import Extract
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Tables
from linedesign.tables.versions import columns_of_format_3, is_format_3, unread_columns

_TO_COUNT = Phrase(
    "To make such columns and tables count, ",
    Term("flag", "set format_version to 3 in the line table, or "),
    "press Use format 3 on the Operations page.",
)


def columns_left_out(found: Extract, project: Tables) -> Iterator[Fault]:
    dormant = [each for each in unread_columns(project, found.role) if each in found.columns and each != "copies"]
    filled = [
        each for each in (*found.own_columns, *dormant) if any(record.get(each) for record in found.records.values())
    ]
    later = () if is_format_3(project) else columns_of_format_3(found.role)
    if newer := [each for each in filled if vocabulary.COLUMN_NAMES[found.role].get(vocabulary.key(each)) in later]:
        titles = headings.quoted(map(found.title, newer), 60)
        yield Fault(f"Kept as your own, as the project is not in format 3: {titles}.", _TO_COUNT, found.role)
        filled = [each for each in filled if each not in newer]
    is_read = {*vocabulary.UNIT_HEADINGS, ASSUMED, *([NOTE] if found.role in ("line", "head_types") else [])}
    named = {note.heading for note in found.notes if isinstance(note, Unused)}
    named |= {found.title(each) for each in found.unit_columns.values()}
    if own := [
        title for each in filled if vocabulary.key(each) not in is_read and (title := found.title(each)) not in named
    ]:
        remedy = flag_or_page("If one is meant to count, ", "name it with --column HEADING=NAME", "choose it")
        yield Fault(f"Kept as your own, and not read: {headings.quoted(own, 60)}.", remedy, found.role)


def _is_of_format_3(sheet: str) -> bool:
    table = table_named(sheet)
    return table is not None and TABLES[table].since == 3


def sheets_left_out(source: Source, choices: Sequence[Choice], project: Tables) -> Iterator[Fault]:
    taken = {choice.sheet: choice.role for choice in choices}
    for sheet in source.sheets:
        role = taken.get(sheet)
        if sheet.is_blank and sheet.delimiter:
            yield Fault(f"{sheet.name} was skipped: it is empty.")
        elif role is None and sheet.fault:
            yield Fault(f"{sheet.name} was skipped: it cannot be read. {sheet.fault.message}", sheet.fault.remedy)
        elif role is None and _is_of_format_3(sheet.name) and not is_format_3(project):
            if any(map(any, sheet.rows[1:])):
                yield Fault(f"{sheet.name} was skipped: the project is not in format 3.", _TO_COUNT)
        elif role is None and not sheet.is_blank:
            yield Fault(f"{sheet.name} was skipped: it is {'hidden' if sheet.hidden else 'not taken for any table'}.")
        elif role not in (None, *WHOLE_PROJECTS, table_named(sheet.name)) or (role and sheet.hidden):
            yield Fault(f"{sheet.name} was taken for the {role} table.")
    yield from (Fault(f"{name} was skipped: it is not taken for any table.") for name in source.other_files[:20])
    for page in {sheet.code_page for sheet in taken if sheet.code_page}:
        message = f"The text is not Unicode, and was read as {CODE_PAGES.get(page, page)} ({page})."
        yield Fault(message, "If names look wrong, save it as CSV UTF-8, or choose on the Import page.")
