"""What a heading means by its single words, where the vocabulary does not have it as a whole.

A kind of sheet lists its meanings in `MEANINGS`, and a heading has the first that fits.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.vocabulary import key

OTHER = "other"
"""The meaning of a heading that we know to be none of the sheet's columns."""

_BOUNDARY = re.compile(r"(?<=[a-zà-ÿ]{2})(?=[A-Z0-9])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


class Words:
    """A set of words. `zeit*` also stands for the compounds that have it in them."""

    def __init__(self, listed: str) -> None:
        self._whole = frozenset(key(word) for word in listed.split() if not word.endswith("*"))
        self._stems = tuple(key(word) for word in listed.split() if word.endswith("*"))

    def __contains__(self, word: str) -> bool:
        folded = key(word)
        return folded in self._whole or any(stem in folded for stem in self._stems)

    def any_in(self, text: str) -> bool:
        return any(word in self for word in words_of(text))


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """As typed. `durationSec` and `Vorgänger-Nr.` each have two."""
    return tuple(re.findall(r"[^\W_]+|#", _BOUNDARY.sub(" ", text[:120])))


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

_COUNT = re.compile(r"(\b(number|no\.?|nb|nombre)|#)[ _](of|de)\b|count\b|anzahl", re.IGNORECASE)
_EITHER_WAY = re.compile(r" (of|for|to|von|für|zu|de|à)\W*$|^(must |should |has to )?precede\W*$", re.IGNORECASE)
"""`Predecessor of` lists successors, and `Must precede` may list either. Their cells must tell."""
_PER_TIME = re.compile(
    r"(/ ?|\b(per|pro|par|por|je) )(h|hrs?|hour|hora|heure|std|stunde|min|minute|shift|schicht|day)\b|\b[ujp]ph\b",
    re.IGNORECASE,
)
_DERIVED = Words(
    "cumulative cumulated cum accumulated running remaining idle slack float start finish end earliest latest early "
    "late takt* available date station deviation dev sd variance weight positional percent kumuliert* anfang ende "
    "puffer* cumulé début fin"
)
_UNRELATED = Words(
    "cost* price prices preis* kosten* coût prix qty quantity frequency freq menge anzahl demand volume mix rate "
    "unit units rating stations workstation zone side workers operators crew resource resources skill tool tools "
    "machine equipment load efficiency priority level rank note notes remark remarks comment comments bemerkung* "
    "with same parent incompatible group phase status critical milestone block head from to seq sequence"
)


@dataclass(frozen=True)
class Meaning:
    column: str
    words: Words
    unless: Words = field(default_factory=lambda: Words(""))


_NEIGHBOURS = (
    Meaning("successors", Words("successor* succ succs precedes followers dependents nachfolg* successeur* sucesor*")),
    Meaning(
        "predecessors", Words("predec* pred preds preced* prereq* depends dependenc* deps vorgäng* antécéd* antérior*")
    ),
)
_OPERATION = Meaning(
    "operation",
    Words(
        "task tasks operation operations op activity step element job id vorgang* arbeitsgang* tâche "
        "operación operazione"
    ),
)
_TIME_OR_STROKE = Words("time zeit* temps stroke depth length")
_OTHER_ROW = Words("after before previous prev prior next follow* nach vor vorherig* nächst* après avant suivante")
"""`Next op` holds no names of its own. Its cells must tell which way the order runs."""
_DIRECTION = "direction dir richtung anfahrrichtung bearbeitungsrichtung"
MEANINGS: dict[str, tuple[Meaning, ...]] = {
    "tasks": (
        Meaning(OTHER, LAG),
        Meaning(OTHER, Words("type typ"), PRODUCT),
        *_NEIGHBOURS,
        Meaning("outline", Words("outline wbs psp gliederung*")),
        Meaning(OTHER, _DERIVED),
        Meaning("time", TIME),
        Meaning(OTHER, _UNRELATED, PRODUCT),
        Meaning(OTHER, Words("cost* price demand mix share volume qty quantity")),
        Meaning("description", Words("description desc details beschreibung* bezeichnung* désignation libellé")),
        Meaning("products", PRODUCT),
        Meaning("products", PART),
        _OPERATION,
    ),
    "plan": (
        Meaning(OTHER, LAG),
        *_NEIGHBOURS,
        Meaning("min_feed", Words("minimum least lowest slowest mindest* minimale"), _TIME_OR_STROKE),
        Meaning(
            "feed",
            Words("feed feeds feedrate vorschub* avance avanzamento avanço ipm ipr vf fn fz"),
            Words(f"rapid eilgang* length {_DIRECTION}"),
        ),
        Meaning(OTHER, Words("cutting surface schnittgeschw* vc sfm"), _TIME_OR_STROKE),
        Meaning(OTHER, Words("dia diameter durchmesser* diamètre ø life rapid cost* price change")),
        Meaning(OTHER, Words("approach"), Words(f"side face from {_DIRECTION}")),
        Meaning("speed", Words("speed rpm drehzahl*")),
        Meaning(
            "stroke",
            Words(
                "stroke travel depth length hub weg schnittweg arbeitsweg tiefe* course profondeur "
                "carrera profundidad corsa profondità"
            ),
            Words("tool cutter doc"),
        ),
        Meaning("spindles", Words("spindles holes qty quantity anzahl spindeln bohrungen broches trous agujeros fori")),
        Meaning(OTHER, _DERIVED),
        Meaning("time", TIME),
        Meaning("side", Words(f"side sides face approach seite* côté cara lado lato {_DIRECTION}")),
        Meaning("feature", Words("feature features merkmal*")),
        Meaning(
            "kind",
            Words("kind tool tools tooling cutter cutters process werkzeug* verfahren* outil herramienta utensile"),
            Words("no nr number id #"),
        ),
        Meaning("description", Words("description desc details beschreibung* bezeichnung* désignation libellé")),
        Meaning("products", PRODUCT),
        Meaning(OTHER, _UNRELATED),
        Meaning("operation", _OPERATION.words, _OTHER_ROW),
    ),
    "operations": (*_NEIGHBOURS, _OPERATION),
    "precedence": (*_NEIGHBOURS, _OPERATION),
    "blocks": (Meaning("cost", Words("cost costs price preis* kosten* coût prix")), Meaning("time", TIME, _DERIVED)),
}


@lru_cache(maxsize=4096)
def meaning_of(role: str, heading: str) -> str | None:
    if _COUNT.search(heading[:120]):  # The number of predecessors is no list of them.
        return OTHER
    if role == "tasks" and is_rate(heading):
        return OTHER
    fitting = (
        each for each in MEANINGS.get(role, ()) if each.words.any_in(heading) and not each.unless.any_in(heading)
    )
    column = next((each.column for each in fitting), None)
    return None if column in ("predecessors", "successors") and _EITHER_WAY.search(heading[:120]) else column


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
