"""The beam's searches for lines, each with its share of a lane's time."""

from collections.abc import Iterator

from linedesign.solvers.plain.heads_first import HeadsFirst
from linedesign.solvers.plain.rounds import Rounds, best_priced_first, start_with_simple_options
from linedesign.solvers.plain.search import Search
from linedesign.solvers.runtime.turns import TOKEN_SHARE, Activity, repeating

# The work that the beam may do before other searches start, which on most problems gives a line.
AFTER_THE_BEAM = 50_000
# A line this far above the bound suggests that the prices mislead the beam.
WIDE_GAP = 0.2


def beam_rounds(search: Search, backward: bool) -> Activity:
    def steps() -> Iterator[None]:
        start_with_simple_options(search)
        search.begin()
        best_priced_first(search)
        yield
        yield from repeating(Rounds(search, backward).step)

    return Activity(steps(), lambda: 1, used=1)


def heads_first(search: Search) -> list[Activity]:
    """Nothing where there is no choice of heads."""
    passes = HeadsFirst(search)

    def share() -> float:
        return 4 if passes.promising and search.score > (1 + WIDE_GAP) * search.bounds.min() else TOKEN_SHARE

    return [Activity(repeating(passes.step), share, used=2 * AFTER_THE_BEAM)] if search.cover.has_choice else []
