"""Units of time and of money."""

import re
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Unit:
    name: str
    measures: str
    """`time`, `share` or a currency's code. Only units that measure the same can be converted."""
    size: Fraction = Fraction(1)

    @property
    def kind(self) -> str:
        """The kind of column that it suits."""
        return self.measures if self.measures in ("time", "share") else "money"


SECOND = Unit("s", "time")
MINUTE = Unit("min", "time", Fraction(60))
HOUR = Unit("h", "time", Fraction(3600))

# Days and weeks are left out: how many working hours they have is the user's to say.
_SPELLINGS = {
    Unit("ms", "time", Fraction(1, 1000)): "millisecond milliseconds millisekunden millisecondes",
    Unit("TMU", "time", Fraction(36, 1000)): "",
    Unit("cmin", "time", Fraction(6, 10)): "1/100min centiminutes",
    SECOND: "sec secs second seconds sek sekunde sekunden seconde secondes",
    MINUTE: "mins mn minute minutes minuten",
    HOUR: "hr hrs hour hours std stunde stunden heure heures",
    Unit("%", "share", Fraction(1, 100)): "percent prozent",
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
            units[sign] = Unit(code, code)
            for power, (prefix, spellings) in enumerate(_MULTIPLES.items(), 1):
                multiple = Unit(prefix + code, code, Fraction(1000**power))
                units |= {spelling + sign: multiple for spelling in spellings}
    for unit, words in _SPELLINGS.items():
        units |= dict.fromkeys((unit.name.casefold(), *words.split()), unit)
    return units


_UNITS = _known_units()


def unit_named(text: str, currency: str = "") -> Unit | None:
    """The unit that `s`, `in min`, `k€` or `EUR/piece` means. `currency` is the project's."""
    if text == "SEK":  # In any other case it is short for Sekunden.
        return Unit(text, text)
    spelling = re.sub(r"[\s.]", "", _FILLER.sub("", text[:40].strip().casefold()))
    if currency.upper() in _SHARED_SIGNS.get(spelling, ()):
        return Unit(currency.upper(), currency.upper())
    return _UNITS.get(spelling)
