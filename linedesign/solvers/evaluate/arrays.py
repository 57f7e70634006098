"""The array types that the search uses, and the marks that let Numba compile a kernel's functions."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
_F = TypeVar("_F", bound=Callable[..., object])

NONE = -1


class Lists(NamedTuple):
    """List `i` is `values[starts[i]:starts[i + 1]]`."""

    starts: Ints
    values: Ints


def compiled(function: _F) -> _F:
    """Let compiled code call this function. Counting references to the arrays would cost more than the search."""
    register_jitable(_nrt=False, error_model="numpy")(function)
    return function


def inlined(function: _F) -> _F:
    """As `compiled`, for a function so short or so busy that a call would cost more than its work."""
    register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)
    return function


def view(function: _F) -> _F:
    """For a function that returns a part of an array. Numba allows that only where it counts references."""
    register_jitable(_nrt=True, forceinline=True)(function)
    return function
