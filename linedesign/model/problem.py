"""A line design problem. It is valid by construction, and each part remembers its row in the user's table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

Activation = Literal["sequential", "parallel", "mixed"]
Scope = Literal["station", "head"]


@dataclass(frozen=True)
class Settings:
    station_cost: Fraction
    max_stations: int | None = None
    max_blocks_per_station: int | None = None
    period: Fraction | None = None
    availability: Fraction = Fraction(1)
    period_use: Literal["each", "shared"] = "each"
    transfer_time: Fraction = Fraction(0)
    idle_blocks: Literal["skip", "run"] = "skip"
    partial_blocks: bool = False
    name: str = ""
    time_unit: str = ""
    currency: str = ""
    rows: Mapping[str, int] = field(default_factory=dict, compare=False)
    """The row of each setting that the user gave."""
    activation: Activation = "sequential"
    max_copies: int = 1
    split_cost: Fraction = Fraction(0)
    units_per_minute: Fraction = Fraction(60)
    """How many of `time_unit` make a minute. A feed is a stroke a minute."""


@dataclass(frozen=True)
class Product:
    name: str
    demand: Fraction | None = None
    cycle_time: Fraction | None = None
    """As given. `Problem.cycle_times` has the one in force."""
    row: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Operation:
    name: str
    products: tuple[str, ...]
    """Spelled out, also where the user left the cell blank."""
    description: str = ""
    row: int = field(default=0, compare=False)
    side: str = ""
    """The side of the part that it is worked from. Blank occupies none."""
    kind: str = ""
    """This and the fields below are its process plan, which only built heads read."""
    spindles: int = 1
    time: Fraction | None = None
    stroke: Fraction | None = None
    feed: Fraction | None = None
    min_feed: Fraction | None = None


@dataclass(frozen=True)
class Arc:
    before: str
    after: str
    products: tuple[str, ...]
    """Never empty: a row that binds no product makes no arc."""
    row: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Block:
    """A multi-spindle head of the catalogue."""

    name: str
    operations: tuple[str, ...]
    time: Fraction
    cost: Fraction
    use: Literal["must", "never"] | None = None
    station: int | None = None
    description: str = ""
    row: int = field(default=0, compare=False)
    times: tuple[tuple[str, Fraction], ...] = ()
    """Products for which it takes another time than `time`, each with that time."""

    @property
    def required(self) -> bool:
        return self.use == "must" or self.station is not None

    def time_for(self, product: str) -> Fraction:
        """How long it takes if it runs for this product."""
        return next((time for name, time in self.times if name == product), self.time)


@dataclass(frozen=True)
class HeadType:
    """A standard unit from which any number of heads can be built to order."""

    name: str
    cost: Fraction
    kinds: tuple[str, ...] = ()
    """The kinds of operation that it carries. Empty: any."""
    spindle_cost: Fraction = Fraction(0)
    max_spindles: int | None = None
    extra_time: Fraction = Fraction(0)
    description: str = ""
    row: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Inclusion:
    operations: tuple[str, ...]
    product: str = ""
    """A label only: the set binds the whole line."""
    row: int = field(default=0, compare=False)
    scope: Scope = "station"
    """What the operations must share."""


@dataclass(frozen=True)
class Exclusion:
    """Blocks, operations or sides that may not all be on one station. Only one of the three is given."""

    blocks: tuple[str, ...] = ()
    operations: tuple[str, ...] = ()
    row: int = field(default=0, compare=False)
    sides: tuple[str, ...] = ()
    scope: Scope = "station"
    """With `head`, the operations may not all be on one head. Blocks and sides have only `station`."""


@dataclass(frozen=True)
class InstalledBlock:
    block: str
    station: int
    move_cost: Fraction = Fraction(0)
    """Never negative."""
    removal_cost: Fraction = Fraction(0)
    """Negative for resale."""
    row: int = field(default=0, compare=False)
    copies: int = 1
    """How many times its station is built."""


@dataclass(frozen=True)
class Problem:
    settings: Settings
    products: tuple[Product, ...]
    operations: tuple[Operation, ...]
    blocks: tuple[Block, ...]
    arcs: tuple[Arc, ...] = ()
    inclusions: tuple[Inclusion, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    installed: tuple[InstalledBlock, ...] = ()
    head_types: tuple[HeadType, ...] = ()

    @cached_property
    def block_named(self) -> Mapping[str, Block]:
        return {block.name: block for block in self.blocks}

    @cached_property
    def operation_named(self) -> Mapping[str, Operation]:
        return {operation.name: operation for operation in self.operations}

    @cached_property
    def installed_stations(self) -> tuple[int, ...]:
        """The numbers of the stations on the shop floor, in order."""
        return tuple(sorted({entry.station for entry in self.installed}))

    @cached_property
    def cycle_times(self) -> Mapping[str, Fraction]:
        return {product.name: cycle_time_of(product, self.products, self.settings) for product in self.products}

    @property
    def working_time(self) -> Fraction | None:
        """The part of the period in which the line runs."""
        period = self.settings.period
        return None if period is None else period * self.settings.availability

    def with_cycle_times(self, cycle_times: Mapping[str, Fraction]) -> "Problem":
        """The same problem with these products' cycle times replaced."""
        products = (replace(each, cycle_time=cycle_times.get(each.name, each.cycle_time)) for each in self.products)
        return replace(self, products=tuple(products))

    def with_common_cycle_time(self, cycle_time: Fraction) -> "Problem":
        return self.with_cycle_times({product.name: cycle_time for product in self.products})


def cycle_time_of(product: Product, family: tuple[Product, ...], settings: Settings) -> Fraction:
    """The product's own cycle time, or else period × availability / demand."""
    if product.cycle_time is not None:
        return product.cycle_time
    if product.demand is None or settings.period is None:
        raise ValueError(f"Product {product.name} needs a cycle time, or a demand and a period.")
    sharing = family if settings.period_use == "shared" else (product,)
    return settings.period * settings.availability / sum(each.demand or 0 for each in sharing)
