"""Tells the user how far a long reading has come."""

import sys
import time
from collections.abc import Collection, Iterator
from typing import TypeVar

Item = TypeVar("Item")
EVERY = 5.0  # s


def with_progress(items: Collection[Item], what: str) -> Iterator[Item]:
    """The items, with a line on standard error every few seconds."""
    told = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - told > EVERY:
            print(f"{what}: {done:,} of {len(items):,}", file=sys.stderr, flush=True)
            told = time.monotonic()
        yield item
