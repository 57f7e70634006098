"""The sheets and columns that were not read. Each is named, as it might have changed the answer."""

from collections.abc import Iterator, Sequence

from linedesign.model.errors import Fault
from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import table_named
from linedesign.tables.checking.illustrative import NOTE
from linedesign.tables.formats.delimited import CODE_PAGES
from linedesign.tables.formats.sources import Source
from linedesign.tables.importing import headings
from linedesign.tables.importing.choices import WHOLE_PROJECTS, Choice, flag_or_page
from linedesign.tables.importing.extraction import Extract
from linedesign.tables.table import Tables
from linedesign.tables.versions import unread_columns


def columns_left_out(found: Extract, project: Tables) -> Iterator[Fault]:
    dormant = [each for each in unread_columns(project, found.role) if each in found.columns and each != "copies"]
    filled = [
        each for each in (*found.own_columns, *dormant) if any(record.get(each) for record in found.records.values())
    ]
    is_read = {*vocabulary.UNIT_HEADINGS, *([NOTE] if found.role in ("line", "head_types") else [])}
    if titles := [found.title(each) for each in filled if vocabulary.key(each) not in is_read]:
        remedy = flag_or_page("If one is meant to count, ", "name it with --column HEADING=NAME", "choose it")
        yield Fault(f"Kept as your own, and not read: {headings.quoted(titles, 60)}.", remedy, found.role)


def sheets_left_out(source: Source, choices: Sequence[Choice]) -> Iterator[Fault]:
    taken = {choice.sheet: choice.role for choice in choices}
    for sheet in source.sheets:
        role = taken.get(sheet)
        if sheet.is_blank and sheet.delimiter:
            yield Fault(f"{sheet.name} was skipped: it is empty.")
        elif role is None and sheet.fault:
            yield Fault(f"{sheet.name} was skipped: it cannot be read. {sheet.fault.message}", sheet.fault.remedy)
        elif role is None and not sheet.is_blank:
            yield Fault(f"{sheet.name} was skipped: it is {'hidden' if sheet.hidden else 'not taken for any table'}.")
        elif role not in (None, *WHOLE_PROJECTS, table_named(sheet.name)) or (role and sheet.hidden):
            yield Fault(f"{sheet.name} was taken for the {role} table.")
    yield from (Fault(f"{name} was skipped: it is not taken for any table.") for name in source.other_files[:20])
    for page in {sheet.code_page for sheet in taken if sheet.code_page}:
        message = f"The text is not Unicode, and was read as {CODE_PAGES.get(page, page)} ({page})."
        yield Fault(message, "If names look wrong, save it as CSV UTF-8, or choose on the Import page.")
