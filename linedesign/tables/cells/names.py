"""Names and lists of names. A name stays as typed: `007` is not `7`."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from linedesign.tables import limits
from linedesign.tables.cells import vocabulary

_SEPARATORS = re.compile(r"[,;\r\n]")
_LOOSE_SEPARATORS = re.compile(r"[ |/+&、，；]+")
_ENCLOSED = re.compile(r"\{([^{}]*)\}|\[([^\[\]]*)\]|\(([^()]*)\)")
_INVISIBLE = str.maketrans(dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_MONTH = "jan|feb|fév|mar|mär|mrz|apr|avr|may|mai|jun|jui|jul|aug|aoû|sep|oct|okt|nov|dec|dez|déc"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d([ T][\d:.]+)?|\d\d?[./-]\d\d?[./-](19|20)\d\d|\d\d?/\d\d?/\d\d"
    rf"|\d\d?(-|\. ?)({_MONTH})[a-z]{{0,2}}\.?(-\d+)?|({_MONTH})-\d\d",
    re.IGNORECASE,
)
_FORMULA_ERROR = re.compile(r"#(N/A|NV|[A-ZÜ/]{3,}0?[!?])|Err:\d+")

UNCALCULATED = "#UNCALCULATED!"
"""Stands in a cell whose formula has no result."""
RECALCULATE = "Open the file in a spreadsheet, recalculate it (in LibreOffice: Ctrl+Shift+F9) and save it."
DASHES = frozenset({"-", "–", "—", "--", "−"})
_NOTHING = DASHES | {"0", "∅", "/", "---", "none", "nil", "na", "n/a", "keine", "keiner", "aucun", "aucune", "néant"}
_NOTHING |= {"ninguna", "ninguno", "nenhuma", "nessuna", "geen", "brak", "yok", "нет", "无", "なし"}


def clean(cell: str) -> str:
    """Without stray spaces and invisible characters, and with each accent stored in one way."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    return " ".join(cell.split())


@lru_cache(maxsize=8192)
def folded(name: str) -> str:
    """Without case, spaces or a closing full stop: what two spellings of one side, kind or model have in common."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def split_names(cell: str, known: Collection[str] = ()) -> list[str]:
    """The names in a list. Braces and spaces are punctuation unless they are part of a known name."""
    names = _split(cell)
    if all(name in known for name in names):
        return names
    if enclosed := _ENCLOSED.fullmatch(cell.strip()):
        names = _split(enclosed[enclosed.lastindex or 0])
    return [part for name in names for part in _known_parts(name, known)]


def _split(cell: str) -> list[str]:
    if cell.isalnum() and cell.isascii():
        return [cell]
    return [name for part in _SEPARATORS.split(cell) if (name := clean(part))]


def _known_parts(name: str, known: Collection[str]) -> list[str]:
    if name in known:
        return [name]
    unquoted = re.sub(r"(?<=\d)\.0$", "", name.strip("'\""))
    if unquoted in known:
        return [unquoted]
    parts = loose_parts(name)
    return parts if parts and all(part in known for part in parts) else [name]


def loose_parts(name: str) -> list[str]:
    """The names in `C D E` or `1|3`, if that is a list."""
    return [part for part in _LOOSE_SEPARATORS.split(name) if part]


def means_nothing(names: list[str], known: Collection[str]) -> bool:
    """Whether a list of predecessors says that there is none."""
    return len(names) == 1 and names[0] not in known and names[0].casefold() in _NOTHING


def means_all(cell: str) -> bool:
    return cell == "*" or vocabulary.key(cell) in vocabulary.ALL_PRODUCTS


def objection(name: str) -> tuple[str, str] | None:
    """Why this cannot be a name, and what to do."""
    if not name:
        return "The name is blank.", "Type a name."
    if "," in name or ";" in name:
        return "A name cannot have a comma or a semicolon.", "Remove it; a description may have them."
    if len(name) > limits.NAME_LENGTH:
        return f"A name has at most {limits.NAME_LENGTH} characters.", "Move the rest to the description."
    if not name.isprintable() and any(unicodedata.category(each) in ("Cc", "Cs") for each in name):
        return "The name has a control character in it.", "Type it again."
    if is_formula_error(name):
        return formula_fault(name)
    return None


def join_names(names: Iterable[str]) -> str:
    """As a list stands in a cell."""
    return ", ".join(names)


def looks_like_date(name: str) -> bool:
    return bool(_DATE.fullmatch(name))


def is_formula_error(name: str) -> bool:
    return bool(_FORMULA_ERROR.fullmatch(name))


def formula_fault(shown: str) -> tuple[str, str]:
    """What is wrong with a cell that has a formula's error, and what to do."""
    if shown == UNCALCULATED:
        return "This formula was never calculated.", RECALCULATE
    return "This is a formula's error.", "Repair the formula, or type the value."


def nearest(name: str, known: Iterable[str], cutoff: float = 0.4) -> str | None:
    """The known name most like this one, case and leading zeros aside."""
    folded = {each.casefold().lstrip("0") or each: each for each in known}
    close = difflib.get_close_matches(name[:60].casefold().lstrip("0") or name[:60], folded, 1, cutoff)
    return folded[close[0]] if close else None
