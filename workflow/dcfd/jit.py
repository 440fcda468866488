"""Compiles numba kernels, with a cache that also works from a read-only install."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    # Fused multiply-add only: full fast-math would let results depend on the vector width.
    options = {"nogil": True, "fastmath": {"contract", "nnan", "nsz"}, "error_model": "numpy"}
    try:
        # numba tries the package's folder, then the user's cache, and writes by atomic rename.
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither is writable: compile anew in each process.
        return cast(Function, numba.njit(**options)(function))
