"""The single words of headings and labels, in the languages that we know."""

import re
from functools import lru_cache

from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.vocabulary import key

_BOUNDARY = re.compile(r"(?<=[a-zà-ÿ]{2})(?=[A-Z0-9])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


class Words:
    """A set of words. `zeit*` also stands for the compounds that have it in them."""

    def __init__(self, listed: str) -> None:
        self._whole = frozenset(key(word) for word in listed.split() if not word.endswith("*"))
        self._stems = tuple(key(word) for word in listed.split() if word.endswith("*"))

    def __contains__(self, word: str) -> bool:
        folded = key(word)
        return folded in self._whole or any(stem in folded for stem in self._stems)

    def has_whole(self, word: str) -> bool:
        """As itself, and not as a part of a compound."""
        return key(word) in self._whole or key(word) in self._stems

    def any_in(self, text: str) -> bool:
        return any(word in self for word in words_of(text))


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """As typed. `durationSec` and `Vorgänger-Nr.` each have two."""
    return tuple(re.findall(r"[^\W_]+|#", _BOUNDARY.sub(" ", text[:120].replace("⌀", "Ø").replace("Ø", " Ø "))))


TIME = Words(
    "time times t duration* dur smv sam tmu ct min mins minute minutes sec secs second seconds hour hours hrs "
    "zeit* dauer* minuten sekunden te temps durée tiempo tiempos duración tempo durata duração tijd duur czas čas "
    "süre süresi waktu время длительность 时间* 時間* 工时* 시간*"
)
PRODUCT = Words(
    "product products model models variant variants sku produkt produkte modell modelle variante varianten "
    "produit produits modèle modèles modelo modelos producto produto modello prodotto"
)
PART = Words("part parts item article material teil teile artikel pièce pièces")
"""In a routing this is the product, and in an assembly list the component that a task fits."""
LAG = Words("lag lags lead offset zeitabstand décalage")
LINK_TYPE = Words("type link relation relationship typ art")
FILLER = Words("for of in per the task operation op element id no nr name code number für je pro de du pour par")
TOTAL = Words(
    "total totals totaux totale totaal subtotal* sum summe zwischensumme teilsumme gesamt gesamtsumme gesamtzeit "
    "gesamtdauer somme suma razem toplam jumlah итого всего 合计* 合計* 小计* 小計* Σ"
)
TIME_PARTS = Words(
    "setup set changeover machine machining manual auto automatic walk walking wait waiting move travel transport "
    "handling load loading unload unloading inspection assembly labor labour operator worker human robot cobot run "
    "process processing cycle queue prep preparation observed obs observation trial reading measured normal rated "
    "allowed allowance average avg mean median minimum max maximum low high best worst optimistic pessimistic likely "
    "expected estimated est actual planned plan target baseline old new current proposed improved before after crash "
    "va nva value added net gross rüst* maschine* hand* neben* haupt* warte* ist soll alt neu réglage manuel moyen "
    "total sum weighted combined overall gesamt* summe"
)
"""Words that tell two times of one task apart, and so are not the names of products."""

_PER_TIME = re.compile(
    r"(/ ?|\b(per|pro|par|por|je) )(h|hrs?|hour|hora|heure|std|stunde|min|minute|shift|schicht|day)\b|\b[ujp]ph\b",
    re.IGNORECASE,
)


def is_rate(heading: str) -> bool:
    """`Pieces per hour` or `mm/min`, but not `Time/min`, which states a unit."""
    rest, found = _PER_TIME.subn(" ", heading[:120])
    return bool(found) and not TIME.any_in(rest) and not PRODUCT.any_in(rest)


def time_unit_in(heading: str) -> str:
    """The `Sec` of `durationSec`. A lone capital is more likely a model, as in `Time S`."""
    units = (word for word in words_of(heading) if (unit := unit_named(word)) and unit.kind == "time")
    return next(
        (word for word in units if not (len(word) == 1 and word.isupper()) and key(word) not in ("d", "std")), ""
    )
