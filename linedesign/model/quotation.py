"""What a quotation is worked out from, and its figures. None of it changes which line is chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from linedesign.model.numbers import json_number


@dataclass(frozen=True)
class Costing:
    """The settings from which a cost a part follows, on the line and on machining centres."""

    write_off: Fraction | None = None
    """In periods. The interest and the running costs are for one period too."""
    interest: Fraction = Fraction(0)
    running_cost: Fraction = Fraction(0)
    station_running_cost: Fraction = Fraction(0)
    cnc_cost: Fraction | None = None
    cnc_running_cost: Fraction = Fraction(0)
    cnc_availability: Fraction | None = None
    """None: the line's."""
    cnc_tool_change: Fraction = Fraction(0)
    cnc_move_time: Fraction = Fraction(0)
    cnc_load_time: Fraction = Fraction(0)
    cnc_feed_factor: Fraction = Fraction(1)
    illustrative: tuple[str, ...] = field(default=(), compare=False)
    """Those of these settings that still have an example's value."""


@dataclass(frozen=True)
class Offer:
    """The settings of the customer's report and of the layout drawing."""

    offer_from: str = ""
    offer_customer: str = ""
    offer_number: str = ""
    offer_date: str = ""
    offer_price: Fraction | None = None
    offer_margin: Fraction | None = None
    """A share of the price. It counts only where no price is stated."""
    offer_scope: str = ""
    offer_terms: str = ""
    offer_exclusions: str = ""
    station_pitch: Fraction = Fraction(2400)
    unit_length: Fraction = Fraction(1800)


@dataclass(frozen=True)
class CostAPart:
    """What one part bears of the investment, of running it, and of the tools and repairs that the stops cost."""

    capital: Fraction
    running: Fraction
    stops: Fraction

    @property
    def total(self) -> Fraction:
        return self.capital + self.running + self.stops

    def to_dict(self) -> dict[str, Any]:
        return {name: json_number(getattr(self, name)) for name in ("total", "capital", "running", "stops")}


@dataclass(frozen=True)
class Centres:
    """The same plan on like machining centres that each make whole parts."""

    load: Fraction
    """How many centres the takts keep busy."""
    count: int
    cost: Fraction
    time_a_part: Mapping[str, Fraction] = field(hash=False)
    """On one centre, by product."""
    cost_a_part: CostAPart | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "count": self.count,
            "cost": json_number(self.cost),
            "time_a_part": {name: json_number(each) for name, each in self.time_a_part.items()},
            "cost_a_part": self.cost_a_part.to_dict() if self.cost_a_part else None,
        }
