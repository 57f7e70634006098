"""A line design problem. It is valid by construction, and each part remembers its row in the user's table."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from linedesign.model.quotation import Costing, Offer

Activation = Literal["sequential", "parallel", "mixed", "by_side"]
Scope = Literal["station", "head"]


@dataclass(frozen=True)
class Settings:
    """What holds for the whole line."""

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
    illustrative: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What still has an example's price: the station, and head types by name."""
    max_heads_per_side: int = 1
    """This and the next four count only where the activation is `by_side`."""
    max_sides_per_station: int | None = None
    unit_cost: Fraction = Fraction(0)
    turret_cost: Fraction = Fraction(0)
    index_time: Fraction = Fraction(0)
    heads_mix_products: bool = True
    min_feed_share: Fraction = Fraction(0)
    assumptions: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What a new project from a plan assumed, and still holds, as sentences."""
    max_buffer: int | None = None
    """The most places of one buffer. None allows no buffers."""
    buffer_cost: Fraction = Fraction(0)
    buffer_place_cost: Fraction = Fraction(0)
    costing: Costing = field(default=Costing(), compare=False, repr=False)
    """This and the offer never change which line is cheapest, so problems that differ only in them are equal."""
    offer: Offer = field(default=Offer(), compare=False, repr=False)

    def cost_of_stations(self, copies: int, installed: int = 0) -> Fraction:
        """Of having a station so many times, without its heads, where `installed` copies of it stand already."""
        split = self.split_cost if installed <= 1 < copies else 0
        return self.station_cost * max(0, copies - installed) + split

    def cost_of_buffer(self, places: int | None, installed: int | None = None) -> Fraction:
        """Of having so many places where a buffer of `installed` places stands already. None is no buffer."""
        if places is None:
            return Fraction(0)
        if installed is None:
            return self.buffer_cost + self.buffer_place_cost * places
        return self.buffer_place_cost * max(0, places - installed)


@dataclass(frozen=True)
class Product:
    """A variant of the part, with its demand or its takt."""

    name: str
    demand: Fraction | None = None
    cycle_time: Fraction | None = None
    """As given. `Problem.cycle_times` has the one in force."""
    row: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Operation:
    """One machining step, and the products that need it."""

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
    """As given, or as it results from the cutting data below."""
    min_feed: Fraction | None = None
    stage: int | None = None
    """None leaves the choice among the stages that reach its side."""
    tool: str = ""
    diameter: Fraction | None = None
    teeth: int | None = None
    passes: int = 1
    cutting_speed: Fraction | None = None
    speed: Fraction | None = None
    """As given. `spindle_speed` has the one in force."""
    feed_per_rev: Fraction | None = None
    feed_per_tooth: Fraction | None = None
    power: Fraction | None = None
    """Of one spindle."""
    tool_life: Fraction | None = None
    """In minutes of cutting."""

    @property
    def travel(self) -> Fraction | None:
        """The stroke of all its passes."""
        return None if self.stroke is None else self.stroke * self.passes

    @property
    def spindle_speed(self) -> Fraction | None:
        """Revolutions a minute: as given, or else from the cutting speed."""
        return self.speed or self.speed_from_cutting_speed

    @property
    def speed_from_cutting_speed(self) -> Fraction | None:
        """1000 × cutting speed ÷ (π × diameter), to the nearest whole number."""
        if not (self.cutting_speed and self.diameter):
            return None
        return Fraction(round(1000 * self.cutting_speed / (Fraction(math.pi) * self.diameter)))

    def least_feed(self, settings: Settings) -> Fraction:
        """The slowest feed at which a built head may run it."""
        if self.min_feed is not None:
            return self.min_feed
        return settings.min_feed_share * (self.feed or 0)


@dataclass(frozen=True)
class Arc:
    """One operation must not come later than another."""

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
    head_type: str | None = None
    fixed: bool = False
    """A built head that was pinned or installed. Its time comes from the plan, and it must still be buildable."""

    @property
    def required(self) -> bool:
        return self.use == "must" or self.station is not None

    @property
    def longest_time(self) -> Fraction:
        return max([self.time, *(time for _, time in self.times)])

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
    max_power: Fraction | None = None
    on_turret: bool = True


@dataclass(frozen=True)
class Stage:
    """A stretch of the line in which the part is held one way, or gets one kind of work."""

    number: int
    sides: tuple[str, ...] = ()
    """The sides that it reaches. Empty: all."""
    cost: Fraction = Fraction(0)
    new_clamping: bool = True
    description: str = ""
    row: int = field(default=0, compare=False)

    def reaches(self, side: str) -> bool:
        return not side or not self.sides or side in self.sides


@dataclass(frozen=True)
class Stop:
    """A breakdown or a tool change. It befalls each thing of its kind on the line, at random."""

    name: str
    at: Literal["station", "turret", "head", "tool"]
    duration: Fraction
    """The mean."""
    only: tuple[str, ...] = ()
    """Head types or blocks for a head, kinds or operations for a tool. Empty: all."""
    mtbf: Fraction | None = None
    parts: Fraction | None = None
    """At most one of `mtbf` and `parts` is given. With neither, a tool lasts its operation's `tool_life`."""
    cost: Fraction = Fraction(0)
    row: int = field(default=0, compare=False)
    illustrative: bool = field(default=False, compare=False)
    """Whether it still has an example's figures."""

    def concerns(self, *names: str | None) -> bool:
        """Whether it befalls a thing that goes by these names."""
        return not self.only or any(name in self.only for name in names)


@dataclass(frozen=True)
class Inclusion:
    """Operations that must share a station, or a head."""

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
    """A head of the catalogue that stands on the shop floor."""

    block: str
    station: int
    move_cost: Fraction = Fraction(0)
    """Never negative."""
    removal_cost: Fraction = Fraction(0)
    """Negative for resale."""
    row: int = field(default=0, compare=False)
    copies: int = 1
    """How many times its station is built."""
    buffer: int | None = None
    """The places of the buffer behind its station."""

    def cost_of_copies(self, price: Fraction, copies: int) -> Fraction:
        """Of buying or removing heads until there are so many."""
        return price * max(0, copies - self.copies) + self.removal_cost * max(0, self.copies - copies)

    def cost_of_move(self, copies: int) -> Fraction:
        """Of taking to another station those that are kept."""
        return self.move_cost * min(copies, self.copies)


@dataclass(frozen=True)
class Problem:
    """All that a line is designed for. `linedesign.load` makes one from a project."""

    settings: Settings
    products: tuple[Product, ...]
    operations: tuple[Operation, ...]
    blocks: tuple[Block, ...]
    arcs: tuple[Arc, ...] = ()
    inclusions: tuple[Inclusion, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    installed: tuple[InstalledBlock, ...] = ()
    head_types: tuple[HeadType, ...] = ()
    stages: tuple[Stage, ...] = ()
    """Those that are listed. `all_stages` also has those that only an operation names."""
    stops: tuple[Stop, ...] = ()

    @cached_property
    def block_named(self) -> Mapping[str, Block]:
        return {block.name: block for block in self.blocks}

    @cached_property
    def operation_named(self) -> Mapping[str, Operation]:
        return {operation.name: operation for operation in self.operations}

    @cached_property
    def head_type_named(self) -> Mapping[str, HeadType]:
        return {head_type.name: head_type for head_type in self.head_types}

    @cached_property
    def all_stages(self) -> tuple[Stage, ...]:
        """In the order of the line."""
        named = {each.stage: Stage(each.stage) for each in self.operations if each.stage is not None}
        stages = named | {each.number: each for each in self.stages}
        return tuple(stages[number] for number in sorted(stages))

    @property
    def cost_of_stages(self) -> Fraction:
        """Every line pays it. A reconfiguration does not."""
        return Fraction(0) if self.installed else sum((each.cost for each in self.stages), Fraction(0))

    @cached_property
    def installed_units(self) -> Mapping[tuple[int, str], int]:
        """How many heads stand on each side of each station on the shop floor."""
        heads = [(each.station, self.block_named[each.block].operations) for each in self.installed]
        return Counter((station, side) for station, operations in heads for side in self.unit_sides(operations))

    @cached_property
    def installed_copies(self) -> Mapping[int, int]:
        """How many times each station on the shop floor is built."""
        return {entry.station: entry.copies for entry in self.installed}

    @cached_property
    def installed_buffers(self) -> Mapping[int | None, int]:
        """The places behind each station on the shop floor that has a buffer."""
        return {entry.station: entry.buffer for entry in self.installed if entry.buffer is not None}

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

    @property
    def must_make_demand(self) -> bool:
        """Whether the output is a rule: there are stops, and no takt is given."""
        return bool(self.stops) and all(each.cycle_time is None for each in self.products)

    @property
    def cost_label(self) -> str:
        """What a line's cost is called, wherever it is shown."""
        return "Cost of the change" if self.installed else "Cost"

    def products_served(self, operations: Iterable[str]) -> set[str]:
        """The products for which a head runs when it performs these operations."""
        if self.settings.idle_blocks == "run":
            return set(self.cycle_times)
        known = self.operation_named
        return {product for name in operations if name in known for product in known[name].products}

    def sides_of(self, operations: Iterable[str]) -> set[str]:
        """The sides that a head occupies when it performs these operations."""
        known = self.operation_named
        return {known[name].side for name in operations if name in known} - {""}

    def unit_sides(self, operations: Iterable[str]) -> list[str]:
        """Where a head that performs these operations needs a unit. One that occupies no side is on the side ""."""
        return sorted(self.sides_of(operations)) or [""]

    def stages_for(self, operations: Iterable[str]) -> list[int]:
        """The stages, from the lowest, in which one station could perform all these operations."""
        own = [self.operation_named[name] for name in operations if name in self.operation_named]
        return [
            stage.number
            for stage in self.all_stages
            if all(each.stage in (None, stage.number) and stage.reaches(each.side) for each in own)
        ]

    def too_slow_for(self, block: Block, operations: Iterable[str] | None = None) -> list[str]:
        """The products whose takt the head misses even alone on a station with the most copies allowed.

        `operations` are those that it performs, if not all of its own.
        """
        if not block.times and block.time <= self._shortest_head_limit:
            return []
        served = self.products_served(block.operations if operations is None else operations)
        return [name for name, limit in self._head_limits.items() if name in served and block.time_for(name) > limit]

    @cached_property
    def _head_limits(self) -> Mapping[str, Fraction]:
        settings = self.settings
        return {name: settings.max_copies * takt - settings.transfer_time for name, takt in self.cycle_times.items()}

    @cached_property
    def _shortest_head_limit(self) -> Fraction:
        return min(self._head_limits.values())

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
