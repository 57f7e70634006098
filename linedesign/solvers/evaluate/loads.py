"""The solvers' own head and station, in indices and integers. The checker has the model's, and never sees these."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from linedesign.family.bits import members_of


@dataclass(frozen=True)
class Head:
    """A usable block of the catalogue, or a head that can be built."""

    name: str
    """Of the block, or of the head type."""
    bundles: tuple[int, ...]
    times: tuple[int, ...]
    """For each product, its time if it runs for that product."""
    scores: tuple[int, ...]
    """[copies - 1]: what using it adds. For an installed head: on its own station, against removing it."""
    move_scores: tuple[int, ...]
    """[copies - 1]: what it adds on any other station than its own."""
    on_turret: bool
    """Whether its type allows that, and there are turrets."""
    home: int | None = None
    """Its installed station, counted from 0 without gaps."""
    required: bool = False
    pin: int | None = None
    """The station that it is fixed to, counted from 1."""
    partial: bool = False
    """Whether it may perform only some of its bundles."""
    built: bool = False

    def times_for(self, products: int) -> list[int]:
        """For each product, how long it runs when it serves the bit set `products`."""
        times = [0] * len(self.times)
        for product in members_of(products):
            times[product] = self.times[product]
        return times


class Use(NamedTuple):
    """A head, and the bundles that it performs."""

    head: Head
    bundles: tuple[int, ...]


@dataclass(frozen=True)
class Load:
    """What one station holds."""

    uses: Sequence[Use]
    steps: Sequence[int] | None = None
    """For each use, its step. None: one after another, in any order that precedence allows."""
    copies: int = 1
