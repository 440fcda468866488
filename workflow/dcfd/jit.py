"""Compiles numba kernels, with a cache that also works from a read-only install."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add only: full fast-math would let results depend on the vector width.
_OPTIONS = {"nogil": True, "fastmath": {"contract", "nnan", "nsz"}, "error_model": "numpy"}


def inlined(function: Function) -> Function:
    """For a part of a kernel's loop. A call there, however rare, pushes the loop's state out of the registers."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    try:
        # numba tries the package's folder, then the user's cache, and writes by atomic rename.
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        # Neither is writable: compile anew in each process.
        return cast(Function, numba.njit(**_OPTIONS)(function))
