"""Streamlit reads Markdown in most places. Text that holds anything of the user's goes through `plain`."""

import re

# Round brackets mean something only after a list's number, and a screen reader would read out their escapes.
_PUNCTUATION = re.compile(r"[!-'*-/:-@\[-`{-~]|(?<=\d)\)")
# Links, icons, emoji and arrows are made after escapes are undone; a word joiner breaks their patterns.
_LATE_SYNTAX = re.compile(r"(?<=:)(?=[^\s\d]|\d\w*:)|(?<=@)(?=\w)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)


def plain(text: object) -> str:
    """Markdown that shows this text as typed."""
    unlinked = _LATE_SYNTAX.sub("\u2060", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", unlinked)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
