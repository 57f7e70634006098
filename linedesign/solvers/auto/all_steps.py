"""The label search as a lane's last word on a small problem that the bounds leave open."""

import math
from collections.abc import Iterator

from linedesign.solvers.auto.small.label_search import LabelSearch
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.runtime.knowledge import Knowledge

_WORK_OF_A_LABEL = 8
# So many labels take about 20 ms, after which the lane looks up.
_LABELS_IN_A_TURN = 2500
# It gives up after about a minute's work, by when it holds some hundred megabytes.
_MOST_LABELS = 8_000_000


def all_steps(known: Knowledge, options: Options) -> Iterator[None]:
    """If it comes to its end, the best line is proven. Until then it proves nothing."""
    search, tried, reported = LabelSearch(options), 0, 0
    search.to_beat = known.score
    for count in search.run():
        tried += count
        if tried - reported >= _LABELS_IN_A_TURN:
            known.engine.spend(_WORK_OF_A_LABEL * (tried - reported))
            reported = tried
            if tried > _MOST_LABELS:
                return
            yield
            search.to_beat = min(search.to_beat, known.score)
    if search.best:
        known.offer_line(options.instance.line(search.loads()), search.best.score)
    known.raise_bounds(0, options.instance.most_stations, math.inf)
