"""Predecessors as planning programs write them: `3FS`, `5SS`, `7FS+2 days`."""

import re
from collections.abc import Collection

from linedesign.tables.cells import names, vocabulary

_TYPES = {
    "finish to start": "fs ea fd fc fi",
    "start to start": "ss aa dd cc",
    "finish to finish": "ff ee",
    "start to finish": "sf ae df cf",
}
"""Each with its abbreviations in English, German, French and Spanish."""
_TYPE_OF = {vocabulary.key(short): name for name, shorts in _TYPES.items() for short in (name, *shorts.split())}
_SHORTS = "|".join(" ".join(_TYPES.values()).split())
_LINK = re.compile(
    rf"(?P<name>.+?)(?:[-–_ :(]*(?P<type>{_SHORTS}))?[ :(]*(?P<lag>[-+] ?\d[^()]*)?\)?",
    re.IGNORECASE,
)
_AND = re.compile(r"(?:^| )(?:and|und|et) | (?-i:y|e|i|en|и) ", re.IGNORECASE)
_ENDS_OF_THE_LINE = ("start", "end", "finish", "ende", "fin")
REMEDY = "Only plain finish-to-start links are read. Remove it, or make the wait a task of its own."


def _links(cell: str, known: Collection[str]) -> list[tuple[str, str]]:
    """Each name in the list, with what is wrong with its link."""
    if cell.isalnum() and cell in known:
        return [(cell, "")]
    listed = names.split_names(cell, known)
    if names.means_nothing(listed, known):
        return []
    if (word := cell.casefold()) in _ENDS_OF_THE_LINE and word not in map(str.casefold, known):
        return []
    parts = [part for each in listed for part in ([each] if each in known else _AND.split(each)) if part]
    return [(part, "") if part in known else _link(part, known) for part in parts]


def _link(text: str, known: Collection[str]) -> tuple[str, str]:
    if f"{text}.0" in known:  # A program wrote the column of names as decimals.
        return f"{text}.0", ""
    found = _LINK.fullmatch(text) if len(text) < 100 else None
    # Without a type or a unit, 1-3 is a range or a misspelt name.
    if not found or found["name"] not in known or not (found["type"] or (found["lag"] or "-")[-1].isalpha()):
        return text, ""
    return found["name"], type_objection(found["type"] or "") or lag_objection(found["lag"] or "")


def type_objection(text: str) -> str:
    kind = _TYPE_OF.get(vocabulary.key(text), "finish to start")
    return "" if kind == "finish to start" else f"The link type {text} ({kind}) cannot be read."


def lag_objection(text: str) -> str:
    return f"The lag {text} cannot be read." if re.search("[1-9]", text) else ""


def is_range(name: str, known: Collection[str]) -> bool:
    """`1-3` may be three tasks, or two."""
    ends = re.split(r" ?(?:[-–~]|\.\.+| to | bis ) ?", name)
    return name not in known and len(ends) > 1 and all(each in known for each in ends)


def linked_names(cell: str, known: Collection[str]) -> list[str]:
    return [name for name, _ in _links(cell, known)] if cell else []


def objections(cell: str, known: Collection[str]) -> list[str]:
    """A sentence for each link that is more than "this one first"."""
    return [objection for _, objection in _links(cell, known) if objection]
