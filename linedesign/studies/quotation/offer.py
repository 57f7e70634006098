"""The price that a customer is asked, and the project as a customer may see it."""

import math
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any, TypeVar

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.model.problem import Problem
from linedesign.model.quotation import Offer
from linedesign.tables.schema import SETTINGS, TABLES

_Record = TypeVar("_Record")
_DIGITS_OF_A_PRICE = 4
_MONEY_SETTINGS = {name for name, setting in SETTINGS.items() if setting.kind == "money"}
NO_PRICE = Fault(
    Phrase(
        "The offer has no price: set ", Term("setting", "offer_price"), " or ", Term("setting", "offer_margin"), "."
    ),
    table="line",
    setting="offer_price",
)


def asking_price(offer: Offer, cost: Fraction) -> Fraction | None:
    """As stated, or else cost ÷ (1 − margin), rounded up to four digits. A change that costs nothing has no margin."""
    if offer.offer_price is not None or offer.offer_margin is None or cost <= 0:
        return offer.offer_price
    exact = cost / (1 - offer.offer_margin)
    step = Fraction(10) ** (math.floor(math.log10(exact)) + 1 - _DIGITS_OF_A_PRICE)
    return math.ceil(exact / step) * step


def without_prices(problem: Problem) -> Problem:
    """Every sum of money in the builder's tables is 0, and the margin is gone. Times and rules stay as they are.

    The schema says what is money, so a price that is added later is cleared too. What stays is the costing, which
    describes the customer's own plant. Descriptions of heads go, since that is where people note prices.
    """
    settings = replace(
        _cleared(problem.settings, _MONEY_SETTINGS),
        illustrative=(),
        offer=replace(problem.settings.offer, offer_price=None, offer_margin=None),
    )
    tables: dict[str, Any] = {}
    for name in {each.name for each in fields(problem)} & set(TABLES):
        money = {each.name for each in TABLES[name].columns if each.kind == "money"}
        tables[name] = tuple(_cleared(record, money) for record in getattr(problem, name))
    for name in ("blocks", "head_types"):
        tables[name] = tuple(replace(each, description="") for each in tables[name])
    return replace(problem, settings=settings, **tables)


def _cleared(record: _Record, names: set[str]) -> _Record:
    own: Any = record
    cleared: _Record = replace(own, **{each.name: Fraction(0) for each in fields(own) if each.name in names})
    return cleared
