"""What to do about a warning, from the manual's page, which ships with the package."""

import re
from dataclasses import dataclass
from functools import cache

from dcfd.bundle import root


@dataclass(frozen=True)
class Advice:
    phrases: tuple[str, ...]
    """A warning that has any of them gets this advice."""
    meaning: str
    remedy: str


@cache
def all_advice() -> list[Advice]:
    """The rows of the page's tables."""
    page = (root() / "docs/warnings.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`.+`) \| (.+) \| (.+) \|$", page, re.MULTILINE)
    return [Advice(tuple(says.split("`")[1::2]), meaning, remedy) for says, meaning, remedy in rows]


def advice_for(warning: str) -> Advice | None:
    return next((advice for advice in all_advice() if any(phrase in warning for phrase in advice.phrases)), None)
