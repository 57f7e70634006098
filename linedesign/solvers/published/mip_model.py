"""A program built in python-mip. Only worker processes import this."""

import contextlib
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path

import mip

from linedesign.family.head_index import HeadIndex
from linedesign.family.windows import Windows
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.published.program import Program
from linedesign.solvers.published.rows import ONCE, Rows, Variable
from linedesign.solvers.runtime.highs import new_model

# No column is a general integer or semi-continuous, so those sections are empty.
_LP_SECTIONS = {b"min": b"Minimize", b"st": b"Subject To", b"bin": b"Binaries", b"gen": b"", b"semi": b""}


class Model:
    def __init__(self, program: Program, seed: int = 0, pause: Callable[[], None] = lambda: None) -> None:
        """`pause` is called often while the model is built, and may raise to abandon it."""
        self.program = program
        self.mip = new_model(seed)
        self.columns = {variable: self._add_columns(variable) for variable in program.variables}
        for constraint in program.constraints:
            for number, rows in enumerate(constraint(), 1):
                pause()
                self.add(rows, f"{constraint.__name__}_{number}")

    def add(self, rows: Rows, name: str) -> None:
        for k in rows.stations:
            row: defaultdict[mip.Var, int] = defaultdict(int)
            for variable, reading, coefficient in rows.terms:
                for station, factor in reading(variable.stations, k):
                    row[self.columns[variable][station]] += coefficient * factor
            # A row whose terms all cancel holds by itself, unless the program is hopeless.
            if terms := {column: value for column, value in row.items() if value}:
                expression = mip.LinExpr(expr=terms, const=-rows.limit, sense=rows.sense)
                self.mip.add_constr(expression, _indexed(name, rows.stations, k))

    def minimise_cost(self, value: Callable[[Fraction], float], epsilon_in_all: float = 0) -> None:
        """Objective (1), or (1.1) with ε·k added to the cost of a block on station k.

        The ε·k of a line come to `epsilon_in_all` at most. That is taken off again, so that the objective is
        never above the cost, and a bound on the one is a bound on the other.
        """
        program, problem = self.program, self.program.head_index.problem
        epsilon = epsilon_in_all / (len(program.head_index.family.units) * len(program.stations))
        costs = {
            column: value(problem.settings.station_cost)
            for counter in program.station_counters
            for column in self.columns[counter].values()
        }
        for block, x in program.x.items():
            cost = value(problem.blocks[block].cost)
            costs |= {column: cost + epsilon * k for k, column in self.columns[x].items()}
        self.mip.objective = mip.minimize(mip.LinExpr(expr=costs, const=-epsilon_in_all))

    def stations(self, values: Sequence[float]) -> list[list[int]]:
        """The blocks on each station of a solution. The chapter allows empty ones; they are left out."""
        stations = defaultdict(list)
        for block, x in self.program.x.items():
            for k, column in self.columns[x].items():
                if values[column.idx] > 0.5:
                    stations[k].append(block)
        return [stations[k] for k in sorted(stations)]

    def _add_columns(self, variable: Variable) -> dict[int, mip.Var]:
        kind = mip.BINARY if variable.binary else mip.CONTINUOUS
        names = {k: _indexed(variable.name, variable.stations, k) for k in variable.stations}
        return {k: self.mip.add_var(name, variable.least, variable.most, var_type=kind) for k, name in names.items()}


def file_content(head_index: HeadIndex, windows: Windows, extension: str) -> bytes:
    """The program as an `lp` or `mps` file, with objective (1) in the project's currency."""
    model = Model(program_for(head_index, windows))
    model.minimise_cost(float)
    # On Windows, HiGHS may misread a path with letters beyond ASCII, such as those of a user's name.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        path = Path(f"model.{extension}")
        model.mip.write(str(path))
        content = path.read_bytes()
    return _spelled_out(content) if extension == "lp" else content


def _spelled_out(content: bytes) -> bytes:
    """CBC does not know the short section names that HiGHS writes, and would solve the relaxation instead."""
    return b"\n".join(_LP_SECTIONS.get(line, line) for line in content.splitlines()) + b"\n"


def _indexed(name: str, stations: range, k: int) -> str:
    return name if stations == ONCE else f"{name}_k{k}"
