"""What this kernel reads and writes. It allocates nothing itself."""

from typing import NamedTuple

from linedesign.solvers.evaluate.arrays import Floats, Ints, Records, inlined, view
from linedesign.solvers.evaluate.kernel.station import Mounted, Rules, Tally


class HeadRow(Mounted):
    station: int
    first_bundle: int
    required: int
    """How many faults it mends by being on the line."""
    head_type: int
    types: int
    """From here on, with `sides` and `stages`, the `Needs` of a built head. A block has no types."""
    kin: int
    spindles: int
    power: int
    given_time: int
    stroke: int
    feed: int
    least_feed: int


class StationRow(Tally):
    rank: int
    first: int
    origin: int
    required: int
    reached: int
    ahead: int
    """Bit sets: the stages that the line up to here leaves to what follows, and the line from here to what precedes."""
    value: float
    """What the search takes it to cost: its score, plus a rent on how full it is."""


class BundleRow:
    head: int
    next: int
    """The next bundle of the same head."""


class Sizes:
    length: int
    in_use: int
    """The stations along the line, and those of them that have a head."""
    unplaced: int
    head_rows: int
    station_rows: int
    free_head: int
    free_station: int
    """The first of the rows that were given up."""


class Traits:
    bundles: int
    most_stations: int
    must_have: int
    has_pins: int
    has_inclusions: int
    has_partial: int
    has_stages: int


class Facts(NamedTuple):
    traits: Traits
    rules: Rules
    parts: Records
    """As a `HeadRow`, each bundle on a built head of its own, and then each block with all its bundles."""
    weights: Ints
    """[part, product]"""
    types: Records
    cutting_times: Ints
    starts: Ints
    links: Ints
    """Lists of several kinds: see `linked`."""
    worth: Floats
    """For each bundle, about what it costs to have it performed."""


class Layout(NamedTuple):
    """A line in the making. It may lack bundles, have too many stations or miss a pin, but breaks no other rule."""

    sizes: Sizes
    bundles: Records
    heads: Records
    weights: Ints
    """[head, product]"""
    stations: Records
    order: Ints
    """The stations along the line. Installed ones are always there, also when they are empty."""


class State:
    """A *piece* is the bundles that are about to be put on one head.

    If that is a partly used block which is on the line already, the piece also has the bundles that it performs there.
    """

    random: int
    stamp: int
    work: int
    best_score: int
    temperature: float
    rent: float
    installed_rent: float
    time_weight: float
    penalty: float
    place_penalty: float
    """For what is missing from the line, and for a station too many or a head off its pin."""
    keeps_heads: float
    """The chance that a head goes back whole."""
    trust: float
    credit: float
    """A piece gets credit for the worth of its bundles, times the trust."""
    only_ready: int
    """If set, a block may have no predecessor off the line."""
    first_block: int
    former_head: int
    turn: int
    tried: int
    """These two count through a bundle's blocks."""
    piece_size: int
    placed_count: int
    earliest: int
    latest: int
    """The positions that the piece must lie strictly between."""
    units_before: int
    units_after: int
    """The units of its predecessors on the station of `earliest`, and of its successors on that of `latest`."""
    waiting: int
    """How many of its predecessors are off the line."""


class Choice:
    """The cheapest place found so far for a piece."""

    net: float
    how: int
    station: int
    step: int
    head: int
    head_type: int
    block: int
    piece_size: int


class Bench(NamedTuple):
    state: State
    choice: Choice
    trial: StationRow
    lists: Ints
    """[kind of list, place]"""
    marks: Ints
    """[kind of mark, bundle or head or station]. A mark is set if it equals the stamp, so none is ever cleared."""
    keys: Floats


# Kinds of list in `Facts`. An exclusion is a list of its members.
BEFORE, AFTER, MATES, BLOCKS_OF_BUNDLE, BUNDLES_OF_BLOCK, STATION_RULES, HEAD_RULES, BLOCK_RULES, MEMBERS = range(9)
# Kinds of list and of mark on the `Bench`.
PIECE, CHOSEN_PIECE, STACK, PLACED, QUEUE = range(5)
IN_PIECE, VISITED, BARRED_HEAD, BARRED_STATION = range(4)
# Values of `Choice.how`.
NOWHERE, INTO_HEAD, BESIDE_HEADS, NEW_STEP, NEW_STATION = range(5)
# The first rows of `Layout.heads` are on no station: the piece as a head of its own, and a head that is put aside.
OWN, ASIDE, FIRST_ROW = range(3)

STEPS_PER_STATION = 1 << 20
"""A head's position in the line is its station's rank times this, plus its step."""
_MODULUS = 2**31 - 1


@view
def linked(facts: Facts, kind: int, index: int) -> Ints:
    return facts.links[facts.starts[kind, index] : facts.starts[kind, index + 1]]


@view
def piece(bench: Bench) -> Ints:
    return bench.lists[PIECE, : bench.state.piece_size]


@inlined
def draw(state: State) -> float:
    """From 0 to 1, by the generator of Park and Miller, which gives the same numbers compiled or not."""
    state.random = state.random * 48271 % _MODULUS
    return float(state.random / _MODULUS)


@inlined
def draw_below(state: State, count: int) -> int:
    return int(draw(state) * count)


@inlined
def copy_list(target: Ints, source: Ints) -> None:
    for place in range(len(source)):
        target[place] = source[place]
