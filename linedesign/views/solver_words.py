"""The solver words its notes and refusals for the terminal. The pages and the documents use their own labels.

Notes are stored with their result as plain text, so their terms are found by pattern.
"""

import re

from linedesign.model.result import Result
from linedesign.tables.schema import SETTINGS

METHOD_NAMES = {"auto": "Automatic", "mip": "Integer program", "published": "As published"}
_METHODS = re.compile(r'\b(methods?) "?(auto|mip|published)\b"?(?: (and|or) "?(auto|mip)\b"?)?')
_SETTINGS = re.compile(rf"\b({'|'.join(name for name in SETTINGS if '_' in name)})\b")
_SLOW_FIRST_USE = "First use:"


def with_labels(text: str) -> str:
    def methods(found: re.Match[str]) -> str:
        noun, first, joint, second = found.groups()
        return f"{noun} “{METHOD_NAMES[first]}”" + (f" {joint} “{METHOD_NAMES[second]}”" if second else "")

    return _SETTINGS.sub(lambda found: f"“{SETTINGS[found[0]].label}”", _METHODS.sub(methods, text))


def notes_of(result: Result) -> list[str]:
    """That the search was slow does not matter once the line is proven."""
    notes = (each for each in result.notes if result.status != "optimal" or not each.startswith(_SLOW_FIRST_USE))
    return list(map(with_labels, notes))
