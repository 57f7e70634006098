"""Units of time and of money."""

import re
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Unit:
    name: str
    kind: str
    """The kind of column that it suits."""
    basis: str
    size: Fraction = Fraction(1)
    """In multiples of `basis`. Only units with the same basis can be converted."""


SECOND = Unit("s", "time", "s")
MINUTE = Unit("min", "time", "s", Fraction(60))
HOUR = Unit("h", "time", "s", Fraction(3600))

_SPELLINGS = {
    Unit("ms", "time", "s", Fraction(1, 1000)): "millisecond milliseconds millisekunden millisecondes",
    Unit("TMU", "time", "s", Fraction(36, 1000)): "",
    Unit("cmin", "time", "s", Fraction(6, 10)): "1/100min centiminutes",
    SECOND: "sec secs second seconds sek sekunde sekunden seconde secondes",
    MINUTE: "mins mn minute minutes minuten",
    HOUR: "hr hrs hour hours std stunde stunden heure heures",
    # How many working hours these have is the user's to say, so they convert to nothing else.
    Unit("shifts", "time", "shift"): "shift schicht schichten",
    Unit("days", "time", "day"): "d day tag tage jour jours",
    Unit("weeks", "time", "week"): "week woche wochen semaine semaines",
    Unit("years", "time", "year"): "year jahr jahre ans",
    Unit("%", "share", "1", Fraction(1, 100)): "percent prozent",
}
_CURRENCIES = {
    "EUR": "€ euro euros",
    "USD": "$ us$ dollar dollars",
    "GBP": "£",
    "CHF": "fr sfr",
    "JPY": "¥",
    "CNY": "rmb",
    "INR": "₹",
    "KRW": "₩",
    "PLN": "zł",
    "CZK": "kč",
    "HUF": "ft",
    "RUB": "₽",
    "TRY": "₺",
    "BRL": "r$",
    "SEK": "kr",
    **dict.fromkeys(("NOK", "DKK", "RON", "CAD", "AUD", "NZD", "SGD", "MXN", "ZAR"), ""),
}
# These signs stand for several currencies: the project's own, if it is one of them.
_SHARED_SIGNS = {"$": ("CAD", "AUD", "NZD", "SGD", "MXN"), "¥": ("CNY",), "kr": ("NOK", "DKK")}
_MULTIPLES = {"k": ("k", "t", "tsd", "1000"), "M": ("m", "mio")}
_FILLER = re.compile(r"^(in|en)\s+|(\s*/\s*|\s+(per|pro|je|par)\s+)[^\W\d]+\.?$|[\s,]+(net|netto|ht)$")


def _known_units() -> dict[str, Unit]:
    units = {}
    for code, signs in _CURRENCIES.items():
        for sign in (code.casefold(), *signs.split()):
            units[sign] = Unit(code, "money", code)
            for power, (prefix, spellings) in enumerate(_MULTIPLES.items(), 1):
                multiple = Unit(prefix + code, "money", code, Fraction(1000**power))
                units |= {spelling + sign: multiple for spelling in spellings}
    for unit, words in _SPELLINGS.items():
        units |= dict.fromkeys((unit.name.casefold(), *words.split()), unit)
    return units


_UNITS = _known_units()


def unit_named(text: str, currency: str = "") -> Unit | None:
    """The unit that `s`, `in min`, `k€` or `EUR/piece` means. `currency` is the project's."""
    if text == "SEK":  # In any other case it is short for Sekunden.
        return Unit(text, "money", text)
    spelling = re.sub(r"[\s.]", "", _FILLER.sub("", text[:40].strip().casefold()))
    if currency.upper() in _SHARED_SIGNS.get(spelling, ()):
        return Unit(currency.upper(), "money", currency.upper())
    return _UNITS.get(spelling)


def project_unit(label: str, kind: str) -> Unit | None:
    """The unit that `time_unit` or `currency` names. None for a blank, or a mere label such as `t.u.`."""
    if kind == "money" and re.fullmatch("[A-Z]{3}", label):
        return Unit(label, kind, label)
    unit = unit_named(label)
    return unit if unit and unit.kind == kind else None


def is_pieces(text: str) -> bool:
    return text.casefold().rstrip(".") in ("pcs", "pieces", "parts", "units", "stk", "stück", "pièces")
