"""The arrays that the kernel reads and writes. It allocates nothing itself."""

from typing import NamedTuple

from linedesign.solvers.evaluate.arrays import Floats, Ints, Lists

WORD = 62
"""Items to a word of a bit set, clear of the sign bit."""


class Rules(NamedTuple):
    """An exact cover as the search meets it from one end of the line. Options are in order of `Guide.share`."""

    items: Lists
    """Of each option."""
    performers: Lists
    """For each item, the options that cover it."""
    waiting: Lists
    """For each item, the options that must wait for it."""
    groups: Lists
    """For each option, the inclusions, exclusions and sides that it has a part in: each once for every member."""
    group_sizes: Ints
    inclusions: int
    first_side: int
    """The groups are the inclusions, then the exclusions, and from here on one for each side."""
    side_exclusions: Ints
    """Bit sets of sides."""
    required: int
    """The first items must be covered, and the rest may be."""
    times: Ints
    """[option, product]"""
    capacities: Ints
    """[kind, product]"""
    kinds: Ints
    """For each option, its station's copies less one. All options on a station have the same."""
    surcharges: Floats
    """For each kind, what the further copies add to `station_score`."""
    slots: int
    scores: Floats
    pins: Ints
    deadlines: Ints
    """For each item, the last station that can take it, counted from 1."""
    last_pin: int
    fillers: Floats
    """For each item, the most heads that it can stand for. No station before a pinned one may be empty."""
    homes: Ints
    move_scores: Floats
    installed: int
    station_score: float
    eager: Ints
    """1 for an option that is in every line, and loses nothing by joining the first station that has room for it."""
    work: Floats
    """[item, measure]: the least part of a station that the item takes."""
    salts: Ints
    """For each item, its random contribution to a state's hash."""


class Guide(NamedTuple):
    """The prices, which bound every line that grows from a state, and the settings of one pass."""

    item_prices: Floats
    reduced: Floats
    share: Floats
    """An option's reduced score for each required item."""
    space: Floats
    """The price of the part of a station that an option takes."""
    station_space: float
    most_space: float
    refund: float
    """The part of the last station's idle space that is taken off a line's score."""
    bonus: Floats
    """Favours options in the ranking. It has no part in any bound."""
    order: Ints
    """The order in which to try the options."""
    sequence: Ints
    places: Ints
    reach: int
    """A station starts only from options placed among the first `reach` uncovered items of the sequence."""
    item_homes: Ints
    item_move_scores: Floats
    fewest: int
    most: int
    """The range of the number of stations."""


class Beam(NamedTuple):
    """The best states after some number of stations."""

    keys: Ints
    """[state, word]: the items covered, and in the last word the installed stations passed."""
    scores: Floats
    bounds: Floats
    ranks: Floats
    bonuses: Floats
    parents: Ints
    loads: Ints
    """[state, slot]: the options on the last station, ended by NONE."""
    heap: Ints
    """The states, the worst first."""
    places: Ints
    """Where each state is in the heap."""
    table: Ints
    """A state for each hash. A collision only lets a duplicate in."""


class Scratch(NamedTuple):
    """One state, and the station that is being filled."""

    key: Ints
    covered: Ints
    clashes: Ints
    """For each option, how many of its items are covered."""
    missing: Ints
    """For each option, how many items it still waits for."""
    best: Ints
    """For each item, where in `Rules.performers` its best remaining option is."""
    trail: Ints
    """[change, (item, former best)]: the changes to `best`, so that they can be undone."""
    candidates: Ints
    """[slot, place]: the options still to try in each slot."""
    load: Ints
    members: Ints
    work_left: Floats
    chosen: Ints
    cursors: Ints
    ends: Ints
    marks: Ints
    allowances: Ints
    values: Floats
    spaces: Floats
    bonuses: Floats
    """These eight have an entry for each slot: its option, where its untried candidates start and end, the length of
    the trail and the node at which to give up, and the bound, rent and bonus of the station so far."""
    winner: Ints
    """The last load of the best complete line, and then its parent."""
    counts: Ints
    levels: Floats


# Entries of `Scratch.counts`: the stations closed; the state being grown, and the next in the queue; the states in the
# new beam; the nodes used, and allowed for each state; the state's hash; the required items still open; the inclusions
# begun but not complete; the length of the trail; the excluded sides that are occupied; and the open station's kind.
DEPTH, PARENT, NEXT, SIZE, NODES, BUDGET, HASH, LEFT, SPLIT, TRAIL, SIDES, KIND = range(12)
COUNTS = 12
# Entries of `Scratch.levels`: the highest bound worth following; the rank needed to enter the beam; the least bound
# dropped; the best line's score; the room left for rounding errors; and the largest bonus of a kept station.
CEILING, THRESHOLD, LOST, BEST_SCORE, MARGIN, MOST_BONUS = range(6)
LEVELS = 6
