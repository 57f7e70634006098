"""The kinds of operation that we know by their words, and invented head types and prices to start from."""

import re
from collections.abc import Collection, Iterator

from linedesign.tables.cells.heading_words import Words, words_of
from linedesign.tables.checking.illustrative import NOTE, mark_for

CURRENCY = "EUR"
STATION_COST = "45000"

_TWO_WORDS = {
    r"spot[ -]fac": "spotfac",
    r"(counter[ -]|c')bor": "counterbor",
    r"\btap(ping)? drill\b": "drill",
    r"\bthread mill": "mill",
    r"\b(tap|thread)\w* holes? drill": "drill",
    r"gewinde(kern)?(loch|bohrung)\w* (vor)?bohren|(gewinde)?kernloch\w*( bohren)?": "bohren",
}
_KINDS = {
    "spot-face": Words("spotface spotfacing counterbore counterboring cbore flachsenk* plansenk* lamage lamer"),
    "chamfer": Words("chamfer* countersink* csk deburr* senken senker kegelsenk* fase fasen anfasen chanfrein*"),
    "drill": Words(
        "drill* bohren vorbohren aufbohren zentrier* bohrer spiralbohrer perçage percer foret broca taladr* foratura"
    ),
    "mill": Words(
        "mill mills milling endmill facemill cutter fräs* fraisage fraiser fraise surfaçage fresa fresado fresatura"
    ),
    "tap": Words("tap taps tapping thread threading gewinde* taraud* macho roscado maschiatura"),
    "ream": Words("ream* reiben reibahle alésoir escariad*"),
    "bore": Words("bore boring ausdrehen ausspindeln feinbohren ausbohren bohrstange alésage aléser"),
}
_COLUMNS = ("head_type", "kinds", "cost", "spindle_cost", "max_spindles", "extra_time")
_DRILLING = "drill, ream, chamfer, spot-face"
_HEAD_TYPES = (
    ("Milling unit", "mill", "16000", "0", "1", "3"),
    ("Drilling head", _DRILLING, "8000", "650", "8", "3"),
    ("Large drilling head", _DRILLING, "13000", "650", "24", "4"),
    ("Tapping head", "tap", "9500", "750", "16", "4"),
    ("Boring unit", "bore", "14000", "1800", "2", "3"),
)


def kind_in(text: str) -> str:
    """`drill` for `Twist drill Ø8.5`, or blank. The first word that tells counts, as in `Ream the drilled hole`."""
    joined = text[:120].casefold()
    for pattern, word in _TWO_WORDS.items():
        joined = re.sub(pattern, word, joined)
    return next((kind for word in words_of(joined) for kind, words in _KINDS.items() if word in words), "")


def kinds_joined_in(text: str) -> list[str]:
    """Both of `Drill and tap M6`."""
    parts = re.split(r" (?:and|und|et) |[&+/,]", text[:120], flags=re.IGNORECASE)
    return list(dict.fromkeys(filter(None, map(kind_in, parts))))


def head_types_for(kinds: Collection[str]) -> Iterator[dict[str, str]]:
    """Rows of the head types table. If we know none of the kinds, all of them, so that there is one to edit."""
    rows = [dict(zip(_COLUMNS, each, strict=True)) for each in _HEAD_TYPES]
    for row in [row for row in rows if set(row["kinds"].split(", ")) & set(kinds)] or rows:
        yield row | {NOTE: mark_for(row["cost"])}
