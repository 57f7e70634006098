"""The arrays of this kernel, and the names of their columns. It allocates nothing itself."""

from typing import NamedTuple

from linedesign.solvers.evaluate.arrays import Floats, Ints, compiled, view


class Facts(NamedTuple):
    """The problem. A row of `bundles` or `blocks` has the columns of a head."""

    bundles: Ints
    blocks: Ints
    block_scores: Ints
    """[block, at home or moved, copies - 1]"""
    types: Ints
    cutting_times: Ints
    """[stroke, feed]"""
    capacities: Ints
    """[copies - 1, product]"""
    station_scores: Ints
    """[installed station, copies - 1]; the last row is for a new one."""
    starts: Ints
    links: Ints
    """Lists of several kinds: see `linked`."""
    side_exclusions: Ints
    worth: Floats
    """For each bundle, about what it costs to have it performed."""
    least_loads: Ints
    """[bundle, product]: the least time that the bundle's inclusion adds to a station."""
    limits: Ints


class Layout(NamedTuple):
    """A line in the making. It may lack bundles, have too many stations or miss a pin, but breaks no other rule."""

    places: Ints
    """A row for each bundle."""
    heads: Ints
    stations: Ints
    """Rows of these two are in no order, and one that is given up is used again."""
    values: Floats
    """For each station, what the search takes it to cost: its score, plus a rent on how full it is."""
    order: Ints
    """The stations along the line. Installed ones are always there, also when they are empty."""
    sizes: Ints


class Bench(NamedTuple):
    """Scratch space. A *piece* is the bundles that are about to be put on one head.

    If that is a partly used block which is on the line already, the piece also has the bundles that it performs there.
    """

    piece: Ints
    chosen_piece: Ints
    """The piece that `choice` is for."""
    trial_heads: Ints
    """Two rows: the piece as a head of its own, and joined to another head."""
    trial_load: Ints
    marks: Ints
    """A row for each bundle, head or station. A mark is set if it equals the current stamp, so none is ever cleared."""
    stack: Ints
    placed: Ints
    """The bundles put on the line since this list was last emptied."""
    queue: Ints
    keys: Floats
    choice: Ints
    """The cheapest place found so far for a piece."""
    state: Ints
    dials: Floats


# fmt: off
# Columns of a head. It takes TIME × its weight for each product. The weights are the last columns: for a built head
# 1 if it runs for the product, and for a block of the catalogue its time if it does.
(STATION, STEP, NEXT_HEAD, FIRST_BUNDLE, BLOCK, TYPE, TIME, SCORE, SIDES, TYPES, SPINDLES, GIVEN_TIME, STROKE, FEED,
 LEAST_FEED, HOME, PIN, REQUIRED, WEIGHTS) = range(19)
# Columns of a station. The last are its load for each product, and then its heads' score for each number of copies.
RANK, FIRST_HEAD, HEAD_COUNT, OCCUPIED, ORIGIN, PINNED_TO, REQUIRED_HEADS, COPIES, TOTAL, LOADS = range(10)
# Columns of `Layout.places`, `Facts.types` and `Bench.marks`.
HEAD, NEXT_BUNDLE = range(2)
BASE_SCORE, SPINDLE_SCORE, MOST_SPINDLES, EXTRA_TIME = range(4)
IN_PIECE, VISITED, BARRED_HEAD, BARRED_STATION = range(4)
# Entries of `Layout.sizes`.
LENGTH, IN_USE, UNPLACED, HEAD_ROWS, STATION_ROWS, FREE_HEAD, FREE_STATION = range(7)
# Entries of `Facts.limits`.
SLOTS, MOST_STATIONS, ACTIVATION, MUST_HAVE, HAS_PINS, HAS_INCLUSIONS, HAS_PARTIAL = range(7)
SEQUENTIAL, PARALLEL, MIXED = range(3)
# Kinds of list. An exclusion is a list of its members.
BEFORE, AFTER, MATES, BLOCKS_OF_BUNDLE, BUNDLES_OF_BLOCK, STATION_RULES, HEAD_RULES, BLOCK_RULES, MEMBERS = range(9)
# Entries of `Bench.choice`.
HOW, AT_STATION, AT_STEP, AT_HEAD, AS_TYPE, AS_BLOCK, CHOSEN_SIZE = range(7)
NOWHERE, INTO_HEAD, BESIDE_HEADS, NEW_STEP, NEW_STATION = range(5)
# Entries of `Bench.state`. EARLIEST and LATEST enclose the piece's window, and WAITING counts its predecessors
# that are off the line; with ONLY_READY a block must have none. TURN and TRIED count through a bundle's blocks.
(RANDOM, STAMP, WORK, MOVES, PIECE_SIZE, PLACED_COUNT, EARLIEST, LATEST, WAITING, ONLY_READY, FIRST_BLOCK,
 FORMER_HEAD, TURN, TRIED, BEST_SCORE) = range(15)
# Entries of `Bench.dials`. A piece gets CREDIT for the worth of its bundles, times TRUST. CHEAPEST is the best
# place so far, net of that. KEEPS_HEADS is the chance that a head goes back whole.
# PENALTY is for what is missing from the line, and PLACE_PENALTY for a station too many or a head off its pin.
(TEMPERATURE, RENT, INSTALLED_RENT, PENALTY, PLACE_PENALTY, SKIP_CHANCE, TRUST, TIME_WEIGHT, CHEAPEST, CREDIT,
 KEEPS_HEADS) = range(11)
# fmt: on

STEPS_PER_STATION = 1 << 20
"""A head's position in the line is its station's rank times this, plus its step."""
_MODULUS = 2**31 - 1


@view
def linked(facts: Facts, kind: int, index: int) -> Ints:
    return facts.links[facts.starts[kind, index] : facts.starts[kind, index + 1]]


@compiled
def draw(work: Bench) -> float:
    """From 0 to 1, by the generator of Park and Miller, which gives the same numbers compiled or not."""
    work.state[RANDOM] = work.state[RANDOM] * 48271 % _MODULUS
    return float(work.state[RANDOM] / _MODULUS)


@compiled
def draw_below(work: Bench, count: int) -> int:
    return int(draw(work) * count)
