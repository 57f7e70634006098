"""What a heading means by its words and its unit, where the vocabulary does not have it as a whole.

A heading is a *known name* of a column only if each of its words is accounted for: `Length of cut` is a stroke, and
`Part length` is not. Otherwise it may *hint* at a column, or have *another* known meaning.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import measure_heading, split_heading
from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.words import LAG, PART, PRODUCT, TIME, Words, is_rate, words_of

USER, EXACT, SAME_KEY, KNOWN, SECOND_BEST, HINT, OTHER = range(7)
"""How sure a meaning is, from the user's word down to a heading that only resembles the column's."""
FEEDS = ("feed", "feed_per_rev", "feed_per_tooth")
SPEEDS = ("speed", "cutting_speed")


class Meaning(NamedTuple):
    """A heading that tells nothing has no column, and the rank `HINT`."""

    column: str = ""
    rank: int = HINT


class _Rule(NamedTuple):
    column: str
    words: Words
    beside: Words | None = None
    """The further words that a known name may have. None: the rule makes no known name."""
    rank: int = KNOWN
    otherwise: int = HINT
    """The rank of a heading that has one of the words, and is no known name."""


def _name(column: str, words: str | Words, beside: str = "", rank: int = KNOWN, otherwise: int = HINT) -> _Rule:
    heads = Words(words) if isinstance(words, str) else words
    return _Rule(column, heads, Words(f"{beside} {_FILLER}"), rank, otherwise)


def _other(words: str | Words, like: str = "") -> _Rule:
    return _Rule(like, Words(words) if isinstance(words, str) else words, otherwise=OTHER)


_FILLER = "of the for per in a de du d des la le l di del da do en je pro par por für operation op task machining"
_FILLER += " required used nominal recommended working travail am"
_IDS = "id ids no nr n number numbers nummer numéro numero code name names # ref"
_LISTS = f"{_IDS} immediate direct must be by on list s tasks ops operations activity activities step steps direkte"
_COUNTS = "number no nb nr n num numero nombre # count anz anzahl qty quantity cantidad liczba počet aantal"
_COUNT_OF = re.compile(r"(\b(number|no\.?|nb|nombre)|#)[ _](of|de)\b|count\b|anzahl", re.IGNORECASE)
_EITHER_WAY = re.compile(r" (of|for|to|von|für|zu|de|à)\W*$|^(must |should |has to )?precede\W*$", re.IGNORECASE)
"""`Predecessor of` lists successors, and `Must precede` may list either. Their cells must tell."""
_DEPTH_OF_CUT = re.compile(
    r"depth of cut|cut(ting)? depth|prof[ou]nd\w+ d[ei] (passe|passata|corte|coupe)", re.IGNORECASE
)

_SUCCESSORS = "successor* successors succ succs precedes followers dependents nachfolg* nachfolger successeur* sucesor*"
_PREDECESSORS = (
    "predec* predecessor predecessors predecesora predecesoras predecessori pred preds preced* preceded preceding "
    "precedence precedentes prereq* prerequisite prerequisites depends dependenc* dependency dependencies deps "
    "vorgäng* vorgänger antécéd* antérior* poprzednik* poprzedniki"
)
_ORDER = (
    _name("successors", _SUCCESSORS, _LISTS),
    _name("predecessors", _PREDECESSORS, _LISTS),
    _Rule(
        "order",
        Words(
            "after before previous prev prior next follow* needs requires waits nach vor vorherig* nächst* "
            "voraussetzung* après avant suivante"
        ),
    ),
)
_OPERATION = _name(
    "operation",
    "task tasks operation operations op activity step element job id pos lp toolpath vorgang* arbeitsgang* tâche "
    "operación operazione operação operacja operace bewerking операция переход",
    _IDS,
)
_NOT_WORK = _other(
    "setup set changeover rüst* réglage preparación attrezzaggio przezbroj* downtime stillstand* ausfall* störung* "
    "tr tpz queue due life standzeit dwell verweil*",
    like="time",
)
_DERIVED = _other(
    "cumulative cumulated cum accumulated running remaining idle slack float start finish end earliest latest early "
    "late takt* available date station deviation dev sd variance weight positional percent kumuliert* anfang ende "
    "puffer* cumulé début fin"
)
_UNRELATED = _other(
    "cost* price prices preis* kosten* coût prix qty quantity frequency freq menge anzahl demand volume mix share rate "
    "unit units rating stations workstation zone side workers operators crew resource resources skill tool tools "
    "machine maschine equipment load efficiency priority level rank note notes remark remarks comment comments "
    "bemerkung* with same parent incompatible group phase status critical milestone block head from to centre center "
    "clamping fixture aufspann* spannung posage werkzeug* outil diameter dia ø depth length width height x y z loc "
    "feed speed rpm torque temperature pressure tolerance size program pallet shift year revision rev"
)
_COMMON = (
    _name(
        "description",
        "description desc details beschreibung* bezeichnung* désignation libellé descripción descrizione opis",
        "step",
    ),
    _name("sequence", "seq sequence reihenfolge folge séquence secuencia sequenza", _IDS, otherwise=OTHER),
    _name("products", PRODUCT, f"{_IDS} applies to used only"),
)
_TIME = _name(
    "time",
    TIME,
    "std standard proc process processing run ciclo piece pc part unit batch lot los stück vorgabezeit stückzeit",
)
_A_PART = f"{_COUNTS} part piece teil"
_LENGTH = Words("length länge longueur longitud lunghezza comprimento długość délka lengte длина")
_CUTTING = "cut cutting schnitt coupe corte taglio working work feed tool total drilling drill hole bore thread milling"
_RULES: dict[str, tuple[_Rule, ...]] = {
    "tasks": (
        _other(LAG),
        *_ORDER,
        _name("outline", "outline wbs psp gliederung* gliederungsebene", f"{_IDS} level"),
        _NOT_WORK,
        _DERIVED,
        _TIME,
        _Rule("time", Words("max run")),
        _name("batch", "batch lot losgröße los lote lotto", "size qty quantity taille tamaño pcs pieces"),
        _other("type typ"),
        _UNRELATED,
        *_COMMON,
        _name("products", PART, _IDS),
        _OPERATION,
    ),
    "plan": (
        _other(LAG),
        *_ORDER,
        _other("approach overrun overtravel anlauf* überlauf* peck allowance", like="stroke"),
        _other("plunge eintauch* plongée rapid eilgang* retract minimum min least", like="feed"),
        _name("stage", "stage clamping clamp setup fixture fixturing aufspannung spannung spannlage posage bridage "
              "amarre sujeción piazzamento zamocowanie upnutí установ", f"{_IDS} position"),
        _name("stroke", "stroke travel hub weg vorschubweg schnittweg arbeitsweg bearbeitungsweg fräsweg bohrweg "
              "verfahrweg schnittlänge fräslänge bearbeitungslänge course carrera recorrido corsa curso ход",
              f"{_CUTTING} length distance max l lc"),
        _name("stroke", _LENGTH, "cutting", SECOND_BEST, OTHER),  # It may be the tool's: a depth is its equal.
        _name("stroke", _LENGTH,
              "cut cutting feed pass path toolpath coupe usinée corte mecanizado taglio lavorazione skrawania obróbki "
              "řezu резания l lc", otherwise=OTHER),
        _name("stroke", "depth tiefe* bohrtiefe gewindetiefe profondeur profundidad profondità profundidade "
              "głębokość hloubka diepte глубина", f"{_CUTTING} z tapping perçage trou foro", SECOND_BEST, OTHER),
        _name("feed", "feed feeds feedrate vorschub* vorschubgeschwindigkeit zahnvorschub avance avanzamento avanço "
              "posuw posuv voeding ilerleme подача vf fn fz fpr", "f rate cutting table max speed vitesse velocidad "
              "velocità min minute rev revolution u umdrehung tour tr vuelta giro tooth flute edge zahn "
              "schneide dent diente dente"),
        _name("pitch", "pitch steigung gewindesteigung", "thread tap p"),
        _name("cutting_speed", "vc schnittgeschwindigkeit schnittgeschw", "cutting speed vitesse coupe"),
        _name("speed", "speed drehzahl* spindeldrehzahl vitesse velocidad velocità velocidade obroty otáčky giri",
              "n s v spindle rotation broche husillo mandrino cutting surface coupe corte taglio"),
        _name("diameter", "diameter dia diam ø durchmesser* werkzeugdurchmesser diamètre diámetro diametro średnica "
              "průměr диаметр", "tool cutter drill hole nominal werkzeug wkz outil herramienta dc"),
        _name("teeth", "teeth flutes inserts edges zähne zähnezahl schneiden dents dientes denti", f"{_COUNTS} z"),
        _name("passes", "passes cuts schnitte schnittzahl durchgänge pasadas passate passadas", f"{_COUNTS} i"),
        _name("power", "power leistung schnittleistung puissance potencia potenza", "cutting spindle net p pc"),
        _name("spindles", "spindles spindeln broches husillos mandrini", f"{_COUNTS} head"),
        _name("spindles", "holes bohrungen löcher trous agujeros taladros fori furos otworów otvorů gaten", _A_PART,
              SECOND_BEST),
        _name("spindles", "qty quantity anzahl", "part", SECOND_BEST, OTHER),
        _NOT_WORK,
        _DERIVED,
        _TIME,
        _name("side", "side sides face seite* bearbeitungsseite côté cara lado lato faccia strona strana zijde сторона",
              "part machined work access approach tool teil pièce"),
        _name("side", "direction dir richtung anfahrrichtung bearbeitungsrichtung approach", "tool from", SECOND_BEST),
        _name("feature", "feature features merkmal* formelement", _IDS),
        _name("tool", "tool tools tooling cutter cutters werkzeug* outil herramienta utensile ferramenta narzędzie "
              "werkzeugtyp nástroj gereedschap инструмент", "type name description cutting"),
        _name("kind", "kind process verfahren* bearbeitung bearbeitungsart usinage proceso lavorazione", "type"),
        *_COMMON,
        _UNRELATED,
        _OPERATION,
    ),
    "operations": (*_ORDER[:2], _OPERATION),
    "precedence": (*_ORDER[:2], _OPERATION),
    "blocks": (_Rule("cost", Words("cost costs price preis* kosten* coût prix")), _NOT_WORK, _DERIVED, _TIME),
}  # fmt: skip
_SYMBOLS = {
    "f": "feed",
    "s": "speed",
    "n": "speed",
    "v": "cutting_speed",
    "d": "diameter",
    "dc": "diameter",
    "z": "teeth",
}
_MERE_UNITS = vocabulary.keys("t,min,mins,sec,secs")
"""On its own, T may be a tool's number, and Min the least of something."""
_OF_CUTTING = Words("cutting surface v coupe corte taglio")
_A_TOOTH = Words("fz tooth flute edge zahn schneide zahnvorschub dent diente dente")
_A_REVOLUTION = Words("fn fpr rev revolution u umdrehung tour tr vuelta giro")


@lru_cache(maxsize=4096)
def meaning_of(role: str, heading: str) -> Meaning:
    """For a sheet in this role: a table of a project, `tasks` or `plan`."""
    label, unit = measure_heading(heading) if role == "plan" else (heading, split_heading(heading)[1])
    meaning = _as_a_whole(role, heading, label)
    if role not in ("tasks", "plan"):
        # A project's tables have our own headings. Any other is at best a guess.
        by_words = _by_words(role, label)
        return meaning or by_words._replace(rank=max(by_words.rank, HINT))
    meaning = meaning or _by_words(role, label)
    if meaning.column == "time" and _NOT_WORK.words.any_in(unit):
        return Meaning("time", OTHER)
    return _with_measure(meaning, label, unit) if role == "plan" else _with_unit_of_time(meaning, heading, unit)


def _as_a_whole(role: str, heading: str, label: str) -> Meaning | None:
    word = split_heading(label)[0]
    if column := vocabulary.COLUMN_NAMES[role].get(word):
        if role == "plan" or (role == "tasks" and column != "operation"):
            return Meaning(column, KNOWN)
        return Meaning(column, EXACT if heading == column else SAME_KEY if word == vocabulary.key(column) else KNOWN)
    if word in vocabulary.IDENTIFIERS and role in vocabulary.OWN_ENTRIES:
        return Meaning(vocabulary.OWN_ENTRIES[role], SECOND_BEST)
    return None


def _by_words(role: str, label: str) -> Meaning:
    if _DEPTH_OF_CUT.search(label[:120]):
        return Meaning("stroke", OTHER)
    words, rules = words_of(label), _RULES.get(role, ())
    for rule in rules:
        if rule.beside and _is_known_name(rule, rule.beside, words):
            meaning = Meaning(rule.column, rule.rank)
            break
    else:
        meaning = next((Meaning(each.column, each.otherwise) for each in rules if each.words.any_in(label)), Meaning())
    if meaning.column in ("predecessors", "successors", "order", "operation") and _COUNT_OF.search(label[:120]):
        return Meaning("", OTHER)  # The number of predecessors is no list of them.
    if meaning.column in ("predecessors", "successors") and _EITHER_WAY.search(label[:120]):
        return Meaning("order")
    if meaning.column == "time" and all(vocabulary.key(word) in _MERE_UNITS for word in words if word in TIME):
        if meaning.rank == HINT and _UNRELATED.words.any_in(label):
            return Meaning("", OTHER)
        return Meaning("time") if len(words) == 1 and meaning.rank == KNOWN else meaning
    return meaning


def _is_known_name(rule: _Rule, beside: Words, words: tuple[str, ...]) -> bool:
    is_numbered = rule.column in ("predecessors", "successors")
    others = [word for word in words if not rule.words.has_whole(word)]
    return len(others) < len(words) and all(beside.has_whole(w) or (is_numbered and w.isdecimal()) for w in others)


def _with_unit_of_time(meaning: Meaning, heading: str, unit: str) -> Meaning:
    """For a task table: a unit of time hints at a time, and another unit rules one out."""
    known = unit_named(unit)
    if meaning.column not in ("time", ""):
        return meaning
    if is_rate(heading) or (known and known.kind != "time") or (len(unit) > 1 and not known and measures_of(unit)):
        return Meaning("", OTHER)
    return Meaning("time") if known and meaning.rank == HINT else meaning


def _with_measure(meaning: Meaning, label: str, unit: str) -> Meaning:
    """For a plan: the unit tells the feeds apart, and the speeds, and what a symbol such as `n` stands for."""
    kinds, symbol = measures_of(unit), vocabulary.key(label)
    is_length = "length" in kinds
    if label.isalpha() and (column := _SYMBOLS.get(symbol)):
        fits = column in kinds or (column == "diameter" and is_length)
        meaning = Meaning(column, KNOWN if fits else OTHER if unit else HINT)
    if kinds and not is_length and (meaning == Meaning() or len(symbol) < 3) and symbol not in ("vf", "vc"):
        by_unit = "cutting_speed" if "cutting_speed" in kinds and not _is_fine(unit) and symbol != "f" else kinds[0]
        return Meaning(by_unit, KNOWN if len(symbol) < 3 else HINT)
    if meaning.column in FEEDS:
        by_words = FEEDS[2] if _A_TOOTH.any_in(label) else FEEDS[1] if _A_REVOLUTION.any_in(label) else "feed"
        return meaning._replace(column=next((each for each in FEEDS if each in kinds and not is_length), by_words))
    if meaning.column in SPEEDS:
        by_words = "cutting_speed" if _OF_CUTTING.any_in(label) else meaning.column
        return meaning._replace(column=next((each for each in SPEEDS if each in kinds), by_words))
    if meaning.column in ("stage", "side", "tool", "spindles", "teeth") and (kinds or unit_named(unit)):
        return Meaning("time" if unit_named(unit) else "stroke", OTHER)  # Setup (min), or Approach (mm).
    return meaning


def _is_fine(unit: str) -> bool:
    """Millimetres or inches a minute are a feed; metres or feet are a cutting speed."""
    return unit.casefold().removeprefix("in ").startswith(("mm", "мм", "i"))
