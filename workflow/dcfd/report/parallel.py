"""Draws figures side by side, in forks of this process, which need neither new imports nor pickled drawings."""

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

_inherited: list[Callable[[str], Any]] = []
"""In a fork, the function that it is to call."""


def map_in_forks(function: Callable[[str], Any], names: Sequence[str], processes: int) -> list[Any]:
    """The results in the order of the names. Only Linux forks safely, so elsewhere this is a plain loop."""
    if pool := _pool(function, min(processes, len(names))):
        with pool:
            return list(pool.map(_call, names))
    return [function(name) for name in names]


def _pool(function: Callable[[str], Any], processes: int) -> ProcessPoolExecutor | None:
    if processes < 2 or not sys.platform.startswith("linux"):
        return None
    try:
        return ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _inherited.append, (function,))
    except (OSError, NotImplementedError):  # a container may have no shared memory for the pool's locks
        return None


def _call(name: str) -> Any:
    return _inherited[0](name)
