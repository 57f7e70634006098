"""Design and reconfigure modular machining lines at least cost. The names in `__all__` are the public API."""

import pkgutil
from typing import TYPE_CHECKING, Any

from linedesign.model.errors import InputError
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.result import Result

if TYPE_CHECKING:
    from linedesign.frames import line_frame, load_frames, read_frames, write_frames
    from linedesign.studies.solve_or_explain import design as solve
    from linedesign.tables.files import load

__all__ = [
    "InputError",
    "Line",
    "Problem",
    "Result",
    "line_frame",
    "load",
    "load_frames",
    "read_frames",
    "solve",
    "write_frames",
]

# Loaded on first use, so that a solver's worker process starts without the file readers.
_ON_DEMAND = {
    "load": "linedesign.tables.files:load",
    "solve": "linedesign.studies.solve_or_explain:design",
    **{name: f"linedesign.frames:{name}" for name in ("line_frame", "load_frames", "read_frames", "write_frames")},
}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'linedesign' has no attribute {name!r}")
    return pkgutil.resolve_name(_ON_DEMAND[name])
