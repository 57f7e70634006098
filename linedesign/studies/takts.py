"""A takt on its way to a cell or a sentence. With copies it can be 80/3, which decimals cannot write."""

import math
from fractions import Fraction

from linedesign.model.numbers import readable
from linedesign.tables.limits import DECIMALS


def rounded_up(takt: Fraction) -> Fraction:
    """A line that keeps `takt` keeps the result. It is `takt` itself if decimals can write that."""
    return takt if _is_decimal(takt) else -_floor(-takt, places=2)


def rounded_down(takt: Fraction, places: int = 2) -> Fraction:
    """If no line is faster than `takt`, none is faster than the result."""
    return takt if _is_decimal(takt) else _floor(takt, places)


def needed_takt(takt: Fraction, unit: str) -> str:
    """The takt of a line, never shown shorter than it is."""
    return readable(rounded_up(takt), unit, DECIMALS)


def against_takt(time: Fraction, takt: Fraction, unit: str = "") -> tuple[str, str]:
    """A time and its takt, rounded alike, so that the digits show whether it fits. The takt carries the unit."""
    places = 2
    while time > takt and round(time, places) == round(takt, places) and places < DECIMALS:
        places += 1
    return readable(time, places=places), readable(takt, unit, places)


def _is_decimal(value: Fraction) -> bool:
    return not 10**DECIMALS % value.denominator


def _floor(value: Fraction, places: int) -> Fraction:
    while abs(value) * 10**places < 100 and places < DECIMALS:  # Three significant digits at least.
        places += 1
    return Fraction(math.floor(value * 10**places), 10**places)
