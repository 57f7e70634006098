"""A folder, an archive, a workbook or a text file, opened as sheets. The content decides, then the name."""

import re
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from linedesign.model.errors import Fault
from linedesign.tables import limits
from linedesign.tables.cells.labels import table_named
from linedesign.tables.formats import archives, delimited, salbp, workbooks
from linedesign.tables.formats.sheet import Source, damaged, refusal, too_large
from linedesign.tables.schema import TABLES

_TEXT = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
UPLOAD_TYPES = tuple(suffix[1:] for suffix in (".zip", *_WORKBOOKS, *_TEXT, ".md", ".alb", ".in2"))
_NC_BLOCK = re.compile(
    rb" *(N\d+ *)?(([GMTS]\d+|[XYZF]-?[\d.]+) *([GMXYZFSDHRIJK]=?-?[\d.]+|\()|[GM]\d+ *$|MCALL|CYCLE\d)"
    rb"| *\d+ +(BEGIN PGM|TOOL CALL|CYCL DEF|L +[XYZ][-+]|Q\d+=)"
)
"""A line of ISO, Siemens or Heidenhain code."""

_Member = tuple[int, Callable[[], bytes]]
"""A file's size, and the means to read it."""


def open_path(path: Path) -> Source:
    try:
        if path.is_dir():
            files = {each.name: each for each in sorted(path.iterdir()) if each.is_file()}
            members = {name: (file.stat().st_size, file.read_bytes) for name, file in files.items()}
            return _open_members(path.resolve().name, members, None)
        with path.open("rb") as stream:
            return open_bytes(path.name, stream.read(limits.FILE_BYTES + 1))
    except OSError as error:
        reason = "There is no such file or folder" if isinstance(error, FileNotFoundError) else error.strerror
        raise refusal(f"{reason}.", "Check the path.", str(error.filename or path)) from error


def open_uploads(files: Mapping[str, bytes], code_page: str | None = None) -> Source:
    """Several files are taken as the contents of a folder."""
    if len(files) == 1:
        return open_bytes(*next(iter(files.items())), code_page)
    members = {name: (len(data), partial(bytes, data)) for name, data in files.items()}
    return _open_members("Imported project", members, code_page)


def open_bytes(name: str, data: bytes, code_page: str | None = None, *, nested: bool = False) -> Source:
    suffix = PurePosixPath(name).suffix.casefold()
    _check_size(name, len(data))
    if not data:
        raise refusal("The file is empty.", "Choose a file that holds the project's tables.", name)
    _refuse_other_documents(name, data)
    if data.startswith(workbooks.XLS_SIGNATURE):
        return workbooks.read_xls(name, data)
    if data.startswith(archives.SIGNATURE):
        with archives.open_archive(name, data) as archive:
            if workbooks.is_workbook(archive):
                return workbooks.read_zipped_workbook(name, archive)
            if not nested and suffix not in _WORKBOOKS:
                return _open_members(name, _members(archive), code_page)
        raise damaged(name)
    if suffix in (".zip", ".xlsx", ".xlsm", ".ods"):
        raise damaged(name)
    if suffix in (".in2", ".alb") or data.lstrip().startswith(b"<number of tasks>"):
        read = salbp.read_in2 if suffix == ".in2" else salbp.read_alb
        return read(name, delimited.lenient_text(data))
    return Source(name, tuple(delimited.read_text_files({name: data}, code_page)))


def _refuse_other_documents(name: str, data: bytes) -> None:
    is_zip, is_ole = data.startswith(archives.SIGNATURE), data.startswith(workbooks.XLS_SIGNATURE)
    is_word = is_zip and (b"word/document.xml" in data[-4096:] or b"opendocument.text" in data[:200])
    is_word = is_word or (is_ole and name.casefold().endswith(".doc")) or data.startswith(b"{\\rtf")
    if is_word or data.startswith(b"%PDF"):
        remedy = "Copy its table into a spreadsheet, or paste it on the dashboard's first page."
        raise refusal(f"This is a {'Word' if is_word else 'PDF'} document, which is not read.", remedy, name)
    lines = [] if is_zip or is_ole else [line for line in data[:20_000].upper().splitlines() if line.strip()]
    if 3 * sum(bool(_NC_BLOCK.match(line)) for line in lines) > max(len(lines), 3):
        remedy = "Write a process plan: a row for each tool, with its side, holes, depth and feed."
        raise refusal("This is an NC program, which is not read.", remedy, name)


def _members(archive: zipfile.ZipFile) -> dict[str, _Member]:
    return {
        member.filename.replace("\\", "/"): (member.file_size, partial(archives.read_member, archive, member))
        for member in archive.infolist()
        if member.filename and not member.is_dir()
    }


def _open_members(name: str, members: Mapping[str, _Member], code_page: str | None) -> Source:
    """The text files are the project. Without any, its workbooks are."""
    visible = [path for path in members if not _is_litter(path)]
    texts = [path for path in visible if path.casefold().endswith(_TEXT)]
    books = [path for path in visible if path.casefold().endswith(_WORKBOOKS)]
    # A workbook beside CSV files is read only if it is named for a table; otherwise it is often their copy.
    if any(not path.casefold().endswith(".txt") or _is_first_table(path) for path in texts):
        books = [path for path in books if table_named(path)]
    taken = [*texts, *books]
    if not taken:
        raise refusal("There is no CSV file or workbook in it.", "Choose the project's own folder or file.", name)
    _check_size(name, sum(members[path][0] for path in taken))
    sheets = delimited.read_text_files({path: members[path][1]() for path in texts}, code_page)
    notes: list[Fault] = []
    for path in books:
        inner = open_bytes(path, members[path][1](), code_page, nested=True)
        filled = [sheet for sheet in inner.sheets if not sheet.is_blank]
        sheets += [replace(filled[0], name=path)] if len(filled) == 1 else inner.sheets
        notes += inner.notes
    return Source(name, tuple(sheets), tuple(path for path in visible if path not in taken), notes=tuple(notes))


def _is_first_table(path: str) -> bool:
    """A times.txt beside a format-1 workbook is the user's own."""
    return (table := table_named(path)) is not None and TABLES[table].since == 1


def _is_litter(path: str) -> bool:
    """What macOS and open spreadsheets leave behind."""
    return any(part.startswith((".", "~$", "__MACOSX")) for part in PurePosixPath(path).parts if part != "..")


def _check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise too_large("its tables take too much room", f"{limits.FILE_BYTES >> 20} MB", name)
