"""The products of a task table: named in its headings, or in a column."""

import re
from collections.abc import Collection, Iterable, Sequence

from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.words import FILLER, PRODUCT, TIME, TIME_PARTS, time_unit_in, words_of

_KINDS_OF_TIME = vocabulary.keys("basic,standard,std,base")
"""Each could be a model, but together they are the steps of a time study."""
_EVERY = vocabulary.keys("both,common,all models,all products,all variants,beide,alle modelle,commun,les deux")
_ONLY = re.compile(r"^(only|nur) | only$", re.IGNORECASE)
_EXCEPT = re.compile(r"\b(except|not|but|without|außer|nicht|ohne|sauf)\b", re.IGNORECASE)
_JOINED = re.compile(r" ?[|/+&] ?| (?:and|und|et) ")


def label_of(heading: str, common: Collection[str] = ()) -> str:
    """The `Plus` of `Time model Plus (s)`. `common` are further words to leave out."""
    unit = time_unit_in(heading)
    words = [word for word in words_of(heading) if word != unit and word not in common]
    times = [word for word in words if word in TIME]
    # T is a time in T1, but a model in Time T.
    left_out = [word for word in times if len(word) > 1] or times[:1]
    return " ".join(word for word in words if word not in left_out and word not in PRODUCT and word not in FILLER)


def labels_of(headings: Sequence[str]) -> list[str]:
    """What tells the headings apart."""
    common = set.intersection(*(set(words_of(heading)) for heading in headings)) if len(headings) > 1 else set()
    return [label_of(heading, common) for heading in headings]


def product_names(titles: Sequence[str]) -> list[str]:
    """A distinct name for the product of each column."""
    for found in (labels_of(titles), [names.clean(re.sub("[,;]", " ", title)) for title in titles]):
        if all(found) and len(set(found)) == len(found):
            return [f"Model {each}" if each.isdecimal() else each for each in found]
    return [f"Model {number}" for number, _ in enumerate(titles, 1)]


def are_models(headings: Sequence[str], *, foreign: bool = False) -> bool:
    """Whether columns of times are those of several products, and not several times of one.

    `foreign` headings have no word that we know. They must then share one, as `Czas A` and `Czas B` do.
    """
    labels = labels_of(headings)
    if not all(labels) or len(set(labels)) < len(labels):
        return False
    if all(map(PRODUCT.any_in, headings)):
        return True
    if foreign and not set.intersection(*(set(words_of(heading)) - {time_unit_in(heading)} for heading in headings)):
        return False
    # A name has a capital. Among headings with capitals, a word without is a kind of time, in whatever language.
    has_capitals = foreign or any(heading != heading.lower() for heading in headings)
    is_word = any(label.islower() and len(label) > 2 and not re.search(r"\d", label) for label in labels)
    is_ours = any(vocabulary.key(word) in ("time", "duration") for word in words_of(headings[0]))
    return not (
        any(map(TIME_PARTS.any_in, labels))
        or all(vocabulary.key(label) in _KINDS_OF_TIME for label in labels)
        or any(label.isdecimal() and len(label) < 3 for label in labels)
        or (has_capitals and is_word and not is_ours)
    )


class ProductLists:
    """A column of cells such as `Basic, Plus`, `Basic/Plus`, `AB`, `Plus only` or `both`."""

    def __init__(self, cells: Iterable[str]) -> None:
        listed = [name for cell in cells for name in self._split(cell)]
        self._spelling = {names.folded(name): name for name in reversed(listed)}

    def products(self, cell: str) -> list[str]:
        """None stands for all."""
        return list(dict.fromkeys(part for name in self._split(cell) for part in self._parts(name)))

    @staticmethod
    def is_exception(cell: str) -> bool:
        """`All except Plus`."""
        return bool(_EXCEPT.search(cell))

    @staticmethod
    def _split(cell: str) -> list[str]:
        if cell in names.DASHES or names.means_all(cell) or vocabulary.key(cell) in _EVERY:
            return []
        return [_ONLY.sub("", name) for name in names.split_names(cell)]

    def _parts(self, name: str) -> list[str]:
        joined, spaced = _JOINED.split(name), name.split()
        is_list = len(joined) > 1 and all(joined) and any(names.folded(part) in self._spelling for part in joined)
        for parts in (spaced, list(name) if name.isalpha() else []):
            if not is_list and len(parts) > 1 and all(names.folded(part) in self._spelling for part in parts):
                joined, is_list = parts, True
        return [self._spelling.get(names.folded(part), part) for part in (joined if is_list else [name])]
