"""Running a lane, or a part of one, in this process."""

import math
import threading

from linedesign.model.checker import check
from linedesign.solvers.runtime.protocol import Reporter


class Heard(Reporter):
    """Checks each line, and stops the lane after so much counted work, or at a line that is `enough`."""

    def __init__(self, problem=None, most_work=math.inf):
        super().__init__(self._hear, threading.Event())
        self.problem, self.most_work, self.lines, self.highest = problem, most_work, [], -math.inf
        self.enough = lambda line: False

    def _hear(self, kind, value):
        if kind == "line":
            assert not (violations := check(self.problem, value)), violations
            self.lines.append(value)
            if self.enough(value):
                self.stop.set()
        elif kind in ("bound", "infeasible"):
            self.highest = max(self.highest, math.inf if value is None else value)
        elif kind == "clock" and value > self.most_work:
            self.stop.set()
