"""Units of length, feed, speed and power. A unit is known as a whole or not at all: `µm/rev` is never `mm/rev`."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from linedesign.tables.cells.units import Unit

_INCH = Fraction("25.4")


def _index(spellings: dict[Fraction, str]) -> dict[str, Fraction]:
    return {word: size for size, words in spellings.items() for word in words.split()}


_MM = _index(
    {
        Fraction(1, 1000): "μm um micron microns мкм",
        Fraction(1): "mm millimetre millimetres millimeter millimeters мм",
        Fraction(10): "cm см",
        Fraction(1000): "m metre metres meter meters м",
        _INCH / 1000: "thou",
        _INCH: "in inch inches zoll pouce pouces \" '' ′′ ”",
        _INCH * 12: "ft feet",
    }
)
_A_MINUTE = _index({Fraction(1): "min mn minute minuto мин dak dk", Fraction(60): "s sec sek second с"})
_KW = _index({Fraction(1): "kw квт", Fraction(1, 1000): "w", Fraction("0.7457"): "hp"})
_REVOLUTION = _index({Fraction(1): "rev revs revolution r u umdr umdrehung tr tour giro giri vuelta rot omw obr ot об"})
_TOOTH = _index({Fraction(1): "tooth t z zahn dent flute diente dente ząb зуб"})
_SHORT = {
    "ipm": "in/min", "ipr": "in/rev", "ipt": "in/tooth", "mmpm": "mm/min", "mmpr": "mm/rev",
    "sfm": "ft/min", "sfpm": "ft/min", "rpm": "1/min", "upm": "1/min", "tpm": "1/min",
}  # fmt: skip
USUAL: dict[str, tuple[Fraction | int, int]] = {
    "length": (Fraction("0.05"), 3000),
    "feed": (7, 30_000),
    "feed_per_rev": (Fraction("0.002"), 10),
    "feed_per_tooth": (Fraction("0.001"), 3),
    "cutting_speed": (1, 4000),
    "speed": (20, 80_000),
    "power": (0, 300),
}
"""From where to where each kind of number is met with in machining. Beyond that, a wrong unit is likelier."""
_PART = re.compile(r"(?:1/(10+)|0[.,](0*)1) ?(?=[^\W\d])")
_THOUSANDS = re.compile(r"^[x×] ?1[ ,.]?000 ?| ?[x×] ?1[ ,.]?000$|^1000 ?(?=rpm|/)")


@lru_cache(maxsize=4096)
def measure_unit(text: str, kind: str) -> Unit | None:
    """The unit that `text` is for this kind of number. Its size is in the kind's own unit, as in the schema."""
    plain = unicodedata.normalize("NFKC", text[:60]).casefold().strip().replace("−", "-").replace("^", "")
    plain, scale = re.sub(r"^(in|en) (?!per )(?=\w)", "", plain), Fraction(1)
    if part := _PART.match(plain):
        plain, scale = plain[part.end() :], Fraction(1, int(part[1] or f"10{part[2]}"))
    elif kind == "speed" and _THOUSANDS.search(plain):  # Before a length, x100 may as well mean hundredths.
        plain, scale = _THOUSANDS.sub("", plain), Fraction(1000)
    plain = re.sub(r"(?:^|[ ·⋅*.]+)([^\W\d]+) ?-1$", r"/\1", plain)
    plain = re.sub(r"[\s.]", "", re.sub(r"(^| )(per|pro|par|por|je|a) ", "/", plain))
    above, _, below = _SHORT.get(plain, plain).partition("/")
    size = _size(kind, above, below)
    return None if size is None else Unit(text.strip(), kind, kind, size * scale)


def _size(kind: str, above: str, below: str) -> Fraction | None:
    if kind in ("length", "power"):
        return None if below else (_MM if kind == "length" else _KW).get(above)
    if kind == "speed":
        return _A_MINUTE.get(below) if above in _REVOLUTION or above in ("", "1", "t") else None
    if above not in _MM:
        return None
    if kind in ("feed", "cutting_speed") and below in _A_MINUTE:
        return _MM[above] * _A_MINUTE[below] / (1000 if kind == "cutting_speed" else 1)
    each = {"feed_per_rev": _REVOLUTION, "feed_per_tooth": _TOOTH}.get(kind)
    return _MM[above] if each and (not below or below in each) else None


def is_usual(value: Fraction, kind: str) -> bool:
    """For a value in the kind's own unit."""
    return USUAL[kind][0] <= value <= USUAL[kind][1]


def measures_of(text: str) -> list[str]:
    """The kinds of number that may have this unit."""
    return [kind for kind in USUAL if measure_unit(text, kind)]
