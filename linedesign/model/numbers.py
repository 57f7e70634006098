"""Exact numbers on their way out: to people, to files and to JSON."""

from fractions import Fraction


def decimal_text(value: Fraction | int, places: int = 9) -> str:
    """Plain digits for a cell or a sentence: exact up to `places` decimals, and rounded beyond them."""
    whole, part = divmod(abs(round(value * 10**places)), 10**places)
    digits = f"{whole}.{part:0{places}d}".rstrip("0").rstrip(".")
    return f"-{digits}" if value < 0 and digits != "0" else digits


def readable(value: Fraction | int, unit: str = "", places: int = 2) -> str:
    """A rounded figure with thousands separators and its unit, such as `12,500.5 EUR`."""
    # A small value keeps three significant digits, so that 0.004 is never shown as 0.
    while value and abs(value) * 10**places < 100 and places < 9:
        places += 1
    whole, point, part = decimal_text(value, places).lstrip("-").partition(".")
    return f"{'-' if value < 0 else ''}{int(whole):,}{point}{part} {unit}".strip()


def json_number(value: Fraction | int | None) -> int | float | None:
    """A whole number stays one."""
    if value is None:
        return None
    return int(value) if value.denominator == 1 else float(value)
