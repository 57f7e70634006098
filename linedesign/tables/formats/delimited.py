"""CSV files and their kin, in any usual encoding and dialect."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

import charset_normalizer

from linedesign.model.errors import Fault
from linedesign.tables import limits
from linedesign.tables.cells.labels import is_known_heading
from linedesign.tables.formats import spaced
from linedesign.tables.formats.sheet import Sheet, too_large
from linedesign.tables.formats.writers import unguarded

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "MS-DOS Western",
    "mac_roman": "Macintosh Western",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t ]*(\r\n|\r|\n)', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^[ |]*(:?-+:? *\| *)+(:?-+:? *)?\r?$", re.MULTILINE)
_MARKDOWN_FENCE = re.compile(r"```\w*")
_MARKDOWN_EMPHASIS = re.compile(r"(\*\*|`)(.+?)\1")
_SAMPLE = 50_000
_WESTERN = frozenset("àâäáãåæçéèêëíìîïñóòôöõøœúùûüßÀÂÄÁÅÆÇÉÈÊÍÑÓÔÖØŒÚÜ€£°±²µ×·§½¼¾–—‘’“”„«»…\u00a0")


def read_text_files(files: Mapping[str, bytes], code_page: str | None = None) -> list[Sheet]:
    """Files that are not Unicode share one code page, so that a name reads the same in all of them."""
    encodings = {name: _unicode_encoding(data) for name, data in files.items()}
    legacy = b"\n".join(_accented_part(data) for name, data in files.items() if not encodings[name])
    inferred = code_page or (_code_page(legacy) if legacy else "")
    texts, faults = {}, {}
    for name, data in files.items():
        try:
            texts[name] = data.decode(encodings[name] or inferred)
        except UnicodeDecodeError as error:
            message = f"A byte here does not fit the file's encoding, {encodings[name] or inferred}."
            row = data.count(b"\n", 0, error.start) + 1
            faults[name] = Fault(message, "Retype the damaged text, and save the file as CSV UTF-8.", name, row)
            # Its headings still tell whether it is a table, which must be refused and not skipped.
            texts[name] = data.decode(encodings[name] or inferred, errors="replace")
    _check_size(list(texts.values()))
    sheets = (
        _sheet(name, text, "" if encodings[name] else inferred, alone=len(files) == 1) for name, text in texts.items()
    )
    return [replace(sheet, fault=faults.get(sheet.name, sheet.fault)) for sheet in sheets]


def lenient_text(data: bytes) -> str:
    """For formats in which only digits and English keywords count."""
    return data.decode(_unicode_encoding(data) or "latin-1", errors="replace")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = (data[start:400:2].count(0) for start in (0, 1))
    if max(even, odd) * 4 > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        # Text in a code page is almost never UTF-8 by chance, so this tells UTF-8 with a stray byte.
        text = _accented_part(data).decode(errors="replace")
        strays = text.count("\ufffd")
        return "utf-8" if len(text) - len(text.encode("ascii", "ignore")) >= 3 * strays else None
    return "utf-8"


def _accented_part(data: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 100, 0) if first else 0
    return data[start : start + _SAMPLE]


def _code_page(data: bytes) -> str:
    # A few accents among numbers are too little for a detector, so ordinary Western text is settled first.
    western = data.decode("cp1252", errors="replace")
    accents = re.findall(r"[^\x00-\x7f]+", western)
    if all(len(run) <= 3 and _WESTERN.issuperset(run) for run in accents):
        return "cp1252"
    if re.search("[ぁ-ヶ]{3}", data.decode("cp932", errors="replace")):  # Only Japanese has runs of kana.
        return "cp932"
    words = b" ".join(dict.fromkeys(word for word in re.split(rb"[\x00-\x3f]+", data) if not word.isascii()))
    matches = charset_normalizer.from_bytes(words[:_SAMPLE], cp_isolation=list(CODE_PAGES))
    best = matches.best()
    if best is None:
        return "cp1252"
    return next((page for page in CODE_PAGES if page in best.could_be_from_charset), best.encoding)


def _check_size(texts: list[str]) -> None:
    """Counting is much faster than parsing, so what is too large is refused at once."""
    cells = sum(max(map(text.count, _DELIMITERS)) for text in texts)
    if cells > limits.CELLS:
        raise too_large(f"about {cells:,} cells", f"{limits.CELLS:,}")
    rows = [max(text.count("\n"), text.count("\r")) for text in texts]
    if cells > limits.COLUMNS * (sum(rows) + len(rows)):
        raise too_large(f"about {cells:,} cells in a few rows", f"{limits.COLUMNS:,} in a row")
    if max(rows, default=0) > limits.ROWS or sum(rows) > 2 * limits.ROWS:
        raise too_large(f"{sum(rows):,} rows", f"{limits.ROWS:,} in a file, and twice that in all")


def _sheet(name: str, text: str, code_page: str, *, alone: bool) -> Sheet:
    if "\x00" in text.rstrip("\x00"):
        fault = Fault("This is not a text file, or it is damaged.", "Save it again as CSV UTF-8.", name)
        return Sheet(name, (), fault=fault)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]  # A spreadsheet does not count this line as a row.
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _fit(text[:_SAMPLE], each))
    if delimiter == "|" and _MARKDOWN_RULE.search(text[:_SAMPLE]):
        lines = io.StringIO(text, newline=None)
        return Sheet(name, [_markdown_row(name, line.rstrip()) for line in lines], delimiter="|", code_page=code_page)
    if not declared and (alone or name.casefold().endswith(".txt")) and spaced.is_spaced(text[:_SAMPLE], delimiter):
        return Sheet(name, spaced.split_rows(name, text), delimiter=" ", code_page=code_page)
    # Strict reading finds a quote that is never closed, but would also refuse a space after a closed one.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text) if _pads_quotes(text, delimiter) else text
    text = _with_ditto_marks(text, delimiter)
    rows: list[list[str]] = []
    try:
        for row in _reader(text, delimiter, strict=True):
            if len(row) > limits.COLUMNS:
                raise too_large(f"a row of {len(row):,} cells", f"{limits.COLUMNS:,}", name)
            is_fence = len(row) == 1 and _MARKDOWN_FENCE.fullmatch(row[0])
            rows.append([cell and unguarded(cell.strip()) for cell in row] if any(row) and not is_fence else [])
    except csv.Error:
        message = "A quotation mark that opens a cell here is not closed at the cell's end, or a cell is huge."
        fault = Fault(message, "Close or remove the quotation mark.", name, len(rows) + 1)
        return Sheet(name, rows, delimiter=delimiter, fault=fault)
    return Sheet(name, rows, delimiter=delimiter, code_page=code_page)


def _markdown_row(name: str, line: str) -> list[str]:
    """Markdown quotes no cells, so a quotation mark in one is a ditto or an inch."""
    if line.count("|") > limits.COLUMNS:
        raise too_large(f"a row of {line.count('|'):,} cells", f"{limits.COLUMNS:,}", name)
    if _MARKDOWN_RULE.match(line) or _MARKDOWN_FENCE.fullmatch(line):
        return []
    row = [_MARKDOWN_EMPHASIS.sub(r"\2", cell).replace("\\|", "|").strip() for cell in re.split(r"(?<!\\)\|", line)]
    return row if any(row) else []


def _with_ditto_marks(text: str, delimiter: str) -> str:
    """A quotation mark alone in a cell would swallow the rows below. It is a ditto if that gives more full rows."""
    edge = rf"{re.escape(delimiter)}\r\n"
    marked, count = re.subn(rf'(?<![^{edge}])"(?![^{edge}])', "〃", text) if '"' in text else (text, 0)
    if not count:
        return text
    try:
        before, after = ([len(row) for row in _reader(each, delimiter, each is marked)] for each in (text, marked))
    except csv.Error:
        return text
    return marked if after.count(max(before)) > before.count(max(before)) or _is_unclosed(text, delimiter) else text


def _pads_quotes(text: str, delimiter: str) -> bool:
    return '" ' in text and _is_unclosed(text, delimiter)


def _is_unclosed(text: str, delimiter: str) -> bool:
    try:
        for _ in _reader(text, delimiter, strict=True):
            pass
    except csv.Error:
        return True
    return False


def _reader(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """How well a delimiter explains the file. `csv.Sniffer` is misled by lists and decimal commas."""
    rows = [row for row in islice(_reader(sample, delimiter), 60) if any(row)]
    known = [sum(map(is_known_heading, row[:100])) for row in rows]
    if not any(known):
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return 0, max(widths.values(), default=0)
    header = known.index(max(known))
    width = len(rows[header])
    even = sum(len(row) == width for row in rows[header:])
    # One known heading may be a whole unsplit line, which proves less than even columns do.
    return (max(known), even) if width > 1 else (int(not _has_delimiter(rows[header][0])), even)


def _has_delimiter(heading: str) -> bool:
    return any(delimiter in heading for delimiter in _DELIMITERS)
