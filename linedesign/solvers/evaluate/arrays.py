"""The array types of the kernels, and the marks that let Numba compile their functions."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]
"""An array whose rows have named fields, as `records` makes it."""
_F = TypeVar("_F", bound=Callable[..., object])

NONE = -1

MARKED: list[tuple[Callable[..., object], dict[str, bool]]] = []
"""Functions, with Numba's options for each. Only a worker that needs them compiled loads Numba."""


class Lists(NamedTuple):
    """List `i` is `values[starts[i]:starts[i + 1]]`."""

    starts: Ints
    values: Ints


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def records(row: type, count: int) -> Records:
    """So many rows of zeros, each with the `int` and `float` fields that the class declares."""
    fields = [(name, np.float64 if kind is float else np.int64) for name, kind in get_type_hints(row).items()]
    assert not any(hasattr(np.record, name) for name, _ in fields), "Uncompiled, NumPy's own attribute would win."
    return np.zeros(count, np.dtype((np.record, np.dtype(fields, align=True))))


def compiled(function: _F) -> _F:
    """Let compiled code call this function. Counting references to the arrays would cost more than the search."""
    MARKED.append((function, {"_nrt": False, "forceinline": False}))
    return function


def inlined(function: _F) -> _F:
    """As `compiled`, for a function so short or so busy that a call would cost more than its work."""
    MARKED.append((function, {"_nrt": False, "forceinline": True}))
    return function


def view(function: _F) -> _F:
    """For a function that returns a part of an array. Numba allows that only where it counts references."""
    MARKED.append((function, {"_nrt": True, "forceinline": True}))
    return function
