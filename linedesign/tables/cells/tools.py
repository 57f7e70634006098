"""What an operation is, by the words of the shop floor for it and for its tool."""

import re
from functools import lru_cache

from linedesign.tables.cells.words import Words, words_of

HOLE_KINDS = ("drill", "tap", "ream", "chamfer", "spot-face")
CENTRING, PILOT, FINAL = range(3)

_TWO_WORDS = {
    r"spot[ -]fac": "spotfac",
    r"(counter[ -]|c')bor": "counterbor",
    r"(counter[ -]|c')sink": "countersink",
    r"\b(tap|tapping|thread|reaming|reamer)[ -]((size|holes?|core)[ -])?drill\b(?! holes?)": "drill",
    r"\b(tap|thread)\w* holes? drill": "drill",
    r"\bthread mill|gewindefräs\w*|\bslot[ -]drill": "mill",
    r"gewinde(kern)?(loch|bohrung)\w* (vor)?bohren|(gewinde)?kernloch\w*( bohren)?": "bohren",
    r"(barre|tête) d'alésage|(barra|cabezal) de mandrin\w+": "boring",
}
_KINDS = {
    "spot-face": Words(
        "spotfac* counterbor* cbore flachsenk* plansenk* zapfensenk* ansenken lamage lamer lamatura refrentador цеков*"
    ),
    "chamfer": Words(
        "chamfer* countersink* csk deburr* senken senker kegelsenk* fase fasen anfasen entgrat* chanfrein* avellan* "
        "svasa* smuss* зенков*"
    ),
    "tap": Words(
        "tap taps tapping thread threading gewinde* taraud* macho rosca* maschi* gwint* závit* метчик* резьб*"
    ),
    "ream": Words("ream* reiben reibahle* alésoir escariad* escariar alesatore alargador rozwiert* развер*"),
    "bore": Words(
        "bore boring recess* groove grooving ausdreh* ausspindel* feinbohr* feinspindel* ausbohr* bohrstange einstech* "
        "alésage aléser mandrinar mandrinado barena* wytacz* расточ*"
    ),
    "drill": Words(
        "drill* gundrill centre center centring centering bohren vorbohren aufbohren anbohren tiefbohren zentrier* "
        "bohrer* perçage percer foret pointage broca taladr* foratura forare punta furar furação "
        "wierc* wiert* vrt* сверл*"
    ),
    "mill": Words(
        "mill mills milling endmill facemill cutter fräs* messerkopf fraisage fraiser fraise surfaçage fresa* planear "
        "planeado frez* фрез*"
    ),
    "wash": Words("wash washer washing rinse clean cleaning waschen reinigen lavage laver lavar lavado lavaggio"),
    "gauge": Words("gauge gauging gage measure inspect inspection leak messen prüfen dichtprüf* contrôle medir"),
}
_FINE = Words(
    "finish finishing fine wiper precision h6 h7 schlicht* fein* fertig* finition acabado acabamento finitura чистов*"
)
_NOT_YET_FINE = Words("semi rough roughing pre halb* vorschlicht* schrupp* demi ébauche desbaste sgrossatura получист*")
_CENTRING = Words("centre center centring centering spot spotting zentrier* anbohr* pointage centrage centrar centrado")
_PILOT = Words("pilot pre predrill predrilling vorbohr* pilotbohr* avant pretaladr* preforo")
_HOLES = "holes|places|plcs|pl|off|bohrungen|löcher|trous|agujeros|taladros|fori|furos|otworów|отв"
_COUNT = re.compile(
    r"(?<![\w.,/Øø⌀#-])(?<![Øø⌀x×] )(\d{1,3})"
    rf"(?: ?[x×](?= ?(?:[Øø⌀]|[MDG]\d|\)|$))|[x×](?= )|-(?=[Øø⌀]|M\d)| (?:{_HOLES})\b)",
    re.IGNORECASE,
)
_SEVERAL = {
    "holes": re.compile(r"\b(holes|places|\w*bohrungen|\w*löcher|trous|agujeros|fori|furos|otwory)\b", re.IGNORECASE),
    "passes": re.compile(r"\b(passes|cuts|schnitten?|durchgängen?|pasadas|passate|przejścia)\b", re.IGNORECASE),
}
_GOES_ON = r"""[\d/]|[.,]\d|[ -]\d+/\d| ?(?:["″]|''|(?:inch|[Zz]oll|cm)\b|in\b(?! \w))"""
_DIAMETER = re.compile(rf"(?:[Øø⌀] ?|\b[DM])(\d{{1,3}}(?:[.,]\d{{1,3}})?)(?!{_GOES_ON})")


@lru_cache(maxsize=4096)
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


def is_finishing(kind: str, text: str) -> bool:
    """Reaming, fine boring or finish milling."""
    return kind == "ream" or (kind in ("mill", "bore") and _FINE.any_in(text) and not _NOT_YET_FINE.any_in(text))


@lru_cache(maxsize=4096)
def drilling_step(text: str) -> int:
    """Whether a drill centres its hole, pilots it, or brings it to size."""
    return CENTRING if _CENTRING.any_in(text) else PILOT if _PILOT.any_in(text) else FINAL


def holes_in(text: str) -> str:
    """The 14 of `Drill 14x Ø6.8` or `14 holes`, but nothing of `M10x1.5` or `Ø8 x 20`."""
    counts = set(_COUNT.findall(text[:200]))
    return counts.pop() if len(counts) == 1 else ""


def speaks_of_several(things: str, text: str) -> bool:
    """Of "holes" or of "passes", with or without a number that we can read."""
    return bool(_SEVERAL[things].search(text[:200]))


def diameter_in(text: str) -> str:
    """The 8.5 of `Drill Ø8.5`, and the 8 of `Tap M8`, but nothing of `Ø8.5/11` or of inches."""
    sizes = set(_DIAMETER.findall(text[:200]))
    return sizes.pop().replace(",", ".") if len(sizes) == 1 else ""
